"""Checks of a rain record. Faults are reported, and the values are kept."""

from collections.abc import Iterator
from itertools import combinations
import numpy as np
from ..core import N_, Joined, LazyText, Message, NumberText, Series, Step
from ..core.notices import Diagnosis, Notice, Severity, Symptom, as_symptoms
from .gauges import Gauge, ratio_of_normals
from .seasons import mean_annual_mm, monthly_means
from .series_checks import stuck_notices
from .spans import notices_for_steps, repeat_lengths, short_list_text
from .unit_errors import RAIN_ERRORS, describe_unit_errors, errors_in

STUCK_RAIN_STEPS = {Step.DAY: 6, Step.TEN_DAY: 4, Step.MONTH: 4}
WET_MONTH_MM = 100
ORDINARY_ANNUAL_MM, UNUSUALLY_WET_MM, WETTEST_MM = 1500, 7000, 12_000


def rain_record_notices(gauges: list[Gauge]) -> Iterator[Notice]:
    """Yield warnings of the faults in each rain record and between each pair, apart from a wrong unit."""
    for gauge in gauges:
        series, name = gauge.parts[0], gauge.lazy_name
        yield from _outlying_year_notices(gauge)
        yield from [] if gauge.is_satellite else _zero_month_notices(gauge.monthly, name)
        is_wet = series.values > series.days  # dry spells and drizzle under 1 mm a day may repeat
        is_stuck = is_wet & (repeat_lengths(series.values) >= STUCK_RAIN_STEPS[series.step])
        yield from stuck_notices(series, is_stuck, name)
        if series.step is Step.DAY:
            yield from _daily_record_notices(series, name)
    text = N_("{wetter} gets {ratio} times the rain of {drier}. Check their units, and that both suit the catchment.")
    for gauge, other in combinations(gauges, 2):
        if not 1 / 3 < (ratio := ratio_of_normals(gauge, other)) < 3:
            wetter, drier = (gauge.lazy_name, other.lazy_name) if ratio > 1 else (other.lazy_name, gauge.lazy_name)
            message = Message(text, wetter=wetter, drier=drier, ratio=NumberText(max(ratio, 1 / ratio), 2))
            yield Symptom("rain_gauges_disagree", Severity.CAUTION, message)


def rain_unit_notices(
    record: LazyText | str, key: str, total_mm: float, unusual_mm: float = 250, wrong_mm: float = 150
) -> list[Notice]:
    """Return a caution if the annual rain in mm is unusual, or a serious notice of a wrong unit if it is absurd."""
    is_wet = total_mm > UNUSUALLY_WET_MM
    if not (is_wet or total_mm < unusual_mm):
        return []
    template = N_("{record}: {total} mm a year, which few catchments have.")
    finding = Message(template, record=record, total=NumberText(total_mm))
    errors = [error for error in errors_in(RAIN_ERRORS, key) if (error.factor > 1) == is_wet]
    errors = [error for error in errors if 200 < total_mm / error.factor < UNUSUALLY_WET_MM] or errors
    if total_mm < wrong_mm or total_mm > WETTEST_MM:
        return [Diagnosis("rain_unit_error", Severity.SERIOUS, Joined([finding, describe_unit_errors(errors)]), key)]
    nearest = min(errors, key=lambda error: abs(np.log(max(total_mm, 1) / error.factor / ORDINARY_ANNUAL_MM)))
    return [Symptom.caution("unusual_annual_rain", key, finding=finding, cause=nearest.message)]


def record_unit_notices(gauge: Gauge) -> list[Notice]:
    """Return a warning if a record's annual rain suggests a wrong unit. Even a dry place has some heavy days."""
    series, total_mm = gauge.parts[0], mean_annual_mm(gauge.monthly)
    if series.step is not Step.DAY:
        return rain_unit_notices(gauge.lazy_name, "rain", total_mm)
    if np.nanquantile(series.values, 1 - 1 / 365) < 15:  # the wettest day of a usual year is no storm
        return rain_unit_notices(gauge.lazy_name, "rain", total_mm, unusual_mm=400, wrong_mm=200)
    return rain_unit_notices(gauge.lazy_name, "rain", total_mm, unusual_mm=100, wrong_mm=0)


def _outlying_year_notices(gauge: Gauge) -> list[Notice]:
    """Return a warning for years whose rain is many times off the rest, as when the unit changes, outside deserts."""
    monthly = gauge.monthly
    normals = np.nan_to_num(monthly_means(monthly))
    expected = monthly.with_values(monthly.present * normals[monthly.months - 1])
    expected_mm = expected.grouped_by(monthly.years())["total"]
    years = monthly.to_pandas().groupby(monthly.years())
    judged = (expected_mm > 0.5 * normals.sum()) & (years.count() >= 6)
    if judged.sum() < 2:
        return []
    totals_mm = years.sum()[judged] / expected_mm[judged] * normals.sum()
    usual_mm = np.quantile(totals_mm, 0.5, method="higher")
    outlying = ((totals_mm < usual_mm / 6) & (usual_mm > 400)) | (totals_mm > max(5 * usual_mm, 1000))
    names = short_list_text(totals_mm.index[outlying].astype(str).tolist())
    return (
        [Notice.serious("outlying_rain_years", record=gauge.lazy_name, years=names, usual=NumberText(usual_mm))]
        if outlying.any()
        else []
    )


def _zero_month_notices(monthly: Series, record: LazyText | str) -> list[Notice]:
    """Return a caution for months of no rain that are wet in other years or, in a short record, between wet ones."""
    suspect = np.zeros(len(monthly), dtype=np.bool_)
    padded = np.pad(monthly.values, 1)
    for month in np.unique(monthly.months[monthly.values == 0]):
        same = monthly.present & (monthly.months == month)
        zeros, others = same & (monthly.values == 0), monthly.values[same & (monthly.values > 0)]
        if same.sum() < 4:
            between_wet = np.minimum(padded[:-2], padded[2:]) > WET_MONTH_MM
            suspect |= zeros & (between_wet | (len(others) > 0 and others.min() > 2 * WET_MONTH_MM))
        elif len(others) > zeros.sum():
            suspect |= zeros & (np.median(others) > WET_MONTH_MM) & (np.quantile(others, 0.1) > WET_MONTH_MM / 3)
    template = N_(
        "{record}: no rain at all in a month of the wet season ({dates}). "
        "If the gauge was not read, leave those cells empty: zeros count as dry days and lower the flows."
    )
    return notices_for_steps(monthly, suspect, "wet_month_without_rain", Severity.CAUTION, template, record=record)


def _daily_record_notices(daily: Series, record: LazyText | str) -> Iterator[Notice]:
    """Yield warnings of dry days that were left blank, and of days far above the other storms."""
    read_mm = daily.values[daily.present]
    gap_count = np.count_nonzero(daily.present[:-1] & ~daily.present[1:])
    has_scattered_gaps = daily.present.mean() <= 0.85 and gap_count >= 0.05 * len(read_mm)  # not a few long ones
    if has_scattered_gaps and np.mean(read_mm == 0) <= 0.02:
        yield Notice.serious("dry_days_left_blank", record=record)
    wettest = np.sort(read_mm)[-10:]
    extreme = daily.values > max(400, 4 * wettest[0])  # as from a misplaced decimal mark, or a month's total
    text = N_("{record}: a day's rain of up to {most} mm is far above all the other storms ({dates}). Check it.")
    values = {"record": record, "most": NumberText(wettest[-1])}
    yield from as_symptoms(notices_for_steps(daily, extreme, "extreme_rain", Severity.CAUTION, text, **values))
