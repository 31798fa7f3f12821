"""The light and dark themes. Series have Okabe and Ito's colours, which colour-blind people can tell apart."""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

ICONS = Path(__file__).resolve().parents[2] / "icons"
ICON = ICONS / "headrace.png"


@dataclass(frozen=True)
class Theme:
    page: str = "#ffffff"
    side: str = "#f1f4f7"
    field: str = "#ffffff"
    line: str = "#cbd3db"
    text: str = "#1b2630"
    quiet: str = "#566471"
    accent: str = "#0a66a3"
    on_accent: str = "#ffffff"
    tint: str = "#dcecf8"  # behind what is chosen, and behind the values that were read
    warm: str = "#fdf0d2"  # behind a question, and behind the dates that were read
    veil: str = "#a5ffffff"  # the page, half transparent, over results that are out of date
    caution: str = "#8f5c00"
    error: str = "#b3300b"
    series: tuple[str, ...] = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444")


LIGHT = Theme()
DARK = Theme(
    page="#1d2329", side="#161b20", field="#262e36", line="#414c57", text="#e6ebf0", quiet="#a0adb9",
    accent="#62b5ec", on_accent="#0d1a24", tint="#22405a", warm="#4a3c1a", caution="#ecb84f", error="#ff9273",
    veil="#a51d2329", series=("#56b4e9", "#e69f00", "#2fc39a", "#cc79a7", "#f0e442", "#d55e00", "#cccccc"),
)  # fmt: skip


def colours() -> Theme:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def follow_system_theme(application: QApplication) -> None:
    hints, initial = application.styleHints(), colours()
    themes = {Qt.ColorScheme.Dark: DARK, Qt.ColorScheme.Light: LIGHT}
    application.setStyle("Fusion")
    apply_theme(application, themes.get(hints.colorScheme(), initial))
    hints.colorSchemeChanged.connect(lambda scheme: apply_theme(application, themes.get(scheme, initial)))


def apply_theme(application: QApplication, theme: Theme) -> None:
    """Give the whole application this theme's palette and style sheet."""
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.field), QColor(theme.page))
    for text_role in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(text_role, QColor(theme.text))
        palette.setColor(QPalette.ColorGroup.Disabled, text_role, QColor(theme.quiet))
    palette.setColor(role.Base, QColor(theme.field))
    palette.setColor(role.AlternateBase, QColor(theme.side))
    palette.setColor(role.PlaceholderText, QColor(theme.quiet))
    palette.setColor(role.Highlight, QColor(theme.accent))
    palette.setColor(role.HighlightedText, QColor(theme.on_accent))
    application.setPalette(palette)
    application.setStyleSheet(Template((ICONS / "theme.qss").read_text(encoding="utf-8")).substitute(asdict(theme)))
