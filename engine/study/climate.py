"""The `[[rain]]`, `[pet]` and `[temperature]` tables."""

from typing import Annotated, Literal, Self
from pydantic import AfterValidator, Field, StrictBool, StrictFloat, model_validator
from ..core import N_, _, advanced_key, month_name, study_key
from ..importing.common.options import Source
from ..importing.common.reading import Kind, Reading
from .key_types import Monthly, Name

COLDEST_C, HOTTEST_C = -70.0, 60.0
MAX_MEAN_EVAPORATION_MM_PER_DAY = 20
MAX_MONTHLY_NORMAL_MM = 4000  # above July at Mawsynram

Celsius = Annotated[StrictFloat, Field(ge=COLDEST_C, le=HOTTEST_C)]


def _has_file(source: Source | None) -> bool:
    return source is not None and (bool(source.files) or source.data is not None)


def _check_daily_evaporation(evaporation_mm: float) -> float:
    if evaporation_mm > MAX_MEAN_EVAPORATION_MM_PER_DAY:
        message = _("No day evaporates {value:g} mm. If that is a month's total, divide it by the days in the month.")
        raise ValueError(message.format(value=evaporation_mm))
    return evaporation_mm


DailyEvaporation = Annotated[StrictFloat, Field(ge=0), AfterValidator(_check_daily_evaporation)]


class RainGauge(Source):
    """One `[[rain]]` table: a record from a gauge or a satellite, or twelve monthly normals."""

    kind = Kind.RAIN

    name: Name = study_key(N_("Name"), default="")
    monthly_mm: Monthly[Annotated[StrictFloat, Field(ge=0, le=MAX_MONTHLY_NORMAL_MM)]] = study_key(
        N_("Mean rain in each month"), "mm", N_("Long-term means of each month's total, from January.")
    )
    source: Literal["gauge", "satellite"] | None = study_key(
        N_("Source of the rain"),
        help=N_("Beside a gauge or typed means, satellite rain is scaled to them and supplies the missing days."),
        blank=N_("as the file shows"),
        choices={"gauge": N_("a rain gauge"), "satellite": N_("satellite or reanalysis")},
    )
    morning_readings: StrictBool = study_key(
        N_("A morning reading belongs to the day before"),
        help=N_("Choose this if the gauge is emptied each morning and the rain is written under that day's date."),
        default=False,
    )
    weight: Annotated[StrictFloat | None, Field(ge=0, le=1e9)] = advanced_key(
        N_("Weight among the gauges"),
        help=N_("Such as the share of the catchment nearest to it. With 0 it only fills the others' gaps."),
        blank=N_("by distance, or equal"),
    )
    distance_km: Annotated[StrictFloat | None, Field(ge=0, le=2000)] = advanced_key(
        N_("Distance from the middle of the catchment"),
        "km",
        N_("With several gauges and no weights, the nearer ones count for more."),
    )

    @property
    def record(self) -> Reading | None:
        """The dated rain in its file, or None if it has no file or only monthly normals."""
        return None if self.data is None or self.data.normals else self.data

    @property
    def is_satellite(self) -> bool:
        return self.source == "satellite" if self.source else bool(self.data and self.data.satellite)

    @property
    def normals_mm(self) -> tuple[float, ...] | None:
        """The twelve long-term mean monthly rain totals, from its file or as typed, or None."""
        return tuple(self.data.series.values.tolist()) if self.data and self.data.normals else self.monthly_mm

    @model_validator(mode="after")
    def _check_given_once(self) -> Self:
        if self.monthly_mm is not None and _has_file(self):
            raise ValueError(_("This gauge's rain is given both as a file and as twelve means. Keep one of the two."))
        if self.monthly_mm is not None and not any(self.monthly_mm):
            raise ValueError(_("The twelve means of rain are all zero. Give each month's total in mm."))
        return self


class Evaporation(Source):
    """The `[pet]` table: twelve means or a series, with any pan coefficient, or a formula on the temperatures."""

    kind = Kind.PET

    monthly_mm_per_day: Monthly[DailyEvaporation] = study_key(N_("Mean evaporation in each month"), N_("mm a day"))
    coefficient: Annotated[StrictFloat | None, Field(ge=0.2, le=1.5)] = study_key(
        N_("Pan or Piche coefficient"),
        help=N_("Readings of a pan or a Piche tube are multiplied by this. About 0.7 suits a Class A pan."),
        blank=N_("not pan or Piche readings"),
    )
    formula: Literal["hargreaves", "oudin"] | None = study_key(
        N_("Formula for evaporation from temperature"),
        help=N_("Both need the site's latitude."),
        blank=N_("to suit the temperatures given"),
        choices={
            "hargreaves": N_("Hargreaves, from lowest and highest temperatures"),
            "oudin": N_("Oudin, from mean temperature"),
        },
    )

    @model_validator(mode="after")
    def _check_given_once(self) -> Self:
        if sum((_has_file(self), self.monthly_mm_per_day is not None, self.formula is not None)) > 1:
            text = _("Evaporation is given in more than one way. Keep only the file, the twelve means or the formula.")
            raise ValueError(text)
        if self.formula is not None and self.coefficient is not None:
            raise ValueError(_("A coefficient is for pan or Piche readings, not for a formula. Remove one of the two."))
        return self


class LowestTemperature(Source):
    kind = Kind.TEMPERATURE

    column: str | None = "min"


class HighestTemperature(Source):
    kind = Kind.TEMPERATURE

    column: str | None = "max"


class Temperature(Source):
    """The `[temperature]` table: air temperature over the catchment. Its own `file` holds mean temperatures."""

    kind = Kind.TEMPERATURE

    mean_c: Celsius | None = study_key(N_("Mean temperature of the year"), "°C", N_("Gives only a rough evaporation."))
    monthly_mean_c: Monthly[Celsius] = study_key(N_("Mean temperature in each month"), "°C")
    monthly_min_c: Monthly[Celsius] = study_key(N_("Mean daily lowest temperature in each month"), "°C")
    monthly_max_c: Monthly[Celsius] = study_key(N_("Mean daily highest temperature in each month"), "°C")
    min: LowestTemperature | None = None
    max: HighestTemperature | None = None

    @property
    def has_seasons(self) -> bool:
        """Whether the temperatures vary through the year, as modelling snow needs."""
        low, high = _has_file(self.min) or self.monthly_min_c, _has_file(self.max) or self.monthly_max_c
        return bool(_has_file(self) or self.monthly_mean_c or (low and high))

    @model_validator(mode="after")
    def _check_given_once(self) -> Self:
        """Return the table, or raise `ValueError` if a temperature is given twice or a minimum exceeds its maximum."""
        if sum((_has_file(self), self.mean_c is not None, self.monthly_mean_c is not None)) > 1:
            raise ValueError(_("The mean temperature is given in more than one way. Keep only one of them."))
        if (_has_file(self.min) and self.monthly_min_c) or (_has_file(self.max) and self.monthly_max_c):
            raise ValueError(
                _("The lowest or highest temperature is given both as a file and as twelve means. Keep one of the two.")
            )
        for month, (low, high) in enumerate(zip(self.monthly_min_c or (), self.monthly_max_c or (), strict=False), 1):
            if low > high:
                text = _("In {month} the lowest temperature is above the highest. Check that they are not swapped.")
                raise ValueError(text.format(month=month_name(month)))
        return self
