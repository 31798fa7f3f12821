"""Potential evaporation from air temperature and latitude."""

import numpy as np

from ..arrays import Array, Times

LATENT_HEAT_MJ_PER_KG = 2.45
SOLAR_CONSTANT_MJ_PER_M2_MINUTE = 0.0820


def radiation_mj_per_m2(days: Times, latitude_deg: float) -> Array:
    """Each day's radiation at the top of the atmosphere, at any latitude. FAO-56, Eqs. 21 to 25."""
    angle = 2 * np.pi * ((days - days.astype("datetime64[Y]")).astype(np.float64) + 1) / 365
    latitude = np.radians(latitude_deg)
    nearness = 1 + 0.033 * np.cos(angle)
    declination = 0.409 * np.sin(angle - 1.39)
    sunset = np.arccos(np.clip(-np.tan(latitude) * np.tan(declination), -1, 1))  # clipped in polar day and night
    height = sunset * np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.sin(sunset)
    return np.asarray(24 * 60 / np.pi * SOLAR_CONSTANT_MJ_PER_M2_MINUTE * nearness * height)


def hargreaves_mm_per_day(min_c: Array, max_c: Array, radiation_mj: Array) -> Array:
    """Reference evaporation from the day's lowest and highest temperature; zero below -17.8 °C. FAO-56, Eq. 52."""
    warmth = np.maximum((min_c + max_c) / 2 + 17.8, 0)
    return np.asarray(0.0023 * warmth * np.sqrt(np.maximum(max_c - min_c, 0)) * radiation_mj / LATENT_HEAT_MJ_PER_KG)


def oudin_mm_per_day(mean_c: Array, radiation_mj: Array) -> Array:
    """Oudin's potential evaporation for rainfall-runoff models, from mean temperature; zero below -5 °C."""
    return radiation_mj / LATENT_HEAT_MJ_PER_KG * np.maximum(mean_c + 5, 0) / 100
