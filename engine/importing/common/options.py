"""The choices that settle how an ambiguous file is read, and the base of every study table that names a file."""

from typing import Annotated, ClassVar, Literal
from pydantic import Field, InstanceOf
from ...core import N_, Model, advanced_key, study_key
from .reading import Kind, Reading

DATE_ORDERS = {"dmy": N_("day first"), "mdy": N_("month first"), "ymd": N_("year first")}
_WATER_YEARS = {"starts": N_("the year in which it starts"), "ends": N_("the year in which it ends")}
_MIDNIGHTS = {"ends-day": N_("belongs to the day before"), "starts-day": N_("belongs to the date written")}
_TOTALS = {
    "emptied": N_("yes, and it starts again from zero where it falls"),
    "drained": N_("yes, and it may lose only part of its water"),
    "no": N_("no, each is its own row's total"),
}
_GAPS = {"zero": N_("zero"), "missing": N_("no reading")}
_DECIMAL_MARKS = {"point": N_("point (1.5)"), "comma": N_("comma (1,5)")}
_Name = Annotated[str | None, Field(coerce_numbers_to_str=True)]


class ReadOptions(Model):
    """The keys of any study table that has `file`, and flags of `headrace read`. One that is None is detected."""

    sheet: _Name = study_key(N_("Sheet"))
    column: _Name = study_key(N_("Column"), help=N_("The heading of the column of values, or its letter."))
    station: _Name = study_key(N_("Station"))
    unit: str | None = study_key(N_("Unit"), help=N_("Such as mm, in, m3/s, L/s or ft3/s."))
    tip_mm: Annotated[float | None, Field(gt=0, le=10)] = study_key(N_("Rain for each tip"), "mm")
    date_order: Literal["dmy", "mdy", "ymd"] | None = study_key(N_("Date order"), choices=DATE_ORDERS)
    cells: str | None = advanced_key(N_("Cells"), help=N_("The table with its dates and headings, such as B5:N40."))
    year: Annotated[int | None, Field(ge=1700, le=2200)] = advanced_key(
        N_("Year"), help=N_("The year in which the table begins, where the file does not say.")
    )
    water_year: Literal["starts", "ends"] | None = advanced_key(N_("A water year is named after"), choices=_WATER_YEARS)
    midnight: Literal["ends-day", "starts-day"] | None = advanced_key(
        N_("A reading stamped at midnight"), choices=_MIDNIGHTS
    )
    running_total: Literal["emptied", "drained", "no"] | None = advanced_key(
        N_("The values are a running total"), choices=_TOTALS
    )
    dash: Literal["zero", "missing"] | None = advanced_key(N_("A dash means"), choices=_GAPS)
    blank: Literal["zero", "missing"] | None = advanced_key(N_("An empty cell means"), choices=_GAPS)
    decimal: Literal["point", "comma"] | None = advanced_key(N_("Decimal mark"), choices=_DECIMAL_MARKS)


class Source(ReadOptions):
    """A file, or several that make one record, with the options that settle its reading."""

    kind: ClassVar[Kind]

    file: str | tuple[str, ...] | None = None
    data: Annotated[InstanceOf[Reading] | None, Field(exclude=True, repr=False)] = None  # as read; not a study key

    @property
    def files(self) -> tuple[str, ...]:
        """The paths that the key `file` names: none, one or several."""
        return (self.file,) if isinstance(self.file, str) else self.file or ()

    @property
    def options(self) -> ReadOptions:
        """The reading options alone, such as sheet, column and unit, without the files or their data."""
        return ReadOptions(**{key: getattr(self, key) for key in ReadOptions.model_fields})
