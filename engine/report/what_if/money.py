"""The formulas from energy and prices to the plant's returns. If the study has no prices, the reader may type some."""

import math
from dataclasses import asdict
from functools import partial
import numpy as np
from ...core import _, month_name
from ...plant.money.appraisal import internal_rate_of_return
from ...plant.money.prices import given_or_indicative
from ...plant.result import PlantResult
from ...plant.water.dispatch import Load
from ...study.money import PER_KWH
from ...views.plant.money import payback_cell
from .grid import AND, IF, IFERROR, MAX, OR, Cells, Formula, Grid, cell_range, excel_function, interpolate
from .power import EnergyCells

MAX_BUILD_YEARS, MAX_LIFE_YEARS = 10, 100
SUM, SMALL = excel_function("SUM", np.sum), excel_function("SMALL", lambda cells, _first: min(cells))
ABS, SUMIF = excel_function("ABS", abs), excel_function("SUMIF", lambda cells, _positive: cells[cells > 0].sum())
NPV = excel_function("NPV", lambda rate, amounts: amounts @ (1 + rate) ** -np.arange(1.0, len(amounts) + 1))
IRR = excel_function("IRR", lambda amounts, _guess: internal_rate_of_return(amounts) or math.nan)


def add_money(grid: Grid, plant: PlantResult, energy: EnergyCells) -> None:
    """Add the prices, costs and loan to the grid, with the yearly cash flow and the indicators that come from it."""
    money, appraisal = plant.terms.money, plant.appraisal
    setting, currency = partial(given_or_indicative, money), money.currency if plant.is_costed else ""
    plant_input, price_input = grid.plant.add_input, grid.prices.add_input
    cost = plant_input(_("Investment"), float(plant.bill.total) if plant.bill and plant.is_costed else None, currency)
    cost_factor = 1 + plant_input(_("Change in cost"), 0, "%", low=-99, high=1000) / 100
    investment = grid.results.add_figure(_("Investment"), cost * cost_factor, currency, cost.value or None)
    if money.running_cost_per_year is None:
        om_cost = investment * plant_input(_("O&M cost"), setting("running_cost_pct"), _("% a year")) / 100
    else:
        om_cost = plant_input(_("Annual O&M cost"), money.running_cost_per_year, currency)
    rate = plant_input(_("Discount rate"), setting("discount_pct"), "%", high=100) / 100
    life = plant_input(_("Project life"), setting("life_years"), _("years"), 1, MAX_LIFE_YEARS)
    build = plant_input(_("Construction time"), money.build_years, _("years"), 0, MAX_BUILD_YEARS)
    grant = plant_input(_("Grant"), money.grant_pct, "%", high=100) / 100
    royalty = plant_input(_("Royalty"), money.royalty_pct, _("% of revenue"), high=90) / 100
    tax = plant_input(_("Income tax"), money.tax_pct, _("% of profit"), high=90) / 100
    revenues, has_price = _add_revenues(grid, plant, energy, f"{currency}/kWh" if currency else _(PER_KWH))
    escalation = price_input(_("Escalation of energy prices"), money.escalation_pct, _("% a year"), -20, 20) / 100
    loan = price_input(_("Loan"), money.loan_pct, "%", high=100) / 100
    interest = price_input(_("Interest on the loan"), setting("loan_rate_pct"), "%", high=100) / 100
    term = price_input(_("Term of the loan"), setting("loan_years"), _("years"), 1, MAX_LIFE_YEARS)
    grace = price_input(_("Grace period"), money.grace_years, _("years"), 0, MAX_LIFE_YEARS - 1)
    for cells in ([] if plant.is_costed else grid.plant.rows[-8:]) + ([] if money.loan_pct else grid.prices.rows[-3:]):
        cells[2] = None  # These rates and terms are only defaults, which the study did not use.

    depreciation = grid.steps.add_figure(_("Depreciation"), investment * (1 - grant) / MAX(life, 1), currency)
    repaying_years = MAX(term - grace, 1)
    annuity = IF(interest > 0, (1 - (1 + interest) ** (0 - repaying_years)) / interest, repaying_years)
    payment = grid.steps.add_figure(_("Annual loan payment"), investment * loan / annuity, currency)

    def net_revenue(income: Formula) -> Formula:
        """Return a year's revenue less royalty, O&M cost and the tax on its profit after depreciation."""
        before_tax = income * (1 - royalty) - om_cost
        return before_tax - tax * MAX(before_tax - depreciation, 0)

    table = grid.add_section(_("Cash flow"))  # with rows for the longest life, of which the rest hold zeros
    years = table.add_column(_("Year"), range(MAX_BUILD_YEARS + MAX_LIFE_YEARS + 1))
    ages = [IF(year > build + life, 0, MAX(year - build, 0)) for year in years]
    ages, parts = table.add_column(_("Year of operation"), ages), MAX(build, 1)
    spent = table.add_column(_("Investment"), [IF(year < parts, investment / parts, 0) for year in years])
    demanded = zip(ages, _with_growth(grid, plant.basis.load, revenues, ages), strict=True)
    incomes = table.add_column(_("Revenue"), [IF(age > 0, x * (1 + escalation) ** (age - 1), 0) for age, x in demanded])
    nets = [IF(age > 0, net_revenue(income), 0) for age, income in zip(ages, incomes, strict=True)]
    nets = table.add_column(_("Net revenue"), nets)
    project = [net - amount * (1 - grant) for net, amount in zip(nets, spent, strict=True)]
    project = table.add_column(_("Cash flow before the loan"), project)
    is_repaying = [AND(age > grace, term >= age) for age in ages]
    equity, paybacks = [], []
    for row, (year, age, net) in enumerate(zip(years, ages, nets, strict=True)):
        owed = loan * (SUM(cell_range(spent[: row + 1])) - spent[row])
        service = IF(is_repaying[row], payment, IF(year > build + grace, 0, interest * owed))
        equity.append(project[row] + loan * spent[row] - service)
        balance = SUM(cell_range(project[: row + 1]))  # After the last year, that year's net revenue is taken to go on.
        paybacks.append(IF(AND(net > 0, OR(balance >= 0, age >= life)), MAX(age - balance / net, age - 1), ""))
    equity = table.add_column(_("Cash flow to the owner"), equity)
    paybacks = table.add_column(_("Paid back within (years)"), paybacks)

    def add_result(name: str, formula: Formula, unit: str, study_value: float | str | None) -> None:
        """Add a result that is blank without a price and an investment, or where it does not exist."""
        grid.results.add_figure(name, IF(AND(has_price, cost > 0), formula, ""), unit, study_value)

    study = asdict(appraisal.expected) if appraisal else {}
    cash_flow = appraisal.cash_flow if appraisal and money.loan_pct else None
    grid.results.add_figure(_("Annual revenue"), IF(has_price, revenues[0], ""), currency, study.get("income"))
    study_years = payback_cell(study["payback_years"]) if study else None
    add_result(_("Simple payback"), IFERROR(SMALL(cell_range(paybacks), 1), _("never")), _("years"), study_years)
    npv = project[0] + NPV(rate, cell_range(project[1:]))
    add_result(_("Net present value (NPV)"), npv, currency, study.get("npv"))
    add_result(_("Internal rate of return, IRR"), _irr_pct(project, build + life), "%", study.get("irr_pct"))
    equity_pct = IF(loan > 0, _irr_pct(equity, build + life), "")
    add_result(_("Return on equity (IRR)"), equity_pct, "%", cash_flow.equity_irr_pct if cash_flow else None)
    study_payment = appraisal.terms.loan_instalment(appraisal.expected.investment) if appraisal else None
    add_result(_("Annual loan payment"), IF(loan > 0, payment, ""), currency, study_payment)
    covered = [(_("Debt service cover (DSCR), mean year"), 1.0, appraisal.debt_cover if appraisal else None)]
    if appraisal and study["income"] and (p90 := plant.revenue.p90) is not None:
        text = _("A P90 year brings {pct:.0f}% of the mean revenue, as in the study, whatever you change.")
        grid.notes.append(text.format(pct=100 * p90 / study["income"]))
        covered.append((_("Debt service cover (DSCR), P90 year"), p90 / study["income"], appraisal.debt_cover_p90))
    elif appraisal and money.loan_pct:
        grid.notes.append(_("A dry year cannot be calculated without three whole years of dated flows."))
    if plant.household_tariff is not None and (demand := plant.scheme.settings.demand):
        growth, spread = 1 + rate, IF(rate > 0, (1 - (1 + rate) ** (0 - life)) / rate, life)
        built = IF(AND(rate > 0, build > 0), growth * (growth**build - 1) / (rate * build), 1)
        needed = payment + investment * (1 - grant - loan) * built / spread
        needed = (needed + MAX(needed - depreciation, 0) * tax / (1 - tax) + om_cost) / (1 - royalty)
        name = _("Monthly tariff for each household")
        grid.results.add_figure(name, needed / (12 * (demand.households or 1)), currency, plant.household_tariff)
    for name, share, study_cover in covered:
        yearly = zip(is_repaying, incomes, strict=True)
        covers = [IF(AND(is_due, payment > 0), net_revenue(income * share) / payment, "") for is_due, income in yearly]
        add_result(name, IFERROR(SMALL(cell_range(table.add_column(name, covers)), 1), ""), "", study_cover)

    text = _("The plant has changed but its investment has not. Type a new one before you trust the returns.")
    grid.warnings[text] = AND(energy.is_resized, ABS(investment - cost.value) < 0.5, cost > 0)
    text = _("The grant and the loan come to more than the whole investment. Lower one of them.")
    grid.warnings[text] = grant + loan > 1 + 1e-9
    text = _("The loan's term must be longer than the grace period, and no longer than the project life.")
    grid.warnings[text] = AND(loan > 0, OR(grace >= term, term > life))


def _irr_pct(amounts: Cells, years: Formula) -> Formula:
    """Return the IRR in % of amounts over so many years, or "" unless their NPV falls through zero as the rate rises.

    Excel's search may fail from its own first guess, so it starts from the rate that turns the outlay into the gains.
    """
    cells = cell_range(amounts)
    gains = SUMIF(cells, ">0")
    guess = (gains / (gains - SUM(cells))) ** (years / 2 + 1) ** -1 - 1
    return IF(AND(NPV(-0.99, cells) > 0, NPV(100, cells) < 0), IFERROR(100 * IRR(cells, guess), ""), "")


def _with_growth(grid: Grid, load: Load | None, revenues: Cells, ages: Cells) -> Cells:
    """Return the revenue at today's prices in these years of operation. It follows the demand in a straight line."""
    if not (load and load.growth_shares):
        return revenues * len(ages)
    grid.notes.append(_("The energy and revenue shown are the design year's. The returns allow for the growth."))
    table, (last, first) = grid.add_section(_("Growth of demand")), revenues
    years = cell_range(table.add_column(_("Year of operation"), range(1, len(load.growth_shares) + 2)))
    shares = table.add_column(_("Demand / that of the design year"), [*load.growth_shares, 1.0])
    grown = table.add_column(_("Revenue"), [last - (last - first) * (1 - share) / (1 - shares[0]) for share in shares])
    return [interpolate(age, years, cell_range(grown)) for age in ages]


def _add_revenues(grid: Grid, plant: PlantResult, energy: EnergyCells, unit: str) -> tuple[Cells, Formula]:
    """Add the prices per kWh. Return the annual revenue for each of `energy.days`, and whether any price is set."""
    tariff, annual_mwh = plant.basis.tariff, energy.annual_mwh
    is_dumped = tariff.has_demand and plant.scheme.settings.is_isolated  # Off the grid, nobody buys the surplus.
    has_own_price = tariff.has_demand and len(set(tariff.own_prices)) == 1
    named = {_("Price of energy"): tariff.own_prices[0]}
    if tariff.seasonal:
        named = {_("Sale price, {month}").format(month=month_name(i)): x for i, x in enumerate(tariff.sale_prices, 1)}
    elif has_own_price:
        named = {} if is_dumped else {_("Price of energy sold"): tariff.sale_prices[0]}
    if has_own_price:
        named[_("Value of energy used on site")] = tariff.own_prices[0]
    prices = [grid.prices.add_input(name, float(x) if tariff.money.priced else None, unit) for name, x in named.items()]
    by_class = [0.0 if is_dumped else prices[month if tariff.seasonal else 0] for month in energy.months]
    sale_prices = energy.classes.add_column(_("Sale price") + f" ({unit})", by_class)
    revenues = [1000 * annual_mwh(made_kw, sale_prices) for made_kw, _used_kw in energy.days]
    for index, (_made_kw, used_kw) in enumerate(energy.days if has_own_price else ()):
        revenues[index] += 1000 * (annual_mwh(used_kw) * prices[-1] - annual_mwh(used_kw, sale_prices))
    ratio = plant.revenue.mean.revenue / revenues[0].value if revenues[0].value else 1.0
    correction = grid.steps.add_figure(_("Correction for grouping the flows"), ratio, "")  # for an NPV that is near 0
    years = zip((_("design year"), _("first year")), revenues, strict=False)
    revenues = [grid.steps.add_figure(_("Revenue") + f", {year}", correction * revenue, "") for year, revenue in years]
    return revenues, MAX(0, *prices) > 0
