"""The help window, which shows a step's help and the manual. It opens nothing else, and starts no other program."""

import html
import posixpath
import re
from pathlib import Path
from typing import Any
from PySide6.QtCore import QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QKeySequence, QTextCharFormat, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QPushButton, QTextBrowser, QWidget
from engine.runtime.language import _, language
from ..state.step_order import STEPS
from ..widgets.primitives import HELP_KEYS, button, column, row, set_shortcuts
from ..widgets.theme import colours
from .topics import PAGES, TOPIC_PAGES, TOPICS

DOCS = Path(__file__).resolve().parents[2] / "docs"
MARGIN = 18
STEP_TITLES = {step.name: step.title for step in STEPS}
ADDRESS_ROLE = Qt.ItemDataRole.UserRole


def file_in_manual(name: str) -> Path | None:
    """Return the full path of this file of the manual, or None if it is missing or outside the manual."""
    path = (DOCS / name).resolve()
    return path if path.is_relative_to(DOCS) and path.is_file() else None


def manual_pages() -> dict[str, str]:
    titles = {name: _(title) for name, title in PAGES.items() if file_in_manual(name)}
    for path in sorted(DOCS.glob("*.md")):
        titles.setdefault(path.name, path.read_text(encoding="utf-8", errors="replace").partition("\n")[0].strip("# "))
    return titles


class HelpBrowser(QTextBrowser):
    """A browser whose addresses are step names, or paths within the manual with an optional #heading."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.address = ""
        self.back_stack: list[tuple[str, int]] = []  # the earlier addresses, with their scroll positions
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.setFont(font)
        self.anchorClicked.connect(lambda link: self.open(self._link_address(link)))

    @property
    def page(self) -> str:
        """The current address without its #heading."""
        return self.address.partition("#")[0]

    def open(self, address: str | None) -> None:
        """Show this step's help or page of the manual, and remember the present one for Back. None does nothing."""
        if address and address != self.address:
            if self.address:
                self.back_stack.append((self.address, self.verticalScrollBar().value()))
            self._show_address(address)

    def go_back(self) -> None:
        if self.back_stack:
            address, scroll_position = self.back_stack.pop()
            self._show_address(address)
            self.document().size()  # forces the layout, so that the scroll bar has its range
            self.verticalScrollBar().setValue(scroll_position)

    def _manual_path(self, link: QUrl) -> str | None:
        if link.scheme() or link.authority() or link.path().startswith(("/", "\\")):
            return None
        path = posixpath.join(posixpath.dirname(self.page), link.path())
        return posixpath.normpath(path) if link.path() else self.page

    def _link_address(self, link: QUrl) -> str | None:
        name = self._manual_path(link)
        if not name or not name.endswith(".md") or not file_in_manual(name):
            return None
        return f"{name}#{link.fragment()}" if link.fragment() else name

    def _show_address(self, address: str) -> None:
        self.address = address
        document = QTextDocument(self)
        document.setDefaultFont(self.font())
        if address in TOPICS:
            document.setHtml(_topic_html(address))
        elif path := file_in_manual(self.page):
            features = QTextDocument.MarkdownFeature
            text = path.read_text(encoding="utf-8", errors="replace")
            document.setMarkdown(text, features.MarkdownDialectGitHub | features.MarkdownNoHTML)
        else:
            document.setPlainText(_("This page of the manual is missing. Installing Headrace again brings it back."))
        document.setDocumentMargin(MARGIN)
        self._apply_styles(document)
        self.document().deleteLater()
        self.setDocument(document)
        self.scrollToAnchor(address.partition("#")[2])

    def _apply_styles(self, document: QTextDocument) -> None:
        """Style the document's headings, code, links, pictures and tables, and give each heading an anchor."""
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            cursor, block_format = QTextCursor(block), block.blockFormat()
            if block_format.headingLevel():
                block_format.setTopMargin(16 if block.position() else 0)
            if block_format.hasProperty(block_format.Property.BlockCodeLanguage):
                block_format.setNonBreakableLines(False)
                block_format.setBackground(QColor(colours().side))
            cursor.setBlockFormat(block_format)
            spans: list[Any] = block.textFormats()
            for position, span in enumerate(spans):
                cursor.setPosition(block.position() + span.start)
                cursor.setPosition(block.position() + span.start + span.length, QTextCursor.MoveMode.KeepAnchor)
                char_format = self._styled_format(QTextCharFormat(span.format), document)
                if block_format.headingLevel() and not position:
                    char_format.setAnchor(True)
                    char_format.setAnchorNames([re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-")])
                cursor.setCharFormat(char_format)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                table_format = table.format()
                table_format.setCellPadding(4)
                table_format.setBorder(0.5)
                table_format.setBorderCollapse(False)
                table_format.setCellSpacing(0)
                table_format.setBorderStyle(table_format.BorderStyle.BorderStyle_Solid)
                table_format.setBorderBrush(QColor(colours().line))
                table_format.setTopMargin(6)
                table_format.setBottomMargin(10)
                table.setFormat(table_format)

    def _styled_format(self, char_format: QTextCharFormat, document: QTextDocument) -> QTextCharFormat:
        """Return a span's format with its picture loaded and scaled, or with its link coloured or removed."""
        if char_format.isImageFormat():
            picture = char_format.toImageFormat()
            path = file_in_manual(self._manual_path(QUrl(picture.name())) or "")
            image = QImage(str(path)) if path else QImage()
            width = min(image.width(), self.viewport().width() - 3 * MARGIN)
            if path and width > 0:
                pixels = round(width * self.devicePixelRatio())
                image = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
                picture.setWidth(width)
            picture.setName(f"picture-{path.stem if path else ''}")
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
            return picture
        if char_format.anchorHref() and self._link_address(QUrl(char_format.anchorHref())):
            char_format.setForeground(QColor(colours().accent))
        elif char_format.anchorHref():  # it leads out of the manual, so it becomes plain text
            char_format.setAnchor(False)
            char_format.setAnchorHref("")
            char_format.setFontUnderline(False)
            char_format.clearForeground()
        return char_format


def _topic_html(step: str) -> str:
    more = _("More in the manual") if language() == "en" else _("More in the manual, which is in English")
    texts = html.escape(_(TOPICS[step])).split("\n\n")
    paragraphs = "".join(f'<p style="line-height: 120%">{text}</p>' for text in texts)
    links = "".join(f'<li><a href="{page}">{html.escape(_(PAGES[page]))}</a></li>' for page in TOPIC_PAGES[step])
    return f"<h1>{html.escape(_(STEP_TITLES[step]))}</h1>{paragraphs}<h3>{html.escape(more)}</h3><ul>{links}</ul>"


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Headrace help"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.viewer, self.contents = HelpBrowser(), QListWidget()
        self.contents.setAccessibleName(_("Contents"))
        self._add_section(_("The steps"), {step.name: _(step.title) for step in STEPS})
        self._add_section(_("The manual"), manual_pages())
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 36)
        self.back_button = button(_("&Back"), self.viewer.go_back)
        self.back_button.setAutoDefault(False)
        footer = row(self.back_button, None, button(_("Close"), self.reject))
        self.setLayout(column((row(self.contents, (self.viewer, 1)), 1), footer, margins=(12, 10)))
        self.resize(QSize(1000, 620).boundedTo(self.screen().availableSize() - QSize(40, 80)))
        self.contents.currentItemChanged.connect(lambda item: self.viewer.open(item and item.data(ADDRESS_ROLE)))
        self.viewer.textChanged.connect(self._update_navigation)
        self.addAction("", QKeySequence(QKeySequence.StandardKey.Back), self.viewer.go_back)

    def _add_section(self, heading: str, titles: dict[str, str]) -> None:
        heading_item, font = QListWidgetItem(heading, self.contents), self.font()
        font.setBold(True)
        heading_item.setFont(font)
        heading_item.setFlags(Qt.ItemFlag.NoItemFlags)
        for address, title in titles.items():
            QListWidgetItem(f"  {title}", self.contents).setData(ADDRESS_ROLE, address)

    def _update_navigation(self) -> None:
        self.back_button.setEnabled(bool(self.viewer.back_stack))
        addresses = [self.contents.item(line).data(ADDRESS_ROLE) for line in range(self.contents.count())]
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(addresses.index(self.viewer.page) if self.viewer.page in addresses else -1)


def find_help_window(window: QWidget) -> HelpWindow | None:
    children = window.findChildren(HelpWindow, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return next((child for child in children if child.isEnabled()), None)


def show_help(window: QWidget, address: str) -> None:
    """Open this step's help or page of the manual. Each window has its own help, since a dialog blocks any other."""
    help_window = find_help_window(window) or HelpWindow(window)
    help_window.show()
    help_window.viewer.open(address)
    help_window.viewer.setFocus()
    help_window.raise_()
    help_window.activateWindow()


def help_button(dialog: QWidget, address: str) -> QPushButton:
    """Return a dialog's Help button, which opens this page of the manual. F1 presses it."""
    push_button = button(_("Help"), lambda: show_help(dialog, address))
    set_shortcuts(push_button, HELP_KEYS)
    return push_button
