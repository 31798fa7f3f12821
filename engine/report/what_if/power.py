"""The formulas from head and flow to annual energy, and the samples of the study's plant that they interpolate."""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
import numpy as np
from ...core import HOURS_PER_YEAR, WATER_UNIT_WEIGHT_KN_M3, Array, FlowUnit, _
from ...plant.line import LineDesign
from ...plant.result import PlantResult
from ...plant.scheme import Scheme
from ...plant.turbine.machine import Machine
from ...plant.water.dispatch import POND_TABLE_POINTS, Load, dispatch, run_of_river_output
from ...plant.water.supply import WeightedFlows
from .grid import IF, IFERROR, MAX, MIN, OR, SUMPRODUCT, Cells, Formula, Grid, Section, cell_range, interpolate

# Heads and flows are sampled at these multiples of the study's: from 1/8 to 8, and 3.5% apart near 1.
_EVEN_STEPS = np.arange(-20, 21) / 20
RATIOS = 2 ** (_EVEN_STEPS + 2 * _EVEN_STEPS**3)
FLOW_CLASSES, FLOW_CLASSES_BY_MONTH = 400, 720  # judgements, which keep the tests' energies within 1%


@dataclass(frozen=True)
class EnergyCells:
    is_resized: Formula  # whether the plant differs from the one that was priced
    classes: Section  # with a row for each class of flow, like the lists below
    months: list[int]  # from 0
    days: list[tuple[Cells, Cells]]  # the mean kW made and used: in the design year, then in the first if demand grows
    annual_mwh: Callable[..., Formula]  # turns a column of kW, times any other columns, into MWh a year


def add_power(grid: Grid, plant: PlantResult, unit: FlowUnit) -> EnergyCells:
    """Add the plant's inputs, its power and its energy to the grid, and return the cells that hold the energy."""
    scheme, load, supply = plant.scheme, plant.basis.load, plant.supply
    flow_factor = 1 + grid.plant.add_input(_("Change in stream flow"), 0, "%", low=-100, high=1000) / 100
    gross_m = grid.plant.add_input(_("Gross head"), scheme.settings.gross_head_m, "m", low=0.01)
    design = grid.plant.add_input(_("Design flow"), scheme.design_flow_m3s * unit.per_m3s, unit.symbol, low=1e-6)
    design_m3s = grid.steps.add_figure(_("Design flow"), design / unit.per_m3s, "m³/s")
    static_m, seepage = gross_m, Formula("0", 0.0)
    if scheme.settings.canal:
        static_m = gross_m - grid.steps.add_figure(_("Fall of the canal"), float(scheme.waterway.fall_m), "m")
        seepage = grid.steps.add_figure(_("Seepage"), scheme.seepage_m3s * unit.per_m3s, unit.symbol)
        grid.notes.append(_("The canal keeps the study's fall and seepage, whatever the design flow."))
    diameter_inputs, loss_m, exponent = _add_head_loss(grid, scheme, static_m, design_m3s)
    net_m = grid.results.add_figure(_("Net head"), MAX(static_m - loss_m, 0), "m", scheme.net_head_m)
    _add_warnings(grid, scheme, static_m, net_m, design)

    available = _available_shares(scheme.machine)
    taken = scheme.machine.dispatch(available, scheme.net_head_m, scheme.design_flow_m3s)[0]
    efficiency = _add_efficiency(grid, scheme, available, taken, net_m, design_m3s)
    operation = grid.add_section(_("Power at each flow"))
    shares = operation.add_column(_("Available flow / design flow"), available.tolist())
    turbine = operation.add_column(_("Turbine flow / design flow"), taken.tolist())
    heads_m = operation.add_column(_("Net head") + " (m)", [MAX(static_m - loss_m * q**exponent, 0) for q in turbine])
    points = zip(turbine, heads_m, operation.add_column(_("Overall efficiency"), efficiency), strict=True)
    sent_kw = [WATER_UNIT_WEIGHT_KN_M3 * share * design_m3s * head_m * eta for share, head_m, eta in points]
    curve_kw = operation.add_column(_("Power") + " (kW)", sent_kw)
    if scheme.line:
        curve_kw = operation.add_column(_("Power delivered") + " (kW)", _add_line(grid, scheme.line, curve_kw))
    overall_pct = IFERROR(100 * curve_kw[-1] / (WATER_UNIT_WEIGHT_KN_M3 * design_m3s * net_m), 0)
    study_pct = 100 * float(scheme.operating_range(2).efficiency[-1])
    grid.results.add_figure(_("Overall efficiency at design flow"), overall_pct, "%", study_pct)
    rated_kw = grid.results.add_figure(_("Rated power"), curve_kw[-1], "kW", scheme.rated_kw)

    flows = _flow_classes(plant, plant.basis.tariff.seasonal or supply.seasonal or bool(load and load.seasonal))
    classes, months = grid.add_section(_("The plant on each flow of the duration curve")), flows.months.tolist()
    stream = classes.add_column(_("Stream flow") + f" ({unit.symbol})", (flows.flow_m3s * unit.per_m3s).tolist())
    reserved = classes.add_column(_("Reserved flow") + f" ({unit.symbol})", supply.reserved_m3s[months] * unit.per_m3s)
    time_shares = classes.add_column(_("Share of the time"), flows.shares.tolist())
    offered = [MAX(q * flow_factor - left - seepage, 0) / design for q, left in zip(stream, reserved, strict=True)]
    offered = classes.add_column(_("Available flow / design flow"), offered)
    curve = cell_range(shares), cell_range(curve_kw)
    power_kw = classes.add_column(_("Power") + " (kW)", [interpolate(share, *curve) for share in offered])

    def add_day(load: Load, year: str) -> tuple[Cells, Cells]:
        """Add the columns of the day's mean kW made and used with the demand of the named year, and return them."""
        demand_kw = classes.add_column(_("Mean demand") + f", {year} (kW)", load.mean_kw[months].tolist())
        made_kw, used_kw = power_kw, list(map(supplied_kw, power_kw, demand_kw))
        if scheme.settings.pond_m3:
            made_gains, used_gains = _add_pond(grid, scheme, load, months, offered)
            made_kw = [MAX(kw + rated_kw * gain, 0) for kw, gain in zip(made_kw, made_gains, strict=True)]
            made_kw = classes.add_column(_("Power with the pond") + f", {year} (kW)", made_kw)
            used_kw = [kw + rated_kw * gain for kw, gain in zip(used_kw, used_gains, strict=True)]
            used_kw = list(map(MIN, used_kw, made_kw, demand_kw))
        return made_kw, classes.add_column(_("Supplied") + f", {year} (kW)", used_kw)

    days = [(power_kw, power_kw)]
    if load:
        supplied_kw = _supply_formula(grid, load)
        days = [add_day(load, _("design year"))]
    if load and load.growth_shares:
        days.append(add_day(replace(load, mean_kw=load.mean_kw * load.growth_shares[0]), _("first year")))
    availability = grid.plant.add_input(_("Availability"), scheme.settings.availability_pct, "%", high=100) / 100

    def annual_mwh(*columns: Cells) -> Formula:
        return SUMPRODUCT(*map(cell_range, (time_shares, *columns))) * availability * HOURS_PER_YEAR / 1000

    energy_mwh = grid.results.add_figure(_("Annual energy"), annual_mwh(days[0][0]), "MWh", plant.energy.mean_mwh)
    factor_pct = IFERROR(100 * energy_mwh * 1000 / (rated_kw * HOURS_PER_YEAR), 0)
    grid.results.add_figure(_("Capacity factor"), factor_pct, "%", 100 * plant.energy.capacity_factor)
    if plant.balance:
        grid.results.add_figure(_("Supplied by the plant"), annual_mwh(days[0][1]), "MWh", plant.balance.used_mwh)
    is_resized = _any_outside([gross_m, design, *diameter_inputs], 0.99, 1.01)
    return EnergyCells(is_resized, classes, months, days, annual_mwh)


def _add_line(grid: Grid, line: LineDesign, sent_kw: Cells) -> Cells:
    """Add the line's losses, and return the formulas of the kW that arrive, as `delivered_kw` gives them."""
    grid.notes.append(_("The line keeps the study's conductor and transformers, and its loss follows the power."))
    no_load_kw = grid.steps.add_figure(_("No-load loss of the transformers"), float(line.no_load_kw), "kW")
    per_kw2 = grid.steps.add_figure(_("Line loss / power²"), float(line.loss_per_kw2), "1/kW")
    net_kw = [MAX(kw - no_load_kw, 0) for kw in sent_kw]
    return [2 * kw / (1 + (1 + 4 * per_kw2 * kw) ** 0.5) for kw in net_kw]


def _add_pond(grid: Grid, scheme: Scheme, load: Load, months: list[int], offered: Cells) -> list[Cells]:
    """Add a table of the pond's effect. Return each class's gain in power made, and in power used, over rated power."""
    grid.notes.append(_("The pond's effect is taken from the study's plant, so it is approximate for another."))
    shares = _available_shares(scheme.machine, 2 * POND_TABLE_POINTS - 1)
    table = grid.add_section(_("Pond's gain / rated power, by demand"))
    xs, columns = cell_range(table.add_column(_("Available flow / design flow"), shares.tolist())), {}
    for mean_kw, month in zip(*np.unique(load.mean_kw, return_index=True), strict=True):
        flows = WeightedFlows(shares * scheme.design_flow_m3s + scheme.seepage_m3s, shares, np.full(len(shares), month))
        without = run_of_river_output(scheme.power_kw(flows.flow_m3s), load, flows.months)
        gains = np.subtract(dispatch(scheme, load, flows)[:2], without[:2]) / scheme.rated_kw
        headings = [f"{name}, {mean_kw:.1f} kW" for name in (_("Power"), _("Supplied"))]
        columns[mean_kw] = list(map(cell_range, map(table.add_column, headings, gains.round(12).tolist())))
    classes = list(zip(offered, load.mean_kw[months], strict=True))
    return [[interpolate(share, xs, columns[mean_kw][index]) for share, mean_kw in classes] for index in (0, 1)]


def _add_head_loss(grid: Grid, scheme: Scheme, static_m: Formula, design_m3s: Formula) -> tuple[Cells, Formula, float]:
    """Add the head loss's inputs. Return any diameter's cell (mm), the loss in m at design flow, and its exponent a.

    A penstock's loss goes as Q^a / D^b. The exponents, near Darcy-Weisbach's 2 and 5, are fitted to the study's pipe.
    """
    study_m3s, study_m = scheme.design_flow_m3s, scheme.static_head_m - scheme.net_head_m
    if not (pipe := scheme.penstock):
        study_pct = round(100 * study_m / scheme.static_head_m, 9)
        return [], static_m * grid.plant.add_input(_("Head loss at design flow"), study_pct, "%", high=99) / 100, 2
    diameter_mm = grid.plant.add_input(_("Inner diameter of the penstock"), 1000 * pipe.diameter_m, "mm", low=1)
    a = math.log(pipe.loss_m(1.25 * study_m3s) / study_m, 1.25)
    b = math.log(replace(pipe, diameter_m=pipe.diameter_m / 1.25).loss_m(study_m3s) / study_m, 1.25)
    loss_m = study_m * (design_m3s / study_m3s) ** a / (diameter_mm / diameter_mm.value) ** b
    return [diameter_mm], grid.steps.add_figure(_("Head loss at design flow"), loss_m, "m"), a


def _add_efficiency(grid: Grid, scheme: Scheme, available: Array, taken: Array, net_m: Formula, flow: Formula) -> Cells:
    """Add the efficiency's inputs, and return it from water to wire, from 0 to 1, at each share of the design `flow`.

    Part loads are referred to the shares `taken` in the study, since another head may spill a little more or less.
    """
    if scheme.settings.efficiency:
        constant_pct = grid.plant.add_input(_("Overall efficiency"), 100 * scheme.settings.efficiency, "%", high=100)
        return [constant_pct / 100] * len(available)
    scale_pct = grid.plant.add_input(_("Efficiency scaling"), 100.0, "%", high=110)
    constant_pct = grid.plant.add_input(_("Or one overall efficiency"), None, "%", high=100)
    machine, flows_m3s, full_loads, part_loads = scheme.machine, RATIOS * scheme.design_flow_m3s, {}, {}
    for head_m in (RATIOS * scheme.net_head_m).tolist():
        turbine_efficiency = machine.unit_efficiency(np.ones(len(RATIOS)), head_m, flows_m3s)
        full_loads[head_m] = turbine_efficiency * machine.shaft_to_wire(head_m, flows_m3s)
        shares, efficiency = machine.dispatch(available, head_m, scheme.design_flow_m3s)
        reference = taken * efficiency[-1]
        part_loads[head_m] = np.divide(shares * efficiency, reference, out=np.zeros(len(taken)), where=reference > 0)

    table = grid.add_section(_("Overall efficiency at design flow, by net head (m)"))
    xs = cell_range(table.add_column(_("Design flow") + " (m³/s)", flows_m3s.tolist()))
    on_curves = interpolate(flow, xs, cell_range(table.interpolate_across(_("At this head"), net_m, full_loads)))
    full_load = grid.steps.add_figure(_("Efficiency on the curves at design flow"), on_curves, "") * scale_pct / 100
    table = grid.add_section(_("Part-load efficiency / that at design flow, by net head (m)"))
    table.add_column(_("Available flow / design flow"), available.tolist())
    factors = table.interpolate_across(_("At this head"), net_m, part_loads)
    return [IF(constant_pct > 0, constant_pct / 100, full_load * factor) for factor in factors]


def _supply_formula(grid: Grid, load: Load) -> Callable[[Formula, Formula], Formula]:
    """Return a function from power and mean demand in kW to the formula of mean kW supplied: each hour's lesser."""
    if load.shape.min() == load.shape.max():
        return MIN
    table = grid.add_section(_("Demand over the day's mean"))
    table.add_column(_("Hour"), range(len(load.shape)))
    shape = cell_range(table.add_column(_("Value"), load.shape.tolist()))
    return lambda kw, mean_kw: mean_kw - SUMPRODUCT((shape * mean_kw > kw) * (shape * mean_kw - kw)) / len(load.shape)


def _add_warnings(grid: Grid, scheme: Scheme, static_m: Formula, net_m: Formula, design: Formula) -> None:
    """Add the sentences that appear when the typed head, design flow or diameter makes the results unsafe."""
    text = _("A third of the head or more is lost. The penstock is too narrow for this flow.")
    grid.warnings[text] = net_m < static_m * 2 / 3
    if scheme.turbine and not scheme.settings.efficiency:
        text = _("This type of turbine is not made for this head, so its efficiency is uncertain.")
        grid.warnings[text] = OR(net_m < scheme.turbine.lowest_head_m, net_m > scheme.turbine.heads_m[1])
        text = _("The head or the flow is beyond the tables of this sheet. Run the study again with it.")
        grid.warnings[text] = _any_outside([net_m, design], RATIOS[0], RATIOS[-1])


def _any_outside(cells: Cells, low: float, high: float) -> Formula:
    """Return the test of whether any cell has left the range from `low` to `high` times its value in the study."""
    return OR(*(test for cell in cells for test in (cell < low * cell.value, cell > high * cell.value)))


def _available_shares(machine: Machine, points: int = 101) -> Array:
    """Return even shares of the design flow from 0 to 1, and both sides of every flow at which a unit starts."""
    starts = machine.min_flow_share * np.arange(1, machine.units + 1)
    return np.unique(np.r_[np.linspace(0, 1, points), starts, starts * (1 - 1e-6)].clip(0, 1).round(12))


def _flow_classes(plant: PlantResult, by_month: bool) -> WeightedFlows:
    """Return the stream's flows in classes. The days when the plant runs are kept apart, however rare they are."""
    stream, count = plant.supply.stream, FLOW_CLASSES_BY_MONTH if by_month else FLOW_CLASSES
    runs = plant.scheme.power_kw(plant.supply.available.flow_m3s) > 0
    parts = [WeightedFlows(*(values[days] for values in astuple(stream))) for days in (runs, ~runs) if days.any()]
    classes = [astuple(part.condensed(12 + int(count * part.shares.sum() ** 0.5), by_month)) for part in parts]
    return WeightedFlows(*map(np.concatenate, zip(*classes, strict=True)))
