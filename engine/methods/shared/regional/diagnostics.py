"""The tables and charts of a parametric curve: against the record, and a region's equations and validation."""

from collections.abc import Iterator, Sequence
import numpy as np
from ....core import N_, Array, Series, _
from ....core.chart_axes import exceedance_axis, flow_axis
from ....core.tables_and_charts import Axis, Cell, Chart, Column, Style, Table, TableOrChart, Trace
from ....curves.duration import EXCEEDANCE_PCT, duration_curve_m3s
from ....study.region import PARAMETERS, Equation, Region
from .site_parameters import median_error_pct

_ATTRIBUTES = {
    "area_km2": N_("area"),
    "mean_rain_mm": N_("rain"),
    "curve_number": N_("CN"),
    "permeable_pct": N_("permeable"),
    "mean_flow_m3s": N_("mean flow"),
}
SYMBOLS = {"dw": "Dw", "m": "M", "a": "a", "b": "b"}
_FORMS = {"plain": "{}", "ln": "ln({})", "ln2": "ln({})²"}


def parameter_heading(method: str, name: str) -> str:
    return "a (m³/s)" if (method, name) == ("power-law", "a") else SYMBOLS[name]


def curves_chart(title: str, traces: Sequence[Trace], caption: str) -> Chart:
    return Chart(title, exceedance_axis(), flow_axis(), tuple(traces), caption)


def formula_diagnostics(curve_m3s: Array, flow: Series | None, region: Region | None) -> Iterator[TableOrChart]:
    """Yield the chart of a formula's curve against any record, and the tables and charts of any region."""
    if flow:
        formula = Trace(_("Formula"), EXCEEDANCE_PCT, curve_m3s)
        record = Trace(_("The record, ranked"), EXCEEDANCE_PCT, duration_curve_m3s(flow.values), Style.DASHED)
        caption = _("Where the two part, a long record is the better guide.")
        yield curves_chart(_("The formula and the record"), (formula, record), caption)
    if region:
        yield from region_diagnostics(region)


def validation_summary(region: Region) -> str:
    """Return a sentence on the region's leave-one-out errors, or an empty string if it was not validated."""
    text = _(
        "Each of the {count} basins was left out in turn and predicted from the others. Its curve was typically "
        "missed by {typical}%, and at worst by {worst:.0f}%."
    )
    errors = [trial.curve_error_pct for trial in region.trials]
    return text.format(count=len(errors), typical=median_error_pct(region), worst=max(errors)) if errors else ""


def region_diagnostics(region: Region) -> list[TableOrChart]:
    return [_equations_table(region), *(_validation_diagnostics(region) if region.trials else ())]


def _equation_text(name: str, equation: Equation) -> str:
    """Return a parameter's regional equation as text, such as "ln(a) = 1.2 + 0.8 ln(area)"."""
    parts = [f"ln({SYMBOLS[name]})" if equation.log else SYMBOLS[name], f"= {equation.constant:.5g}"]
    for term in equation.terms:
        variable = _FORMS[term.form].format(_(_ATTRIBUTES[term.attribute]))
        parts.append(f"{'-' if term.factor < 0 else '+'} {abs(term.factor):.5g} {variable}")
    return " ".join(parts)


def _own_and_predicted(region: Region, name: str) -> Array:
    """Return two rows: each basin's own value of a parameter, and the value predicted from the other basins."""
    return np.array([(trial.own[name], trial.predicted[name]) for trial in region.trials]).T


def _equations_table(region: Region) -> Table:
    """Return the table of each parameter's regional equation, with its r² and any leave-one-out RMS error."""
    columns = [Column(_("Equation")), Column("r²", digits=2)]
    rows: list[tuple[Cell, ...]] = []
    for name, equation in region.equations.items():
        residuals = np.diff(_own_and_predicted(region, name), axis=0).round(12) if region.trials else None
        errors = () if residuals is None else (float(np.sqrt(np.mean(residuals**2))),)
        rows.append((_equation_text(name, equation), equation.r2, *errors))
    if region.trials:
        columns.append(Column(_("RMS error when left out"), digits=2))
    units = _("Area is in km², rain in mm a year, the permeable share in per cent, and flows in m³/s.")
    title = _("Equations of {region}").format(region=region.title)
    return Table(title, tuple(columns), tuple(rows), " ".join(filter(None, (units, str(region.validity)))))


def _validation_diagnostics(region: Region) -> Iterator[TableOrChart]:
    """Yield the table of the basins' leave-one-out errors, and a chart of each parameter's predictions."""
    names = PARAMETERS[region.method]
    columns = [Column(_("Basin")), Column(_("Curve error"), "%")]
    for name in names:
        columns.append(Column(parameter_heading(region.method, name)))
        columns.append(Column(_("{name}, predicted").format(name=SYMBOLS[name])))
    rows: list[tuple[Cell, ...]] = []
    for trial in region.trials:
        values = [parameters[name] for name in names for parameters in (trial.own, trial.predicted)]
        rows.append((trial.name, round(trial.curve_error_pct), *values))
    caveat = _(
        "A basin that had no flow file is held against the curve of its own parameters, which leaves out the "
        "formula's misfit: the true error is then larger."
    )
    yield Table(_("Each basin left out in turn"), tuple(columns), tuple(rows), f"{validation_summary(region)} {caveat}")

    for name in names:
        pairs = _own_and_predicted(region, name)
        ends = np.array([pairs.min(), pairs.max()])
        log = bool(0 < 10 * ends[0] < ends[1])
        agreement = Trace(_("Perfect agreement"), ends, ends, Style.DASHED)
        basins = Trace(_("Basins"), pairs[0], pairs[1], Style.POINTS)
        own = Axis(_("The basin's own {name}").format(name=parameter_heading(region.method, name)), log=log)
        title = _("{name} of the basins left out").format(name=SYMBOLS[name])
        yield Chart(title, own, Axis(_("Predicted from the others"), log=log), (agreement, basins))
