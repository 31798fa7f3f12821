"""Warnings and notes about the financial figures."""

from collections.abc import Iterator
from ...core import Joined, Message, Notice, NumberText, Severity, labels_of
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
            yield Notice.caution("sale_price_missing", "plant.money.sale_price_per_kwh")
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
        severity = Severity.CAUTION if in_bill & set(COST_ITEM_KEYS) else Severity.NOTE
        yield Notice.of("indicative_costs_used", severity, names=Joined(names, "; "))
    usual_usd = {key: indicative_usd(plant.scheme.settings, key) for key in INDICATIVE_USD}
    usual_usd["aqueduct_cost"] = float(aqueduct_usd(plant.scheme.waterway.design_m3s))
    for key in usual_usd if money.per_usd or money.in_dollars else ():
        usual, given = usual_usd[key] * (money.per_usd or 1), getattr(money, key)
        if given and not usual / MAX_PRICE_RATIO < given < usual * MAX_PRICE_RATIO:
            name, usual_text = Message(labels_of(Money)[key].title), NumberText(usual, 2)
            yield Notice.caution(
                "unit_price_implausible",
                f"plant.money.{key}",
                name=name,
                given=given,
                usual=usual_text,
                currency=money.currency,
            )
    if money.omitted_items:
        omitted = Joined((Message(ITEMS[key][0]) for key in money.omitted_items), "; ")
        yield Notice.caution("bill_lines_omitted", names=omitted)
    if not plant.penstock_spec and not per_kw_range(money):
        yield Notice.caution("penstock_cost_missing")


def _npv_notices(appraisal: Appraisal) -> Iterator[Notice]:
    """Yield warnings if the net present value is negative: as expected, at low energy or at high investment."""
    if appraisal.expected.npv < 0:
        yield Notice.serious("npv_negative")
        return
    is_negative_at_low_end = appraisal.by_flow and appraisal.by_flow[0].npv < 0
    if is_negative_at_low_end and appraisal.revenue.head_error_share:
        yield Notice.caution("npv_negative_at_low_energy")
    elif is_negative_at_low_end:
        yield Notice.caution("npv_negative_at_low_flow")
    if appraisal.by_investment and appraisal.by_investment[1].npv < 0:
        yield Notice.caution("npv_negative_at_high_investment")


def _loan_notices(appraisal: Appraisal) -> Iterator[Notice]:
    """Yield warnings if the loan's inputs look incomplete or mistyped, or the revenue covers its payments poorly."""
    money, cover, p90_cover = appraisal.terms.money, appraisal.debt_cover, appraisal.debt_cover_p90
    if not money.loan_pct and (money.loan_rate_pct is not None or money.loan_years or money.grace_years):
        yield Notice.caution("loan_share_missing")
    if 0 < money.loan_pct < 1 or 0 < (money.loan_rate_pct or 0) < 0.3:
        yield Notice.caution("loan_given_as_fraction")
    if cover is None:
        return
    if cover < 1:
        yield Notice.serious("debt_not_covered")
    elif p90_cover is not None and p90_cover < 1:
        yield Notice.caution("debt_not_covered_in_dry_year")
    elif cover < MIN_DEBT_COVER:
        yield Notice.caution("debt_cover_low", cover=cover)


def _price_notices(plant: PlantResult, appraisal: Appraisal) -> Iterator[Notice]:
    """Yield notices if the energy price or the cost per kW is implausible."""
    tariff, money = appraisal.terms.tariff, appraisal.terms.money
    per_usd = money.per_usd or (1 if money.in_dollars else None)
    prices = {money.price_per_kwh or 0, *tariff.sale_prices.tolist()} - {0}
    prices_usd = [price / per_usd for price in prices] if per_usd else []
    if implausible := [price for price in prices_usd if not MIN_USD_PER_KWH <= price <= MAX_USD_PER_KWH]:
        yield Notice.serious("energy_price_implausible", "plant.money", price=NumberText(min(implausible)))
    per_kw = appraisal.expected.investment / plant.scheme.rated_kw
    net = appraisal.expected.income - appraisal.expected.running_cost
    if (per_usd and per_kw / per_usd < MIN_USD_PER_KW) or appraisal.expected.investment < MIN_PAYBACK_YEARS * net:
        yield Notice.serious(
            "investment_implausible", "plant.money", amount=NumberText(per_kw), currency=money.currency
        )


def _assumption_notices(plant: PlantResult, appraisal: Appraisal) -> Iterator[Notice]:
    """Yield notices on what the revenue assumes for want of a demand, price or season."""
    tariff, money = appraisal.terms.tariff, appraisal.terms.money
    if not tariff.has_demand and not tariff.all_sold and not tariff.is_on_grid:
        yield Notice.caution("all_energy_counted_as_used")
    elif tariff.all_sold and money.price_per_kwh:
        yield Notice.caution("all_energy_counted_as_sold")
    elif tariff.has_demand and money.price_per_kwh is None:
        yield Notice.note("own_use_price_missing")
    if tariff.seasonal and not plant.supply.hydrology.flows:
        yield Notice.caution("seasonal_tariff_without_seasons")
