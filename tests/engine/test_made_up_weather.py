"""Flows whose dates are not real are never shown as history, and no gauging is hidden or wrongly said to be used."""

import datetime as dt
import re
from dataclasses import replace
import numpy as np
import openpyxl
import pytest
from engine.assess import assess
from engine.core.series import Step
from engine.curves.duration import DurationCurve
from engine.methods.shared.method import FlowEstimate
from engine.records.prepare import prepare
from engine.report import write_report
from engine.verdict.verification import verify
from engine.views import duration_curves, fit
from engine.views.json_data import assessment_data
from tests.engine.coded import coded
from tests.made_up import between, rain, study_of, true_flow, visits

PLANT = {"gross_head_m": 60.0, "residual_flow_m3s": 0.06}
GAUGINGS = visits(true_flow())


def test_made_up_years_give_statistics_but_no_date_or_year(tmp_path):
    result = assess(study_of(site={"area_km2": 4.2, "latitude": 10.0, "mean_rain_mm": 2000.0}, plant=PLANT))
    plant = assessment_data(result)["plant"]
    assert (plant["energy_by_year_mwh"], plant["dependable_years"], plant["longest_stop"]) == ({}, {}, None)
    assert plant["days_stopped"] > 0
    assert 0 <= plant["energy_p90_mwh"] < plant["energy_p75_mwh"] < plant["energy_mwh"]
    assert not any(view(result) for view in (fit.hydrograph_chart, fit.series_table, duration_curves.years_table))
    assert "synthetic years" in duration_curves.months_chart(result).caption
    assert coded(result, "evaporation_estimated")

    write_report(result, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert "Daily flows" not in book.sheetnames
    rows = [row for sheet in book for row in sheet.values if not re.search("^Written on|Date: ", str(row[0]))]
    assert "Curves by year" not in [row[0] for row in rows]
    for cell in (cell for row in rows for cell in row):
        assert not isinstance(cell, dt.date)
        assert not re.search(r"\d{4}-\d\d|dependable year", str(cell))


@pytest.mark.parametrize(("step", "count", "days"), [(Step.MONTH, 72, 31), (Step.TEN_DAY, 216, 10)])
def test_totals_of_rain_give_flows_and_power_only_as_means_over_their_step(step, count, days):
    result = assess(study_of(rain().totals(step), GAUGINGS, plant=PLANT))
    table, daily_m3s = fit.series_table(result), result.estimate.flows.values
    first = dict(zip((column.title for column in table.columns), table.rows[0], strict=True))
    assert len(table.rows) == len(fit.hydrograph_chart(result).traces[0].x) == count
    assert first["Flow"] == pytest.approx(daily_m3s[:days].mean() * result.flow_unit.per_m3s)
    assert first["Rain"] == pytest.approx(rain().values[:days].sum(), abs=0.06)
    assert result.plant.energy.days_stopped > 0
    assert result.plant.energy.longest_outage is None
    assert result.plant.energy.by_year_mwh


@pytest.mark.parametrize("name", ["nreca", "gr4j"])
def test_gaugings_after_the_rain_are_drawn_and_said_not_to_be_used(name):
    old = between(rain(), "2019-01-01", "2022-01-01")
    result = assess(study_of(old, GAUGINGS, pet=None, site={"area_km2": 4.2, "latitude": 10.0}, method={"name": name}))
    [points] = [trace for trace in duration_curves.curve_chart(result).traces if "Gaugings" in trace.name]
    assert (points.name, len(points.x)) == ("Gaugings not used", 15)
    assert points.x[points.y.argmax()] == pytest.approx(100 / 16)
    assert all(row[-1].startswith("Not used") for row in fit.gaugings_table(result).rows)
    assert coded(result, "gaugings_outside_estimate")
    assert coded(result, "evaporation_estimated")
    assert "such as the ensemble" in result.verdict.text


def test_a_method_that_needs_no_evaporation_does_not_speak_of_it():
    assert not coded(assess(study_of(flow=true_flow(), site={"latitude": 10.0})), "evaporation_estimated")


def test_a_gauging_is_held_against_the_estimate_only_if_its_weather_is_known():
    records, expected = prepare(study_of(gaugings=GAUGINGS)), 3 * GAUGINGS.values
    expected[0] *= 30
    estimate = FlowEstimate(DurationCurve.of(true_flow().values), 0.1, true_flow(), expected_at_gaugings_m3s=expected)
    known = verify(estimate, records)
    assert known.gaugings.modelled_m3s == pytest.approx(expected)
    assert np.flatnonzero(known.gaugings.outlier).tolist() == [0]
    assert coded(known, "estimate_biased")
    unknown = verify(replace(estimate, weather_known_at_gaugings=np.zeros(15, dtype=bool)), records)
    assert (unknown.notices, unknown.at_gaugings) == ((), None)
