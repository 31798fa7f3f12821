"""The Excel report. It lays out what the views give, and computes nothing outside the sheet What if."""

import os
from pathlib import Path
from ..assess import Assessment
from ..core import InputError, Severity, _, reporting_write_errors, write_atomically
from ..storage.sources import sources_of
from ..study import Study
from ..verdict.grade import Grade
from ..views.first_page import FirstPage, build_first_page, site_name
from ..views.report_parts import build_parts
from .layout import Block, Sheet, Text
from .replacing import REPORT, check_replaceable
from .style import ALARM_FONT, ALARM_HEADING_FONT, CAPTION_FONT, HEADING_FONT, LEAD_FONT, PLAIN_FONT
from .what_if import WhatIf
from .workbook import build_workbook


def write_report(assessment: Assessment, path: Path | str) -> None:
    """Write the report's workbook, or raise `InputError` and leave any file of that name as it was."""
    if Path(path).suffix.lower() not in ("", ".xlsx"):
        message = _(
            "{file}: this writes an Excel workbook, so the name must end in .xlsx. For a PDF, use the wizard or "
            "`headrace run STUDY --report NAME.pdf`."
        )
        raise InputError(message.format(file=path))
    check_report_path(assessment.study, Path(path))
    sheets: list[Sheet | WhatIf] = [_summary_sheet(build_first_page(assessment))]
    for part in build_parts(assessment):
        if part.is_appendix and assessment.plant:
            sheets.append(WhatIf(_("What if"), assessment.plant, assessment.flow_unit))
        sheets.append(Sheet(part.name, part.title, part.printed, part.unprinted, part.description, part.one_page))
    with reporting_write_errors(Path(path)):  # openpyxl needs room for temporary files too
        write_atomically(Path(path), build_workbook(site_name(assessment), sheets, REPORT, with_contents=True))


def check_report_path(study: Study, path: Path) -> None:
    """Raise `InputError` if a report at this path would overwrite the study's data, or any file but a report."""
    # The study's paths are compared as text and never opened, since they may lead to someone else's network.
    inputs = {os.path.normcase(name) for source in sources_of(study).values() for name in source.files}
    if inputs & {os.path.normcase(resolve(path)) for resolve in (os.path.abspath, os.path.realpath)}:
        raise InputError(_("{file} holds this study's data. Give the report another name.").format(file=path))
    check_replaceable(path, REPORT)


def _summary_sheet(page: FirstPage) -> Sheet:
    """Return the one-page sheet Summary: the verdict, what to build, key figures, a chart, next steps and warnings."""
    is_suspect = page.verdict.grade is Grade.CHECK
    blocks: list[Block] = [
        "   ·   ".join(f"{name}: {value}" for name, value in page.facts),
        Text(page.verdict.grade.label, ALARM_HEADING_FONT if is_suspect else HEADING_FONT),
        Text(page.verdict.text, ALARM_FONT if is_suspect else PLAIN_FONT),
        Text(page.build[0], PLAIN_FONT if is_suspect else LEAD_FONT),
        *page.build[1:],
        page.figures,
        page.chart,
        Text(_("What to do next"), HEADING_FONT),
        *page.next_steps,
    ]
    if page.notices:
        blocks.append(Text(_("Before you rely on this"), HEADING_FONT))
    for notice in page.notices:
        font = ALARM_FONT if notice.severity is Severity.SERIOUS else PLAIN_FONT
        blocks.append(Text(f"{notice.severity.label}: {notice.text}", font))
    if page.more_notices:
        blocks.append(Text(page.more_notices, CAPTION_FONT))
    description = _("The verdict, what to build, the key figures and what to do next.")
    return Sheet(_("Summary"), page.site, tuple(blocks), one_page=True, description=description)
