"""The water's route on the map: along any canal to the forebay, and down the penstock to the powerhouse."""

from dataclasses import dataclass
import numpy as np
from ..core import N_, Array, Message, Notice, Severity
from .positions import Position

MIN_HEAD_M, MAX_HEAD_M, MAX_LENGTH_M = 1, 2000, 50_000
HEAD_ERROR_M = 30  # heads from grids of 90 m and of 50 m cells differed by more than this one time in ten
MIN_RIDGE_M = 10  # above the forebay; less is within a DEM's error (a judgement)
MAX_GAP_M = 100  # between the route and a point that it should reach, by judgement
MAX_ROUTE_FIXES = 2000
LINE_DETOUR = 1.15  # of a line over the straight distance, for its bends, slopes and sag (a judgement)
USUAL_CANAL_SLOPE = 0.002  # at which a canal is set out, unless its own is given
Fixes = tuple[tuple[float, float], ...]  # the latitudes and longitudes along a walked route


@dataclass(frozen=True)
class Waypoints:
    """What shapes the map, other than the intake. `Terrain` explains the fields."""

    exact_intake: Position | None = None
    powerhouse: Position | None = None
    gauging_site: Position | None = None
    canal: bool = False
    canal_slope: float = USUAL_CANAL_SLOPE
    forebay: Position | None = None
    line_end: Position | None = None
    canal_track: Fixes = ()
    penstock_track: Fixes = ()


@dataclass(frozen=True, eq=False)
class Route:
    """The stations from the intake to the powerhouse. The names from `forebay_station` on are keys of saved studies."""

    distances_m: Array  # horizontal, from the intake
    ground_m: Array
    degrees: Array  # each station's latitude and longitude
    forebay_station: int = 0  # at which the penstock begins, which is the first with no canal
    canal_slope: float = 0.0
    hillside_deg: float = 0.0  # across the canal, on average
    crossings: int = 0  # of side streams, by the canal
    gap_m: float = 0.0  # the most by which it misses the forebay as placed, or an end of a walked track

    @property
    def head_m(self) -> float:
        return float(self.ground_m[0] - self.ground_m[-1])

    @property
    def canal_length_m(self) -> float:
        return float(self.distances_m[self.forebay_station])

    @property
    def penstock_length_m(self) -> float:
        return float(np.hypot(np.diff(self.distances_m), np.diff(self.ground_m))[self.forebay_station :].sum())

    @property
    def water_levels_m(self) -> Array:
        return np.asarray(self.ground_m[0] - self.canal_slope * self.distances_m[: self.forebay_station + 1])

    @property
    def sag_m(self) -> float:
        """The most by which the ground under the penstock lies below an even slope from its top to its foot."""
        along_m, ground_m = self.distances_m[self.forebay_station :], self.ground_m[self.forebay_station :]
        return float((np.interp(along_m, along_m[[0, -1]], ground_m[[0, -1]]) - ground_m).max())

    @property
    def is_possible(self) -> bool:
        """Whether the head and the lengths lie within the limits of a real plant."""
        longest_m = max(self.canal_length_m, self.penstock_length_m)
        return MIN_HEAD_M <= self.head_m <= MAX_HEAD_M and longest_m <= MAX_LENGTH_M and self.penstock_length_m >= 1

    @property
    def notices(self) -> list[Notice]:
        """The cautions on a misplaced powerhouse, a penstock over a ridge, and a route that does not fit."""
        if not self.is_possible:
            message = Message("On the map the powerhouse is not below the intake, or is too far from it. Move it.")
            return [Notice("powerhouse_misplaced", Severity.CAUTION, message)]
        found = {}
        if (rise_m := self.ground_m[self.forebay_station :].max() - self.water_levels_m[-1]) > MIN_RIDGE_M:
            text = N_(
                "The penstock's route climbs {rise:.0f} m above the water at its top. A real penstock or canal must "
                "go round, and will be longer."
            )
            found["penstock_crosses_ridge"] = Message(text, rise=float(rise_m))
        rises_m = self.ground_m[: self.forebay_station + 1] - self.water_levels_m
        if rises_m.max() > np.clip(self.head_m / 4, MIN_RIDGE_M, HEAD_ERROR_M) or rises_m.min() < -HEAD_ERROR_M:
            text = N_("On the map, the ground lies up to {off:.0f} m above or below the canal. Check its route.")
            found["canal_leaves_ground"] = Message(text, off=float(abs(rises_m).max()))
        if self.gap_m > MAX_GAP_M:
            text = N_("The route misses the forebay as placed, or an end of a walked track, by {gap:.0f} m. Check it.")
            found["route_misses_point"] = Message(text, gap=self.gap_m)
        serious = "canal_leaves_ground" if abs(rises_m[-1]) > HEAD_ERROR_M else ""  # The head is then not there.
        return [Notice(code, Severity.SERIOUS if code == serious else Severity.CAUTION, found[code]) for code in found]
