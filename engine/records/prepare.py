"""The preparation of a study, finished or not, into the checked records that the methods use."""

from collections.abc import Sequence
from dataclasses import replace
import numpy as np
from ..atlas import AtlasClimate
from ..core import N_, Array, Joined, LazyText, Message, NumberText, Series
from ..core.notices import Diagnosis, Notice, Severity, in_display_order, with_default_key
from ..importing.common.reading import Kind
from ..study import DEFAULT_GAUGING_ERROR_PCT, Donor, FlowRecord, RainGauge, Site, Study
from ..study.from_map import with_gauged_area
from . import evaporation, gauging_checks, rain_checks, seasons, water_balance
from .atlas_checks import GivenRain, agrees_with_atlas, atlas_notices, hemisphere_notices
from .gauges import Gauge, combined_normals_mm, prepare_gauges
from .rain import catchment_rain, unread_months_notices
from .rainfall import long_term_rainfall
from .records import Records
from .satellite import satellite_position_notices, with_satellite_scaled
from .series_checks import drop_impossible_values, flow_record_notices
from .unit_errors import GivenFlows, field_name

TRUSTED_AREA_RATIOS = (0.5, 1.5)  # the usual rule of thumb for the drainage-area ratio method
_FLOW_FIELDS = ("gaugings", "gauging_error", "flow", "flow_error", "donor", "given_flows")  # of `Records`


def prepare(study: Study) -> Records:
    """Return all the study's records, checked, with the rain's gaps filled and the flows moved to the intake."""
    weather = prepare_climate(study)
    flows = prepare_flows(study, weather)
    notices = in_display_order(weather.notices + flows.notices)
    return replace(weather, notices=notices, **{name: getattr(flows, name) for name in _FLOW_FIELDS})


def prepare_climate(study: Study) -> Records:
    """Return the checked records of rain, evaporation and temperature alone, with the notices of the Rain step."""
    notices: list[Notice] = []
    gauges, normals_mm = prepare_gauges(study.rain, notices), combined_normals_mm(study.rain, notices)
    records = climate_records(study, gauges, normals_mm, study.site.atlas_climate)
    unscaled = [gauge for gauge in records.gauges if not gauge.scaled_to]  # the others' own amounts are not used
    notices = with_default_key("rain", [*notices, *rain_checks.rain_record_notices(gauges)])
    notices += [*_rain_total_notices(study.site, unscaled, normals_mm), *satellite_position_notices(study)]
    if records.climate:
        stands_alone = records.rainfall.is_record or not records.rainfall.has_seasons
        notices += unread_months_notices(records.climate, stands_alone)
    latitude_is_blamed = any(notice.key == "site.latitude" for notice in notices)
    notices += [*records.notices, *([] if latitude_is_blamed else hemisphere_notices(study, records))]
    if gauge_with_temperatures(study):
        notices.append(Notice.note("temperatures_in_rain_file_unused", "temperature"))
    return replace(records, notices=in_display_order(notices))


def gauge_with_temperatures(study: Study) -> RainGauge | None:
    """Return the first rain gauge whose file also holds temperatures, or None if none does or the study has some."""
    offers = (table for table in study.rain if table.files and table.data and table.data.has_temperatures)
    return None if study.temperature else next(offers, None)


def climate_records(
    study: Study, gauges: Sequence[Gauge], normals_mm: Array | None, atlas: AtlasClimate | None
) -> Records:
    """Return the weather records that these gauges, normals and atlas give, without the checks on the rain."""
    notices: list[Notice] = []
    gauges = [with_satellite_scaled(gauge, gauges, normals_mm, study.site.mean_rain_mm, notices) for gauge in gauges]
    climate = catchment_rain(gauges, notices) if gauges else None
    rainfall = long_term_rainfall(climate.usable_rain if climate else None, normals_mm, study.site.mean_rain_mm, atlas)
    records = Records(tuple(notices), climate=climate, rainfall=rainfall, atlas=atlas, gauges=tuple(gauges))
    return evaporation.with_evaporation(records, study)


def _rain_total_notices(site: Site, gauges: Sequence[Gauge], normals_mm: Array | None) -> list[Notice]:
    """Return warnings for each source of rain that conflicts with the atlas, or else with any usual climate."""
    sources: dict[GivenRain, list[Notice]] = {}
    for gauge in gauges:
        years = float(seasons.years_of_each_month(gauge.monthly).mean())
        record = GivenRain(gauge.lazy_name, "rain", seasons.monthly_normals_mm(gauge.monthly), years)
        sources[record] = rain_checks.record_unit_notices(gauge)
    if normals_mm is not None:
        normals = GivenRain(field_name("rain"), "rain", normals_mm)
        sources[normals] = rain_checks.rain_unit_notices(normals.name, normals.key, normals.yearly_mm)
    if site.mean_rain_mm:
        key = "site.mean_rain_mm"
        annual = GivenRain(field_name(key), key, np.full(12, site.mean_rain_mm / 12), has_seasons=False)
        sources[annual] = rain_checks.rain_unit_notices(annual.name, key, site.mean_rain_mm)
    notices = atlas_notices(site, [rain for rain in sources if rain.years])
    diagnosed_keys = {notice.key for notice in notices if isinstance(notice, Diagnosis)}
    for rain, unit_notices in sources.items():
        if rain.key not in diagnosed_keys and not (rain.years and agrees_with_atlas(rain, site.atlas_climate)):
            notices += unit_notices
    return notices


def prepare_flows(study: Study, weather: Records) -> Records:
    """Return the gaugings and flow records alone, checked against this weather, with the notices of the Flows step."""
    notices: list[Notice] = []
    study = with_gauged_area(study)
    measured: list[GivenFlows] = []
    gaugings, gauging_error = None, np.empty(0)
    if study.gaugings and study.gaugings.in_use:
        gauged_km2, intake_km2 = study.gaugings.area_km2, study.site.area_km2
        gaugings = transfer_to_intake(study.gaugings.series, gauged_km2, intake_km2, Message("Gaugings"), notices)
        by_date = sorted(study.gaugings.in_use, key=lambda row: row.date)
        gauging_error = np.array([row.error_pct or DEFAULT_GAUGING_ERROR_PCT for row in by_date]) / 100
        notices += gauging_checks.future_notices(gaugings)
        notices += gauging_checks.uncovered_notices(gaugings, weather.climate) if weather.climate else []
        notices += with_default_key("gaugings", gauging_checks.flood_notices(gaugings, study.site, weather))
        notices += with_default_key("gaugings", gauging_checks.readings_notices(study.gaugings))
        for has_unit in (True, False):
            if rows := tuple(row for row in study.gaugings.in_use if (row.technique is None) is has_unit):
                series = study.gaugings.model_copy(update={"rows": rows}).series
                measured.append(_on_this_stream(study.site, "gaugings", series, gauged_km2, has_unit))

    record = study.flow_record
    flow_error = gauging_checks.rating_errors(study, notices)
    key = "flow" if study.flow else "stage"
    flow = _checked_flow(record, field_name("flow"), key, notices)
    if flow and record:
        measured.append(_on_this_stream(study.site, key, flow, record.area_km2))
        flow = transfer_to_intake(flow, record.area_km2, study.site.area_km2, field_name("flow"), notices)

    if (donor := _checked_flow(study.donor, field_name("donor"), "donor", notices)) and study.donor:
        measured.append(GivenFlows("donor", donor, study.donor.area_km2, "donor.area_km2"))
    # A spring or a canal draws on more land than lies above it, so its gaugings need not fit the area.
    balanced = [given for given in measured if not (study.has_constant_flow and given.key == "gaugings")]
    notices += water_balance.balance_notices(study, weather, balanced)
    flows = Records(gaugings=gaugings, gauging_error=gauging_error, flow=flow, flow_error=flow_error, donor=donor)
    return replace(flows, given_flows=tuple(measured), notices=in_display_order(notices))


def _on_this_stream(site: Site, key: str, flows: Series, own_km2: float | None, has_unit: bool = True) -> GivenFlows:
    area_key = f"{key}.area_km2" if own_km2 else "site.area_km2"
    return GivenFlows(key, flows, own_km2 or site.area_km2, area_key, has_unit)


def _checked_flow(source: FlowRecord | Donor | None, name: LazyText, key: str, notices: list[Notice]) -> Series | None:
    """Return a flow record in m3/s without its impossible values, or None if it has no data, and add notices."""
    if source is None or source.data is None:
        return None
    own_notices: list[Notice] = []
    flow = drop_impossible_values(source.data.series, Kind.FLOW, name, own_notices)
    notices += with_default_key(key, own_notices + (flow_record_notices(flow, name) if flow else []))
    return flow


def transfer_to_intake(
    flow: Series, own_km2: float | None, intake_km2: float | None, record: LazyText | str, notices: list[Notice]
) -> Series:
    """Return flows in m3/s moved to the intake by the ratio of the catchment areas, if both are known. Add notices."""
    if own_km2 is None or own_km2 == intake_km2:
        return flow
    if intake_km2 is None:
        notices.append(gauging_checks.no_intake_area_notice(record))
        return flow
    ratio = intake_km2 / own_km2
    template = N_("{record}: the flows are moved to the intake by the ratio of the catchment areas, {ratio}.")
    message = Message(template, record=record, ratio=NumberText(ratio))
    if TRUSTED_AREA_RATIOS[0] <= ratio <= TRUSTED_AREA_RATIOS[1]:
        notices.append(Notice("flows_moved_to_intake", Severity.NOTE, message))
    else:
        advice = Message("Catchments so different in size may not behave alike: measure at the intake too.")
        notices.append(Notice("flows_moved_too_far", Severity.CAUTION, Joined([message, advice])))
    return flow.with_values(flow.values * ratio)
