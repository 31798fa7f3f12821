"""The saving of blank field sheets. Their builders are imported on first use, since openpyxl is slow to import."""

from collections.abc import Callable
from PySide6.QtWidgets import QWidget
from engine.core import _, write_atomically
from engine.importing.common.reading import Kind
from engine.study.flows import GAUGING_TECHNIQUES
from ...widgets.dialogs import save_file


def save_blank_sheet(parent: QWidget, name: str, build_workbook: Callable[[], bytes]) -> None:
    file_types = {".xlsx": _("Excel workbook")}
    save_file(parent, _("Save a blank sheet"), name, file_types, lambda path: write_atomically(path, build_workbook()))


def save_record_sheet(parent: QWidget, kind: Kind) -> None:
    from engine.importing.blank_sheets import template_bytes

    file_names = {Kind.RAIN: _("Rain sheet"), Kind.GAUGINGS: _("Gaugings sheet"), Kind.STAGE: _("Water-level sheet")}
    save_blank_sheet(parent, file_names[kind], lambda: template_bytes(kind))


def save_readings_sheet(parent: QWidget, technique_key: str) -> None:
    from engine.gauging.blank_sheets import blank_sheet_bytes

    technique = GAUGING_TECHNIQUES[technique_key]
    save_blank_sheet(parent, _(technique.title), lambda: blank_sheet_bytes(technique))
