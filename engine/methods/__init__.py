"""The ways to a flow duration curve. A new one is a file here and a line in `METHODS`."""

from ..errors import InputError
from ..i18n import _
from ..study import Study
from ..study.messages import unknown_name
from . import (
    area_ratio,
    ensemble,
    entropy,
    gr4j,
    linear_gain,
    move1,
    needs,
    nreca,
    power_law,
    record,
    seasonal_regression,
    sigmoid_gain,
)
from .method import Method

METHODS: tuple[Method, ...] = (  # the best first
    record.METHOD,
    ensemble.METHOD,
    nreca.METHOD,
    gr4j.METHOD,
    seasonal_regression.METHOD,
    move1.METHOD,
    sigmoid_gain.METHOD,
    linear_gain.METHOD,
    area_ratio.METHOD,
    power_law.METHOD,
    entropy.METHOD,
)


def recommended(study: Study) -> Method | None:
    """The best method that the data allow."""
    possible = [method for method in METHODS if not method.lacks(study)]
    return next((method for method in possible if method.suits(study)), possible[0] if possible else None)


def method_of(study: Study) -> Method:
    """The method that the study names, or else the recommended one. Raises `InputError` if it cannot be run."""
    by_name = {method.name: method for method in METHODS}
    if study.method.name is None:
        if not (method := _fitting_choice(study)):
            raise _too_little_data(study)
    elif study.method.name in by_name:
        method = by_name[study.method.name]
    else:
        raise InputError(unknown_name(study.method.name, by_name), "method.name")
    method.check(study)
    if lacking := method.lacks(study):
        message = _('The method "{method}" needs {things}. Add what is lacking, or choose another method.')
        raise InputError(message.format(method=method.name, things="; ".join(lacking)), "method.name")
    return method


def _too_little_data(study: Study) -> InputError:
    """Names what the nearest method lacks, under the key of the table that should hold it."""
    nearest = area_ratio.METHOD if study.donor and not study.rain else ensemble.METHOD
    message = _("No method can run yet. Add {things}.").format(things="; ".join(nearest.lacks(study)))
    lacking = "donor" if nearest is area_ratio.METHOD else "rain" if needs.rain(study) else "pet"
    return InputError(message, "site.area_km2" if needs.area(study) else lacking)


def _fitting_choice(study: Study) -> Method | None:
    """Parameters or options with no method's name point to the method that has them."""
    given = {*study.method.parameters, *study.method.options}
    for method in filter(None, (recommended(study), *METHODS)):
        own = {*(parameter.name for parameter in method.parameters), *method.options.model_fields}
        if given <= own and not method.lacks(study):
            return method
    return recommended(study)
