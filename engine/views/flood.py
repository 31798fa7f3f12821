"""The design flood as sentences, a chart, tables and JSON data. Floods are in m3/s on any stream."""

from collections.abc import Iterator
from typing import Any
import numpy as np
from ..assess import Assessment
from ..core import CUBIC_METRES, N_, _, format_number, rounded
from ..core.chart_axes import flow_axis
from ..core.tables_and_charts import FLOW, Axis, Chart, Column, Style, Table, Trace
from ..flood.customary import MAX_SCS_KM2
from ..flood.result import FREEBOARD_M, Flood
from ..verdict.grade import Grade
from .design import flag_suspect_chart
from .figures import table_from_columns

FLOOD_CAVEAT = N_("The flood is a first estimate. It leaves out glacial lakes, landslide dams and debris flows.")


def flood_paragraphs(assessment: Assessment) -> list[str]:
    """Return the design flood and the levels at the weir, then its basis and its limits, or nothing with no flood."""
    if not (flood := assessment.flood):
        return []
    floor = _("A level holds only at the weir: check the powerhouse's floor against the same flood in its own reach.")
    answer = " ".join(_answer_sentences(flood))
    if not flood.return_years:
        return [answer, _("With no catchment area, that flood is not checked against an estimate.") + f" {floor}"]
    if assessment.verdict.grade is Grade.CHECK:
        answer = _("If the inputs were right: {sentence}").format(sentence=answer)
    limits = _("Peaks come from daily means by Fuller's formula, and a small, steep catchment may peak higher.")
    if (assessment.study.site.area_km2 or 0) <= MAX_SCS_KM2 and all(other.code != "scs" for other in flood.customary):
        limits += " " + _("Rational and SCS peaks need ten years of a gauge's daily rain, and over 50 km² a flow path.")
    return [answer, f"{_basis(flood, bool(assessment.records.rainfall.yearly_mm))} {limits} {floor} {_(FLOOD_CAVEAT)}"]


def _answer_sentences(flood: Flood) -> Iterator[str]:
    if flood.return_years:
        peak, low, high = (format_number(flow_m3s, 2) for flow_m3s in flood.at_design_period(flood.peak))
        text = _("The {years}-year flood peaks at about {peak} m³/s (90% range: {low} to {high}).")
        yield text.format(years=flood.settings.return_years, peak=peak, low=low, high=high)
    if own_m3s := flood.settings.design_peak_m3s:
        yield _("A design flood of {flow} was chosen.").format(flow=CUBIC_METRES.text(own_m3s))
    elif flood.is_raised_to_observed:
        text = _("The design flood is raised to {peak} m³/s, which flood marks or a measured flow show.")
        yield text.format(peak=format_number(flood.design_peak_m3s, 2))
    if walls_m := flood.wall_height_m:
        text = _("On a weir {width:g} m wide, it rises {level:.1f} m above the crest, and the walls {walls:.1f} m.")
        yield text.format(width=flood.settings.weir_width_m, level=walls_m - FREEBOARD_M, walls=walls_m)
    if flood.wall_height_high_m:
        yield _("The top of the range needs {walls:.1f} m.").format(walls=flood.wall_height_high_m)


def _basis(flood: Flood, has_rain: bool) -> str:
    names = {
        "record": _("this stream's annual maxima ({years})"),
        "neighbour": _("the neighbour's annual maxima ({years})"),
        "curve": _("a regression on the curve's high flows"),
        "mean": _("a regression on the mean flow"),
        "rain": _("a regression on the rain") if has_rain else _("the area alone, with a wet climate assumed"),
    }
    parts = "; ".join(names[source.name].format(years=len(source.maxima_m3s)) for source in flood.sources)
    sentences = [_("Basis: {sources}.").format(sources=parts)]
    if flood.sources[0].stands_alone:
        sentences.append(_("Their skewness is drawn towards that of other rivers."))
    elif any(other.code != "marks" for other in flood.customary):
        sentences.append(_("Where the customary formulas give more, the peaks are raised towards them."))
    if len(flood.sources) == 1 and 0 < 2 * len(flood.sources[0].maxima_m3s) < flood.settings.return_years:
        sentences.append(_("The return period is more than twice the record's length."))
    return " ".join(sentences)


def flood_chart(assessment: Assessment) -> Chart | None:
    """Return the chart of the floods, the stream's annual maxima and the customary peaks, or None with no area."""
    if not (flood := assessment.flood) or not flood.return_years:
        return None
    years = np.array(flood.return_years, dtype=float)
    maxima_m3s = np.sort(flood.sources[0].maxima_m3s if flood.sources[0].name == "record" else ())[::-1]
    maxima_years = (len(maxima_m3s) + 0.12) / (np.arange(len(maxima_m3s)) + 0.56)  # Gringorten's plotting position
    others_m3s = np.array([other.peak_m3s for other in flood.customary])
    traces = (
        Trace(_("90% range"), years, flood.peak.low_m3s, Style.BAND, flood.peak.high_m3s),
        Trace(_("Peak"), years, flood.peak.flow_m3s),
        Trace(_("Daily mean"), years, flood.daily.flow_m3s, Style.DASHED),
        Trace(_("Annual maxima, daily"), maxima_years, maxima_m3s, Style.POINTS),
        Trace(_("Customary peaks"), np.full_like(others_m3s, flood.settings.return_years), others_m3s, Style.CROSSES),
    )
    period_axis, shown = Axis(_("Return period"), _("years"), log=True), tuple(one for one in traces if len(one.x))
    return flag_suspect_chart(assessment, Chart(_("Floods"), period_axis, flow_axis(), shown))


def flood_tables(assessment: Assessment) -> list[Table]:
    """Return the table of the floods by return period, and that of any customary estimates, or nothing with no area."""
    if not (flood := assessment.flood) or not flood.return_years:
        return []
    titles = _("Peak"), _("Peak, low"), _("Peak, high"), _("Daily mean"), _("Daily, low"), _("Daily, high")
    curves = ([rounded(flow, 2) for flow in flows] for flows in (*flood.peak, *flood.daily))  # as in the sentences
    flows = {Column(title, FLOW, 2): values for title, values in zip(titles, curves, strict=True)}
    periods = {Column(_("Return period"), _("years")): flood.return_years}
    caption = _("The 100-year flood has one chance in 100 of being exceeded in any year. Low to high is the 90% range.")
    tables = [table_from_columns(_("Floods by return period"), {**periods, **flows}, caption)]
    if rows := tuple((str(one.title), rounded(one.peak_m3s, 2), str(one.inputs)) for one in flood.customary):
        title = _("Customary estimates of the {years}-year flood").format(years=flood.settings.return_years)
        tables.append(Table(title, (Column(_("Method")), Column(_("Peak"), FLOW, 2), Column(_("Inputs"))), rows))
    return tables


def flood_columns(flood: Flood) -> dict[str, Any]:
    """Return the return periods, and the peaks and daily means with their limits, by names that carry their units."""
    names = (f"{kind}{end}_m3s" for kind in ("peak", "daily") for end in ("", "_low", "_high"))
    return {"return_years": flood.return_years, **dict(zip(names, (*flood.peak, *flood.daily), strict=True))}


def flood_data(flood: Flood) -> dict[str, Any]:
    """Return the floods, their basis, the customary estimates and the levels at the weir as JSON data."""
    design = {key: getattr(flood, key) for key in ("design_peak_m3s", "wall_height_m", "wall_height_high_m")}
    design["flood_level_m"] = flood.wall_height_m and flood.wall_height_m - FREEBOARD_M
    design["weir_width_m"] = flood.settings.weir_width_m
    design |= {"design_years": flood.settings.return_years, "basis": [source.name for source in flood.sources]}
    return flood_columns(flood) | design | {"customary_m3s": {other.code: other.peak_m3s for other in flood.customary}}
