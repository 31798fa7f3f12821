"""From a study, finished or not, to the checked records that the methods use.

`prepare_climate` and `prepare_flows` each give the doubts and exhibits of one step of the wizard.
"""

from dataclasses import replace

import numpy as np

from ..doubts import Doubt, Severity, gravest_first
from ..exhibits import Exhibit
from ..i18n import _
from ..importing.reading import Kind
from ..series import Series, Step
from ..study import Study
from ..study.flows import Donor, FlowRecord
from ..units import readable
from .cleaning import cleaned
from .evaporation import weather_on
from .flow_checks import record_doubts
from .gauges import gauges_of, grid_over
from .pictures import coverage_table, double_mass_charts, flow_chart, rain_chart, seasons_chart
from .rain import catchment_rain
from .rain_checks import rain_doubts
from .records import Climate, Records, SpotFlows
from .stage_checks import rating_errors, readings_doubts
from .water_balance import gauging_doubts, runoff_doubts

TRUSTED_AREA_RATIOS = (0.5, 1.5)


def prepare(study: Study) -> Records:
    """Everything that the study holds, checked, with the rain's gaps filled and the flows moved to the intake."""
    weather = prepare_climate(study)
    flows = prepare_flows(study, weather.climate)
    return replace(
        flows,
        climate=weather.climate,
        doubts=gravest_first(weather.doubts + flows.doubts),
        exhibits=weather.exhibits + flows.exhibits,
    )


def prepare_climate(study: Study) -> Records:
    """Rain, evaporation and temperature alone."""
    doubts: list[Doubt] = []
    gauges = gauges_of(study.rain, doubts)
    doubts += rain_doubts(gauges)
    climate = catchment_rain(gauges, doubts) if gauges else None
    if climate is None:
        return _evaporation_alone(study, doubts)

    rain = climate.rain
    days = grid_over([rain], Step.DAY)
    weather = weather_on(days.times, study, doubts)
    pet = None if weather.pet_mm is None else days.with_values(weather.pet_mm).totals(rain.step)
    warmth = None if weather.temperature_c is None else days.with_values(weather.temperature_c).means(rain.step)
    climate = replace(climate, pet_mm=pet.values if pet else None, temperature_c=warmth.values if warmth else None)
    exhibits: tuple[Exhibit, ...] = (
        rain_chart(climate),
        seasons_chart(climate.usable_rain, pet),
        *(coverage_table(gauge.name, gauge.parts) for gauge in gauges),
        *double_mass_charts(gauges),
    )
    return Records(climate, doubts=gravest_first(doubts), exhibits=exhibits)


def _evaporation_alone(study: Study, doubts: list[Doubt]) -> Records:
    """With no rain to set the period, evaporation is checked over its own, or else over any one year."""
    sources = (study.pet, study.temperature, study.temperature.min if study.temperature else None)
    own = [source.data.series for source in sources if source and source.data and source.data.series]
    any_year = Series.of(Step.DAY, np.array(["2001-01-01", "2001-12-31"], dtype="datetime64[D]"), np.zeros(2))
    days = grid_over(own[:1] or [any_year], Step.DAY)
    pet_mm = weather_on(days.times, study, doubts).pet_mm
    exhibits = () if pet_mm is None else (seasons_chart(None, days.with_values(pet_mm)),)
    return Records(doubts=gravest_first(doubts), exhibits=exhibits)


def prepare_flows(study: Study, climate: Climate | None) -> Records:
    """The gaugings, the flow record and the donor alone, checked against the rain if there is any."""
    doubts: list[Doubt] = []
    exhibits: list[Exhibit] = []
    gaugings = _gaugings(study, doubts)
    if gaugings and study.gaugings:
        doubts += gauging_doubts(gaugings.series, study.site, climate) + readings_doubts(study.gaugings)

    name, record = _("Flow record"), study.flow_record
    flow_error = rating_errors(study, doubts)
    flow = _checked(record, name, doubts)
    if flow and record:
        if area_km2 := record.area_km2 or study.site.area_km2:
            doubts += runoff_doubts(flow, area_km2, climate, name)
        flow = _at_the_intake(flow, record.area_km2, study.site.area_km2, name, doubts)
        exhibits += [flow_chart(name, flow), coverage_table(name, [flow])]

    name = _("Neighbouring river")
    donor = _checked(study.donor, name, doubts)
    if donor and study.donor:
        if study.donor.area_km2:
            doubts += runoff_doubts(donor, study.donor.area_km2, None, name)
        exhibits += [flow_chart(name, donor), coverage_table(name, [donor])]
    return Records(
        gaugings=gaugings,
        flow=flow,
        flow_error=flow_error,
        donor=donor,
        doubts=gravest_first(doubts),
        exhibits=tuple(exhibits),
    )


def _gaugings(study: Study, doubts: list[Doubt]) -> SpotFlows | None:
    if study.gaugings is None or not study.gaugings.in_use:
        return None
    rows = sorted(study.gaugings.in_use, key=lambda row: row.date)
    series = _at_the_intake(study.gaugings.series, study.gaugings.area_km2, study.site.area_km2, _("Gaugings"), doubts)
    return SpotFlows(series, np.array([row.error_pct for row in rows], dtype=np.float64))


def _checked(source: FlowRecord | Donor | None, record: str, doubts: list[Doubt]) -> Series | None:
    if source is None or source.data is None:
        return None
    flow = cleaned(source.data.series, Kind.FLOW, record, doubts)
    if flow:
        doubts += record_doubts(flow, record)
    return flow


def _at_the_intake(
    flow: Series, own_km2: float | None, intake_km2: float | None, record: str, doubts: list[Doubt]
) -> Series:
    if own_km2 is None or own_km2 == intake_km2:
        return flow
    if intake_km2 is None:
        text = _("{record}: the flows cannot be moved to the intake until the site's catchment area is given.")
        doubts.append(Doubt(Severity.SERIOUS, text.format(record=record)))
        return flow
    ratio = intake_km2 / own_km2
    if TRUSTED_AREA_RATIOS[0] <= ratio <= TRUSTED_AREA_RATIOS[1]:
        severity = Severity.NOTE
        text = _("{record}: the flows are moved to the intake by the ratio of the catchment areas, {ratio}.")
    else:
        severity = Severity.CAUTION
        text = _(
            "{record}: the flows are moved to the intake by the ratio of the catchment areas, {ratio}. "
            "Catchments so different in size may not behave alike: measure at the intake too."
        )
    doubts.append(Doubt(severity, text.format(record=record, ratio=readable(ratio))))
    return flow.with_values(flow.values * ratio)
