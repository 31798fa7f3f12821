"""The paper sizes and margins. Every length in the PDF is in pixels, of a size at which the wizard's charts suit it."""

from PySide6.QtGui import QPageSize

PIXELS_PER_INCH = 110
SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 64, 58, 73


class Paper:
    def __init__(self, size: QPageSize.PageSizeId) -> None:
        self.size = QPageSize(size)
        pixels = self.size.sizePixels(PIXELS_PER_INCH)
        self.width, self.height = pixels.width(), pixels.height()
        self.text_width, self.text_height = self.width - 2 * SIDE_MARGIN, self.height - TOP_MARGIN - BOTTOM_MARGIN


PAPERS = {"a4": Paper(QPageSize.PageSizeId.A4), "letter": Paper(QPageSize.PageSizeId.Letter)}
