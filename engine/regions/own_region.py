"""A region from gauged basins, by stepwise regression (Viola et al. 2011, Eq. 4) with leave-one-out validation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
import numpy as np
from pydantic import ValidationError
from ..core import Array, InputError, Notice, Progress, Series, Severity, _, labels_of, no_progress, sub_progress
from ..core.progress import with_progress
from ..curves.duration import EXCEEDANCES, coverage_notices, duration_curve_m3s
from ..curves.fit import Q5_TO_Q95
from ..importing.common.options import ReadOptions
from ..importing.common.reading import Kind, Question
from ..importing.common.request import abridged_list
from ..importing.read import read
from ..methods import entropy, power_law
from ..methods.entropy.curve import ungauged_flow_m3s
from ..methods.entropy.years import fit_each_year, mean_parameters
from ..methods.shared.observations import log_floor_m3s
from ..records.series_checks import drop_impossible_values
from ..records.water_balance import runoff_notices
from ..study import BRAZOS_A, BRAZOS_B, Site, to_input_error
from ..study.region import Attribute, BasinValidation, Equation, Form, Region, RegionalMethod, Term
from .basins import ATTRIBUTES, Basin, read_basins

MIN_EXPLAINED_SHARE = 0.05  # of the variance, that a term must explain
BASINS_PER_TERM = 4

_Variable = tuple[Attribute, Form]
MIN_BASINS, ENOUGH_BASINS = 5, 10
_METHOD_PARAMETERS = {method.name: method.parameters for method in (power_law.METHOD, entropy.METHOD)}


def fit_equation(name: str, values: Array, attributes: Mapping[Attribute, Array]) -> Equation:
    """Return the stepwise regression of one curve parameter on the basins' attributes.

    For the scale parameters a and M, a regression of the logarithm is taken if its leave-one-out error is lower.
    """
    variables: dict[_Variable, Array] = {(key, "plain"): column for key, column in attributes.items()}
    variables |= {(key, "ln"): np.log(column) for key, column in attributes.items() if column.min() > 0}
    forms = [(False, _select_variables(values, variables))]
    if name in ("a", "m") and values.min() > 0:
        forms.append((True, _select_variables(np.log(values), variables)))
        if name == "m" and len(np.unique(attributes.get("area_km2", []))) >= 2 * BASINS_PER_TERM:
            variables["area_km2", "ln2"] = variables["area_km2", "ln"] ** 2
            forms.append((True, [("area_km2", "ln"), ("area_km2", "ln2")]))  # Zhang et al. (2017), Eq. 12

    def relative_error(form: tuple[bool, list[_Variable]]) -> float:
        """Return the mean squared log error, leaving one basin out, of a form: (fitted in logs, its variables)."""
        log, chosen = form
        response = np.log(values) if log else values
        design = np.column_stack([np.ones(len(values)), *(variables[key] for key in chosen)])
        inverse = np.linalg.pinv(design)
        leverage = np.sum(design * inverse.T, axis=1)  # h: the other basins predict y - e / (1 - h), for a residual e
        left_out = response - (response - design @ (inverse @ response)) / np.maximum(1 - leverage, 1e-9)
        logs = left_out if log else np.log(np.maximum(left_out, 1e-3 * values))
        return float(np.mean((logs - np.log(values)) ** 2))

    log, chosen = min(forms, key=relative_error) if len(forms) > 1 else forms[0]
    response = np.log(values) if log else values
    (constant, *factors), unexplained = _regress(response, [variables[key] for key in chosen])
    terms = [Term(attribute=key, form=form, factor=k) for (key, form), k in zip(chosen, factors, strict=True)]
    return Equation(constant=constant, terms=terms, log=log, r2=1 - unexplained if chosen else None)


def _select_variables(response: Array, variables: Mapping[_Variable, Array]) -> list[_Variable]:
    """Return the variables chosen stepwise, each of which explains at least 5% more of the variance."""

    def unexplained(keys: Sequence[_Variable]) -> float:
        """Return the share of the response's variance, from 0 to 1, that a regression on these variables leaves."""
        return _regress(response, [variables[key] for key in keys])[1]

    chosen: list[_Variable] = []
    for _step in range(2 * len(variables)):
        others = [key for key in variables if key not in chosen]
        if not others or len(chosen) >= len(response) // BASINS_PER_TERM:
            break
        best = min(others, key=lambda key: unexplained([*chosen, key]))
        if unexplained(chosen) - unexplained([*chosen, best]) < MIN_EXPLAINED_SHARE:
            break
        chosen.append(best)
        for key in chosen[:-1]:
            rest = [other for other in chosen if other != key]
            if unexplained(rest) - unexplained(chosen) < MIN_EXPLAINED_SHARE:
                chosen = rest
    return chosen


def _regress(response: Array, columns: Sequence[Array]) -> tuple[list[float], float]:
    """Return the least-squares coefficients, the constant first, and the share of the variance left unexplained."""
    design = np.column_stack([np.ones(len(response)), *columns])
    factors = np.linalg.lstsq(design, response)[0]
    unexplained = np.var(response - design @ factors) / np.var(response) if np.ptp(response) > 1e-12 else 0.0
    return factors.tolist(), float(unexplained)


@dataclass(frozen=True)
class BuiltRegion:
    region: Region
    notes: tuple[str, ...]  # on what was left out of the table, or is doubtful in it


def build_region(
    path: Path, method: RegionalMethod, name: str = "", decimal: str | None = None, progress: Progress = no_progress
) -> BuiltRegion:
    """Return the regional equations fitted to a table of gauged basins, with notes on the table.

    Raise `InputError` if the table cannot be used, or a `Question` if its decimal mark is ambiguous.
    """
    notes: list[str] = []
    rows = read_basins(path, method, ReadOptions.model_validate({"decimal": decimal}), notes)
    basins = []
    for row in with_progress(rows, sub_progress(progress, 0, 0.6)):
        try:
            gauged = replace(row, flow=_read_flow(row, path.parent, notes)) if row.file else row
            basins.append(replace(gauged, parameters=_basin_parameters(gauged, method, notes)))
        except InputError as error:
            raise InputError(f"{path.name}: {row.name}: {error}", "file") from error
    if empty := [row.name for row in basins if not row.parameters]:
        notes.append(_("Left out, with no parameters and no flow file: {basins}.").format(basins=abridged_list(empty)))
    basins = [row for row in basins if row.parameters]
    if len(basins) < MIN_BASINS:
        message = _("{file}: a region needs at least {least} basins with parameters or a flow file, and has {count}.")
        raise InputError(message.format(file=path.name, least=MIN_BASINS, count=len(basins)), "file")
    if len(basins) < ENOUGH_BASINS:
        notes.append(_("With so few basins, the equations and their errors are both unsure. Add more if you can."))
    keys = []  # the attributes that every basin has
    for key in ATTRIBUTES:
        lacking = [row.name for row in basins if key not in row.attributes]
        if not lacking:
            keys.append(key)
        elif len(lacking) < len(basins):
            text = _("{attribute} is not used, because these basins lack it: {basins}.")
            notes.append(text.format(attribute=_(labels_of(Site)[key].title), basins=abridged_list(lacking)))
    if not keys:
        message = _("{file}: no attribute is given for every basin. Fill in one, such as the area, for all of them.")
        raise InputError(message.format(file=path.name), "file")
    trials = _validations(basins, keys, method, sub_progress(progress, 0.6, 1))
    columns = {key: [row.attributes[key] for row in basins] for key in keys}
    ranges = {key: (min(values), max(values)) for key, values in columns.items()}
    equations = _fit_equations(basins, keys, method)
    name = (name.strip() or path.stem)[:200]
    holds_for = _("It holds only near its {count} gauged basins, and for streams like them.").format(count=len(basins))
    region = Region(name=name, method=method, holds_for=holds_for, ranges=ranges, equations=equations, trials=trials)
    return BuiltRegion(region, tuple(notes))


def _basin_parameters(row: Basin, method: str, notes: list[str]) -> dict[str, float]:
    """Return a basin's curve parameters by name (Dw, a, b or M, a, b): as typed, or fitted to its flow record."""
    limits, values = _METHOD_PARAMETERS[method], row.parameters
    if (flow := row.flow) and len(values) < len(limits):
        if method == power_law.NAME:
            values = power_law.fit_power_law(flow.values, values)
        elif means := mean_parameters(fit_each_year(flow)):
            values = means | values
        else:
            raise InputError(_("Its record has no nearly complete year with flow. Remove it, or give its M."))
    elif "m" in values and len(values) < len(limits):
        values = {"a": BRAZOS_A, "b": BRAZOS_B} | values
        if (note := _("Where a or b is not given, it is the paper's, from a Texan river.")) not in notes:
            notes.append(note)
    for parameter in limits if values else ():
        if not parameter.low <= values.get(parameter.name, np.nan) <= parameter.high:
            message = _("{name} must be a number from {low:g} to {high:g}. Correct it, or remove the basin.")
            raise InputError(message.format(name=parameter.name, low=parameter.low, high=parameter.high))
    return values


def _read_flow(row: Basin, folder: Path, notes: list[str]) -> Series:
    """Return the record in a basin's flow file, in m3/s and without impossible values. Add its warnings to `notes`."""
    try:
        reading = read([folder / row.file.replace("\\", "/")], Kind.FLOW, ReadOptions.model_validate(row.reading))
    except ValidationError as error:
        fault = to_input_error(error, ReadOptions)
        raise InputError(f"{fault.key}: {fault}") from error
    except Question as question:
        message = _('{file}: {prompt} Answer in a column of the table headed "{key}". {choices}')
        listed = abridged_list(question.choices, 20)
        text = message.format(file=row.file, prompt=question.prompt, key=question.key, choices=listed and f"({listed})")
        raise InputError(text) from question
    notices: list[Notice] = []
    flow = drop_impossible_values(reading.series, Kind.FLOW, row.name, notices)
    if not flow or not flow.mean():
        raise InputError(_("Its flow file has no usable flow above zero. Check the file, or remove the basin."))
    if "area_km2" in row.attributes:
        notices += runoff_notices(flow, row.attributes["area_km2"], row.name)
    notes += [notice.text for notice in notices]
    notes += [f"{row.name}: {notice.text}" for notice in coverage_notices(flow) if notice.severity > Severity.NOTE]
    return flow


def _fit_equations(basins: list[Basin], keys: list[Attribute], method: str) -> dict[str, Equation]:
    """Return the regional equation of each parameter. The entropy curve's a and b are the basins' means."""
    attributes = {key: np.array([row.attributes[key] for row in basins]) for key in keys}
    equations = {}
    for name in (parameter.name for parameter in _METHOD_PARAMETERS[method]):
        values = np.array([row.parameters[name] for row in basins])
        is_mean = method == entropy.NAME and name != "m"
        equations[name] = Equation(constant=float(values.mean())) if is_mean else fit_equation(name, values, attributes)
    return equations


def _validations(basins: list[Basin], keys: list[Attribute], method: str, progress: Progress) -> list[BasinValidation]:
    """Return each basin's parameters and curve error as predicted by a stepwise regression on the others alone."""
    trials = []
    for basin in with_progress(basins, progress):
        equations = _fit_equations([row for row in basins if row is not basin], keys, method)
        attributes = {key: max(value, 1e-3) for key, value in basin.attributes.items()}  # zero has no logarithm
        predicted = {
            parameter.name: float(np.clip(equations[parameter.name].value(attributes), parameter.low, parameter.high))
            for parameter in _METHOD_PARAMETERS[method]
        }
        flow = basin.flow
        mean_m3s = flow.mean() if flow else 1.0
        own_m3s = duration_curve_m3s(flow.values) if flow else _curve_m3s(basin.parameters, mean_m3s, method)
        floor_m3s = log_floor_m3s(own_m3s)  # so that dry days count too
        errors = abs(_curve_m3s(predicted, mean_m3s, method) - own_m3s) / (own_m3s + floor_m3s)
        pct = 100 * float(errors[Q5_TO_Q95].mean())
        trials.append(BasinValidation(name=basin.name, own=basin.parameters, predicted=predicted, curve_error_pct=pct))
    return trials


def _curve_m3s(parameters: Mapping[str, float], mean_m3s: float, method: str) -> Array:
    """Return the flows at 1 to 99% exceedance that these parameters give. Only the entropy curve uses the mean."""
    if method == power_law.NAME:
        return power_law.power_law_flow_m3s(EXCEEDANCES, **parameters)
    return ungauged_flow_m3s(EXCEEDANCES, parameters, mean_m3s)
