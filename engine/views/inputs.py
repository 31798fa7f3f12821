"""The user's inputs and the assumptions, listed so that the result can be checked and repeated."""

import datetime as dt
import hashlib
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any
from ..assess import Assessment
from ..atlas import CREDIT
from ..core import AS_GIVEN, N_, Cell, Column, Label, Model, Table, _, labels_of, rounded
from ..gauging.weirs import Weir
from ..importing.common.reading import Kind, Reading
from ..methods.shared.method import parse_options
from ..runtime.version import VERSION
from ..storage.sources import sources_of
from ..study import Demand, FloodSettings, Gaugings, Plant, RainGauge, Site
from ..study.from_map import MAP_KEYS, is_from_map
from .gauging import origin_lines, origin_name
from .preview import reading_summary
from .text import cell_text

TABLE_TITLES = {
    "site": N_("Site"),
    "rain": N_("Rain"),
    "pet": N_("Evaporation"),
    "temperature": N_("Temperature"),
    "gaugings": N_("Gaugings"),
    "flow": N_("Flow record"),
    "stage": N_("Water levels"),
    "donor": N_("Neighbouring gauge"),
    "method": N_("Method"),
    "curve": N_("Curve"),
    "flood": N_("Design flood"),
    "plant": N_("Plant"),
}


def settings_table(assessment: Assessment) -> Table:
    """Return the table of the study's settings, in its own units: those given, and the defaults that count."""
    study, rows = assessment.study, list[tuple[Cell, ...]]()
    mapped = [key for key in MAP_KEYS if is_from_map(study, key)]
    for key, title in TABLE_TITLES.items():
        value = parse_options(study, assessment.method.options) if key == "method" else getattr(study, key)
        tables = value if isinstance(value, tuple) else (value,)
        for number, table in enumerate(filter(None, tables), 1):
            part = f"{_(title)} {number}" if len(tables) > 1 else _(title)
            part = _("Satellite rain") if isinstance(table, RainGauge) and table.is_satellite else part
            rows += _setting_rows(part, table, mapped if key in ("site", "plant") else ())
    columns = (Column(_("Part")), Column(_("Setting")), Column(_("Value"), digits=AS_GIVEN), Column(_("Unit")))
    caption = _("What is not listed was left empty, off or at zero, or was left for Headrace to choose.")
    return Table(_("Inputs and assumptions"), columns, tuple(rows), caption)


def _setting_rows(part: str, table: Model, mapped: Sequence[str] = ()) -> Iterator[tuple[Cell, ...]]:
    """Yield (section's title, name, value, unit) for each setting in use. The keys in `mapped` came from the map."""
    for key, label in labels_of(type(table)).items():
        value, name = getattr(table, key), _(label.title)
        if not _is_listed(table, key):
            continue
        if isinstance(value, Model):
            yield from _setting_rows(name, value, [dotted.removeprefix(f"{key}.") for dotted in mapped])
            continue
        if key in mapped:
            name = _("{name} (from the map, not surveyed)").format(name=name)
        if isinstance(value, tuple) and "monthly" in key:
            name = _("{name}, from January").format(name=name)
        yield part, name, _setting_cell(value, label), _(label.unit)


def _is_listed(table: Model, key: str) -> bool:
    """Return whether the report lists this setting: it is in use, and is not empty or a default of zero or off."""
    value = getattr(table, key)
    if value in (None, "", (), {}) or (isinstance(table, Weir) and key in table.unused()):
        return False
    if isinstance(table, FloodSettings):  # the flood's own table states the defaults that it used
        return bool(value != FloodSettings.model_fields[key].default)
    if isinstance(table, Site) and key == "atlas":
        return table.position is not None
    if isinstance(table, Plant) and key == "residual_share_pct":
        return table.residual_rule is not None
    if isinstance(table, Plant) and key == "sediment_kg_m3":
        return table.sizes_headworks
    if isinstance(table, Plant) and key == "line_loss_pct" and table.line:
        return False
    if isinstance(table, Demand) and key in ("watts_per_household", "design_year"):
        return bool(table.households if key == "watts_per_household" else table.growth_pct)
    return bool(value) or value != type(table).model_fields[key].default


def _setting_cell(value: Any, label: Label) -> Cell:
    """Return a setting's value as a table's cell: a number as it is, and anything else as translated text."""
    if isinstance(value, dict):
        return "; ".join(f"{share}%: {_setting_cell((item,), label)}" for share, item in value.items())
    if isinstance(value, tuple):
        return "; ".join(cell_text(_setting_cell(item, label), Column("", digits=AS_GIVEN)) for item in value)
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if value in label.choices:
        return _(label.choices[value])
    return value if isinstance(value, int | float) else str(value)


def checksum(reading: Reading) -> str:
    """Return 16 hexadecimal digits of the SHA-256 of a record's dates and values, as docs/report.md describes."""
    parts = (part for part in (reading.series, reading.month_totals) if part)
    pairs = (zip(part.times[part.present].astype(str), part.values[part.present], strict=True) for part in parts)
    lines = (f"{day},{value:.6g}\n" for dated in pairs for day, value in dated)
    return hashlib.sha256("".join(lines).encode()).hexdigest()[:16]


def files_table(assessment: Assessment) -> Table | None:
    """Return the table of each imported file, its checksum and how it was read, or None if there are no files."""
    rows: list[tuple[Cell, ...]] = []
    for key, source in sources_of(assessment.study).items():
        if isinstance(source, Gaugings) and source.rows:
            name = f"{_(TABLE_TITLES[key])}: {origin_name(source)}"
            rows.append((name, checksum(Reading(Kind.GAUGINGS, source.series)), "\n".join(origin_lines(source))))
        elif source.data:
            part = _(TABLE_TITLES[key.partition("[")[0].partition(".")[0]])
            part = _("Satellite rain") if isinstance(source, RainGauge) and source.is_satellite else part
            names = ", ".join(PurePath(name).name for name in source.files) or _("pasted")
            lines = filter(None, (reading_summary(source.data), source.data.origin, " ".join(source.data.notes)))
            rows.append((f"{part}: {names}", checksum(source.data), "\n".join(lines)))
        elif source.files:  # field readings, which the study keeps whole
            rows.append((", ".join(PurePath(name).name for name in source.files), None, getattr(source, "origin", "")))
    columns = (Column(_("File")), Column(_("Checksum")), Column(_("How it was read")))
    caption = _("The checksum is that of the dates and values that were read. The same data give the same checksum.")
    return Table(_("Files"), columns, tuple(rows), caption) if rows else None


def exact_parameters_table(assessment: Assessment) -> Table | None:
    """Return the table of the method's parameters to eight digits, by their study keys, or None if it has none."""
    titles = {item.name: Column(_(item.title), _(item.unit)).heading for item in assessment.method.parameters}
    rows = []
    for name, value in assessment.estimate.parameters.items():
        template = _("{name} (fixed)") if name in assessment.study.method.parameters else "{name}"
        rows.append((name, rounded(value, 8), template.format(name=titles.get(name, name))))
    columns = (Column(_("Key")), Column(_("Value"), digits=AS_GIVEN), Column(_("Parameter")))
    return Table(_("Parameters"), columns, tuple(rows), str(assessment.estimate.basis)) if rows else None


def provenance_table(assessment: Assessment) -> Table:
    """Return the table of the program's version, the method, its source and the conventions of the figures."""
    method = assessment.method
    ranking = _("Flows are ranked at the Weibull positions i / (n + 1). Zeros are ranked, and gaps are left out.")
    rows = [
        (_("Program"), f"Headrace {VERSION}"),
        (_("Written on"), dt.date.today().isoformat()),
        (_("Method"), f"{_(method.title)} ({method.name}). {_(method.summary)}"),
        (_("Source"), _(method.source)),
        (_("The curve"), ranking),
        (_("The year"), _("Annual energy is that of 365.25 days. A single year counts if 95% of it has flows.")),
    ]
    if assessment.from_atlas:
        supplied = _("It supplied {things}.").format(things="; ".join(use.label for use in assessment.from_atlas))
        rows.append((_("Climate atlas"), f"{supplied} {_(CREDIT)}"))
    if satellite := assessment.verdict.satellite:
        rows.append((_("Satellite rain, not yet used"), satellite.address))
    return Table(_("How the figures were made"), (Column(_("Subject")), Column(_("Statement"))), tuple(rows))
