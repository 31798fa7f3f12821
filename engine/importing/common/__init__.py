"""The types that every stage of reading shares: the grid of cells, the options and the result."""

from .grid import Cell, Cells, Document, Sheet, cell_address, cell_text, column_letter, fill_down, sample_cells
from .options import ReadOptions, Source
from .reading import Interpretation, Kind, Mark, Question, Reading
from .request import Request, abridged_list

__all__ = ["Cell", "Cells", "Document", "Interpretation", "Kind", "Mark", "Question", "ReadOptions", "Reading"]
__all__ += ["Request", "Sheet", "Source", "abridged_list", "cell_address", "cell_text", "column_letter", "fill_down"]
__all__ += ["sample_cells"]
