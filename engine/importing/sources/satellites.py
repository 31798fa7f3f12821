"""The profiles of satellite products and reanalyses other than ERA5, and of the services that deliver them."""

import re
from ...core import N_, _
from ..cells import Meaning
from ..common import Kind
from .products import names_product
from .profile import RATE_OR_DEPTH, Clues, Profile, Sample, UnitQuestion, matches_heading

_POWER_RATE = r"(IMERG_)?PRECTOT(CORR)?"  # "PRECTOTCORR"
_POWER_TOTAL = r"PRECTOT(CORR)?_SUM"
_POWER_EXTREMES = r"T2M_M(AX|IN)"
_POWER_NOTE = N_(
    "NASA POWER's monthly T2M_MAX and T2M_MIN are the extremes of each month, and not the means of its days. "
    "Its daily file is better for evaporation."
)
_MAX_MONTHLY_MM_PER_DAY = 60  # as the mean of a month
_MAX_MERRA_MM_PER_SECOND = 0.01  # MERRA-2's own unit, which other services keep
_OPEN_METEO_DAILY = r"(precipitation|rain)_sum|temperature_2m_m(ean|in|ax)|et0_fao_evapotranspiration"
_GLDAS_RAIN = r"\w*Rainf(_f)?_tavg"  # "Rainf_f_tavg"
_GLDAS_TEMPERATURE = r"\w*Tair_f_(inst|tavg)"  # "Tair_f_inst"
_TERRACLIMATE_BANDS = {"aet|def|pdsi|ro|swe|vap|vpd|vs": Meaning.OTHER}
# Larger values than these are in another unit.
_MAX_RAIN_MM_PER_SECOND = 0.05
_MAX_RAIN_MM_PER_HOUR = 3  # as the mean of a month: 2,200 mm
_MAX_PET_MM_PER_DAY = 12  # as the mean of a record
_MAX_PET_MM_PER_MONTH = 400
_MAX_CELSIUS = 55


def _is_power(clues: Clues) -> bool:
    return (
        "NASA/POWER" in clues.text
        or clues.has_name(rf"{_POWER_RATE}|{_POWER_TOTAL}|{_POWER_EXTREMES}|ALLSKY_\w+|QV2M")
        or (clues.has_name("T2M|RH2M") and clues.has_name("DOY|DY|PARAMETER"))
        or clues.file_name.startswith(("POWER_Point_", "POWER_Regional_", "POWER_SinglePoint_"))
    )


def _power_unit(sample: Sample) -> str | UnitQuestion | None:
    if sample.may_be_kelvin:
        return "K"
    if not matches_heading(sample.heading, _POWER_RATE):
        return None
    if 0 < sample.largest < _MAX_MERRA_MM_PER_SECOND:
        return "mm/s"
    if sample.step_days < 1:
        return UnitQuestion(N_("No unit is written, and NASA POWER gives hourly rain either in mm/h or in mm/day."))
    return "mm/day" if sample.monthly and sample.largest < _MAX_MONTHLY_MM_PER_DAY and not sample.all_integers else None


def _giovanni_unit(sample: Sample) -> str | None:
    """Return the unit that the link above the table gives for a column, or else the product's own, or None.

    The link lists each variable, as in data=GPM_3IMERGM_07_precipitation(units%3Dmm%2Fmonth).
    """
    link = re.sub(r"%([0-9A-Fa-f]{2})", lambda escape: chr(int(escape[1], 16)), sample.clues.text)
    variable = re.escape(sample.heading.removeprefix("mean_"))
    if match := re.search(rf"{variable}\([^)]*?units=([^):]+)", link):
        return match[1]
    if "PRECTOT" in sample.heading:  # of MERRA-2
        return "mm/s"
    return "K" if sample.may_be_kelvin else None


def _is_open_meteo(clues: Clues) -> bool:
    """Return whether a table comes from Open-Meteo. One of its headings needs a second clue, as gauges use them."""
    own_count = sum(matches_heading(heading, _OPEN_METEO_DAILY) and "(" in heading for heading in set(clues.headings))
    second_clue = own_count > 1 or clues.has_name("time") or names_product(clues, "Open-Meteo")
    return "utc_offset_seconds" in clues.text or (own_count > 0 and second_clue)


def _imerg_unit(sample: Sample) -> str | UnitQuestion | None:
    """Return mm/h for monthly or sub-daily rain, a question if that is unclear, or None: daily rain is in mm."""
    if sample.kind is not Kind.RAIN:
        return None
    if sample.step_days < 1:
        return "mm/h" if "precipitation" in sample.heading else RATE_OR_DEPTH
    return "mm/h" if sample.monthly and sample.largest < _MAX_RAIN_MM_PER_HOUR else None


def _gldas_unit(sample: Sample) -> str | None:
    """Return "K", or "mm/s" (kg/m² a second), if a column's values are of that size, and else None."""
    if sample.may_be_kelvin:
        return "K"
    return "mm/s" if sample.kind.adds_up and sample.largest < _MAX_RAIN_MM_PER_SECOND else None


def _is_terraclimate(clues: Clues) -> bool:
    has_bands = clues.has_name("pdsi") or (clues.has_name("tmm[nx]") and clues.has_name("pet|aet"))
    return has_bands or names_product(clues, "TerraClimate")


def _terraclimate_unit(sample: Sample) -> str | None:
    """Return "0.1 mm" or "0.1 °C" if monthly values are too large for mm or °C, and else None."""
    if sample.monthly and sample.kind is Kind.PET and sample.largest > _MAX_PET_MM_PER_MONTH:
        return "0.1 mm"
    return "0.1 °C" if sample.monthly and sample.kind is Kind.TEMPERATURE and sample.largest > _MAX_CELSIUS else None


def _is_earth_engine(clues: Clues) -> bool:
    """Return whether a table has Google Earth Engine's system columns, or its image ids such as 20210601T06."""
    has_image_ids = {"id", "longitude", "latitude", "time"} <= set(clues.headings) and clues.has_name(r"\d{8}(T\d\d)?")
    return has_image_ids or clues.has_name(r"system[:.](index|time_start)|\.geo")


def _earth_engine_unit(sample: Sample) -> str | UnitQuestion | None:
    """Return the unit of a column, which Earth Engine never writes; a question if it is unclear; or None."""
    too_large_for_mm = sample.step_days >= 5 and sample.mean > _MAX_PET_MM_PER_DAY * sample.step_days
    if sample.heading in ("pet", "PET") and too_large_for_mm:  # TerraClimate's and MODIS's are in tenths
        return "0.1 mm"
    is_hourly = round(24 * sample.step_days, 2) == 1  # then mm/h is mm
    return RATE_OR_DEPTH if sample.kind.adds_up and sample.step_days < 1 and not is_hourly else None


NASA_POWER = Profile(
    "NASA POWER",  # which serves the MERRA-2 reanalysis for a point or a region
    _is_power,
    satellite=True,
    headings={
        f"{_POWER_RATE}|{_POWER_TOTAL}": Meaning.RAIN,
        r"T2M(_M(AX|IN)(_AVG)?)?": Meaning.TEMPERATURE,
        r"T2M_?(DEW|WET|RANGE)|T10M\w*|TS(_\w+)?|PRECSNO\w*|PW|EVPTRNS|IMERG_PRECLIQUID\w+|\w+_COUNT": Meaning.OTHER,
    },
    redundant_headings=_POWER_TOTAL,
    unit=_power_unit,
    note=lambda sample: _(_POWER_NOTE) if sample.monthly and matches_heading(sample.heading, _POWER_EXTREMES) else None,
    stamps_end=False,
)
GIOVANNI = Profile(
    "Giovanni",
    recognises=lambda clues: "URL to Reproduce Results" in clues.text or "param_short_name" in clues.text,
    satellite=True,
    headings={r"mean_\w+_T2M(MEAN|MAX|MIN)?": Meaning.TEMPERATURE},
    unit=_giovanni_unit,
    stamps_end=False,
)
OPEN_METEO = Profile(
    "Open-Meteo",
    _is_open_meteo,
    satellite=True,
    headings={
        r"(precipitation|rain)(_sum)?": Meaning.RAIN,
        r"temperature_2m(_m(ean|in|ax))?": Meaning.TEMPERATURE,
        r"et0_fao_evapotranspiration(_sum)?": Meaning.EVAPORATION,
    },
)
IMERG = Profile("IMERG", lambda clues: names_product(clues, "IMERG") or names_product(clues, "TRMM"), unit=_imerg_unit)
GLDAS = Profile(
    "GLDAS",  # and FLDAS: NASA's land models
    recognises=lambda clues: clues.has_name(f"{_GLDAS_RAIN}|{_GLDAS_TEMPERATURE}"),
    satellite=True,
    headings={_GLDAS_RAIN: Meaning.RAIN, _GLDAS_TEMPERATURE: Meaning.TEMPERATURE},
    unit=_gldas_unit,
)
TERRACLIMATE = Profile("TerraClimate", _is_terraclimate, headings=_TERRACLIMATE_BANDS, unit=_terraclimate_unit)
WFP = Profile(
    "CHIRPS",  # the World Food Programme's ten-day rain for districts, beside longer totals, means and anomalies
    recognises=lambda clues: clues.has_name("rfh"),
    satellite=True,
    headings={r"r[f13]h_avg|r[13]h|r[f13]q": Meaning.OTHER, "rfh": Meaning.RAIN},
)
EARTH_ENGINE = Profile("Earth Engine", _is_earth_engine, satellite=True, unit=_earth_engine_unit)
