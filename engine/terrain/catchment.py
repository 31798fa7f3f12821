"""A delineated catchment, and the warnings about it."""

from dataclasses import dataclass
import numpy as np
from ..core import Joined, Message, Notice, NumberText, Severity, rounded
from .outline import Outline
from .positions import Position

# These limits for warnings are judgements.
MIN_RELIABLE_CELLS, DEEP_FILL_M, MAX_VOID_SHARE = 400, 50, 0.02
NOTABLE_FLOOR_RATIO = 1.25  # of the area above a whole valley floor, over that of its nearest stream


@dataclass(frozen=True, eq=False)
class Catchment:
    """The land that drains to a pour point. The field names are keys of saved studies, so they must not change."""

    outline: Outline
    area_km2: float
    asked: Position  # the position that the user gave
    outlet: Position  # the pour point: that position, snapped to the stream
    outlet_m: float  # the elevation there
    mean_m: float
    highest_m: float
    range_m: float  # of uniformly spread elevations with the same 10th and 90th percentiles
    cells: int
    deepest_fill_m: float  # of any pit that was filled
    void_share: float
    other_km2: float | None  # the area on the other side of a nearby confluence
    is_cut: bool  # by the edge of the DEM
    missing_tiles: tuple[str, ...]
    beside_km2: float | None = None  # the area of a second stream on the same valley floor
    single_stream_km2: float | None = None  # of the nearest stream alone, where the outlet spans a level valley floor
    flow_path_m: float = 0.0  # the length of the longest one; 0 in older saved studies
    flow_path_slope: float = 0.0

    @property
    def snap_distance_m(self) -> float:
        """The distance from the position that the user gave to the pour point on the stream."""
        return self.asked.metres_to(self.outlet)

    def share_below(self, height_m: float) -> float:
        """Return the share of the area below this elevation, from its lowest, highest and outer deciles."""
        tenth_m, ninth_m = self.mean_m - 0.4 * self.range_m, min(self.mean_m + 0.4 * self.range_m, self.highest_m)
        return float(np.interp(height_m, sorted((self.outlet_m, tenth_m, ninth_m, self.highest_m)), (0, 0.1, 0.9, 1)))

    @property
    def notices(self) -> list[Notice]:
        """The warnings that the area may be wrong: a DEM's edge, nearby streams, few cells, deep pits or voids."""
        notices = []
        if self.is_cut:
            cut = Message("The edge of the elevation model cuts the catchment short, so its area may be far too small.")
            remedy = Message("Use an elevation model that covers more ground.")
            if self.missing_tiles:
                remedy = Message("Add the tile {tile}.", tile=", ".join(self.missing_tiles))
            notices.append(Notice("catchment_cut_by_dem_edge", Severity.SERIOUS, Joined([cut, remedy])))
        if self.single_stream_km2:
            adds_much = self.area_km2 > NOTABLE_FLOOR_RATIO * self.single_stream_km2
            notices.append(
                Notice.of(
                    "level_valley_floor",
                    Severity.CAUTION if adds_much else Severity.NOTE,
                    area=NumberText(self.single_stream_km2),
                )
            )
        if self.other_km2:
            notices.append(Notice.caution("confluence_nearby", other=round_area_km2(self.other_km2)))
        if self.beside_km2:
            notices.append(Notice.caution("parallel_stream_nearby", both=self.area_km2 + self.beside_km2))
        if self.cells < MIN_RELIABLE_CELLS:
            notices.append(Notice.caution("catchment_has_few_cells", cells=self.cells))
        if self.deepest_fill_m > DEEP_FILL_M:
            notices.append(Notice.caution("deep_depression_filled", depth=self.deepest_fill_m))
        if self.void_share > MAX_VOID_SHARE:
            notices.append(Notice.caution("dem_voids_interpolated", share=self.void_share))
        return notices


def round_area_km2(area_km2: float) -> float:
    return rounded(area_km2, 4)
