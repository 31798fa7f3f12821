"""The Excel report. It lays out what the views give, and computes nothing."""

import io
from pathlib import Path

from openpyxl import Workbook

from ..assess import Assessment
from ..errors import InputError
from ..files import write_atomically
from ..i18n import _
from ..storage.sources import sources_of
from ..version import VERSION
from .cells import clean_text
from .charts import ChartData
from .contents import sheets_of
from .layout import write_sheet


def write_report(assessment: Assessment, path: Path | str) -> None:
    """Raises `InputError` if the file cannot be written, and then leaves what was there whole."""
    inputs = {Path(name).resolve() for source in sources_of(assessment.study).values() for name in source.files}
    if Path(path).resolve() in inputs:
        raise InputError(_("{file} holds this study's data. Give the report another name.").format(file=path))
    workbook = Workbook()
    workbook.properties.creator = f"Headrace {VERSION}"
    workbook.properties.title = clean_text(assessment.study.site.name)
    chart_data = ChartData(workbook.worksheets[0])
    for position, sheet in enumerate(sheets_of(assessment)):
        write_sheet(workbook.create_sheet(sheet.name, position), sheet, chart_data)
    workbook.active = 0
    content = io.BytesIO()
    workbook.save(content)
    write_atomically(Path(path), content.getvalue())
