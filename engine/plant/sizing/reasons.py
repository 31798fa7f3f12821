"""The sentences that say why the plant was chosen, and why each other type of turbine was not."""

from collections.abc import Iterator
from dataclasses import replace
import numpy as np
from ...core import N_, FlowText, Joined, LazyText, Message, NumberText, _, flow_unit_for, format_number
from ...curves.duration import duration_curve_m3s
from ..fixing import is_fixed
from ..penstock.choice import DEFAULT_LOSS_SHARE, MAX_LOSS_SHARE, max_velocity_m_s
from ..scheme import Scheme
from ..turbine.runner import cavitation_fault, size_runner, speed_fault
from ..turbine.types import TURBINES, Turbine
from .candidates import Candidates
from .ranking import FLAT_SHARE, FlatOptimum, merit, rank
from .search import Choice, sizing_criterion
from .search_space import eleven_month_flows_m3s, exceeded_flow_m3s

_BEST_BY_OBJECTIVE = {
    "value": N_("Of {count:,} plants tried, this one has the best net present value."),
    "payback": N_("Of {count:,} plants tried, this one has the shortest payback."),
    "demand": N_("Of {count:,} plants tried, this is the cheapest that carries the peak on so many days."),
}


def choice_reasons(choice: Choice) -> Iterator[LazyText]:
    """Yield the reasons for the design flow, the penstock and the machine, where the user left them open."""
    settings, penstock = choice.scheme.settings, choice.scheme.penstock
    yield from _design_flow_reasons(choice)
    if choice.flat:
        yield _flat_optimum_reason(choice, choice.flat)
    elif choice.terms and len(choice.ranked) > 1 and not choice.passed_over:
        yield Message(_BEST_BY_OBJECTIVE[choice.objective], count=len(choice.ranked))
    if choice.raised_to_demand:
        yield Message("The plant is made slightly larger, since it could otherwise never meet the peak demand.")
    if penstock and not settings.penstock_diameter_m:
        if choice.terms:
            text = N_("The penstock is a standard size, limited to a head loss of {share:.0%} and to {speed} m/s.")
        else:
            text = N_(
                "The penstock is the narrowest standard size in its material that withstands the pressure and loses at "
                "most {share:.0%} of the head, at up to {speed} m/s."
            )
        speed = NumberText(float(max_velocity_m_s(penstock.material, choice.scheme.static_head_m)), 2)
        yield Message(text, share=MAX_LOSS_SHARE if choice.terms else DEFAULT_LOSS_SHARE, speed=speed)
    elif settings.head_loss_pct is None and settings.penstock_length_m is None:
        text = N_("With no penstock length given, the head loss at design flow is taken to be {share:.0%}.")
        yield Message(text, share=DEFAULT_LOSS_SHARE)
    yield from _machine_reasons(choice)


def _design_flow_reasons(choice: Choice) -> Iterator[Message]:
    """Yield the sentences that say how the design flow was set, and why any other criterion had to be used."""
    basis = choice.best.basis
    criterion, exceedance_pct = sizing_criterion(basis), basis.settings.exceedance_pct
    if basis.settings.fixed_keys and is_fixed(choice.scheme):
        yield Message(
            "The design is fixed: new flows change its energy, and not its sizes. Flood walls still follow the design "
            "flood, and a plastic penstock's wall the water's temperature."
        )
    elif not choice.aim:
        yield Message("The design flow is the one that you set.")
    elif choice.aim != criterion and criterion == "value":
        yield Message("No plant earns its cost at these prices, so the one that comes nearest is shown.")
    elif choice.aim != criterion:
        yield Message("The demand is beyond this stream or penstock, so the plant is sized by flow exceedance instead.")
    if choice.aim == "demand":
        text = N_("This is the least plant that carries the peak demand, which it meets on {share:.1%} of the days.")
        yield Message(text, share=float(choice.best.days_met_share[0]))
    elif choice.aim == "aepc":
        text = N_(
            "By AEPC's rule, the design flow is 85% of the {stream} that the stream has for 11 months by the method in "
            "use, but no more than is left of it after the environmental flow and other uses ({left}), and any seepage."
        )
        stream, left = map(FlowText, eleven_month_flows_m3s(basis.supply))
        yield Message(text, stream=stream, left=left)
    elif choice.aim == "exceedance":
        if choice.scheme.design_flow_m3s < exceeded_flow_m3s(basis):
            text = N_("The design flow is the most that this penstock can usefully carry.")
        elif duration_curve_m3s(basis.supply.available.flow_m3s, np.array(exceedance_pct)) > 0:
            text = N_("The design flow is the available flow that is exceeded on {share:g}% of the days.")
        else:
            text = N_("Water is available on under {share:g}% of the days, so the design flow is their median flow.")
        yield Message(text, share=exceedance_pct)


def _flat_optimum_reason(choice: Choice, flat: FlatOptimum) -> Joined:
    """Return the sentences that give the range of a flat optimum, and say why its middle is chosen."""
    text = N_("The optimum is flat: plants from {low} to {high} ({low_kw} to {high_kw} kW) come within {margin}.")
    margin = N_("{share:.0%} of the shortest payback, which is at {best}")
    if choice.objective == "value":
        margin = N_("{share:.0%} of the best NPV, which is at {best}, or miss it by under {share:.0%} of their cost")
    unit = flow_unit_for(choice.best.basis.supply.hydrology.mean_m3s or flat.middle_m3s)
    low, high, best = (FlowText(flow_m3s, unit) for flow_m3s in (flat.low_m3s, flat.high_m3s, flat.best_m3s))
    low_kw, high_kw = NumberText(flat.low_kw), NumberText(flat.high_kw)
    within = Message(margin, share=FLAT_SHARE, best=best)
    extent = Message(text, low=low, high=high, low_kw=low_kw, high_kw=high_kw, margin=within)
    both_kinds = Message("That range covers both a simple machine and the other type, since either may be best.")
    middle = Message("A size in the middle is preferred, since small changes in the inputs move it least.")
    return Joined([extent, both_kinds if choice.is_close_call else None, middle])


def _machine_reasons(choice: Choice) -> Iterator[Message]:
    """Yield the reasons for the type of turbine and, without prices, for its jets and units."""
    settings, scheme = choice.scheme.settings, choice.scheme
    if choice.passed_over:
        text = N_(
            "A {other} turbine would do better. But at this size a simple machine is preferred, which a "
            "local workshop can repair, unless another does {share:.0%} better. Say who builds it to settle that."
        )
        yield Message(text, other=choice.passed_over.title, share=max(choice.margin, 0.01))
    elif choice.margin:
        text = N_("At this size a simple machine is preferred, but this one does over {share:.0%} better than any.")
        yield Message(text, share=choice.margin)
    elif settings.turbine_maker == "workshop" and scheme.turbine and not settings.turbine:
        yield Message("Only the types that a local workshop can build were tried, at a workshop's efficiency.")
    if choice.terms:
        return
    is_best_type = scheme.turbine and not settings.turbine and not choice.passed_over
    if is_best_type and choice.objective == "energy":
        yield Message("Of the types that suit this head and flow, this one best combines energy and days with power.")
    elif is_best_type:
        yield Message("Of the turbine types that suit this head and flow, this one needs the least water.")
    if (scheme.jets or 1) > 1 and not settings.jets:
        yield Message("Fewer jets would turn the runner too slowly, or make less energy.")
    if scheme.machine.units > 1 and not settings.units:
        same_flow = choice.ranked.select(choice.ranked.design_m3s == scheme.design_flow_m3s)
        if same_flow.units.min() < scheme.machine.units:
            yield Message("With fewer units, the plant would be stopped on many more days.")
        else:
            yield Message("Fewer units could not take this flow.")


def turbine_verdicts(choice: Choice) -> dict[str, str]:
    """Return a translated sentence for each type of turbine, by its name, that says why it was or was not chosen."""
    turbines = TURBINES.values() if choice.scheme.turbine else ()
    return {turbine.name: _turbine_verdict(choice, turbine) for turbine in turbines}


def _turbine_verdict(choice: Choice, turbine: Turbine) -> str:
    """Return the translated sentence that says that this type of turbine was chosen, or why it was not."""
    scheme, rivals = choice.scheme, choice.rivals
    if turbine is scheme.turbine:
        return _("Your choice.") if scheme.settings.turbine else _("Recommended.")
    rival = rivals.select(rivals.map_machines(lambda machine: machine.turbine is turbine) > 0).select(slice(1))
    if not len(rival):
        return _why_not_tried(scheme, turbine)
    ranks_first = rank(rival.concat(choice.best), choice.objective, choice.terms)[0] == 0
    if choice.passed_over and not turbine.simple and ranks_first:
        return _("It does better, but is harder to build and repair at this size.")
    if not choice.terms and rival.machine(0).units > scheme.machine.units:
        return _("It would need {units} units.").format(units=rival.machine(0).units)
    return _why_worse(choice, rival)


def _why_not_tried(scheme: Scheme, turbine: Turbine) -> str:
    """Return the translated reason why the search had no plant with this type of turbine."""
    machine = replace(scheme.machine, turbine=turbine, jets=1 if turbine.has_jets else None)
    fault = turbine.range_fault(scheme.net_head_m, scheme.unit_flow_m3s)
    if not fault and (runner := size_runner(replace(scheme, machine=machine))):
        fault = speed_fault(turbine, runner) or cavitation_fault(runner)
    if fault:
        return str(fault)
    if scheme.settings.turbine:
        return _("It suits the site too, but another type was named.")
    if scheme.settings.turbine_maker == "workshop" and not turbine.simple:
        return _("A local workshop cannot build it.")
    return _("No penstock that is allowed here would withstand its surge.")


def _why_worse(choice: Choice, rival: Candidates) -> str:
    """Return the sentence that says how this one rival falls short of the chosen plant."""
    best, terms = choice.best, choice.terms
    if choice.objective == "demand":
        if rival.days_met_share[0] < best.days_met_share[0] - 0.001:
            return _("It meets the demand on only {share:.1%} of the days.").format(share=rival.days_met_share[0])
        if terms:
            return _("It costs {share:.1%} more.").format(share=rival.cost[0] / best.cost[0] - 1)
        if (extra_flow_share := rival.design_m3s[0] / best.design_m3s[0] - 1) > 0:
            return _("It needs {share:.0%} more water to meet the demand.").format(share=extra_flow_share)
    elif terms:
        npv_gap = float(merit(best, "value", terms)[0] - merit(rival, "value", terms)[0])
        if choice.objective == "value" and npv_gap <= 0:
            return _("It pays about as well, at a size further from the middle of those that pay best.")
        if choice.objective == "value":
            text = _("At its best, its net present value is {amount} {currency} less.")
            return text.format(amount=format_number(npv_gap, 2), currency=terms.money.currency)
        if (yearly_return := float(merit(rival, "payback", terms)[0])) <= 0:
            return _("It never pays back.")
        return _("At its best, it pays back in {years} years.").format(years=format_number(1 / yearly_return))
    lost_share = 1 - rival.energy_mwh[0] / best.energy_mwh[0]
    if -0.0005 < lost_share < 0:  # which would print as 0.0%
        return _("It makes as much energy, but needs more jets or stops more often.")
    if lost_share < 0:
        return _("It makes {share:.1%} more energy, but needs more jets or stops more often.").format(share=-lost_share)
    text = _("It makes {share:.1%} less energy, and stops under {least:.0%} of the design flow.")
    return text.format(share=lost_share, least=rival.machine(0).min_flow_share)
