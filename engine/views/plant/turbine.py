"""The turbine: why this type, its size and speed, and its efficiency."""

import numpy as np
from ...core import FLOW, N_, Axis, Cell, Chart, Column, FlowUnit, Style, Table, Trace, _, in_unit
from ...plant.result import PlantResult
from ...plant.sizing.reasons import turbine_verdicts
from ...plant.turbine.runner import Runner
from ...plant.turbine.types import TURBINES, Turbine
from ...study.plant import MAKER_TITLES
from ..figures import Figure, figures_table, table_from_columns, table_from_rows
from .overview import outcome_cells

CHART_DECADES = 4.99  # of flow, as many as the report's axes take
DRIVE_TITLES = {"direct": N_("direct"), "belt": N_("belt"), "gears": N_("gears")}


def runner_figures(runner: Runner) -> list[Figure]:
    """Return (name, value, unit) rows of the runner's sizes, height over tailwater, speeds, drive and generator."""
    setting_m = runner.setting_m
    is_submerged = setting_m is not None and setting_m < 0
    setting = _("Runner below the tailwater, at least") if is_submerged else _("Runner above the tailwater, at most")
    return [
        (_("Runner diameter"), runner.diameter_m, "m"),
        (_("Runner width"), runner.width_m, "m"),
        (_("Jet diameter"), runner.jet_m and 1000 * runner.jet_m, "mm"),
        (_("Nozzle diameter"), runner.nozzle_m and 1000 * runner.nozzle_m, "mm"),
        (setting, setting_m and abs(setting_m), "m"),
        (_("Runner speed"), runner.speed_rpm, _("rpm")),
        (_("Runaway speed"), runner.runaway_rpm, _("rpm")),
        (_("Specific speed nQE, for each jet") if runner.jet_m else _("Specific speed nQE"), runner.specific_speed, ""),
        (_("Drive"), _(DRIVE_TITLES[runner.drive]), ""),
        (_("Drive ratio"), None if runner.direct else runner.drive_ratio, ""),
        (_("Generator speed"), runner.generator_rpm, _("rpm")),
        (_("Generator poles"), runner.poles, ""),
    ]


def turbine_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the turbine's type, size, speed and efficiencies, or None if no type is chosen."""
    scheme, machine, runner = plant.scheme, plant.scheme.machine, plant.runner
    if not scheme.turbine or not runner:
        return None
    figures: list[Figure] = [
        (_("Type"), str(scheme.turbine.title), ""),
        (_("Number of units"), machine.units, ""),
        (_("Number of jets"), scheme.jets, ""),
        (_("Design flow of one unit"), scheme.unit_flow_m3s, FLOW),
        (_("Power of one unit"), scheme.rated_kw / machine.units, "kW"),
        *runner_figures(runner),
        (_("Grid frequency"), scheme.settings.frequency_hz, "Hz"),
    ]
    if not scheme.settings.efficiency:
        generator_efficiency = float(machine.generator_efficiency(scheme.net_head_m, scheme.design_flow_m3s))
        figures += [
            (_("Turbine efficiency at design flow"), 100 * float(scheme.full_load.turbine_efficiency), "%"),
            (_("Efficiency derating"), machine.derating_pct or None, "%"),
            (_("Drive efficiency"), 100 * runner.drive_efficiency, "%"),
            (_("Generator efficiency"), 100 * generator_efficiency, "%"),
        ]
    caption = _("Size and speed are first estimates, for a maker to refine.")
    return figures_table(_("The turbine"), figures, unit, caption)


def makers_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table that compares a factory's turbine with a workshop's, or None if there is no such choice."""
    rows = []
    for maker, option in plant.by_maker.items():
        name = _(MAKER_TITLES[maker])
        name = _("{maker} (assumed here)").format(maker=name) if option.scheme == plant.scheme else name
        row: dict[Column, Cell] = {Column(_("Turbine built by")): name}
        row[Column(_("Efficiency"), "%")] = 100 * float(option.scheme.full_load.turbine_efficiency)
        rows.append(row | outcome_cells(plant, option))
    caption = _(
        "The same plant at the same price. The efficiency is the turbine's at design flow; a workshop's is a rule of "
        "thumb, and its price is often lower."
    )
    return table_from_rows(_("Factory or local workshop"), rows, caption) if rows else None


def verdicts_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    rows = tuple((str(TURBINES[name].title), text) for name, text in turbine_verdicts(plant.choice).items())
    return Table(_("Why not another type"), (Column(_("Turbine")), Column(_("Verdict"))), rows) if rows else None


def _application_range_trace(turbine: Turbine, min_m3s: float) -> Trace:
    """Return the closed outline of a type's application range: flow in m3/s from `min_m3s`, and net head in m."""
    step_m = turbine.heads_m[0] * np.array([1 - 1e-6, 1])  # where the range for micro turbines ends
    heads_m = np.union1d(np.geomspace(turbine.lowest_head_m, turbine.heads_m[1], 24), step_m)
    heads_m = heads_m[heads_m >= turbine.lowest_head_m]
    flows_m3s = np.r_[turbine.max_design_flow_m3s(heads_m), turbine.min_design_flow_m3s(heads_m)[::-1]]
    x, y = np.clip(flows_m3s, min_m3s, min_m3s * 10**CHART_DECADES), np.r_[heads_m, heads_m[::-1]]
    style = Style.DASHED if turbine.name in ("turgo", "propeller") else Style.LINE  # they share edges with others
    return Trace(str(turbine.title), np.r_[x, x[0]], np.r_[y, y[0]], style)


def application_ranges_chart(plant: PlantResult, unit: FlowUnit) -> Chart:
    """Return the chart of each turbine type's range of net head in m and flow in m3/s, with this site on it."""
    scheme = plant.scheme
    flow_m3s, head_m = np.array([scheme.unit_flow_m3s]), np.array([scheme.net_head_m])
    min_m3s = 0.001 if flow_m3s[0] > 0.002 else 0.0001  # the axis's left end, chosen so that the site is on it
    if flow_m3s[0] > 10:
        min_m3s = 0.01
    ranges = (_application_range_trace(turbine, min_m3s) for turbine in TURBINES.values())
    traces = *ranges, Trace(_("This site"), flow_m3s, head_m, Style.CROSSES)
    axes = Axis(_("Design flow of one unit"), FLOW, log=True), Axis(_("Net head"), "m", log=True)
    return Chart(_("Application range of each turbine type"), *axes, traces)


def efficiency_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of turbine and overall efficiency, in %, against flow, or None if the efficiency is constant."""
    if plant.scheme.settings.efficiency:
        return None
    operation = plant.scheme.operating_range(101)
    alone = Trace(_("Turbine"), operation.spare_m3s, 100 * operation.turbine_efficiency)
    traces = alone, Trace(_("Overall"), operation.spare_m3s, 100 * operation.efficiency, Style.DASHED)
    axes = Axis(_("Available flow"), FLOW), Axis(_("Efficiency"), "%", limits=(0, 100))
    return in_unit(Chart(_("Efficiency"), *axes, traces), unit)


def operation_table(plant: PlantResult, unit: FlowUnit) -> Table:
    """Return the table of turbine flow, head loss, efficiency and power, from the minimum to the design flow."""
    operation = plant.scheme.operating_range(21)
    columns = {
        Column(_("Available"), FLOW): operation.spare_m3s,
        Column(_("Turbine flow"), FLOW): operation.turbine_flow_m3s,
        Column(_("Head loss"), "m"): operation.head_loss_m,
        Column(_("Water to wire"), "%"): 100 * operation.efficiency,
        Column(_("Power"), "kW"): operation.power_kw,
    }
    caption = _(
        "Power is 9.81 × turbine flow in m³/s × (gross head - loss) × efficiency. Below the first row's flow "
        "it is zero."
    )
    return in_unit(table_from_columns(_("Power at each flow"), columns, caption), unit)
