"""The evidence for an estimate: the data on which it rests, in figures and in a sentence, and their flaws."""

from collections.abc import Iterator
from dataclasses import dataclass
import numpy as np
from ..core import DAYS_PER_YEAR, Joined, LazyText, Message, Notice, PluralMessage, Series, Step, rounded
from ..methods.shared.method import FlowEstimate, Input, Method
from ..records import Measurements, RainBasis, Records, ScaledTo
from ..records.satellite import SatelliteDownload, satellite_download
from ..study import Study
from . import weaknesses
from .plausibility import excess_runoff_notices, mean_flow_notices, stage_as_flow_notices
from .timing import timing_notices
from .verification import Verification
from .weaknesses import FIRM_MEASUREMENTS, covered_months, measured_part, visit_shares

# These constants are judgements.
FIRM_RECORD_YEARS = 5
FIRM_MEASUREMENTS_WITHOUT_RAIN = 12  # with no daily rain on their days, each says less
FIRM_MONTHS = 6  # different calendar months
TOLERATED_UNMEASURED_SHARE = 0.1  # of a record's days: sound records too have a few that look stuck or filled in
ONE_VISIT_DAYS = 2  # gaugings no further apart see the same state of the stream


@dataclass(frozen=True)
class Evidence:
    basis: Message  # the sentence that lists the data on which the estimate rests
    measurements: float  # the effective number of independent measurements, from the gaugings and the record
    months: int  # the calendar months in which the stream was measured
    record_days: float  # of daily flows, without those that were not measured unless they are few
    coarse_record: bool  # the record holds ten-day or monthly means
    is_modelled: bool  # by a model of the catchment, which carries the measurements to the long term
    unused_gaugings: int
    lacks_daily_rain: bool  # on the days of most measurements, and a model of the catchment could use it
    satellite: SatelliteDownload | None  # rain that would help such a model

    @property
    def has_long_record(self) -> bool:
        """Whether the estimate rests on five years or more of this stream's daily flows."""
        return self.record_days >= FIRM_RECORD_YEARS * 365

    @property
    def is_well_gauged(self) -> bool:
        """Whether there are enough measurements, in enough months, for the grade `firm`."""
        needed = FIRM_MEASUREMENTS_WITHOUT_RAIN if self.lacks_daily_rain else FIRM_MEASUREMENTS
        return self.measurements >= needed and self.months >= FIRM_MONTHS


def collect_evidence(
    study: Study, records: Records, method: Method, estimate: FlowEstimate, verification: Verification
) -> Evidence:
    """Return how many measurements, months and days of record an estimate rests on, and what it lacks."""
    check = verification.gaugings
    gauged_months, visits = [], 0.0
    if check and Input.GAUGINGS in estimate.inputs_used:
        gauged_months = check.measured.months[check.matched].tolist()
        days = Step.DAY.number_of(check.measured.times)
        near = np.searchsorted(days, days + ONE_VISIT_DAYS, "right") - np.searchsorted(days, days - ONE_VISIT_DAYS)
        visits = np.minimum(visit_shares(check.measured), 1 / near)[check.matched].sum()  # close dates share a visit
    record = records.flow if Input.FLOW_RECORD in estimate.inputs_used else None
    measured = measured_part(record) if record else None
    record_days: float = 0
    if record and measured and record.step is Step.DAY:
        given_days, measured_days = float(record.present.sum()), float(measured.present.sum())
        record_days = given_days if measured_days >= (1 - TOLERATED_UNMEASURED_SHARE) * given_days else measured_days
    months = len({*gauged_months, *covered_months(measured)})
    is_daily = bool(records.climate and records.climate.rain.step is Step.DAY)
    is_covered = bool(verification.on_record or (check and check.by_date.mean() >= 0.5))
    return Evidence(
        basis=basis_sentence(records, estimate.inputs_used, len(gauged_months)),
        measurements=float(visits + Measurements.of(measured).effective_weight.sum()),
        months=months,
        record_days=record_days,
        coarse_record=bool(record and record.step is not Step.DAY),
        is_modelled=method.models_catchment,
        unused_gaugings=len(check.measured) - len(gauged_months) if check else 0,
        lacks_daily_rain=method.models_catchment and not (is_daily and is_covered),
        satellite=satellite_download(study, records) if method.models_catchment and months else None,
    )


def find_weaknesses(study: Study, records: Records, estimate: FlowEstimate) -> list[Notice]:
    """Return the flaws of the measured flows that the estimate rests on, and of the size of its mean flow."""
    area_km2 = None if study.has_constant_flow else study.site.area_km2
    measured = [flows for flows in (records.gaugings, records.flow) if flows]
    notices = mean_flow_notices(estimate.mean_flow_m3s, area_km2, measured)
    record = records.flow if Input.FLOW_RECORD in estimate.inputs_used else None
    if record:
        notices += all_record_weaknesses(record, study, records)
    if records.gaugings and Input.GAUGINGS in estimate.inputs_used:
        notices += weaknesses.gauging_weaknesses(records.gaugings, estimate.curve, record)
        notices += stage_as_flow_notices(study, records, "gaugings")
    return notices


def all_record_weaknesses(record: Series, study: Study, records: Records) -> list[Notice]:
    """Return the flaws of this stream's record: by itself, and against the gaugings and the climate."""
    key = "flow" if study.flow else "stage"
    rain = records.climate.usable_rain if records.climate else None
    flaws = weaknesses.record_weaknesses(record, records.gaugings, key, rain)
    flaws += [*stage_as_flow_notices(study, records, key), *timing_notices(record, study.site, records, key)]
    return [*flaws, *excess_runoff_notices(record, study.site.area_km2, records, key)]


def basis_sentence(records: Records, inputs: Input, gauging_count: int) -> Message:
    """Return the sentence that names each of the inputs that was used, with the length of each record."""
    names: list[LazyText] = [Message("the flow that was given")] if Input.KNOWN_FLOW in inputs else []
    if gauging_count:
        names.append(PluralMessage("{count} gauging", "{count} gaugings", gauging_count))
    if records.flow and Input.FLOW_RECORD in inputs:
        names.append(Message("this stream's flow record ({length})", length=_length_text(records.flow)))
    if records.donor and Input.NEIGHBOUR in inputs:
        names.append(Message("a neighbouring gauge ({length})", length=_length_text(records.donor)))
    names += _rain_names(records, inputs)
    if Input.REGION in inputs:
        names.append(Message("the curves of other streams in a region"))
    if not inputs:
        names.append(Message("the parameters that were given"))
    *first, last = names or [Message("the catchment's attributes")]
    listed = Message("{things} and {last}", things=Joined(first, ", "), last=last) if first else last
    return Message("The answer rests on {things}.", things=listed)


def _rain_names(records: Records, inputs: Input) -> Iterator[LazyText]:
    """Yield the names of the rain records that were used, and of the source of the long-term rain."""
    long_term: dict[RainBasis, LazyText] = {
        RainBasis.NORMALS: ScaledTo.NORMALS.value,
        RainBasis.YEARLY: ScaledTo.ANNUAL_RAIN.value,
        RainBasis.ATLAS: Message("the built-in climate atlas"),
        RainBasis.NOTHING: Message("what other streams do, with no rain data"),
    }
    if (climate := records.climate) and Input.RAIN_RECORD in inputs:
        long_term[RainBasis.NOTHING] = Message("what other streams do")
        gauged = climate.outside_gaps(np.where(climate.from_satellite, np.nan, climate.rain.values))
        satellite = climate.outside_gaps(np.where(climate.from_satellite, climate.rain.values, np.nan))
        by_step = {
            Step.DAY: Message("daily rain ({length})", length=_length_text(gauged)),
            Step.TEN_DAY: Message("ten-day totals of rain ({length})", length=_length_text(gauged)),
            Step.MONTH: Message("monthly totals of rain ({length})", length=_length_text(gauged)),
        }
        if gauged.present.any():
            yield by_step[gauged.step]
        if satellite.present.any():
            yield Message("satellite rain ({length})", length=_length_text(satellite))
        if not gauged.present.any():
            yield from dict.fromkeys(gauge.scaled_to.value for gauge in records.gauges if gauge.scaled_to)
    if Input.LONG_TERM_RAIN in inputs and records.rainfall.basis in long_term:
        yield long_term[records.rainfall.basis]


def _length_text(record: Series) -> Message:
    """Return the time that a record's values cover: in days under two years, and otherwise in years to two digits."""
    days = int(record.days[record.present].sum())
    if days < 2 * 365:
        return PluralMessage("{count} day", "{count} days", days)
    return Message("{years:g} years", years=rounded(days / DAYS_PER_YEAR, 2))
