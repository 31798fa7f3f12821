"""Warnings and notes about the financial figures."""

from collections.abc import Iterator
from ...core import N_, Joined, Message, Notice, NumberText, Severity, labels_of
from ...study.money import Money
from ..result import PlantResult
from .appraisal import Appraisal
from .bill import ITEMS
from .prices import COST_ITEM_KEYS, INDICATIVE_OVERHEADS, INDICATIVE_USD, aqueduct_usd, indicative_usd, per_kw_range

# These limits are judgements.
MIN_USD_PER_KWH, MAX_USD_PER_KWH = 0.005, 2
MIN_USD_PER_KW, MIN_PAYBACK_YEARS = 200, 0.1
MIN_DEBT_COVER, MAX_PRICE_RATIO = 1.2, 10


def money_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield the notices on a plant's NPV, loan, prices and assumptions, or a note that no energy price was given."""
    if plant.is_costed:
        yield from _bill_notices(plant)
    if plant.appraisal:
        yield from _npv_notices(plant.appraisal)
        yield from _loan_notices(plant.appraisal)
        yield from _price_notices(plant, plant.appraisal)
        yield from _assumption_notices(plant, plant.appraisal)
        has_surplus = plant.balance and plant.balance.used_mwh < 0.99 * plant.energy.mean_mwh
        if plant.scheme.settings.supply == "grid" and has_surplus and not plant.terms.money.sells:
            message = Message("No sale price was given, so the surplus earns nothing, though the LCOE counts it.")
            yield Notice("sale_price_missing", Severity.CAUTION, message, "plant.money.sale_price_per_kwh")
    elif plant.scheme.settings.supply == "grid":
        message = Message("No price of energy was given. With one, a plant on the grid is sized for its best value.")
        yield Notice("energy_price_missing", Severity.CAUTION, message, "plant.money.sale_price_per_kwh")
    elif plant.scheme.settings.money not in (None, Money()):
        message = Message("No price of energy was given, so there is no revenue, payback or net present value.")
        yield Notice("energy_price_missing", Severity.NOTE, message)


def _bill_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield notices on indicative or implausible prices, and on a bill that lacks the penstock or other lines."""
    money, keys = plant.terms.money, plant.indicative_keys
    in_bill = set(keys) & {*COST_ITEM_KEYS, *INDICATIVE_OVERHEADS}
    names = [Message("Prices in the bill")] if in_bill else []
    names += [Message(labels_of(Money)[key].title) for key in keys if key not in in_bill]
    if names:
        text = N_("The financial figures rest on indicative values. Before you borrow, give your own: {names}.")
        severity = Severity.CAUTION if in_bill & set(COST_ITEM_KEYS) else Severity.NOTE
        yield Notice("indicative_costs_used", severity, Message(text, names=Joined(names, "; ")))
    usual_usd = {key: indicative_usd(plant.scheme.settings, key) for key in INDICATIVE_USD}
    usual_usd["aqueduct_cost"] = float(aqueduct_usd(plant.scheme.waterway.design_m3s))
    for key in usual_usd if money.per_usd or money.in_dollars else ():
        usual, given = usual_usd[key] * (money.per_usd or 1), getattr(money, key)
        if given and not usual / MAX_PRICE_RATIO < given < usual * MAX_PRICE_RATIO:
            text = N_("{name}: {given:g} is far from the usual {usual} {currency}. Check its unit and currency.")
            name, usual_text = Message(labels_of(Money)[key].title), NumberText(usual, 2)
            message = Message(text, name=name, given=given, usual=usual_text, currency=money.currency)
            yield Notice("unit_price_implausible", Severity.CAUTION, message, f"plant.money.{key}")
    if money.omitted_items:
        omitted = Joined((Message(ITEMS[key][0]) for key in money.omitted_items), "; ")
        yield Notice("bill_lines_omitted", Severity.CAUTION, Message("Left out of the bill: {names}.", names=omitted))
    if not plant.penstock_spec and not per_kw_range(money):
        message = Message("The investment leaves out the penstock, since none was sized from a length.")
        yield Notice("penstock_cost_missing", Severity.CAUTION, message)


def _npv_notices(appraisal: Appraisal) -> Iterator[Notice]:
    """Yield warnings if the net present value is negative: as expected, at low energy or at high investment."""
    if appraisal.expected.npv < 0:
        message = Message("At these prices the plant does not pay: its net present value is negative.")
        yield Notice("npv_negative", Severity.SERIOUS, message)
        return
    is_negative_at_low_end = appraisal.by_flow and appraisal.by_flow[0].npv < 0
    if is_negative_at_low_end and appraisal.revenue.head_error_share:
        text = N_("At the low end of the energy's range, the plant does not pay. Survey the head before borrowing.")
        yield Notice("npv_negative_at_low_energy", Severity.CAUTION, Message(text))
    elif is_negative_at_low_end:
        text = N_("If the flow is at the low end of its range, the plant does not pay. Measure more before borrowing.")
        yield Notice("npv_negative_at_low_flow", Severity.CAUTION, Message(text))
    if appraisal.by_investment and appraisal.by_investment[1].npv < 0:
        message = Message("At the high investment the plant does not pay. Get quotes before borrowing.")
        yield Notice("npv_negative_at_high_investment", Severity.CAUTION, message)


def _loan_notices(appraisal: Appraisal) -> Iterator[Notice]:
    """Yield warnings if the loan's inputs look incomplete or mistyped, or the revenue covers its payments poorly."""
    money, cover, p90_cover = appraisal.terms.money, appraisal.debt_cover, appraisal.debt_cover_p90
    if not money.loan_pct and (money.loan_rate_pct is not None or money.loan_years or money.grace_years):
        message = Message("The loan's share of the investment is not given, so no loan is counted.")
        yield Notice("loan_share_missing", Severity.CAUTION, message)
    if 0 < money.loan_pct < 1 or 0 < (money.loan_rate_pct or 0) < 0.3:
        message = Message("The loan and its interest are read as percentages: type 70, and not 0.7.")
        yield Notice("loan_given_as_fraction", Severity.CAUTION, message)
    if cover is None:
        return
    if cover < 1:
        message = Message("Even a mean year does not cover the debt service. Borrow less, or for longer.")
        yield Notice("debt_not_covered", Severity.SERIOUS, message)
    elif p90_cover is not None and p90_cover < 1:
        message = Message("A dry year (P90) does not cover the debt service. Keep a reserve, or borrow less.")
        yield Notice("debt_not_covered_in_dry_year", Severity.CAUTION, message)
    elif cover < MIN_DEBT_COVER:
        text = N_("The debt service cover in a mean year is only {cover:.2f}, which leaves little for a bad year.")
        yield Notice("debt_cover_low", Severity.CAUTION, Message(text, cover=cover))


def _price_notices(plant: PlantResult, appraisal: Appraisal) -> Iterator[Notice]:
    """Yield notices if the energy price or the cost per kW is implausible."""
    tariff, money = appraisal.terms.tariff, appraisal.terms.money
    per_usd = money.per_usd or (1 if money.in_dollars else None)
    prices = {money.price_per_kwh or 0, *tariff.sale_prices.tolist()} - {0}
    prices_usd = [price / per_usd for price in prices] if per_usd else []
    if implausible := [price for price in prices_usd if not MIN_USD_PER_KWH <= price <= MAX_USD_PER_KWH]:
        text = N_("A price of {price} US dollars for each kWh is hard to believe. Check it and the currency.")
        message = Message(text, price=NumberText(min(implausible)))
        yield Notice("energy_price_implausible", Severity.SERIOUS, message, "plant.money")
    per_kw = appraisal.expected.investment / plant.scheme.rated_kw
    net = appraisal.expected.income - appraisal.expected.running_cost
    if (per_usd and per_kw / per_usd < MIN_USD_PER_KW) or appraisal.expected.investment < MIN_PAYBACK_YEARS * net:
        text = N_("{amount} {currency} for each kW is hard to believe beside the price of energy. Check both.")
        message = Message(text, amount=NumberText(per_kw), currency=money.currency)
        yield Notice("investment_implausible", Severity.SERIOUS, message, "plant.money")


def _assumption_notices(plant: PlantResult, appraisal: Appraisal) -> Iterator[Notice]:
    """Yield notices on what the revenue assumes for want of a demand, price or season."""
    tariff, money = appraisal.terms.tariff, appraisal.terms.money
    if not tariff.has_demand and not tariff.all_sold and not tariff.is_on_grid:
        text = N_("No demand was given, so every kWh counts as used. Off the grid, far less is: give the demand.")
        yield Notice("all_energy_counted_as_used", Severity.CAUTION, Message(text))
    elif tariff.all_sold and money.price_per_kwh:
        message = Message("No demand was given, so all the energy counts as sold and none as used on site.")
        yield Notice("all_energy_counted_as_sold", Severity.CAUTION, message)
    elif tariff.has_demand and money.price_per_kwh is None:
        message = Message("With no value for the energy used on site, it is valued as if it were sold.")
        yield Notice("own_use_price_missing", Severity.NOTE, message)
    if tariff.seasonal and not plant.supply.hydrology.flows:
        message = Message(
            "This method gives no seasons, so the energy is spread evenly over the months. If the dry months pay "
            "best, the revenue will be less than shown."
        )
        yield Notice("seasonal_tariff_without_seasons", Severity.CAUTION, message)
