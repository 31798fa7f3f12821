"""The Excel report. It lays out what the views give, and computes nothing."""

import io
from pathlib import Path

from openpyxl import Workbook

from ..assess import Assessment
from ..files import write_atomically
from ..version import VERSION
from .cells import clean_text
from .charts import ChartData
from .contents import sheets_of
from .layout import write_sheet


def write_report(assessment: Assessment, path: Path | str) -> None:
    """Raises `InputError` if the file cannot be written, and then leaves what was there whole."""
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
