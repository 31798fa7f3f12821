"""Pages that Qt's `QTextDocument` fills from blocks of HTML, with vector drawings in place of images."""

from collections.abc import Callable
from dataclasses import dataclass
from PySide6.QtCore import QRect, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPyTextObject, QTextDocument, QTextFormat, QTextOption
from .paper import SIDE_MARGIN, TOP_MARGIN, Paper
from .text import BODY_SIZE, STYLE_SHEET, font

BLOCK_GAP = 12
MIN_DIVIDED_HEIGHT, MIN_FIRST_PIECE, MIN_LAST_PIECE = 320, 170, 60  # of a block that runs on to another page


class Drawings(QPyTextObject):
    """Paints a document's images by calling functions, so that they stay sharp and no file is ever opened."""

    def __init__(self) -> None:
        super().__init__()
        self._painters: list[Callable[[QPainter, QRectF], None]] = []

    def add(self, paint: Callable[[QPainter, QRectF], None], width: float, height: float) -> str:
        """Return the HTML of a rectangle of this size, which `paint` will fill."""
        self._painters.append(paint)
        return f'<img src="{len(self._painters) - 1}" width="{int(width)}" height="{int(height)}">'

    def intrinsicSize(self, document: QTextDocument, position: int, image: QTextFormat) -> QSizeF:
        return QSizeF(image.toImageFormat().width(), image.toImageFormat().height())

    def drawObject(
        self, painter: QPainter, area: QRectF | QRect, document: object, at: int, image: QTextFormat
    ) -> None:
        painter.save()
        self._painters[int(image.toImageFormat().name())](painter, QRectF(area))
        painter.restore()


def lay_out(html: str, width: float, drawings: Drawings | None = None) -> QTextDocument:
    """Return the HTML laid out to this width, on one endless page."""
    document = QTextDocument(documentMargin=0, defaultFont=font(BODY_SIZE), textWidth=width)
    option = QTextOption()  # which breaks lines only between words, and so never within a number
    option.setUseDesignMetrics(True)
    document.setDefaultTextOption(option)
    if drawings:
        document.documentLayout().registerHandler(QTextFormat.ObjectTypes.ImageObject, drawings)
    document.setDefaultStyleSheet(STYLE_SHEET)
    document.setHtml(f"<body>{html}</body>")
    return document


@dataclass(frozen=True)
class Piece:
    """The part of a document, from `top` down, that stands on one page."""

    document: QTextDocument
    top: float
    height: float


class Pages:
    """A run of pages, which are filled from the top. `pieces` holds what stands on each."""

    def __init__(self, paper: Paper) -> None:
        self.width, self.height, self.drawings = paper.text_width, paper.text_height, Drawings()
        self.pieces: list[list[Piece]] = [[]]

    @property
    def room(self) -> float:
        """The height that is left on the last page."""
        return self.height - sum(piece.height + BLOCK_GAP for piece in self.pieces[-1])

    def begin_page(self) -> None:
        if self.pieces[-1]:
            self.pieces.append([])

    def add(self, html: str, may_divide: bool = False) -> int:
        """Add a block, and return the number of the page where it begins. A divided table repeats its headings."""
        document = lay_out(html, self.width, self.drawings)
        height = document.size().height()
        if height > self.room and not (may_divide and height > MIN_DIVIDED_HEIGHT and self.room > MIN_FIRST_PIECE):
            self.begin_page()
        first_number = len(self.pieces)
        if height > self.room:
            self._add_divided(html, int(min(self.room, height - MIN_LAST_PIECE)))
        else:
            self.pieces[-1].append(Piece(document, 0, height))
        return first_number

    def _add_divided(self, html: str, first_height: int) -> None:
        """Add a block that takes this height of the last page, and runs on over as many more as it needs."""
        top = self.height - first_height  # Qt's pages are all of one height, so a blank line takes up the rest
        blank = f'<div style="margin: 0; line-height: {top}px; -qt-line-height-type: fixed">&nbsp;</div>'
        document = lay_out(blank + html, self.width, self.drawings)
        # Qt also paints, unseen, the lines next to a page's own. A margin as tall as the page keeps them off the paper.
        frame, stride = document.rootFrame().frameFormat(), 2 * self.height
        frame.setBottomMargin(self.height)
        document.rootFrame().setFrameFormat(frame)
        document.setPageSize(QSizeF(self.width, stride))
        end = document.size().height() - self.height
        self.pieces[-1].append(Piece(document, top, first_height))
        for start in range(stride, int(end), stride):
            self.pieces.append([Piece(document, start, min(self.height, end - start))])

    def add_whole_page(self, html_for: Callable[[float, float], str]) -> int:
        """Add a page of its own, scaled down to fit, and return its number. `html_for` takes a width and a height."""
        width, height = float(self.width), float(self.height)
        while (document := lay_out(html_for(width, height), width, self.drawings)).size().height() > height:
            width, height = 1.03 * width, 1.03 * height
        self.begin_page()
        self.pieces[-1].append(Piece(document, 0, height))
        return len(self.pieces)

    def paint(self, painter: QPainter, number: int) -> None:
        """Paint the page of this number, counted from 1. A document that is wider than the page is scaled down."""
        y = float(TOP_MARGIN)
        for piece in self.pieces[number - 1]:
            width = piece.document.size().width()
            painter.save()
            painter.translate(SIDE_MARGIN, y)
            painter.scale(self.width / width, self.width / width)
            painter.translate(0, -piece.top)
            piece.document.drawContents(painter, QRectF(0, piece.top, width, piece.height))
            painter.restore()
            y += piece.height + BLOCK_GAP
