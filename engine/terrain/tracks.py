"""An outline or a route from a drawn path, or from a GPS track with its outliers. The limits are judgements."""

from itertools import pairwise
import numpy as np
from ..core import Array, InputError, Mask, _
from .outline import Outline, check_ring_count, unwrap_longitudes
from .positions import Position, metres_per_degree
from .route import MAX_ROUTE_FIXES, Fixes

MIN_COMPACTNESS = 0.03  # area over the squared diagonal of the bounding box
GAP_SHARE = 0.3  # the widest gap, over the root of the area: a tenth of a circle, which cuts off under 1% of it
MEETING_SHARE, NEAR_SHARE = 0.03, 0.1  # narrower gaps, by the same measure; a loop that closes better is preferred
UNFINISHED_SHARE = 1.2  # the gap of a walk that goes two thirds of the way round
MINOR_SHARE, RIVAL_SHARE, SAME_AREA_SHARE = 0.08, 0.3, 0.02  # of another loop's area
MIN_LOOP_SHARE = 0.03  # of the track's length
ROAD_WIDTH_M = 20  # the tracks there and back along one road lie no further apart
LENGTH_COST = 0.05  # a metre more of track weighs as much as this much gap
STATIONS = 1000
ROUTE_SPACING_M = 20
MIN_FIXES, MAX_OUTLIER_RUN = 30, 10  # a line with fewer points was drawn, and has no outliers
JUMP_STEPS, MIN_JUMP_M = 10, 100  # a jump is longer than both so many median steps and so many metres
SPIKE_SHARE = 0.25  # the fixes between two jumps are outliers if the bypass is under this share of each jump


def outline_from_lines(lines: list[Array]) -> Outline:
    """Return the outline of the closed lines or, if larger, of the loop that the others make. Raises `InputError`."""
    check_ring_count(len(lines))
    cleaned = [drop_outlier_fixes(line) for line in lines]
    outliers = sum(map(len, lines)) - sum(map(len, cleaned))
    is_recorded = len(cleaned) == 1 and len(cleaned[0]) >= MIN_FIXES  # so it may hold the way there, even if closed
    closed_lines = [] if is_recorded else [line for line in cleaned if (line[0] == line[-1]).all()]
    rings = [line for line in closed_lines if _encloses_land(Outline(((line,),)))]
    closed = Outline(tuple((ring,) for ring in rings), wild_fixes=outliers)
    if not (segments := [line for line in cleaned if not any(line is ring for ring in rings)]):
        return closed
    chain, gaps_m = _chain_segments(segments)
    track = Track(chain)
    if ends := track.loop():
        ring, left_out_km = track.cut(*ends)
        if _encloses_land(walked := Outline(((ring,),), left_out_km=left_out_km, wild_fixes=outliers)):
            return max(closed, walked, key=lambda outline: outline.area_km2)
    if closed.polygons:
        return closed
    message = _(
        "The track in this file does not go round a catchment: it has {gap:.0f} m of gaps, and encloses {area:.2f} "
        "km². Complete the loop, or draw the catchment as a polygon."
    )
    raise InputError(message.format(gap=gaps_m, area=Outline(((np.vstack(chain),),)).area_km2))


def walked_route(lines: list[Array]) -> Fixes:
    """Return the fixes of lines that are joined end to end, far enough apart that the GPS's jitter adds no length."""
    check_ring_count(len(lines))
    if not lines:
        raise InputError(_("This file has no track or line."))
    cleaned = [drop_outlier_fixes(line) for line in lines]
    chains = (_chain_segments([first, *cleaned[1:]])[0] for first in (cleaned[0], cleaned[0][::-1]))
    chain = min(chains, key=lambda parts: sum(Position(*a[-1]).metres_to(Position(*b[0])) for a, b in pairwise(parts)))
    fixes = [Position(*fix) for fix in np.vstack(chain).round(6).tolist()]
    kept = fixes[:1]
    for fix in fixes[1:-1]:
        if fix.metres_to(kept[-1]) >= ROUTE_SPACING_M:
            kept.append(fix)
    if len(kept) >= MAX_ROUTE_FIXES:
        raise InputError(_("This track is too long for a canal or a penstock. Save that part of it alone."))
    return (*kept, fixes[-1])


def _encloses_land(outline: Outline) -> bool:
    """Return whether the outline's area is large enough for its extent to be more than a walk there and back."""
    points = outline.unwrapped().rings[0]
    length_km = Position(*points.min(axis=0)).metres_to(Position(*points.max(axis=0))) / 1000
    return outline.area_km2 > MIN_COMPACTNESS * length_km**2


def _chain_segments(segments: list[Array]) -> tuple[list[Array], float]:
    """Return the segments, each followed by the one with the nearest end, and the total gap in their ring, in m."""
    chain, rest, gaps_m = [segments[0]], segments[1:], 0.0
    while rest:
        here = Position(*chain[-1][-1])
        ends = ((number, end) for number in range(len(rest)) for end in (0, -1))
        gap_m, number, is_backward = min((here.metres_to(Position(*rest[at][end])), at, end == -1) for at, end in ends)
        chain.append(rest.pop(number)[:: -1 if is_backward else 1])
        gaps_m += gap_m
    return chain, gaps_m + Position(*chain[-1][-1]).metres_to(Position(*chain[0][0]))


def drop_outlier_fixes(line: Array) -> Array:
    """Return a GPS line's rows of latitude and longitude, less each short run that it jumps out to and back from."""
    if len(line) < MIN_FIXES:
        return line
    points = _local_metres(line)
    steps_m = np.hypot(*(np.roll(points, -1, axis=0) - points).T)  # the last leads back to the start
    jumps = np.flatnonzero(steps_m > max(JUMP_STEPS * np.median(steps_m), MIN_JUMP_M))
    is_kept = np.ones(len(line), bool)
    for number, out in enumerate(jumps):
        for back in jumps.take(range(number + 1, number + min(MAX_OUTLIER_RUN + 1, len(jumps))), mode="wrap"):
            if (count := (back - out) % len(line)) > MAX_OUTLIER_RUN:
                break
            bypass_m = np.hypot(*(points[(back + 1) % len(line)] - points[out]))
            if bypass_m < SPIKE_SHARE * min(steps_m[out], steps_m[back]):
                is_kept[(out + 1 + np.arange(count)) % len(line)] = False
                break
    return np.asarray(line[is_kept]) if is_kept.sum() > MAX_OUTLIER_RUN else line


class Track:
    """Evenly spaced stations along a track. A matrix describes the stretch from its row's station to its column's."""

    def __init__(self, segments: list[Array]) -> None:
        self.degrees = unwrap_longitudes(np.vstack(segments), segments[0][0, 1])
        points = _local_metres(self.degrees)
        steps_m = np.insert(np.hypot(*np.diff(points, axis=0).T), 0, 0)
        is_jump = np.isin(np.arange(len(points)), np.cumsum([len(segment) for segment in segments]))  # a gap
        self.along_m, jumps_m = steps_m.cumsum(), (steps_m * is_jump).cumsum()
        walked_m, self.spacing_m = np.linspace(0, self.along_m[-1] - jumps_m[-1], STATIONS, retstep=True)
        self.jumped_m = jumps_m[np.searchsorted(self.along_m - jumps_m, walked_m).clip(max=len(points) - 1)]
        self.stations_m = walked_m + self.jumped_m
        self.places_m = _interpolate_points(self.stations_m, self.along_m, points)
        y, x = self.places_m.T
        swept = np.insert((x[:-1] * y[1:] - x[1:] * y[:-1]).cumsum(), 0, 0)
        self.signed_m2 = (swept - swept[:, None] + x * y[:, None] - x[:, None] * y) / 2  # the shoelace formula
        self.areas_m2 = abs(self.signed_m2)
        self.lengths_m = walked_m - walked_m[:, None]
        self.gaps_m = np.hypot(x - x[:, None], y - y[:, None]) + self.jumped_m - self.jumped_m[:, None]
        self.is_long = self.lengths_m > MIN_LOOP_SHARE * walked_m[-1]

    def cut(self, first: int, last: int) -> tuple[Array, float]:
        """Return the loop between two stations as rows of latitude and longitude, and the km of track outside it."""
        first_m, last_m = self.stations_m[[first, last]]
        inner_m = self.along_m[(self.along_m > first_m) & (self.along_m < last_m)]
        ring = _interpolate_points(np.array([first_m, *inner_m, last_m, first_m]), self.along_m, self.degrees)
        ring[:, 1] = (ring[:, 1] + 180) % 360 - 180
        walked_m = self.stations_m - self.jumped_m
        return ring, float(walked_m[first] + walked_m[-1] - walked_m[last]) / 1000

    def loop(self) -> tuple[int, int] | None:
        """Return the stations at which the main loop starts and ends, or None. Raises `InputError` for two loops."""
        minor_m2 = MINOR_SHARE * self.areas_m2.max(where=self._closing_stretches(UNFINISHED_SHARE), initial=0)
        if not (loops := self._closing_stretches(GAP_SHARE) & (self.areas_m2 > minor_m2)).any():
            return None
        largest_m2 = self.areas_m2[loops].max()
        tightest_first = (loops & self._closing_stretches(share) for share in (MEETING_SHARE, NEAR_SHARE, 1))
        loops = next(filter(np.any, tightest_first))
        tails_m = np.minimum(self.lengths_m[0][:, None], self.lengths_m[:, -1])
        at_an_end = loops & (tails_m < GAP_SHARE * np.sqrt(self.areas_m2))  # where the walker set out or stopped
        first, last = self._best_loop(at_an_end if at_an_end.any() else loops)
        area_m2 = self.areas_m2[first, last]
        if not at_an_end.any() and area_m2 < RIVAL_SHARE * largest_m2:
            raise _two_loops_error(largest_m2 - area_m2, area_m2)
        first, last = self._one_lap(first, last)
        others = self._closing_stretches(NEAR_SHARE) & (self.areas_m2 > RIVAL_SHARE * self.areas_m2[first, last])
        others[:last, first + 1 :] = False
        if others.any() and not self._is_same_land((first, last), other := self._best_loop(others)):
            raise _two_loops_error(self.areas_m2[first, last], self.areas_m2[other])
        return first, last

    def _closing_stretches(self, share: float) -> Mask:
        """Return a mask by first and last track point, true where a stretch's gap is within `share` of √area."""
        is_wide = self.areas_m2 > ROAD_WIDTH_M * self.lengths_m / 2
        return np.asarray(self.is_long & is_wide & (self.gaps_m <= share * np.sqrt(self.areas_m2) + self.spacing_m / 2))

    def _best_loop(self, loops: Mask) -> tuple[int, int]:
        """Return the indices of the first and last track point of the largest of these loops that closes well."""
        best = np.where(loops, self.areas_m2 - self.gaps_m * np.sqrt(self.areas_m2), -np.inf).argmax()
        first, last = divmod(int(best), STATIONS)
        road_m2 = ROAD_WIDTH_M * (self.lengths_m[first, last] - self.lengths_m) / 2
        slack_m2 = SAME_AREA_SHARE * self.areas_m2[first, last] + road_m2
        is_alike = self.is_long & (abs(self.signed_m2 - self.signed_m2[first, last]) <= slack_m2)
        is_alike[:first] = is_alike[:, last + 1 :] = False
        return divmod(int(np.where(is_alike, self.gaps_m + LENGTH_COST * self.lengths_m, np.inf).argmin()), STATIONS)

    def _one_lap(self, first: int, last: int) -> tuple[int, int]:
        """Return the first and last point index of one lap of the loop. Raises `InputError` for a figure of eight."""
        rest_m2 = abs(self.signed_m2[first, last] - self.signed_m2)
        laps = self._closing_stretches(MEETING_SHARE) & (self.areas_m2 > MINOR_SHARE * rest_m2)
        laps &= rest_m2 > MINOR_SHARE * self.areas_m2
        laps[:first] = laps[:, last + 1 :] = False
        if not laps.any():
            return first, last
        if not self._is_same_land((first, last), lap := self._best_loop(laps)):
            raise _two_loops_error(self.areas_m2[lap], rest_m2[lap])
        return self._one_lap(*lap)

    def _is_same_land(self, stretch: tuple[int, int], other: tuple[int, int]) -> bool:
        """Return whether two stretches, each a first and last station, keep close to each other all the way."""
        ours, theirs = (self.places_m[first : last + 1] for first, last in (stretch, other))
        apart_m = np.linalg.norm(ours[:, None] - theirs, axis=2)
        farthest_m = max(apart_m.min(axis=0).max(), apart_m.min(axis=1).max())
        return bool(farthest_m < NEAR_SHARE * np.sqrt(self.areas_m2[other]) + self.spacing_m)


def _two_loops_error(first_m2: float, second_m2: float) -> InputError:
    message = _(
        "The track in this file goes round two loops, of about {one:.3g} and {other:.3g} km², and either may be the "
        "catchment. Cut it down to the walk round the divide, or draw the catchment as a polygon."
    )
    return InputError(message.format(one=first_m2 / 1e6, other=second_m2 / 1e6))


def _local_metres(line: Array) -> Array:
    """Return a row of metres north and east of the line's middle point, for each row of latitude and longitude."""
    middle = line[len(line) // 2]
    return np.asarray((unwrap_longitudes(line, middle[1]) - middle) * metres_per_degree(middle[0])[::-1])


def _interpolate_points(wanted_m: Array, along_m: Array, points: Array) -> Array:
    """Return the coordinates at the distances `wanted_m` along a line whose points lie at `along_m`."""
    return np.column_stack([np.interp(wanted_m, along_m, values) for values in points.T])
