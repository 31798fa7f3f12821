"""The fonts and styles, text as HTML in which it is never read as markup, and a warning of letters with no font."""

import html
import re
import unicodedata
from dataclasses import fields, is_dataclass
from PySide6.QtGui import QFont, QFontMetricsF
from engine.core import _
from ..widgets.theme import LIGHT

FAMILIES = ["Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "Noto Sans", "DejaVu Sans Condensed"]
BODY_SIZE, SMALL_SIZE, CAPTION_SIZE = 15, 13, 12
STYLE_SHEET = f"""
    body {{ color: {LIGHT.text} }}
    p {{ margin-top: 0; margin-bottom: 3px; line-height: 108%; white-space: pre-wrap }}
    div {{ margin-bottom: 4px }}
    table {{ border-collapse: collapse }}
    th {{ background-color: {LIGHT.tint} }}
    .title {{ font-size: 30px; font-weight: bold; color: {LIGHT.accent} }}
    .part {{ font-size: 26px; font-weight: bold; color: {LIGHT.accent} }}
    .section {{ font-size: 19px; font-weight: bold }}
    .heading {{ font-size: 16px; font-weight: bold; color: {LIGHT.accent} }}
    .small {{ font-size: {SMALL_SIZE}px }}
    .caption {{ font-size: {CAPTION_SIZE}px; color: {LIGHT.quiet} }}
    .sketch {{ font-size: 10px; text-align: center; margin: 0 1px }}
    .cells {{ margin-top: 3px }}
    .cells th, .cells td {{ padding: 2px 6px }}
    .cells td {{ border-bottom: 0.5px solid {LIGHT.line}; white-space: pre-wrap }}
"""
SPACER = '<p style="font-size: 6px">&nbsp;</p>'  # between two tables
MAX_CHARACTERS = 6000
_BETWEEN_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}\b)")  # no line may end there
_LONG_WORD = re.compile(r"\S{24}(?=\S)")  # but it may there, as in a path
WORD = re.compile(r"\S{1,24}")  # what is therefore never broken
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufdd0\ufdd1\ufffc\ufffe\uffff]")
MAX_SCRIPTS_NAMED = 3
INVISIBLE = ("Cc", "Cf", "Cs", "Zs", "Zl", "Zp")  # Unicode's categories


def font(size: int, bold: bool = False) -> QFont:
    face = QFont(FAMILIES)
    face.setPixelSize(size)
    face.setBold(bold)
    face.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    face.setFeature(QFont.Tag("liga"), 0)  # or a search for "flow" would not find it
    return face


def printable(text: str, max_characters: int = MAX_CHARACTERS) -> str:
    """Return the text with spaces for its control characters, cut short with an ellipsis if it is too long."""
    return _UNPRINTABLE.sub(" ", text[:max_characters]) + ("…" if len(text) > max_characters else "")


def escaped(text: str, max_characters: int = MAX_CHARACTERS) -> str:
    """Return HTML that shows the text as it is. All text must pass through here on its way into a page."""
    text = _BETWEEN_THOUSANDS.sub("\u00a0", printable(text, max_characters))
    return html.escape(_LONG_WORD.sub("\\g<0>\u200b", text)).replace("\n", "<br>")


def paragraph(text: str, kind: str = "", css: str = "") -> str:
    """Return the HTML of a paragraph, or "" if there is no text. `kind` is a class of the style sheet."""
    return f'<p class="{kind}" style="{css}">{escaped(text)}</p>' if text else ""


def side_by_side(*cells: tuple[str, float]) -> str:
    row = "".join(f'<td width="{int(width)}">{content}</td>' for content, width in cells)
    return f"<table><tr>{row}</tr></table>"


def _nested_text(view: object) -> str:
    if is_dataclass(view):
        view = [getattr(view, field.name) for field in fields(view)]
    if isinstance(view, tuple | list):
        return "".join(map(_nested_text, view))
    return view if isinstance(view, str) and not view.isascii() else ""


def font_warning(*views: object) -> str:
    """Return a warning that names the scripts that no font can print in these objects' strings, or else ""."""
    letters = dict.fromkeys(_nested_text(views))
    fonts = QFontMetricsF(font(BODY_SIZE))  # with every font that Qt would fall back on
    visible = (letter for letter in letters if unicodedata.category(letter) not in INVISIBLE)
    missing = [letter for letter in visible if not fonts.inFontUcs4(ord(letter))]
    if not missing:
        return ""
    # The letters themselves could not be shown, and a Unicode name begins with that of its script.
    examples = {unicodedata.name(letter, "?").split()[0]: f"U+{ord(letter):04X}" for letter in reversed(missing)}
    named = ", ".join(f"{script} {code}" for script, code in sorted(examples.items())[:MAX_SCRIPTS_NAMED])
    return _(
        "This computer has no font for some letters in the study's names or notes ({letters}), so the PDF shows boxes "
        "or bars in their place. Install a font for that script, or type them in Latin letters. The Excel report "
        "keeps them."
    ).format(letters=named)
