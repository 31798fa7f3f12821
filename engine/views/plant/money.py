"""The plant's financial returns. Each view is None or empty without a price of energy."""

import numpy as np
from ...core import UNPADDED, Axis, Chart, Column, FlowUnit, Joined, Style, Table, Trace, _, format_number, month_name
from ...plant.money.appraisal import CHANGES_PCT
from ...plant.money.prices import COST_ITEM_KEYS
from ...plant.money.revenue import Tariff
from ...plant.result import PlantResult
from ..figures import Figure, figures_table, money_axis
from ..text import number_text


def assumptions_sentences(plant: PlantResult) -> str:
    """Return the sentences on what the payback assumes, on any loan's cover and on the indicative costs."""
    if not (appraisal := plant.appraisal):
        return ""
    text = _("A mean year covers the loan payment {cover:.2f} times (DSCR).")
    cover = None if appraisal.debt_cover is None else text.format(cover=appraisal.debt_cover)
    return str(Joined([payback_assumptions(appraisal.terms.tariff), cover, indicative_costs_sentence(plant)]))


def ranges_sentence(plant: PlantResult) -> str:
    """Return the sentence that says which uncertainties the financial ranges include, or an empty text."""
    if not (appraisal := plant.appraisal) or not appraisal.overall:
        return ""
    causes = [_("the flow")] if appraisal.by_flow else []
    causes += [_("the map's head")] if appraisal.by_flow and plant.revenue.head_error_share else []
    causes += [_("the investment")] if appraisal.by_investment else []
    return _("The financial ranges include the uncertainty of: {causes}.").format(causes="; ".join(causes))


def tariff_sentence(plant: PlantResult) -> str:
    """Return the sentence with the monthly tariff that covers the costs, or an empty text without households."""
    if (tariff := plant.household_tariff) is None:
        return ""
    text = _("To cover the costs, each household must pay {amount} {currency} a month.")
    return text.format(amount=number_text(tariff), currency=plant.terms.money.currency)


def pays_sentence(plant: PlantResult) -> str:
    """Return one sentence on whether the plant pays, judged by the sign of its net present value."""
    if not plant.appraisal:
        return ""
    returns = plant.appraisal.expected
    if returns.payback_years is None:
        text = _("The plant does not pay{costs}: its net revenue never adds up to the investment.")
    elif returns.npv < 0:
        text = _("The plant does not pay{costs}: a payback of {years} years is too long at a {rate:g}% discount rate.")
    else:
        text = _("The plant pays back in {years} years{costs}.")
    costs = ""
    if uses_indicative_costs(plant):
        costs = _(", partly on indicative costs") if _user_gave_a_cost(plant) else _(", on indicative costs")
    years = format_number(returns.payback_years or 0, 2)
    return text.format(years=years, costs=costs, rate=100 * plant.appraisal.terms.rate)


def indicative_costs_sentence(plant: PlantResult) -> str:
    """Return a sentence on how far the figures rest on indicative costs, or an empty text if they do not."""
    if not uses_indicative_costs(plant):
        return _("These figures rest partly on indicative values.") if plant.indicative_keys else ""
    if _user_gave_a_cost(plant):
        return _("Some of the construction costs are indicative, not quotations, and may be half or double.")
    return _("All the construction costs are indicative, not quotations, and may be half or double.")


def uses_indicative_costs(plant: PlantResult) -> bool:
    """Return whether any construction cost is a built-in indicative price, in place of the user's own."""
    return any(key in COST_ITEM_KEYS for key in plant.indicative_keys)


def _user_gave_a_cost(plant: PlantResult) -> bool:
    return bool(plant.bill and not all(map(plant.bill.is_indicative, plant.bill.parts)))


def payback_assumptions(tariff: Tariff) -> str:
    """Return the sentence that says which prices and which use of the energy the simple payback assumes."""
    extremes = ((prices.min(), prices.max()) for prices in (tariff.own_prices, tariff.sale_prices))
    own, sale = ("–".join(dict.fromkeys(number_text(price, UNPADDED) for price in ends)) for ends in extremes)
    if tariff.all_sold:
        use = _("all the energy sold at {sale}")
    elif not tariff.has_demand:
        use = _("all the energy used, at {own}")
    elif tariff.money.sells:
        use = _("own use worth {own} and the surplus sold at {sale}")
    else:
        use = _("own use worth {own} and no surplus sold")
    text = _("Simple payback counts from commissioning, and assumes mean years, {use}, and no interest.")
    unit = f"{tariff.money.currency}/kWh"
    return text.format(use=use.format(own=f"{own} {unit}", sale=f"{sale} {unit}"))


def payback_cell(years: float | None) -> float | str:
    return _("never") if years is None else years


def money_figures(plant: PlantResult) -> list[Figure]:
    """Return (name, value, unit, any 90% range) for the investment, and any household tariff, payback and NPV."""
    if not (plant.bill and plant.is_costed):
        return []
    currency, limits, tariff = plant.terms.money.currency, plant.bill.limits, plant.household_tariff
    name = _("Investment, on indicative costs") if uses_indicative_costs(plant) else _("Investment")
    figures: list[Figure] = [(name, float(plant.bill.total), currency, limits)]
    if grant_pct := plant.terms.money.grant_pct:
        figures.append((_("Grant, counted in the figures below"), grant_pct, "%"))
    if tariff is not None:
        low, high = map(plant.household_tariff_at, limits or (0, 0))
        figures.append((_("Monthly tariff for each household"), tariff, currency, limits and (low, high)))
    if appraisal := plant.appraisal:
        returns, ends = appraisal.expected, appraisal.overall
        payback_range = ends and (payback_cell(ends[1].payback_years), payback_cell(ends[0].payback_years))
        figures.append((_("Simple payback"), payback_cell(returns.payback_years), _("years"), payback_range))
        figures.append((_("Net present value (NPV)"), returns.npv, currency, ends and (ends[0].npv, ends[1].npv)))
    return figures


def returns_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of revenue, simple payback, NPV, IRR and LCOE, as expected and in the low and high cases."""
    if not (appraisal := plant.appraisal):
        return None
    terms, currency, head_error = appraisal.terms, appraisal.terms.money.currency, plant.revenue.head_error_share
    cases = {_("Expected"): appraisal.expected}
    case_names = (_("Low energy"), _("High energy")) if head_error else (_("Low flow"), _("High flow"))
    cases |= zip(case_names, appraisal.by_flow or (), strict=False)
    cases |= zip((_("Low cost"), _("High cost")), appraisal.by_investment or (), strict=False)
    lines = [
        ("investment", _("Investment"), currency),
        ("income", _("Annual revenue"), currency),
        ("running_cost", _("Annual O&M cost"), currency),
        *([] if terms.tariff.all_sold else [("payback_own_use_years", _("Simple payback, own use alone"), _("years"))]),
        *([("payback_years", _("Simple payback, surplus sold"), _("years"))] if terms.money.sells else []),
        ("npv", _("Net present value, NPV"), currency),
        ("irr_pct", _("Internal rate of return, IRR"), "%"),
        ("cost_per_kwh", _("Levelised cost of energy, LCOE"), f"{currency}/kWh"),
    ]
    headings = {key: Column(name, symbol).heading for key, name, symbol in lines}
    rows = tuple((heading, *(getattr(case, key) for case in cases.values())) for key, heading in headings.items())
    varies = np.ptp(terms.revenue_factors) > 0
    sentences = [
        indicative_costs_sentence(plant),
        _("Returns count any grant, royalty and tax, but no loan. The LCOE, per kWh used or sold, counts none."),
        _("The annual revenue is at today's prices and the design year's demand.") if varies else "",
        payback_assumptions(terms.tariff),
    ]
    if appraisal.by_flow and head_error:
        sentences.append(_("Low and high energy are the ends of its 90% range, from the flow and the map's head."))
    elif appraisal.by_flow:
        sentences.append(_("Low and high flow are the two ends of the 90% range of the energy."))
    if any(None in row for row in rows):
        sentences.append(_("A cell is empty where the net revenue never adds up to the investment."))
    return Table(_("Does it pay?"), (Column(_("Figure")), *map(Column, cases)), rows, " ".join(filter(None, sentences)))


def seasons_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the energy and revenue in each tariff season, or None with one price all year."""
    if not plant.appraisal or not (seasons := plant.revenue.by_season):
        return None
    currency, total_mwh = plant.terms.money.currency, plant.energy.mean_mwh
    columns = [Column(_("Months")), Column(_("Sale price"), f"{currency}/kWh"), Column(_("Energy"), "MWh")]
    columns += [Column(_("Share"), "%"), Column(_("Revenue"), currency)]
    rows = []
    for season in seasons:
        months = ", ".join(month_name(month)[:3] for month in season.months)
        share_pct = 100 * season.energy_mwh / total_mwh
        rows.append((months, season.price_per_kwh, season.energy_mwh, share_pct, season.revenue))
    return Table(_("Energy by tariff season"), tuple(columns), tuple(rows))


def village_costs_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the yearly costs, the cost per kWh and any household tariff, unless the returns give all."""
    if not (plant.bill and plant.is_costed) or (plant.appraisal and plant.household_tariff is None):
        return None
    terms, total, currency = plant.terms, float(plant.bill.total), plant.terms.money.currency
    first_revenue = plant.revenue.mean.revenue * float(terms.revenue_factors[0])
    figures: list[Figure] = [
        (_("Grant"), total - float(terms.after_grant(total)) or None, currency),
        (_("Annual O&M cost"), float(terms.om_cost(total)), currency),
        (_("Annual loan payment"), terms.loan_instalment(total) or None, currency),
        (_("Annual revenue that covers the costs"), terms.break_even_revenue(total), currency),
        (_("Revenue in the first year"), first_revenue or None, currency),
        (_("Monthly tariff for each household"), plant.household_tariff, currency),
        (_("Levelised cost of energy, LCOE"), plant.cost_per_kwh, f"{currency}/kWh"),
    ]
    caption = _(
        "That revenue pays the O&M, royalty, tax and loan, and repays the owner's share over the project life. "
        "Today's households bear all of it, and nothing is saved to rebuild what a grant paid for."
    )
    return figures_table(_("Covering the costs"), figures, unit, caption)


def sensitivity_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of the NPV against a change, in %, of the flow, investment, price or discount rate."""
    if not plant.appraisal:
        return None
    names = {"flow": _("Flow"), "price": _("Price of energy")}
    names |= {"investment": _("Investment"), "rate": _("Discount rate")}
    values, currency = plant.appraisal.npv_by_change(), plant.appraisal.terms.money.currency
    by_effect = sorted(values, key=lambda key: -np.ptp(values[key]))
    styles = {key: Style.LINE if key in by_effect[:2] else Style.DASHED for key in values}
    factor, y = money_axis(_("Net present value"), currency, np.array(list(values.values())))
    traces = tuple(Trace(names[key], CHANGES_PCT, factor * values[key], styles[key]) for key in by_effect)
    caption = _("One input changes at a time, on the same plant. From the largest effect to the smallest: {names}.")
    x = Axis(_("Change, as a share of the value used"), "%", limits=(CHANGES_PCT[0], CHANGES_PCT[-1]))
    caption = caption.format(names="; ".join(names[key] for key in by_effect))
    return Chart(_("Sensitivity of the net present value"), x, y, traces, caption)
