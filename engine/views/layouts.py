"""Suggested layouts as a table and as JSON data."""

from collections.abc import Sequence
from typing import Any
from ..assess import Assessment
from ..core import Cell, Column, Table, _, format_number, pgettext
from ..terrain.route import HEAD_ERROR_M
from ..verdict.grade import Grade
from .site_map import map_points


def layout_data(layout: Assessment) -> dict[str, Any]:
    """Return one suggestion's points, sizes, energy and cost as JSON data."""
    plant, points = layout.plant, map_points(layout.study)
    assert plant
    assert plant.bill
    settings, investment = plant.scheme.settings, float(plant.bill.total)
    investment_low, investment_high = plant.bill.limits or (investment, investment)
    energy_low_mwh, energy_high_mwh = plant.energy.band_mwh or (None, None)
    return {
        **{key: list(points[key]) for key in ("intake", "forebay", "powerhouse")},
        "area_km2": layout.study.site.area_km2,
        "gross_head_m": settings.gross_head_m,
        "canal_length_m": settings.canal and settings.canal.length_m,
        "penstock_length_m": settings.penstock_length_m,
        "line_length_km": settings.line and settings.line.length_km,
        "rated_kw": plant.scheme.rated_kw,
        "energy_mwh": plant.energy.mean_mwh,
        "energy_low_mwh": energy_low_mwh,
        "energy_high_mwh": energy_high_mwh,
        "days_met_pct": plant.balance and 100 * plant.balance.days_met_share,
        "investment": investment,
        "investment_low": investment_low,
        "investment_high": investment_high,
        "cost_per_kwh": plant.cost_per_kwh,
        "currency": plant.bill.money.currency,
        "availability_pct": settings.availability_pct,
        "residual_flow_m3s": plant.supply.mean_residual_m3s,
        "verdict": layout.verdict.grade,
        "warning_codes": [notice.code for notice in layout.notices],
    }


def _with_range(value: float, low: float | None, high: float | None) -> str:
    if low is None or high is None or low == high:
        return format_number(value, 2)
    return f"{format_number(value, 2)} ({format_number(low, 2)}–{format_number(high, 2)})"


def layouts_table(layouts: Sequence[Assessment]) -> Table:
    """Return the table of the suggestions, best first, with their ranges."""
    data = list(map(layout_data, layouts))
    currency, has_demand = data[0]["currency"], data[0]["days_met_pct"] is not None
    columns = {
        "area_km2": Column(_("Area"), "km²", 2),
        "gross_head_m": Column(pgettext("short", "Head"), "m", 2),
        "canal_length_m": Column(_("Canal"), "m", 2),
        "penstock_length_m": Column(_("Penstock"), "m", 2),
        "rated_kw": Column(_("Power"), "kW", 2),
        "energy": Column(_("Generated") if has_demand else _("Energy"), _("MWh a year")),
        "cost": Column(_("Investment"), _("thousand {currency}").format(currency=currency)),
    }
    if has_demand:
        columns["days_met_pct"] = Column(_("Days met"), "%", 2)
    else:
        columns["cost_per_kwh"] = Column(_("Cost"), f"{currency}/kWh", 2)
    rows = list[tuple[Cell, ...]]()
    for number, (layout, figures) in enumerate(zip(layouts, data, strict=True), 1):
        figures["energy"] = _with_range(*(figures[f"energy{end}_mwh"] for end in ("", "_low", "_high")))
        figures["cost"] = _with_range(*(figures[f"investment{end}"] / 1000 for end in ("", "_low", "_high")))
        figures["days_met_pct"] = layout.plant and layout.plant.balance and layout.plant.balance.days_met_whole_pct
        rows.append((number, *(figures[key] for key in columns)))
    caption = _(
        "These are places to survey, not designs. A head from the map may be {error} m out. In brackets are the "
        "energy's 90% range and the investment's likely range."
    ).format(error=HEAD_ERROR_M)
    text = _("The first leaves {flow} in the stream, and runs {share:g}% of the time that it could.")
    residual = layouts[0].flow_unit.text(data[0]["residual_flow_m3s"])
    caption += " " + text.format(flow=residual, share=data[0]["availability_pct"])
    if doubt := next((layout.verdict for layout in layouts if layout.verdict.grade is Grade.CHECK), None):
        caption += f" {doubt.in_full}"
    return Table(_("Places to survey"), (Column("#"), *columns.values()), tuple(rows), caption)
