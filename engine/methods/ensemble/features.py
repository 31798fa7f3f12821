"""The input features of the correction network, by name. The training calls this same code.

No feature is an amount of flow, rain or runoff: by those a network recognises a region, and pulls a wetter or warmer
catchment towards the rivers that it knows. Ratios carry over to other climates. `weights.npz` stores the names and
their order, so they cannot change without training again. In them, a "miss" is a residual and "witness" the atlas.
"""

from functools import lru_cache
import numpy as np
from ...core import DAYS_PER_YEAR, Array, Step
from ...records import RainBasis, Records
from ...study.site import Site
from .members import CATCHMENT_PRIORS, KNOT_PCT
from .neighbour import Neighbour
from .posterior import PRIOR_RESIDUAL_SD, Posterior, Replicates
from .weather import Weather

LONG_TERM_YEARS = 20  # the length of record whose curve is taken as the true one
FEATURE_KNOTS = [1, 2, 4, 6, 8, 10, 11]  # Q5, Q10, Q30, Q50, Q70, Q90 and Q95
DRY_KNOTS = [6, 9, 11, 12]  # Q50, Q80, Q95 and Q99
MEDIAN_KNOT = 6
RANK_PCT = np.array([0, 5, 15, 30, 50, 70, 85, 95, 100])
MAX_RANKED_FLOWS = 600
# Few smaller catchments were in the training, so every one under this looks alike to the correction.
MIN_FEATURE_AREA_KM2 = 20.0
DEFAULT_FEATURE_AREA_KM2 = 300.0
WARM_C = 10.0
ATLAS_FEATURE_PREFIX = "witness_"  # these compare the user's rain with the atlas, and only widen the 90% range

Features = dict[str, float]


def network_features(
    site: Site, records: Records, posterior: Posterior, neighbour: Neighbour | None, true_years: float = LONG_TERM_YEARS
) -> Features:
    """Return every input feature of the correction network for one estimate, by name. All are dimensionless."""
    weather = posterior.members.weather
    known_years = true_years if weather.is_synthetic else weather.recorded_years
    return {
        "said_to_dry_up": site.dries_up is True,
        "said_to_keep_flowing": site.dries_up is False,
        "area_unknown": site.area_km2 is None,
        "log_area": np.log(max(site.area_km2 or DEFAULT_FEATURE_AREA_KM2, MIN_FEATURE_AREA_KM2)),
        "truth_shortness": 1 / true_years,
        "rain_shortness": np.sqrt(max(1 / known_years - 1 / true_years, 0)),
        **_rain_source_features(records, weather),
        **_climate_features(weather),
        **_member_features(posterior),
        **_campaign_features(posterior),
        **_residual_features(posterior),
        **_rank_features(posterior),
        **_neighbour_features(posterior, neighbour),
    }


def base_curve(posterior: Posterior, neighbour: Neighbour | None) -> Array:
    """Return the duration curve before bias correction, in ln(1 + flow / floor) at each of `KNOT_PCT`.

    It is the mean of the weighted and the Kalman curve, drawn towards the one that any neighbouring gauge predicts.
    """
    curve = (posterior.curve + posterior.kalman_curve) / 2
    return curve + neighbour.weight * (neighbour.curve - curve) if neighbour else curve


def _by_percentage(name: str, values: Array | float, percentages: Array = KNOT_PCT[FEATURE_KNOTS]) -> Features:
    """Return the values as features, each named after its percentage, such as "spread_50"."""
    numbers = np.broadcast_to(values, percentages.shape).tolist()
    return {f"{name}_{pct}": number for pct, number in zip(percentages.tolist(), numbers, strict=True)}


def _gaussian_kernel(distance: Array, width: float) -> Array:
    """Return weights from 0 to 1 that fall with distance: exp(-(distance / width)² / 2)."""
    return np.exp(-((distance / width) ** 2) / 2)


def _rain_source_features(records: Records, weather: Weather) -> Features:
    """Return the network's dimensionless inputs, by name, on the weather's sources and how sure they are."""
    rainfall, atlas, prior = records.rainfall, records.atlas, weather.rain_prior
    return {
        **{f"rain_is_{basis.name.lower()}": rainfall.basis is basis for basis in RainBasis},
        "record_is_ten_day": weather.record_step is Step.TEN_DAY,
        "short_record_years": weather.is_synthetic * np.sqrt(weather.recorded_years),
        "short_record_is_totals": weather.is_synthetic and weather.splits > 1,
        "seasons_unknown": weather.seasons_unknown,
        "satellite_share": weather.from_satellite.mean(),
        "rain_prior_spread": prior.spread,
        "atlas_share": rainfall.atlas_share,
        "atlas_highland": rainfall.atlas_share * atlas.highland_share if atlas else 0,
        "pet_is_estimated": records.pet_is_estimated,
        "snow_is_from_atlas": weather.has_snow and records.temperature_is_from_atlas,
        f"{ATLAS_FEATURE_PREFIX}spread": atlas.rain_log_sd if atlas and rainfall.key else 0,
        f"{ATLAS_FEATURE_PREFIX}log_ratio": np.log(atlas_rain_ratio(records, weather)),
    }


def atlas_rain_ratio(records: Records, weather: Weather) -> float:
    """Return the ratio of the atlas's likeliest annual rain to the user's, from 0.5 to 2, or 1 without either."""
    atlas = records.atlas
    if not (atlas and records.rainfall.key):
        return 1.0
    ratio = atlas.yearly_mm * atlas.rain_factor / max(weather.yearly_rain_mm, 1)
    if ratio > 1:  # in the highlands a wetter atlas is to be expected, and says little
        ratio **= 1 - atlas.highland_share
    return float(np.clip(ratio, 0.5, 2))


@lru_cache(maxsize=1)
def _climate_features(weather: Weather) -> Features:
    """Return the network's dimensionless inputs, by name, on aridity, seasons, storms and snow; 0 if unknown."""
    rain_mm = weather.rain_mm[:, 0].astype(np.float64)
    rain, pet = weather.monthly_rates
    seasons_known = not weather.seasons_unknown
    rain_season, pet_season = rain / rain.mean() - 1, pet / pet.mean() - 1
    temperature_c = np.full(1, WARM_C) if weather.snow_temperature_c is None else weather.snow_temperature_c
    return {
        "log_aridity": np.log(pet.mean() * DAYS_PER_YEAR / (weather.yearly_rain_mm + 10)),
        "pet_is_constant": np.ptp(pet) < 1e-3,
        "rain_seasonality": seasons_known * rain_season.std(),
        "driest_month": seasons_known * rain_season.min(),
        "rain_with_pet": seasons_known * np.mean(rain_season * pet_season),
        "pet_not_met_by_rain": seasons_known * np.maximum(pet - rain, 0).sum() / pet.sum(),
        "wet_day_share": weather.is_daily_record * np.mean(rain_mm > 1),
        "storminess": weather.is_daily_record * np.log(rain_mm.std() / rain.mean() + 0.1),
        "has_snow": weather.has_snow,
        "share_under_0_c": np.mean(temperature_c < 0),
        "share_under_4_c": np.mean(temperature_c < 4),
        "warmth": min(temperature_c.mean(), WARM_C) / WARM_C,
    }


def _member_features(posterior: Posterior) -> Features:
    """Return the network's inputs, by name, on the model runs: their log-flow curve, its spread, and parameters."""
    members, weights, regression = posterior.members, posterior.weights, posterior.regression
    curve, curves, raw = (knots[FEATURE_KNOTS] for knots in (posterior.curve, posterior.curves, posterior.raw_curves))
    weather = members.weather
    prior_mean_mm = members.mean_mm.mean() + 1e-3
    return {
        **_by_percentage("curve", posterior.curve, KNOT_PCT),
        **_by_percentage("spread", np.sqrt((curves - curve[:, None]) ** 2 @ weights)),
        **_by_percentage("uncorrected", raw @ weights - curve),
        **_by_percentage("sharper", curves @ regression.weights(2.5) - curve),
        **_by_percentage("blunter", curves @ regression.weights(0.35) - curve),
        **_by_percentage("unweighed", raw.mean(axis=1) - curve),
        **_by_percentage("kalman", posterior.kalman_curve[FEATURE_KNOTS] - curve),
        **_by_percentage("dry_share", (members.curves_mm[DRY_KNOTS] == 0) @ weights, KNOT_PCT[DRY_KNOTS]),
        **{f"score_{name}": score for name, score in zip(CATCHMENT_PRIORS, members.scores @ weights, strict=True)},
        "log_rain_factor": np.log(members.rain_factor / weather.rain_prior.centre) @ weights,
        "rain_factor_is_fixed": members.factor_is_fixed,
        "log_floor_over_prior": np.log(posterior.scale.floor_mm / prior_mean_mm),
        "log_mean_over_prior": np.log((members.mean_mm @ weights + 1e-3) / prior_mean_mm),
        "log_runoff_ratio": np.log(prior_mean_mm * DAYS_PER_YEAR / (weather.yearly_rain_mm + 10)),
        "between_years": members.annual_log_sd @ weights,
        "log_effective_members": -np.log(weights @ weights * len(members)),
    }


def _campaign_features(posterior: Posterior) -> Features:
    """Return the network's dimensionless inputs, by name, on the measurements' number, timing and errors, or 0s."""
    measured, fitted = posterior.measured, posterior.fitted
    names = [
        "log_gaugings", "log_logged_months", "is_measured", "fewness", "log_span", "seasons_spanned", "seasons_seen",
        "share_with_rain", "share_with_satellite", "log_error", "log_step", "share_dry", "weather_scatter",
    ]  # fmt: skip
    if not measured:
        return dict.fromkeys(names, 0.0)
    days = fitted.times.astype(np.float64)
    days_of_year = np.sort(days % DAYS_PER_YEAR)
    gaps = np.diff(days_of_year, append=days_of_year[0] + DAYS_PER_YEAR)
    return {
        "log_gaugings": np.log1p(measured.independence[measured.is_gauging].sum()),
        "log_logged_months": np.log1p(measured.days[~measured.is_gauging].sum() / 30),
        "is_measured": 1,
        "fewness": 1 / np.sqrt(measured.effective_weight.sum() + 1),
        "log_span": np.log1p(np.ptp(days) / 30),
        "seasons_spanned": 1 - gaps.max() / DAYS_PER_YEAR,
        "seasons_seen": np.minimum(gaps, 30).sum() / DAYS_PER_YEAR,
        "share_with_rain": posterior.replicates.recorded.mean(),
        "share_with_satellite": posterior.satellite_share,
        "log_error": np.log(fitted.error / 0.1).mean(),
        "log_step": np.log(fitted.days).mean(),
        "share_dry": np.mean(measured.flow_m3s == 0),
        "weather_scatter": np.sqrt(np.diag(posterior.data.weather_covariance).mean()),
    }


def _residual_features(posterior: Posterior) -> Features:
    """Return the network's inputs, by name, on the log-flow residuals: size, pattern and mean along the curve."""
    data, regression, weights = posterior.data, posterior.regression, posterior.weights
    names = [
        "shift", "stretch", "log_residual_variance", "log_miss", "log_median_miss", "mean_miss", "miss_slope",
        "miss_size_slope", "expected_swing", "miss_skew", "miss_persistence", "share_discounted",
    ]  # fmt: skip
    if not data:
        return dict.fromkeys(names, 0.0) | _by_percentage("local_miss", 0.0) | _by_percentage("local_weight", 0.0)
    effective_weight, predicted, curve = data.effective_weight, posterior.predicted, posterior.curve[FEATURE_KNOTS]
    residuals = data.measured - predicted
    share = effective_weight / effective_weight.sum()
    rms = np.sqrt(share @ residuals**2 + 0.003)
    anomaly = predicted - share @ predicted
    standardised = (np.sqrt(effective_weight) * residuals / rms)[np.argsort(data.days)]
    near = _gaussian_kernel(curve[:, None] - predicted, 0.3 * curve.std() + 0.05)
    return {
        "shift": regression.shift @ weights,
        "stretch": regression.stretch @ weights,
        "log_residual_variance": np.log(posterior.residual_variance / PRIOR_RESIDUAL_SD**2),
        "log_miss": np.log(rms),
        "log_median_miss": np.log(np.median(abs(residuals)) + 0.03),
        "mean_miss": share @ residuals,
        "miss_slope": share @ (residuals * anomaly) / (share @ anomaly**2 + 0.05),
        "miss_size_slope": share @ (residuals**2 * anomaly) / rms**2,
        "expected_swing": np.sqrt(share @ anomaly**2),
        "miss_skew": np.tanh(np.mean(standardised**3)),
        "miss_persistence": standardised[1:] @ standardised[:-1] / len(standardised),
        "share_discounted": 1 - effective_weight.mean(),
        **_by_percentage("local_miss", near @ (effective_weight * residuals) / (near @ effective_weight + 1)),
        **_by_percentage("local_weight", np.log1p(near @ effective_weight)),
    }


def _rank_features(posterior: Posterior) -> Features:
    """Return the network's inputs, by name, that compare ranked measured and modelled log flows of the same days."""
    members, data, resampled = posterior.members, posterior.data, posterior.resampled[::2]
    if not data:
        ranked = _by_percentage("ranked", 0.0, RANK_PCT) | _by_percentage("ranked_miss", 0.0, RANK_PCT)
        return ranked | _by_percentage("local_ranked_miss", 0.0) | _by_percentage("share_under", 0.0)
    sample = posterior.measured.thinned(MAX_RANKED_FLOWS)
    measured = posterior.scale.log_flow(sample.flow_m3s)
    gaugings = int(sample.is_gauging.sum())
    trusted = np.minimum(2 / data.noise[:gaugings], 1)  # an outlier is pulled towards its prediction
    measured[:gaugings] = trusted * measured[:gaugings] + (1 - trusted) * posterior.predicted[:gaugings]
    runoff_mm = Replicates(sample, members.weather, 10).select(members.runoff_mm.take(resampled, axis=2))
    logs = posterior.scale.log_runoff(members.cap_gaugings_at_q5(runoff_mm, sample.is_gauging, resampled))
    measured = np.sort(measured)
    predicted = np.sort(posterior.regression.correct(logs, resampled), axis=1).mean(axis=(0, 2))
    positions, ranks = RANK_PCT / 100 * (len(sample) - 1), np.arange(len(sample))
    curve = posterior.curve[FEATURE_KNOTS]
    near = _gaussian_kernel(curve[:, None] - predicted, 0.2 * curve.std() + 0.05) * sample.effective_weight.mean()
    return {
        **_by_percentage("ranked", np.interp(positions, ranks, measured) - posterior.curve[MEDIAN_KNOT], RANK_PCT),
        **_by_percentage("ranked_miss", np.interp(positions, ranks, measured - predicted), RANK_PCT),
        **_by_percentage("local_ranked_miss", near @ (measured - predicted) / (near.sum(axis=1) + 0.5)),
        **_by_percentage("share_under", (predicted < curve[:, None]).mean(axis=1)),
    }


def _neighbour_features(posterior: Posterior, neighbour: Neighbour | None) -> Features:
    """Return the network's dimensionless inputs, by name, on a neighbouring gauge's fit and curve; 0 without one."""
    names = ["is_given", "share", "log_slope", "log_variance", "log_pairs", "best_share", "shortness"]
    if not neighbour:
        return {f"neighbour_{name}": 0.0 for name in names} | _by_percentage("neighbour_curve", 0.0)
    paired = ~np.isnan(neighbour.residuals)
    residuals = (posterior.data.measured - posterior.predicted)[paired]
    difference = residuals - neighbour.residuals[paired]
    return {
        "neighbour_is_given": 1,
        "neighbour_share": neighbour.weight,
        "neighbour_log_slope": np.log(neighbour.slope),
        "neighbour_log_variance": np.log(neighbour.variance / PRIOR_RESIDUAL_SD**2),
        "neighbour_log_pairs": np.log1p(paired.sum()),
        "neighbour_best_share": np.clip(residuals @ difference / (difference @ difference + 0.2), -1, 2),
        "neighbour_shortness": np.sqrt(DAYS_PER_YEAR / neighbour.log_flows.days[neighbour.log_flows.present].sum()),
        **_by_percentage("neighbour_curve", (neighbour.curve - posterior.curve)[FEATURE_KNOTS]),
    }
