"""What the steps' forms share: a new plant's values, and relabelled fields."""

from dataclasses import replace
from typing import Any
from engine.study.plant import USUAL_LINE_LOSS_PCT
from ...widgets.fields import Field

# The environmental flow is 10% of the mean flow (Tennant, 1976), and the other figures are a judgement of what is
# usual. They apply only in the wizard, and not to a study file that leaves these keys out.
NEW_PLANT_DEFAULTS = {"residual_rule": "mean", "availability_pct": 95.0, "fittings_k": 1.5}
NEW_PLANT_DEFAULTS["line_loss_pct"] = USUAL_LINE_LOSS_PCT


def with_label(field: Field, **changes: Any) -> Field:
    """Return a copy of the form field with these attributes of its label changed."""
    return replace(field, label=replace(field.label, **changes))
