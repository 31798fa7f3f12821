"""The tables of flows: `[gaugings]`, `[flow]`, `[donor]`, and `[stage]`, which a rating curve turns into flows."""

import datetime as dt
import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any, Self
import numpy as np
from pydantic import (
    Field,
    NaiveDatetime,
    SerializerFunctionWrapHandler,
    StrictFloat,
    field_validator,
    model_serializer,
    model_validator,
)
from ..core import N_, Array, InputError, Label, Message, Model, Series, Step, _, advanced_key, study_key
from ..gauging.bucket import Bucket
from ..gauging.floats import Float
from ..gauging.meter import Meter
from ..gauging.rating import Rating, daily_means, fitted_rating, weir_rating
from ..gauging.readings import Readings
from ..gauging.salt import Salt
from ..gauging.weirs import Weir, WeirReadings
from ..importing.common.options import Source
from ..importing.common.reading import Kind, Reading
from .key_types import MAX_TYPED_FLOW_M3S, Flow, Monthly, PositiveFlow, WaterLevel, YearlyRain
from .site import Area

MAX_CURVE_POINTS = 101
DEFAULT_GAUGING_ERROR_PCT = 10.0
GAUGING_TECHNIQUES: dict[str, type[Readings]]
GAUGING_TECHNIQUES = {"bucket": Bucket, "floats": Float, "weir": WeirReadings, "meter": Meter, "salt": Salt}
DERIVED_KEYS = ("flow_m3s", "error_pct")

_SCALED = N_("Only if this was measured up- or downstream of the intake. The flows are then scaled by the two areas.")
_OWN_AREA = Label(N_("Catchment area where measured"), "km²", _SCALED, blank=N_("at the intake"), advanced=True)
OwnArea = Annotated[Area | None, _OWN_AREA]


class KnownFlow(Model):
    constant_m3s: PositiveFlow = study_key(N_("Flow all year"), "m³/s")
    monthly_m3s: Monthly[Flow] = study_key(N_("Mean flow by month"), "m³/s")
    curve_m3s: dict[str, Flow] | None = study_key(N_("Flow duration curve"), "m³/s")

    @property
    def is_known(self) -> bool:
        """Whether the user typed the flow: as a constant, as monthly means or as a duration curve."""
        return any(getattr(self, key) for key in KnownFlow.model_fields)

    @field_validator("curve_m3s", mode="before")
    @classmethod
    def _sort_by_exceedance(cls, points: Any) -> Any:
        """Return the points in order of exceedance. Their keys stay text, as those of a TOML table are."""
        if not isinstance(points, dict):
            return points
        if not 2 <= len(points) <= MAX_CURVE_POINTS:
            raise ValueError(_("Give from 2 to {most} points of the curve.").format(most=MAX_CURVE_POINTS))
        shares = list(map(_parse_exceedance_pct, points))
        if len(set(shares)) < len(shares):
            raise ValueError(_("Give each share of the time once."))
        if max(shares) <= 1:
            raise ValueError(_("Give the shares of the time in per cent, such as 50 and not 0.5."))
        rising = sorted(zip(shares, points.values(), strict=True))
        return {repr(share).removesuffix(".0"): flow for share, flow in rising}

    @field_validator("curve_m3s")
    @classmethod
    def _check_flows_fall(cls, points: dict[str, float] | None) -> dict[str, float] | None:
        """Return the duration curve's points unchanged, or raise `ValueError` if a flow rises with its exceedance."""
        for (first, more), (second, less) in pairwise((points or {}).items()):
            if less > more:
                text = _(
                    "Q{second} is more than Q{first}. Each percentage is the time for which the flow is "
                    "exceeded, so the flows must fall."
                )
                raise ValueError(text.format(first=first, second=second))
        return points

    @model_validator(mode="after")
    def _check_given_once(self) -> Self:
        if sum(getattr(self, key) is not None for key in KnownFlow.model_fields) > 1:
            raise ValueError(_("Give the flow in one way only: as one figure, by month, or as a curve."))
        flows = self.monthly_m3s or tuple((self.curve_m3s or {}).values())
        if flows and not any(flows):
            raise ValueError(_("All of these flows are zero."))
        return self


def _parse_exceedance_pct(key: object) -> float:
    """Return the per cent of the time in a key such as "95", "Q95" or "95%"."""
    try:
        share = float(str(key).strip("Qq% "))
    except ValueError:
        share = math.nan
    if not 0 <= share <= 100:
        raise ValueError(_('"{share}" is not a share of the time from 0 to 100%.').format(share=key))
    return share


class Gauging(Model):
    """One spot measurement of discharge. If it has field readings, its flow and error are computed from them."""

    date: Annotated[NaiveDatetime, Label(N_("Date"))]
    flow_m3s: Annotated[Flow, Label(N_("Flow"), "m³/s")]
    error_pct: Annotated[StrictFloat | None, Field(gt=0, le=100)] = study_key(N_("Measuring error"), "%")
    left_out: Annotated[str | None, Field(min_length=1, max_length=500)] = study_key(N_("Reason to leave out"))
    stage_m: WaterLevel = study_key(N_("Water level"), "m")
    bucket: Bucket | None = None
    floats: Float | None = None
    weir: WeirReadings | None = None
    meter: Meter | None = None
    salt: Salt | None = None

    @property
    def technique(self) -> str | None:
        return next((key for key in GAUGING_TECHNIQUES if getattr(self, key)), None)

    @property
    def readings(self) -> Readings | None:
        """The field readings of its bucket, float, weir, meter or salt gauging, or None if it has only a flow."""
        return getattr(self, self.technique) if self.technique else None

    @model_validator(mode="before")
    @classmethod
    def _one_source_of_flow(cls, keys: Any) -> Any:
        """Return the keys, with a placeholder flow if they have readings. Two sources of flow raise `ValueError`."""
        given = [keys[key] for key in GAUGING_TECHNIQUES if keys.get(key) is not None] if isinstance(keys, dict) else []
        if len(given) > 1:
            raise ValueError(_("A gauging has one kind of readings. Make a gauging of each."))
        if given and isinstance(given[0], dict) and any(key in keys for key in DERIVED_KEYS):
            message = _("The flow and its error are worked out from the readings. Remove flow_m3s and error_pct.")
            raise ValueError(message)
        return keys | {"flow_m3s": 0.0} if given else keys

    @model_validator(mode="after")
    def _flow_from_readings(self) -> Self:
        """Return the gauging with its flow in m3/s and error in % set from any readings, or raise `ValueError`."""
        if self.readings and not self.readings.unread:  # opening a study reads the file, and checks the row again
            try:
                discharge = self.readings.compute_discharge()
            except InputError as error:
                raise ValueError(f"{self.technique}.{error.key}: {error}") from error
            if discharge.flow_m3s > MAX_TYPED_FLOW_M3S:
                raise ValueError(_("These readings give more water than any river has. Check their units."))
            self.__dict__.update(flow_m3s=discharge.flow_m3s, error_pct=discharge.error_pct)
        return self

    @model_serializer(mode="wrap")
    def _without_derived_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Return the keys to save, without the flow and the error where field readings give them."""
        return {key: value for key, value in dump(self).items() if not (self.technique and key in DERIVED_KEYS)}


class LeaveOut(Model):
    date: dt.date
    reason: Annotated[str, Field(min_length=1, max_length=500)]


class Gaugings(Source):
    """The `[gaugings]` table. In an open study, `rows` includes those of `file`, and `leave_out` has been applied."""

    kind = Kind.GAUGINGS

    area_km2: OwnArea = None
    rows: tuple[Gauging, ...] = ()
    leave_out: tuple[LeaveOut, ...] = ()

    @property
    def in_use(self) -> tuple[Gauging, ...]:
        return tuple(row for row in self.rows if row.left_out is None)

    @property
    def series(self) -> Series:
        """The gaugings in use as a spot series in m3/s, at the place where they were measured."""
        times = np.array([row.date for row in self.in_use], dtype="datetime64[m]")
        return Series.of(Step.SPOT, times, np.array([row.flow_m3s for row in self.in_use]))


def gaugings_in(reading: Reading) -> tuple[Gauging, ...]:
    series = reading.series
    times, flows = series.times[series.present].astype("datetime64[m]"), series.values[series.present]
    return tuple(
        Gauging(date=time, flow_m3s=flow, stage_m=reading.stages_m.get((time.date(), flow)))
        for time, flow in zip(times.tolist(), flows.tolist(), strict=True)
    )


class FlowRecord(KnownFlow, Source):
    """The `[flow]` table: a record on this stream, however short, or a known flow."""

    kind = Kind.FLOW

    area_km2: OwnArea = None


class Donor(Source):
    """The `[donor]` table: the record of a neighbouring gauge, on another river or far away on this one."""

    kind = Kind.FLOW

    area_km2: Area | None = study_key(N_("Catchment area at that gauge"), "km²")
    mean_rain_mm: YearlyRain = advanced_key(N_("Mean annual rain of that catchment"), "mm")


@dataclass(frozen=True, eq=False)
class RatedRecord:
    """The daily mean stage and flow. Each reading is rated before averaging, or the mean flow would be too low."""

    stage_m: Series
    flow: Series
    extrapolated: Series  # the share of each day's time that lies beyond the rating's range


class Stage(Source):
    """The `[stage]` table: water levels. With no `weir`, a rating curve is fitted to the gaugings with a level."""

    kind = Kind.STAGE

    zero_m: WaterLevel = study_key(
        N_("Stage of zero flow"),
        "m",
        N_("What the gauge reads when the flow just stops. At a weir, that is the crest."),
        blank=N_("fitted; 0 at a weir"),
    )
    weir: Weir | None = study_key(N_("Weir"))
    area_km2: OwnArea = None

    def rated_km2(self, gaugings: Gaugings | None) -> float | None:
        """Return the catchment area of the rated flows, which for a fitted curve is that of the gaugings."""
        return (gaugings.area_km2 if gaugings and not self.weir else None) or self.area_km2

    def rating(self, gaugings: Gaugings | None) -> Rating:
        """Return the weir's rating curve or one fitted to the gaugings, or raise `InputError` if they are too few."""
        if self.weir is None:
            return fitted_rating(*stage_discharge_pairs(gaugings), zero_m=self.zero_m)
        try:
            return weir_rating(self.weir, self.zero_m or 0.0, *stage_discharge_pairs(gaugings)[:2])
        except InputError as error:
            raise InputError(error.message, f"stage.weir.{error.key}") from error

    def rated(self, rating: Rating) -> RatedRecord:
        """Return the daily mean stage in m, flow in m3/s and share of time extrapolated, by this rating curve."""
        if self.data is None or not self.data.series.present.any():
            raise InputError(Message("There are no water levels yet."), "stage")
        every = self.data.series
        levels = Series(every.step, every.times[every.present], every.values[every.present])
        extrapolated = rating.is_extrapolated(levels.values).astype(np.float64)
        return RatedRecord(*daily_means(levels, levels.values, rating.flow_m3s(levels.values), extrapolated))


def stage_discharge_pairs(gaugings: Gaugings | None) -> tuple[Array, Array, Array]:
    """Return the stage in m, the flow in m3/s and the error in per cent of each gauging in use that has a stage."""
    rows = [row for row in (gaugings.in_use if gaugings else ()) if row.stage_m is not None]
    stage_m, flow_m3s = np.array([row.stage_m for row in rows], float), np.array([row.flow_m3s for row in rows], float)
    return stage_m, flow_m3s, np.array([row.error_pct or DEFAULT_GAUGING_ERROR_PCT for row in rows], float)
