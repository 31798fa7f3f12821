"""The summary page, in one column of large type that reads well on a phone. The chart takes the spare height."""

from functools import partial
from engine.core import Severity, _
from engine.verdict.grade import Grade
from engine.views.first_page import FirstPage
from ..widgets.theme import LIGHT
from .charts import chart_html
from .pages import Drawings, Pages, lay_out
from .paper import Paper
from .tables import cells_html
from .text import escaped, paragraph

MIN_PLOT_HEIGHT, MAX_PLOT_HEIGHT, MAX_NAME_CHARACTERS = 240, 500, 200
SPACED = "margin-top: 10px"
_VERDICT_COLOURS = {
    Grade.FIRM: (LIGHT.accent, LIGHT.tint),
    Grade.ROUGH: (LIGHT.caution, LIGHT.warm),
    Grade.CHECK: (LIGHT.error, "#fbe4dd"),
}


def first_page(page: FirstPage, paper: Paper) -> Pages:
    """Return the summary as exactly one page, scaled down if it would not fit."""
    pages = Pages(paper)
    pages.add_whole_page(partial(_page_html, page, pages.drawings))
    return pages


def _page_html(page: FirstPage, drawings: Drawings, width: float, height: float) -> str:
    above, below = _answer_html(page), _advice_html(page)
    shortest = lay_out(above + chart_html(page.chart, drawings, width, MIN_PLOT_HEIGHT) + below, width, drawings)
    plot_height = MIN_PLOT_HEIGHT + max(height - shortest.size().height(), 0)
    return above + chart_html(page.chart, drawings, width, min(plot_height, MAX_PLOT_HEIGHT)) + below


def _answer_html(page: FirstPage) -> str:
    """Return what stands above the chart: the site, the verdict, the recommended plant and the figures."""
    needs_check, (ink, ground) = page.verdict.grade is Grade.CHECK, _VERDICT_COLOURS[page.verdict.grade]
    facts = "".join(
        f'<td style="padding-right: 30px">{paragraph(name, "caption")}{paragraph(value)}</td>'
        for name, value in page.facts
    )
    verdict = paragraph(page.verdict.grade.label, "section", f"color: {ink}") + paragraph(page.verdict.text)
    return f"""
        <p class="title">{escaped(page.site, MAX_NAME_CHARACTERS)}</p>
        <table><tr>{facts}</tr></table>
        <table width="100%" style="margin: 10px 0"><tr>
            <td bgcolor="{ground}" style="padding: 7px 12px; border-left: 6px solid {ink}">{verdict}</td>
        </tr></table>
        {paragraph(page.build[0], css="" if needs_check else "font-weight: bold")}
        {"".join(map(paragraph, page.build[1:]))}
        {cells_html(page.figures, f"margin: 6px 0; color: {LIGHT.quiet if needs_check else LIGHT.text}")}
        {paragraph(page.figures.caption, "caption", "margin-bottom: 10px")}"""


def _advice_html(page: FirstPage) -> str:
    blocks = [paragraph(_("What to do next"), "heading", SPACED)] if page.next_steps else []
    for number, step in enumerate(page.next_steps, 1):
        blocks.append(paragraph(f"{number}. {step}", css="margin-left: 18px; text-indent: -18px"))
    for notice in page.notices:
        if notice.text not in page.verdict.text:
            ink = LIGHT.error if notice.severity is Severity.SERIOUS else LIGHT.caution
            blocks.append(paragraph(f"{notice.severity.label}: {notice.text}", "small", f"color: {ink}"))
    return "".join(blocks) + paragraph(page.more_notices, "caption")
