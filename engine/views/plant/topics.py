"""The plant's tables and charts, grouped as the wizard shows them. The report takes its detail from the same groups."""

from collections.abc import Callable
from ...core import FlowUnit, TableOrChart
from ...plant.result import PlantResult
from . import energy, investment, money, overview, parts, penstock, turbine

View = Callable[[PlantResult, FlowUnit], TableOrChart | None]
Views = tuple[View, ...]

STREAM: Views = overview.left_in_stream_chart, overview.left_in_stream_table, overview.water_by_month_table
_CHOICE: Views = turbine.turbine_table, turbine.makers_table, turbine.verdicts_table
TURBINE: Views = *_CHOICE, turbine.application_ranges_chart, turbine.efficiency_chart, turbine.operation_table
_MONEY_BY_FLOW: Views = overview.npv_chart, overview.payback_chart
_ENERGY_BY_FLOW: Views = overview.energy_chart, overview.capacity_factor_chart
ALTERNATIVES: Views = overview.alternatives_table, *_MONEY_BY_FLOW, *_ENERGY_BY_FLOW
PENSTOCK: Views = penstock.penstock_table, penstock.sections_table, penstock.penstock_sizes_table
DEMAND: Views = energy.demand_table, energy.demand_chart, energy.monthly_demand_table
_BY_MONTH: Views = energy.monthly_energy_chart, energy.monthly_energy_table
_BY_YEAR: Views = energy.yearly_energy_chart, energy.yearly_energy_table
ENERGY: Views = energy.energy_table, energy.power_duration_chart, *_BY_MONTH, *_BY_YEAR
BY_PART: dict[str, Views] = {  # by the key of each part of the drawing
    "intake": (parts.intake_table, *STREAM),
    "canal": (parts.canal_table,),
    "basin": (parts.basin_table,),
    "forebay": (parts.forebay_table, parts.pond_table),
    "penstock": PENSTOCK,
    "powerhouse": (overview.plant_table, *TURBINE, *ALTERNATIVES),
    "line": (parts.line_table,),
    "demand": DEMAND,
}
SIZES: Views = parts.intake_table, *BY_PART["canal"], *BY_PART["basin"], *BY_PART["forebay"], *BY_PART["line"]
_PAYING: Views = money.returns_table, money.village_costs_table, money.seasons_table
RETURNS: Views = *_PAYING, investment.loan_table, investment.indicative_values_table, money.sensitivity_chart
CASH_FLOW: Views = investment.cash_flow_chart, investment.cash_flow_table


def shown(views: Views, plant: PlantResult, unit: FlowUnit) -> list[TableOrChart]:
    return [item for view in views if (item := view(plant, unit))]
