"""Runs inside the frozen program, to show that nothing it needs was trimmed: probe.exe probe.py STUDY FOLDER.

It can import only what Headrace.exe can. Its pictures go to FOLDER.
"""

import ast
import importlib
import os
import sys
import time
from pathlib import Path
import numpy as np
import pandas as pd
from PySide6.QtCore import QLibraryInfo, QTimer, QTranslator
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QGraphicsView, QTabWidget, QTextBrowser, QWidget
import gui
from engine.assess import assess
from engine.gauging.blank_sheets import blank_sheet_bytes
from engine.importing.blank_sheets import template_bytes
from engine.importing.common.reading import Kind
from engine.runtime.fault_log import catch_faults, log_path
from engine.storage import open_study
from engine.study.flows import GAUGING_TECHNIQUES
from gui.pdf.document import write_pdf
from gui.plots.chart import save_picture
from gui.plots.gallery import ViewChooser
from gui.shell.error_dialogs import ExceptionReporter
from gui.shell.wizard import Wizard
from gui.state.step_order import STEP_NAMES
from gui.steps.flows.readings_dialog import ReadingsDialog
from gui.widgets.scheme_view import SchemeView
from gui.widgets.theme import ICON, follow_system_theme

SOURCES = Path(sys.argv[1]).resolve().parents[2]
BUNDLE = Path(gui.__file__).resolve().parents[1]


def check_imports() -> None:
    """Carry out every import in the product, those inside functions too."""
    for path in (path for folder in ("engine", "gui") for path in (SOURCES / folder).rglob("*.py")):
        importlib.import_module(".".join(path.relative_to(SOURCES).with_suffix("").parts).removesuffix(".__init__"))
        tree = ast.parse(path.read_bytes())
        branches = (node for node in ast.walk(tree) if isinstance(node, ast.If | ast.Try))
        optional = {inner for node in branches if _is_optional(node) for inner in ast.walk(node)}
        for node in ast.walk(tree):
            if node not in optional and isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
                exec(compile(ast.Module([node], []), path, "exec"), {})


def _is_optional(node: ast.If | ast.Try) -> bool:
    guard = ast.dump(node.test) if isinstance(node, ast.If) else "".join(map(ast.dump, node.handlers))
    return any(word in guard for word in ("TYPE_CHECKING", "platform", "ImportError"))


def check_files() -> None:
    for path in (path for folder in ("engine", "gui", "docs", "icons") for path in (SOURCES / folder).rglob("*.*")):
        if path.is_file() and path.suffix not in (".py", ".pyc"):
            assert (BUNDLE / path.relative_to(SOURCES)).read_bytes() == path.read_bytes(), path
    assert all(not QImage(str(path)).isNull() for path in (ICON, *(BUNDLE / "docs").rglob("*.png")))
    assert QTranslator().load("qtbase_es", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    sheets = [
        *map(template_bytes, (Kind.RAIN, Kind.GAUGINGS, Kind.STAGE)),
        *map(blank_sheet_bytes, GAUGING_TECHNIQUES.values()),
    ]
    assert all(sheet.startswith(b"PK") for sheet in sheets)


def settle(wizard: Wizard) -> None:
    QApplication.processEvents()
    while wizard.runner.tasks:
        time.sleep(0.02)
        QApplication.processEvents()
    QApplication.processEvents()


def check_choices(wizard: Wizard, tab: QWidget) -> None:
    for chooser in tab.findChildren(ViewChooser):
        for number in range(chooser.titles.count()):
            chooser.titles.setCurrentIndex(number)
            wizard.grab()


def check_pages(wizard: Wizard, folder: Path) -> None:
    """Draw every tab of every step and every part of the scheme, and export a plot."""
    for step in STEP_NAMES:
        wizard.go_to(step)
        settle(wizard)
        assert wizard.step == step
        for tabs in wizard.page.findChildren(QTabWidget):
            for number in reversed(range(tabs.count())):
                tabs.setCurrentIndex(number)
                settle(wizard)
                wizard.grab()
                if step == "curve":
                    check_choices(wizard, tabs.currentWidget())
        for drawing in wizard.page.findChildren(SchemeView):
            for part in drawing.parts:
                drawing.chosen.emit(part.key)
                wizard.grab()
    assert wizard.session.assessment is not None
    for name, mark in (("plot.svg", b"<path"), ("plot.png", b"PNG")):
        save_picture(next(iter(wizard.pages["curve"].findChildren(QGraphicsView))), folder / name)
        assert mark in (folder / name).read_bytes()


def check_pdf(wizard: Wizard, folder: Path) -> None:
    assert wizard.session.assessment is not None
    write_pdf(wizard.session.assessment, folder / "report.pdf", "a4")
    assert b"/FontFile2" in (folder / "report.pdf").read_bytes()


def check_ensemble(study: Path) -> None:
    """Run the ensemble, which needs its weights and pandas from the bundle."""
    assessment = assess(open_study(study).changed(method={"name": "ensemble"}, plant=None))
    assert assessment.estimate.mean_flow_m3s > 0
    with np.load(BUNDLE / "engine" / "methods" / "ensemble" / "weights.npz") as weights:
        assert all(np.isfinite(weights[name]).all() for name in weights.files if name != "feature_names")
        assert weights.files
    months = pd.Series(1.0, pd.date_range("2024-02-01", "2024-03-31")).resample("MS").sum()
    assert months.tolist() == [29, 31]


def check_forms(wizard: Wizard, folder: Path) -> None:
    gaugings = wizard.session.study.gaugings
    assert gaugings is not None
    for key in GAUGING_TECHNIQUES:
        readings = next(filter(None, (getattr(row, key) for row in gaugings.rows)))
        dialog = ReadingsDialog(wizard, wizard.runner, {key: readings})
        dialog.show()
        settle(wizard)
        assert dialog.panels[key].discharge, key
        assert dialog.grab().save(str(folder / f"form-{key}.png"))
        dialog.hide()


def check_help(wizard: Wizard, folder: Path) -> None:
    wizard.show_help("walkthrough.md")
    settle(wizard)
    (page,) = (one for one in QApplication.allWidgets() if isinstance(one, QTextBrowser) and one.isVisible())
    assert len(page.toPlainText()) > 1000
    assert page.window().grab().save(str(folder / "help.png"))
    page.window().hide()


def check_fault(wizard: Wizard, folder: Path) -> None:
    def look() -> None:
        if box := QApplication.activeModalWidget():
            box.grab().save(str(folder / "fault.png"))
            box.close()

    looking = QTimer(wizard, interval=300)
    looking.timeout.connect(look)
    looking.start()
    planted = RuntimeError(f"planted by the probe at {time.time()}")
    ExceptionReporter(wizard, wizard.files.save).report(planted)
    settle(wizard)
    assert str(planted) in log_path().read_text(encoding="utf-8")
    assert (folder / "fault.png").is_file()


def main(study: Path, folder: Path) -> None:
    faults: list[BaseException] = []
    application = QApplication([])
    follow_system_theme(application)
    check_imports()
    check_files()
    check_ensemble(study.with_name("ensemble.toml"))
    catch_faults(faults.append)
    wizard = Wizard()
    wizard.show_to_fit()
    wizard.load(open_study(study), None, STEP_NAMES[0])
    try:
        check_pages(wizard, folder)
        check_pdf(wizard, folder)
        check_forms(wizard, folder)
        check_help(wizard, folder)
        check_fault(wizard, folder)
    finally:
        sys.excepthook = sys.__excepthook__
    if faults:
        raise faults[0]
    print(
        "Every import, bundled file, blank sheet, step, tab and gauging form works, and so do the help and the PDF.",
        flush=True,
    )
    os._exit(0)  # closing the window would ask about saving


if __name__ == "__main__":
    main(Path(sys.argv[2]), Path(sys.argv[3]))
