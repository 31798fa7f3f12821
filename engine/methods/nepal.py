"""Nepal's regional methods: MIP (1982) and WECS/DHM (1990). docs/methods/nepal.md names the coefficients' sources."""

from collections.abc import Iterator
from dataclasses import replace
import numpy as np
from ..core import N_, Array, FlowText, InputError, Message, Notice, NumberText, Progress, Series, Severity, Times
from ..core.units import flow_to_runoff_mm
from ..curves.duration import EXCEEDANCE_PCT, DurationCurve
from ..records import Records, month_indices, typical_year
from ..study import MipOptions, Study, WecsOptions
from ..study.from_map import mapped_catchment
from ..terrain.countries import NEPAL, lies_in
from .shared import MEANS_ONLY, catchment_normals_mm, needs, requires
from .shared.method import FlowEstimate, Input, Method, parse_options, rain_from_atlas

DRY_MONTHS = (11, 12, 1, 2, 3, 4)
MIP_HYDROGRAPHS = {  # by region, each month's mean flow over April's
    1: (2.40, 1.80, 1.30, 1, 2.60, 6.00, 14.50, 25.00, 16.50, 8.00, 4.10, 3.10),
    2: (2.24, 1.70, 1.33, 1, 1.21, 7.27, 18.18, 27.27, 20.91, 9.09, 3.94, 3.03),
    3: (2.71, 1.88, 1.38, 1, 1.88, 3.13, 13.54, 25.00, 20.83, 10.42, 5.00, 3.75),
    4: (2.59, 1.88, 1.38, 1, 2.19, 3.75, 6.89, 27.27, 20.91, 6.89, 5.00, 3.44),
    5: (2.42, 1.82, 1.36, 1, 0.91, 2.73, 11.21, 13.94, 10.00, 6.52, 4.55, 3.33),
    6: (2.03, 1.62, 1.27, 1, 2.57, 6.08, 24.32, 33.78, 27.03, 6.08, 3.38, 2.57),
    7: (3.30, 2.20, 1.40, 1, 3.50, 6.00, 14.00, 35.00, 24.00, 12.00, 7.50, 5.00),
}
WECS_MONTHS = np.array([  # C, a, b and c, from January
    (0.01423, 0, 0.9777, 0), (0.01219, 0, 0.9766, 0), (0.009988, 0, 0.9948, 0), (0.007974, 0, 1.0435, 0),
    (0.008434, 0, 1.0898, 0), (0.006943, 0.9968, 0, 0.261), (0.02123, 0, 1.0093, 0.2523), (0.02548, 0, 0.9963, 0.262),
    (0.01677, 0, 0.9894, 0.2878), (0.009724, 0, 0.988, 0.2508), (0.00176, 0.9605, 0, 0.391),
    (0.001485, 0.9536, 0, 0.3607),
])  # fmt: skip
WECS_CURVE_PCT = (0, 5, 20, 40, 60, 80, 95, 100)
WECS_CURVE = np.array([  # ln C, a, b and c; the flow at 100% has its own form
    (-3.5346, 0, 0.9398, 0.3739), (-3.4978, 0, 0.9814, 0.2670), (-5.4357, 0.9824, 0, 0.4408),
    (-5.9543, 1.0070, 0, 0.3231), (-6.4846, 1.0004, 0, 0.3016), (-4.8508, 0, 1.0375, 0), (-5.4716, 0, 1.0776, 0),
])  # fmt: skip
WECS_FITTED_KM2, MIP_PREFERRED_KM2 = (4, 54_100), 100
MONSOON_SHARE = 0.8  # of the year's rain: a judgement
HIGH_GROUND_M = 3500  # a catchment of this mean height may well reach 5,000 m: a judgement


def on_dates(monthly: Array, times: Times) -> Array:
    """Return twelve monthly values interpolated to these dates: each belongs to the 15th, and a month has 30 days."""
    day = (times.astype("datetime64[D]") - times.astype("datetime64[M]")).astype(np.int64) + 1
    return np.asarray(np.interp(month_indices(times) + (day - 15) / 30, np.arange(12), monthly, period=12))


def wecs_flows_m3s(area_km2: float, below_5000_km2: float, monsoon_mm: float) -> tuple[Array, Array]:
    """Return the monthly means and the flows at `WECS_CURVE_PCT`: Q = C A^a (A5 + 1)^b W^c, for 4 to 54,100 km²."""
    logs = np.log([area_km2, below_5000_km2 + 1, monsoon_mm])
    least_m3s = max(0.08149 * np.sqrt(below_5000_km2 + 1) - 0.09892, 1e-3) ** 2  # a negative root means no flow
    points_m3s = np.exp(WECS_CURVE[:, 0] + WECS_CURVE[:, 1:] @ logs)
    return WECS_MONTHS[:, 0] * np.exp(WECS_MONTHS[:, 1:] @ logs), np.append(points_m3s, least_m3s)


def _site_notices(study: Study) -> Iterator[Notice]:
    """Yield the warning that the flows are means, and another if the stream is unlike those that gave the tables."""
    yield MEANS_ONLY
    site = study.site
    if site.large_lakes or site.dries_up or (site.position and not lies_in(NEPAL, site.position)):
        yield Notice.serious("stream_unlike_nepals")


def _runoff_notices(study: Study, records: Records, year: Series, monsoon_mm: float = 0) -> Iterator[Notice]:
    """Yield a warning if this year of flows carries more water than the rain: as known, or as the monsoon's implies."""
    known_mm = (records.rainfall.yearly_mm or 0) * (records.rainfall.catchment_factor or 1)
    rain_mm, area_km2 = max(known_mm, monsoon_mm / MONSOON_SHARE), study.site.area_km2
    if rain_mm and area_km2 and (runoff_mm := flow_to_runoff_mm(year.mean(), area_km2, 365)) > rain_mm:
        yield Notice.of(
            "more_runoff_than_rain",
            Severity.SERIOUS if runoff_mm > 1.5 * rain_mm else Severity.CAUTION,
            runoff=NumberText(runoff_mm),
            rain=NumberText(rain_mm),
        )


def run_mip(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the region's monthly flows, scaled to the dry-season gauging that gives the lowest April flow."""
    region, gaugings, notices = parse_options(study, MipOptions).mip_region, records.gaugings, [*_site_notices(study)]
    if not (region and gaugings and gaugings.values.all()):
        raise InputError(Message("MIP cannot describe a stream that dries up. Use the ensemble."), "gaugings")
    hydrograph, is_dry_season = np.array(MIP_HYDROGRAPHS[region]), np.isin(gaugings.months, DRY_MONTHS)
    ordinates = on_dates(hydrograph, gaugings.times)
    if is_dry_season.any():
        ordinates[~is_dry_season] = np.nan
    else:
        notices.append(Notice.serious("no_dry_season_gauging"))
    april_m3s = float(np.nanmin(gaugings.values / ordinates))
    template = N_("Region {region} is scaled to {flow} in April, the least that the gaugings in use give.")
    basis, flows = Message(template, region=region, flow=FlowText(april_m3s)), typical_year(april_m3s * hydrograph)
    notices += _runoff_notices(study, records, flows)
    estimate = FlowEstimate.of(flows, notices, basis=basis, dated_step=None, inputs_used=Input.GAUGINGS | Input.REGION)
    return replace(estimate, expected_at_gaugings_m3s=april_m3s * ordinates)


def _share_below_5000(study: Study, records: Records, notices: list[Notice]) -> float:
    """Return the share of the catchment below 5,000 m: from the map's heights, or else 1, with a notice."""
    if catchment := mapped_catchment(study):
        return catchment.share_below(5000)
    height_m = study.site.elevation_m or (records.atlas.height_m + records.atlas.relief_m if records.atlas else 0)
    severity = Severity.SERIOUS if study.site.snow_fed or height_m > HIGH_GROUND_M else Severity.NOTE
    notices.append(Notice.of("area_below_5000_assumed", severity))
    return 1.0


def run_wecs(study: Study, records: Records, progress: Progress) -> FlowEstimate:
    """Return the monthly flows and the duration curve of WECS/DHM, which are separate regressions."""
    options, area_km2, notices = parse_options(study, WecsOptions), study.site.area_km2, [*_site_notices(study)]
    assert area_km2
    if (below_km2 := options.area_below_5000_km2) is None:
        below_km2 = area_km2 * _share_below_5000(study, records, notices)
    if below_km2 > area_km2:
        raise InputError(Message("This cannot be more than the catchment area."), "method.options.area_below_5000_km2")
    monsoon_mm = options.monsoon_rain_mm or max(float(catchment_normals_mm(records)[5:9].sum()), 1.0)
    monthly_m3s, points_m3s = wecs_flows_m3s(area_km2, below_km2, monsoon_mm)
    is_unfit = not WECS_FITTED_KM2[0] <= area_km2 <= WECS_FITTED_KM2[1] or (np.diff(points_m3s) > 0).any()
    if is_unfit or area_km2 < MIP_PREFERRED_KM2:
        notices.append(Notice.of("catchment_unsuited_to_wecs", Severity.SERIOUS if is_unfit else Severity.CAUTION))
    template = N_(
        "It takes {area} km² below 5,000 m, and {rain} mm of rain from June to September. Energy is worked out from "
        "its monthly means, and not from its curve, which has other equations."
    )
    rain_input = Input.RAIN_RECORD if records.rainfall.is_record else Input.LONG_TERM_RAIN
    year = typical_year(monthly_m3s)
    return FlowEstimate(
        DurationCurve(np.exp(np.interp(EXCEEDANCE_PCT, WECS_CURVE_PCT, np.log(np.minimum.accumulate(points_m3s))))),
        year.mean(),
        year,
        basis=Message(template, area=NumberText(below_km2, 4), rain=NumberText(monsoon_mm)),
        notices=(*notices, *_runoff_notices(study, records, year, options.monsoon_rain_mm or 0)),
        dated_step=None,
        expected_at_gaugings_m3s=on_dates(monthly_m3s, records.gaugings.times) if records.gaugings else None,
        inputs_used=Input.REGION if options.monsoon_rain_mm else Input.REGION | rain_input,
        from_atlas=() if options.monsoon_rain_mm else rain_from_atlas(records),
    )


MIP = Method(
    name="mip",
    title=N_("MIP (Nepal)"),
    summary=N_("Scales the monthly flows of one of Nepal's seven regions to a gauging of the dry season."),
    source=N_("Medium Irrigation Project (1982), as in the Civil Works Guidelines for Micro-Hydropower in Nepal."),
    needs=(
        requires(Message("a gauging from November to April"), lambda study: study.gaugings and study.gaugings.in_use),
        requires(Message("the MIP region"), lambda study: study.method.options.get("mip_region")),
    ),
    run=run_mip,
    options=MipOptions,
    country=NEPAL,
)
WECS = Method(
    name="wecs",
    title=N_("WECS/DHM 1990 (Nepal)"),
    summary=N_("Gives monthly flows and a duration curve from the area and the monsoon rain. It uses no gauging."),
    source=N_("WECS and DHM (1990), as in the Civil Works Guidelines for Micro-Hydropower in Nepal."),
    needs=(needs.area, lambda study: None if study.method.options.get("monsoon_rain_mm") else needs.any_rain(study)),
    run=run_wecs,
    options=WecsOptions,
    country=NEPAL,
)
