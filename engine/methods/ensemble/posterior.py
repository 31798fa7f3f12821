"""The members, shifted and stretched to the measured flows, and weighted by their likelihood.

In log flow, a measurement y is y = x + a + b (x - mean x) + e, for a member's flow x, a shift a and a stretch b. The
error e partly persists from week to week, and includes the effect of unknown weather. This is a Bayesian linear
regression with a conjugate normal-inverse-gamma prior, whose marginal likelihood gives the member's weight.
Source: Gelman and others (2013), Bayesian Data Analysis, third edition.
"""

from dataclasses import dataclass, replace
from functools import cached_property
import numpy as np
from ...core import DAYS_PER_YEAR, Array, Indices, Mask, runoff_to_flow_m3s
from ...curves.duration import LOG_FLOOR_SHARE
from ...curves.fit import robust_deviation
from ...records.records import GAUGING_ERROR, Measurements
from ..shared.observations import MODEL_LOG_SD
from .members import Members
from .weather import Weather

SHIFT_PRIOR_SD, STRETCH_PRIOR_SD = 0.6, 0.4  # in standard deviations of the residual
PERSISTENT_SHARE = 0.4  # of the residual's variance
PERSISTENCE_DAYS = 25.0
PRIOR_RESIDUAL_SD, PRIOR_SAMPLE_SIZE = 0.25, 3.0  # in log flow, and as firm as so many measurements
# No member is the truth, so the likelihood is tempered, and the more so the more measurements there are.
TEMPERING, TEMPERING_COUNT = 1.4, 6.0
OUTLIER_ROBUST_SDS, OUTLIER_POWER = 3.0, 6
MIN_ROBUST_SD = 0.2
MIN_COUNT_FOR_OUTLIERS = 5
REPLICATES = 30
NEARBY_DAYS = np.array([0, 7, -7, 14, -14])
MAX_RECORD_FLOWS = 60  # that are fitted: more add time and little knowledge, since a model's errors persist
RESAMPLED_MEMBERS = 48
NO_AREA_SHIFT_PRIOR_SD = 4.0  # with no area, the level of the flows says nothing of the members
EXPLAINED_QUANTILES = (0.03, 0.99)  # of the members: a level of flow beyond theirs is not the catchment's doing
COVARIANCE_SHRINKAGE = 0.75  # the factor on the covariances between measurements, which few replicates overstate
KALMAN_POWER = 0.2  # of the weights, which only rules out the members that are far off
MIN_MEAN_RUNOFF_MM = 1e-3


@dataclass(eq=False)
class RegressionData:
    """The measured log flows and their errors, beside each member's log flows on the same days."""

    measured: Array
    days: Array  # since 1970
    noise: Array  # the variance of each measurement's own error, as a share of the residual's
    members: Array  # a column for each
    weather_covariance: Array  # what the unknown weather adds to the measurements, for the average member
    flashiness: Array  # each member's multiple of that covariance
    shift_prior_sd: float = SHIFT_PRIOR_SD

    def __post_init__(self) -> None:
        # The covariance matrix of the errors, without the weather's part, over the residual variance.
        persistence = np.exp(-abs(self.days[:, None] - self.days) / PERSISTENCE_DAYS)
        self.relative_covariance: Array = PERSISTENT_SHARE * persistence + np.diag(self.noise)
        self.effective_weight: Array = np.minimum((1 - PERSISTENT_SHARE) / self.noise, 1)  # an ordinary gauging has 1

    def __len__(self) -> int:
        return len(self.measured)


class Regression:
    """The regression of the measured log flows on each member's. Each array has a value for each member."""

    def __init__(self, data: RegressionData) -> None:
        count = len(data)
        self.pivot = data.members.sum(axis=0) / max(count, 1)  # the log flow about which the member is stretched
        # One whitening makes every member's errors independent, since their covariances differ only by `flashiness`.
        whitening = np.linalg.inv(np.linalg.cholesky(data.relative_covariance))
        precision = np.ones((count, 1))
        if data.weather_covariance.any():
            eigenvalues, axes = np.linalg.eigh(whitening @ data.weather_covariance @ whitening.T / PRIOR_RESIDUAL_SD**2)
            whitening = axes.T @ whitening
            precision = 1 / (1 + np.outer(eigenvalues.clip(0), data.flashiness))
        ones, anomalies = whitening.sum(axis=1), whitening @ (data.members - self.pivot)  # the two whitened regressors
        errors = (whitening @ data.measured)[:, None] - ones[:, None] * self.pivot - anomalies
        weighted_anomalies, weighted_errors = precision * anomalies, precision * errors

        # The normal equations are [[a, b], [b, c]] [shift, stretch] = [p, q].
        a = ones**2 @ precision + data.shift_prior_sd**-2
        b = ones @ weighted_anomalies
        c = np.einsum("nm,nm->m", anomalies, weighted_anomalies) + STRETCH_PRIOR_SD**-2
        p, q = ones @ weighted_errors, np.einsum("nm,nm->m", anomalies, weighted_errors)
        determinant = a * c - b * b
        shift, stretch = (c * p - b * q) / determinant, (a * q - b * p) / determinant
        self.shift, self.stretch = shift, stretch.clip(-0.9)
        sum_of_squares = np.einsum("nm,nm->m", errors, weighted_errors) - shift * p - stretch * q
        degrees_of_freedom = PRIOR_SAMPLE_SIZE + count
        self.variance = (PRIOR_SAMPLE_SIZE * PRIOR_RESIDUAL_SD**2 + sum_of_squares) / degrees_of_freedom  # residual
        self.shift_variance = self.variance * c / determinant
        deviance = degrees_of_freedom * np.log(self.variance) + np.log(determinant) - np.log(precision).sum(axis=0)
        self.log_likelihood = -TEMPERING / np.sqrt(1 + count / TEMPERING_COUNT) * deviance / 2  # marginal and tempered

    def weights(self, power: float = 1.0) -> Array:
        """Return the members' weights, which add up to 1, in proportion to their likelihoods to this power."""
        weight = np.exp(power * (self.log_likelihood - self.log_likelihood.max()))
        return np.asarray(weight / weight.sum())

    def correct(self, log_flows: Array, members: Indices | slice = slice(None)) -> Array:
        """Return modelled log flows x as x + shift + stretch (x - mean x), with the model runs on the last axis."""
        stretch = self.stretch[members]
        intercept = self.shift[members] - stretch * self.pivot[members]
        return np.asarray(log_flows * (1 + stretch).astype(log_flows.dtype) + intercept.astype(log_flows.dtype))


def fit_robust_regression(data: RegressionData) -> tuple[RegressionData, Regression]:
    """Return the data with a larger error on each outlier, and the regression of their log flows on each run's."""
    discounted, regression = data, Regression(data)
    # The standard deviation of each measurement's whole error, over that of the residual.
    relative_sd = np.sqrt(data.noise + PERSISTENT_SHARE + np.diag(data.weather_covariance) / PRIOR_RESIDUAL_SD**2)
    for _ in range(2 if len(data) >= MIN_COUNT_FOR_OUTLIERS else 0):
        residuals = data.measured - regression.correct(data.members) @ regression.weights()
        distances = abs(residuals - np.median(residuals)) / relative_sd
        excess = distances / (OUTLIER_ROBUST_SDS * max(robust_deviation(distances), MIN_ROBUST_SD))
        if excess.max() <= 1:
            break
        added_noise = relative_sd**2 * (np.maximum(excess, 1) ** OUTLIER_POWER - 1)
        discounted = replace(data, noise=data.noise + added_noise)
        regression = Regression(discounted)
    return discounted, regression


def predict_left_out(data: RegressionData, row: int) -> tuple[float, float]:
    """Return the mean and the standard deviation of one measurement's log flow, as all the others predict it."""
    others = np.arange(len(data)) != row
    columns = {name: getattr(data, name)[others] for name in ("measured", "days", "noise", "members")}
    regression = Regression(replace(data, weather_covariance=data.weather_covariance[others][:, others], **columns))
    predicted, weights = regression.correct(data.members[row]), regression.weights()
    mean = float(predicted @ weights)
    weather_share = data.weather_covariance[row, row] * data.flashiness / PRIOR_RESIDUAL_SD**2
    variance = (predicted - mean) ** 2 + regression.variance * (1 + weather_share) + regression.shift_variance
    return mean, float(np.sqrt(variance @ weights))


class Replicates:
    """The modelled days that stand for each measurement: its own, if its rain is recorded.

    A measurement whose weather is unknown is one draw from what the stream does at that time of year. So it is
    compared with the same dates in other years, also moved by a week or two, and with each split of rain totals.
    """

    def __init__(self, measured: Measurements, weather: Weather, max_count: int = REPLICATES) -> None:
        length = len(weather.times)
        own_days = (measured.times - weather.times[0]).astype(np.int64)
        ends = np.array([own_days, own_days + measured.days - 1])
        self.recorded: Mask = np.all((ends >= 0) & (ends < length) & weather.recorded[ends.clip(0, length - 1)], axis=0)
        replicate = np.arange(weather.splits if self.recorded.all() else max_count)
        years = max(int((length + 1) // DAYS_PER_YEAR), 1)
        shift_days = replicate * years // len(replicate) * DAYS_PER_YEAR + NEARBY_DAYS[replicate % len(NEARBY_DAYS)]
        other_days = np.minimum((own_days + shift_days[:, None]) % (years * DAYS_PER_YEAR), length - 1).astype(np.int64)
        self.first_days = np.where(self.recorded, own_days, other_days)  # in the weather, by replicate and measurement
        self.split = replicate % weather.splits  # the split of the rain totals that each replicate uses
        self.lengths = measured.days  # the number of days of which each measurement is the mean

    def select(self, flows: Array) -> Array:
        """Return each measurement's mean modelled flow, by replicate (a stand-in date), measurement and model run.

        `flows` is by day, split of the rain and model run, and its unit is kept.
        """
        split = self.split[:, None] % flows.shape[1]
        sums = flows[self.first_days, split]
        for lag in range(1, int(self.lengths.max(initial=1))):
            is_longer = self.lengths > lag
            sums[:, is_longer] += flows[np.minimum(self.first_days[:, is_longer] + lag, len(flows) - 1), split]
        return np.asarray(sums / self.lengths[:, None].astype(sums.dtype))


class LogScale:
    """The ensemble's log flow, ln(1 + flow / floor), with a floor of about 2% of the mean flow. A dry stream is 0."""

    def __init__(self, members: Members, measured: Measurements, runoff_mm: Array, area_km2: float | None) -> None:
        """Set the scale from the area or, where that is unknown or cannot give the measured flows, from those."""
        self.floor_mm = LOG_FLOOR_SHARE * max(float(members.mean_mm.mean()), MIN_MEAN_RUNOFF_MM)  # a day
        self.m3s_per_mm = float(runoff_to_flow_m3s(np.ones(1), area_km2 or 1, 1)[0])  # from 1 mm of runoff a day
        self.unexplained_ratio = 1.0  # of the measured flows to the nearest that the members explain
        if not measured:
            return
        measured_mm = float(measured.flow_m3s.mean()) / self.m3s_per_mm
        member_means_mm = np.sort(runoff_mm.mean(axis=(0, 1)))  # on the measured days
        modelled_mm = max(float(member_means_mm.mean()), MIN_MEAN_RUNOFF_MM)
        low_mm, high_mm = (float(member_means_mm[int(share * len(members))]) for share in EXPLAINED_QUANTILES)
        explained_mm = min(max(measured_mm, low_mm / 2), max(high_mm, modelled_mm)) if area_km2 else modelled_mm
        area_factor = measured_mm / explained_mm if measured_mm else 1
        offset_mm = 0.1 * modelled_mm + self.floor_mm  # a dry season's trickle says little of the mean
        self.floor_mm = self.floor_mm * (measured_mm / area_factor + offset_mm) / (modelled_mm + offset_mm)
        self.m3s_per_mm *= area_factor
        self.unexplained_ratio = area_factor if area_km2 else 1

    def log_runoff(self, runoff_mm: Array) -> Array:
        """Convert runoff in mm a day to the dimensionless log flow, ln(1 + runoff / floor)."""
        return np.log(runoff_mm * (1 / self.floor_mm) + 1)

    def log_flow(self, flow_m3s: Array) -> Array:
        """Convert flow in m3/s to the dimensionless log flow, ln(1 + flow / floor)."""
        return self.log_runoff(flow_m3s / self.m3s_per_mm)

    def flow_m3s(self, log_flows: Array) -> Array:
        """Convert log flow, ln(1 + flow / floor), to flow in m3/s, which is 0 for a negative log."""
        return np.maximum(np.expm1(log_flows.astype(np.float64)), 0) * self.floor_mm * self.m3s_per_mm


@dataclass(eq=False)
class Posterior:
    """The members with their regressions on the measured flows, and the weighted results, in ln(1 + flow / floor)."""

    members: Members
    measured: Measurements
    fitted: Measurements  # the same, with a long record thinned
    replicates: Replicates  # of the fitted measurements
    scale: LogScale
    data: RegressionData  # with outliers discounted
    regression: Regression

    def __post_init__(self) -> None:
        self.weights = self.regression.weights()  # of each member, by its fit; they add up to 1
        # The indices of equally likely members, by systematic resampling, so that some may be repeated.
        positions = (np.arange(RESAMPLED_MEMBERS) + 0.5) / RESAMPLED_MEMBERS
        self.resampled: Indices = np.searchsorted(np.cumsum(self.weights), positions)
        self.raw_curves = self.scale.log_runoff(self.members.curves_mm)  # by knot and member, uncorrected
        self.curves = self.regression.correct(self.raw_curves)  # the same, fitted to the measurements
        # The members' weighted means:
        self.curve: Array = self.curves @ self.weights
        self.predicted: Array = self.regression.correct(self.data.members) @ self.weights  # at each fitted measurement
        self.residual_variance = float(self.regression.variance @ self.weights)
        self.rain_factor = float(np.exp(np.log(self.members.rain_factor) @ self.weights))
        # The share of the fitted measurements, from 0 to 1, whose rain is a satellite's.
        from_satellite = self.members.weather.from_satellite[self.replicates.first_days[0]]
        self.satellite_share = float((self.replicates.recorded & from_satellite).mean()) if self.fitted else 0.0

    @cached_property
    def kalman_curve(self) -> Array:
        """The duration curve after an ensemble Kalman update, in ln(1 + flow / floor) at each of `KNOT_PCT`.

        It is mean(c) + cov(c, x) (cov(x, x) + R)⁻¹ (y - mean(x)), for curves c, modelled and measured flows x and y,
        and their error covariance R. No few members can sway it. Source: Evensen (2003), Ocean Dynamics 53, 343-367.
        """
        data, weights = self.data, self.regression.weights(KALMAN_POWER)
        prior_mean = data.members @ weights
        anomalies = data.members - prior_mean[:, None]
        errors = self.residual_variance * (data.relative_covariance + data.weather_covariance / PRIOR_RESIDUAL_SD**2)
        shift_variance = self.residual_variance * data.shift_prior_sd**2
        covariance = (anomalies * weights) @ anomalies.T + errors + shift_variance
        update = np.linalg.solve(covariance, data.measured - prior_mean)
        return np.asarray(self.raw_curves @ (weights * (1 + update @ anomalies)) + shift_variance * update.sum())


def weigh_members(members: Members, measured: Measurements, area_km2: float | None) -> Posterior:
    """Return the model runs fitted to the measured flows and weighted. With no area, some flow must exceed zero."""
    fitted = measured.thinned(MAX_RECORD_FLOWS)
    replicates = Replicates(fitted, members.weather)
    runoff_mm = replicates.select(members.runoff_mm)
    if len(runoff_mm) > 1:
        runoff_mm = members.cap_gaugings_at_q5(runoff_mm, fitted.is_gauging)
    scale = LogScale(members, fitted, runoff_mm, area_km2)
    log_flows = scale.log_runoff(runoff_mm)
    replicate_mean = log_flows.mean(axis=0)
    weather_covariance, flashiness = _weather_covariance(log_flows - replicate_mean)
    relative_variance = (fitted.error**2 + MODEL_LOG_SD**2) / (GAUGING_ERROR**2 + MODEL_LOG_SD**2)
    noise = np.maximum(relative_variance - PERSISTENT_SHARE, 0.1) / fitted.independence
    measured_logs, days = scale.log_flow(fitted.flow_m3s), fitted.times.astype(np.float64)
    data = RegressionData(measured_logs, days, noise, replicate_mean.astype(np.float64), weather_covariance, flashiness)
    if not area_km2:
        data = replace(data, shift_prior_sd=NO_AREA_SHIFT_PRIOR_SD)
    return Posterior(members, measured, fitted, replicates, scale, *fit_robust_regression(data))


def _weather_covariance(departures: Array) -> tuple[Array, Array]:
    """Return the measurements' covariance matrix of log flow due to unknown weather, and each run's factor on it."""
    replicates, count, members = departures.shape  # they are from the mean of the replicates
    if replicates == 1 or not departures.any():
        return np.zeros((count, count)), np.ones(members)
    pooled = (departures @ departures.transpose(0, 2, 1)).sum(axis=0, dtype=np.float64)
    pooled *= (1 + 1 / replicates) / ((replicates - 1) * members)
    shrunk = COVARIANCE_SHRINKAGE * pooled + (1 - COVARIANCE_SHRINKAGE) * np.diag(np.diag(pooled))
    squares = np.einsum("rnm,rnm->m", departures, departures).astype(np.float64)
    return shrunk, squares / squares.mean()
