"""The choices that settle how an ambiguous file is read."""

from typing import Annotated, Literal

from pydantic import Field

from ..fields import Label, Model
from ..i18n import N_


class ReadOptions(Model):
    """Each is a key of any study table that has `file`, and a flag of `headrace read`. None: found from the file."""

    sheet: Annotated[str | None, Field(coerce_numbers_to_str=True), Label(N_("Sheet"))] = None
    column: Annotated[str | None, Field(coerce_numbers_to_str=True), Label(N_("Column"))] = None
    station: Annotated[str | None, Field(coerce_numbers_to_str=True), Label(N_("Station"))] = None
    unit: Annotated[str | None, Label(N_("Unit"))] = None
    tip_mm: Annotated[float | None, Field(gt=0, le=10), Label(N_("Rain for each tip"), "mm")] = None
    date_order: Annotated[
        Literal["dmy", "mdy"] | None,
        Label(N_("Order in dates"), choices={"dmy": N_("day first"), "mdy": N_("month first")}),
    ] = None
