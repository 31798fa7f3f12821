"""Where a sheet's pages end, and how tall its charts grow to fill them."""

from dataclasses import dataclass

MOST_SHRINKING = 1.22  # a sheet that is at most this much too long is shrunk onto one page


@dataclass
class Piece:
    """Rows that stay on one page. Heights are in points."""

    first_row: int
    height: float = 0.0
    stretching_rows: range = range(0)  # those behind a chart
    most_stretch: float = 0.0


def paginate(pieces: list[Piece], page_height: float, one_page: bool) -> list[list[Piece]]:
    if one_page or sum(piece.height for piece in pieces) <= MOST_SHRINKING * page_height:
        return [pieces]
    pages = _filled(pieces, page_height)
    for share in (0.9, 0.8, 0.7):  # a last page that is nearly empty takes some of those before it
        evener = _filled(pieces, share * page_height)
        if sum(piece.height for piece in pages[-1]) < page_height / 2.5 and len(evener) == len(pages):
            pages = evener
    return pages


def _filled(pieces: list[Piece], page_height: float) -> list[list[Piece]]:
    pages, filled = [list[Piece]()], 0.0
    for piece in pieces:
        if filled + piece.height > page_height and filled > page_height / 8:
            pages.append([])
            filled = 0.0
        pages[-1].append(piece)
        filled += piece.height
    return pages


def stretches(page: list[Piece], page_height: float) -> dict[int, float]:
    """What to add to the height of each row behind a chart."""
    room, wanted = page_height - sum(piece.height for piece in page), sum(piece.most_stretch for piece in page)
    share = min(max(room, 0) / wanted, 1) if wanted else 0
    return {
        row: share * piece.most_stretch / len(piece.stretching_rows) for piece in page for row in piece.stretching_rows
    }
