"""The `[plant]` table."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal
from pydantic import Field, StrictBool, StrictFloat, StrictInt
from ..core import N_, Label, Model, advanced_key, study_key
from .canal import Canal
from .demand import Demand
from .key_types import Flow, Monthly, OptionalPercent, Percent
from .line import Line
from .money import Money

TurbineName = Literal["pelton", "turgo", "crossflow", "francis", "kaplan", "propeller"]
MaterialName = Literal["pvc", "hdpe", "steel"]
TurbineMaker = Literal["factory", "workshop"]
Aim = Literal["value", "payback", "demand", "exceedance", "aepc"]
ResidualRule = Literal["mean", "q95", "driest-month"]
SizeKey = Literal[
    "design_flow_m3s", "turbine", "units", "jets", "speed_rpm", "penstock_material", "penstock_diameter_m",
    "slope", "voltage_v", "conductor",
]  # fmt: skip
Efficiency = Annotated[StrictFloat | None, Field(gt=0, le=1)]
CurvePoints = Annotated[tuple[Percent, ...] | None, Field(min_length=2, max_length=50)]
Bore = Annotated[StrictFloat | None, Field(ge=0.01, le=15)]
JetCount = Annotated[StrictInt | None, Field(ge=1, le=6)]
RunnerSpeed = Annotated[StrictFloat | None, Field(ge=10, le=10_000)]
GrainSize = Annotated[StrictFloat | None, Field(ge=0.1, le=1)]

_IMPULSE_TITLES: dict[str, str] = {"pelton": N_("Pelton"), "turgo": N_("Turgo"), "crossflow": N_("Cross-flow")}
TURBINE_TITLES = _IMPULSE_TITLES | {"francis": N_("Francis"), "kaplan": N_("Kaplan"), "propeller": N_("Propeller")}
MAKER_TITLES: dict[str, str] = {"factory": N_("a factory"), "workshop": N_("a local workshop")}
MATERIAL_TITLES: dict[str, str] = {"pvc": N_("PVC"), "hdpe": N_("HDPE"), "steel": N_("steel")}
AIM_TITLES: dict[str, str] = {
    "value": N_("best net present value"),
    "payback": N_("shortest payback"),
    "demand": N_("meeting the demand"),
    "exceedance": N_("flow exceedance"),
    "aepc": N_("AEPC's rule (Nepal)"),
}
SUPPLY_TITLES: dict[str, str] = {"isolated": N_("a village or farm, off the grid"), "grid": N_("the grid")}
RESIDUAL_TITLES: dict[str, str] = {
    "mean": N_("a share of the mean flow"),
    "q95": N_("Q95"),
    "driest-month": N_("a share of the driest month"),
}
USUAL_EXCEEDANCE_PCT = 40.0
NOMINAL_HEAD_M = 100.0  # with which the water and the demand are worked out, before any head is known
USUAL_LINE_LOSS_PCT = 5.0  # with which the wizard starts a new plant
# The environmental flow is 10% of the mean flow (Tennant, 1976), and the other figures are a judgement of what is
# usual. They start a plant in the wizard or in a suggested layout, and not in a study file that leaves them out.
NEW_PLANT_DEFAULTS: dict[str, Any] = {"residual_rule": "mean", "availability_pct": 95.0, "fittings_k": 1.5}
NEW_PLANT_DEFAULTS["line_loss_pct"] = USUAL_LINE_LOSS_PCT
RECOMMENDED = N_("recommended")


class Plant(Model):
    """The plant's settings. What is left out is recommended, or takes the default that its label states."""

    supply: Literal["isolated", "grid"] | None = study_key(
        N_("It supplies"),
        help=N_("Off the grid the plant is sized for the peak demand, and on it for the best value."),
        blank=N_("not decided"),
        choices=SUPPLY_TITLES,
    )
    gross_head_m: Annotated[
        StrictFloat,
        Field(ge=0.1, le=2000),
        Label(N_("Gross head"), "m", N_("The drop from the water level at the intake to the turbine.")),
    ]
    penstock_length_m: Annotated[StrictFloat | None, Field(gt=0, le=50_000)] = study_key(N_("Penstock length"), "m")
    residual_flow_m3s: Annotated[StrictFloat | None, Field(ge=0, le=300_000)] = study_key(
        N_("Environmental flow"), "m³/s", N_("The residual flow that must stay in the stream."), blank=N_("none")
    )
    design_flow_m3s: Annotated[StrictFloat | None, Field(ge=1e-5, le=50_000)] = study_key(
        N_("Design flow"), "m³/s", N_("The greatest flow that the turbines can take."), blank=RECOMMENDED
    )
    turbine: TurbineName | None = study_key(N_("Turbine"), blank=RECOMMENDED, choices=TURBINE_TITLES)
    turbine_maker: TurbineMaker | None = study_key(
        N_("Turbine built by"),
        help=N_("A local workshop builds only the simple types, and they are less efficient."),
        blank=N_("not decided"),
        choices=MAKER_TITLES,
    )
    penstock_material: MaterialName | None = study_key(
        N_("Penstock material"), blank=RECOMMENDED, choices=MATERIAL_TITLES
    )
    penstock_diameter_m: Bore = study_key(N_("Penstock inner diameter"), "m", blank=RECOMMENDED)
    jets: JetCount = advanced_key(N_("Number of jets"), help=N_("For a Pelton or a Turgo."), blank=RECOMMENDED)
    speed_rpm: RunnerSpeed = advanced_key(N_("Runner speed"), N_("rpm"), blank=RECOMMENDED)
    fittings_k: Annotated[StrictFloat, Field(ge=0, le=100)] = advanced_key(
        N_("Local losses, K"), help=N_("The sum of the coefficients of the inlet, bends and valves."), default=0.0
    )
    head_loss_pct: Annotated[StrictFloat | None, Field(ge=0, lt=100)] = advanced_key(
        N_("Head loss at design flow"), "%", N_("Used in place of a penstock's own loss."), N_("from the penstock")
    )
    minimum_flow_pct: OptionalPercent = advanced_key(
        N_("Minimum flow"), "%", N_("As a share of the design flow. Below it the plant stops."), N_("the turbine's own")
    )
    efficiency: Efficiency = advanced_key(
        N_("Overall efficiency"),
        help=N_("One constant from 0 to 1, in place of the turbine, drive and generator, and of the line loss."),
        blank=N_("from the curves"),
    )
    generator_efficiency: Efficiency = advanced_key(
        N_("Generator efficiency"), help=N_("From 0 to 1."), blank=N_("by its size")
    )
    drive_efficiency: Efficiency = advanced_key(
        N_("Drive efficiency"), help=N_("1 for a direct coupling, less for a belt or gears."), blank=N_("by the drive")
    )
    line_loss_pct: Annotated[StrictFloat, Field(ge=0, lt=100)] = advanced_key(
        N_("Line loss"), "%", N_("Used where the line's length is not given."), default=0.0
    )
    availability_pct: Annotated[StrictFloat, Field(gt=0, le=100)] = advanced_key(
        N_("Availability"), "%", N_("The share of time not lost to repairs and cleaning."), default=100.0
    )
    aim: Aim | None = study_key(
        N_("Sizing criterion"),
        help=N_("By default: off the grid the demand, else net present value with prices, else flow exceedance."),
        blank=RECOMMENDED,
        choices=AIM_TITLES,
    )
    design_exceedance_pct: Annotated[StrictFloat | None, Field(ge=1, le=99)] = study_key(
        N_("Design flow exceeded"),
        N_("% of days"),
        N_("Sizes the plant for the flow exceeded on this share of the days."),
        blank=N_("not fixed"),
    )
    units: Annotated[StrictInt | None, Field(ge=1, le=3)] = advanced_key(
        N_("Number of units"), help=N_("Equal turbines on one penstock."), blank=RECOMMENDED
    )
    frequency_hz: Literal[50, 60] = advanced_key(N_("Grid frequency"), "Hz", default=50)
    powerhouse_elevation_m: Annotated[StrictFloat | None, Field(ge=-450, le=6000)] = advanced_key(
        N_("Powerhouse altitude"),
        "m",
        N_("At altitude, a Francis, Kaplan or propeller must be set lower. It also sets the water temperature."),
        blank=N_("sea level"),
    )
    derating_pct: Annotated[StrictFloat, Field(ge=0, le=90)] = advanced_key(
        N_("Efficiency derating"),
        "%",
        N_("The share by which the turbine's efficiency is reduced. It replaces a workshop's usual one."),
        default=0.0,
    )
    maker_flow_pct: CurvePoints = advanced_key(
        N_("Maker's curve: flows"), "%", N_("Of a unit's design flow, such as 25; 50; 75; 100.")
    )
    maker_efficiency_pct: CurvePoints = advanced_key(
        N_("Maker's curve: efficiencies"), "%", N_("Of the turbine alone, at those flows.")
    )
    closure_s: Annotated[StrictFloat | None, Field(ge=0, le=600)] = advanced_key(
        N_("Valve closing time"),
        "s",
        N_("The shortest possible. If empty: 10 s, or 1 s per 30 m of penstock, and a nozzle may block."),
        blank=N_("by the penstock length"),
    )
    water_temperature_c: Annotated[StrictFloat | None, Field(ge=0, le=50)] = advanced_key(
        N_("Warmest water temperature"),
        "°C",
        N_("Above 20 °C plastic pipe is weaker. If empty: the air of the warmest month, or else 20 °C."),
        blank=N_("from the climate"),
    )
    residual_rule: ResidualRule | None = advanced_key(
        N_("Environmental flow by rule"), blank=N_("no rule"), choices=RESIDUAL_TITLES
    )
    residual_share_pct: Percent = advanced_key(
        N_("Share left in the stream"), "%", N_("Tennant's shares of the mean are 10, 30 and 60%."), default=10.0
    )
    residual_monthly_m3s: Monthly[Flow] = advanced_key(N_("Or environmental flow by month"), "m³/s")
    abstraction_monthly_m3s: Monthly[Flow] = advanced_key(
        N_("Other abstractions"), "m³/s", N_("Irrigation and other uses that come before the plant.")
    )
    abstraction_in_flows: StrictBool | None = advanced_key(
        N_("Do the measured flows already lack that water?"),
        help=N_("Yes if they were measured below the offtake while it ran. It is then not subtracted again."),
        blank=N_("not known"),
    )
    grain_mm: GrainSize = study_key(N_("Smallest grain to settle"), "mm", blank=N_("by the head"))
    sediment_kg_m3: Annotated[StrictFloat, Field(ge=0, le=50)] = study_key(
        N_("Sediment in a flood"), "kg/m³", N_("The basin stores twelve hours of it."), default=2.0
    )
    pond_m3: Annotated[StrictFloat, Field(ge=0, le=1e8)] = study_key(
        N_("Daily pond"), "m³", N_("Live storage at the forebay, refilled within the day."), N_("none"), default=0.0
    )
    fixed_keys: tuple[SizeKey, ...] = ()  # those that fixing the design filled in, and that freeing it clears
    weir_width_m: float | None = Field(None, exclude=True)  # filled in from the design flood, like the next
    flood_wall_m: float | None = Field(None, exclude=True)
    canal: Canal | None = study_key(N_("Canal"))
    line: Line | None = study_key(N_("Line"))
    demand: Demand | None = study_key(N_("Demand"))
    money: Money | None = study_key(N_("Money"))

    @property
    def sizes_headworks(self) -> bool:
        """Whether the weir, intake, settling basin and forebay are sized, as with a canal or a known supply."""
        return bool(self.canal or self.supply or self.is_isolated)

    @property
    def has_parts(self) -> bool:
        """Whether the scheme has more than a turbine and a penstock: a waterway, a pond or a line."""
        return bool(self.sizes_headworks or self.pond_m3 or self.line)

    @property
    def is_isolated(self) -> bool:
        """Whether the plant is off the grid: the user says so, or gives households and does not say."""
        return self.supply == "isolated" or bool(not self.supply and self.demand and self.demand.households)

    @property
    def exceedance_pct(self) -> float:
        """The percentage of days on which the design flow is exceeded, when the plant is sized by exceedance."""
        return self.design_exceedance_pct or USUAL_EXCEEDANCE_PCT


def plant_before_head(keys: Mapping[str, Any]) -> Plant:
    """Return a plant of these keys with a nominal head, so that they can be checked and used before one is known."""
    return Plant(gross_head_m=NOMINAL_HEAD_M, **keys)
