"""Results for other programs, as JSON data or pandas tables. No key, table or column here is renamed or removed."""

import math
from dataclasses import asdict, fields
from typing import Any
import numpy as np
import pandas as pd
from ..assess import Assessment, OptionResult
from ..curves.duration import EXCEEDANCE_PCT, yearly_means
from ..plant.fixing import is_fixed
from ..plant.line import CONDUCTOR_NAMES
from ..plant.money.appraisal import CHANGES_PCT, Returns
from ..plant.money.bill import Bill
from ..plant.money.prices import per_kw_range
from ..plant.penstock.specification import PenstockSpec
from ..plant.result import Alternative, PlantResult
from ..plant.scheme import Scheme
from ..plant.sizing.reasons import turbine_verdicts
from ..verdict.grade import Verdict
from ..verdict.verification import Verification
from .flood import flood_columns, flood_data
from .gauging import gaugings_data
from .options import remarks
from .rating import rating_data


def assessment_data(assessment: Assessment) -> dict[str, Any]:
    """Return the whole assessment as plain JSON data. Each key's name carries its unit."""
    estimate = assessment.estimate
    curve = {key: getattr(estimate.curve, key) for key in ("flow_m3s", "low_m3s", "high_m3s")}
    data = {
        "method": assessment.method.name,
        "parameters": estimate.parameters,
        "mean_flow_m3s": estimate.mean_flow_m3s,
        "monthly_flow_m3s": estimate.monthly_flow_m3s,
        "curve": {"exceedance_pct": EXCEEDANCE_PCT.astype(int), **curve},
        "flood": flood_data(assessment.flood) if assessment.flood else None,
        "fit": _fit_json(assessment.verification),
        "gaugings": gaugings_data(assessment.study),
        "rating": rating_data(assessment.study),
        "plant": plant_data(assessment.plant) if assessment.plant else None,
        "verdict": _verdict_json(assessment.verdict),
        "from_atlas": [use.label for use in assessment.from_atlas],
        "warnings": [notice.text for notice in assessment.notices],
        "warning_details": [
            {"code": notice.code, "severity": notice.severity.name.lower(), "key": notice.key, "text": notice.text}
            for notice in assessment.notices
        ],
    }
    if assessment.options:
        data["options"] = [_option_json(one, assessment) for one in assessment.options if not one.is_chosen]
    if beside := assessment.beside:
        data["beside"] = {
            "method": beside.method.name,
            "monthly_flow_m3s": beside.estimate.monthly_flow_m3s,
            "warnings": [notice.text for notice in (*beside.estimate.notices, *beside.verification.notices)],
        }
    if assessment.comparison:
        data["comparison"] = [
            {
                "method": entry.method.name,
                "mean_flow_m3s": entry.estimate.mean_flow_m3s,
                "flow_m3s": entry.estimate.curve.flow_m3s,
                "energy_mwh": energy_mwh,
                "fit": _fit_json(entry.verification),
            }
            for entry, energy_mwh in zip(assessment.comparison.entries, assessment.compared_energy_mwh, strict=True)
        ]
    return {key: _to_json_types(value) for key, value in data.items()}


def _verdict_json(verdict: Verdict) -> dict[str, Any]:
    url = verdict.satellite.address if verdict.satellite else None
    return {"grade": verdict.grade.value, "text": verdict.text, "satellite_rain_url": url}


def _option_json(result: OptionResult, study_results: Assessment) -> dict[str, Any]:
    """Return an option's name, mean flow, plant, verdict and remark. If it could not be run, its grade is `check`."""
    return {
        "name": result.name,
        "mean_flow_m3s": result.assessment.estimate.mean_flow_m3s if result.assessment else None,
        "plant": plant_data(result.plant) if result.plant else None,
        "verdict": _verdict_json(result.verdict),
        "remark": " ".join(remarks(result, study_results.options)) or None,
    }


def _fit_json(verification: Verification) -> dict[str, Any]:
    fits = {"gaugings": verification.at_gaugings, "record": verification.on_record}
    return {name: asdict(fit) if fit else None for name, fit in fits.items()}


def _to_json_types(value: Any) -> Any:
    """Return the value with arrays and tuples as lists, keys as text, and NaN and infinity as None."""
    if isinstance(value, np.ndarray) and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): _to_json_types(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_to_json_types(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def plant_data(plant: PlantResult) -> dict[str, Any]:
    """Return the plant as JSON data, except that some values are still arrays, which may hold NaN."""
    scheme, energy, supply = plant.scheme, plant.energy, plant.supply
    low, high = energy.band_mwh or (None, None)
    outage = energy.longest_outage
    return {
        **_design_json(scheme),
        "net_head_m": scheme.net_head_m,
        "rated_kw": scheme.rated_kw,
        "energy_mwh": energy.mean_mwh,
        "energy_low_mwh": low,
        "energy_high_mwh": high,
        "load_factor": energy.capacity_factor,
        "hours_run": energy.hours_run,
        "energy_by_month_mwh": energy.by_month_mwh,
        "energy_by_year_mwh": energy.by_year_mwh,
        "aim": plant.choice.aim,
        "fixed": is_fixed(plant.scheme),
        "reasons": [str(reason) for reason in plant.reasons],
        "flat_optimum": asdict(plant.choice.flat) if plant.choice.flat else None,
        "runner": asdict(plant.runner) if plant.runner else None,
        "turbine_verdicts": turbine_verdicts(plant.choice),
        "by_turbine_maker": {maker: _performance_json(option) for maker, option in plant.by_maker.items()},
        "operation": asdict(scheme.operating_range()),
        "penstock": _penstock_json(plant.penstock_spec) if plant.penstock_spec else None,
        **_parts_json(plant),
        "water_temperature_c": plant.basis.settings.water_temperature_c,
        "penstock_sizes": [_penstock_json(spec) | _performance_json(option) for spec, option in plant.by_penstock],
        "residual_by_month_m3s": supply.residual_m3s,
        "left_in_stream_m3s": supply.stream.exceeded(plant.left_in_stream_m3s),
        "firm_kw": energy.firm_kw,
        "power_curve_kw": energy.power_curve_kw,
        "energy_p75_mwh": energy.dry_year_mwh.get(75),
        "energy_p90_mwh": energy.dry_year_mwh.get(90),
        "dependable_years": {
            pct: {"year": year, "energy_mwh": energy.by_year_mwh[year]} for pct, year in energy.dependable_years.items()
        },
        "days_stopped": energy.days_stopped,
        "longest_stop": {"first_day": outage.first_day.isoformat(), "days": outage.days} if outage else None,
        "demand": asdict(plant.balance) if plant.balance else None,
        "firm_supply": asdict(plant.firm_supply) if plant.firm_supply else None,
        "money": _money_json(plant),
        "runners_up": [_design_json(option.scheme) | _performance_json(option) for option in plant.runners_up],
        "by_design_flow": [_design_json(option.scheme) | _performance_json(option) for option in plant.by_design_flow],
    }


def _parts_json(plant: PlantResult) -> dict[str, Any]:
    """Return the sizes of the intake, canal, settling basin, forebay and line by key, each None if it is not sized."""
    scheme, waterway = plant.scheme, plant.scheme.waterway
    parts = {"intake": waterway.intake, "canal": waterway.canal, "settling_basin": waterway.basin}
    data = {key: asdict(part) if part else None for key, part in (parts | {"forebay": scheme.forebay}).items()}
    data["line"] = None
    if line := scheme.line:
        conductor, kva = CONDUCTOR_NAMES[line.conductor_index], line.transformer_kva if line.transformers else None
        keys = ("voltage_v", "current_a", "drop_pct", "loss_pct", "transformers")
        data["line"] = {key: getattr(line, key) for key in keys} | {"conductor": conductor, "transformer_kva": kva}
    return data | {"static_head_m": scheme.static_head_m, "generator_kw": scheme.generator_kw}


def _penstock_json(spec: PenstockSpec) -> dict[str, Any]:
    figures, pipe = asdict(spec), spec.pipe
    del figures["pipe"]
    return {"material": pipe.material, "diameter_m": pipe.diameter_m, "wall_m": pipe.wall_m} | figures


def _performance_json(option: Alternative) -> dict[str, Any]:
    figures = {"rated_kw": option.rated_kw, "energy_mwh": option.energy_mwh, "load_factor": option.capacity_factor}
    figures["days_stopped"] = option.days_stopped
    days_met = {} if option.days_met_share is None else {"days_met_share": option.days_met_share}
    returns = {key: getattr(option.returns, key) for key in ("investment", "npv", "payback_years") if option.returns}
    return figures | days_met | returns


def _design_json(scheme: Scheme) -> dict[str, Any]:
    return {
        "turbine": scheme.turbine.name if scheme.turbine else None,
        "jets": scheme.jets,
        "units": scheme.machine.units,
        "design_flow_m3s": scheme.design_flow_m3s,
        "penstock_diameter_m": scheme.penstock.diameter_m if scheme.penstock else None,
        "penstock_material": scheme.penstock.material if scheme.penstock else None,
    }


def _bill_json(bill: Bill) -> dict[str, Any]:
    """Return the bill's lines under "bill", the range of its total, and its amounts in four groups under "items"."""
    keys = ("key", "quantity", "unit", "unit_price", "amount")
    rows = [{"name": str(line.name)} | {key: getattr(line, key) for key in keys} for line in bill.lines]
    items = dict.fromkeys(("fixed", "works", "machinery", "pipe"), 0.0)
    for line in bill.lines:
        items[{"fixed_works": "fixed", "machinery": "machinery", "penstock": "pipe"}.get(line.key, "works")] += float(
            line.amount
        )
    return {"bill": rows, "investment_range": bill.limits, "items": None if per_kw_range(bill.money) else items}


def _money_json(plant: PlantResult) -> dict[str, Any] | None:
    """Return the bill, returns, cash flow and sensitivity as JSON data, or None with no price and no parts to cost."""
    appraisal, bill, money = plant.appraisal, plant.bill, plant.terms.money
    if not bill or not (appraisal or plant.scheme.settings.has_parts):
        return None
    data = {"currency": money.currency, "placeholders": plant.indicative_keys, **_bill_json(bill)}
    data["household_tariff_per_month"] = plant.household_tariff
    if not appraisal:
        costs = {
            "investment": bill.total,
            "running_cost": plant.terms.om_cost(bill.total),
            "cost_per_kwh": plant.cost_per_kwh,
        }
        return data | dict.fromkeys(field.name for field in fields(Returns)) | costs
    data |= asdict(appraisal.expected) | {"seasons": list(map(asdict, plant.revenue.by_season))}
    for cause, limits in (
        ("flow", appraisal.by_flow),
        ("investment", appraisal.by_investment),
        ("overall", appraisal.overall),
    ):
        data[f"low_{cause}"], data[f"high_{cause}"] = map(asdict, limits) if limits else (None, None)
    cash_flow = appraisal.cash_flow
    keys = ("investment", "grant", "loan_drawn", "income", "running_cost", "royalty", "tax", "debt_service", "to_owner")
    years = zip(*(getattr(cash_flow, key).tolist() for key in keys), strict=True)
    data["cash_flow"] = [{"year": year, **dict(zip(keys, row, strict=True))} for year, row in enumerate(years)]
    data["debt_cover"], data["debt_cover_p90"] = appraisal.debt_cover, appraisal.debt_cover_p90
    data["equity_irr_pct"] = cash_flow.equity_irr_pct if money.loan_pct or money.grant_pct else None
    data["sensitivity"] = {"change_pct": CHANGES_PCT, **appraisal.npv_by_change()}
    return data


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
