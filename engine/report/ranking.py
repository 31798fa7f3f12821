"""One workbook that ranks many sites."""

from collections.abc import Sequence
from pathlib import Path
from ..core import _, ngettext, reporting_write_errors, write_atomically
from ..views import ranking
from ..views.ranking import Failure, Site
from .layout import Block, Sheet, Text
from .replacing import RANKING
from .style import ALARM_FONT
from .workbook import build_workbook


def write_ranking(outcomes: Sequence[Site | Failure], path: Path) -> None:
    """Write a workbook with the sites ranked by annual energy, their warnings, and the studies that failed."""
    sites = ranking.rank_sites([outcome for outcome in outcomes if isinstance(outcome, Site)])
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    sheets, title = [], _("The sites, ranked by annual energy")
    if sites:
        plants, streams = ranking.ranking_tables(sites, title)
        blocks: list[Block] = [plants]
        if failures:
            text = ngettext(
                "{count} study failed and is not ranked: see the sheet {sheet}.",
                "{count} studies failed and are not ranked: see the sheet {sheet}.",
                len(failures),
            )
            blocks.insert(0, Text(text.format(count=len(failures), sheet=_("Failed")), ALARM_FONT))
        sheets.append(Sheet(_("Ranking"), title, tuple(blocks)))
        sheets.append(Sheet(_("Sites"), streams.title, tuple(filter(None, (ranking.energy_chart(sites), streams)))))
    for name, table in (_("Warnings"), ranking.notices_table(sites)), (_("Failed"), ranking.failures_table(failures)):
        if table.rows:
            sheets.append(Sheet(name, table.title, (table,)))
    with reporting_write_errors(path):
        write_atomically(path, build_workbook(_("Ranking"), sheets, RANKING))
