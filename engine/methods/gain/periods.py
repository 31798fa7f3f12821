"""A gain model's options, and its calibration and validation periods: each the indices of its measured steps."""

import datetime as dt
import math
from typing import Annotated, Literal
import numpy as np
from pydantic import Field, StrictInt
from ...core import DAYS_PER_YEAR, N_, Indices, InputError, Mask, Message, Series, Step, coarsest
from ...core.study_keys import Model, advanced_key, study_key
from ...study import Study
from ..shared import Parameter, needs

MEMORY = Parameter("memory_days", N_("Memory: how long rain goes on feeding the stream"), N_("days"), low=1, high=730)
_CHOSEN = N_("chosen for you")

# These constants are judgements.
MIN_CALIBRATION_DAYS, MIN_CALIBRATION_FLOWS = 90, 12
MIN_VALIDATION_DAYS, MIN_VALIDATION_FLOWS = 30, 6
SHORTEST_YEARS = (1.5, 1.0, 0.5)
MAX_LONGER_TRIALS = 9


class Options(Model):
    calibration_start: dt.date | None = study_key(
        N_("Calibrate from"), help=N_("The model is fitted to the flows of this period."), blank=_CHOSEN
    )
    calibration_end: dt.date | None = study_key(N_("Calibrate until"), blank=_CHOSEN)
    validation_start: dt.date | None = study_key(
        N_("Validate from"), help=N_("The fitted model is tested on the flows of this period."), blank=_CHOSEN
    )
    validation_end: dt.date | None = study_key(N_("Validate until"), blank=_CHOSEN)
    final_fit: Literal["both", "calibration"] = study_key(
        N_("After the test, fit the curve to"),
        choices={
            "both": N_("both periods (recommended)"),
            "calibration": N_("the calibration period alone, as in the paper"),
        },
        default="both",
    )
    blocks: Annotated[StrictInt, Field(ge=1, le=36)] = advanced_key(
        N_("Blocks in the memory"), help=N_("The rain of each block has its own weight."), default=12
    )


def can_calibrate(flow: Series, steps: Indices) -> bool:
    """Return whether these steps are enough to calibrate on: at least 12 flows that cover 90 days."""
    return len(steps) >= MIN_CALIBRATION_FLOWS and flow.days[steps].sum() >= MIN_CALIBRATION_DAYS


def _can_validate(flow: Series, steps: Indices) -> bool:
    """Return whether these steps are enough to validate on: at least 6 flows that cover 30 days."""
    return len(steps) >= MIN_VALIDATION_FLOWS and flow.days[steps].sum() >= MIN_VALIDATION_DAYS


def measured_years(flow: Series, steps: Indices) -> float:
    return float(flow.days[steps].sum() / DAYS_PER_YEAR)


def flows_with_rain(study: Study) -> tuple[Series, Indices] | None:
    """Return the flow record as read and the indices of its steps that have rain data, or None if one is lacking."""
    rains = [gauge.record.series for gauge in study.rain if gauge.record and len(gauge.record.series)]
    if not (rains and study.flow_record and study.flow_record.data and len(study.flow_record.data.series)):
        return None
    flow = study.flow_record.data.series
    flow = flow.means(coarsest(flow.step, min((rain.step for rain in rains), key=list(Step).index)))
    has_rain = np.any([~np.isnan(rain.at(flow.times)) for rain in rains], axis=0)
    return flow, np.flatnonzero(flow.present & has_rain)


def needs_shared_dates(study: Study) -> Message | None:
    """Return what to add if the study has both flows and rain but too few on the same dates, or else None."""
    shared = flows_with_rain(study)
    if needs.rain(study) or needs.flow_record(study) or (shared and can_calibrate(*shared)):
        return None
    template = N_("a flow record that shares at least {days} days and {count} values with the rain record")
    return Message(template, days=MIN_CALIBRATION_DAYS, count=MIN_CALIBRATION_FLOWS)


def split_record(flow: Series, options: Options) -> tuple[Indices, Indices]:
    """Return the step indices for calibration and for validation. The second is empty if too few flows are left.

    A period that is given no dates takes the flows that the other leaves. With no dates at all, calibration takes the
    first half of the flows, or a whole year if that leaves a third of them, or all if they are too few to split.
    """
    calibration = _measured_between(flow, options.calibration_start, options.calibration_end)
    validation = _measured_between(flow, options.validation_start, options.validation_end)
    if calibration is None and validation is not None:
        calibration = flow.present & ~validation
    elif calibration is None:
        elapsed_days = np.cumsum(flow.days * flow.present)
        part = flow.present & (elapsed_days <= max(elapsed_days[-1] / 2, min(366, elapsed_days[-1] * 2 / 3 + 2)))
        enough = can_calibrate(flow, np.flatnonzero(part)) and _can_validate(flow, np.flatnonzero(flow.present & ~part))
        calibration = part if enough else flow.present
    fitted = np.flatnonzero(calibration)
    tested = np.flatnonzero(flow.present & ~calibration if validation is None else validation)
    if not can_calibrate(flow, fitted):
        key = next(f"method.options.{name}" for name, value in options if isinstance(value, dt.date))  # the first given
        period = Message("The calibration period")
        raise InputError(_too_short_message(period, flow, fitted, MIN_CALIBRATION_DAYS, MIN_CALIBRATION_FLOWS), key)
    if validation is None:
        return fitted, tested if _can_validate(flow, tested) else tested[:0]
    key = "method.options.validation_start" if options.validation_start else "method.options.validation_end"
    if not _can_validate(flow, tested):
        period = Message("The validation period")
        raise InputError(_too_short_message(period, flow, tested, MIN_VALIDATION_DAYS, MIN_VALIDATION_FLOWS), key)
    if (calibration & validation).any():
        text = Message("Calibration and validation overlap, which voids the test. End one before the other begins.")
        raise InputError(text, key)
    return fitted, tested


def _measured_between(flow: Series, first: dt.date | None, last: dt.date | None) -> Mask | None:
    """Return the mask of the measured steps between two dates, or None if neither date is given."""
    if not (first or last):
        return None
    inside = (flow.times >= np.datetime64(first or dt.date.min)) & (flow.times <= np.datetime64(last or dt.date.max))
    return flow.present & inside


def _too_short_message(period: Message, flow: Series, steps: Indices, days: int, count: int) -> Message:
    first, last = date_range(flow, np.flatnonzero(flow.present))
    template = N_(
        "{period} needs at least {days} days and {count} values of flow, and these dates leave it {found} values. "
        "There are flows with rain from {first} to {last}."
    )
    return Message(template, period=period, days=days, count=count, found=len(steps), first=first, last=last)


def date_range(flow: Series, steps: Indices) -> tuple[dt.date, dt.date]:
    """Return the first day of the first of these steps and the last day of the last."""
    first, last = flow.times[steps[[0, -1]]].astype("datetime64[D]").tolist()
    return first, last + dt.timedelta(days=flow.days[steps[-1]] - 1)


def shortened_periods(flow: Series, calibration: Indices) -> list[Indices]:
    """Return the step indices of ever shorter final parts of the calibration period, to test the record's length."""
    total_years = measured_years(flow, calibration)
    stride = math.ceil(total_years / (MAX_LONGER_TRIALS + 2))
    longer = np.arange(total_years - stride, SHORTEST_YEARS[0] + 0.25, -stride).tolist()
    left_years = np.cumsum(flow.days[calibration][::-1])[::-1] / DAYS_PER_YEAR
    lengths = [years for years in (*longer, *SHORTEST_YEARS) if years < total_years - 0.1]
    parts = [calibration[left_years <= years + 0.01] for years in lengths]
    return [part for part in parts if can_calibrate(flow, part)]
