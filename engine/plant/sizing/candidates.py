"""Every plant that the settings allow at some design flows, evaluated together on a condensed sample of the flows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple
import numpy as np
from ...core import Array, Indices, Mask, select_each
from ..line import LineDesign, design_line
from ..money.bill import Parts, itemised_bill, machinery_price
from ..penstock.choice import PenstockOptions, penstock_options
from ..penstock.hydraulics import SurgeCase
from ..power import operate
from ..scheme import Scheme
from ..turbine.machine import ROUNDING_FACTOR, Machine
from ..water.dispatch import run_of_river_output
from ..waterway import MIN_STATIC_SHARE, Waterway
from .search_space import DesignBasis, Performance, is_allowed, plausible_machines

PLANTS_AT_ONCE = 300  # so that the arrays stay in the processor's cache (benchmark: plant_search.py)
MIN_COST = 1e-6  # so that a bill with every line omitted divides nothing by zero
_INDICES = ("machine_index", "flow_index", "penstock_index")
_FIGURES = ("design_m3s", "units", "rated_kw", "cost", *Performance._fields)
_ARRAYS = (*_INDICES, *_FIGURES)


@dataclass(frozen=True, eq=False)
class Candidates:
    """Plants that the search tried. The arrays from `machine_index` on have one value for each plant."""

    basis: DesignBasis
    machines: tuple[Machine, ...]
    flows_m3s: Array  # the design flows that were tried
    waterway: Waterway  # with a row for each of those
    penstocks: dict[SurgeCase, PenstockOptions]
    machine_index: Indices
    flow_index: Indices
    penstock_index: Indices
    design_m3s: Array
    units: Array
    rated_kw: Array
    cost: Array  # the sum of the items, before any scaling to a price per kW; 0 without prices
    energy_mwh: Array
    used_mwh: Array
    days_met_share: Array
    revenue: Array

    def __len__(self) -> int:
        return len(self.rated_kw)

    @property
    def running_share(self) -> Array:
        """The share of the time in which each plant has enough water to run a unit."""
        sample = self.basis.sample
        rising = np.argsort(sample.flow_m3s)
        min_share = self.map_machines(lambda machine: machine.min_flow_share)
        min_m3s = np.maximum(self.design_m3s * min_share * ROUNDING_FACTOR, 1e-12)
        min_m3s += self.waterway.seepage_m3s[self.flow_index, 0]
        stopped_share = np.r_[0, sample.shares[rising].cumsum()][np.searchsorted(sample.flow_m3s[rising], min_m3s)]
        return np.asarray(1 - stopped_share)

    def map_machines(self, function: Callable[[Machine], float]) -> Array:
        return np.asarray(np.array(list(map(function, self.machines)), float)[self.machine_index])

    def machine(self, index: int) -> Machine:
        return self.machines[int(self.machine_index[index])]

    def scheme(self, index: int) -> Scheme:
        """Return the plant at this index, with its machine, design flow and penstock."""
        machine, row, column = self.machine(index), int(self.flow_index[index]), int(self.penstock_index[index])
        design_m3s = float(self.flows_m3s[row])
        penstock = self.penstocks[machine.surge_case].penstock(machine.settings, design_m3s, row, column)
        return Scheme(machine, design_m3s, penstock)

    def select(self, which: Indices | Mask | slice) -> "Candidates":
        """Return the plants that these indices, this mask or this slice pick out, in that order."""
        return replace(self, **{name: getattr(self, name)[which] for name in _ARRAYS})

    def concat(self, others: "Candidates") -> "Candidates":
        return replace(self, **{name: np.r_[getattr(self, name), getattr(others, name)] for name in _ARRAYS})

    def evaluate_on_full_series(self) -> "Candidates":
        """Return the same plants, with energy, days met and revenue from every available flow and not the sample."""
        years = [self.basis.full_series_performance(self.scheme(index)) for index in range(len(self))]
        columns: Any = np.reshape(years, (len(self), len(Performance._fields))).T
        return replace(self, **dict(zip(Performance._fields, columns, strict=True)))


class _Family(NamedTuple):
    """The plants of one machine, at design flow. An array has a row for each flow, and a column for each penstock."""

    machine: Machine
    penstocks: PenstockOptions
    allowed: Mask
    head_m: Array  # net
    shaft_to_wire: Array


def evaluate_candidates(basis: DesignBasis, flows_m3s: Array) -> Candidates:
    """Return every allowed plant at these design flows, with its power, cost and performance."""
    waterway = Waterway.of(basis.settings, flows_m3s[:, None])
    machines = list(plausible_machines(waterway))
    cases = {machine.surge_case for machine in machines} or {SurgeCase()}
    penstocks = penstock_options(waterway, cases, priced=basis.has_costs)
    families = [family for one in machines if (family := _family(one, waterway, penstocks[one.surge_case]))]
    arrays = _evaluate(basis, waterway, families) if families else dict.fromkeys(_ARRAYS, np.zeros(0, np.int64))
    return Candidates(basis, tuple(family.machine for family in families), flows_m3s, waterway, penstocks, **arrays)


def _family(machine: Machine, waterway: Waterway, penstocks: PenstockOptions) -> _Family | None:
    """Return this machine with each design flow and penstock, or None if it is allowed with none of them."""
    settings, design_m3s, static_m = machine.settings, waterway.design_m3s, waterway.static_head_m
    head_m = np.where(penstocks.usable, static_m - penstocks.design_loss_m, static_m)
    allowed = is_allowed(machine, head_m, design_m3s) & penstocks.usable
    allowed &= static_m > MIN_STATIC_SHARE * settings.gross_head_m
    drive = machine.drive(head_m, design_m3s) if machine.turbine and allowed.any() else None
    if drive and not settings.turbine:
        allowed &= drive.within_limits
    if not allowed.any():
        return None
    shaft_to_wire = machine.shaft_to_wire(head_m, design_m3s, drive) + np.zeros(allowed.shape)
    return _Family(machine, penstocks, allowed, head_m, shaft_to_wire)


def _evaluate(basis: DesignBasis, waterway: Waterway, families: list[_Family]) -> dict[str, Any]:
    """Return the arrays of `Candidates` by name. For speed, one call designs all the lines, and one prices them all."""
    settings, money, design_m3s, line = basis.settings, basis.tariff.money, waterway.design_m3s, None
    allowed = np.array([family.allowed for family in families])  # by machine, design flow and penstock, like the rest
    if settings.line:
        sent_kw = np.array([one.machine.generator_kw(one.head_m, design_m3s, one.shaft_to_wire) for one in families])
        place_among_allowed = allowed.cumsum().reshape(allowed.shape) - 1
        line = select_each(design_line(settings, settings.line, sent_kw[allowed]), place_among_allowed)
    runs = [_run(basis, waterway, one, line and select_each(line, index)) for index, one in enumerate(families)]
    figures = {name: np.array([run[name] for run in runs]) for name in _FIGURES}
    if basis.has_costs:
        rated_kw = figures["rated_kw"]
        prices = [machinery_price(money, one.machine, design_m3s, rated_kw[i]) for i, one in enumerate(families)]
        pipes = [(one.penstocks.material, one.penstocks.bore_m, one.penstocks.mass_kg) for one in families]
        parts = Parts(waterway, line, rated_kw, figures["units"], np.array(prices), *np.stack(pipes, axis=1))
        figures["cost"][:] = np.maximum(itemised_bill(money, parts).total, MIN_COST)
    kept = np.nonzero(allowed & (figures["rated_kw"] > 0))
    return dict(zip(_INDICES, kept, strict=True)) | {name: values[kept] for name, values in figures.items()}


def _run(basis: DesignBasis, waterway: Waterway, family: _Family, line: LineDesign | None) -> dict[str, Array]:
    """Return the design flow, units, rated kW and mean year of a machine's plants by name, with a cost of 0."""
    machine, penstocks, allowed, head_m, shaft_to_wire = family
    figures = {name: np.zeros(allowed.shape) for name in _FIGURES}
    figures["design_m3s"][:], figures["units"][:] = waterway.design_m3s, machine.units
    flows_m3s = np.append(basis.sample.flow_m3s, np.inf)  # The extra, unlimited flow gives the rated power.
    allowed_rows = np.flatnonzero(allowed.any(axis=1))
    end, step = allowed_rows[-1] + 1, PLANTS_AT_ONCE // allowed.shape[1]
    for start in range(allowed_rows[0], end, step):
        rows = slice(start, min(start + step, end))
        columns = slice(allowed[rows].any(axis=0).argmax(), None)  # which skips the plastics where none is usable
        block = rows, columns, None  # The three axes are the design flow, the penstock and the available flow.
        block_waterway, block_line = waterway.select((rows, None)), line and select_each(line, block)
        loss_m = partial(penstocks.loss_m, block, block_waterway.design_m3s)
        state = operate(machine, block_waterway, flows_m3s, head_m[block], loss_m, shaft_to_wire[block], block_line)
        figures["rated_kw"][rows, columns] = np.maximum(state.power_kw[..., -1], 0)
        output = run_of_river_output(state.power_kw[..., :-1], basis.load, basis.sample.months)
        for name, values in basis.performance(output, basis.sample)._asdict().items():
            figures[name][rows, columns] = values
    return figures
