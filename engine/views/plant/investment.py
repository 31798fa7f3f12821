"""The bill of quantities, the cash flow, and the loan. A view is None where its figures are not known."""

import numpy as np
from ...core import N_, UNPADDED, WHOLE, Axis, Cell, Chart, Column, FlowUnit, Style, Table, Trace, _, labels_of, rounded
from ...plant.money.bill import Bill
from ...plant.money.prices import COST_ITEM_KEYS, INDICATIVE_OVERHEADS, given_or_indicative, per_kw_range
from ...plant.result import PlantResult
from ...study.money import Money
from ..figures import Figure, figures_table, money_axis
from ..text import digits_shown, number_text

MIN_WHOLE_AMOUNT = 1000
TIMING = N_("Mean years, with escalation but no inflation. Works begin at year 0, and amounts fall at a year's end.")


def _amount_digits(investment: float) -> int:
    """Return the `digits` of a column of money: `WHOLE` for whole units, or 3 significant if investing under 1,000."""
    return WHOLE if investment >= MIN_WHOLE_AMOUNT else 3


def bill_table(bill: Bill, caption: str = "") -> Table:
    """Return the bill of quantities: each line's quantity, unit price, amount and source of price, and the total."""
    lines, total, currency = bill.lines, float(bill.total), bill.money.currency
    amounts = np.array([line.amount for line in lines] or [0], float)
    if total >= MIN_WHOLE_AMOUNT:  # The largest remainders are rounded up, so that the amounts sum to the total.
        amounts, remainders = np.divmod(amounts.round(6), 1)
        amounts[np.argsort(-remainders)[: round(total - amounts.sum())]] += 1
    rows: list[tuple[Cell, ...]] = []
    for line, amount in zip(lines, amounts.tolist(), strict=False):
        price = amount if line.quantity == 1 else float(line.unit_price)
        price, quantity = rounded(price, digits_shown(price, UNPADDED)), float(line.quantity)
        if line.unit == "kW" or line.key == "penstock":  # as in their own tables
            quantity = rounded(quantity, digits_shown(quantity, 3))
        source = _("indicative") if bill.is_indicative(line) else _("given")
        rows.append((str(line.name), quantity, _(line.unit), price, amount, source))
    rows.append((_("Total"), None, None, None, float(amounts.sum()), None))
    columns = [Column(_("Item")), Column(_("Quantity"), digits=UNPADDED), Column(_("Unit"))]
    columns += [Column(_("Unit price"), currency, UNPADDED), Column(_("Amount"), currency, _amount_digits(total))]
    return Table(_("Bill of quantities"), (*columns, Column(_("Price"))), tuple(rows), caption)


def bill_caption(plant: PlantResult, bill: Bill) -> str:
    """Return the sentences under the bill: its cost per kW, the range of its total, and what it leaves out."""
    text = _("That is {amount} {currency} for each kW of rated power. Amounts use the exact power and masses.")
    per_kw = number_text(float(bill.total) / plant.scheme.rated_kw)
    sentences = [text.format(amount=per_kw, currency=bill.money.currency)]
    if per_kw_range(bill.money):
        text = _(
            "This plant costs the middle of your range of prices per kW. The alternatives differ from it as "
            "their machinery, civil works and penstocks do."
        )
        return " ".join([*sentences, text])
    if limits := bill.limits:
        low, high = (number_text(total, 2) for total in limits)
        sentences.append(_("The likely range of the total is {low} to {high}.").format(low=low, high=high))
    sentences.append(_("Land, permits, taxes and a long access road are not in it unless they are listed."))
    return " ".join(sentences)


def investment_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    return bill_table(plant.bill, bill_caption(plant, plant.bill)) if plant.bill and plant.is_costed else None


def indicative_values_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the built-in rates that stand in for the user's own, or None if none does."""
    keys = [key for key in plant.indicative_keys if key not in (*COST_ITEM_KEYS, *INDICATIVE_OVERHEADS)]
    if not (plant.is_costed and keys):
        return None
    labels, money = labels_of(Money), plant.terms.money
    rows = [(_(labels[key].title), int(given_or_indicative(money, key)), _(labels[key].unit)) for key in keys]
    return figures_table(_("Indicative rates"), rows, unit)


def cash_flow_chart(plant: PlantResult, unit: FlowUnit) -> Chart | None:
    """Return the chart of the owner's net cash flow in each year and its running total, in the study's currency."""
    if not plant.appraisal:
        return None
    amounts = plant.appraisal.cash_flow.to_owner
    factor, y = money_axis(_("Amount"), plant.terms.money.currency, amounts.cumsum())
    years, amounts = np.arange(float(len(amounts))), factor * amounts
    traces = Trace(_("To the owner"), years, amounts, Style.BARS), Trace(_("Cumulative"), years, amounts.cumsum())
    return Chart(_("Cash flow"), Axis(_("Year"), categories=tuple(map(str, range(len(years))))), y, traces, _(TIMING))


def cash_flow_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of each year's investment, revenue, O&M cost and debt service, in the study's currency."""
    if not plant.appraisal:
        return None
    cash_flow, money = plant.appraisal.cash_flow, plant.appraisal.terms.money
    amounts = {_("Investment"): -cash_flow.investment, _("Revenue"): cash_flow.income}
    amounts[_("O&M cost")] = -cash_flow.running_cost
    others = {_("Royalty"): -cash_flow.royalty, _("Income tax"): -cash_flow.tax, _("Grant"): cash_flow.grant}
    others |= {_("Loan"): cash_flow.loan_drawn, _("Debt service"): -cash_flow.debt_service}
    amounts |= {name: column for name, column in others.items() if column.any()}
    digits = _amount_digits(plant.appraisal.expected.investment)
    if digits == WHOLE:
        amounts = {name: column.round() for name, column in amounts.items()}
    to_owner = np.sum(list(amounts.values()), axis=0)
    amounts |= {_("To the owner"): to_owner, _("Cumulative"): to_owner.cumsum()}
    years = np.column_stack(list(amounts.values())).tolist()
    rows = tuple((year, *(amount or None for amount in row)) for year, row in enumerate(years))
    caption = _("In {currency}; what is paid out is negative.").format(currency=money.currency)
    columns = (Column(_("Year")), *(Column(name, digits=digits) for name in amounts))
    return Table(_("Cash flow by year"), columns, rows, f"{caption} " + _(TIMING))


def loan_table(plant: PlantResult, unit: FlowUnit) -> Table | None:
    """Return the table of the loan's terms, payments and debt service cover, or None if there is no loan."""
    if not (appraisal := plant.appraisal) or not appraisal.terms.money.loan_pct:
        return None
    cash_flow, money, currency = appraisal.cash_flow, appraisal.terms.money, appraisal.terms.money.currency
    construction_interest = float(cash_flow.debt_service[: money.build_years + 1].sum())
    owners_share = float((cash_flow.investment - cash_flow.grant - cash_flow.loan_drawn).sum())
    figures: list[Figure] = [
        (_("Loan"), float(cash_flow.loan_drawn.sum()), currency),
        (_("Owner's share of the investment"), owners_share, currency),
        (_("Interest during construction"), construction_interest or None, currency),
        (_("Interest on the loan"), given_or_indicative(money, "loan_rate_pct"), "%"),
        (_("Term of the loan"), int(given_or_indicative(money, "loan_years")), _("years")),
        (_("Grace period"), money.grace_years or None, _("years")),
        (_("Annual loan payment"), appraisal.terms.loan_instalment(appraisal.expected.investment), currency),
        (_("Revenue in a dry year, P90"), appraisal.revenue.p90, currency),
        (_("Debt service cover (DSCR), mean year"), appraisal.debt_cover, ""),
        (_("Debt service cover (DSCR), P90 year"), appraisal.debt_cover_p90, ""),
        (_("Return on equity (IRR)"), cash_flow.equity_irr_pct, "%"),
    ]
    sentences = [_("DSCR is the net revenue over the loan payment, in the tightest year. Under 1, it cannot be paid.")]
    if appraisal.debt_cover_p90 is None:
        sentences.append(_("A dry year cannot be calculated without three whole years of dated flows."))
    if cash_flow.equity_irr_pct is None:
        sentences.append(_("The owner's cash flow has no single rate of return."))
    return figures_table(_("The loan"), figures, unit, " ".join(sentences))
