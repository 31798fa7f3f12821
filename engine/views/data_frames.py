"""Results as pandas tables, for Python users. A table or column that stands here is never renamed or removed."""

import pandas as pd
from ..assess import Assessment
from ..curves.duration import EXCEEDANCE_PCT
from ..curves.regime import yearly_means
from .flood import flood_columns


def assessment_tables(assessment: Assessment) -> dict[str, pd.DataFrame]:
    """Return DataFrames by name: `curve`, and those of `flood`, `flows`, `gaugings`, `months` and `years` that apply.

    Each column's name carries its unit. What is not known is NaN.
    """
    estimate, regime, check = assessment.estimate, assessment.regime, assessment.verification.gaugings
    energy = assessment.plant.energy if assessment.plant else None
    curve = {key: getattr(estimate.curve, key) for key in ("flow_m3s", "low_m3s", "high_m3s")}
    tables = {"curve": pd.DataFrame(curve, pd.Index(EXCEEDANCE_PCT.astype(int), name="exceedance_pct"), dtype=float)}
    if (flood := assessment.flood) and flood.return_years:
        tables["flood"] = pd.DataFrame(flood_columns(flood)).set_index("return_years")
    if flows := estimate.dated_flows:
        tables["flows"] = flows.to_pandas().to_frame("flow_m3s").copy()
    if check:
        estimates = {"modelled_m3s": check.modelled_m3s, "by_date": check.by_date, "outlier": check.outlier}
        tables["gaugings"] = check.measured.to_pandas().to_frame("flow_m3s").assign(**estimates)
    if (means_m3s := estimate.monthly_flow_m3s) is not None:
        months = {"mean_flow_m3s": means_m3s, "energy_mwh": energy.by_month_mwh if energy else None}
        tables["months"] = pd.DataFrame(months, pd.RangeIndex(1, 13, name="month"), dtype=float)
    if regime and regime.year_curves and estimate.flows:
        means = yearly_means(estimate.flows, regime.first_month)
        years = {"mean_flow_m3s": means, "energy_mwh": energy.by_year_mwh if energy else {}}
        tables["years"] = pd.DataFrame(years, pd.Index(list(means), name="water_year"), dtype=float)
    return tables
