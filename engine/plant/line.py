"""The three-phase overhead line: its voltage, conductor and transformers, and its voltage drop and loss."""

import math
from dataclasses import dataclass
import numpy as np
from ..core import Array, Indices, Numbers
from ..study import Line, Plant
from .money.prices import INDICATIVE_USD, LOST_KW_USD, POLES_USD, indicative_usd

# ACSR to IS 398, part 2. Each array is in the order of the names.
CONDUCTOR_NAMES = "squirrel", "weasel", "rabbit", "raccoon", "dog", "wolf", "panther"
CONDUCTOR_OHM_PER_KM = np.array([1.394, 0.9289, 0.5524, 0.3712, 0.2792, 0.1871, 0.139])  # to direct current at 20 °C
CONDUCTOR_MAX_A = np.array([89.0, 114, 157, 200, 239, 329, 395])  # in air at 40 °C
CONDUCTOR_KG_PER_KM = np.array([85.0, 128, 214, 319, 394, 726, 974])
WARM_RESISTANCE_FACTOR = 1.12  # of aluminium at 50 °C
REACTANCE_OHM_PER_KM = 0.35  # pandapower's standard overhead lines have 0.29 to 0.38
VOLTAGES_V = 400, 11_000, 33_000
POLE_KEYS, POLE_LIMITS_V = tuple(POLES_USD), (1000, 15_000)
NO_LOAD_SHARE, LOAD_LOSS_SHARE = 0.003, 0.015  # of a transformer's power; usual from 100 to 1,000 kVA
MIN_TRANSFORMER_KVA = 25
MAX_GRID_DROP_PCT, MAX_VILLAGE_DROP_PCT = 5, 10  # the first is Nepal's for feeders, and the second a rule of thumb


@dataclass(frozen=True, eq=False, kw_only=True)
class LineDesign:
    """The lines of one plant or of many, at rated power."""

    conductor_index: Indices  # in `CONDUCTOR_NAMES`
    pole_index: Indices  # in `POLE_KEYS`
    voltage_v: Array  # between phases, at the far end
    current_a: Array
    drop_pct: Array  # of that voltage
    loss_pct: Array  # in the conductors, of the power that arrives
    overload: Array  # the greater of the drop over its limit and the current over the conductor's
    conductor_kg: Array
    transformers: Array
    transformer_kva: Array  # of each
    no_load_kw: Array
    loss_per_kw2: Array  # the kW that the conductors and transformers lose, over the square of the kW that arrive


def delivered_kw(sent_kw: Array, no_load_kw: Array, loss_per_kw2: Array) -> Array:
    """Return the power P that arrives, in kW, from sent = P + k P² + the transformers' no-load loss."""
    net_kw = np.maximum(sent_kw - no_load_kw, 0)
    return np.asarray(2 * net_kw / (1 + np.sqrt(1 + 4 * loss_per_kw2 * net_kw)))


def design_line(settings: Plant, line: Line, sent_kw: Numbers) -> LineDesign:
    """Return, for each generator's output, the line within the limits that costs least with its losses, or the nearest.

    A balanced short line has I = P / (√3 U cos phi), a drop of √3 I (R cos phi + X sin phi), and a loss of 3 I² R.
    The prices are the indicative ones, so that editing the bill does not change the line.
    """
    conductors = [CONDUCTOR_NAMES.index(line.conductor)] if line.conductor else range(len(CONDUCTOR_NAMES))
    voltages_v = np.array([line.voltage_v] if line.voltage_v else VOLTAGES_V, float)
    voltage_v, index = voltages_v.repeat(len(conductors)), np.tile(conductors, len(voltages_v))  # every pair of them
    ohm_per_km, max_a, kg_per_km = CONDUCTOR_OHM_PER_KM[index], CONDUCTOR_MAX_A[index], CONDUCTOR_KG_PER_KM[index]
    sent, cosine = np.maximum(sent_kw, 1e-9)[..., None], line.power_factor
    pole_index = np.asarray(np.searchsorted(POLE_LIMITS_V, voltage_v))
    is_high, is_on_grid = pole_index > 0, settings.supply == "grid"
    resistance, reactance = WARM_RESISTANCE_FACTOR * ohm_per_km * line.length_km, REACTANCE_OHM_PER_KM * line.length_km
    transformers = is_high * (1 if is_on_grid else 2)  # The grid needs none to step down.
    amperes_per_kw = 1000 / (math.sqrt(3) * voltage_v * cosine)
    conductor_loss_per_kw2 = 3 * amperes_per_kw**2 * resistance / 1000
    no_load_kw = NO_LOAD_SHARE * transformers * sent
    loss_per_kw2 = conductor_loss_per_kw2 + LOAD_LOSS_SHARE * transformers / sent
    arrived_kw = delivered_kw(sent, no_load_kw, loss_per_kw2)
    current_a = amperes_per_kw * arrived_kw
    drop_pct = 100 * math.sqrt(3) * current_a * (resistance * cosine + reactance * math.sqrt(1 - cosine**2)) / voltage_v
    overload = np.maximum(drop_pct / (MAX_GRID_DROP_PCT if is_on_grid else MAX_VILLAGE_DROP_PCT), current_a / max_a)
    conductor_kg = np.where(is_high, 3, 4) * kg_per_km * line.length_km  # A low-voltage line has a neutral.
    kva = np.maximum(np.ceil(sent / cosine / 5) * 5, MIN_TRANSFORMER_KVA)
    cost = np.array([indicative_usd(settings, key) for key in POLE_KEYS])[pole_index] * line.length_km
    cost = cost + conductor_kg * INDICATIVE_USD["conductor_per_kg"] + (sent - arrived_kw) * LOST_KW_USD
    cost += transformers * kva * INDICATIVE_USD["transformer_per_kva"]
    is_nearest = overload <= np.maximum(overload.min(axis=-1, keepdims=True), 1)
    best = np.where(is_nearest, cost, np.inf).argmin(axis=-1)
    chosen = (*np.indices(best.shape, sparse=True), best)
    return LineDesign(
        conductor_index=index[best],
        pole_index=pole_index[best],
        voltage_v=voltage_v[best],
        current_a=current_a[chosen],
        drop_pct=drop_pct[chosen],
        loss_pct=100 * conductor_loss_per_kw2[best] * arrived_kw[chosen],
        overload=overload[chosen],
        conductor_kg=conductor_kg[best],
        transformers=transformers[best],
        transformer_kva=kva[..., 0],
        no_load_kw=no_load_kw[chosen],
        loss_per_kw2=loss_per_kw2[chosen],
    )
