"""Lines, areas and a few letters drawn into a PNG picture, which any report can place without a drawing library."""

import struct
import zlib
from dataclasses import dataclass
import numpy as np
from ..core import Array
from .site_map import Colour

_STROKES = {  # each pair of digits is a point, across and down, in a box of 4 by 8
    "0": "10 30 42 46 38 18 06 02 10",
    "1": "12 30 38",
    "2": "01 10 30 41 43 08 48",
    "3": "01 10 30 41 43 24 45 47 38 18 07",
    "4": "38 30 06 46",
    "5": "40 00 03 33 44 47 38 18 07",
    "6": "30 11 04 07 18 38 47 45 34 04",
    "7": "00 40 18",
    "8": "14 03 01 10 30 41 43 34 14 05 07 18 38 47 45 34",
    "9": "18 37 44 41 30 10 01 03 14 44",
    "k": "00 08 06 43 15 48",
    "m": "08 03 04 13 24 28 24 33 44 48",
    "N": "08 00 48 40",
}


@dataclass(frozen=True)
class Picture:
    title: str
    png: bytes
    width: int  # in pixels, like the height
    height: int
    caption: str


def text_strokes(text: str, top: float, left: float) -> list[Array]:
    """Return the points, as row and column, of a line for each letter of the text that has one."""
    letters = [[(int(down), int(across)) for across, down in map(tuple, _STROKES.get(c, "").split())] for c in text]
    return [np.array(points) * (1.6, 2) + (top, left + 12 * place) for place, points in enumerate(letters) if points]


def fill_polygon(canvas: Array, corners: Array, colour: Colour) -> None:
    """Paint the pixels within these corners, which are rows and columns."""
    rows, columns = np.ogrid[: canvas.shape[0], : canvas.shape[1]]
    inside = np.zeros(canvas.shape[:2], bool)
    for (row, column), (next_row, next_column) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        if row != next_row:
            crossing = column + (rows - row) * (next_column - column) / (next_row - row)
            inside ^= ((row > rows) != (next_row > rows)) & (columns < crossing)
    canvas[inside] = colour


def segments(points: Array) -> Array:
    """Return the segments of a line through n points, as an array of shape (n - 1, 2, 2): each one's start and end."""
    return np.stack([points[:-1], points[1:]], axis=1)


def draw_segments(canvas: Array, segments: Array, colour: Colour, half_width: float) -> None:
    """Draw straight segments with soft edges. Each is two points, as row and column; the half-width is in pixels."""
    segments = segments[(abs(segments) < 2 * canvas.shape[1]).all(axis=(1, 2))]
    vectors = segments[:, 1] - segments[:, 0]
    lengths = np.hypot(*vectors.T)
    counts = (lengths * min(1.5, 300_000 / (lengths.sum() + 1))).astype(int) + 2
    segment = np.repeat(np.arange(len(segments)), counts)
    shares = (np.arange(len(segment)) - (counts.cumsum() - counts)[segment]) / (counts - 1)[segment]
    dots = segments[segment, 0] + shares[:, None] * vectors[segment]  # closely spaced along every segment
    radius = int(half_width + 1)
    opacity = np.zeros(canvas.shape[:2])
    for step in np.ndindex(2 * radius + 1, 2 * radius + 1):
        pixels = np.rint(dots).astype(int) + step - radius
        inside = ((pixels >= 0) & (pixels < opacity.shape)).all(axis=1)
        distances = np.hypot(*(pixels - dots)[inside].T)
        np.maximum.at(opacity, tuple(pixels[inside].T), (half_width + 0.5 - distances).clip(0, 1))
    touched = opacity > 0
    canvas[touched] += opacity[touched, None] * (colour - canvas[touched])


def to_picture(title: str, canvas: Array, caption: str) -> Picture:
    """Return the picture, with its PNG file, for a canvas of red, green and blue from 0 to 255."""
    height, width = canvas.shape[:2]
    differences = np.diff(canvas.round().astype(np.uint8), axis=1, prepend=np.uint8(0)).reshape(height, -1)
    rows = np.insert(differences, 0, 1, axis=1)  # filter 1: each pixel less the one before it
    head = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    chunks = b"IHDR" + head, b"IDAT" + zlib.compress(rows.tobytes()), b"IEND"  # each a four-letter type, and data
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return Picture(title, b"\x89PNG\r\n\x1a\n" + b"".join(framed), width, height, caption)
