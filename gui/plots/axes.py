"""Axis scales, which turn a chart's values into positions on an axis, and the ticks that go with them."""

import math
import re
from collections.abc import Sequence
from typing import Any
import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPaintEngine, QPainter
from engine.core import Array, Times, format_number, month_name
from engine.core.tables_and_charts import Axis

MAX_DECADES = 5
MIN_DECADES = 0.5
DAY_S = 86_400.0
NARROW_PIXELS = 350  # under this, pyqtgraph drops the labels of the lesser ticks of a date axis
WHOLE_DATES = 12_345.0  # a spacing that pyqtgraph never gives: it marks two dates on an axis that it would leave bare
_MONTH_OR_WEEKDAY = re.compile(r"^[^\W\d]+\.?")  # in pyqtgraph's labels; it gives way to the translated month
Span = tuple[float, float]  # the lowest and highest positions shown on an axis


class AxisScale:
    """A linear, log, date or category scale. The log scale of pyqtgraph would lose zeros and a flat curve's ticks."""

    def __init__(self, axis: Axis, arrays: Sequence[Array | Times]) -> None:
        self.axis, self.dated = axis, any(array.dtype.kind == "M" for array in arrays)
        values = np.concatenate([[], *arrays]).astype(float) if axis.log and not self.dated else np.zeros(0)
        positive = values[np.isfinite(values) & (values > 0)]
        # Only a log axis has a floor, which is where it draws zero.
        self.floor = max(positive.min() / 2, positive.max() / 10**MAX_DECADES) if len(positive) else None
        self.has_zero = bool((values == 0).any())

    def position(self, values: Array | Times) -> Array:
        """Return the values' axis positions: seconds since 1970 for dates, log10 on a log axis, or else themselves."""
        if self.dated:
            return values.astype("datetime64[s]").astype(np.float64)
        numbers = values.astype(np.float64)
        return numbers if self.floor is None else np.log10(np.maximum(numbers, self.floor))

    def span(self, positions: Array, from_zero: bool = False) -> Span:
        """Return the lowest and highest axis positions to show: the axis's limits, or those given with a margin."""
        if self.axis.limits:
            low, high = self.position(np.array(self.axis.limits))
            return low, high
        if self.axis.categories:
            return -0.6, len(self.axis.categories) - 0.4
        positions = positions[np.isfinite(positions)]
        low, high = (positions.min(), positions.max()) if len(positions) else (0.0, 1.0)
        if self.floor is not None:
            margin = max(0.04 * (high - low), (MIN_DECADES - (high - low)) / 2)
        elif self.dated:
            margin = max(0.015 * (high - low), DAY_S)
        else:
            low = min(low, 0) if from_zero else low
            margin = 0.05 * ((high - low) or abs(high) or 20)
            return (max(low - margin, 0) if low >= 0 else low - margin), high + margin
        return low - margin, high + margin

    def text(self, value: Any) -> str:
        """Return a value as a date, a category's name, or a number with its unit."""
        if self.dated:
            return str(value.astype("datetime64[D]"))
        if self.axis.categories:
            return self.axis.categories[min(max(round(value), 0), len(self.axis.categories) - 1)]
        return f"{format_number(float(value), self.axis.digits)} {self.axis.unit}".strip()


class TickAxis(pg.DateAxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        self.chart_scale = AxisScale(Axis(""), [])
        super().__init__(side, utcOffset=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1, maxTextLevel=1, tickTextOffset=5, tickAlpha=45, hideOverlappingLabels=False)

    def linkToView(self, view: Any) -> None:
        pg.AxisItem.linkToView(self, view)  # a date axis would limit the view to the calendar

    def boundingRect(self) -> QRectF:
        """Return the axis's rectangle, widened for the labels at the ends, which pyqtgraph would drop."""
        beyond = (-20, 0, 20, 0) if self.orientation == "bottom" else (0, -10, 0, 10)
        return QRectF(super().boundingRect()).adjusted(*beyond)

    def paint(self, painter: QPainter, *others: Any) -> None:
        if painter.paintEngine().type() == QPaintEngine.Type.SVG:
            painter.setClipRect(self.boundingRect())  # or it keeps the clip of whatever was drawn before
        super().paint(painter, *others)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        """Return a spacing and its ticks' axis positions for each level of ticks, on an axis `pixels` long."""
        scale = self.chart_scale
        if not high > low or pixels <= 0:
            return []
        if scale.dated:
            levels = super().tickValues(low, high, pixels)
            labelled = levels[:1] if pixels < NARROW_PIXELS else levels
            if sum(low <= tick <= high for _spacing, ticks in labelled for tick in ticks) < 2:
                return [(WHOLE_DATES, [low + share * (high - low) for share in (0.2, 0.8)])]
            return list(levels[:1] if len(levels[0][1]) >= 4 else levels)
        max_ticks = max(pixels / (70 if self.orientation == "bottom" else 36), 2)
        if names := scale.axis.categories:
            widest = 8 * max(map(len, names)) + 8
            stride = math.ceil((high - low) * widest / pixels)
            return [(stride, [position for position in range(0, len(names), stride) if low <= position <= high])]
        if scale.floor is None:
            return [(1, _linear_ticks(low, high, max_ticks))]
        ticks, zero = _log_ticks(low, high, max_ticks), math.log10(scale.floor)
        if scale.has_zero:  # or a dry stream would seem to carry a trickle
            ticks = [zero, *(tick for tick in ticks if tick > zero + (high - low) / max_ticks / 2)]
        return [(1, ticks)]

    def tickStrings(self, positions: list[float], factor: float, spacing: float) -> list[str]:
        """Return the label of each tick: a date, a category or a number, in the user's language."""
        scale = self.chart_scale
        if scale.dated:
            times = [np.datetime64(round(position), "s") for position in positions]
            if spacing == WHOLE_DATES:
                return list(map(scale.text, times))
            months = (month_name(int(time.astype("datetime64[M]").astype(int)) % 12 + 1)[:3] for time in times)
            return list(map(_MONTH_OR_WEEKDAY.sub, months, super().tickStrings(positions, factor, spacing)))
        if scale.axis.categories:
            return [scale.text(position) for position in positions]
        values = positions
        if scale.floor is not None:
            zero = math.log10(scale.floor) if scale.has_zero else None
            values = [0 if position == zero else 10**position for position in positions]
        texts = [format_number(value, 8) for value in values]
        return [text.rstrip("0").rstrip(".") if "." in text else text for text in texts]


def _linear_ticks(low: float, high: float, max_ticks: float) -> list[float]:
    """Return about `max_ticks` round numbers from `low` to `high`, in steps of 1, 2 or 5 times a power of ten."""
    min_step = (high - low) / max_ticks
    power = 10 ** math.floor(math.log10(min_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= min_step * 0.8)
    return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _log_ticks(low: float, high: float, max_ticks: float) -> list[float]:
    """Return the log10 of about `max_ticks` round numbers, between the log10 positions `low` and `high`."""
    low, high = max(low, -30), min(high, 30)
    if 0 < high - low < 0.9:
        return [math.log10(value) for value in _linear_ticks(10**low, 10**high, min(max_ticks, 6))]
    per_decade = max_ticks / (high - low)
    sparse_factors = (1, 2, 5) if per_decade > 2 else (1,)
    factors = (1, 2, 3, 5, 7) if per_decade > 5 else sparse_factors
    powers = range(math.floor(low), math.ceil(high) + 1)
    positions = (power + math.log10(factor) for power in powers for factor in factors)
    return [position for position in positions if low <= position <= high]
