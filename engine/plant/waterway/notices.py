"""Warnings and notes about the canal, the pond and the line."""

from collections.abc import Iterator
from ...core import N_, FlowText, Joined, LazyText, Message, Notice, NumberText, Severity
from ..result import PlantResult
from ..sizing.infeasible import line_remedy, steep_canal_reason
from ..water.dispatch import POND_MARGIN
from .canal import LININGS, MAX_FROUDE, MIN_VELOCITY_M_S

NOTABLE_FALL_SHARE, NOTABLE_SEEPAGE_SHARE = 0.15, 0.1  # of the gross head and of the design flow, by judgement


def waterway_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield the notices on the canal, an overloaded line, a missing line or weir, and what a pond cannot do."""
    scheme, settings = plant.scheme, plant.scheme.settings
    yield from _canal_notices(plant)
    if (line := scheme.line) and line.overload > 1:
        text = N_("The line is too long or too thin: it carries {current} A, and its voltage drops by {drop}%.")
        finding = Message(text, current=NumberText(float(line.current_a)), drop=NumberText(float(line.drop_pct), 2))
        message: LazyText = Joined([finding, line_remedy(scheme)])
        yield Notice("line_overloaded", Severity.CAUTION, message, "plant.line.voltage_v")
    elif (settings.supply or settings.is_isolated) and not scheme.line:
        yield Notice.caution("line_missing", "plant.line.length_km")
    if settings.sizes_headworks and not settings.weir_width_m:
        yield Notice.caution("weir_width_missing", "flood.weir_width_m")
    elif settings.sizes_headworks and not settings.flood_wall_m:
        yield Notice.caution("flood_walls_not_sized", "site.area_km2")
    if settings.pond_m3 and not plant.basis.load:
        yield Notice.caution("pond_without_demand", "plant.pond_m3")
    elif settings.pond_m3 and (firm := plant.firm_supply) and settings.pond_m3 > 2 * firm.full_regulation_pond_m3:
        text = N_("A daily pond of over about {volume} m³ only adds cost, since it carries nothing to the next day.")
        message = Message(text, volume=NumberText(POND_MARGIN * firm.full_regulation_pond_m3, 2))
        if firm.full_regulation_pond_m3 < 1:
            message = Message("The demand is steady through the day, so a daily pond only adds cost.")
        yield Notice("pond_too_large", Severity.CAUTION, message, "plant.pond_m3")


def _canal_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield cautions on a canal that runs too fast or too slowly, or loses much of the head or the water."""
    scheme, given, canal = plant.scheme, plant.scheme.settings.canal, plant.scheme.waterway.canal
    if not (given and canal):
        return
    gross_m, top_m_s = scheme.settings.gross_head_m, LININGS[given.lining].max_velocity_m_s
    key, velocity = "plant.canal.slope", NumberText(float(canal.velocity_m_s), 2)
    if canal.velocity_m_s > top_m_s:
        yield Notice.caution("canal_too_fast", key, velocity=velocity, top=top_m_s)
    elif canal.velocity_m_s < MIN_VELOCITY_M_S:
        yield Notice.caution("canal_too_slow", key, velocity=velocity, least=MIN_VELOCITY_M_S)
    elif canal.froude > MAX_FROUDE:
        yield Notice.caution("canal_near_critical", key)
    if canal.fall_m > NOTABLE_FALL_SHARE * gross_m:
        severity = Severity.SERIOUS if canal.fall_m > gross_m / 2 else Severity.CAUTION
        key = key if given.slope else "plant.canal.length_m"
        yield Notice("canal_takes_head", severity, steep_canal_reason(float(canal.fall_m), gross_m), key)
    if scheme.seepage_m3s > NOTABLE_SEEPAGE_SHARE * scheme.design_flow_m3s:
        yield Notice.caution(
            "canal_leaks",
            "plant.canal.lining",
            flow=FlowText(scheme.seepage_m3s),
            share=scheme.seepage_m3s / scheme.design_flow_m3s,
        )
