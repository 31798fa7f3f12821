"""The code that several methods have in common."""

from .calibration import ParameterSets, Prior
from .method import AtlasUse, FlowEstimate, Input, Method, Parameter, parse_options, rain_from_atlas
from .national import MEANS_ONLY, catchment_normals_mm
from .needs import MIN_CURVE_VALUES, requires
from .neighbour_pairs import ENOUGH_VISITS, UNFIT_R, Pairs, scatter_chart
from .observations import calibration_inputs, concurrent_flows_m3s, log_floor_m3s

__all__ = [
    "ENOUGH_VISITS", "MEANS_ONLY", "MIN_CURVE_VALUES", "UNFIT_R", "AtlasUse", "FlowEstimate", "Input", "Method",
    "Pairs", "Parameter", "ParameterSets", "Prior", "calibration_inputs", "catchment_normals_mm",
    "concurrent_flows_m3s", "log_floor_m3s", "parse_options", "rain_from_atlas", "requires", "scatter_chart",
]  # fmt: skip
