"""The report on a gain model's fit: its warnings, and tables and charts after Vinagre et al. (2011)."""

from collections.abc import Iterator
from dataclasses import astuple
import numpy as np
from ...core import N_, Indices, Message, Notice, NumberText, Severity, _, severity_above
from ...core.chart_axes import exceedance_axis, flow_axis
from ...core.tables_and_charts import FLOW, Axis, Chart, Column, Style, Table, TableOrChart, Trace
from ...curves.duration import EXCEEDANCE_PCT, duration_curve_m3s
from ...records.spans import month_list_text
from .periods import date_range, measured_years
from .search import Trial, best_trial

MIN_CALIBRATION_MONTHS = 18  # as the paper finds; the other limits are judgements
FLOWS_PER_UNKNOWN = 3
POOR_ERROR_PCT = (25, 50)  # for a caution, and for a serious warning
DRY_SHARE = 0.05


def gain_notices(final: Trial, calibrated: Trial, validation: Indices) -> Iterator[Notice]:
    """Yield warnings where the calibration flows are short, partial or often dry, or the fit is poor or untested."""
    months = int(12 * measured_years(final.flow, final.period) + 0.2)  # months are not all of the same length
    if months < MIN_CALIBRATION_MONTHS:
        severity = Severity.SERIOUS if months < 12 else Severity.CAUTION
        yield Notice.of("short_calibration", severity, months=months, minimum=MIN_CALIBRATION_MONTHS)
    if unseen := np.setdiff1d(np.arange(1, 13), final.flow.months[final.period]).tolist():
        yield Notice.caution("months_not_calibrated", months=month_list_text(unseen))
    if len(final.period) < FLOWS_PER_UNKNOWN * len(final.model.weights):
        yield Notice.caution("too_many_rain_weights", weights=len(final.model.weights), count=len(final.period))
    if np.mean(final.flow.values[final.period] == 0) >= DRY_SHARE:
        yield Notice.serious("gain_model_cannot_dry_up")

    fitted = final.fit(final.period).curve
    template = N_("Even in calibration, the curve is out by {error}% on average. Compare it with another method.")
    poor = _error_notices("poor_calibration_fit", template, fitted.mean_error_pct)
    template = N_("In calibration, the model's Q95, which sets the firm power, is out by {error}%.")
    yield from poor or _error_notices("poor_calibration_q95", template, fitted.q95_error_pct)
    if not len(validation):
        yield Notice.caution("no_validation_period")
        return
    template = N_(
        "On the flows that were kept back to test it, the model's curve is out by {error}% on average. Measure for "
        "longer, or compare it with another method."
    )
    yield from _error_notices("poor_validation_fit", template, calibrated.fit(validation).curve.mean_error_pct)


def _error_notices(code: str, template: str, error_pct: float) -> list[Notice]:
    severity = severity_above(error_pct, *POOR_ERROR_PCT)
    return [Notice(code, severity, Message(template, error=NumberText(error_pct, 2)))] if severity else []


def gain_diagnostics(final_search: list[Trial], by_length: list[Trial], validation: Indices) -> Iterator[TableOrChart]:
    """Yield the tables and charts of fit, memory, weights and record length. `by_length` has the longest first."""
    yield from period_diagnostics(by_length[0], validation)
    if len(final_search) > 1:
        yield from memory_diagnostics(final_search)

    final = best_trial(final_search)  # its weights are the paper's Table 1
    edges = np.linspace(0, final.memory_days, len(final.model.weights) + 1).tolist()
    days = [round(edge) for edge in edges] if edges[1].is_integer() else edges
    yield Table(
        _("Weights of past rain"),
        (Column(_("From"), _("days ago")), Column(_("To"), _("days ago")), Column(_("Weight"), "%", 2)),
        tuple(zip(days[:-1], days[1:], np.round(100 * final.model.weights, 1).tolist(), strict=True)),
        _("How much the rain of each block of days counts towards a day's flow. The first block begins with that day."),
    )
    if len(by_length) > 1:
        yield from record_length_diagnostics(by_length, validation)


def _criteria_columns() -> tuple[Column, ...]:
    """Return the table columns for Nash-Sutcliffe, RMS error, error at Q95 and mean error from Q5 to Q95."""
    errors = Column(_("Error at Q95"), "%", 2), Column(_("Mean error, Q5 to Q95"), "%", 2)
    return Column(_("Nash-Sutcliffe"), digits=2), Column(_("RMS error"), FLOW, 2), *errors


def period_diagnostics(trial: Trial, validation: Indices) -> Iterator[TableOrChart]:
    """Yield the fit in calibration and validation: its tables (the paper's Table 2), and curves (Figs. 6 and 7)."""
    named = ((_("Calibration"), trial.period), (_("Validation"), validation))
    periods = {name: period for name, period in named if len(period)}
    fits = {name: trial.fit(period) for name, period in periods.items()}
    rows = tuple((name, *astuple(fit.curve)) for name, fit in fits.items())
    columns = Column(_("Period")), *_criteria_columns()
    caption = _(
        "The model is fitted to the calibration period alone, so validation shows how it does on flows that it "
        "has not seen. Nash-Sutcliffe is 1 for a perfect fit, and the errors are 0."
    )
    yield Table(_("Calibration and validation: the curves"), columns, rows, caption)

    dates = {name: date_range(trial.flow, period) for name, period in periods.items()}
    rows = tuple((name, *dates[name], fit.count, fit.nse, fit.rms_m3s) for name, fit in fits.items())
    columns = *map(Column, (_("Period"), _("From"), _("To"), _("Flows compared"))), *_criteria_columns()[:2]
    caption = _("This model is made for the curve. It follows single dates much less well.")
    yield Table(_("Calibration and validation: date by date"), columns, rows, caption)

    caption = _("The flows from {first} to {last}, and those of the model that was fitted to the calibration period.")
    for title, name in zip((_("Curves in calibration"), _("Curves in validation")), periods, strict=False):
        measured = duration_curve_m3s(trial.flow.values[periods[name]])
        modelled = duration_curve_m3s(trial.flows_m3s()[periods[name]])
        model = Trace(_("Model"), EXCEEDANCE_PCT, modelled, Style.DASHED)
        traces = Trace(_("Measured"), EXCEEDANCE_PCT, measured), model
        flow = flow_axis(log=bool(min(measured[-1], modelled[-1]) > 0))
        first, last = dates[name]
        yield Chart(title, exceedance_axis(), flow, traces, caption.format(first=first, last=last))


def memory_diagnostics(trials: list[Trial]) -> Iterator[TableOrChart]:
    """Yield the chart and the table of the fit against the days of past rain remembered (the paper's Fig. 5)."""
    best = best_trial(trials)
    memories, errors = np.array([(trial.memory_days, trial.error_pct) for trial in trials]).T
    line = Trace(_("Best fit with each memory"), memories, errors)
    chosen = Trace(_("Chosen"), np.array([best.memory_days]), np.array([best.error_pct]), Style.POINTS)
    axes = Axis(_("Memory"), _("days")), Axis(_("Misfit"), "%", limits=(0, 1.1 * max(errors.max(), 1)))
    caption = _(
        "The memory is how long rain goes on feeding the stream. The one with the least misfit is used: that is "
        "the error of the curve, with a little of the error on each date."
    )
    yield Chart(_("Search of the memory"), *axes, (line, chosen), caption)

    rows = [(round(trial.memory_days), trial.error_pct, *astuple(trial.fit(trial.period).curve)) for trial in trials]
    columns = (Column(_("Memory"), _("days")), Column(_("Misfit"), "%"), *_criteria_columns())
    yield Table(_("Fit with each memory"), columns, tuple(rows), _("The last four columns compare the curves."))


def record_length_diagnostics(trials: list[Trial], validation: Indices) -> Iterator[TableOrChart]:
    """Yield the table and the chart of validation error against calibration length (the paper's Table 4)."""
    years = [measured_years(trial.flow, trial.period) for trial in trials]
    fits = [trial.fit(validation).curve for trial in trials]
    rows = tuple((years[i], round(trial.memory_days), *astuple(fits[i])) for i, trial in enumerate(trials))
    columns = Column(_("Fitted to"), _("years"), 2), Column(_("Memory"), _("days")), *_criteria_columns()
    caption = _(
        "The model is fitted afresh to less and less of the calibration period, and its curve is tested on the "
        "validation period. If the error in the top row is still large, or still falling, keep measuring."
    )
    yield Table(_("Is the record long enough?"), columns, rows, caption)

    x, errors = np.array(years[::-1]), np.array([fit.mean_error_pct for fit in fits[::-1]])
    caption = _("The record is long enough if the line has levelled out at a small error, over 18 months or more.")
    if not np.isnan(errors).all():
        traces = tuple(Trace(_("In validation"), x, errors, style) for style in (Style.LINE, Style.POINTS))
        error = Axis(_("Mean error, Q5 to Q95"), "%", limits=(0, 1.1 * max(errors.max(), 1)))
        length = Axis(_("Fitted to"), _("years"))
        yield Chart(_("Error against the length of the record"), length, error, traces, caption)
