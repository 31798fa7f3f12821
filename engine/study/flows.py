"""The `[gaugings]`, `[flow]` and `[donor]` tables."""

import datetime as dt
from typing import Annotated

from pydantic import Field, NaiveDatetime, StrictFloat

from ..fields import Label, Model
from ..i18n import N_
from ..importing.reading import Kind, Reading
from .site import Area
from .source import Source

OwnArea = Annotated[
    Area | None,
    Label(
        N_("Catchment area where measured"),
        "km²",
        N_("Only if this was measured up- or downstream of the intake. The flows are then scaled by the two areas."),
        blank=N_("at the intake"),
        advanced=True,
    ),
]


class Gauging(Model):
    """One spot measurement of discharge."""

    date: Annotated[NaiveDatetime, Label(N_("Date"))]
    flow_m3s: Annotated[StrictFloat, Field(ge=0, le=300_000), Label(N_("Flow"), "m³/s")]
    error_pct: Annotated[StrictFloat | None, Field(gt=0, le=100), Label(N_("Measuring error"), "%")] = None
    left_out: Annotated[str | None, Field(min_length=1, max_length=500), Label(N_("Left out because"))] = None


class LeaveOut(Model):
    """Leaves out the gaugings of one day that a file holds."""

    date: dt.date
    reason: Annotated[str, Field(min_length=1, max_length=500)]


class Gaugings(Source):
    """Once a study is open, `rows` holds every gauging, those of `file` too, and `leave_out` has been applied."""

    kind = Kind.GAUGINGS

    area_km2: OwnArea = None
    rows: tuple[Gauging, ...] = ()
    leave_out: tuple[LeaveOut, ...] = ()

    @property
    def in_use(self) -> tuple[Gauging, ...]:
        return tuple(row for row in self.rows if row.left_out is None)


def gaugings_in(reading: Reading) -> tuple[Gauging, ...]:
    """The rows that a file of gaugings gives."""
    series = reading.series
    times, flows = series.times[series.present].astype("datetime64[m]"), series.values[series.present]
    return tuple(Gauging(date=time, flow_m3s=flow) for time, flow in zip(times.tolist(), flows.tolist(), strict=True))


class FlowRecord(Source):
    """A record on this stream, however short."""

    kind = Kind.FLOW

    area_km2: OwnArea = None


class Donor(Source):
    """A record on a neighbouring river, or far away on this one."""

    kind = Kind.FLOW

    area_km2: Annotated[Area | None, Label(N_("Catchment area at that gauge"), "km²")] = None
    mean_rain_mm: Annotated[
        StrictFloat | None, Field(gt=0, le=15_000), Label(N_("Mean yearly rain over it"), "mm", advanced=True)
    ] = None
