"""Suggested layouts: a desk study of the streams near the site, whose best few pairs are assessed in full."""

from collections.abc import Callable, Iterator
import pandas as pd
from ..assess import Assessment, assess, hydrology_of
from ..core import InputError, Message, Progress, no_progress, sub_progress
from ..plant.money.prices import per_kw_range
from ..plant.plan import design_basis
from ..plant.sizing.search import sizing_criterion
from ..study import Study
from ..study.from_map import MAP_KEYS, with_terrain
from ..study.options import option_study, with_option
from ..study.plant import NEW_PLANT_DEFAULTS, Plant
from ..study.terrain import Terrain
from ..terrain.positions import Position
from ..terrain.site_map import make_site_map
from .network import SEARCH_RADIUS_M, Network, find_network
from .screening import MIN_HEAD_M, find_pairs, ranked_pairs, shortfall

SUGGESTIONS, FINALISTS, MAX_TRIES = 5, 7, 12
MAX_SHARED_SHARE = 0.5  # of the stream that a layout bypasses, which another may bypass too and still be different
MIN_APART_M = 300  # between the intakes or the powerhouses of two layouts
MIN_KW = 0.5
NOMINAL_HEAD_M = 100.0  # with which the water and the demand are worked out, before any head is known
# What the user settled for their own layout, and is found anew for another.
SETTLED_KEYS = ["design_flow_m3s", "turbine", "jets", "units", "speed_rpm", "head_loss_pct", "closure_s"]
SETTLED_KEYS += ["penstock_material", "penstock_diameter_m", "maker_flow_pct", "maker_efficiency_pct"]


class NoLayouts(InputError):
    """The reason why a map that could be searched has no layout to suggest."""


def suggest_layouts(study: Study, progress: Progress = no_progress) -> list[Assessment]:
    """Return the assessments of up to five layouts near the site, best first. Raise `InputError` if there is none."""
    site_map, study = study.site_map, option_study(study, None)
    if not (study.terrain and site_map and site_map.delineator and site_map.catchment and study.site.area_km2):
        text = Message("To suggest layouts, Headrace needs the whole elevation model and a point on the stream.")
        raise InputError(text, "terrain")
    if site_map.catchment.is_cut:
        raise NoLayouts(site_map.catchment.notices[0].message)
    network = find_network(site_map.delineator, site_map.catchment)
    pairs = find_pairs(network, study.terrain.waypoints(study.plant), sub_progress(progress, 0.05, 0.4))
    if pairs.empty:
        raise NoLayouts(_no_pairs_reason(network))
    flows = assess(_with_quick_method(study).changed(plant=None), sub_progress(progress, 0.4, 0.5))
    plant = study.plant or Plant(gross_head_m=NOMINAL_HEAD_M, **NEW_PLANT_DEFAULTS)
    basis = design_basis(plant.changed(gross_head_m=NOMINAL_HEAD_M, **dict.fromkeys(SETTLED_KEYS)), hydrology_of(flows))
    too_dry = Message("The streams near this point have too little water to spare for even {power:g} kW.", power=MIN_KW)
    if not basis.supply.available.flow_m3s.any():
        raise NoLayouts(too_dry)
    ranked = ranked_pairs(pairs, basis, study.site.area_km2)
    found, failure = list[Assessment](), ""
    for tries, points in enumerate(_different_pairs(network, ranked)):
        done = 0.5 + 0.5 * len(found) / FINALISTS
        layout = assess(_with_quick_method(with_layout(study, *points)), sub_progress(progress, done, done))
        if layout.plant and not layout.plant.bill:
            raise InputError(Message("Give the exchange rate, so that the layouts can be priced."), "plant.money")
        found += [layout] if layout.plant and layout.plant.scheme.rated_kw >= MIN_KW else []
        failure = failure or layout.plan.why_none
        if len(found) == FINALISTS or tries == MAX_TRIES:
            break
    if not found:
        raise NoLayouts(failure or too_dry)
    if not per_kw_range(basis.tariff.money):  # A price for each kW cannot tell one layout from another.
        found.sort(key=lambda layout: _rank(layout, is_for_village=sizing_criterion(basis) == "demand"))
    return found[:SUGGESTIONS]


def _with_quick_method(study: Study) -> Study:
    """Return the study without a comparison of methods, which changes no figure of a layout."""
    return study.changed(method=study.method.changed(compare=False))


def _rank(layout: Assessment, is_for_village: bool) -> tuple[float, float]:
    """Return the key by which layouts are sorted: a village's shortfall and investment, or else the cost of a kWh."""
    plant = layout.plant
    assert plant
    if is_for_village and plant.balance and plant.basis.load and plant.bill:
        return float(shortfall(plant.balance.days_met_share, plant.basis.load.target_share)), float(plant.bill.total)
    return 0, plant.cost_per_kwh or float("inf")


def _no_pairs_reason(network: Network) -> Message:
    """Return the sentences that say why no pair of intake and powerhouse was found."""
    if not len(network.intakes):
        return Message("The elevation model is too rough, or has too many voids, along the streams near this point.")
    return Message(
        "Within {radius:g} km of the point, no reach with sound heights falls by {head} m beside a hillside that could "
        "carry a canal. An elevation model cannot resolve a smaller head: survey it, and type it in.",
        radius=SEARCH_RADIUS_M / 1000,
        head=MIN_HEAD_M,
    )


def _different_pairs(network: Network, pairs: pd.DataFrame) -> Iterator[tuple[Position, Position, Position]]:
    """Yield the intake, forebay and powerhouse of each ranked pair that differs from those before it.

    At first two must share little of the shorter one's reach. If too few do, it is little of the longer one's.
    """
    hillside, taken = network.hillside, list[list[int]]()
    courses = {intake: network.course_below(intake).tolist() for intake in pairs.intake.unique().tolist()}

    def differ(reach: list[int], other: list[int], length_of: Callable[[int, int], int]) -> bool:
        if len(set(reach).intersection(other)) > MAX_SHARED_SHARE * length_of(len(reach), len(other)):
            return False
        return max(hillside.distance_m(reach[end], other[end]) for end in (0, -1)) >= MIN_APART_M

    for length_of in (min, max):
        for intake, forebay, powerhouse in pairs[["intake", "forebay", "powerhouse"]].to_numpy().tolist():
            reach = courses[intake][: courses[intake].index(powerhouse) + 1]
            if length_of is max and len(taken) >= SUGGESTIONS:
                return
            if all(differ(reach, other, length_of) for other in taken):
                taken.append(reach)
                yield hillside.position_of(intake), hillside.position_of(forebay), hillside.position_of(powerhouse)


def with_layout(study: Study, intake: Position, forebay: Position, powerhouse: Position) -> Study:
    """Return the study with these three points, and all else of its layout from the map or recommended."""
    old, site_map = study.terrain, study.site_map
    assert old
    assert site_map
    kept = {key: getattr(old, key) for key in ("file", "crs", "gauging_site", "line_end")}
    terrain = Terrain(**kept, exact_intake=intake, forebay=forebay, powerhouse=powerhouse, canal=True)
    terrain = terrain.changed(data=make_site_map(site_map.delineator, None, intake, terrain.waypoints(study.plant)))
    site = study.site.changed(**intake._asdict(), area_km2=None, elevation_m=None, mean_flow_m3s=None)
    plant = study.plant and study.plant.changed(**dict.fromkeys(SETTLED_KEYS))
    unmeasured = Study(site=site, plant=plant)
    layout = with_terrain(unmeasured, terrain, NEW_PLANT_DEFAULTS, replacing=MAP_KEYS)
    with_it = with_option(study, "", layout)  # which leaves the measured flows where they were taken
    return option_study(with_it, with_it.option[-1])
