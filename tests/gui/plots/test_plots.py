import re
from xml.etree import ElementTree
import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from engine.core.tables_and_charts import Axis, Chart, Style, Trace
from gui.plots.chart import MARGIN, ChartView, save_picture

SHARES = np.arange(1.0, 100)
DAYS = np.arange("1890-01-01", "1890-04-10", dtype="datetime64[D]")


@pytest.fixture
def draw(qtbot):
    def drawn(y, style=Style.LINE, x=SHARES, log=True, **x_axis):
        trace = Trace("Stream", x, y, style, 2 * y if style is Style.BAND else None)
        view = ChartView(Chart("Curve", Axis("Time", "%", **x_axis), Axis("Flow", "L/s", log=log), (trace,)))
        qtbot.addWidget(view)
        view.resize(700, 450)
        view.show()
        view.grab()
        return view

    return drawn


def tick_labels(view, side):
    axis = view.plot.getAxis(side)
    levels = axis.tickValues(*axis.range, 400)
    return [text for spacing, places in levels for text in axis.tickStrings(places, 1, spacing)]


def coloured(image):
    """Where the picture has the first series' blue, on a coarse grid."""
    small = image.scaled(350, 200).convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.array(small.constBits()).reshape(200, 350, 4).astype(int)
    return (pixels[..., 0] - pixels[..., 2] > 25).reshape(20, 10, 35, 10).any(axis=(1, 3))


@pytest.mark.parametrize("style", Style)
@pytest.mark.parametrize(("x", "log"), [(SHARES, True), (DAYS, False)], ids=["log", "dated"])
def test_every_style_draws_with_gaps_and_zeros(draw, style, x, log):
    y = np.where(SHARES % 10 == 0, np.nan, np.maximum(80 - SHARES, 0))
    drawn, empty = (draw(values, style, x, log).box for values in (y, np.full(99, np.nan)))
    assert drawn.childGroup.childrenBoundingRect().width() > 0
    assert np.isfinite([*drawn.viewRange(), *empty.viewRange()]).all()
    assert drawn.viewRange()[1][1] >= (np.log10(79) if log else 79)


@pytest.mark.parametrize("flow", [0.0, 0.0037, 37.0, 42_000.0])
def test_a_flat_curve_has_labelled_ticks_round_it(draw, flow):
    ticks = [float(text.replace(",", "")) for text in tick_labels(draw(np.full(99, flow)), "left")]
    assert len(set(ticks)) >= 3
    assert min(ticks) <= flow <= max(ticks)


def test_a_dry_river_draws_to_the_end_and_reads_out_zero(draw):
    view = draw(np.maximum(60 - SHARES, 0))
    assert coloured(view.canvas.grab().toImage())[10:, 30:].any()
    for share, expected in ((20, "20.0 %\nStream: 40.0 L/s"), (90, "90.0 %\nStream: 0 L/s")):
        view.canvas.scene().sigMouseMoved.emit(view.box.mapViewToScene(QPointF(share, 1)))
        assert view.readout.toPlainText() == expected


def test_categories_and_old_dates_name_their_ticks(draw):
    bars = draw(np.ones(3), Style.BARS, np.arange(3.0), log=False, categories=("Jan", "Feb", "Mar"))
    assert tick_labels(bars, "bottom") == ["Jan", "Feb", "Mar"]
    assert "Mar" in tick_labels(draw(SHARES, x=DAYS), "bottom")


@pytest.mark.parametrize("style", [Style.BAND, Style.LINE, Style.POINTS, Style.BARS])
@pytest.mark.parametrize("x", [SHARES, DAYS], ids=["numbers", "dates"])
def test_exported_pictures_match_the_screen(draw, tmp_path, style, x):
    """Also in the many programs that know nothing of SVG's vector-effect."""
    view = draw(1000 / SHARES, style, x)
    screen = view.canvas.grab().toImage()
    for name in ("plot.png", "plot.svg"):
        save_picture(view.canvas, tmp_path / name)
    vector = QImage(screen.size().grownBy(MARGIN), QImage.Format.Format_RGB32)
    with QPainter(vector) as painter:
        QSvgRenderer(re.sub(rb'vector-effect="[^"]*"', b"", (tmp_path / "plot.svg").read_bytes())).render(painter)
    area = view.box.sceneBoundingRect().toRect()
    expected = coloured(screen.copy(area))
    assert expected.sum() > 30
    assert view.canvas.grab().toImage() == screen
    for picture in (QImage(str(tmp_path / "plot.png")), vector):
        assert (coloured(picture.copy(picture.rect() - MARGIN).copy(area)) != expected).sum() < 0.1 * expected.sum()


def test_no_axis_or_grid_line_of_an_svg_is_clipped_away(draw, tmp_path):
    """Qt's own renderer ignores clips, and so would not show it."""
    save_picture(draw(1000 / SHARES).canvas, tmp_path / "plot.svg")
    svg, lines = ElementTree.parse(tmp_path / "plot.svg"), 0

    def points(text):
        return np.array(re.findall(r"-?[\d.]+", text), float).reshape(-1, 2)

    clips = {f"url(#{clip.get('id')})": points(clip[0].get("d")) for clip in svg.iterfind(".//{*}clipPath")}
    for clipped in svg.iterfind(".//*[@clip-path]"):
        corners = clips[clipped.get("clip-path")]
        for group in clipped:
            for line in group.iterfind("{*}polyline"):
                middle = points(line.get("points")).mean(axis=0) + points(group.get("transform"))[2]
                assert ((corners.min(axis=0) <= middle) & (middle <= corners.max(axis=0))).all()
                lines += 1
    assert lines > 10


def test_a_narrow_axis_within_one_year_still_has_dates(draw):
    days = np.array(["2023-02-01", "2023-11-30"], dtype="datetime64[D]")
    axis = draw(np.ones(2), Style.POINTS, days, log=False).plot.getAxis("bottom")
    [(spacing, places)] = axis.tickValues(*axis.range, 170)
    assert [text[:7] for text in axis.tickStrings(places, 1, spacing)] == ["2023-03", "2023-10"]
