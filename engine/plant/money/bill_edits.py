"""The user's edits of a bill, as changes of `[plant.money]`. Each raises `ValidationError` for a value out of range."""

from ...study.money import ExtraCost, Money
from ..scheme import Scheme
from .bill import BillLine, jet_factor, scheme_bill


def add_line(money: Money, name: str) -> Money:
    """Return the money with a line of the user's own at the end, which costs nothing yet."""
    return money.changed(extra_costs=(*money.extra_costs, {"name": name, "amount": 0.0}))


def _with_own_line(money: Money, line: BillLine, *replacement: ExtraCost) -> Money:
    """Return the money with this line of the user's own replaced, or removed if there is no replacement."""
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
    """Return the money with this unit price or percentage for the line, or with the indicative one for None."""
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
