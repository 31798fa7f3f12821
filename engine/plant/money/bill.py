"""The bill of quantities. The search prices thousands of plants at once with the same lines that the report prints.

The user's edits of a bill are changes of `[plant.money]`, and raise `ValidationError` for a value out of range.
"""

from collections.abc import Iterator
from dataclasses import dataclass
import numpy as np
from ...core import N_, Array, Indices, Joined, LazyText, Message, Numbers, rounded_each
from ...study import MATERIAL_TITLES, ExtraCost, Money
from ..line import POLE_KEYS, LineDesign
from ..penstock.catalogue import MATERIAL_NAMES
from ..scheme import Scheme
from ..turbine.machine import Machine
from ..waterway import Waterway
from ..waterway.canal import LININGS
from . import prices
from .prices import SCALE_EXPONENT, given_or_indicative, nominal_power_kw, per_kw_range

# The likely range of an amount, as factors. Both are judgements; docs/money.md holds the first against real schemes.
INDICATIVE_RANGE, QUANTITY_RANGE = (0.5, 2.0), (0.85, 1.25)
ITEMS = {  # the name and the unit of each line, by its key in `omitted_items`
    "fixed_works": (N_("Fixed civil works"), ""),
    "weir": (N_("Weir and intake, masonry"), "m³"),
    "gates": (N_("Racks and gates"), "kg"),
    "canal_excavation": (N_("Canal, excavation"), "m³"),
    "canal_lining": (N_("Canal, lining"), "m³"),
    "canal_pipe": (N_("Low-pressure pipe"), "kg"),
    "aqueducts": (N_("Aqueducts over streams"), ""),
    "tank_excavation": (N_("Settling basin and forebay, excavation"), "m³"),
    "settling_basin": (N_("Settling basin, reinforced concrete"), "m³"),
    "forebay": (N_("Forebay, reinforced concrete"), "m³"),
    "pond": (N_("Pond, dug and lined"), "m³"),
    "penstock": (N_("Penstock"), "kg"),
    "powerhouse": (N_("Powerhouse"), "m²"),
    "other_works": (N_("Access, tailrace and other works"), "kW"),
    "machinery": (N_("Turbine, generator and controls"), ""),
    "poles": (N_("Line, poles and fittings"), "km"),
    "conductor": (N_("Line, conductor"), "kg"),
    "transformers": (N_("Transformers"), "kVA"),
    "connections": (N_("Village network and connections"), N_("households")),
    "whole_scheme": (N_("Whole scheme"), "kW"),
    "transport": (N_("Transport"), "%"),
    "engineering": (N_("Engineering"), "%"),
    "contingency": (N_("Contingency"), "%"),
}
EXACT_ITEMS = "pond", "penstock", "poles", "transformers", "connections"  # given, or from a catalogue


@dataclass(frozen=True, eq=False)
class BillLine:
    """One line, for one plant or for many. A share has its percentage as the quantity, and 1% as the unit price."""

    key: str  # in `ITEMS`, or "" for a line of the user's own
    quantity: Numbers
    unit_price: Numbers  # in the user's currency
    price_key: str  # the key of `[plant.money]` that sets the price or the share
    own_name: str = ""
    own_index: int = 0  # in `extra_costs`

    @property
    def name(self) -> LazyText | str:
        if self.key == "penstock":
            return Joined([Message("Penstock"), Message(MATERIAL_TITLES[self.price_key.partition("_")[0]])], ", ")
        return Message(ITEMS[self.key][0]) if self.key else self.own_name

    @property
    def unit(self) -> str:
        """The untranslated unit of the quantity, which is empty for a count."""
        return ITEMS[self.key][1] if self.key else ""

    @property
    def amount(self) -> Numbers:
        return self.quantity * self.unit_price


@dataclass(frozen=True, eq=False)
class Bill:
    """The investment in the user's currency: the lines of the parts, and then the shares and the user's own lines."""

    money: Money
    parts: tuple[BillLine, ...]
    has_usual_shares: bool  # False beside the user's lump sums, which are taken to include them
    lines: list[BillLine]  # all of them, from the parts on
    total: Array

    def is_indicative(self, line: BillLine) -> bool:
        return line.key != "whole_scheme" and getattr(self.money, line.price_key) is None

    @property
    def limits(self) -> tuple[float, float] | None:
        """The low and high total of one plant: at the user's prices per kW, or its likely range, or None."""
        totals = []
        for end in (0, 1):
            parts = tuple(BillLine(line.key, line.amount, self._factors(line)[end], "") for line in self.parts)
            totals.append(float(_add_up(self.money, parts, self.has_usual_shares).total))
        return (totals[0], totals[1]) if totals[0] < totals[1] else None

    def _factors(self, line: BillLine) -> tuple[float, float]:
        """Return the low and high factor on this line's amount. A lump sum of the user's own is taken as exact."""
        if per_kw := per_kw_range(self.money):
            return per_kw[0] / float(line.unit_price), per_kw[1] / float(line.unit_price)
        if self.is_indicative(line):
            return INDICATIVE_RANGE
        return QUANTITY_RANGE if line.unit in ("m³", "m²") else (1, 1)


def _add_up(money: Money, parts: tuple[BillLine, ...], has_usual_shares: bool) -> Bill:
    """Return the bill of these parts with transport, engineering, the user's own lines, and contingency on them all."""

    def share(key: str, base: Numbers) -> list[BillLine]:
        """Return the line of the transport, engineering or contingency on this amount, unless it is 0%."""
        applies = has_usual_shares or getattr(money, f"{key}_pct") is not None
        pct = given_or_indicative(money, f"{key}_pct") if applies and key not in money.omitted_items else 0
        return [BillLine(key, pct, base / 100, f"{key}_pct")] if pct else []

    parts_total = sum(line.amount for line in parts)
    more = share("transport", parts_total) + share("engineering", parts_total)
    more += [BillLine("", 1, cost.amount, "extra_costs", cost.name, i) for i, cost in enumerate(money.extra_costs)]
    more += share("contingency", sum((line.amount for line in more), parts_total))
    total = np.asarray(sum((line.amount for line in more), parts_total), float)
    return Bill(money, parts, has_usual_shares, [*parts, *more], total)


def whole_scheme_bill(money: Money, rated_kw: Numbers) -> Bill | None:
    """Return the bill at the middle of the user's prices per kW, or None if the costs are itemised."""
    if not (per_kw := per_kw_range(money)):
        return None
    return _add_up(money, (BillLine("whole_scheme", rated_kw, sum(per_kw) / 2, "investment_low_per_kw"),), False)


@dataclass(frozen=True, eq=False)
class Parts:
    """What a bill is measured from, for one plant or for many."""

    waterway: Waterway
    line: LineDesign | None
    rated_kw: Numbers
    units: Numbers
    machinery_price: Numbers  # of each unit, in the user's currency
    material: Indices | int  # of the penstock, in `MATERIAL_NAMES`
    bore_m: Numbers  # 0 where the penstock is not sized, like its mass
    mass_kg: Numbers


def scheme_bill(money: Money, scheme: Scheme) -> Bill:
    machine, waterway, spec = scheme.machine, scheme.waterway, scheme.penstock_spec
    pipe = (MATERIAL_NAMES.index(spec.pipe.material), spec.pipe.diameter_m, spec.mass_kg) if spec else (0, 0.0, 0.0)
    price = machinery_price(money, machine, waterway.design_m3s, scheme.rated_kw)
    return itemised_bill(money, Parts(waterway, scheme.line, scheme.rated_kw, machine.units, price, *pipe))


def itemised_bill(money: Money, parts: Parts) -> Bill:
    """Return the bill of these parts, at the user's prices or the indicative ones, less the lines that are omitted."""
    settings, per_usd, lines = parts.waterway.settings, money.per_usd or 1, list(_lump_sums(money, parts))
    for key, quantity, price_key in _quantities(money, parts):
        if np.count_nonzero(quantity):
            quantity = quantity if key in EXACT_ITEMS else rounded_each(quantity, 3)  # as it is printed
            lines.append(_priced(money, key, quantity, price_key, per_usd * prices.indicative_usd(settings, price_key)))
    kept = [line for key in ITEMS if key not in money.omitted_items for line in lines if line.key == key]
    has_lump_sums = money.fixed_cost is not None or money.works_per_kw is not None
    return _add_up(money, tuple(kept), has_usual_shares=settings.sizes_headworks or not has_lump_sums)


def _priced(money: Money, key: str, quantity: Numbers, price_key: str, indicative: Numbers) -> BillLine:
    given = getattr(money, price_key)
    return BillLine(key, quantity, indicative if given is None else given, price_key)


def _quantities(money: Money, parts: Parts) -> Iterator[tuple[str, Numbers, str]]:
    """Yield the key, quantity and price key of each line that is measured from the design."""
    settings, waterway, line = parts.waterway.settings, parts.waterway, parts.line
    if (intake := waterway.intake) and money.fixed_cost is None:
        yield "weir", intake.masonry_m3, "masonry_per_m3"
        yield "gates", intake.steelwork_kg, "steelwork_per_kg"
        yield "powerhouse", powerhouse_floor_m2(nominal_power_kw(settings, waterway.design_m3s)), "powerhouse_per_m2"
    if settings.canal and (canal := waterway.canal):
        yield "canal_excavation", canal.excavation_m3, "excavation_per_m3"
        key = "canal_pipe" if settings.canal.lining == "pipe" else "canal_lining"
        yield key, canal.lining_quantity, LININGS[settings.canal.lining].price_key
    if (basin := waterway.basin) and (forebay := waterway.forebay(parts.bore_m)):
        yield "tank_excavation", basin.excavation_m3 + forebay.excavation_m3, "excavation_per_m3"
        yield "settling_basin", basin.concrete_m3, "reinforced_concrete_per_m3"
        yield "forebay", forebay.concrete_m3, "reinforced_concrete_per_m3"
    yield "pond", settings.pond_m3, "pond_per_m3"
    for index, name in enumerate(MATERIAL_NAMES):
        yield "penstock", parts.mass_kg * (parts.material == index), f"{name}_per_kg"
    if settings.line and line:
        for index, key in enumerate(POLE_KEYS):
            yield "poles", np.where(line.pole_index == index, settings.line.length_km, 0.0), key
        yield "conductor", line.conductor_kg, "conductor_per_kg"
        yield "transformers", line.transformers * line.transformer_kva, "transformer_per_kva"
    if settings.is_isolated and settings.demand and settings.demand.households:
        yield "connections", settings.demand.households, "connection_cost"


def powerhouse_floor_m2(nominal_kw: Numbers) -> Numbers:
    """Return the powerhouse's floor, in m2: 10 + 1.2 P^0.74, a judgement from plants of 0.1, 2.6 and 5.7 MW."""
    return 10 + 1.2 * nominal_kw**0.74


def _lump_sums(money: Money, parts: Parts) -> Iterator[BillLine]:
    """Yield the lines that follow the plant's size: the works that are not measured, and the machinery."""
    settings, per_usd = parts.waterway.settings, money.per_usd or 1
    nominal_kw = nominal_power_kw(settings, parts.waterway.design_m3s)
    if money.fixed_cost is not None or not settings.sizes_headworks:
        fixed = per_usd * prices.fixed_works_usd(nominal_kw, not settings.line)
        yield _priced(money, "fixed_works", 1, "fixed_cost", fixed)
    if settings.canal and settings.canal.crossings and (canal := parts.waterway.canal):
        each = per_usd * prices.aqueduct_usd(canal.flow_m3s)
        yield _priced(money, "aqueducts", settings.canal.crossings, "aqueduct_cost", each)
    works = per_usd * prices.works_usd_per_kw(nominal_kw, settings.sizes_headworks) * nominal_kw
    yield _priced(money, "other_works", parts.rated_kw, "works_per_kw", works / np.maximum(parts.rated_kw, 1e-9))
    yield BillLine("machinery", parts.units, parts.machinery_price, "machinery_cost")


def machinery_price(money: Money, machine: Machine, design_m3s: Array, rated_kw: Numbers) -> Numbers:
    """Return the price of one unit with its controls, in the user's currency: from their quote, or else indicative."""
    if money.machinery_cost and money.machinery_kw:
        size_factor = (rated_kw / machine.units / money.machinery_kw) ** (1 + SCALE_EXPONENT)
        return money.machinery_cost * size_factor * jet_factor(money, machine)
    nominal_kw = nominal_power_kw(machine.settings, design_m3s)
    turbine = machine.turbine.name if machine.turbine else "pelton"
    unit_usd = prices.machinery_usd(turbine, nominal_kw / machine.units, machine.settings.gross_head_m)
    unit_usd = unit_usd * prices.small_plant_factor(nominal_kw) * jet_factor(money, machine)
    return (money.per_usd or 1) * (unit_usd + prices.controls_usd(nominal_kw) / machine.units)


def jet_factor(money: Money, machine: Machine) -> float:
    """Return the factor on the machinery's price for its further jets. A quote for jets that the user gave has them."""
    if money.machinery_cost and machine.settings.jets and "jets" not in machine.settings.fixed_keys:
        return 1.0
    return 1 + given_or_indicative(money, "jet_surcharge_pct") / 100 * ((machine.jets or 1) - 1)


def add_line(money: Money, name: str) -> Money:
    return money.changed(extra_costs=(*money.extra_costs, {"name": name, "amount": 0.0}))


def _with_own_line(money: Money, line: BillLine, *replacement: ExtraCost) -> Money:
    costs, index = money.extra_costs, line.own_index
    return money.changed(extra_costs=(*costs[:index], *replacement, *costs[index + 1 :]))


def rename_line(money: Money, line: BillLine, name: str) -> Money:
    return _with_own_line(money, line, money.extra_costs[line.own_index].changed(name=name))


def remove_line(money: Money, line: BillLine) -> Money:
    """Return the money without this line of the user's own, or with this line of the design omitted."""
    if line.key == "whole_scheme":
        return money.changed(investment_low_per_kw=None, investment_high_per_kw=None)
    return money.changed(omitted_items=(*money.omitted_items, line.key)) if line.key else _with_own_line(money, line)


def set_price(money: Money, line: BillLine, price: float | None, scheme: Scheme) -> Money:
    if not line.key:
        return _with_own_line(money, line, money.extra_costs[line.own_index].changed(amount=price or 0.0))
    if line.key == "whole_scheme":
        return money.changed(investment_low_per_kw=price, investment_high_per_kw=None)
    if line.key == "machinery" and price is not None:
        quoted = money.changed(machinery_cost=price, machinery_kw=scheme.rated_kw / scheme.machine.units)
        return quoted.changed(machinery_cost=price / jet_factor(quoted, scheme.machine))
    changes = {line.price_key: price} | ({"machinery_kw": None} if line.key == "machinery" else {})
    if line.key in ("fixed_works", "other_works") and not scheme.settings.sizes_headworks and price is not None:
        # The shares would lapse beside a lump sum, so those in the bill become the user's own.
        lines = scheme_bill(money, scheme).lines
        changes |= {share.price_key: float(share.quantity) for share in lines if share.unit == "%"}
    return money.changed(**changes)
