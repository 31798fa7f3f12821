"""The chain of parts from the weir to the penstock. The power, the bill and the drawing all read it."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
import numpy as np
from ...core import Array, Numbers, select_each
from ...study.plant import Plant
from .canal import CAPACITY_FACTOR, CanalDesign, design_canal
from .intake import Intake, design_intake
from .tanks import Forebay, SettlingBasin, design_basin, design_forebay

MIN_STATIC_SHARE = 0.1  # of the gross head, that a canal must leave
USUAL_PENSTOCK_M_S = 2.5  # which sizes the forebay where the penstock's bore is not known
_design_one_canal = lru_cache(8)(design_canal)  # The finalists and alternatives at one design flow share a canal.


@dataclass(frozen=True, eq=False)
class Waterway:
    """The parts for one design flow, or for an array of them. Each is None where the settings do not call for it."""

    settings: Plant
    design_m3s: Array
    canal: CanalDesign | None
    fall_m: Array  # the head that the canal takes, on every day
    seepage_m3s: Array  # the flow that it loses, on every day
    static_head_m: Array  # from the forebay to the turbine; held to a tenth of the gross head, where no plant works

    @classmethod
    def of(cls, settings: Plant, design_m3s: Array) -> "Waterway":
        given, gross_m = settings.canal, settings.gross_head_m
        if given and not design_m3s.ndim:
            canal: CanalDesign | None = _design_one_canal(given, float(design_m3s), gross_m)
        else:
            canal = design_canal(given, design_m3s, gross_m) if given else None
        fall_m = canal.fall_m if canal else np.zeros_like(design_m3s)
        seepage_m3s = canal.seepage_m3s if canal else np.zeros_like(design_m3s)
        static_head_m = np.maximum(gross_m - fall_m, MIN_STATIC_SHARE * gross_m)
        return cls(settings, design_m3s, canal, fall_m, seepage_m3s, static_head_m)

    def select(self, index: tuple[slice | None, ...]) -> "Waterway":
        """Return the waterway of the design flows at this index of their array."""
        arrays = {name: getattr(self, name)[index] for name in ("design_m3s", "fall_m", "seepage_m3s", "static_head_m")}
        return Waterway(self.settings, canal=self.canal and select_each(self.canal, index), **arrays)

    @cached_property
    def intake(self) -> Intake | None:
        settings, flow_m3s = self.settings, self.canal.flow_m3s if self.canal else CAPACITY_FACTOR * self.design_m3s
        return (
            design_intake(flow_m3s, settings.weir_width_m, settings.flood_wall_m) if settings.sizes_headworks else None
        )

    @cached_property
    def basin(self) -> SettlingBasin | None:
        given = self.settings.gross_head_m, self.settings.grain_mm, self.settings.sediment_kg_m3
        return design_basin(self.design_m3s, *given) if self.settings.sizes_headworks else None

    def forebay(self, bore_m: Numbers) -> Forebay | None:
        """Return the forebay for a penstock of this inner diameter, which is 0 if it is not known."""
        if not self.settings.sizes_headworks:
            return None
        usual_m = np.sqrt(4 * self.design_m3s / (math.pi * USUAL_PENSTOCK_M_S))
        return design_forebay(self.design_m3s, np.where(bore_m > 0, bore_m, usual_m))
