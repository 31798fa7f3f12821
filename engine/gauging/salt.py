"""Salt dilution gauging: a slug of salt, and its wave of conductivity, which is first found in the logger's file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Self
import numpy as np
from pydantic import Field, StrictFloat
from ..core import N_, Array, InputError, Label, Message, Notice, advanced_key, severity_above, study_key
from .readings import Discharge, Readings, Row, caution, required

# These thresholds are judgements. A share is of the wave's height.
MAX_MANUAL_READINGS = 40  # so few were noted by hand, and are all part of the wave
MAX_PEAKS = 60
MIN_SIGNAL_TO_NOISE = 6
LEVEL_TOLERANCE = 0.10  # the share by which readings at one level may differ
END_SHARE = 0.002  # the wave starts and ends within this share of the background
STEADY_SHARE = 0.005  # the most that a steady background scatters
MAX_TAIL_TO_RISE = 15  # the time that the wave takes to fall, over the time that it took to rise
MAX_PLATEAU = 0.3  # of its duration that a wave stays at one height; a probe that is only dipped stays longer
DEFAULT_FACTOR = 0.486  # mg/L of table salt for each µS/cm, at 25 °C
# The limits below are rules of thumb.
TYPICAL_ERROR_PCT = 5.0
LIKELY_FACTORS = (0.4, 0.8)  # the higher ones are those of cold water and a meter that does not compensate
MAX_END_EXCESS = 0.03  # of the wave's height, at its first and last readings
MIN_RISE_SHARE = 0.2  # of the background
MIN_READINGS = 10
MAX_MIXED_FLOW_M3S = 25
CONDUCTIVITY_UNIT = "µS/cm"

Conductivity = Annotated[StrictFloat, Field(ge=0, le=500_000), Label(N_("Conductivity"), CONDUCTIVITY_UNIT)]
Moment = Annotated[StrictFloat | None, Field(ge=-1e8, le=1e8)]
Background = Annotated[StrictFloat | None, Field(ge=0, le=500_000)]
Factor = Annotated[StrictFloat | None, Field(ge=0.1, le=2)]


def propose_wave(conductivity: Array) -> tuple[int, int] | None:
    """Return the indices of the first and last reading of the salt wave, or None if there is no wave."""
    # The wave is the largest hump that rises smoothly from a steady level and returns to it.
    if len(conductivity) <= MAX_MANUAL_READINGS:
        return (0, len(conductivity) - 1) if len(conductivity) > 2 else None
    from scipy.ndimage import median_filter  # slow to import, and seldom needed
    from scipy.signal import find_peaks

    smooth = median_filter(conductivity, 5, mode="nearest")
    steps = np.abs(np.diff(conductivity))
    noise = max(float(np.median(steps)), float(steps[steps > 0].min(initial=np.inf)) / 2)
    peaks, properties = find_peaks(smooth, prominence=MIN_SIGNAL_TO_NOISE * noise)
    largest = peaks[np.argsort(-properties["prominences"])[:MAX_PEAKS]]
    starts = [(peak, level) for peak in largest.tolist() for level in _steady_levels(smooth[peak::-1], noise)]
    waves = [wave for peak, level in starts if (wave := _scored_wave(smooth, peak, level, noise))]
    return max(waves)[1:] if waves else None


def _steady_levels(backwards: Array, noise: float) -> list[float]:
    """Return the candidate backgrounds, in µS/cm: the steady levels in readings that run back in time from a peak."""
    levels, lag = [float(backwards[0])], 2
    while lag < len(backwards):
        stretch = backwards[lag : lag + max(lag // 2, 3)]
        level = float(np.median(stretch))
        height = backwards[0] - level
        is_new = levels[-1] - level > max(LEVEL_TOLERANCE * height, MIN_SIGNAL_TO_NOISE * noise)
        if is_new and np.std(stretch) < max(STEADY_SHARE * height, 0.7 * noise):
            levels.append(level)
        lag += max(lag // 6, 1)
    return levels[1:] or [float(backwards.min())]


def _scored_wave(smooth: Array, peak: int, background: float, noise: float) -> tuple[float, int, int] | None:
    """Return the score and the first and last index of the wave around a peak, or None if it has no wave's shape."""
    height = smooth[peak] - background
    start = peak - int(np.argmax(smooth[peak::-1] <= background + END_SHARE * height))
    tail = smooth[peak : peak + MAX_TAIL_TO_RISE * (peak - start) + 1]
    if (out_of_water := tail < background - max(LEVEL_TOLERANCE * height, 3 * noise)).any():
        tail = tail[: np.argmax(out_of_water)]
    if (next_slug := tail > np.minimum.accumulate(tail) + height / 3).any():
        tail = tail[: np.argmax(next_slug)]
    end = peak + int(np.argmax(tail <= max(background, tail.min()) + END_SHARE * height))
    if end == peak or height < MIN_SIGNAL_TO_NOISE * noise:
        return None
    shape = (smooth[start : end + 1] - background) / height
    jump = np.abs(np.diff(shape)).max()
    end_excess = abs(shape[-1])
    plateau = np.convolve(np.histogram(shape, 36, (LEVEL_TOLERANCE, 1))[0], [1, 1]).max()
    if shape.max() > 1 or jump > 0.6 or end_excess > 0.5 or plateau > max(MAX_PLATEAU * len(shape), 4):
        return None
    score = height * shape.sum() * ((1 - jump) * (1 - end_excess)) ** 4  # its area, less for a jump or a raised end
    return float(score), start, end


def salt_dilution_flow_m3s(salt_kg: float, wave_area: float, factor: float) -> float:
    """Return the flow by a slug of salt: Q = M / (k A), with k in mg/L for each µS/cm.

    A is the time integral of conductivity above the background, in µS/cm times s. The salt must be fully mixed, and
    the whole wave recorded. Source: Hudson and Fraser (2005), "Introduction to salt dilution gauging for streamflow
    measurement, part IV: the mass balance (or dry injection) method", Streamline 9(1).
    """
    return salt_kg * 1000 / (factor * wave_area)


class Sample(Row):
    time_s: Annotated[StrictFloat, Field(ge=-1e8, le=1e8), Label(N_("Time"), "s")]
    ec_us_cm: Conductivity


class Dose(Row):
    """One step of a calibration: the solution added to the sample so far, and the sample's conductivity."""

    added_ml: Annotated[StrictFloat, Field(ge=0, le=100_000), Label(N_("Added so far"), "mL")]
    ec_us_cm: Conductivity


@dataclass(frozen=True, eq=False)
class Wave:
    """The readings of a salt wave. Conductivity, background and the background's standard error are in µS/cm."""

    time_s: Array
    ec: Array
    background: Array
    background_error: float


class Salt(Readings):
    title = N_("Salt slug")
    formula = N_("Mass of salt over the area of the wave above the background, times the concentration factor.")
    advice = N_("Pour in all the dissolved salt at once, far enough upstream to mix. Read until the wave has passed.")

    salt_kg: Annotated[StrictFloat | None, Field(gt=0, le=2000)] = study_key(N_("Mass of salt"), "kg")
    start_s: Moment = study_key(N_("The wave starts at"), "s", blank=N_("as proposed"))
    end_s: Moment = study_key(N_("The wave ends at"), "s", blank=N_("as proposed"))
    background_us_cm: Background = study_key(N_("Background"), CONDUCTIVITY_UNIT, blank=N_("as proposed"))
    factor: Factor = advanced_key(N_("Salt for each µS/cm"), "mg/L", blank=N_("calibrated, or 0.486"))
    sample_ml: Annotated[StrictFloat | None, Field(gt=0, le=1e6)] = advanced_key(N_("Calibration volume"), "mL")
    solution_g_l: Annotated[StrictFloat | None, Field(gt=0, le=360)] = advanced_key(N_("Calibration solution"), "g/L")
    samples: tuple[Sample, ...] = study_key(N_("Conductivity in the stream"), default=())
    calibration: tuple[Dose, ...] = study_key(N_("Calibration, if any"), default=())

    def arrays(self) -> Array:
        """Return the samples as two rows: time in s, and conductivity in µS/cm."""
        return np.array([[row.time_s for row in self.samples], [row.ec_us_cm for row in self.samples]])

    def wave(self) -> Wave:
        """Return the wave's times in s, and its conductivities and linearly drifting background in µS/cm."""
        required(self, "samples", self.samples)
        time_s, ec = self.arrays()
        if (out_of_order := np.diff(time_s) <= 0).any():
            text = N_("Each time must be later than the one before. Check the reading after {time:g} s.")
            raise InputError(Message(text, time=float(time_s[np.argmax(out_of_order)])), "samples")
        start_s, end_s = self.start_s, self.end_s
        if start_s is None or end_s is None:
            within = (time_s >= (-np.inf if start_s is None else start_s)) & (time_s <= (end_s or np.inf))
            if (proposed := propose_wave(ec[within])) is None:
                message = Message("No wave of salt was found in the readings. Mark its start and its end.")
                raise InputError(message, "samples")
            start_s = time_s[within][proposed[0]] if start_s is None else start_s
            end_s = time_s[within][proposed[1]] if end_s is None else end_s
        inside = (time_s >= start_s) & (time_s <= end_s)
        if inside.sum() < 3:
            raise InputError(Message("The wave needs at least three readings between its start and its end."), "end_s")
        first_s, last_s = time_s[inside][[0, -1]]
        margin_s = (last_s - first_s) / 10
        before = ec[(time_s >= first_s - margin_s) & (time_s <= first_s)]
        after = ec[(time_s >= last_s) & (time_s <= last_s + margin_s)]
        level = float(np.median(before)) if self.background_us_cm is None else self.background_us_cm
        after = after[np.abs(after - level) <= LEVEL_TOLERANCE * (ec[inside].max() - level)]
        drift = float(np.median(after)) - level if len(after) > 4 else 0.0
        end_level = level + drift if self.background_us_cm is None else level
        background = np.interp(time_s[inside], (first_s, last_s), (level, end_level))
        error = float(np.hypot(drift / 2, before.std() / np.sqrt(len(before))))
        return Wave(time_s[inside], ec[inside], background, error)

    def _concentration_factor(self) -> tuple[float, float]:
        """Return the salt in mg/L for each µS/cm, as given or calibrated, and the calibration's standard error in %."""
        if self.factor or not self.calibration:
            return self.factor or DEFAULT_FACTOR, 0.0
        added_ml, ec = np.array([(dose.added_ml, dose.ec_us_cm) for dose in self.calibration]).T
        solution_mg_l = 1000 * required(self, "solution_g_l", self.solution_g_l)
        salt_mg_l = solution_mg_l * added_ml / (required(self, "sample_ml", self.sample_ml) + added_ml)
        correlation = np.corrcoef(ec, salt_mg_l)[0, 1] if len(set(added_ml)) >= 3 and np.ptp(ec) else 0.0
        if correlation < 0.5:
            text = N_("A calibration needs three rows or more, in which conductivity rises with the solution added.")
            raise InputError(Message(text), "calibration")
        slope_error = np.sqrt(max(correlation**-2 - 1, 0) / (len(ec) - 2))
        return float(np.polyfit(ec, salt_mg_l, 1)[0]), float(100 * slope_error)

    def compute_discharge(self) -> Discharge:
        """Return the flow in m3/s, with its error in % and warnings, from the wave's area by the trapezium rule."""
        wave = self.wave()
        excess = wave.ec - wave.background
        if (area := float(np.trapezoid(excess, wave.time_s))) <= 0:
            message = Message("The wave does not rise above the background. Check the marks.")
            raise InputError(message, "background_us_cm")
        factor, factor_error_pct = self._concentration_factor()
        flow_m3s = salt_dilution_flow_m3s(required(self, "salt_kg", self.salt_kg), area, factor)
        tail = excess[-max(len(excess) // 50, 1) :]
        end_excess = max(abs(excess[0]), abs(float(np.median(tail))))
        area_error_pct = 100 * (wave.background_error + end_excess / 2) * float(np.ptp(wave.time_s)) / area
        intermediates = [
            (Message("Background used"), float(wave.background.mean()), CONDUCTIVITY_UNIT),
            (Message("Area of the wave"), area, f"{CONDUCTIVITY_UNIT} × s"),
            (Message("Salt for each µS/cm, as used"), factor, "mg/L"),
        ]
        notices = _notices(wave, end_excess, flow_m3s, factor)
        return self._discharge(flow_m3s, TYPICAL_ERROR_PCT, (factor_error_pct, area_error_pct), intermediates, notices)

    def trimmed_for_saving(self) -> Self:
        """Return the readings with a long log cut down to the wave and the wave's own length on each side."""
        first_s, last_s = self.wave().time_s[[0, -1]].tolist()
        if len(self.samples) <= MAX_MANUAL_READINGS:  # they were typed by hand, and more may be added
            return self
        near = tuple(row for row in self.samples if 2 * first_s - last_s <= row.time_s <= 2 * last_s - first_s)
        return self.changed(samples=near, start_s=first_s, end_s=last_s)


def _notices(wave: Wave, end_excess: float, flow_m3s: float, factor: float) -> Iterator[Notice]:
    """Yield the warnings about a salt gauging. `end_excess` is how far the wave's ends are off the background."""
    excess = wave.ec - wave.background
    height = excess.max()
    if severity := severity_above(end_excess, MAX_END_EXCESS * height, LEVEL_TOLERANCE * height):
        yield Notice.of("salt_wave_cut_short", severity)
    if len(excess) > MAX_MANUAL_READINGS and np.abs(np.diff(excess)).max() > height / 2:
        text = N_("The wave has a sudden jump. The probe may have been moved, or the salt badly mixed.")
        yield caution("salt_wave_jumps", text)
    if excess.min() < -2 * LEVEL_TOLERANCE * height:
        text = N_("Some readings in the wave are far below the background. The probe may have been out of the water.")
        yield caution("salt_wave_below_background", text)
    if height < MIN_RISE_SHARE * wave.background[0]:
        yield caution("salt_wave_too_low", N_("The wave rises less than a fifth above the background. Use more salt."))
    if flow_m3s > MAX_MIXED_FLOW_M3S:
        text = N_("Salt seldom mixes in so large a river. Check that its mass is in kg, and the times in seconds.")
        yield caution("salt_river_too_large", text)
    if len(excess) < MIN_READINGS:
        yield caution("salt_readings_too_few", N_("The wave has fewer than ten readings. Read more often."))
    if not LIKELY_FACTORS[0] <= factor <= LIKELY_FACTORS[1]:
        text = N_("{factor:.3g} mg/L for each µS/cm is unlikely for table salt. Check the calibration and its units.")
        yield caution("salt_factor_unlikely", text, factor=factor)
