"""Thin-plate weirs, for one reading or for a record of stages.

h is the head, b the crest's width, P its height above the bed and B the channel's width, all in m.
"""

import math
from collections.abc import Iterator
from typing import Annotated, Literal
import numpy as np
from pydantic import Field, StrictFloat
from ..core import N_, Array, Message, Model, Notice, Severity, advanced_key, study_key
from .readings import Discharge, Readings, caution, required

# Weirs use standard gravity, as their standard does. The 9.81 of core/physics.py is the rounding that hydropower
# handbooks use, and would put each flow 0.02% above the formula's check values.
STANDARD_GRAVITY_M_S2 = 9.80665
ROOT_2G = math.sqrt(2 * STANDARD_GRAVITY_M_S2)
MAX_HEAD_M = 3.0
# These three are rules of thumb.
TYPICAL_ERROR_PCT = {"v-notch": 2.0, "full-width": 2.0, "contracted": 5.0}
OUT_OF_RANGE_ERROR_PCT = 10.0
CLEARANCE_HEADS = 2  # from a notch to the bed and to each wall, for the jet to contract fully

Shape = Literal["v-notch", "full-width", "contracted"]
_SHAPE_NAMES = {
    "v-notch": N_("V-notch"),
    "full-width": N_("rectangular, full width"),
    "contracted": N_("rectangular, contracted"),
}
Millimetres = Annotated[StrictFloat, Field(ge=0, le=100)]
Size = Annotated[StrictFloat | None, Field(ge=0.01, le=100)]


def v_notch_m3s(head_m: Array, angle_deg: float) -> Array:
    """Return the flow over a fully contracted V-notch: Q = (8/15) Ce sqrt(2g) tan(angle/2) (h + k)^2.5.

    Ce and k are polynomials in the angle. Valid for 25 to 100 degrees, h of 0.05 to 0.38 m, h/P <= 0.4 and h/B <= 0.2.
    Source: the Kindsvater-Shen formula, in ISO 1438:2008 and USBR (1997), Water Measurement Manual, chapter 7.
    """
    coefficient = np.polyval([6.10393334e-6, -8.74466963e-4, 0.607165052], angle_deg)
    head_correction_m = 0.3048 * np.polyval([-1.06215442e-8, 3.29819003e-6, -3.3955535e-4, 0.0144902648], angle_deg)
    tangent = math.tan(math.radians(angle_deg / 2))
    return np.asarray(8 / 15 * coefficient * ROOT_2G * tangent * (head_m + head_correction_m) ** 2.5)


def full_width_m3s(head_m: Array, width_m: float, crest_height_m: float) -> Array:
    """Return the flow over a full-width weir: Q = (2/3) sqrt(2g) (0.602 + 0.075 h/P) (b - 0.001) (h + 0.001)^1.5.

    Valid for h > 0.03 m, h/P < 2, b > 0.15 m and P > 0.1 m. Source: the Kindsvater-Carter formula, in ISO 1438:2008.
    """
    return 2 / 3 * ROOT_2G * (0.602 + 0.075 * head_m / crest_height_m) * (width_m - 0.001) * (head_m + 0.001) ** 1.5


def contracted_m3s(head_m: Array, width_m: float) -> Array:
    """Return the flow over a fully contracted rectangular weir: Q = 1.84 (b - 0.2 h) h^1.5.

    Valid for h <= b/3, with the bed and the walls 2 h from the notch. Past h = b the contraction is held, so that the
    flow still rises. Source: the Francis formula in SI units; see USBR (1997), Water Measurement Manual, chapter 7.
    """
    return 1.84 * (width_m - 0.2 * np.minimum(head_m, width_m)) * head_m**1.5


def partly_contracted_m3s(head_m: Array, width_m: float, crest_height_m: float, channel_width_m: float) -> Array:
    """Return the flow by Kindsvater and Carter for a notch in a channel of any width: (2/3) Ce sqrt(2g) b h^1.5.

    Ce = 0.589 - 0.008 h/P + (b/B)^2 (0.013 + 0.083 h/P), with 1 mm added to h. Valid up to h/P = 2, past which Ce is
    held. Source: Fenton (2015), "Calculating flow over rectangular sharp-edged weirs", equation 24.
    """
    depth_ratio = np.minimum(head_m / crest_height_m, 2)
    width_ratio = min(width_m / channel_width_m, 1)
    coefficient = 0.589 - 0.008 * depth_ratio + width_ratio**2 * (0.013 + 0.083 * depth_ratio)
    return np.asarray(2 / 3 * ROOT_2G * coefficient * width_m * (head_m + 0.001) ** 1.5)


class Weir(Model):
    shape: Shape | None = study_key(N_("Shape of the weir"), blank=N_("Choose…"), choices=_SHAPE_NAMES)
    angle_deg: Annotated[StrictFloat, Field(ge=10, le=120)] = study_key(N_("Angle of the notch"), "°", default=90.0)
    width_m: Size = study_key(N_("Width of the crest, b"), "m")
    crest_height_m: Size = study_key(N_("Crest above the bed, P"), "m")
    channel_width_m: Size = study_key(N_("Width of the channel, B"), "m")

    def unused(self) -> set[str]:
        by_shape = {"full-width": {"angle_deg", "channel_width_m"}, "contracted": {"angle_deg"}}
        return by_shape.get(self.shape or "", {"width_m"})

    def flow_m3s(self, head_m: Array) -> Array:
        """Return the flow at each head by this shape's formula, and 0 at or below the crest."""
        shape = required(self, "shape", self.shape)
        over_m = np.maximum(head_m, 0)
        if shape == "v-notch":
            flow = v_notch_m3s(over_m, self.angle_deg)
        elif shape == "contracted":
            width_m = required(self, "width_m", self.width_m)
            height_m, channel_m = self.crest_height_m or math.inf, self.channel_width_m or math.inf
            fully = contracted_m3s(over_m, width_m)
            partly = partly_contracted_m3s(over_m, width_m, height_m, channel_m)
            # Where the bed or a wall is near, the greater formula counts.
            flow = np.where(over_m > self._max_contracted_head_m, np.maximum(fully, partly), fully)
        else:
            height_m = required(self, "crest_height_m", self.crest_height_m)
            flow = full_width_m3s(over_m, required(self, "width_m", self.width_m), height_m)
        return np.where(head_m <= 0, 0.0, flow)

    @property
    def _max_contracted_head_m(self) -> float:
        """The highest head at which the jet is fully contracted, as far as the bed and the walls are known."""
        side_m = ((self.channel_width_m or math.inf) - (self.width_m or 0)) / 2
        return min(self.crest_height_m or math.inf, side_m) / CLEARANCE_HEADS + 1e-9

    @property
    def valid_heads_m(self) -> tuple[float, float]:
        """The lowest and the highest head for which this weir's formula holds."""
        height_m, channel_m = self.crest_height_m or math.inf, self.channel_width_m or math.inf
        if self.shape == "v-notch":
            return 0.05, min(0.38, 0.4 * height_m, 0.2 * channel_m)
        if self.shape == "full-width":
            return 0.03, 2 * height_m
        return 0.03, min((self.width_m or 0) / 3, 2 * height_m)

    def notices(self, head_m: float) -> Iterator[Notice]:
        """Yield the warnings about the weir's shape and sizes, for heads up to this one."""
        if self.shape == "v-notch" and not 25 <= self.angle_deg <= 100:
            yield caution("weir_angle_out_of_range", N_("The formula holds for notches of 25° to 100°."))
        if self.shape != "v-notch" and ((self.width_m or 0) <= 0.15 or (self.crest_height_m or math.inf) <= 0.1):
            text = N_("The formula needs a crest over 0.15 m wide and over 0.1 m above the bed.")
            yield caution("weir_crest_too_small", text)
        if self.shape == "contracted" and head_m > self._max_contracted_head_m:
            yield self._contraction_notice()
        elif self.shape in ("v-notch", "contracted") and not (self.crest_height_m and self.channel_width_m):
            may_read_low = self.shape == "contracted" and self.channel_width_m is None
            yield Notice.of("weir_channel_unknown", Severity.CAUTION if may_read_low else Severity.NOTE)

    def _contraction_notice(self) -> Notice:
        """Return the warning for a contracted weir whose bed or walls are too near the notch."""
        text = N_("A contracted weir is narrower than its channel. Check the widths, or choose the full-width shape.")
        if (self.channel_width_m or math.inf) <= (self.width_m or 0):
            return caution("weir_as_wide_as_channel", text)
        if self.crest_height_m and self.channel_width_m:
            text = N_(
                "Above a head of {head:.3g} m, the bed or the channel's walls are within two heads of the notch, so "
                "the weir is only partly contracted. The flow is corrected for that, but is less certain."
            )
            return caution("weir_partly_contracted", text, head=self._max_contracted_head_m)
        text = N_(
            "Above a head of {head:.3g} m, the bed or the channel's walls are within two heads of the notch, so "
            "the weir may read a fifth low. Give both the crest's height and the channel's width, to correct it."
        )
        return caution("weir_may_read_low", text, head=self._max_contracted_head_m)


class WeirReadings(Readings, Weir):
    title = N_("Weir")
    formula = N_("Kindsvater and Shen for a V-notch, Francis if fully contracted, and else Kindsvater and Carter.")
    advice = N_("Read the head in still water, four heads or more upstream. The water must fall clear of a sharp edge.")

    head_m: Annotated[StrictFloat | None, Field(ge=0, le=MAX_HEAD_M)] = study_key(N_("Head over the crest, h"), "m")
    head_error_mm: Millimetres = advanced_key(N_("Error in the head"), "mm", default=2.0)

    def unused(self) -> set[str]:
        return Weir.unused(self)

    def compute_discharge(self) -> Discharge:
        """Return the flow in m3/s at the measured head, with its error in % and warnings, or raise `InputError`."""
        shape, head_m = required(self, "shape", self.shape), required(self, "head_m", self.head_m)
        flow_m3s = float(self.flow_m3s(np.array(head_m)))
        notices = []
        low_m, high_m = self.valid_heads_m
        is_outside = head_m > 0 and not low_m <= round(head_m, 9) <= round(high_m, 9)
        text = N_("For this weir the formula holds for heads of {low:.3g} to {high:.3g} m, and this one is outside.")
        if is_outside and high_m > low_m:
            notices.append(caution("weir_head_out_of_range", text, low=low_m, high=high_m))
        elif is_outside:
            text = N_("This weir is too small for the formula to hold at any head.")
            notices.append(caution("weir_has_no_valid_head", text))
        notices += self.notices(head_m)
        exponent = 2.5 if shape == "v-notch" else 1.5
        reading_error_pct = exponent * self.head_error_mm / 10 / head_m if head_m else 0.0  # dQ/Q = n dh/h
        out_of_range = any(notice.severity > Severity.NOTE for notice in notices)
        errors_pct = reading_error_pct, OUT_OF_RANGE_ERROR_PCT if out_of_range else 0.0
        intermediates = [(Message("Error from reading the head"), reading_error_pct, "%")]
        return self._discharge(flow_m3s, TYPICAL_ERROR_PCT[shape], errors_pct, intermediates, notices)
