"""Reading outlines, lines and points from KML, KMZ, GPX, GeoJSON and shapefiles, and writing them as KML or GeoJSON."""

import io
import json
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
import numpy as np
from ..core import Array, InputError, _, write_atomically
from .dem_files import DEM_SUFFIXES, MAX_DEM_BYTES
from .map_files import DAMAGED_FILE, MapFile, has_suffix, member_names, naming_file_in_errors, read_map_files
from .outline import Outline, check_outline
from .positions import Position
from .projection import CRS_KEY, DEGREES, NO_PROJECTION, Projection, parse_projection
from .tracks import outline_from_lines

SHAPE_SUFFIXES = (".kml", ".kmz", ".gpx", ".geojson", ".json", ".shp")
MAX_SHAPE_BYTES = 30_000_000
MAX_ITEMS = 1_500_000  # an item is a tag or a list, which takes far more room once it is read
NamedGeometry = tuple[str, dict[str, Any]]  # a name and a GeoJSON geometry
SHP_FILE_CODE, SHP_HEADER_BYTES = 9994, 100
SHP_BOX_TOLERANCE = 1e-3  # of the box's size, for programs that round it
EXPORT_FORMATS = {".kml": "KML", ".geojson": "GeoJSON"}
_KML_STYLE = "<LineStyle><color>ff005ed5</color><width>3</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle>"
_KML_LINE_STYLE = "<LineStyle><color>ff00ffff</color><width>4</width></LineStyle>"


@dataclass(frozen=True)
class Shapes:
    outline: Outline | None
    points: tuple[tuple[str, Position], ...]
    lines: tuple[tuple[str, Array], ...] = ()  # each with its name, and rows of latitude and longitude
    is_track: bool = False  # the outline was a line, which may be only the way that someone walked
    track_error: str = ""  # why its lines make no outline; a GPS saves its track beside its points, which still count


def holds_shapes(path: Path) -> bool:
    """Return whether the file or archive holds outlines or points, and not a DEM."""
    if has_suffix(SHAPE_SUFFIXES, path.name.lower().removesuffix(".gz")):
        return True
    try:
        names = member_names(path, MAX_SHAPE_BYTES, max_zip_bytes=MAX_DEM_BYTES)
    except (OSError, ValueError):
        return False
    has_grid = any(has_suffix(DEM_SUFFIXES, name) for name in names)
    return not has_grid and any(has_suffix(SHAPE_SUFFIXES, name) for name in names)


def read_shapes(path: Path, crs: str | None = None) -> Shapes:
    """Return the file's named points, and an outline of its polygons or else of its lines. Raises `InputError`."""
    with naming_file_in_errors(path, MAX_SHAPE_BYTES):
        if len(files := read_map_files(path, SHAPE_SUFFIXES, MAX_SHAPE_BYTES)) != 1:
            raise InputError(_("This zip must hold exactly one file of shapes. Unzip it, and choose that file."))
        geometries, stated = _read_geometries(files[0])
        projection = parse_projection(stated) if stated else None
        polygons, lines, points = [], [], []
        for title, geometry in geometries:
            kind = geometry["type"].removeprefix("Multi")
            parts = [geometry["coordinates"]] if kind == geometry["type"] else geometry["coordinates"]
            for part in parts:
                if kind == "Point":
                    points.append((title, Position(*_to_degrees([part], projection, crs)[0].tolist())))
                elif kind == "Polygon":
                    polygons.append(tuple(_to_degrees([*ring, ring[0]], projection, crs) for ring in part))
                elif len(part) > 1:
                    lines.append((title, _to_degrees(part, projection, crs)))
        try:
            outline = Outline(tuple(polygons)) if polygons else outline_from_lines([line for _title, line in lines])
            check_outline(outline)
            return Shapes(outline, tuple(points), tuple(lines), is_track=not polygons)
        except InputError as error:
            if polygons or not (points or lines):
                raise
            return Shapes(None, tuple(points), tuple(lines), track_error=str(error) if lines else "")


def read_outline(path: Path, crs: str | None = None) -> Shapes:
    """Return the shapes of a file that was given for its outline. Raises `InputError` if it has none."""
    if not (shapes := read_shapes(path, crs)).outline:
        reason = shapes.track_error or _("This file has points, but no outline. Draw the catchment as a polygon.")
        raise InputError(f"{path.name}: {reason}")
    return shapes


def _to_degrees(points: Any, projection: Projection | None, crs: str | None) -> Array:
    """Return a row of latitude and longitude for each x, y point. `crs` serves if they cannot be degrees already."""
    x, y = np.array([point[:2] for point in points], float).T
    if not np.isfinite([x, y]).all():
        raise InputError(DAMAGED_FILE)
    if not projection and (abs(x).max() > 360 or abs(y).max() > 90):
        if not crs:
            raise InputError(NO_PROJECTION, CRS_KEY)
        projection = parse_projection(crs)
    latitudes, longitudes = (projection or DEGREES).to_degrees(x, y)
    if abs(latitudes).max() > 90 or abs(longitudes).max() > 360:
        raise InputError(NO_PROJECTION, CRS_KEY)
    return np.column_stack([latitudes, np.where(longitudes > 180, longitudes - 360, longitudes)])


def _read_geometries(file: MapFile) -> tuple[list[NamedGeometry], str | None]:
    """Return the file's named geometries, and the name of the projection that it states, if any."""
    content, suffix = file.content, file.name.suffix
    if suffix == ".shp":
        return [("", geometry) for geometry in _shp_geometries(content)], file.prj
    if sum(map(content.count, (b"<", b"[", b"{"))) - content.count(b"</") > MAX_ITEMS:
        raise InputError(_("This file has too many points. Save the catchment's outline alone, or simplify it."))
    if suffix in (".geojson", ".json"):
        data = json.loads(content)
        return list(_geojson_geometries(data, "")), (data.get("crs") or {}).get("properties", {}).get("name")
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError(DAMAGED_FILE)
    return list(_xml_geometries(ElementTree.fromstring(content.lstrip(b" \r\n")))), None


def _geojson_geometries(data: dict[str, Any] | None, name: str) -> Iterator[NamedGeometry]:
    """Yield each geometry within a GeoJSON object, with the name of the nearest feature round it."""
    if not data:
        return
    if data.get("coordinates"):
        yield name, data
    properties = {key.lower(): value for key, value in (data.get("properties") or {}).items()}
    for inner in (*data.get("features", ()), *data.get("geometries", ()), data.get("geometry")):
        yield from _geojson_geometries(inner, str(properties.get("name") or name))


def _xml_geometries(root: ElementTree.Element) -> Iterator[NamedGeometry]:
    """Yield each point, line and polygon of a GPX or KML document, as a name and a GeoJSON geometry."""
    for mark in (*root.iterfind(".//{*}wpt"), *root.iterfind(".//{*}rtept")):
        point = float(mark.attrib["lon"]), float(mark.attrib["lat"])
        yield mark.findtext("{*}name", ""), {"type": "Point", "coordinates": point}
    for line in (*root.iterfind(".//{*}trkseg"), *root.iterfind(".//{*}rte")):
        fixes: list[Any] = [[float(fix.attrib["lon"]), float(fix.attrib["lat"])] for fix in line if "lat" in fix.attrib]
        yield "", {"type": "LineString", "coordinates": fixes}
    for line in root.iterfind(".//{*}Track"):
        fixes = [fix.text.split()[:2] for fix in line.iterfind("{*}coord") if fix.text and fix.text.strip()]
        yield "", {"type": "LineString", "coordinates": fixes}
    for mark in root.iterfind(".//{*}Placemark"):
        name = mark.findtext("{*}name", "")
        for kind, path in (("MultiPoint", ".//{*}Point"), ("LineString", ".//{*}LineString")):
            yield from ((name, {"type": kind, "coordinates": _kml_points(shape)}) for shape in mark.iterfind(path))
        for polygon in mark.iterfind(".//{*}Polygon"):
            rings = (*polygon.iterfind("{*}outerBoundaryIs/*"), *polygon.iterfind("{*}innerBoundaryIs/*"))
            yield name, {"type": "Polygon", "coordinates": list(map(_kml_points, rings))}


def _kml_points(element: ElementTree.Element) -> list[list[float]]:
    text = re.sub(r"\s*,\s*", ",", element.findtext(".//{*}coordinates", ""))
    return [[float(part) for part in point.split(",")[:2]] for point in text.split()]


def _shp_geometries(content: bytes) -> list[dict[str, Any]]:
    """Return a shapefile's shapes as GeoJSON. It has no checksum, so its redundant lengths and bounds reveal damage."""
    import shapefile

    code, words = struct.unpack_from(">i20xi", content)  # lengths are in words of two bytes
    end, length = SHP_HEADER_BYTES, 2 * words
    while end < length:  # the last record must end at the stated length
        [record_words] = struct.unpack_from(">4xi", content, end)
        [shape_type] = struct.unpack_from("<8xi", content, end)
        if record_words < 2 or (not shape_type and any(content[end + 12 : end + 8 + 2 * record_words])):
            raise InputError(DAMAGED_FILE)
        end += 8 + 2 * record_words
    if code != SHP_FILE_CODE or end != length or length > len(content) or content[length:].strip(b"\0\x1a\r\n"):
        raise InputError(DAMAGED_FILE)
    shapefile.VERBOSE = False  # it logs the rings that it turns round
    reader = shapefile.Reader(shp=io.BytesIO(content[:length]))
    shapes = [shape for shape in reader.iterShapes() if shape and shape.shapeType != shapefile.NULL]
    if any(shape.shapeType != reader.shapeType or (shape.points and not _is_intact(shape)) for shape in shapes):
        raise InputError(DAMAGED_FILE)
    return [dict(shape.__geo_interface__) for shape in shapes if shape.points]


def _is_intact(shape: Any) -> bool:
    """Return whether the shape's points fill its bounding box and, in a polygon, each ring closes."""
    points = np.array([point[:2] for point in shape.points], float)
    if not np.isfinite(points).all():
        return False
    if any(box := getattr(shape, "bbox", None) or ()):
        corners, stated = np.array([points.min(axis=0), points.max(axis=0)]), np.reshape(box, (2, 2))
        with np.errstate(over="ignore", invalid="ignore"):
            if not abs(corners - stated).max() <= SHP_BOX_TOLERANCE * np.ptp(stated, axis=0).max() < np.inf:
                return False
    if not shape.shapeTypeName.startswith("POLYGON"):
        return True
    starts = np.array([*shape.parts, len(points)])
    return not (starts[0] or (np.diff(starts) < 3).any() or (points[starts[:-1]] != points[starts[1:] - 1]).any())


def write_shapes(shapes: Shapes, path: Path, name: str = "") -> None:
    """Write the shapes as KML if the path ends in .kml, and otherwise as GeoJSON."""
    geometries: list[NamedGeometry] = []
    for polygon in shapes.outline.oriented().polygons if shapes.outline else ():
        rings = [ring[:, ::-1].round(7).tolist() for ring in polygon]
        geometries.append((name or _("Catchment"), {"type": "Polygon", "coordinates": rings}))
    for title, line in shapes.lines:
        geometries.append((title, {"type": "LineString", "coordinates": line[:, ::-1].round(7).tolist()}))
    geometries += [(title, {"type": "Point", "coordinates": point[::-1]}) for title, point in shapes.points]
    features = [{"type": "Feature", "properties": {"name": title}, "geometry": shape} for title, shape in geometries]
    is_kml = path.suffix.lower() == ".kml"
    text = _kml_text(geometries) if is_kml else json.dumps({"type": "FeatureCollection", "features": features})
    write_atomically(path, text.encode(errors="replace"))


def _kml_text(geometries: list[NamedGeometry]) -> str:
    """Return a KML document with a placemark for each named GeoJSON point, line or polygon."""
    placemarks = []
    for title, geometry in geometries:
        if geometry["type"] == "Point":
            shape = f"<Point>{_kml_coordinates([geometry['coordinates']])}</Point>"
        elif geometry["type"] == "LineString":
            line = f"<LineString><tessellate>1</tessellate>{_kml_coordinates(geometry['coordinates'])}</LineString>"
            shape = f"<Style>{_KML_LINE_STYLE}</Style>{line}"
        else:
            outer, *holes = (f"<LinearRing>{_kml_coordinates(ring)}</LinearRing>" for ring in geometry["coordinates"])
            inner = "".join(f"<innerBoundaryIs>{hole}</innerBoundaryIs>" for hole in holes)
            shape = f"<Style>{_KML_STYLE}</Style><Polygon><outerBoundaryIs>{outer}</outerBoundaryIs>{inner}</Polygon>"
        name = escape(re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", title))
        placemarks.append(f"<Placemark><name>{name}</name>{shape}</Placemark>")
    document = "<Document>" + "\n".join(placemarks) + "</Document>"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">{document}</kml>\n'


def _kml_coordinates(points: Any) -> str:
    return "<coordinates>" + " ".join(f"{x:.7f},{y:.7f}" for x, y in points) + "</coordinates>"
