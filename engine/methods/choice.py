"""The choice of a method for a study: the one that it names, or the best that its data allow."""

from ..core import N_, InputError, Joined, Message
from ..records.atlas_checks import atlas_notices
from ..study import NationalOptions, Study, unknown_name_message
from . import METHODS, area_ratio, ensemble, record
from .shared import Method, needs, parse_options


def recommended_method(study: Study) -> Method | None:
    """Return the most accurate method that the data suit: `METHODS` is in the order measured on gauged rivers.

    Where none suits, as below a lake, a method that follows measured flows comes before a model of the catchment.
    A national method is never recommended.
    """
    runnable = [method for method in METHODS if not (method.country or method.unmet_needs(study))]
    last_resort = sorted(runnable, key=lambda method: method.models_catchment)
    if record.is_too_short(study):  # it would only be refused
        last_resort.sort(key=lambda method: method is record.METHOD)
    return next((method for method in runnable if method.suits(study)), next(iter(last_resort), None))


def select_method(study: Study) -> Method:
    """Return the method that the study names, or else the recommended one. Raise `InputError` if it cannot run."""
    by_name = {method.name: method for method in METHODS}
    name = study.method.name
    if name is not None and name not in by_name:
        raise InputError(unknown_name_message(name, by_name), "method.name")
    method = by_name[name] if name else _default_method(study)
    method.check(study)
    parse_options(study.changed(method=study.method.switched_to(None)), NationalOptions)  # allowed with any method
    if missing := method.unmet_needs(study):
        template = N_('The method "{method}" needs {things}. Add what is lacking, or choose another method.')
        raise InputError(Message(template, method=method.name, things=Joined(missing, "; ")), "method.name")
    return method


def _too_little_data_error(study: Study) -> InputError:
    """Return the error that asks for the least data that would give an answer, under the key that should hold it."""
    nothing_known = needs.flows_or_rain(study)
    if nothing_known and not study.site.atlas_climate and (at_sea := atlas_notices(study.site, [])):
        return InputError(at_sea[0].message, at_sea[0].key)
    if nothing_known and study.donor:
        missing = area_ratio.METHOD.unmet_needs(study)
        key = "site.area_km2" if needs.area(study) else "donor"
    elif nothing_known:
        missing = [nothing_known]
        key = "site.latitude" if study.site.atlas else "rain"
    else:
        missing = ensemble.METHOD.unmet_needs(study)
        key = "site.area_km2" if needs.area(study) else "site.latitude"
    return InputError(Message("No method can run yet. Add {things}.", things=Joined(missing, "; ")), key)


def _default_method(study: Study) -> Method:
    if not (recommended := recommended_method(study)):
        raise _too_little_data_error(study)
    given = {*study.method.parameters, *(study.method.options.keys() - NationalOptions.model_fields.keys())}
    for method in (recommended, *METHODS):
        keys = {*(parameter.name for parameter in method.parameters), *method.options.model_fields}
        if given <= keys and not (method.country or method.unmet_needs(study)):
            return method
    return recommended
