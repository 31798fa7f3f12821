"""The profiles of agencies and loggers that give readings from the ground."""

import re
import numpy as np
from ...core import N_
from ..cells import Meaning, plain_words
from ..common import Kind
from .profile import Clues, Profile, Sample, UnitQuestion, matches_heading

_GHCN_ID = r"[A-Z]{2}[0-9A-Z][0-9A-Z-]{8}"  # "USC00011084"
# A line of a .dly file, "USC00011084192601PRCP   25 ...", and one of a .csv file, "USC00011084,19260101,PRCP,25,".
_MONTH_LINE = re.compile(rf"({_GHCN_ID})(\d{{4}})(\d\d)([A-Z][A-Z\d*]{{3}})([ \d-]{{4}}\d.*)")
_DAY_LINE = re.compile(rf"{_GHCN_ID},\d{{8}},[A-Z][A-Z\d*]{{3}},-?\d+,")
_DAY_FIELDS = [slice(8 * day, 8 * day + 5) for day in range(31)]  # five characters of a value, and then three flags
_GHCN_ELEMENTS = r"(?i).*(?<![a-z])(prcp|evap|tmax|tmin|tavg)(?![a-z]).*"  # a heading with "PRCP" as a word
_MAX_FAHRENHEIT = 130
_GSOD_UNITS = {Kind.RAIN: "in", Kind.TEMPERATURE: "°F"}
_USGS_FLOW, _USGS_LEVEL = (rf"(.*\D)?{code}(\D.*)?" for code in ("00060", "00065"))  # "69928_00060_00003"
_USGS_UNITS = (_USGS_FLOW, "ft3/s"), (_USGS_LEVEL, "ft")  # by the parameter's code
_PEN_STATION = re.compile(r'"[^"]*", ?"[^"]*",[^"]*"[NS]\.L\.".*')  # "Location 1","NAME",950,9.9,"N.L.",...
_PEN_HEADINGS = "Tmax (°C),Tmin (°C),Humidity (%),Wind (km/day),Sunshine (h),Radiation (MJ/m2/day),ETo (mm/day)"
_LOGGER_HEADER = re.compile(r"\b(toa 5|toaci 1|plot title|lgr s n|timestamp record)\b")  # "TOA5", "LGR S/N"
_LOGGER_MAKERS = re.compile(r"logger|hobo|campbell")


def _is_ghcn(clues: Clues) -> bool:
    return any(re.fullmatch(rf"(GHCND:)?{_GHCN_ID}", text) and text[-4:].isdecimal() for text in clues.first_row)


def _ghcn_unit(sample: Sample) -> str | UnitQuestion | None:
    """Return GHCN's unit for a column, a question if it is unclear, or None if no convention applies.

    NOAA's order form gives the same columns in mm and °C, with one decimal, or in inches and °F.
    """
    if not matches_heading(sample.heading, _GHCN_ELEMENTS):
        return None
    if sample.kind is Kind.TEMPERATURE:
        return "0.1 °C" if sample.all_integers and sample.largest > _MAX_FAHRENHEIT else None
    if sample.kind.adds_up and sample.all_integers:
        return "0.1 mm"
    if sample.kind.adds_up and not np.allclose(sample.values, sample.values.round(1)):
        return UnitQuestion(N_("No unit is written, and NOAA gives rain with two decimals in inches."))
    return None


def ghcn_rows(lines: list[str]) -> list[list[str]] | None:
    """Return a GHCN .dly or headerless .csv file as rows under headings, without flags; or None for any other text."""
    first = next((line.strip() for line in lines if line.strip()), "")
    if _DAY_LINE.match(first):
        return [["Station", "Date", "Element", "Value"], *(line.strip().split(",")[:4] for line in lines)]
    if not _MONTH_LINE.fullmatch(first):
        return None
    rows = [["Station", "Year", "Month", "Element", *map(str, range(1, 32))]]
    for line in lines:
        match = _MONTH_LINE.fullmatch(line.strip())
        rows.append([*match.groups()[:4], *(match[5][day].strip() for day in _DAY_FIELDS)] if match else [line])
    return rows


def dhm_year(file_name: str) -> int | None:
    """Return 2014 for AS142120.14, as Nepal's Department of Hydrology and Meteorology names a file; or else None."""
    match = re.fullmatch(r"[A-Za-z]{2}\d{4}(19|20)\.(\d\d)", file_name)  # the quantity, the station and the year
    return int(match[1] + match[2]) if match else None


def climwat_rows(lines: list[str]) -> list[list[str]] | None:
    """Return a .pen file of CLIMWAT, FAO's monthly normals, as rows under a title and headings; or else None."""
    filled = (line.strip() for line in lines if line.strip())
    if not _PEN_STATION.fullmatch(station := next(filled, "")):
        return None
    headings = _PEN_HEADINGS.split(",")
    months = [line.split() for line in filled]
    if len(months) != 12 or any(len(month) != len(headings) for month in months):
        return None
    title = "CLIMWAT normals: " + station.split('"')[3]
    return [[title], ["Month", *headings], *([str(number), *month] for number, month in enumerate(months, 1))]


def _is_logger(clues: Clues) -> bool:
    """Return whether a table is a logger's: by its header, or by times of day with a maker's name or Rain_Tot."""
    words = plain_words(clues.text)
    hinted = _LOGGER_MAKERS.search(words) or any(plain_words(heading).endswith(" tot") for heading in clues.headings)
    return bool(_LOGGER_HEADER.search(words) or (hinted and clues.has_times_of_day))


# NOAA's Global Historical Climatology Network, whose daily files keep their values in tenths.
GHCN = Profile("GHCN-Daily", _is_ghcn, headings={"SNWD": Meaning.OTHER}, unit=_ghcn_unit)
# NOAA's Global Summary of the Day.
GSOD = Profile("NOAA GSOD", lambda clues: clues.has_name("FRSHTT"), unit=lambda sample: _GSOD_UNITS.get(sample.kind))
USGS = Profile(
    "USGS",
    recognises=lambda clues: clues.has_name(f"{_USGS_FLOW}|{_USGS_LEVEL}"),
    headings={r".*_cd": Meaning.FLAG, _USGS_FLOW: Meaning.FLOW, _USGS_LEVEL: Meaning.LEVEL},
    unit=lambda sample: next((unit for code, unit in _USGS_UNITS if matches_heading(sample.heading, code)), None),
)
# The weather service of the Philippines.
PAGASA = Profile("PAGASA", lambda clues: {"RAINFALL", "TMAX", "TMIN"} <= set(clues.headings), trace_codes=(-1,))
# That of Indonesia. Its figures are copied into sheets of every shape, so the code itself is the sign of its files.
BMKG = Profile("BMKG", recognises=lambda _clues: True, trace_codes=(8888,))
LOGGERS = Profile(N_("A logger"), _is_logger, days_stamped_at_end=lambda _sample: True)  # Campbell and Onset (HOBO)
