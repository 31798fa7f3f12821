"""The plant for a site, with its energy and its doubts."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..doubts import Doubt, Severity
from ..i18n import _
from ..study.plant import Plant
from ..units import readable
from .energy import Energy, Water, energy_of
from .penstock import Penstock
from .scheme import Scheme
from .sizing import Infeasible, size

RANGE_KW = (1, 10_000)
HEAVY_LOSS_SHARE = 0.10
LOW_LOAD_FACTOR = 0.3


@dataclass(frozen=True)
class PlantResult:
    scheme: Scheme
    energy: Energy
    reasons: tuple[str, ...]  # why each thing that the user left open was chosen


@dataclass(frozen=True)
class Plan:
    plant: PlantResult | None = None
    why_none: str = ""  # where a plant was asked for and none can work
    doubts: tuple[Doubt, ...] = ()


def plan(settings: Plant | None, water: Water) -> Plan:
    if settings is None:
        return Plan()
    try:
        scheme, reasons = size(settings, water)
    except Infeasible as why:
        text = _("No plant can work here as it is set up. {reason}").format(reason=why)
        return Plan(None, text, (Doubt(Severity.SERIOUS, text),))
    energy = energy_of(scheme, water)
    doubts = (*_design_doubts(scheme, energy), *_assumption_doubts(settings))
    return Plan(PlantResult(scheme, energy, tuple(reasons)), doubts=doubts)


def _design_doubts(scheme: Scheme, energy: Energy) -> Iterator[Doubt]:
    gross_m = scheme.settings.gross_head_m
    if not RANGE_KW[0] <= scheme.rated_kw <= RANGE_KW[1]:
        text = _("At {power} kW the plant is outside the range of 1 kW to 10 MW that the formulas are meant for.")
        yield Doubt(Severity.CAUTION, text.format(power=readable(scheme.rated_kw)))
    misfit = scheme.turbine and scheme.turbine.misfit(scheme.net_head_m, scheme.design_flow_m3s)
    if misfit and not scheme.settings.efficiency:
        yield Doubt(Severity.SERIOUS, _("{reason} Its efficiency here is not to be trusted.").format(reason=misfit))
    if (loss := 1 - scheme.net_head_m / gross_m) > HEAVY_LOSS_SHARE + 1e-9:
        text = _("The pipe loses {share:.0%} of the head at design flow. A wider one would probably pay for itself.")
        yield Doubt(Severity.CAUTION, text.format(share=loss))
    if isinstance(scheme.pipe, Penstock) and scheme.pipe.length_m < gross_m:
        yield Doubt(Severity.CAUTION, _("The pipe is shorter than the drop that it must cover. Check both figures."))
    if energy.load_factor < LOW_LOAD_FACTOR:
        text = _("The plant makes only {share:.0%} of what it could with full water: it is large for this stream.")
        yield Doubt(Severity.CAUTION, text.format(share=energy.load_factor))


def _assumption_doubts(settings: Plant) -> Iterator[Doubt]:
    if settings.residual_flow_m3s is None:
        text = _(
            "No residual flow was given, so the plant may take all the water. Most permits require some to stay in "
            "the stream, which lowers the energy."
        )
        yield Doubt(Severity.CAUTION, text)
    if settings.availability_pct == 100:
        yield Doubt(
            Severity.NOTE, _("No time is allowed for repairs and cleaning. Set the availability to allow some.")
        )
