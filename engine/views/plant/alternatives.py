"""The chosen plant beside the others that were tried."""

from collections.abc import Callable
import numpy as np
from ...core import FlowUnit, _
from ...core.tables_and_charts import FLOW, Axis, Cell, Chart, Column, Style, Table, Trace, in_unit
from ...plant.result import Alternative, PlantResult
from ..figures import money_axis, table_from_rows
from .overview import flat_optimum_sentence, machine_name, penstock_name

MAX_FLOW_MULTIPLE = 4  # of the chosen design flow, past which the charts would squeeze it into their corner


def _chart_by_flow(
    plant: PlantResult, unit: FlowUnit, title: str, y: Axis, value: Callable[[Alternative], float | None]
) -> Chart:
    """Return the chart of a value of the best plant at each design flow."""

    def trace(name: str, plants: list[Alternative], style: Style) -> Trace:
        """Return the trace of the charted value of these plants against their design flows in m3/s."""
        flows_m3s = np.array([option.scheme.design_flow_m3s for option in plants])
        return Trace(name, flows_m3s, np.array(list(map(value, plants)), float), style)

    max_m3s = MAX_FLOW_MULTIPLE * plant.scheme.design_flow_m3s
    tried = [option for option in plant.by_design_flow if option.scheme.design_flow_m3s <= max_m3s]
    traces = trace(_("Best at each flow"), tried, Style.LINE), trace(_("Chosen"), [plant.chosen], Style.POINTS)
    caption = _("Each design flow has its own best turbine and penstock, so the line may have steps.")
    caption = f"{caption} {flat_optimum_sentence(plant, unit)}".strip()
    return in_unit(Chart(title, Axis(_("Design flow"), FLOW), y, traces, caption), unit)


def energy_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    """Return the chart of annual energy, in MWh, against design flow."""
    y = Axis(_("Annual energy"), "MWh")
    return _chart_by_flow(plant, unit, _("Energy by design flow"), y, lambda option: option.energy_mwh)


def capacity_factor_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    """Return the chart of the capacity factor, in %, against design flow."""
    y = Axis(_("Capacity factor"), "%", limits=(0, 100))
    title = _("Capacity factor by design flow")
    return _chart_by_flow(plant, unit, title, y, lambda option: 100 * option.capacity_factor)


def npv_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of net present value against design flow, or None without a price of energy."""
    if not (money := plant.basis.money):
        return None
    values = [option.returns.npv for option in (plant.chosen, *plant.by_design_flow) if option.returns]
    factor, y = money_axis(_("Net present value"), money.currency, np.array(values))
    title = _("NPV by design flow")
    return _chart_by_flow(plant, unit, title, y, lambda other: factor * other.returns.npv if other.returns else None)


def payback_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of simple payback, in years, against design flow, or None if the chosen plant has none."""
    if not plant.appraisal or not (years := plant.appraisal.expected.payback_years):
        return None
    y = Axis(_("Simple payback"), _("years"), limits=(0, 3 * years))
    title = _("Simple payback by design flow")
    return _chart_by_flow(plant, unit, title, y, lambda other: other.returns.payback_years if other.returns else None)


def outcome_cells(plant: PlantResult, option: Alternative) -> dict[Column, Cell]:
    """Return an alternative's power and energy, and any share of days with the demand met, NPV and payback."""
    cells: dict[Column, Cell] = {Column("kW"): option.rated_kw, Column("MWh"): option.energy_mwh}
    if option.days_met_share is not None:
        cells[Column(_("Days with demand met"), "%")] = 100 * option.days_met_share
    if option.returns:
        cells[Column(_("NPV"), plant.terms.money.currency)] = option.returns.npv
        cells[Column(_("Payback"), _("years"))] = option.returns.payback_years
    return cells


def alternatives_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the chosen plant and the best alternatives, or None if no other was tried."""
    rows = []
    for option in (plant.chosen, *plant.runners_up):
        scheme = option.scheme
        name = machine_name(scheme) or _("{units} × any").format(units=scheme.machine.units)
        row: dict[Column, Cell] = {Column(_("Turbine")): name, Column(_("Penstock")): penstock_name(scheme.pipe)}
        row |= {Column(_("Flow"), FLOW): scheme.design_flow_m3s, Column(_("Days stopped")): round(option.days_stopped)}
        rows.append(row | outcome_cells(plant, option))
    caption = _("The chosen plant comes first, and then the best of other types, and with other units or jets.")
    return in_unit(table_from_rows(_("Alternatives"), rows, caption), unit) if plant.runners_up else None
