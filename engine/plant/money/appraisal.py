"""A plant's cash flow and financial indicators. Amounts are at today's prices, and there is no salvage value.

Source of the formulas: ESHA (2004), Guide on How to Develop a Small Hydropower Plant, chapter 8.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
import numpy as np
from ...core import Array, Numbers
from ...study.money import Money
from .bill import Bill
from .prices import given_or_indicative
from .revenue import Earnings, Revenue, Tariff

CHANGES_PCT = np.arange(-20.0, 21, 10)  # of one input at a time, on the same plant
TRIAL_RATES = np.geomspace(0.01, 1001, 400) - 1


@dataclass(frozen=True, eq=False, kw_only=True)
class CashFlow:
    """The amounts due at the end of each year, by their JSON keys. Year 0 is the day on which construction begins."""

    investment: Array
    grant: Array
    loan_drawn: Array
    income: Array  # the revenue
    running_cost: Array  # the O&M cost
    royalty: Array
    tax: Array
    debt_service: Array

    @property
    def to_owner(self) -> Array:
        """The owner's net cash flow in each year from year 0, after the loan, in the user's currency."""
        received = self.income + self.grant + self.loan_drawn
        return received - self.running_cost - self.royalty - self.tax - self.debt_service - self.investment

    @property
    def equity_irr_pct(self) -> float | None:
        """The internal rate of return of the owner's cash flow, or None unless there is exactly one."""
        rate = internal_rate_of_return(self.to_owner)
        return None if rate is None else 100 * rate


def annuity_factor(rate: float, years: float) -> float:
    """Return the present value of 1 at the end of each of n years: (1 - (1 + r)^-n) / r, for a rate r above -1."""
    return years if abs(rate) < 1e-9 else float((1 - (1 + rate) ** -years) / rate)


def investment_by_year(investment: float, build_years: int, life_years: int) -> Array:
    """Return the amount invested in each year from 0, in equal parts at the start of each year of construction."""
    parts = max(build_years, 1)
    return np.where(np.arange(build_years + life_years + 1) < parts, investment / parts, 0.0)


def internal_rate_of_return(amounts: Array, trial_rates: Array = TRIAL_RATES) -> float | None:
    """Return the rate r, as a fraction, at which yearly amounts have no net present value: Σ amount / (1 + r)^t = 0.

    It is None unless that sum changes sign exactly once, from positive, over the rising `trial_rates`. By default
    they run from -99% to 100,000%.
    """
    from scipy.optimize import brentq  # slow to import, and needed only with prices

    years = np.arange(len(amounts))
    is_positive = (1 + trial_rates[:, None]) ** -years @ amounts > 0
    crossings = np.flatnonzero(is_positive[1:] != is_positive[:-1])
    if len(crossings) != 1 or not is_positive[0]:
        return None
    low, high = trial_rates[crossings[0] : crossings[0] + 2].tolist()
    return float(brentq(lambda rate: float((1 + rate) ** -years @ amounts), low, high))


def project_irr(investment: float, net_revenue: Numbers, life_years: int, build_years: int = 0) -> float | None:
    """Return the internal rate of return without a loan, as a fraction, from the net revenue of each year, or None."""
    best_year = float(np.max(net_revenue))
    if best_year <= 0 or investment <= 0:
        return None
    amounts = -investment_by_year(investment, build_years, life_years) / investment
    amounts[build_years + 1 :] = net_revenue / investment
    lowest = max(10 ** (-280 / len(amounts)), 1e-9)  # of 1 + r, so that discounting cannot overflow
    highest = 2 + 2 * best_year / investment  # the rate is always under revenue / investment
    return internal_rate_of_return(amounts, np.geomspace(lowest, highest, 30) - 1)


def payback_years(investment: float, net_revenue: Array) -> float | None:
    """Return the years until the yearly net revenues add up to the investment, or None. The last year's goes on."""
    totals = np.r_[0, net_revenue].cumsum()
    has_paid = (totals[1:] >= investment) & (net_revenue > 0)
    year = int(has_paid.argmax()) if has_paid.any() else len(net_revenue) - 1
    return float(year + (investment - totals[year]) / net_revenue[year]) if net_revenue[year] > 0 else None


def construction_interest_factor(rate: float, years: int) -> float:
    """Return what an investment of 1 has grown to by commissioning: the mean of (1 + r)^t over t = 1 to `years`."""
    return sum((1 + rate) ** year for year in range(1, years + 1)) / years if years else 1.0


@dataclass(frozen=True)
class Returns:
    """A plant's financial indicators, in the user's currency. The names of the fields are keys of the JSON."""

    investment: float  # before any grant, which the payback, the NPV and the IRR count
    income: float  # the yearly revenue, at today's prices and the design year's demand
    running_cost: float  # the yearly O&M cost
    payback_own_use_years: float | None  # None where it never pays back, or nothing is known of own use
    payback_years: float | None  # simple, with the surplus sold
    npv: float
    irr_pct: float | None
    cost_per_kwh: float | None  # levelised, of the energy that is used or sold, before any grant, tax or royalty


@dataclass(frozen=True)
class FinancialTerms:
    """The user's prices and rates, and the factor and offset that fit an itemised cost to their price per kW."""

    tariff: Tariff
    cost_factor: float = 1.0
    cost_offset: float = 0.0
    rate_factor: float = 1.0  # on the discount rate, for the sensitivity
    early_revenue_shares: tuple[float, ...] = ()  # the revenue in each year before the design year, over that year's
    early_own_use_shares: tuple[float, ...] = ()  # likewise its part from own use, where the surplus is sold

    @property
    def money(self) -> Money:
        return self.tariff.money

    @property
    def rate(self) -> float:
        """The discount rate, as a fraction."""
        return self.rate_factor * given_or_indicative(self.money, "discount_pct") / 100

    @property
    def life_years(self) -> int:
        return int(given_or_indicative(self.money, "life_years"))

    def annualised_investment(self, investment: Numbers) -> Numbers:
        """Return the equal yearly amount that repays the investment over the plant's life, at the discount rate."""
        at_commissioning = investment * construction_interest_factor(self.rate, self.money.build_years)
        return at_commissioning / annuity_factor(self.rate, self.life_years)

    def investment(self, cost: Numbers) -> Array:
        """Return the investment in the user's currency: the itemised cost, scaled and offset to any price per kW.

        The offset can at most halve it.
        """
        scaled = cost * self.cost_factor
        return np.asarray(np.maximum(scaled + self.cost_offset, scaled / 2))

    def om_cost(self, investment: Numbers) -> Numbers:
        """Return the yearly O&M cost: the user's amount, or else a share of the investment."""
        given = self.money.running_cost_per_year
        return investment * given_or_indicative(self.money, "running_cost_pct") / 100 if given is None else given

    @cached_property
    def growth_factors(self) -> Array:
        """The factor on the revenue in each year of operation, for a demand that is still growing."""
        return np.append(self.early_revenue_shares, np.ones(self.life_years))[: self.life_years]

    @cached_property
    def revenue_factors(self) -> Array:
        """The factor on the revenue in each year of operation, for the growth of the demand and of the prices."""
        return self.growth_factors * (1 + self.money.escalation_pct / 100) ** np.arange(self.life_years)

    @cached_property
    def _discount_factors(self) -> Array:
        """The value at commissioning of 1 at the end of each year of operation."""
        return (1 + self.rate) ** -np.arange(1.0, self.life_years + 1)

    def after_grant(self, investment: Numbers) -> Numbers:
        """Return the part of the investment that the owner pays or borrows."""
        return investment * (1 - self.money.grant_pct / 100)

    def net_revenue(self, investment: Numbers, revenue: Numbers) -> Array:
        """Return the revenue less royalty, O&M cost and tax, in each year of operation along a new last axis.

        The tax is on the year's profit after straight-line depreciation. Interest and earlier losses do not lower it.
        """
        kept_factors = self.revenue_factors * (1 - self.money.royalty_pct / 100)
        net: Array = np.asarray(revenue)[..., None] * kept_factors - np.asarray(self.om_cost(investment))[..., None]
        if not self.money.tax_pct:
            return net
        depreciation = np.asarray(self.after_grant(investment))[..., None] / self.life_years
        return np.asarray(net - self.money.tax_pct / 100 * np.maximum(net - depreciation, 0))

    def weighted_net_revenue(self, investment: Numbers, revenue: Numbers, weights: Array) -> Array:
        """Return the sum over the years of each one's net revenue times its weight."""
        if self.money.tax_pct:
            return self.net_revenue(investment, revenue) @ weights
        kept = float(self.revenue_factors @ weights) * (1 - self.money.royalty_pct / 100)  # This is quicker.
        return np.asarray(revenue * kept - self.om_cost(investment) * weights.sum())

    def npv(self, investment: Numbers, revenue: Numbers) -> Array:
        """Return the owner's net present value for this yearly revenue, on the day on which construction begins."""
        build_years = self.money.build_years
        spent = self.after_grant(investment) * construction_interest_factor(self.rate, build_years)
        earned = self.weighted_net_revenue(investment, revenue, self._discount_factors)
        return np.asarray((earned - spent) / (1 + self.rate) ** build_years)

    def cost_per_kwh(self, investment: float, earnings: Earnings) -> float | None:
        """Return the levelised cost of a kWh that is used or sold, in the user's currency, or None if none is."""
        useful_mwh = earnings.used_mwh * float(np.average(self.growth_factors, weights=self._discount_factors))
        useful_mwh = earnings.energy_mwh if self.money.sells or self.tariff.is_on_grid else useful_mwh
        yearly_cost = float(self.annualised_investment(investment) + self.om_cost(investment))
        return yearly_cost / (1000 * useful_mwh) if useful_mwh > 0 else None

    def loan_instalment(self, investment: float) -> float:
        """Return the yearly payment on the loan after any grace period, which is 0 with no loan."""
        rate, years = (given_or_indicative(self.money, key) for key in ("loan_rate_pct", "loan_years"))
        borrowed = investment * self.money.loan_pct / 100
        return borrowed / annuity_factor(rate / 100, years - self.money.grace_years) if borrowed else 0.0

    def break_even_revenue(self, investment: float) -> float:
        """Return the yearly revenue that pays royalty, O&M, tax and loan, and over the life the owner's share."""
        money, tax_share = self.money, self.money.tax_pct / 100
        equity = investment * (100 - money.grant_pct - money.loan_pct) / 100
        net = float(self.loan_instalment(investment) + self.annualised_investment(equity))
        tax = max(net - float(self.after_grant(investment)) / self.life_years, 0) * tax_share / (1 - tax_share)
        return (net + tax + float(self.om_cost(investment))) / (1 - money.royalty_pct / 100)

    def returns(self, investment: float, earnings: Earnings) -> Returns:
        """Return the simple payback, NPV, IRR and levelised cost of a plant with these yearly earnings."""
        paid, net = float(self.after_grant(investment)), self.net_revenue(investment, earnings.revenue)
        own_use = replace(self, early_revenue_shares=self.early_own_use_shares) if self.early_own_use_shares else self
        own_use_net = own_use.net_revenue(investment, earnings.own_use_revenue or 0)
        own_use_years = None if self.tariff.all_sold else payback_years(paid, own_use_net)
        irr = project_irr(paid, net, self.life_years, self.money.build_years)
        return Returns(
            investment=investment,
            income=earnings.revenue,
            running_cost=float(self.om_cost(investment)),
            payback_own_use_years=own_use_years,
            payback_years=payback_years(paid, net),
            npv=float(self.npv(investment, earnings.revenue)),
            irr_pct=None if irr is None else 100 * irr,
            cost_per_kwh=self.cost_per_kwh(investment, earnings),
        )


@dataclass(frozen=True)
class Appraisal:
    """The indicators for the best estimate, and at the low and high ends of the flow and of the investment."""

    terms: FinancialTerms
    revenue: Revenue
    expected: Returns
    by_flow: tuple[Returns, Returns] | None
    by_investment: tuple[Returns, Returns] | None

    @cached_property
    def overall(self) -> tuple[Returns, Returns] | None:
        """The indicators at the bad and the good end of the range of flow and cost together, or None with neither.

        The two errors are independent, so their effects on the NPV add in quadrature.
        """
        mean, ends = self.expected, []
        if not (self.by_flow and self.by_investment):
            return self.by_flow or (self.by_investment and self.by_investment[::-1])
        for by_flow, by_cost in zip(self.by_flow, self.by_investment[::-1], strict=True):
            flow_effect, cost_effect = abs(by_flow.npv - mean.npv), abs(by_cost.npv - mean.npv)
            angle = math.atan2(flow_effect, cost_effect)
            revenue = mean.income + math.sin(angle) * (by_flow.income - mean.income)
            investment = mean.investment + math.cos(angle) * (by_cost.investment - mean.investment)
            ends.append(self.terms.returns(investment, replace(self.revenue.mean, revenue=revenue)))
        return ends[0], ends[1]

    @cached_property
    def cash_flow(self) -> CashFlow:
        """The yearly cash flow with the mean revenue. The grant and the loan are drawn as they are spent."""
        terms, money, mean = self.terms, self.terms.money, self.expected
        spent = investment_by_year(mean.investment, money.build_years, terms.life_years)
        loan_drawn, operating_year = spent * money.loan_pct / 100, np.arange(len(spent)) - money.build_years
        debt_service = np.r_[0, given_or_indicative(money, "loan_rate_pct") / 100 * loan_drawn.cumsum()[:-1]]
        debt_service[operating_year > money.grace_years] = terms.loan_instalment(mean.investment)
        debt_service[operating_year > given_or_indicative(money, "loan_years")] = 0
        before = np.zeros(money.build_years + 1)
        income = np.r_[before, mean.income * terms.revenue_factors]
        running_cost, royalty = np.where(operating_year > 0, mean.running_cost, 0.0), income * money.royalty_pct / 100
        tax = income - royalty - running_cost - np.r_[before, terms.net_revenue(mean.investment, mean.income)]
        return CashFlow(
            investment=spent,
            grant=spent * money.grant_pct / 100,
            loan_drawn=loan_drawn,
            income=income,
            running_cost=running_cost,
            royalty=royalty,
            tax=tax.round(6) + 0.0,
            debt_service=debt_service,
        )

    def npv_by_change(self) -> dict[str, Array]:
        """Return the NPVs at changes of -20, -10, 0, 10 and 20% in each of "flow", "investment", "price" and "rate"."""
        terms, factors = self.terms, 1 + CHANGES_PCT / 100
        investment, revenue = self.expected.investment, self.expected.income
        return {
            "flow": terms.npv(investment, np.array([self.revenue.with_flow_factor(factor) for factor in factors])),
            "investment": terms.npv(investment * factors, revenue),
            "price": terms.npv(investment, revenue * factors),
            "rate": np.array([replace(terms, rate_factor=factor).npv(investment, revenue) for factor in factors]),
        }

    @property
    def debt_cover(self) -> float | None:
        """The debt service cover ratio in a mean year, or None with no loan."""
        return self._cover_by(self.expected.income)

    @property
    def debt_cover_p90(self) -> float | None:
        """The debt service cover ratio in a P90 dry year, or None with no loan or too few years."""
        return self._cover_by(self.revenue.p90) if self.terms.money.loan_pct else None

    def _cover_by(self, revenue: float | None) -> float | None:
        """Return the lowest yearly ratio of net revenue to the loan's instalment, or None with no loan or revenue."""
        money, investment = self.terms.money, self.expected.investment
        if revenue is None or not (instalment := self.terms.loan_instalment(investment)):
            return None
        repaying = slice(money.grace_years, int(given_or_indicative(money, "loan_years")))
        return float(self.terms.net_revenue(investment, revenue)[repaying].min()) / instalment


def appraise(terms: FinancialTerms, bill: Bill, revenue: Revenue) -> Appraisal:
    """Return the financial indicators of a plant with this bill, and their ranges."""
    investment, by_flow, by_investment = float(bill.total), None, None
    if limits := revenue.limits:
        by_flow = terms.returns(investment, limits[0]), terms.returns(investment, limits[1])
    if totals := bill.limits:
        by_investment = terms.returns(totals[0], revenue.mean), terms.returns(totals[1], revenue.mean)
    return Appraisal(terms, revenue, terms.returns(investment, revenue.mean), by_flow, by_investment)
