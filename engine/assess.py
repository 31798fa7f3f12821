"""The one pipeline, from a study to every number and warning that a screen or a sheet shows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from .core import FlowUnit, InputError, LazyText, Message, Progress, flow_unit_for, no_progress, sub_progress
from .core.notices import Notice, Severity, in_display_order
from .curves.duration import Regime, coverage_notices, flow_regime
from .flood import design_flood
from .flood.result import Flood
from .methods.choice import select_method
from .methods.shared.method import AtlasUse, FlowEstimate, Input, Method
from .plant.plan import Plan, plan
from .plant.result import PlantResult
from .plant.water.supply import Hydrology
from .records.evaporation import estimate_note
from .records.prepare import prepare
from .records.records import Records
from .study import FloodSettings, Option, Plant, Study, from_map
from .study.moves import MEASURED_TABLES
from .study.options import listed_options, measured_km2, option_study
from .verdict.comparison import Comparison, MethodResult, compare, run_beside
from .verdict.evidence import Evidence, collect_evidence, find_weaknesses
from .verdict.grade import Grade, Verdict, reach_verdict
from .verdict.plausibility import size_notices
from .verdict.verification import Verification, verify

UNSCALED = Message("The options differ in area, but a typed mean flow or a method's setting fixes their flows.")


@dataclass(frozen=True, eq=False)
class Assessment:
    """A study's results: its records, the estimate of the flows and its checks, and the plan of the plant."""

    study: Study
    records: Records
    method: Method
    estimate: FlowEstimate
    regime: Regime | None  # None where the method gives only a curve
    verification: Verification
    evidence: Evidence  # found once, since it does not depend on the plant
    hydrology_notices: tuple[Notice, ...]  # of the flows, whatever the plant
    flood: Flood | None = None  # None with no catchment area and no design flood of the user's own
    plan: Plan = field(default_factory=Plan)
    comparison: Comparison | None = None
    beside: MethodResult | None = None  # of the national method that is printed beside the chosen one
    options: tuple["OptionResult", ...] = ()  # with the chosen scheme in its place, if the study has any

    @property
    def plant(self) -> PlantResult | None:
        """The results for the planned plant, such as its power and energy, or None if there is no plant."""
        return self.plan.plant

    @property
    def has_typed_area(self) -> bool:
        """Whether a setting of the method holds an area of its own, which does not follow the site's."""
        return self.method.name == "wecs" and "area_below_5000_km2" in self.study.method.options

    @cached_property
    def flow_notices(self) -> tuple[Notice, ...]:
        """The warnings on the flows, in the order in which they are shown."""
        notices = [*self.hydrology_notices, *size_notices(self.study, self.records)]
        own_km2, key = self.study.site.area_km2, "method.options.area_below_5000_km2"
        if self.has_typed_area and any(one.site.get("area_km2", own_km2) != own_km2 for one in self.study.option):
            notices.append(Notice("options_share_typed_area", Severity.SERIOUS, UNSCALED, key))
        return in_display_order(notices)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """All the warnings, on the flows, the flood and the plant, in the order in which they are shown."""
        plant_notices = (*self.plan.notices, *from_map.route_notices(self.study))
        on_flood = self.flood.notices if self.flood else ()  # they do not bear on the verdict
        return in_display_order((*from_map.head_notices(self.study), *self.flow_notices, *plant_notices, *on_flood))

    @cached_property
    def verdict(self) -> Verdict:
        """The answer's grade (firm, rough or check) with its reasons; at best rough if the head is from the map."""
        verdict = reach_verdict(self.evidence, self.estimate, self.flow_notices, self.plan.notices)
        is_head_mapped = from_map.is_from_map(self.study, "gross_head_m")
        return verdict.at_best_rough(from_map.unsurveyed(self.study)) if is_head_mapped else verdict

    @property
    def from_atlas(self) -> tuple[AtlasUse, ...]:
        """Each thing that the built-in climate atlas supplied to the flows."""
        has_atlas_pet = self.records.pet_is_estimated and self.records.temperature_is_from_atlas
        gave_evaporation = self.method.models_catchment and has_atlas_pet
        return self.estimate.from_atlas + ((AtlasUse.EVAPORATION_TEMPERATURES,) if gave_evaporation else ())

    @property
    def flow_unit(self) -> FlowUnit:
        return flow_unit_for(self.estimate.mean_flow_m3s)

    @property
    def compared_energy_mwh(self) -> list[float | None]:
        """The plant's annual energy from the flows of each method in the comparison, or None with no plant."""
        plant, entries = self.plant, self.comparison.entries if self.comparison else ()
        hydrologies = (Hydrology(entry.estimate.curve, entry.estimate.flows) for entry in entries)
        return [plant.energy_from_mwh(hydrology) if plant else None for hydrology in hydrologies]


@dataclass(frozen=True, eq=False)
class OptionResult:
    study: Study | None  # the option as a study of its own, or None if its keys make none
    assessment: Assessment | None  # of the flows alone, if the plant's settings cannot be used
    problem: LazyText | str = ""  # what stopped the work, or makes its figures unusable
    name: str = ""
    is_chosen: bool = False

    @property
    def plant(self) -> PlantResult | None:
        return self.assessment.plant if self.assessment else None

    @property
    def verdict(self) -> Verdict:
        """The option's verdict, which is `check` if it has a problem."""
        return self.assessment.verdict if self.assessment and not self.problem else Verdict(Grade.CHECK, self.problem)


def assess(study: Study, progress: Progress = no_progress) -> Assessment:
    """Return the results of a study. Raise `InputError` if it cannot be used; `progress` may raise `Cancelled`."""
    if study.option:
        alone, share = option_study(study, None), 1 / (len(study.option) + 1)
        own = assess(alone, sub_progress(progress, 0, share))
        options = assess_options(study, [OptionResult(alone, own)], sub_progress(progress, share, 1))
        return replace(own, study=from_map.with_gauged_area(study), options=options)
    study = from_map.with_gauged_area(study)
    method = select_method(study)
    records = prepare(study)
    progress(0.05)
    done = 0.3 if study.method.compare else 0.95
    estimate = method.run(study, records, sub_progress(progress, 0.05, done))
    progress(done)
    regime = None
    if estimate.flows and not estimate.is_typical_year:
        regime = flow_regime(estimate.flows, study.curve.water_year_start)
        if estimate.dated_step is None:  # synthetic years are not shown one by one
            regime = replace(regime, year_curves={})
    verification = verify(estimate, records)
    notices = [*estimate.notices, *verification.notices, *records.notices, *_estimate_notices(estimate)]
    if method.country:  # which has its own warning on means
        notices = [notice for notice in notices if notice.code != "curve_of_means"]
    if method.models_catchment and (note := estimate_note(records, study.site.elevation_m)):
        notices.append(note)
    notices += find_weaknesses(study, records, estimate)
    notices += from_map.area_notices(study) + from_map.unscaled_flow_notices(study)
    comparison = None
    if study.method.compare:
        chosen = MethodResult(method, estimate, verification)
        comparison = compare(chosen, study, records, sub_progress(progress, done, 0.95))
        notices += comparison.notices
    beside = run_beside(study, records, sub_progress(progress, 0.95, 1), notices)
    evidence = collect_evidence(study, records, method, estimate, verification)
    flows_only = Assessment(study, records, method, estimate, regime, verification, evidence, tuple(notices))
    flows_only = replace(flows_only, comparison=comparison, beside=beside)
    assessment = replan(with_flood(flows_only, study.flood), study.plant)
    progress(1.0)
    return assessment


def assess_options(study: Study, known: Sequence[OptionResult], progress: Progress) -> tuple[OptionResult, ...]:
    """Return the results of all the options in their order. `progress` is not called if they are all `known`."""
    listed, results = listed_options(study), list[OptionResult]()
    known = [replace(one, problem="") if one.problem is UNSCALED else one for one in known]  # It may hold no longer.
    for index, option in enumerate(listed):
        stage = sub_progress(progress, index / len(listed), (index + 1) / len(listed))
        result = assess_option(study, option, [*known, *results], stage)
        results.append(replace(result, name=(option or study.chosen).name, is_chosen=option is None))
    return tuple(replace(one, problem=UNSCALED) if _is_unscaled(one, results) else one for one in results)


def _is_unscaled(option: OptionResult, options: Sequence[OptionResult]) -> bool:
    """Return whether this option and another differ in catchment area, and their flows do not follow it."""
    if not (own := option.assessment) or option.problem:
        return False
    found = [other.assessment for other in options if other.assessment]
    alike = [one for one in found if own.has_typed_area or one.estimate.mean_flow_m3s == own.estimate.mean_flow_m3s]
    return len({one.study.site.area_km2 for one in alike} - {None}) > 1


def assess_option(study: Study, option: Option | None, known: list[OptionResult], progress: Progress) -> OptionResult:
    """Return the results of one option, or of the chosen scheme for None, with no work that is already `known`."""
    variant = flows = None
    try:
        variant = option_study(study, option)
        is_unplaced = any(getattr(study, name) and not measured_km2(study, name) for name in MEASURED_TABLES)
        if is_unplaced and variant.site.area_km2:
            raise InputError(Message("Give the chosen scheme's catchment area, from which the flows are scaled."))
        if same := next((result for result in known if result.study == variant), None):
            return same
        progress(0)
        flows = known_flows(variant, known) or assess(variant.changed(plant=None), progress)
        return OptionResult(variant, replan(flows, variant.plant))
    except InputError as error:
        return OptionResult(variant, flows, error.message)


def known_flows(study: Study, known: Sequence[OptionResult]) -> Assessment | None:
    """Return the assessment of the study with no plant, if a `known` option has the same catchment and data."""
    inputs = _flow_inputs(study)
    for result in known:
        if result.study and result.assessment and _flow_inputs(result.study) == inputs:
            no_plant = from_map.with_gauged_area(study).changed(plant=None)
            flows = replace(result.assessment, study=no_plant, plan=Plan(), options=())
            return flows if result.study.flood == study.flood else with_flood(flows, study.flood)
    return None


def _flow_inputs(study: Study) -> tuple[object, ...]:
    """Return all that the flows and their warnings depend on: the other tables, and the catchment on the map."""
    site_map, notices = study.site_map, from_map.area_notices(study) + from_map.unscaled_flow_notices(study)
    on_map = site_map and (site_map.area_km2, site_map.catchment and site_map.catchment.outlet)
    tables = from_map.with_gauged_area(study).changed(terrain=None, plant=None, flood=FloodSettings())
    return tables, on_map, [(notice.code, notice.severity) for notice in notices]


def with_flood(assessment: Assessment, settings: FloodSettings) -> Assessment:
    """Return the assessment with the flood of these settings, on the same flows. Its plant must be planned again."""
    study, estimate = assessment.study.changed(flood=settings), assessment.estimate
    ensemble = assessment.method.name == "ensemble"
    flood = design_flood(study, assessment.records, estimate.curve, estimate.mean_flow_m3s, from_ensemble=ensemble)
    return replace(assessment, study=study, flood=flood)


def replan(assessment: Assessment, plant: Plant | None) -> Assessment:
    """Return the assessment with another plant on the same flows, without running the flow model again."""
    study = assessment.study.changed(plant=plant)
    planned = plan(plant, hydrology_of(assessment), from_map.head_error_share(study))
    return replace(assessment, study=study, plan=planned)


def hydrology_of(assessment: Assessment) -> Hydrology:
    """Return the assessment's flows, flood and climate as a plant's design needs them."""
    estimate, records = assessment.estimate, assessment.records
    air_c, air_height_m = _warmest_air(assessment.study, records)
    uses_gaugings = records.gaugings and Input.GAUGINGS in estimate.inputs_used
    uses_record = records.flow and Input.FLOW_RECORD in estimate.inputs_used
    return Hydrology(
        curve=estimate.curve,
        flows=estimate.flows,
        likely_curves=estimate.likely_curves,
        first_month=assessment.regime.first_month if assessment.regime else 1,
        mean_m3s=estimate.mean_flow_m3s,
        dated_step=estimate.dated_step,
        warmest_air_c=air_c,
        air_height_m=air_height_m,
        rests_on_site_flows=bool(estimate.is_given or uses_gaugings or uses_record),
        weir_width_m=assessment.study.flood.weir_width_m,
        flood_wall_m=assessment.flood.wall_height_m if assessment.flood else None,
    )


def _warmest_air(study: Study, records: Records) -> tuple[float | None, float | None]:
    """Return the mean air temperature in °C of the warmest month, or else of the year, and its elevation in m."""
    yearly_c = study.temperature.mean_c if study.temperature else None
    elevation_m = study.site.elevation_m
    if elevation_m is None and yearly_c is None and records.atlas and records.temperature_is_from_atlas:
        elevation_m = records.atlas.height_m
    monthly_c = records.monthly_temperature_c
    return (yearly_c if monthly_c is None else float(monthly_c.max())), elevation_m


def _estimate_notices(estimate: FlowEstimate) -> Iterator[Notice]:
    yield from coverage_notices(estimate.flows) if estimate.flows and estimate.dated_step else []
    if dry_pct := estimate.curve.dry_pct:
        yield Notice.caution("stream_dries_up", share=dry_pct)
    if estimate.curve.low_m3s is None:
        yield Notice.note("no_uncertainty_range")
