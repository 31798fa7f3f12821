"""The reasons why no plant can be designed: settings that contradict one another, or a site where none can work."""

from collections.abc import Iterator
from itertools import chain
import numpy as np
from ...core import N_, FlowText, InputError, Joined, LazyText, Message, NumberText
from ...study import Demand, Money, Plant
from ..line import CONDUCTOR_NAMES, VOLTAGES_V, design_line
from ..money.bill import ITEMS
from ..money.prices import COST_ITEM_KEYS, given_or_indicative, per_kw_range
from ..penstock.catalogue import MATERIALS
from ..penstock.choice import lumped_loss_share
from ..scheme import Scheme
from ..turbine.types import TURBINES
from ..water.dispatch import build_load
from .candidates import Candidates
from .search_space import DesignBasis, exceeded_flow_m3s

Conflict = tuple[str, str]  # a key within its table, and the untranslated sentence that says what is wrong


def check_settings(settings: Plant) -> None:
    """Raise `InputError` for the first setting that lacks or contradicts another."""
    money = settings.money or Money()
    conflicts_by_table = {
        "plant.demand": _demand_conflicts(settings.demand or Demand()),
        "plant": chain(_plant_conflicts(settings), _maker_curve_conflicts(settings)),
        "plant.money": chain(_cost_conflicts(settings, money), _finance_conflicts(money)),
    }
    for table, conflicts in conflicts_by_table.items():
        for key, text in conflicts:
            raise InputError(Message(text), f"{table}.{key}")


def _plant_conflicts(settings: Plant) -> Iterator[Conflict]:
    """Yield the key and English message of each clash among the penstock, environmental flow and sizing settings."""
    if settings.penstock_diameter_m and settings.penstock_length_m is None and settings.head_loss_pct is None:
        yield "penstock_length_m", N_("The penstock's diameter is given, so its length is needed too.")
    if settings.weir_width_m is not None or settings.flood_wall_m is not None:
        yield "weir_width_m", N_("The weir's width belongs under [flood], and the height of its walls follows from it.")
    keys = ("residual_flow_m3s", "residual_rule", "residual_monthly_m3s")
    rules = [key for key in keys if getattr(settings, key) is not None]
    if len(rules) > 1:
        yield rules[-1], N_("Give the environmental flow in one way only: as one flow, by a rule, or by month.")
    if "residual_share_pct" in settings.model_dump(exclude_defaults=True) and settings.residual_rule in (None, "q95"):
        yield "residual_share_pct", N_("This share needs a rule for the environmental flow. Choose one that uses it.")
    if settings.design_exceedance_pct and settings.aim not in (None, "exceedance"):
        yield "design_exceedance_pct", N_("This sizes the plant by flow exceedance. Clear it to use another criterion.")
    if settings.aim in ("value", "payback") and not (settings.money and settings.money.priced):
        yield "aim", N_("This criterion needs a price of energy. Give one on the Costs step, or choose another.")
    if settings.aim == "demand" and not build_load(settings.demand):
        yield "aim", N_("This criterion needs a demand. Give one, or choose another.")


def _maker_curve_conflicts(settings: Plant) -> Iterator[Conflict]:
    """Yield the key and English message of each fault in the turbine maker's efficiency curve."""
    flows, efficiencies = settings.maker_flow_pct or (), settings.maker_efficiency_pct or ()
    if len(flows) != len(efficiencies):
        key = "maker_efficiency_pct" if flows else "maker_flow_pct"
        yield key, N_("The maker's curve needs one efficiency for each flow.")
    elif flows:
        if max(flows) != 100 or len(set(flows)) < len(flows):
            yield "maker_flow_pct", N_("Give each flow once, in per cent of the design flow, up to 100.")
        if efficiencies[flows.index(max(flows))] <= 1:
            yield "maker_efficiency_pct", N_("Give the efficiencies in per cent, such as 78 and not 0.78.")
        if not settings.turbine:
            yield "turbine", N_("A maker's curve is given, so the type of its turbine is needed too.")
        if settings.efficiency:
            yield "efficiency", N_("Give either an overall efficiency or a maker's curve, not both.")


def _demand_conflicts(demand: Demand) -> Iterator[Conflict]:
    """Yield the key and English message of each demand input that is given twice or is all zero."""
    if demand.constant_kw and demand.monthly_kw:
        yield "monthly_kw", N_("Give the demand either as a constant or by month, not both.")
    if demand.households and (demand.constant_kw or demand.monthly_kw):
        yield "households", N_("Give either households or a mean demand, not both. Daytime uses add to the households.")
    if demand.daytime_kw and not demand.households:
        yield "households", N_("Daytime uses add to the households' demand, so the households are needed too.")
    for key in ("monthly_kw", "hourly_kw"):
        if (values := getattr(demand, key)) and max(values) < 0.001:
            yield key, N_("All of these are zero. Give a demand, or leave them empty.")


def needs_exchange_rate(settings: Plant, money: Money) -> bool:
    """Return whether the currency is not the dollar and has no rate, while the bill may use an indicative price."""
    materials = [settings.penstock_material] if settings.penstock_material else MATERIALS
    pipes = [f"{name}_per_kg" for name in materials if lumped_loss_share(settings) is None]
    lacks_price = any(getattr(money, key) is None for key in ("fixed_cost", "works_per_kw", "machinery_cost", *pipes))
    return (lacks_price or settings.has_parts) and not (money.in_dollars or money.per_usd or per_kw_range(money))


def _cost_conflicts(settings: Plant, money: Money) -> Iterator[Conflict]:
    """Yield the key and English message of each cost that lacks or contradicts another."""
    low, high = money.investment_low_per_kw, money.investment_high_per_kw
    if low and high and low > high:
        yield "investment_high_per_kw", N_("The high investment must be at least the low one.")
    for key in COST_ITEM_KEYS if per_kw_range(money) else ():
        if getattr(money, key) is not None:
            yield key, N_("Give the investment either for each kW or item by item, not both.")
    if bool(money.machinery_cost) != bool(money.machinery_kw):
        key = "machinery_kw" if money.machinery_cost else "machinery_cost"
        yield key, N_("A quote for the machinery needs both its price and the power of the unit.")
    if money.running_cost_pct is not None and money.running_cost_per_year is not None:
        text = N_("Give the operation and maintenance cost either as a share or as an amount, not both.")
        yield "running_cost_per_year", text
    if money.in_dollars and money.per_usd not in (None, 1):
        yield "currency", N_("An exchange rate is given, so name the currency that your prices are in.")
    if (money.priced or settings.has_parts) and needs_exchange_rate(settings, money):
        yield "per_usd", N_("The indicative costs are in US dollars. Give the exchange rate, or your own investment.")
    if not set(money.omitted_items) <= set(ITEMS):
        yield "omitted_items", N_("One of these is not the key of a line in the bill. The manual lists the keys.")


def _finance_conflicts(money: Money) -> Iterator[Conflict]:
    """Yield the key and English message of each price, grant or loan input that contradicts another."""
    if money.grant_pct + money.loan_pct > 100 + 1e-9:
        yield "loan_pct", N_("The grant and the loan come to more than the whole investment. Lower one of them.")
    if money.sale_price_per_kwh is not None and money.sale_price_monthly_per_kwh:
        yield "sale_price_monthly_per_kwh", N_("Give the sale price either as one figure or by month, not both.")
    if money.loan_pct and given_or_indicative(money, "loan_years") > given_or_indicative(money, "life_years"):
        yield "loan_years", N_("The loan's term is longer than the project life. Change one of them.")
    if money.loan_pct and money.grace_years >= given_or_indicative(money, "loan_years"):
        yield "grace_years", N_("The grace period is part of the loan's term, so it must be shorter than that.")


class Infeasible(Exception):
    """No plant can work with these settings. The only argument is a `LazyText` that says why."""


def no_water_reason(basis: DesignBasis) -> LazyText:
    """Return the sentences that say why no water is left for a turbine: a dry stream, or all of it reserved."""
    supply = basis.supply
    if not supply.stream.flow_m3s.any():
        return Message("The stream has no flow.")
    if not supply.abstraction_m3s.any():
        return Message("The environmental flow takes all the water in the stream, so none is left for a turbine.")
    reason = Message("The environmental flow and the other users take all the water, so none is left for a turbine.")
    if basis.settings.abstraction_in_flows is None and supply.hydrology.rests_on_site_flows:
        return Joined([reason, Message("If the measured flows already lack what the other users take, say so.")])
    return reason


def no_energy_reason(scheme: Scheme) -> Message:
    """Return the sentences that say why this plant never runs: its canal leaks too much, or it is too large."""
    if scheme.seepage_m3s > scheme.min_flow_m3s:
        text = N_("The canal would lose {flow} by seepage, and too little is left. Line it, shorten it, or lay a pipe.")
        return Message(text, flow=FlowText(scheme.seepage_m3s))
    return Message("The stream never has enough water to start this turbine. Choose a smaller design flow.")


def steep_canal_reason(fall_m: float, gross_head_m: float) -> Message:
    """Return the sentences that say how much of the head the canal takes, and what to do about it."""
    text = N_("The canal falls {fall} m, of a gross head of {head:g} m. Make it shorter, flatter or smoother.")
    return Message(text, fall=NumberText(fall_m), head=gross_head_m)


def line_remedy(scheme: Scheme) -> Message:
    """Return the sentence that says which line would carry this plant's power."""
    settings, given = scheme.settings, scheme.settings.line
    assert given
    free = design_line(settings, given.changed(voltage_v=None, conductor=None), scheme.generator_kw)
    if free.overload <= 1:
        text = N_(
            "Clear the voltage and the conductor, and a line of {voltage:,.0f} V will be recommended, in {conductor}."
        )
        return Message(text, voltage=float(free.voltage_v), conductor=CONDUCTOR_NAMES[free.conductor_index].title())
    text = N_("Check its length, or give a voltage above {voltage:,.0f} V.")
    return Message(text, voltage=max(VOLTAGES_V[-1], given.voltage_v or 0))


def no_candidate_reason(empty: Candidates) -> Message:
    """Return the sentences that say why a search found no penstock, or no turbine, for any design flow."""
    settings, mildest = empty.basis.settings, empty.penstocks[min(empty.penstocks)]
    if (fall_m := float(empty.waterway.fall_m.min())) > settings.gross_head_m / 2:
        return steep_canal_reason(fall_m, settings.gross_head_m)
    flow = FlowText(float(empty.flows_m3s[0]) if len(empty.flows_m3s) == 1 else exceeded_flow_m3s(empty.basis))
    is_plastic = settings.penstock_material and MATERIALS[settings.penstock_material].is_plastic
    suits_every_surge = all(options.usable.any() for options in empty.penstocks.values())
    lacks_penstock = not mildest.usable.any() or (is_plastic and not suits_every_surge)
    if lacks_penstock and settings.penstock_diameter_m:
        text = N_("At {flow} the penstock would lose all the head. Choose a wider one or a smaller design flow.")
    elif lacks_penstock and is_plastic:
        text = N_("No pipe of this material is both wide enough for {flow} and strong enough. Choose steel.")
    elif lacks_penstock:
        text = N_("No single penstock is wide enough for {flow}. Choose a smaller design flow.")
    elif settings.turbine:
        turbine = TURBINES[settings.turbine]
        text = N_("A {turbine} turbine cannot work under {head:g} m of net head. Choose another type.")
        return Message(text, turbine=turbine.title, head=turbine.min_curve_head_m)
    elif settings.turbine_maker == "workshop":
        text = N_("No turbine that a local workshop builds suits this head and {flow}. Have it built by a factory.")
    elif settings.speed_rpm:
        text = N_("No turbine type is made for this head and {flow} at that speed. Clear the speed, or name the type.")
    else:
        return Message(
            "None of the six turbine types is made for {head} m of net head with {flow}. "
            "If a maker offers a machine for it, give its overall efficiency.",
            head=NumberText(settings.gross_head_m - fall_m - float(np.median(mildest.design_loss_m[mildest.usable]))),
            flow=flow,
        )
    return Message(text, flow=flow)
