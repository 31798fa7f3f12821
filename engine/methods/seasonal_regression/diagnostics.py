"""The seasonal regression's warnings, and its eight steps as tables and charts. Only the last has scaled flows."""

from collections.abc import Iterator
import numpy as np
from ...core import N_, Array, Message, Notice, Series, Severity, _, format_number
from ...core.chart_axes import month_axis
from ...core.tables_and_charts import FLOW, Axis, Cell, Chart, Column, Style, Table, TableOrChart, Trace
from ...records import date_ranges_text, monthly_means, notices_for_steps
from ..shared.neighbour_pairs import GOOD_R, UNFIT_R
from .filled_record import Filling, TTest, split_half_t_test
from .seasonal_model import Basis, Gauges, SeasonFit

MODEL_TITLES: dict[str, str] = {"seasonal": N_("Model 1, by season"), "unit": N_("Model 2, one line")}
# These limits are judgements.
MANY_IMPOSSIBLE_SHARE = 0.2
MOSTLY_FILLED_SHARE = 0.5
NOTABLE_DRIFT = 0.1
BEYOND_FITTED_RATIO = 2.0
FALSE_DRY_SHARE = 0.01


def filling_diagnostics(filling: Filling, impossible: Series, to_intake: float, suggested: bool) -> list[TableOrChart]:
    """Return the tables and charts of the regression's eight steps. `impossible` holds the flows screened out."""
    charts = _data_charts(filling.gauges, impossible, suggested)
    tests = _correlation_table(filling), _stability_table(filling)
    models = *_season_regression_diagnostics(filling), *_unit_model_diagnostics(filling)
    return [*charts, *tests, *models, *_filled_record_diagnostics(filling, to_intake)]


def basis_text(gauges: Gauges, fit: SeasonFit) -> Message:
    """Return the words for the pairs on which a season's regression rests, such as "all the season's flows"."""
    choice = fit.choice
    if choice.other_season is not None:
        return Message("the neighbour's earlier flows of {season}", season=gauges.seasons.name(choice.other_season))
    if choice.basis is Basis.LEADING_PART:
        return Message("only the flows up to {date}", date=gauges.y.times[choice.used][-1])
    if choice.basis is Basis.WHOLE_YEAR:
        return Message("the flows of the whole year")
    return Message("all the season's flows")


def _scatter_axes(*flows: Array) -> tuple[Axis, Axis]:
    """Return the X and Y axes of a scatter chart, logarithmic if all these flows are above zero."""
    log = all(np.all(values > 0) for values in flows)
    return Axis(_("Flow at the neighbouring gauge, X"), FLOW, log=log), Axis(_("Flow in the record, Y"), FLOW, log=log)


def _plotting_flows_m3s(x_m3s: Array) -> Array:
    """Return up to 60 rising flows across the range of these, at which to draw a smooth curve."""
    return np.unique(np.append(np.quantile(x_m3s, np.linspace(0, 1, 40)), np.linspace(x_m3s.min(), x_m3s.max(), 20)))


def _data_charts(gauges: Gauges, impossible: Series, suggested: bool) -> Iterator[Chart]:
    """Yield the charts of the neighbour's monthly mean flows by season, and of the flows screened out."""
    means, months = monthly_means(gauges.x), np.arange(12.0)
    traces = [Trace(_("Monthly mean"), months, means, Style.FAINT)]
    for season in range(len(gauges.seasons)):
        inside = gauges.seasons.of(np.arange(1, 13)) == season
        traces.append(Trace(str(gauges.seasons.name(season)), months[inside], means[inside], Style.POINTS))
    advice = _("Months of similar flow were put together. If you know the seasons better, give their first months.")
    caption = advice if suggested else _("The seasons are those that you gave.")
    flow = Axis(_("Flow at the neighbouring gauge, X"), FLOW)
    yield Chart(_("Step 1: the seasons"), month_axis(), flow, tuple(traces), caption)

    x, y = gauges.x.values[gauges.paired], gauges.y.values[gauges.paired]
    traces = [Trace(_("Used"), x, y, Style.POINTS)]
    caption = _("Nothing was screened, since the record is not marked as lying upstream of the neighbouring gauge.")
    x_out, y_out = gauges.x.values[impossible.present], impossible.values[impossible.present]
    if gauges.upstream:
        traces.append(Trace(_("Equal flows"), _plotting_flows_m3s(x), _plotting_flows_m3s(x), Style.DASHED))
        caption = _("A river carries no more upstream than downstream. Flows left out for that: {count:,}.")
    if len(y_out):
        traces.append(Trace(_("Impossible"), x_out, y_out, Style.CROSSES))
    yield Chart(_("Step 2: screening"), *_scatter_axes(x, y, x_out), tuple(traces), caption.format(count=len(y_out)))


def _correlation_table(filling: Filling) -> Table:
    """Return the table of each season's count of pairs and correlation with the neighbour, own and as fitted."""
    gauges, rows = filling.gauges, []
    for fit in filling.seasonal.fits:
        verdict = _("good") if fit.own_r > GOOD_R else _("mild") if fit.own_r >= UNFIT_R else _("unfit")
        own_cells = int(np.sum(gauges.paired & fit.steps)), fit.own_r, verdict
        used_cells = str(basis_text(gauges, fit)), int(fit.choice.used.sum()), fit.choice.r
        rows.append((str(fit.name), *own_cells, *used_cells))
    own = Column(_("Season")), Column(_("Pairs")), Column("r", digits=2), Column(_("Verdict"))
    used = Column(_("Fitted on")), Column(_("Pairs used")), Column(_("r of those"), digits=2)
    caption = _(
        "A correlation r over {good} is good. Under {unfit} the season is unfit: the neighbour's other seasons are "
        "tried, and then the early years alone."
    )
    return Table(_("Step 3: correlations"), own + used, tuple(rows), caption.format(good=GOOD_R, unfit=UNFIT_R))


def _stability_table(filling: Filling) -> Table:
    """Return the table of t-tests between the halves of each season, of the record and of its residuals."""

    def row(name: str, test: TTest, are_flows: bool = True) -> tuple[Cell, ...]:
        """Return a table row: name, count, the halves' means (None unless flows), t, its limit, and the verdict."""
        means = (test.first_mean, test.second_mean) if are_flows else (None, None)
        return name, test.count, *means, round(test.t, 2), test.limit, _("stable") if test.stable else _("changed")

    y = filling.gauges.y
    parts = {str(fit.name): fit.choice.used & fit.steps for fit in filling.seasonal.fits}
    parts[_("Whole record")] = y.present
    rows = [row(name, test) for name, steps in parts.items() if (test := split_half_t_test(y.values[steps]))]
    if filling.drift:
        rows.append(row(_("Measured over predicted"), filling.drift, are_flows=False))
    halves = Column(_("First half"), FLOW), Column(_("Second half"), FLOW)
    columns = Column(_("Flows")), Column(_("Values")), *halves, Column("t"), Column(_("Limit on t")), Column(_("Mean"))
    caption = _(
        "Student's t-test at 5%. A run of wet or dry years is enough to change the flows' own mean. Only a change in "
        "measured over predicted flow, taken season by season, points to a fault at one of the gauges."
    )
    return Table(_("Step 4: stability of the mean"), columns, tuple(rows), caption)


def _season_regression_diagnostics(filling: Filling) -> Iterator[TableOrChart]:
    gauges, fits = filling.gauges, filling.seasonal.fits
    rows = tuple((str(fit.name), fit.line_rmse_m3s, fit.power_rmse_m3s, str(fit.relation)) for fit in fits)
    errors = Column(_("RMS error of a line"), FLOW), Column(_("RMS error of a power law"), FLOW)
    caption = _("Each season takes the form with the smaller error. Together they are Model 1. X and Y are in m³/s.")
    yield Table(_("Step 5: regressions"), (Column(_("Season")), *errors, Column(_("Equation"))), rows, caption)

    template = _("{equation}, in m³/s, fitted on {basis}.")
    for fit in fits:
        x, y = fit.choice.x_m3s[fit.choice.used], gauges.y.values[fit.choice.used]
        line_x = _plotting_flows_m3s(x)
        traces = Trace(_("Measured"), x, y, Style.POINTS), Trace(_("Regression"), line_x, fit.relation(line_x))
        caption = template.format(equation=fit.relation, basis=basis_text(gauges, fit))
        yield Chart(_("Step 5: {season}").format(season=fit.name), *_scatter_axes(x, y), traces, caption)


def _unit_model_diagnostics(filling: Filling) -> Iterator[TableOrChart]:
    """Yield the charts of the all-year line (Model 2) and the annual minimum flows, and the table of thresholds."""
    steps = filling.gauges.x.present & ~np.isnan(filling.seasonal.y_m3s)
    x, y, unit = filling.gauges.x.values[steps], filling.seasonal.y_m3s[steps], filling.unit
    line_x = _plotting_flows_m3s(x)
    points = Trace(_(MODEL_TITLES["seasonal"]), x, y, Style.POINTS)
    first = Trace(_("Line through Model 1"), line_x, unit.first_line(line_x), Style.DASHED)
    moved = Trace(_(MODEL_TITLES["unit"]), line_x, unit.best.line(line_x))
    caption = _("The line through Model 1 is {first}, in m³/s. Step 7 moves it to {moved}, which is Model 2.")
    caption = caption.format(first=unit.first_line, moved=unit.best.line)
    yield Chart(_("Step 6: one line for the year"), *_scatter_axes(x, y), (points, first, moved), caption)

    count = len(unit.measured_minima_m3s)
    pct = 100 * np.arange(1.0, count + 1) / (count + 1)
    points = Trace(_("Measured"), pct, unit.measured_minima_m3s, Style.POINTS)
    first = Trace(_("Line through Model 1"), pct, unit.predicted_minima_m3s, Style.LINE if count > 1 else Style.POINTS)
    threshold = Trace(_("Threshold"), np.array([0.0, 100.0]), np.full(2, unit.best.threshold_m3s), Style.DASHED)
    axes = Axis(_("Share of years with a higher minimum flow"), "%", limits=(0, 100)), Axis(_("Minimum flow"), FLOW)
    caption = _("The threshold is sought where the measured and predicted flows cross, or come nearest.")
    yield Chart(_("Step 7: annual minimum flows"), *axes, (points, first, threshold), caption)

    rows = []
    for trough in unit.troughs:
        shares_pct = 100 * trough.measured_share, 100 * trough.predicted_share
        remark = _("kept") if trough is unit.best else ""
        rows.append((trough.threshold_m3s, *shares_pct, trough.line.intercept_m3s, trough.rmse_m3s, remark))
    shares = Column(_("Measured under it"), "%", 2), Column(_("Predicted under it"), "%", 2)
    line = Column(_("Intercept"), FLOW), Column(_("RMS error"), FLOW)
    columns = Column(_("Threshold"), FLOW), *shares, *line, Column(_("Remark"))
    caption = _("The line is moved up or down until it gives as many flows at or under the threshold as were measured.")
    yield Table(_("Step 7: thresholds tried"), columns, tuple(rows), caption)


def _filled_record_diagnostics(filling: Filling, to_intake: float) -> Iterator[TableOrChart]:
    """Yield the table of both models' RMS errors, and the chart of the measured and filled flows at the intake."""
    rows = []
    for name, fitted_m3s in filling.fitted_rmse_m3s.items():
        remark = _("fills the gaps") if name == filling.chosen else ""
        rows.append((_(MODEL_TITLES[name]), fitted_m3s, filling.validation_rmse_m3s.get(name), remark))
    errors = Column(_("RMS error as fitted"), FLOW), Column(_("RMS error on years left out"), FLOW)
    caption = _("Each year in turn is left out and predicted from the others. That is the error to expect in a gap.")
    yield Table(_("Step 8: the two models"), (Column(_("Model")), *errors, Column(_("Remark"))), tuple(rows), caption)

    record = filling.gauges.y
    filled = Trace(_("Filled"), record.times, to_intake * np.where(filling.filled, filling.predicted_m3s, np.nan))
    traces = Trace(_("Measured"), record.times, to_intake * record.values), filled
    caption = _("Measured flows stay as they are.")
    if to_intake != 1:
        caption = _("The filled record is moved to the intake by the ratio of the catchment areas, {ratio}.")
    axes = Axis(_("Date")), Axis(_("Flow at the intake"), FLOW)
    yield Chart(_("Step 8: the filled record"), *axes, traces, caption.format(ratio=format_number(to_intake)))


def filling_notices(filling: Filling, impossible: Series) -> Iterator[Notice]:
    """Yield all the warnings on a filled record. `impossible` holds the flows that were screened out."""
    if impossible.present.any():
        share = impossible.present.sum() / np.sum(impossible.present | filling.gauges.paired)
        severity = Severity.SERIOUS if share > MANY_IMPOSSIBLE_SHARE else Severity.CAUTION
        yield Notice.of(
            "flows_exceed_downstream_gauge", severity, "flow", dates=date_ranges_text(impossible, impossible.present)
        )
    yield from _season_notices(filling)
    drift = filling.drift
    change = drift.second_mean / drift.first_mean - 1 if drift and not drift.stable else 0
    if abs(change) >= NOTABLE_DRIFT:
        yield Notice.caution("record_drifts_from_neighbour", change=change)
    gauges, filled = filling.gauges, filling.filled
    if not filled.any():
        yield Notice.note("no_gaps_filled")
        return
    extrapolated = filled & (gauges.x.values > BEYOND_FITTED_RATIO * gauges.x.values[gauges.paired].max())
    template = N_(
        "Some flows were filled in floods over twice as large as any that the regression was fitted on, and may be "
        "far out ({dates}). They affect the mean flow more than the energy."
    )
    yield from notices_for_steps(gauges.x, extrapolated, "filled_floods_extrapolated", Severity.NOTE, template)
    if filled.sum() > MOSTLY_FILLED_SHARE * np.sum(filled | gauges.y.present):
        yield Notice.caution("record_mostly_filled")
    if np.mean(filling.predicted_m3s[filled] == 0) > FALSE_DRY_SHARE and np.nanmin(gauges.y.values) > 0:
        yield Notice.caution("filled_flows_falsely_dry")


def _season_notices(filling: Filling) -> Iterator[Notice]:
    """Yield a warning for each season whose own pairs are too few, or correlate too poorly, for its regression."""
    for fit in (fit for fit in filling.seasonal.fits if fit.choice.basis is not Basis.OWN):
        if fit.choice.basis is Basis.WHOLE_YEAR:
            code = "season_has_few_pairs"
            template = N_("{season}: too few flows were measured at both gauges, so the regression rests on {basis}.")
        elif fit.choice.basis is Basis.UNFIT:
            code = "season_uncorrelated"
            template = N_(
                "{season}: the record does not follow the neighbouring gauge, and neither another season nor the early "
                "years do better. The flows filled in these months are rough."
            )
        else:
            code = "season_fitted_on_other_pairs"
            template = N_("{season}: the record does not follow the neighbour, so the regression rests on {basis}.")
        text = Message(template, season=fit.name, basis=basis_text(filling.gauges, fit))
        yield Notice(code, Severity.CAUTION, text)
