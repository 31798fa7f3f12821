"""The `[terrain]` table."""

from typing import Annotated, Literal
from pydantic import Field, InstanceOf, PositiveFloat, StrictBool, StrictFloat
from ..core import Model
from ..terrain.positions import Position
from ..terrain.route import MAX_ROUTE_FIXES, USUAL_CANAL_SLOPE, Waypoints
from ..terrain.site_map import SiteMap
from .plant import Plant
from .site import Area

Point = tuple[Annotated[StrictFloat, Field(ge=-90, le=90)], Annotated[StrictFloat, Field(ge=-180, le=180)]]
Track = Annotated[tuple[Point, ...], Field(max_length=MAX_ROUTE_FIXES)] | str  # a file's name gives way to its fixes
SiteKey = Literal["area_km2", "elevation_m"]
PlantKey = Literal["gross_head_m", "penstock_length_m", "powerhouse_elevation_m"]
MapKey = Literal[SiteKey, PlantKey, "canal.length_m", "canal.hillside_deg", "canal.crossings", "line.length_km"]
MeasuredTable = Literal["gaugings", "flow", "stage"]
NO_WALKS = {"canal_track": (), "penstock_track": ()}


class LeftBehind(Model):
    """An old place of the intake, where flows were measured before it was moved."""

    intake: Point | None = None  # None if only another area was given
    area_km2: Area  # which their tables were given as their own
    tables: tuple[MeasuredTable, ...]
    mean_flow_m3s: PositiveFloat | None = None  # the known mean there, from which the intake's was scaled


class LastIntake(Model):
    """The intake as a map last placed it, by which a move is seen even after that map has gone."""

    position: Point
    outlet: Point  # on the stream
    outlet_m: StrictFloat | None = None  # an outline gives no height
    drawn_km2: Area  # above it on the map
    area_km2: Area  # that the study used
    tables: tuple[MeasuredTable, ...] = ()  # those that were measured there
    gross_head_m: StrictFloat | None = None  # if it was typed


class BeforeMove(Model):
    """The flows and the head that were given before a point was moved on the map, and belong to the old place."""

    flows: tuple[LeftBehind, ...] = ()
    gross_head_m: StrictFloat | None = None  # as it was typed then
    head_change_m: StrictFloat = 0.0  # by the map, since then
    last_intake: LastIntake | None = None  # only while no grid gives a catchment


class Terrain(Model):
    """The `[terrain]` table: the map's files, and the points on it other than the intake."""

    file: str | tuple[str, ...] | None = None
    crs: str | None = None
    outline: str | None = None
    powerhouse: Point | None = None
    gauging_site: Point | None = None
    canal: StrictBool | None = None  # whether the map sets one out; by default, if anything else speaks of a canal
    forebay: Point | None = None  # the canal ends as near to it as it can; by default at the best place
    line_end: Point | None = None  # the village or the grid
    canal_track: Track = ()  # as walked with a GPS, like the next
    penstock_track: Track = ()
    exact_intake: Point | None = None  # an intake at this position is on its stream already, and is not snapped
    surveyed_head_m: StrictFloat | None = None  # a head of this value stands, whatever the map gives
    from_map: dict[MapKey, StrictFloat] = Field(default_factory=dict)  # a key that still has its value was not typed
    before_move: BeforeMove = BeforeMove()
    data: Annotated[InstanceOf[SiteMap] | None, Field(exclude=True, repr=False)] = None  # worked out: not a key

    @property
    def files(self) -> tuple[str, ...]:
        return (self.file,) if isinstance(self.file, str) else self.file or ()

    def position(self, key: str) -> Position | None:
        """Return the position of the point with this key, such as "powerhouse", or None if it is not placed."""
        return Position(*point) if (point := getattr(self, key)) else None

    def waypoints(self, plant: Plant | None) -> Waypoints:
        """Return what shapes the map for this plant, whose canal may have its own slope."""
        canal = plant.canal if plant else None
        slope = canal.slope if plant and canal and "slope" not in plant.fixed_keys else None  # Fixing moves nothing.
        return Waypoints(
            exact_intake=self.position("exact_intake"),
            powerhouse=self.position("powerhouse"),
            gauging_site=self.position("gauging_site"),
            canal=bool(canal or self.forebay or self.canal_track) if self.canal is None else self.canal,
            canal_slope=slope or USUAL_CANAL_SLOPE,
            forebay=self.position("forebay"),
            line_end=self.position("line_end"),
            canal_track=() if isinstance(self.canal_track, str) else self.canal_track,
            penstock_track=() if isinstance(self.penstock_track, str) else self.penstock_track,
        )
