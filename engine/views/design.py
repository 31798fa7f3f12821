"""The design flow as a line that the user drags on `water_use_chart`, and the figures that follow it."""

from ..assess import Assessment
from ..exhibits import FLOW, Table
from ..i18n import _
from ..units import decimals_for
from .figures import Figure, figures_table

LEAST_SHARE_OF_MEAN = 0.01


def design_level(assessment: Assessment) -> float | None:
    """The height of the line, in the chart's unit."""
    if not assessment.plant:
        return None
    scheme = assessment.plant.scheme
    return (scheme.residual_flow_m3s + scheme.design_flow_m3s) * assessment.flow_unit.per_m3s


def design_flow_at_m3s(assessment: Assessment, level: float) -> float:
    """The design flow, to three digits and above zero, that puts the line at this height."""
    residual_m3s = assessment.plant.scheme.residual_flow_m3s if assessment.plant else 0.0
    least_m3s = LEAST_SHARE_OF_MEAN * assessment.estimate.mean_flow_m3s
    flow_m3s = max(level / assessment.flow_unit.per_m3s - residual_m3s, least_m3s)
    return round(flow_m3s, decimals_for(flow_m3s))


def plant_at_a_glance(assessment: Assessment) -> Table | None:
    if not assessment.plant:
        return None
    scheme, energy = assessment.plant.scheme, assessment.plant.energy
    figures: list[Figure] = [
        (_("Turbine"), scheme.turbine.title if scheme.turbine else None, ""),
        (_("Design flow"), scheme.design_flow_m3s, FLOW),
        (_("Rated power"), scheme.rated_kw, "kW"),
        (_("Mean yearly energy"), energy.mean_mwh, "MWh"),
        (_("Load factor"), round(100 * energy.load_factor), "%"),
    ]
    return figures_table(_("The plant"), figures, assessment.flow_unit)
