"""Suggested layouts: a desk study of the streams near the site, whose best few pairs are assessed in full."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any
import pandas as pd
from ..assess import Assessment, assess, hydrology_of
from ..core import InputError, LazyText, Message, Progress, no_progress, sub_progress
from ..plant.fixing import freed
from ..plant.money.prices import per_kw_range
from ..plant.plan import design_basis
from ..plant.sizing.search import sizing_criterion
from ..study import NEW_PLANT_DEFAULTS, Plant, Study, Terrain
from ..study.from_map import MAP_KEYS, with_terrain
from ..study.options import option_study, with_option
from ..study.plant import NOMINAL_HEAD_M, plant_before_head
from ..terrain.positions import Position
from ..terrain.route import HEAD_ERROR_M
from ..terrain.site_map import make_site_map
from .network import SEARCH_RADIUS_M, Network, find_network
from .screening import find_pairs, ranked_pairs, shortage_factor

SUGGESTIONS, FINALISTS, MAX_TRIES = 5, 7, 12
MAX_SHARED_SHARE = 0.5  # of the stream that a layout bypasses, which another may bypass too and still be different
MIN_APART_M = 300  # between the intakes or the powerhouses of two layouts
MIN_KW = 0.5
MAX_COST_RATIO = 2  # to the best layout's, past which none is worth a survey
MACHINE_KEYS = ("head_loss_pct", "closure_s", "maker_flow_pct", "maker_efficiency_pct")  # of the user's own plant
TOO_DRY = Message("The streams near this point have too little water to spare for even {power:g} kW.", power=MIN_KW)
Points = tuple[Position, Position, Position]  # the intake, the forebay and the powerhouse


class NoLayouts(InputError):
    """The reason why a map that could be searched has no layout to suggest."""


def suggest_layouts(
    study: Study, progress: Progress = no_progress, new_plant: Mapping[str, Any] = NEW_PLANT_DEFAULTS
) -> list[Assessment]:
    """Return the assessments of up to five layouts near the site, best first. Raise `InputError` if there is none."""
    site_map, study = study.site_map, _unsettled(study, study.plant or plant_before_head(new_plant))
    if not (study.terrain and site_map and site_map.delineator and site_map.catchment and study.site.area_km2):
        text = Message("Give a point on the stream, and the elevation tiles. A saved study needs them again.")
        raise InputError(text, "terrain")
    if site_map.catchment.is_cut:
        raise NoLayouts(site_map.catchment.notices[0].message)
    network = find_network(site_map.delineator, site_map.catchment)
    pairs = find_pairs(network, study.terrain.waypoints(study.plant), sub_progress(progress, 0.05, 0.4))
    if pairs.empty:
        raise NoLayouts(_no_pairs_reason(network))
    flows = assess(study.changed(plant=None), sub_progress(progress, 0.4, 0.5))
    assert study.plant
    basis = design_basis(study.plant.changed(gross_head_m=NOMINAL_HEAD_M), hydrology_of(flows))
    if not basis.supply.available.flow_m3s.any():
        raise NoLayouts(TOO_DRY)
    points = _different_pairs(network, ranked_pairs(pairs, basis, study.site.area_km2))
    found = _assess_finalists(study, points, sub_progress(progress, 0.5, 1))
    if per_kw_range(basis.tariff.money):  # A price for each kW cannot tell one layout from another.
        return found[:SUGGESTIONS]
    costs = {layout: _ranking_cost(layout, sizing_criterion(basis) == "demand") for layout in found}
    max_cost = MAX_COST_RATIO * min(costs.values())
    return [layout for layout in sorted(found, key=costs.__getitem__) if costs[layout] <= max_cost][:SUGGESTIONS]


def _assess_finalists(study: Study, ranked: Iterator[Points], progress: Progress) -> list[Assessment]:
    """Return the assessments of the first few of these layouts that have a plant, or raise `NoLayouts`."""
    found, failures = list[Assessment](), list[LazyText | str]()
    for points in islice(ranked, MAX_TRIES):
        done = len(found) / FINALISTS
        try:
            layout = assess(study_laid_out_at(study, *points), sub_progress(progress, done, done))
        except InputError as error:
            failures.append(error.message)
            continue
        if not layout.plant:
            failures.append(layout.plan.why_none)
        elif not layout.plant.bill:
            raise InputError(Message("Give the exchange rate, so that the layouts can be priced."), "plant.money")
        elif layout.plant.scheme.rated_kw < MIN_KW:
            failures.insert(0, TOO_DRY)
        else:
            found.append(layout)
        if len(found) == FINALISTS:
            break
    if not found:
        raise NoLayouts(failures[0])
    return found


def _unsettled(study: Study, plant: Plant) -> Study:
    """Return the chosen scheme alone, with no comparison of methods, and with every size left to be recommended."""
    plant = freed(plant.changed(fixed_keys=(), **dict.fromkeys(MACHINE_KEYS)))
    return option_study(study, None).changed(method=study.method.changed(compare=False), plant=plant)


def _ranking_cost(layout: Assessment, is_for_village: bool) -> float:
    """Return a village's investment with its penalty for days short, or else the cost of a kWh."""
    plant = layout.plant
    assert plant
    if is_for_village and plant.balance and plant.basis.load and plant.bill:
        return float(plant.bill.total * shortage_factor(plant.balance.days_met_share, plant.basis.load.target_share))
    return plant.cost_per_kwh or float("inf")


def _no_pairs_reason(network: Network) -> Message:
    if not len(network.intakes):
        return Message("The elevation model is too rough, or has too many voids, along the streams near this point.")
    return Message(
        "Within {radius:g} km of the point, no reach with sound heights falls by {head} m beside a hillside that could "
        "carry a canal. An elevation model cannot resolve a smaller head: survey it, and type it in.",
        radius=SEARCH_RADIUS_M / 1000,
        head=HEAD_ERROR_M,
    )


def _different_pairs(network: Network, pairs: pd.DataFrame) -> Iterator[Points]:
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


def study_laid_out_at(study: Study, intake: Position, forebay: Position, powerhouse: Position) -> Study:
    """Return the study with these three points, and its area, head and lengths from the map."""
    old, site_map = study.terrain, study.site_map
    assert old
    assert site_map
    kept = {key: getattr(old, key) for key in ("file", "crs", "gauging_site", "line_end")}
    terrain = Terrain(**kept, exact_intake=intake, forebay=forebay, powerhouse=powerhouse, canal=True)
    terrain = terrain.changed(data=make_site_map(site_map.delineator, None, intake, terrain.waypoints(study.plant)))
    site = study.site.changed(**intake._asdict(), area_km2=None, elevation_m=None)
    layout = with_terrain(Study(site=site, plant=study.plant), terrain, replacing=MAP_KEYS)
    with_it = with_option(study, "", layout)  # which leaves measured flows in their place, and scales a known mean
    return option_study(with_it, with_it.option[-1])
