from pathlib import Path
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog
from engine.storage import save_study
from gui.state.preferences import preferences
from gui.steps.report.page import TitleDialog


def test_the_pdf_is_written_on_the_paper_chosen_and_never_over_another_file(opened, dialogs, tmp_path):
    page, report, other = opened.go_to("report"), tmp_path / "report.pdf", tmp_path / "permit.pdf"
    page.paper_combo.setCurrentIndex(page.paper_combo.findData("letter"))
    opened.save("Export to PDF…", report)
    assert b"/MediaBox [0 0 612" in report.read_bytes()
    other.write_bytes(b"%PDF-1.4 a permit")
    opened.save("Export to PDF…", other)
    assert other.read_bytes() == b"%PDF-1.4 a permit"
    assert ["was kept" in text for text in dialogs.said] == [True]


def test_export_opens_in_the_studys_folder_and_its_keys_offer_excel(user, wizard, quick_study, tmp_path, monkeypatch):
    offered, study = [], tmp_path / "studies" / "creek.headrace"
    study.parent.mkdir()
    save_study(quick_study, study)
    wizard.files.open(study)
    user.wait()
    preferences().setValue("folder", str(tmp_path / "rain"))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *args: offered.append(Path(args[2])) or ("", ""))
    user.go_to("report")
    user.press(Qt.Key.Key_E, Qt.KeyboardModifier.ControlModifier)
    user.press(Qt.Key.Key_E, Qt.KeyboardModifier.AltModifier)
    user.qtbot.waitUntil(lambda: len(offered) == 2)
    user.click("Export to PDF…")
    assert [(path.parent, path.suffix) for path in offered] == [
        (study.parent, end) for end in (".xlsx", ".xlsx", ".pdf")
    ]


def test_the_site_and_the_author_can_be_named_on_the_report_step(opened):
    page = opened.go_to("report")
    opened.click("Site name and author…")
    dialog = page.findChild(TitleDialog)
    opened.type(dialog.form, "name", "Mill creek")
    opened.type(dialog.form, "author", "The water committee")
    dialog.accept()
    opened.wait()
    assert page.preview.page.site == "Mill creek"
    assert ("Author", "The water committee") in page.preview.page.facts


def test_a_letter_with_no_font_is_warned_of_wherever_in_the_report_it_stands(opened, wizard, tmp_path):
    study, no_font = wizard.session.study, "\U0010fffd"
    first, *others = study.gaugings.rows
    wizard.session.edit(gaugings=study.gaugings.changed(rows=(first.changed(left_out=no_font), *others)))
    page = opened.go_to("report")
    assert not page.font_warning.isVisible()
    opened.save("Export to PDF…", tmp_path / "report.pdf")
    assert (page.font_warning.isVisible(), "U+10FFFD" in page.font_warning.text()) == (True, True)
    wizard.session.edit(gaugings=study.gaugings, site=study.site.changed(name=no_font))
    opened.wait()
    assert page.font_warning.isVisible()
