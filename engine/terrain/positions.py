"""Positions as a GPS shows them: decimal degrees, degrees and minutes, with seconds, or UTM."""

import math
import re
from contextlib import suppress
from typing import NamedTuple
from ..core import InputError, _

EQUATOR_RADIUS_M, ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014  # WGS 84
BAND_S_NORTHINGS = (3_540_000, 4_435_000)  # 32° to 40° north
BAND_CENTRES = {letter: 8 * number - 76 for number, letter in enumerate("CDEFGHJKLMNPQRSTUVWX")}  # latitudes
MAX_CHARACTERS = 80
_MARKS = str.maketrans({"−": "-", "–": "-", **dict.fromkeys("°º˚'′’‘´`\"″”“:", " ")})
_WORDS = {"NORTH": "N", "NORTE": "N", "SOUTH": "S", "SUR": "S", "EAST": "E", "ESTE": "E", "WEST": "W", "OESTE": "W"}
_ANGLE = re.compile(r"([NSEWO]?) ?([+-]?) ?((?:\d+ ){0,2}(?:\d+[.,]?\d*|[.,]\d+)) ?([NSEWO]?)")
_UTM = re.compile(
    r"(?:UTM )?(?:ZON[EA] )?(\d\d?) ?(NORTH|NORTE|SOUTH|SUR|[C-HJ-NP-X])[ ,;]+(?:E ?)?(\d{6,7}(?:[.,]\d{1,3})?) ?M? ?E?"
    r"[ ,;]+(?:N ?)?(\d{1,8}(?:[.,]\d+)?) ?M? ?[NS]?"
)


class Position(NamedTuple):
    """A latitude and a longitude in degrees, positive to the north and the east."""

    latitude: float
    longitude: float

    def __str__(self) -> str:
        north, east = "S" if self.latitude < 0 else "N", "W" if self.longitude < 0 else "E"
        return f"{abs(self.latitude):.5f}° {north}, {abs(self.longitude):.5f}° {east}"

    def metres_to(self, other: "Position") -> float:
        """Return the distance to another position in m, on a local plane, which suits a few kilometres."""
        east_m, north_m = metres_per_degree((self.latitude + other.latitude) / 2)
        eastward = math.remainder(self.longitude - other.longitude, 360)
        return math.hypot(eastward * east_m, (self.latitude - other.latitude) * north_m)

    @property
    def tile(self) -> str:
        """The name of the one-degree DEM tile that holds the position, such as N13W086."""
        south, west = math.floor(self.latitude), math.floor((self.longitude + 180) % 360 - 180)
        return f"{'S' if south < 0 else 'N'}{abs(south):02d}{'W' if west < 0 else 'E'}{abs(west):03d}"


def metres_per_degree(latitude: float) -> tuple[float, float]:
    """Return the length in m of a degree of longitude and of a degree of latitude, at any latitude on WGS 84.

    They are N cos(lat) and M, times pi / 180, with the radii of curvature N = a / w^0.5 and M = a (1 - e^2) / w^1.5,
    where w = 1 - e^2 sin^2(lat). Source: Snyder (1987), Map Projections: A Working Manual.
    """
    w = 1 - ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
    normal_m = math.radians(EQUATOR_RADIUS_M) / math.sqrt(w)
    return normal_m * math.cos(math.radians(latitude)), normal_m * (1 - ECCENTRICITY_SQUARED) / w


def parse_angle(typed: str, is_latitude: bool) -> float:
    """Return a typed latitude or longitude in degrees, or raise `InputError`. O is west, as in Spanish."""
    match = _ANGLE.fullmatch(re.sub("[A-Z]{3,}", lambda word: _WORDS.get(word[0], word[0]), _normalise(typed)))
    if not match or (match[1] and match[4]):
        raise InputError(_("Type degrees such as -13.136, 13.136 S, 13° 08.16' S or 13° 08' 10\" S."))
    side = match[1] or match[4]
    parts = [float(part.replace(",", ".")) for part in match[3].split()]
    if side and (side in "NS") != is_latitude:
        raise InputError(_("N and S go with the latitude; E, W and O go with the longitude."))
    if side in ("N", "E") and match[2] == "-":
        raise InputError(_("The minus sign and the letter disagree. Keep only one of them."))
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    if any(part >= 60 for part in parts[1:]) or degrees > (90 if is_latitude else 180):
        raise InputError(_("A latitude is at most 90°, a longitude at most 180°, and minutes and seconds under 60."))
    return -degrees if match[2] == "-" or side in ("S", "W", "O") else degrees


def parse_position(typed: str) -> Position:
    """Return the position in typed degrees or UTM. Raises `InputError` if the text has no meaning, or two."""
    text = _normalise(typed).strip("()[] ")
    if match := _UTM.fullmatch(text):
        return _from_utm(int(match[1]), match[2], *(float(part.replace(",", ".")) for part in match.groups()[2:]))
    for separator in (r"[;/]|, | ,", r" ", r",", r"(?<=[NSEWO])|(?=[NSEWO])"):
        cuts = ((text[: cut.start()], text[cut.end() :]) for cut in re.finditer(separator, text))
        if positions := {position for first, second in cuts for position in _interpretations(first, second)}:
            if len(positions) == 1:
                return positions.pop()
            break
    message = _(
        "\"{text}\" is not a clear position. Type it as 13.136, -85.736 or 13° 08.16' N, 85° 44.16' W, or in "
        "UTM as 16P 637000 1452500."
    )
    raise InputError(message.format(text=typed[:MAX_CHARACTERS]))


def _interpretations(first: str, second: str) -> list[Position]:
    """Return each position that two typed angles can mean. The latitude is first, unless letters say otherwise."""
    lettered = [bool(re.search("[NSEWO]", part)) for part in (first, second)]
    if lettered[0] != lettered[1] or (not lettered[0] and len(first.split()) != len(second.split())):
        return []
    positions = []
    for latitude, longitude in [(first, second), (second, first)] if lettered[0] else [(first, second)]:
        with suppress(InputError):
            positions.append(Position(parse_angle(latitude, True), parse_angle(longitude, False)))
    return positions


def _normalise(typed: str) -> str:
    return " ".join(typed.translate(_MARKS).upper().split()) if len(typed) <= MAX_CHARACTERS else ""


def _from_utm(zone: int, band: str, easting: float, northing: float) -> Position:
    """Return the position of a UTM easting and northing in m. `band` is a latitude band's letter or a hemisphere."""
    import utm

    if band == "S" and BAND_S_NORTHINGS[0] < northing < BAND_S_NORTHINGS[1]:
        message = _('In UTM, S may be the south or a band in the north. Type "{zone} south" or "{zone} north".')
        raise InputError(message.format(zone=zone))
    try:
        latitude, longitude = utm.to_latlon(easting, northing, zone, northern=band[0] >= "N" and band[0] != "S")
    except ValueError as error:
        message = _("This is outside UTM's range. Give the zone, then the easting, then the northing.")
        raise InputError(message) from error
    if band in BAND_CENTRES and band not in "NS" and abs(latitude - BAND_CENTRES[band]) > 8.5:
        raise InputError(_("The northing does not lie in band {band}. Check both.").format(band=band))
    return Position(round(float(latitude), 7), round(float(longitude), 7))
