"""Every pair of intake and powerhouse on a network, each with its canal, ranked by a rough cost.

The rough cost only chooses which few pairs are designed in full. Its constants are judgements.
"""

import math
import numpy as np
import pandas as pd
from ..core import Array, Progress
from ..plant.money import prices
from ..plant.penstock.catalogue import STEEL
from ..plant.sizing.search import sizing_criterion
from ..plant.sizing.search_space import DesignBasis
from ..plant.waterway.canal import LININGS, design_canal
from ..study.canal import Canal
from ..terrain.flow_routing import Cells
from ..terrain.route import HEAD_ERROR_M, LINE_DETOUR, USUAL_CANAL_SLOPE, Waypoints
from .network import Network

NOISE_M = 10  # the usual error of a head, which is taken off so that the search does not favour short, noisy drops
MAX_CANAL_M, MAX_SLOPE = 3000, 1.0  # ground steeper than 45°, across a canal or along a penstock, is a cliff
MAX_INTAKES, MAX_POWERHOUSES = 400, 60  # the second for each intake; more are thinned evenly
PENSTOCK_M_S, MIN_WALL_M, WALL_PER_M2 = 2.5, 0.0015, 5e-5  # the wall grows with bore times head
SHORTAGE_PENALTY = 5  # each point of the days by which a village's target is missed counts as so many % of the cost
LINE_USD_PER_KM = 8000


def _thinned(cells: Cells, most: int) -> Cells:
    """Return at most this many of the cells, evenly spread, with the first and the last."""
    return cells.take(np.linspace(0, len(cells) - 1, min(most, len(cells))).round().astype(int))


def find_pairs(network: Network, waypoints: Waypoints, progress: Progress) -> pd.DataFrame:
    """Return a row for each workable pair: its three cells, its area, its least head, and its lengths in m."""
    hillside, routing, pairs = network.hillside, network.hillside.routing, []
    intakes = _thinned(network.intakes[routing.accumulation_km2.take(network.intakes).argsort()], MAX_INTAKES)
    if not len(intakes):
        return pd.DataFrame()
    canals = hillside.trace_canals(intakes, waypoints.canal_slope, MAX_CANAL_M)
    side_slope, _crossings = hillside.survey(canals.points)
    meets_void = np.logical_or.accumulate(network.is_near_void.take(hillside.cells_at(canals.points)), axis=-1)
    for number, intake in enumerate(intakes.tolist()):
        progress(number / len(intakes))
        below, top_m = network.course_below(intake), network.lowest_upstream_m.flat[intake]
        below = below[network.is_sound.take(below) & (top_m - routing.filled_m.take(below) >= HEAD_ERROR_M)]
        if not len(below := _thinned(below, MAX_POWERHOUSES)):
            continue
        powerhouses, head_m = hillside.points_of(below), top_m - routing.filled_m.take(below)
        bank, station, is_clear = hillside.best_forebays(canals, number, powerhouses)
        forebay = number, bank, station
        across_m = np.linalg.norm(powerhouses - canals.points[forebay], axis=1)
        line_end = hillside.from_degrees(*waypoints.line_end) if waypoints.line_end else powerhouses
        columns = {
            "intake": intake,
            "forebay": hillside.cells_at(canals.points[forebay]),
            "powerhouse": below,
            "area_km2": float(routing.accumulation_km2.flat[intake]),
            "head_m": head_m - NOISE_M - waypoints.canal_slope * canals.length_m[forebay],
            "canal_m": canals.length_m[forebay],
            "penstock_m": np.hypot(across_m, head_m),
            "line_m": LINE_DETOUR * np.linalg.norm(powerhouses - line_end, axis=1),
        }
        is_on_cliff = np.maximum(side_slope[forebay], head_m / np.maximum(across_m, 1)) > MAX_SLOPE
        pairs.append(pd.DataFrame(columns)[is_clear & ~meets_void[forebay] & ~is_on_cliff])
    return pd.concat(pairs, ignore_index=True) if pairs else pd.DataFrame()


def ranked_pairs(pairs: pd.DataFrame, basis: DesignBasis, area_km2: float) -> pd.DataFrame:
    """Return the pairs, best first, on the flows of a catchment of this area scaled to each intake's.

    A village's are ranked by their cost with a penalty for days short, and others by the cost of a kWh.
    """
    flows, head_m = basis.supply.available, pairs.head_m.to_numpy()
    scale = pairs.area_km2.to_numpy() / area_km2
    exceedance_pct = np.linspace(0, 100, 101)
    curve_m3s = flows.exceeded(flows.flow_m3s, exceedance_pct)
    if basis.load and sizing_criterion(basis) == "demand":
        design_m3s = basis.load.peak_kw / (prices.NOMINAL_KW_PER_M_M3S * head_m)
        met_share = np.interp(-design_m3s / scale, -curve_m3s, exceedance_pct) / 100
        costs = _rough_cost_usd(pairs, basis, design_m3s) * shortage_factor(met_share, basis.load.target_share)
    else:
        usual_m3s = np.interp(basis.settings.exceedance_pct, exceedance_pct, curve_m3s) or flows.flow_m3s @ flows.shares
        costs = _rough_cost_usd(pairs, basis, usual_m3s * scale) / (scale * head_m)
    return pairs.iloc[costs.argsort()]


def shortage_factor(met_share: Array | float, target_share: float) -> Array:
    """Return the factor on a layout's cost for the share of the days by which it misses a village's target."""
    return np.asarray(np.exp(SHORTAGE_PENALTY * np.maximum(target_share - met_share, 0)))


def _rough_cost_usd(pairs: pd.DataFrame, basis: DesignBasis, design_m3s: Array) -> Array:
    """Return each pair's cost at the indicative prices, with a Pelton, a steel penstock and a canal of 1 in 500."""
    head_m, usd = pairs.head_m.to_numpy(), prices.INDICATIVE_USD
    power_kw = prices.NOMINAL_KW_PER_M_M3S * design_m3s * head_m
    cost = prices.machinery_usd("pelton", power_kw, head_m) * prices.small_plant_factor(power_kw)
    cost += prices.controls_usd(power_kw) + prices.works_usd_per_kw(power_kw, is_sized=True) * power_kw
    cost += prices.fixed_works_usd(power_kw, includes_line=False) + LINE_USD_PER_KM * pairs.line_m / 1000
    bore_m = np.sqrt(4 * design_m3s / (math.pi * PENSTOCK_M_S))
    steel_kg_m = STEEL.density_kg_m3 * math.pi * bore_m * (MIN_WALL_M + WALL_PER_M2 * bore_m * head_m)
    cost += usd["steel_per_kg"] * steel_kg_m * pairs.penstock_m
    lining = basis.settings.canal.lining if basis.settings.canal else "concrete"
    sizes_m3s = np.geomspace(design_m3s.min(), design_m3s.max(), 20)
    metre = design_canal(Canal(length_m=1, lining=lining, slope=USUAL_CANAL_SLOPE, hillside_deg=30), sizes_m3s, 100)
    per_m = metre.excavation_m3 * usd["excavation_per_m3"] + metre.lining_quantity * usd[LININGS[lining].price_key]
    return np.asarray(cost + np.interp(design_m3s, sizes_m3s, per_m) * pairs.canal_m)
