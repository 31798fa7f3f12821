"""The design of a plant for a site, from the user's settings and the stream's flows."""

from dataclasses import dataclass, replace
from ..core import N_, Joined, LazyText, Message, Notice, NumberText, by_severity
from ..study import Money, Plant
from .money.revenue import Tariff
from .notices import plant_notices
from .penstock.catalogue import water_temperature
from .result import PlantResult, evaluate_choice
from .scheme import Scheme
from .sizing.infeasible import Infeasible, check_settings, line_remedy
from .sizing.search import choose_plant
from .sizing.search_space import DesignBasis
from .water.dispatch import build_load
from .water.supply import MONTH_SHARES, Hydrology, build_supply

MAX_LINE_OVERLOAD = 2  # times the limit on its voltage drop or its current, past which no figures are given


@dataclass(frozen=True)
class Plan:
    """The plant and its notices. Where one was asked for and none can work, the only notice says why."""

    plant: PlantResult | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def why_none(self) -> str:
        """The translated reason why no plant can work, or "" if one can or none was asked for."""
        return self.notices[0].text if self.notices and not self.plant else ""


def design_basis(settings: Plant, hydrology: Hydrology) -> DesignBasis:
    """Return the settings, water, demand and prices to size a plant from, or raise `InputError` if they conflict."""
    check_settings(settings)
    air_m, powerhouse_m = hydrology.air_height_m, settings.powerhouse_elevation_m
    drop_m = None if air_m is None or powerhouse_m is None else air_m - powerhouse_m
    water_c, source = water_temperature(settings.water_temperature_c, hydrology.warmest_air_c, drop_m)
    load, money = build_load(settings.demand), settings.money
    if money and money.sells and settings.is_isolated:  # Off the grid, nobody buys the surplus.
        mean_sale_price = float(Tariff(money).sale_prices @ MONTH_SHARES)
        price = mean_sale_price if money.price_per_kwh is None else money.price_per_kwh
        money = money.changed(price_per_kwh=price, sale_price_per_kwh=None, sale_price_monthly_per_kwh=None)
    known = {"weir_width_m": hydrology.weir_width_m, "flood_wall_m": hydrology.flood_wall_m}
    known["water_temperature_c"] = water_c
    settings, priced = settings.model_copy(update=known), money if money and money.priced else None
    tariff = Tariff(money or Money(), has_demand=bool(load), is_on_grid=settings.supply == "grid")
    return DesignBasis(settings, build_supply(settings, hydrology), load, priced, tariff, source, bool(priced))


def plan(settings: Plant | None, hydrology: Hydrology, head_error_share: float = 0.0) -> Plan:
    """Return the best plant for these settings and flows, with its notices, or the reason why there is none.

    `head_error_share` is the 90% error of a head that was not surveyed, over the head.
    """
    if settings is None:
        return Plan()
    try:
        plant = evaluate_choice(choose_plant(design_basis(settings, hydrology)), head_error_share)
        if plant.scheme.line and plant.scheme.line.overload > MAX_LINE_OVERLOAD:
            raise Infeasible(_impossible_line_reason(plant.basis, plant.scheme))
    except Infeasible as error:
        return Plan(notices=(Notice.serious("no_feasible_plant", reason=error.args[0]),))
    return Plan(plant, by_severity(plant_notices(plant)))


def _impossible_line_reason(basis: DesignBasis, scheme: Scheme) -> LazyText:
    """Return the sentences that say that the line cannot carry the plant that the site calls for, and which can."""
    given = basis.settings.line
    assert given
    assert scheme.line
    free = basis.settings.changed(line=given.changed(voltage_v=None, conductor=None))
    wanted = choose_plant(replace(basis, settings=free)).scheme  # The search shrank the other to suit the weak line.
    text = N_("This line of {voltage:,.0f} V cannot carry {power} kW over {length:g} km.")
    voltage_v, power = float(scheme.line.voltage_v), NumberText(wanted.generator_kw)
    return Joined([Message(text, voltage=voltage_v, power=power, length=given.length_km), line_remedy(wanted)])
