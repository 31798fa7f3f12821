"""Checks of what a method needs from a study. Each returns the name of what is missing, or None."""

from collections.abc import Callable
from ...core import Message, Step
from ...importing.common.options import Source
from ...records.evaporation import has_evaporation
from ...study import Study
from .method import Need

MIN_CURVE_VALUES = 12  # the fewest flows from which a duration curve is made


def requires(what: Message, is_met: Callable[[Study], object]) -> Need:
    """Return a check that gives None for a study that passes `is_met`, and otherwise the words for what it lacks."""
    return lambda study: None if is_met(study) else what


area = requires(Message("the catchment area"), lambda study: study.site.area_km2)
rain = requires(Message("a rain record"), lambda study: any(gauge.record for gauge in study.rain))
any_rain = requires(Message("the rain, or the position"), lambda study: study.has_own_rain or study.site.atlas_climate)
daily_rain = requires(
    Message("a daily rain record"),
    lambda study: any(gauge.data and gauge.data.series.step is Step.DAY for gauge in study.rain),
)
evaporation = requires(
    Message("the site's latitude, from which evaporation is estimated"),
    lambda study: has_evaporation(study) or study.site.latitude is not None,
)
flow_record = requires(
    Message("a flow record on this stream"), lambda study: study.flow_record and study.flow_record.data
)
donor_record = requires(Message("the record of a neighbouring gauge"), lambda study: study.donor and study.donor.data)
site_flows = requires(
    Message("gaugings or a flow record on this stream"),
    lambda study: (study.gaugings and study.gaugings.in_use) or not flow_record(study),
)


def flows_or_rain(study: Study) -> Message | None:
    """Return what to add if the study has no measured flow, no rain and no atlas climate, or else None."""
    if study.has_own_rain or study.site.atlas_climate or not site_flows(study):
        return None
    if study.site.atlas:
        return Message("the site's latitude and longitude, a gauging of the stream, or something of the rain")
    return Message(
        "a gauging of the stream, or something of the rain: a record, twelve monthly means or one yearly figure"
    )


def unless_measured(need: Need) -> Need:
    """Return the same check, but waived for a study that has gaugings or a flow record."""
    return lambda study: site_flows(study) and need(study)


def days_covered(record: Source | None) -> float:
    """Return the number of days for which a record has values, or 0 if there is no record."""
    series = record.data.series if record and record.data else None
    return float(series.days[series.present].sum()) if series else 0
