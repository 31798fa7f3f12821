"""What stands on each sheet. A sheet with nothing to show is left out."""

from collections.abc import Callable
from functools import partial

from ..assess import Assessment
from ..i18n import _, ngettext
from ..views import comparison, fit, flows, gauging, inputs, plant, rating, summary
from ..views.plant_topics import TOPICS, Topic
from .layout import Block, Heading, Sheet

DOUBTS_IN_SUMMARY = 4


def sheets_of(assessment: Assessment) -> list[Sheet]:
    makers: tuple[Callable[[Assessment], Sheet], ...] = (
        _summary,
        _curve,
        _years,
        _months,
        _fit,
        _method,
        _comparison,
        *(partial(_plant, topic) for topic in TOPICS),
        _series,
        _records,
        _readings,
        _rating,
        _inputs,
        _warnings,
    )
    return [sheet for make in makers if (sheet := make(assessment)).blocks]


def _sheet(name: str, title: str, *blocks: Block | None) -> Sheet:
    return Sheet(name, title, tuple(filter(None, blocks)))


def _summary(assessment: Assessment) -> Sheet:
    weighty = assessment.doubts[:DOUBTS_IN_SUMMARY]
    doubts = [f"{doubt.severity.label}: {doubt.text}" for doubt in weighty]
    if rest := len(assessment.doubts) - len(weighty):
        more = ngettext(
            "The sheet Warnings has {count} further remark.", "The sheet Warnings has {count} further remarks.", rest
        )
        doubts.append(more.format(count=rest))
    blocks: list[Block] = [
        *summary.answer(assessment),
        summary.key_figures(assessment),
        plant.water_use_chart(assessment) or flows.curve_chart(assessment),
    ]
    if doubts:
        blocks += [Heading(_("Before you rely on this")), *doubts]
    return Sheet(_("Summary"), summary.site_name(assessment), tuple(blocks), one_page=True)


def _curve(assessment: Assessment) -> Sheet:
    return _sheet(_("Curve"), _("Flow duration curve"), flows.curve_chart(assessment), flows.curve_table(assessment))


def _years(assessment: Assessment) -> Sheet:
    return _sheet(_("Years"), _("Curves by year"), flows.years_chart(assessment), flows.years_table(assessment))


def _months(assessment: Assessment) -> Sheet:
    return _sheet(_("Months"), _("Curves by month"), flows.months_chart(assessment), flows.months_table(assessment))


def _fit(assessment: Assessment) -> Sheet:
    return _sheet(
        _("Fit"),
        _("The fit to the measured flows"),
        flows.campaign_chart(assessment),
        fit.gaugings_table(assessment),
        fit.gaugings_chart(assessment),
        fit.fit_table(assessment),
    )


def _method(assessment: Assessment) -> Sheet:
    blocks = fit.parameters_table(assessment), *fit.method_exhibits(assessment)
    return _sheet(_("Method"), _(assessment.method.title), *blocks)


def _comparison(assessment: Assessment) -> Sheet:
    views = comparison.comparison_chart, comparison.comparison_table, comparison.reservations_table
    return _sheet(_("Comparison"), _("The methods side by side"), *(view(assessment) for view in views))


def _plant(topic: Topic, assessment: Assessment) -> Sheet:
    if not assessment.plant:
        return _sheet("", "")
    reasons = assessment.plant.reasons if topic is TOPICS[0] else ()
    pages = topic.pages_of(assessment.plant, assessment.flow_unit)
    return _sheet(_(topic.name), _(topic.title), *reasons, *(exhibit for page in pages for exhibit in page))


def _series(assessment: Assessment) -> Sheet:
    table = flows.series_table(assessment)
    return _sheet(table.title, table.title, table) if table else _sheet("", "")


def _records(assessment: Assessment) -> Sheet:
    return _sheet(_("Data checks"), _("Checks on the data"), *inputs.record_exhibits(assessment))


def _readings(assessment: Assessment) -> Sheet:
    exhibits = gauging.readings_exhibits(assessment.study, assessment.flow_unit)
    return _sheet(_("Field readings"), _("Gaugings and their readings"), *exhibits)


def _rating(assessment: Assessment) -> Sheet:
    exhibits = rating.rating_exhibits(assessment.study, assessment.flow_unit)
    return _sheet(_("Rating"), _("From water levels to flows"), *exhibits)


def _inputs(assessment: Assessment) -> Sheet:
    tables = inputs.settings_table(assessment), inputs.files_table(assessment), inputs.provenance_table(assessment)
    return _sheet(_("Inputs"), _("Inputs and assumptions"), *tables)


def _warnings(assessment: Assessment) -> Sheet:
    return _sheet(_("Warnings"), _("Warnings"), summary.doubts_table(assessment))
