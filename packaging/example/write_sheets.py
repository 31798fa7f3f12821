"""Write the example's spreadsheets in every language, from the made-up stream of river.py.

python packaging/example/write_sheets.py
"""

import sys
from pathlib import Path
from openpyxl import Workbook
from openpyxl.styles import Font

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

import river  # noqa: E402
from engine.core import Series, _  # noqa: E402
from engine.runtime.language import LANGUAGES, set_language  # noqa: E402


def workbooks() -> dict[str, Workbook]:
    """Return the example's spreadsheets by file name, in the language in use."""
    rain = river.made_up_rain()
    return {
        "rain.xlsx": _workbook(_("Rain"), _("Rain (mm)"), rain, 1),
        "gaugings.xlsx": _workbook(_("Gaugings"), _("Flow (L/s)"), river.made_up_gaugings(rain), 1000),
    }


def _workbook(title: str, heading: str, series: Series, factor: float) -> Workbook:
    """Return a workbook of one sheet, with the series' dates and its values multiplied by `factor`."""
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = title
    for row in ([_("Made-up data for the Headrace example. Nothing here was measured.")], [], [_("Date"), heading]):
        sheet.append(row)
    for day, value in zip(series.times.astype("datetime64[D]").tolist(), series.values.tolist(), strict=True):
        sheet.append([day, round(value * factor, 1)])
    for cell in sheet[3]:
        cell.font = Font(bold=True)
    sheet.column_dimensions["A"].width = sheet.column_dimensions["B"].width = 14
    sheet.freeze_panes = "A4"
    return workbook


def main() -> None:
    for code in LANGUAGES:
        set_language(code)
        folder = ROOT / "engine" / "example" / code
        folder.mkdir(exist_ok=True)
        for name, workbook in workbooks().items():
            workbook.save(folder / name)


if __name__ == "__main__":
    main()
