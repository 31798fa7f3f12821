"""The simple linear model (SLM) of Vinagre, Blanco and Mesquita (2011): flow in proportion to recent rain."""

from functools import partial

from ..i18n import N_
from . import needs
from .gain.estimate import estimate
from .gain.models import fit_linear
from .gain.options import MEMORY, Options
from .gain.periods import shared_dates
from .method import Method, Parameter

METHOD = Method(
    name="linear-gain",
    title=N_("Linear gain on the rain"),
    summary=N_("Takes the flow as a fixed share of the recent rain, fitted to your flow record. A rough first check."),
    source=N_("Vinagre, Blanco and Mesquita (2011), J. Hydrol. Hydromech. 59(3)."),
    needs=(needs.rain, needs.flow_record, shared_dates),
    run=partial(estimate, fit_linear),
    parameters=(MEMORY, Parameter("gain", N_("Flow for each mm/day of rain, G"), N_("m³/s per mm/day"), 1e-9, 1e6)),
    options=Options,
    suits=lambda study: False,  # the sigmoid model needs no more data, and does better
)
