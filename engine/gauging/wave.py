"""Finding the salt's wave in a logger's readings, among those taken in the air, in a hand or in another stream."""

import numpy as np

from ..arrays import Array

FEW_READINGS = 40  # so few were noted by hand, and are all of the wave
MOST_PEAKS = 60
LEAST_HEIGHT_IN_NOISE = 6
LEVEL_SHARE = 0.10  # of the wave's height: readings that differ by more are not at one level
GONE_SHARE = 0.002
SQUAREST = 0.75  # of its box that a wave may fill: a probe dipped into the stream fills all of it


def propose_wave(conductivity: Array) -> tuple[int, int] | None:
    """The first and last reading of the largest hump that rises smoothly from a steady level and returns to it."""
    if len(conductivity) <= FEW_READINGS:
        return (0, len(conductivity) - 1) if len(conductivity) > 2 else None
    from scipy.ndimage import median_filter  # slow to import, and seldom needed
    from scipy.signal import find_peaks

    smooth = median_filter(conductivity, 5, mode="nearest")
    steps = np.abs(np.diff(conductivity))
    noise = max(float(np.median(steps)), float(steps[steps > 0].min(initial=np.inf)) / 2)
    peaks, found = find_peaks(smooth, prominence=LEAST_HEIGHT_IN_NOISE * noise)
    largest = peaks[np.argsort(-found["prominences"])[:MOST_PEAKS]]
    humps = [hump for peak in largest if (hump := _hump(smooth, int(peak), noise))]
    return max(humps)[1:] if humps else None


def _steady(away: Array, noise: float, share: float) -> tuple[int, float]:
    """How far from the peak, which is the first of these readings, they have levelled out; and at what."""
    reach = 2
    while reach < len(away) - 1:
        stretch = away[reach : reach + max(reach // 2, 3)]
        level = float(np.median(stretch))
        height = away[0] - level
        if height > LEAST_HEIGHT_IN_NOISE * noise and np.std(stretch) < max(share * height, 0.7 * noise):
            return reach, level
        reach += max(reach // 6, 1)
    return len(away) - 1, float(away[-1])


def _hump(smooth: Array, peak: int, noise: float) -> tuple[float, int, int] | None:
    """A score, the start and the end."""
    before, after = smooth[peak::-1], smooth[peak:]
    background = _steady(before, noise, 0.005)[1]
    height = smooth[peak] - background
    if height < LEAST_HEIGHT_IN_NOISE * noise:
        return None
    start = peak - int(np.argmax(before <= background + GONE_SHARE * height))
    tail = after[: _steady(after, noise, 0.003)[0] * 5 // 2 + 1]
    if (lifted := tail < background - max(LEVEL_SHARE * height, 3 * noise)).any():
        tail = tail[: np.argmax(lifted)]
    end = peak + int(np.argmax(tail <= max(background, tail.min()) + GONE_SHARE * height))
    excess = smooth[start : end + 1] - background
    if end == peak or excess.max() > height or excess.mean() > SQUAREST * height:
        return None
    jump, left = np.abs(np.diff(excess)).max() / height, excess[-1] / height
    if jump > 0.8 or left > 0.5:
        return None
    return float(excess.sum() * ((1 - jump) * (1 - left)) ** 4), start, end
