"""Warnings and notes about a plant."""

from collections.abc import Iterator
from dataclasses import replace
from ..core import DAYS_PER_YEAR, N_, FlowText, Joined, LazyText, Message, Notice, NumberText, Severity, Step, labels_of
from ..study.plant import USUAL_LINE_LOSS_PCT, Plant
from .money.notices import money_notices
from .penstock.notices import INLET_AND_OUTLET_K, penstock_notices
from .result import PlantResult
from .turbine.runner import cavitation_fault, speed_fault
from .water.dispatch import dispatch
from .waterway.notices import waterway_notices

# These limits are judgements.
MIN_RATED_KW, MAX_RATED_KW = 1, 10_000
MIN_CAPACITY_FACTOR = 0.3
LONG_STOP_DAYS, NOTABLE_GAIN_DAYS = 30, 5
NOTABLE_RESIDUAL_SHARE = 0.25  # of Q95
NOTABLE_SHORTFALL_SHARE = 0.02  # of the days
EFFICIENCY_KEYS = {"generator_efficiency", "drive_efficiency", "line_loss_pct", "derating_pct", "turbine_maker"}
PENSTOCK_KEYS = {"penstock_material", "penstock_diameter_m", "fittings_k", "closure_s", "water_temperature_c"}
FREQUENCY_NOTE = Message(
    "A grid frequency of 50 Hz is assumed unless 60 is chosen. Much of the Americas and the Philippines use 60."
)


def plant_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield all the warnings and notes on a plant: its demand, machine, penstock, waterway, water, inputs and money."""
    of_design = _demand_notices, _machine_notices, _maker_notices, penstock_notices, waterway_notices
    for notices in (*of_design, _water_notices, _abstraction_notices, _unused_input_notices, money_notices):
        yield from notices(plant)


def _unused_input_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield a caution that names the plant inputs which were given but have no effect, if there are any."""
    scheme, settings = plant.scheme, plant.scheme.settings
    has_no_effect = {
        **dict.fromkeys(EFFICIENCY_KEYS, bool(settings.efficiency)),
        **dict.fromkeys(PENSTOCK_KEYS, not plant.penstock_spec),
        **dict.fromkeys(("grain_mm", "sediment_kg_m3"), not settings.sizes_headworks),
        "jets": scheme.jets is None,
        "speed_rpm": scheme.turbine is None,
        "abstraction_in_flows": not any(settings.abstraction_monthly_m3s or ()),
    }
    has_no_effect["line_loss_pct"] |= bool(settings.line and settings.line_loss_pct != USUAL_LINE_LOSS_PCT)
    given = set(settings.model_dump(include=set(has_no_effect), exclude_defaults=True))
    if settings.fittings_k == INLET_AND_OUTLET_K:  # The wizard starts a new plant with this value.
        given.discard("fittings_k")
    if plant.basis.temperature_source != "given":
        given.discard("water_temperature_c")
    names = [Message(label.title) for key, label in labels_of(Plant).items() if key in given and has_no_effect[key]]
    if names:
        yield Notice.caution("plant_inputs_unused", names=Joined(names, "; "))


def _machine_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield notices on a power, turbine, runner or capacity factor out of range, and on assumed machine settings."""
    scheme, settings, turbine, runner = plant.scheme, plant.scheme.settings, plant.scheme.turbine, plant.runner
    if not MIN_RATED_KW <= scheme.rated_kw <= MAX_RATED_KW:
        yield Notice.caution("rated_power_out_of_range", power=NumberText(scheme.rated_kw))
    fault = turbine.range_fault(scheme.net_head_m, scheme.unit_flow_m3s) if turbine else None
    if fault and not (settings.efficiency or settings.maker_flow_pct):
        yield Notice.serious("turbine_out_of_range", reason=fault)
    if plant.energy.capacity_factor < MIN_CAPACITY_FACTOR and not settings.pond_m3:
        yield Notice.caution("capacity_factor_low", share=plant.energy.capacity_factor)
    if turbine and runner:
        advice = Message("Ask a maker before you rely on this machine.")
        if fault := speed_fault(turbine, runner):
            yield Notice("specific_speed_out_of_range", Severity.CAUTION, Joined([fault, advice]))
        if fault := cavitation_fault(runner):
            yield Notice("runner_setting_too_deep", Severity.CAUTION, Joined([fault, advice]))
        if settings.frequency_hz == 50:
            yield Notice("grid_frequency_assumed", Severity.NOTE, FREQUENCY_NOTE, "plant.frequency_hz")
        if runner.setting_m is not None and settings.powerhouse_elevation_m is None:
            yield Notice.note("powerhouse_altitude_missing", "plant.powerhouse_elevation_m")
    if settings.availability_pct == 100:
        yield Notice.note("no_downtime_allowed", "plant.availability_pct")


def _maker_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield a notice if the turbine is beyond a local workshop, or its maker is undecided and affects the output."""
    scheme, settings, key = plant.scheme, plant.scheme.settings, "plant.turbine_maker"
    if settings.turbine_maker == "workshop" and scheme.turbine and not scheme.workshop_can_build:
        yield Notice.caution("turbine_beyond_workshop", key)
    elif not (settings.turbine_maker or settings.derating_pct) and (workshop := plant.by_maker.get("workshop")):
        severity = Severity.CAUTION if plant.choice.passed_over else Severity.NOTE
        yield Notice.of(
            "turbine_maker_undecided",
            severity,
            key,
            power=NumberText(workshop.rated_kw),
            energy=NumberText(workshop.energy_mwh),
            share=1 - workshop.energy_mwh / plant.energy.mean_mwh,
        )


def _water_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield cautions on no environmental flow, long stops, and flows that lack seasons or daily detail."""
    settings, supply, load = plant.scheme.settings, plant.supply, plant.basis.load
    if settings.residual_flow_m3s is None and not (settings.residual_rule or settings.residual_monthly_m3s):
        yield Notice.caution("environmental_flow_missing", "plant.residual_flow_m3s")
    elif settings.residual_rule and not supply.residual_m3s.any():
        yield Notice.caution("environmental_flow_zero", "plant.residual_rule")
    if plant.energy.days_stopped >= LONG_STOP_DAYS:
        yield _long_stop_notice(plant)
    flows = supply.hydrology.flows
    if not flows and (supply.seasonal or (load and load.seasonal)):
        yield Notice.caution("seasonal_needs_without_seasons")
    elif flows and flows.step is not Step.DAY:
        yield Notice.caution(
            "firm_power_overstated", step=Message("monthly") if flows.step is Step.MONTH else Message("ten-day")
        )


def _long_stop_notice(plant: PlantResult) -> Notice:
    """Return the notice that the plant is often stopped, with the gain from another unit if that is notable."""
    days, flows, other = plant.energy.days_stopped, plant.supply.available, plant.choice.with_another_unit
    remedy = None
    if other and other.turbine and (other_days := plant.days_stopped(other)) < days - NOTABLE_GAIN_DAYS:
        text = N_("With {units} {turbine} units it would be {days:.0f} days.")
        remedy = Message(text, units=other.machine.units, turbine=other.turbine.title, days=other_days)
    dry_days = DAYS_PER_YEAR * float(flows.shares[flows.flow_m3s <= 0].sum())
    if days - dry_days < LONG_STOP_DAYS:
        message = Message("The plant is stopped for lack of water on about {days:.0f} days a year.", days=days)
        return Notice("plant_often_without_water", Severity.CAUTION, Joined([message, remedy]))
    text = N_(
        "The plant is stopped on about {days:.0f} days a year, when the flow is under its turbine's minimum. "
        "Another unit, a smaller design flow or another type would stop less often."
    )
    return Notice("flow_often_under_turbine_minimum", Severity.CAUTION, Joined([Message(text, days=days), remedy]))


def _abstraction_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield a notice on whether other users' water is subtracted from the flows, or may be counted twice."""
    settings, supply, key = plant.scheme.settings, plant.supply, "plant.abstraction_in_flows"
    if not any(settings.abstraction_monthly_m3s or ()):
        return
    if settings.abstraction_in_flows and supply.hydrology.rests_on_site_flows:
        yield Notice.note("abstraction_not_subtracted", key)
    elif settings.abstraction_in_flows:
        yield Notice.caution("abstraction_subtracted_from_estimate", key)
    elif settings.abstraction_in_flows is None and supply.hydrology.rests_on_site_flows:
        unabstracted = replace(supply, abstraction_m3s=0 * supply.abstraction_m3s)
        yield Notice.caution(
            "abstraction_may_count_twice",
            key,
            more=NumberText(plant.energy_from_mwh(supply.hydrology, unabstracted)),
            energy=NumberText(plant.energy.mean_mwh),
        )


def shortage_remedies(plant: PlantResult) -> Joined:
    """Return the sentences that say how much demand the stream can serve all year, and what a daily pond would do."""
    firm = plant.firm_supply
    assert firm
    served = Message("A peak of {power} kW can be carried all year.", power=NumberText(firm.peak_kw))
    if firm.stream_suffices:
        served = Message("The limit is the plant's size, and not the stream.")
    elif firm.households is not None and plant.scheme.settings.demand and plant.scheme.settings.demand.daytime_kw:
        text = N_("Of the households, {count} can be served all year, if the daytime uses shrink in proportion.")
        served = Message(text, count=firm.households)
    elif firm.households is not None:
        served = Message("Of the households, {count} can be served all year.", count=firm.households)
    kept_m3s, q95_m3s, kept = float(plant.supply.residual_m3s.min()), plant.supply.hydrology.curve.at(95), None
    if kept_m3s > NOTABLE_RESIDUAL_SHARE * q95_m3s > 0:
        text = N_("The environmental flow is at least {kept}, against a Q95 of {q95}.")
        kept = Message(text, kept=FlowText(kept_m3s), q95=FlowText(q95_m3s))
    days, volume = firm.days_short_with_that_pond, NumberText(firm.pond_needed_m3 or 0, 2)
    if days is None:
        return Joined([served, kept])
    text = N_("No daily pond closes the gap, but one of {volume} m³ would leave about {days:.0f} days short a year.")
    if firm.closes_gap:
        text = N_("A daily pond of {volume} m³ would close the gap.")
    is_small = plant.balance and plant.scheme.rated_kw < plant.balance.peak_kw
    larger = Message("That needs a plant that carries the peak.") if is_small else None
    return Joined([served, kept, Message(text, volume=volume, days=days), larger])


def _demand_notices(plant: PlantResult) -> Iterator[Notice]:
    """Yield a caution if the plant meets the demand on too few days, as expected or at the low end of the flow."""
    balance, load, low_m3s = plant.balance, plant.basis.load, plant.supply.hydrology.curve.low_m3s
    settings = plant.scheme.settings
    if not balance or not load:
        if settings.is_isolated:
            yield Notice.caution("isolated_without_demand", "plant.demand.households")
        return
    if settings.is_isolated and settings.money and settings.money.sells:
        yield Notice.note("surplus_not_sold", "plant.supply")
    misses_target = balance.days_met_share < load.target_share - 1e-9
    if misses_target and plant.scheme.rated_kw < balance.peak_kw:
        text = N_("The plant's {power} kW are less than the peak demand of {peak} kW, so another source is needed too.")
        message = Message(text, power=NumberText(plant.scheme.rated_kw), peak=NumberText(balance.peak_kw))
        remedy: LazyText = shortage_remedies(plant)
        if plant.choice.aim == "value" and not settings.supply:
            remedy = Message("If the plant is off the grid, say so, and it will be sized for the peak.")
        yield Notice("rated_power_under_peak_demand", Severity.CAUTION, Joined([message, remedy]))
    elif misses_target:
        text = N_("The demand is met in full on {met:.1%} of the days, short of the target of {wanted:.1%}.")
        message = Message(text, met=balance.days_met_share, wanted=load.target_share)
        yield Notice("demand_target_missed", Severity.CAUTION, Joined([message, shortage_remedies(plant)]))
    elif low_m3s is not None:
        low = plant.supply.available_on_curves(low_m3s[None], by_season=plant.supply.seasonal or load.seasonal)
        met_share = float(dispatch(plant.scheme, load, low).is_met[0] @ low.shares)
        if met_share < load.target_share - NOTABLE_SHORTFALL_SHARE:
            yield Notice.caution("demand_missed_at_low_flow", days=NumberText((1 - met_share) * DAYS_PER_YEAR, 2))
