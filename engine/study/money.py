"""The `[plant.money]` table. Every amount is in the user's currency."""

from typing import Annotated
from pydantic import Field, StrictFloat, StrictInt
from ..core import N_, Model, study_key
from .key_types import Monthly, OptionalPercent, Percent

INDICATIVE = N_("indicative")
Amount = Annotated[StrictFloat | None, Field(ge=0, le=1e16)]
Positive = Annotated[StrictFloat | None, Field(ge=1e-6, le=1e16)]
Years = Annotated[StrictInt | None, Field(ge=1, le=100)]
UnitPower = Annotated[StrictFloat | None, Field(ge=0.01, le=1e6)]
PER_KWH, PER_KW, PER_KG, PER_M3, PER_KM = N_("per kWh"), N_("per kW"), N_("per kg"), N_("per m³"), N_("per km")
YEARS, PCT_A_YEAR = N_("years"), N_("% a year")


class ExtraCost(Model):
    name: Annotated[str, Field(min_length=1, max_length=80)]
    amount: Annotated[StrictFloat, Field(ge=0, le=1e16)]


class Money(Model):
    """Prices, costs and the loan. There is no appraisal without a price of energy, and indicative values fill gaps."""

    price_per_kwh: Amount = study_key(
        N_("Value of energy used on site"),
        PER_KWH,
        N_("What the users pay now, for diesel or the grid. Leave it empty if all the energy is sold."),
    )
    sale_price_per_kwh: Amount = study_key(
        N_("Price of energy sold"),
        PER_KWH,
        N_("For all the energy or, if you give a demand, for the surplus."),
        blank=N_("not sold"),
    )
    sale_price_monthly_per_kwh: Monthly[Annotated[StrictFloat, Field(ge=0, le=1e16)]] = study_key(
        N_("Or sale price by month"), PER_KWH
    )
    currency: Annotated[str, Field(min_length=1, max_length=12)] = study_key(N_("Currency"), default="USD")
    per_usd: Positive = study_key(
        N_("Exchange rate"), N_("per USD"), N_("Converts the indicative costs to your currency.")
    )
    investment_low_per_kw: Positive = study_key(
        N_("Investment, low"), PER_KW, N_("For the whole scheme."), blank=N_("itemised")
    )
    investment_high_per_kw: Positive = study_key(
        N_("Investment, high"), PER_KW, N_("For the whole scheme."), blank=N_("itemised")
    )
    running_cost_pct: OptionalPercent = study_key(
        N_("O&M cost"), PCT_A_YEAR, N_("Operation and maintenance, as a share of the investment."), blank=INDICATIVE
    )
    running_cost_per_year: Amount = study_key(N_("Or fixed O&M cost"), N_("a year"))
    discount_pct: OptionalPercent = study_key(
        N_("Discount rate"), "%", N_("Above inflation, since prices are held constant."), blank=INDICATIVE
    )
    life_years: Years = study_key(N_("Project life"), YEARS, blank=INDICATIVE)
    build_years: Annotated[StrictInt, Field(ge=0, le=10)] = study_key(
        N_("Construction time"), YEARS, N_("With 0, the plant is paid for at once and earns in year 1."), default=0
    )
    escalation_pct: Annotated[StrictFloat, Field(ge=-20, le=20)] = study_key(
        N_("Escalation of energy prices"), PCT_A_YEAR, N_("Above inflation. Negative for a frozen tariff."), default=0.0
    )
    royalty_pct: Annotated[StrictFloat, Field(ge=0, le=90)] = study_key(N_("Royalty"), N_("% of revenue"), default=0.0)
    tax_pct: Annotated[StrictFloat, Field(ge=0, le=90)] = study_key(N_("Income tax"), N_("% of profit"), default=0.0)
    grant_pct: Percent = study_key(N_("Grant"), "%", N_("As a share of the investment."), default=0.0)
    loan_pct: Percent = study_key(N_("Loan"), "%", N_("As a share of the investment."), default=0.0)
    loan_rate_pct: OptionalPercent = study_key(
        N_("Interest on the loan"), "%", N_("Above inflation, since prices are held constant."), blank=INDICATIVE
    )
    loan_years: Years = study_key(
        N_("Term of the loan"), YEARS, N_("From the day on which the plant starts."), blank=INDICATIVE
    )
    grace_years: Annotated[StrictInt, Field(ge=0, le=99)] = study_key(
        N_("Grace period"), YEARS, N_("The first years of the term, in which only interest is paid."), default=0
    )
    fixed_cost: Amount = study_key(
        N_("Fixed civil works"), help=N_("Intake, powerhouse and line, whatever the size."), blank=INDICATIVE
    )
    works_per_kw: Amount = study_key(
        N_("Other civil works"), PER_KW, N_("All that has no line of its own in the bill."), blank=INDICATIVE
    )
    machinery_cost: Positive = study_key(
        N_("Turbine and generator"),
        help=N_("A quote for one turbine with its generator and controls."),
        blank=INDICATIVE,
    )
    machinery_kw: UnitPower = study_key(N_("Power of the unit quoted"), "kW")
    jet_surcharge_pct: OptionalPercent = study_key(
        N_("Cost of each extra jet"), "%", N_("Of the price of the machinery."), blank=INDICATIVE
    )
    pvc_per_kg: Positive = study_key(N_("PVC pipe, laid"), PER_KG, blank=INDICATIVE)
    hdpe_per_kg: Positive = study_key(N_("HDPE pipe, laid"), PER_KG, blank=INDICATIVE)
    steel_per_kg: Positive = study_key(N_("Steel pipe, laid"), PER_KG, blank=INDICATIVE)
    excavation_per_m3: Amount = study_key(N_("Excavation"), PER_M3, blank=INDICATIVE)
    masonry_per_m3: Amount = study_key(N_("Stone masonry"), PER_M3, blank=INDICATIVE)
    concrete_per_m3: Amount = study_key(N_("Plain concrete"), PER_M3, blank=INDICATIVE)
    reinforced_concrete_per_m3: Amount = study_key(N_("Reinforced concrete"), PER_M3, blank=INDICATIVE)
    steelwork_per_kg: Amount = study_key(N_("Racks and gates"), PER_KG, blank=INDICATIVE)
    aqueduct_cost: Amount = study_key(N_("Aqueduct, each"), blank=INDICATIVE)
    pond_per_m3: Amount = study_key(N_("Pond, dug and lined"), PER_M3, blank=INDICATIVE)
    powerhouse_per_m2: Amount = study_key(N_("Powerhouse"), N_("per m²"), blank=INDICATIVE)
    low_voltage_line_per_km: Amount = study_key(N_("Low-voltage poles"), PER_KM, blank=INDICATIVE)
    line_11kv_per_km: Amount = study_key(N_("Poles, up to 15 kV"), PER_KM, blank=INDICATIVE)
    line_33kv_per_km: Amount = study_key(N_("Poles, over 15 kV"), PER_KM, blank=INDICATIVE)
    conductor_per_kg: Amount = study_key(N_("ACSR conductor"), PER_KG, blank=INDICATIVE)
    transformer_per_kva: Amount = study_key(N_("Transformers"), N_("per kVA"), blank=INDICATIVE)
    connection_cost: Amount = study_key(N_("Connection of a household"), blank=INDICATIVE)
    transport_pct: OptionalPercent = study_key(N_("Transport"), "%", blank=INDICATIVE)
    engineering_pct: OptionalPercent = study_key(N_("Engineering"), "%", blank=INDICATIVE)
    contingency_pct: OptionalPercent = study_key(N_("Contingency"), "%", blank=INDICATIVE)
    extra_costs: Annotated[tuple[ExtraCost, ...], Field(max_length=50)] = ()
    omitted_items: Annotated[tuple[str, ...], Field(max_length=50)] = ()  # keys of the bill's lines

    @property
    def sells(self) -> bool:
        return bool(self.sale_price_per_kwh or any(self.sale_price_monthly_per_kwh or ()))

    @property
    def priced(self) -> bool:
        return bool(self.price_per_kwh or self.sells)

    @property
    def amount_keys(self) -> set[str]:
        """The keys that the user gave whose values are in the currency."""
        given = self.model_dump(exclude_defaults=True, exclude={"currency", "per_usd", "machinery_kw", "omitted_items"})
        return {key for key in given if not key.endswith(("_pct", "_years"))}

    @property
    def in_dollars(self) -> bool:
        return self.currency.strip().upper() in ("USD", "US$", "$")


_KEYS = list(Money.model_fields)
PRICE_LIST_KEYS = tuple(_KEYS[_KEYS.index("works_per_kw") : _KEYS.index("extra_costs")])  # which suit another study too
