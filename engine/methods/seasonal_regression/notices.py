"""The warnings on a record that was filled by seasonal regression."""

from collections.abc import Iterator
import numpy as np
from ...core import N_, Message, Notice, Series, Severity
from ...records.spans import date_ranges_text, notices_for_steps
from .diagnostics import basis_text
from .filled_record import Filling
from .seasonal_model import Basis

# These limits are judgements.
MANY_IMPOSSIBLE_SHARE = 0.2
MOSTLY_FILLED_SHARE = 0.5
NOTABLE_DRIFT = 0.1
BEYOND_FITTED_RATIO = 2.0
FALSE_DRY_SHARE = 0.01


def filling_notices(filling: Filling, impossible: Series) -> Iterator[Notice]:
    """Yield all the warnings on a filled record. `impossible` holds the flows that were screened out."""
    if impossible.present.any():
        share = impossible.present.sum() / np.sum(impossible.present | filling.gauges.paired)
        severity = Severity.SERIOUS if share > MANY_IMPOSSIBLE_SHARE else Severity.CAUTION
        yield Notice.of(
            "flows_exceed_downstream_gauge", severity, "flow", dates=date_ranges_text(impossible, impossible.present)
        )
    yield from _season_notices(filling)
    drift = filling.drift
    change = drift.second_mean / drift.first_mean - 1 if drift and not drift.stable else 0
    if abs(change) >= NOTABLE_DRIFT:
        yield Notice.caution("record_drifts_from_neighbour", change=change)
    gauges, filled = filling.gauges, filling.filled
    if not filled.any():
        yield Notice.note("no_gaps_filled")
        return
    extrapolated = filled & (gauges.x.values > BEYOND_FITTED_RATIO * gauges.x.values[gauges.paired].max())
    template = N_(
        "Some flows were filled in floods over twice as large as any that the regression was fitted on, and may be "
        "far out ({dates}). They affect the mean flow more than the energy."
    )
    yield from notices_for_steps(gauges.x, extrapolated, "filled_floods_extrapolated", Severity.NOTE, template)
    if filled.sum() > MOSTLY_FILLED_SHARE * np.sum(filled | gauges.y.present):
        yield Notice.caution("record_mostly_filled")
    if np.mean(filling.predicted_m3s[filled] == 0) > FALSE_DRY_SHARE and np.nanmin(gauges.y.values) > 0:
        yield Notice.caution("filled_flows_falsely_dry")


def _season_notices(filling: Filling) -> Iterator[Notice]:
    """Yield a warning for each season whose own pairs are too few, or correlate too poorly, for its regression."""
    for fit in (fit for fit in filling.seasonal.fits if fit.choice.basis is not Basis.OWN):
        if fit.choice.basis is Basis.WHOLE_YEAR:
            code = "season_has_few_pairs"
            template = N_("{season}: too few flows were measured at both gauges, so the regression rests on {basis}.")
        elif fit.choice.basis is Basis.UNFIT:
            code = "season_uncorrelated"
            template = N_(
                "{season}: the record does not follow the neighbouring gauge, and neither another season nor the early "
                "years do better. The flows filled in these months are rough."
            )
        else:
            code = "season_fitted_on_other_pairs"
            template = N_("{season}: the record does not follow the neighbour, so the regression rests on {basis}.")
        text = Message(template, season=fit.name, basis=basis_text(filling.gauges, fit))
        yield Notice(code, Severity.CAUTION, text)
