import re
import pytest
from gui.widgets import sketch
from gui.widgets.sketch import THEMED_COLOURS, Sketch, read_drawing
from gui.widgets.theme import DARK, ICONS, LIGHT


@pytest.mark.parametrize("path", sorted(ICONS.glob("sketches/*.svg")), ids=lambda path: path.stem)
def test_a_sketch_has_only_colours_that_follow_the_theme_and_labels_that_are_translated(path):
    svg, drawing = path.read_text(encoding="utf-8"), read_drawing(path.stem)
    assert set(re.findall(r'(?:fill|stroke)="([^"]*)"', svg)) <= {
        "none",
        *(getattr(LIGHT, one) for one in THEMED_COLOURS),
    }
    assert len(drawing.names) == svg.count("<text") > 0
    assert "<text" not in drawing.shapes


def test_the_water_of_a_sketch_is_dark_under_the_dark_theme(qtbot, monkeypatch):
    monkeypatch.setattr(sketch, "colours", lambda: DARK)
    view = Sketch(read_drawing("floats"))
    qtbot.addWidget(view)
    view.resize(400, 150)
    assert view.grab().toImage().scaled(400, 150).pixelColor(20, 75).name() == DARK.tint
