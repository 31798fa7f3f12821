import itertools
import json
import struct
import tarfile
import zipfile
import numpy as np
import pytest
import shapefile
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from engine.cli import run_command
from engine.core.errors import InputError
from engine.terrain.outline import Outline, outline_notices
from engine.terrain.positions import Position
from engine.terrain.shape_files import Shapes, holds_shapes, read_outline, read_shapes, write_shapes


def square(x, y, side):
    return [[x, y], [x, y + side], [x + side, y + side], [x + side, y], [x, y]]


def test_a_projected_shapefile_with_a_hole(tmp_path):
    with shapefile.Writer(tmp_path / "a") as writer:
        writer.field("name")
        writer.poly([square(500_000, 9e6, 3000), square(501_000, 9_001_000, 1000)[::-1]])
        writer.record("")
    with pytest.raises(InputError, match="projection"):
        read_shapes(tmp_path / "a.shp")
    assert read_shapes(tmp_path / "a.shp", "EPSG:32717").outline.area_km2 == pytest.approx(8 / 0.9996**2, rel=1e-4)


def test_outlines_add_up_unless_they_overlap(tmp_path):
    def area_km2(*rings):
        (tmp_path / "a.geojson").write_text(
            json.dumps({"type": "MultiPolygon", "coordinates": [[one] for one in rings]})
        )
        return read_shapes(tmp_path / "a.geojson").outline.area_km2

    assert area_km2(square(0, 0, 0.1), square(0.1, 0, 0.1)) == pytest.approx(2 * 11.132 * 11.0574, rel=1e-4)
    with pytest.raises(InputError, match="overlap"):
        area_km2(square(0, 0, 0.1), square(0, 0, 0.05))


KM2_PER_SQUARE_DEGREE = 111.32 * 110.574  # at the equator


def read_rings(folder, *rings):
    (folder / "a.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": rings}))
    return read_shapes(folder / "a.geojson").outline


@pytest.mark.parametrize(
    "rings",
    [
        [[[0, 0], [0.1, 0.1], [0.1, 0], [0, 0.1]]],  # two lobes that cancel
        [[[0, 0], [0.1, 0.1], [0.1, 0], [0, 0.03]]],
        [square(0, 0, 0.1) * 2],
        [square(0, 0, 0.1), square(0.2, 0, 0.05)],  # a hole outside
        [square(0, 0, 0.1), square(0.02, 0.02, 0.05), square(0.03, 0.03, 0.05)],
    ],
)
def test_an_outline_that_crosses_itself_is_refused_with_the_place(tmp_path, rings):
    with pytest.raises(InputError, match=r"crosses itself.* near 0\.\d+° N, 0\.\d+° E"):
        read_rings(tmp_path, *rings)


def test_a_slip_of_the_mouse_or_the_date_line_is_no_crossing(tmp_path):
    looped = [[0, 0], [0, 0.1], [0.101, 0.1], [0.1, 0.101], [0.1, 0]]
    across = [[179.95, 0], [179.95, 0.1], [-179.95, 0.1], [-179.95, 0]]
    for ring in (looped, across):
        assert read_rings(tmp_path, ring).area_km2 == pytest.approx(KM2_PER_SQUARE_DEGREE / 100, rel=1e-3)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.integers(0, 10**6), st.integers(4, 7))
def test_any_ring_is_refused_or_has_the_area_that_shapely_gives(tmp_path_factory, seed, corners):
    ring = np.random.default_rng(seed).uniform(0, 0.1, (corners, 2)).tolist()
    polygon = shapely.Polygon(ring)
    try:
        area_km2 = read_rings(tmp_path_factory.getbasetemp(), ring).area_km2
    except InputError:
        assert not polygon.is_valid
    else:
        assert area_km2 == pytest.approx(shapely.make_valid(polygon).area * KM2_PER_SQUARE_DEGREE, rel=0.025)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:172] + struct.pack("<d", -0.3) + data[180:],  # a point's longitude
        lambda data: data[:172] + struct.pack("<d", np.nan) + data[180:],
        lambda data: data[:148] + struct.pack("<i", 4) + data[152:],  # the count of points
        lambda data: data[:108] + struct.pack("<i", 0) + data[112:],  # the kind of shape
        lambda data: data[:236],  # the second shape is lost
        lambda data: data[:24] + struct.pack(">i", 118) + data[28:],  # the file's length hides it
        lambda data: data[:236] + bytes(len(data) - 236),
    ],
)
def test_a_damaged_shapefile_gives_no_area(tmp_path, damage):
    with shapefile.Writer(path := tmp_path / "a.shp") as writer:
        writer.field("name")
        for west in (0.1, 0.2):
            writer.poly([square(west, 0, 0.1)])
            writer.record("")
    assert read_shapes(path).outline.area_km2 == pytest.approx(KM2_PER_SQUARE_DEGREE / 50, rel=1e-3)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match="damaged"):
        read_shapes(path)


def walk(start_pct, stop_pct):
    """Part of a circle of 0.01° round the origin, with the 3 m of noise of a GPS."""
    angles = np.linspace(start_pct, stop_pct, 12 * abs(stop_pct - start_pct)) * np.pi / 50
    noise = np.random.default_rng(start_pct).normal(0, 3e-5, (len(angles), 2))
    return 0.01 * np.column_stack([np.sin(angles), np.cos(angles)]) + noise


def read_track(folder, segments, waypoint=""):
    fixes = ("".join(f'<trkpt lat="{lat}" lon="{lon}"><ele>9</ele></trkpt>' for lat, lon in one) for one in segments)
    track = "".join(f"<trkseg>{one}</trkseg>" for one in fixes)
    (folder / "a.gpx").write_text(f'<gpx xmlns="urn:gpx">{waypoint}<trk>{track}</trk></gpx>')
    return (read_shapes if waypoint else read_outline)(folder / "a.gpx")


@pytest.mark.parametrize(
    "segments",
    [
        [walk(0, 97)],
        [walk(0, 104)],
        [walk(0, 40), np.zeros((0, 2)), walk(41, 99)],
        [walk(0, 50), walk(100, 51)],
        [walk(0, 98), walk(0, 9) + 0.2],
    ],
    ids=["stops short", "walks on", "in two days", "each side from the intake", "with a road elsewhere"],
)
def test_a_walked_track_is_an_outline(tmp_path, segments):
    area_km2 = read_track(tmp_path, segments).outline.area_km2
    assert area_km2 == pytest.approx(np.pi * 0.01**2 * KM2_PER_SQUARE_DEGREE, rel=0.01)


def road(*corners):
    """A fix every 20 m or so between these corners, which are in hundredths of a degree."""
    legs = (np.linspace(a, b, int(55 * np.hypot(*np.subtract(a, b)))) for a, b in itertools.pairwise(corners))
    return np.vstack(list(legs)) / 100


DRIVE = road((0, 2), (0, 6), (5, 6), (5, 1.2), (0, 1))  # it all but closes round far more land than the walk
RECORDED = {
    "after a drive": ([[DRIVE, walk(0, 100)]], "left out, as the way"),
    "after a drive, stopping short": ([[DRIVE, walk(0, 98)]], "left out, as the way"),
    "and a drive back": ([[DRIVE, walk(0, 100), DRIVE[::-1] + 5e-5]], "left out, as the way"),
    "and home to the very spot": ([[DRIVE, walk(0, 100), DRIVE[::-1]]], "left out, as the way"),
    "the drive in its own segment": ([[DRIVE], [walk(0, 50)], [walk(50, 100)]], "left out, as the way"),
    "leaving by another road": ([[road((4, 4), (0, 1)), walk(0, 100), road((0, 1), (-4, 4))]], "left out, as the way"),
    "by a road across the catchment": ([[road((0, -5), (0, 1)), walk(0, 100)]], "The 6.7 km"),
    "after a long drive": ([[road((0, 90), (0, 1)), walk(0, 100)]], "left out, as the way"),
    "far past the start": ([[walk(0, 130)]], "left out, as the way"),
    "twice round": ([[walk(0, 200)]], "left out, as the way"),
    "a wild fix": ([[walk(0, 40), [[0.3, -0.2]], walk(40, 100)]], "off the track are left out (1)"),
    "three wild fixes": ([[walk(0, 40), [[0.03, 0.01]] * 3, walk(40, 99)]], "off the track are left out (3)"),
    "a cold start": ([[[[48.1, 11.5]], walk(0, 98)]], "off the track are left out (1)"),
    "a cold start and a drive": ([[[[48.1, 11.5]], DRIVE, walk(0, 100)]], "off the track are left out (1)"),
}


@pytest.mark.parametrize(("segments", "words"), RECORDED.values(), ids=RECORDED)
def test_the_loop_is_found_in_a_track_as_it_was_recorded(tmp_path, capsys, segments, words):
    read_track(tmp_path, map(np.vstack, segments))
    assert run_command(["catchment", str(tmp_path / "a.gpx"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["area_km2"] == pytest.approx(np.pi * 0.01**2 * KM2_PER_SQUARE_DEGREE, rel=0.02)
    assert words in " ".join(found["warnings"])


def test_a_clean_loop_has_nothing_left_out(tmp_path):
    assert not outline_notices(read_track(tmp_path, [walk(0, 99)]).outline)


@pytest.mark.parametrize("side", [1, -1])
def test_a_drive_that_makes_a_loop_of_its_own_is_refused(tmp_path, side):
    there, back = road((0, 6), (2 * side, 3), (0, 1)), road((0, 1), (-2 * side, 3), (0, 6))
    with pytest.raises(InputError, match="two loops"):
        read_track(tmp_path, [np.vstack([there, walk(0, 100), back])])


@pytest.mark.parametrize(
    "segments",
    [[walk(0, 70)], [walk(0, 30), walk(30, 0)], [np.vstack([walk(0, 100) / 8 + (0, 0.01), walk(0, 70)])]],
    ids=["unfinished", "there and back", "unfinished, with a detour"],
)
def test_another_walk_is_no_outline_and_spoils_no_waypoint(tmp_path, segments):
    with pytest.raises(InputError, match="does not go round"):
        read_track(tmp_path, segments)
    shapes = read_track(tmp_path, segments, '<wpt lat="1" lon="2"/>')
    assert (shapes.outline, shapes.points) == (None, (("", Position(1, 2)),))
    assert "does not go round" in shapes.track_error


@pytest.mark.parametrize(
    "line",
    [
        "<LineString><coordinates>0,0 0,0.1 0.1,0.1 0.1,0 0.002,0</coordinates></LineString>",
        '<gx:Track xmlns:gx="urn:gx">{}</gx:Track>'.format(
            "".join(f"<gx:coord>{x} {y} 5</gx:coord>" for x, y in [*square(0, 0, 0.1)[:4], (0.002, 0)])
        ),
    ],
)
def test_a_path_in_google_earth_need_not_quite_close(tmp_path, line):
    (tmp_path / "a.kml").write_text(f"<kml><Placemark>{line}</Placemark></kml>")
    assert read_shapes(tmp_path / "a.kml").outline.area_km2 == pytest.approx(KM2_PER_SQUARE_DEGREE / 100, rel=1e-3)


def test_points_from_gpx_and_through_kmz(tmp_path):
    gpx = '<gpx xmlns="urn:gpx"><wpt lat="13.1" lon="-85.7"><name>A &lt;&amp;</name></wpt></gpx>'
    (tmp_path / "a.gpx").write_text(gpx)
    shapes = Shapes(None, (("A <&", Position(13.1, -85.7)),))
    assert read_shapes(tmp_path / "a.gpx") == shapes
    write_shapes(shapes, tmp_path / "a.kml")
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.write(tmp_path / "a.kml", "doc.kml")
    assert read_shapes(tmp_path / "a.kmz") == shapes


@pytest.mark.parametrize("mode", ["w", "w:gz"])
@pytest.mark.parametrize("names", [["a.kml"], ["a.kml", "a.tif"]])
def test_a_tar_holds_shapes_unless_it_has_a_grid(tmp_path, mode, names):
    write_shapes(shapes := Shapes(None, (("A", Position(13.1, -85.7)),)), tmp_path / "a.kml")
    with tarfile.open(path := tmp_path / "a.tar.gz", mode) as archive:
        for name in names:
            archive.add(tmp_path / "a.kml", name)
    assert holds_shapes(path) == (len(names) == 1)
    assert read_shapes(path) == shapes


@pytest.mark.parametrize(("side", "count"), [(0.05, 1), (0.005, 0)])
def test_an_outline_in_parts_is_doubted_unless_they_are_specks(side, count):
    outline = Outline(((np.array(square(0, 0, 0.1)),), (np.array(square(1, 1, side)),)))
    assert len(outline_notices(outline)) == count
