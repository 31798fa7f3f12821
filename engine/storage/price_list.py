"""A price list, which carries the user's unit prices to the next study. It is a `[plant.money]` table in TOML."""

from pathlib import Path
from typing import Any
import tomli_w
from pydantic import ValidationError
from ..core import InputError, _
from ..study.money import PRICE_LIST_KEYS, Money
from .study_toml import decode, parse_toml

MAX_PRICE_LIST_BYTES = 100_000
_CURRENCY_KEYS = ("currency", "per_usd")


def price_list_bytes(money: Money) -> bytes:
    """Return the file that holds the currency and the user's own unit prices and shares."""
    prices = money.model_dump(include={*_CURRENCY_KEYS, *PRICE_LIST_KEYS}, exclude_none=True)
    return tomli_w.dumps({"plant": {"money": prices}}).encode()


def read_price_list(path: Path, present: Money) -> dict[str, Any]:
    """Return the list's values by key, or raise `InputError` if it is no list or clashes with the currency."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_PRICE_LIST_BYTES + 1)
        listed = Money.model_validate(parse_toml(decode(content))["plant"]["money"])
    except (OSError, InputError, ValidationError, ValueError, LookupError, TypeError, RecursionError):
        listed = None
    if not listed or len(content) > MAX_PRICE_LIST_BYTES:
        raise InputError(
            _("{file} cannot be read as a price list. Choose one that Headrace saved.").format(file=path.name)
        )
    prices = listed.model_dump(include=set(PRICE_LIST_KEYS), exclude_none=True)
    if listed.currency != present.currency and present.amount_keys - set(prices):
        text = _("The list is in {listed}, and this study has amounts in {present}. Put the study in {listed} first.")
        raise InputError(text.format(listed=listed.currency, present=present.currency))
    keeps_rate = listed.currency == present.currency and present.per_usd
    return prices | {"currency": listed.currency, "per_usd": present.per_usd if keeps_rate else listed.per_usd}
