"""The comparison of the chosen method with the others that the data allow."""

from dataclasses import dataclass
from ..core import FlowText, InputError, Message, Notice, Progress, Symptom, flow_unit_for, sub_progress
from ..methods import METHODS
from ..methods.choice import select_method
from ..methods.shared.method import FlowEstimate, Method
from ..records.records import Records
from ..study import Study
from .verification import Verification, verify

MAX_AGREEING_RATIO = 1.5
NEGLIGIBLE_SHARE = 0.05  # of the mean flow: two trickles may differ tenfold and size the same plant


@dataclass(frozen=True)
class MethodResult:
    method: Method
    estimate: FlowEstimate
    verification: Verification


@dataclass(frozen=True)
class Comparison:
    entries: tuple[MethodResult, ...]  # the chosen method first
    refusals: dict[Message, InputError]  # by title, why a method that seemed to apply gave no curve

    @property
    def notices(self) -> list[Notice]:
        """Any warning of the flow on which the methods differ most. A national method counts only if it is chosen."""
        entries = [self.entries[0], *(entry for entry in self.entries[1:] if not entry.method.country)]
        estimates = [entry.estimate for entry in entries]
        mean_m3s = estimates[0].mean_flow_m3s
        offset_m3s = NEGLIGIBLE_SHARE * mean_m3s + 1e-9
        figures: dict[Message | str, list[float]] = {
            Message("mean flow"): [estimate.mean_flow_m3s for estimate in estimates],
            "Q50": [estimate.curve.at(50) for estimate in estimates],
            "Q90": [estimate.curve.at(90) for estimate in estimates],
        }
        ratios = {name: (max(flows) + offset_m3s) / (min(flows) + offset_m3s) for name, flows in figures.items()}
        figure = max(ratios, key=ratios.__getitem__)
        if ratios[figure] <= MAX_AGREEING_RATIO:
            return []
        ranked = sorted(zip(figures[figure], (entry.method.title for entry in entries), strict=True))
        (low_m3s, lowest), (high_m3s, highest) = ranked[0], ranked[-1]
        low, high = FlowText(low_m3s, flow_unit_for(mean_m3s)), FlowText(high_m3s, flow_unit_for(mean_m3s))
        return [
            Symptom.caution(
                "methods_disagree", figure=figure, low=low, lowest=Message(lowest), high=high, highest=Message(highest)
            )
        ]


def compare(chosen: MethodResult, study: Study, records: Records, progress: Progress) -> Comparison:
    """Return the chosen method's result beside those of all the others that can run, each with its defaults."""
    others, options = [], study.method.switched_to(None).options
    for method in METHODS:
        defaults = study.changed(method=study.method.changed(name=method.name, parameters={}, options=options))
        if method is not chosen.method and method.is_offered(study) and not method.unmet_needs(defaults):
            others.append((method, defaults))
    entries, refusals = [chosen], {}
    for done, (method, defaults) in enumerate(others):
        share = sub_progress(progress, done / len(others), (done + 1) / len(others))
        try:
            estimate = method.run(defaults, records, share)
        except InputError as error:
            refusals[Message(method.title)] = error.with_traceback(None)  # whose frames would keep large arrays alive
        else:
            entries.append(MethodResult(method, estimate, verify(estimate, records)))
    return Comparison(tuple(entries), refusals)


def run_beside(study: Study, records: Records, progress: Progress, notices: list[Notice]) -> MethodResult | None:
    """Return the result of the national method to print beside the chosen one. If it cannot run, add a notice."""
    if study.method.beside in (None, study.method.name):
        return None
    study = study.changed(method=study.method.switched_to(study.method.beside))
    try:
        method = select_method(study)
        estimate = method.run(study, records, progress)
    except InputError as error:
        notices.append(Notice.caution("national_method_left_out", "method.beside", reason=error.message))
        return None
    return MethodResult(method, estimate, verify(estimate, records))
