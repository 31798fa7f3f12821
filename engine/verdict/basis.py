"""The sentence of a verdict that lists the data on which the answer rests."""

from collections.abc import Iterator
import numpy as np
from ..core import DAYS_PER_YEAR, Joined, LazyText, Message, PluralMessage, Series, Step
from ..core.units import rounded
from ..methods.shared.method import Input
from ..records.gauges import ScaledTo
from ..records.rainfall import RainBasis
from ..records.records import Records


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
