"""The drawings of a site, and of what to measure for each gauging technique and each shape of weir."""

from ...widgets.sketch import read_drawing

_TECHNIQUES_AND_WEIRS = ("bucket", "floats", "meter", "salt", "v-notch", "contracted", "full-width")
DIAGRAMS = {name: read_drawing(name) for name in _TECHNIQUES_AND_WEIRS}
SITE_DRAWING = read_drawing("site")
