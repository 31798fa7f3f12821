"""The flood of whole studies. All the records are made up."""

from dataclasses import replace
import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from engine.api import InputError, assess, assessment_data, assessment_tables, make_study, open_study, save_study
from engine.assess import replan, with_flood
from engine.study import Study
from engine.study.flood import FloodSettings
from engine.study.plant import Plant
from engine.views.first_page import key_figures_table
from engine.views.flood import flood_chart, flood_paragraphs, flood_tables
from tests.engine.coded import coded

MAXIMA = [410, 380, 655, 520, 300, 720, 450, 390, 610, 505, 470, 820, 360, 540, 430, 600, 495, 380, 700, 455]
NEPAL = {"latitude": 27.5, "longitude": 85.5}
KNOWN = {"flow": {"monthly_m3s": [1, 1, 1, 1, 2, 4, 8, 9, 6, 3, 2, 1]}}


def record(maxima, base=20.0):
    days = pd.date_range("1990-01-01", f"{1989 + len(maxima)}-12-31")
    values = pd.Series(base * (1 - 0.3 * np.cos(2 * np.pi * (days.dayofyear - 15) / 365)), days)
    values[days.dayofyear == 200] = maxima
    return values


def on_record(maxima, area_km2=1000, **keys):
    keys = {"site": {"area_km2": area_km2}, "method": {"name": "record"}} | keys
    return assess(make_study(keys, flow_m3s=record(maxima)))


def with_known_flow(site=None, **flood):
    return assess(make_study({"site": {"area_km2": 65} | (site or {}), "flood": flood} | KNOWN))


def basis(assessment):
    return assessment_data(assessment)["flood"]["basis"]


def test_a_long_record_stands_alone_and_gives_the_worked_example():
    assessment = on_record(MAXIMA)
    table = assessment_tables(assessment)["flood"]
    assert basis(assessment) == ["record"]
    assert table.daily_m3s[[2, 10, 50, 100]].tolist() == pytest.approx([484.8, 698.8, 890.1, 972.0], rel=0.01)
    assert (table.peak_m3s / table.daily_m3s).tolist() == pytest.approx([1.335] * 6, abs=0.001)  # 1 + 2.66 / 1000^0.3


def test_a_records_range_holds_the_true_flood_about_nine_times_in_ten():
    truth, random = stats.genextreme(-0.1, 300, 130), np.random.default_rng(1)
    first, floods = on_record(MAXIMA[:15]), []
    for _ in range(200):
        flows = first.records.flow.with_values(record(truth.rvs(15, random).clip(40)).to_numpy())
        floods.append(with_flood(replace(first, records=replace(first.records, flow=flows)), FloodSettings()).flood)
    limits = np.array([flood.at_design_period(flood.daily)[1:] for flood in floods])
    assert 0.85 <= np.mean((limits[:, 0] < truth.ppf(0.99)) & (truth.ppf(0.99) < limits[:, 1])) <= 0.97


def test_floods_measured_elsewhere_move_by_the_area_to_the_power_of_0_8():
    here, moved = on_record(MAXIMA).flood, on_record(MAXIMA, area_km2=500, flow={"area_km2": 1000}).flood
    assert moved.daily.flow_m3s == pytest.approx(here.daily.flow_m3s * 0.5**0.8)


def test_a_short_record_is_averaged_with_the_regression_and_has_a_wider_range():
    short, long = on_record(MAXIMA[:3]), on_record(MAXIMA)
    assert basis(short) == ["record", "mean"]
    assert (
        short.flood.daily.high_m3s / short.flood.daily.low_m3s > long.flood.daily.high_m3s / long.flood.daily.low_m3s
    ).all()


def test_a_neighbours_floods_count(tmp_path):
    def beside(maxima):
        record(maxima).rename("Flow (m3/s)").to_csv(tmp_path / "donor.csv", index_label="Date")
        donor = {"file": tmp_path / "donor.csv", "area_km2": 1000}
        return assess(make_study({"site": {"area_km2": 800}, "donor": donor, "method": {"name": "area-ratio"}}))

    usual, doubled = beside(MAXIMA), beside(2 * np.array(MAXIMA))
    assert basis(usual) == ["neighbour", "mean"]
    assert 1.4 < doubled.flood.design_peak_m3s / usual.flood.design_peak_m3s < 2


def test_monthly_means_are_not_taken_for_floods():
    study = make_study({"site": {"area_km2": 1000}}, flow_m3s=record(MAXIMA).resample("MS").mean())
    assessment = assess(study)
    assert basis(assessment) == ["mean"]
    assert assessment.flood.daily.flow_m3s[0] > np.nanmax(assessment.records.flow.values)


def test_the_flood_at_a_spring_is_that_of_its_catchment():
    site = {"area_km2": 20} | NEPAL
    small, large = (assess(make_study({"site": site, "flow": {"constant_m3s": flow}})) for flow in (0.01, 0.5))
    assert basis(small) == ["rain"]
    assert small.flood.design_peak_m3s == large.flood.design_peak_m3s > 20


def test_a_canals_steady_record_is_no_record_of_floods():
    assert "record" not in basis(on_record([25.0] * 12))


@pytest.mark.parametrize("area_km2", [0.001, 3, 7_000_000])
@pytest.mark.parametrize("position", [{}, NEPAL, {"latitude": 23, "longitude": 10}, {"latitude": 70, "longitude": -45}])
@pytest.mark.parametrize("flow", [{"constant_m3s": 0.1}, {"curve_m3s": {"10": 2, "50": 0.5, "95": 0}}])
def test_every_study_with_an_area_has_ordered_floods(area_km2, position, flow):
    keys = {"site": {"area_km2": area_km2} | position, "flow": flow, "flood": {"return_years": 10_000}}
    table = assessment_tables(assess(make_study(keys)))["flood"]
    assert table.index.tolist() == [2, 5, 10, 20, 50, 100, 10_000]
    assert (table > 0).all(axis=None)
    assert (table.diff().iloc[1:] >= 0).all(axis=None)
    assert table.eval("daily_low_m3s < daily_m3s < daily_high_m3s and peak_low_m3s < peak_m3s < peak_high_m3s").all()
    assert table.eval("daily_m3s < peak_m3s").all()


def test_no_area_gives_no_flood():
    assessment = assess(make_study(KNOWN))
    assert assessment.flood is None
    assert assessment_data(assessment)["flood"] is None
    assert flood_paragraphs(assessment) == []


def test_the_walls_stand_half_a_metre_above_the_design_flood():
    assert with_known_flow().flood.wall_height_m is None
    flood = with_known_flow(design_peak_m3s=124, weir_width_m=10).flood
    assert (flood.design_peak_m3s, flood.wall_height_m) == pytest.approx((124, 4.5))


def test_nepals_formulas_are_listed_only_there():
    peaks = {other.code: other.peak_m3s for other in with_known_flow(NEPAL).flood.customary}
    assert peaks == pytest.approx({"wecs": 317.1, "dhm": 418.1}, rel=1e-3)
    assert not with_known_flow({"latitude": -13, "longitude": -72}).flood.customary


def test_the_rational_method_takes_gumbels_rain_from_the_record():
    """The maxima have a mean of 101.9 and a second L-moment of 15.68 mm, so Gumbel's 100-year rain is 192.9 mm."""
    keys = {"site": {"area_km2": 8}, "flood": {"flow_path_m": 4000, "flow_path_slope": 0.04, "runoff_coefficient": 0.4}}
    flood = assess(make_study(keys | KNOWN, rain_mm=record(np.array(MAXIMA) / 5, base=4))).flood
    assert [other.code for other in flood.customary] == ["rational", "scs"]
    assert flood.customary[0].peak_m3s == pytest.approx(82.81 / 205 * 1.13 * 192.9, rel=1e-3)


MARKS = {"marks_area_m2": 120, "marks_perimeter_m": 48, "marks_slope": 0.004, "marks_manning_n": 0.035}


@pytest.mark.parametrize(
    ("code", "settings"),
    [
        ("flood_below_measured_flow", MARKS),
        ("flood_above_world_envelope", MARKS | {"marks_slope": 0.5}),
        ("flood_marks_incomplete", {"marks_slope": 0.01}),
        ("flood_marks_incomplete", MARKS | {"marks_area_m2": 9, "marks_perimeter_m": 1}),
        ("chosen_flood_is_low", {"design_peak_m3s": 5}),
        ("weir_width_unlikely", {"weir_width_m": 0.5}),
        ("weir_width_unlikely", {"weir_width_m": 1200}),
    ],
)
def test_a_flood_warning_leaves_the_verdict_alone(code, settings):
    plain, warned = with_known_flow(), with_known_flow(**settings)
    assert not coded(plain, code)
    assert coded(warned, code)
    assert warned.verdict.text == plain.verdict.text


def test_a_recorded_flow_above_the_design_flood_is_warned_of():
    assert not coded(on_record(MAXIMA), "flood_below_measured_flow")
    assert coded(on_record(MAXIMA, flood={"return_years": 10}), "flood_below_measured_flow")


def test_a_far_higher_customary_flood_is_named_until_it_is_chosen_as_shown():
    """DHM 2004 gives 20.7 x 1510^0.72 = 4,026 m3/s, which is shown as 4,000."""
    assessment = on_record(MAXIMA, site=NEPAL | {"area_km2": 1510})
    assert "DHM 2004 gives 4,000" in coded(assessment, "customary_flood_is_higher")[0].text
    assert not coded(with_flood(assessment, FloodSettings(design_peak_m3s=4000)), "customary_flood_is_higher")


def test_another_plant_keeps_the_flood():
    assessment = with_known_flow()
    assert replan(assessment, Plant(gross_head_m=40)).flood is assessment.flood


def test_the_settings_are_saved_and_checked(tmp_path):
    study = with_known_flow(return_years=50, weir_width_m=12.5, **MARKS).study
    save_study(study, tmp_path / "weir.headrace")
    assert open_study(tmp_path / "weir.headrace").flood == study.flood
    with pytest.raises(InputError) as refusal:
        with_known_flow(return_years=1)
    assert refusal.value.key == "flood.return_years"


def with_storms(area_km2, years=20, **flood):
    keys = {"site": {"area_km2": area_km2}, "flow": {"constant_m3s": 0.05}, "flood": flood}
    return assess(make_study(keys, rain_mm=record(np.array(MAXIMA[:years]) / 5, base=4)))


def test_storm_formulas_raise_a_steep_catchments_peaks_but_not_its_daily_floods():
    steep, flat = (with_storms(2, flow_path_m=2000, flow_path_slope=slope).flood for slope in (0.3, 1e-5))
    formulas_m3s = np.mean([other.peak_m3s for other in steep.customary])
    assert flat.peak.flow_m3s == pytest.approx(flat.daily.flow_m3s * (1 + 2.66 * 2**-0.3))  # never lowered
    assert np.array_equal(steep.daily, flat.daily)
    assert np.greater(steep.peak, flat.peak).all()
    assert np.sqrt(flat.design_peak_m3s * formulas_m3s) < steep.design_peak_m3s < formulas_m3s < steep.peak.high_m3s[-1]


def test_nepals_formulas_raise_the_peaks_unless_a_long_record_stands_alone():
    regional, recorded = with_known_flow(NEPAL).flood, on_record(MAXIMA, site=NEPAL | {"area_km2": 1000}).flood
    assert regional.design_peak_m3s > 1.1 * regional.daily.flow_m3s[-1] * (1 + 2.66 * 65**-0.3)
    assert recorded.peak.flow_m3s == pytest.approx(recorded.daily.flow_m3s * 1.335, rel=1e-3)


def test_a_small_catchment_takes_hacks_length_and_what_storms_lack_is_said():
    small = with_storms(2.59)  # one square mile, so 1.4 miles
    assert "2253 m" in str(small.flood.customary[0].inputs)
    assert "SCS peaks need" not in flood_paragraphs(small)[1]
    for lacking in (with_storms(2.59, years=9), with_storms(80)):
        assert not lacking.flood.customary
        assert "SCS peaks need" in flood_paragraphs(lacking)[1]


def test_higher_marks_become_the_design_flood_everywhere():
    """The marks give 399.4 m3/s, which rises (399.4 / 1.55 / 30)^(2/3) = 4.19 m."""
    assessment = with_known_flow(weir_width_m=30, **MARKS)
    data, first_page = assessment_data(assessment)["flood"], key_figures_table(assessment)
    levels = [data[key] for key in ("design_peak_m3s", "flood_level_m", "wall_height_m")]
    assert levels == pytest.approx([399.4, 4.19, 4.69], rel=2e-3)
    assert data["wall_height_high_m"] == pytest.approx((data["peak_high_m3s"][-1] / 46.5) ** (2 / 3) + 0.5)
    assert "raised to 400" in flood_paragraphs(assessment)[0]
    assert "400" in [row[1] for row in first_page.rows]
    assert "glacial lakes" in first_page.caption


def flashy(years=15):
    random, days = np.random.default_rng(1), pd.date_range("2000-01-01", f"{1999 + years}-12-31")
    storms = random.pareto(2.5, len(days)) * (random.random(len(days)) < 0.3)
    return pd.Series(0.3 + signal.lfilter([1], [1, -0.6], 2 * storms), days)


@pytest.mark.parametrize("years", [3, 15])
@pytest.mark.parametrize("spoil", [lambda q: q.clip(upper=4), lambda q: q.where(q < 6), lambda q: q / 30])
def test_a_record_that_misses_its_floods_gives_way_to_the_regression(spoil, years):
    keys = {"site": {"area_km2": 30, "mean_rain_mm": 2500}, "method": {"name": "record"}}
    whole, spoilt = (assess(make_study(keys, flow_m3s=flows)) for flows in (flashy(years), spoil(flashy(years))))
    assert (basis(whole)[0], bool(coded(whole, "record_misses_floods"))) == ("record", False)
    assert "record" not in basis(spoilt)
    assert "record_misses_floods" in [notice.code for notice in spoilt.flood.notices]
    assert spoilt.flood.peak.high_m3s[-1] > whole.flood.design_peak_m3s > spoilt.flood.peak.low_m3s[-1]


def test_gaps_by_chance_leave_a_record_standing():
    flows = flashy().where(np.random.default_rng(2).random(len(flashy())) > 0.1)
    assert basis(assess(make_study({"site": {"area_km2": 30}}, flow_m3s=flows))) == ["record"]


@pytest.mark.parametrize("position", [{}, {"latitude": 10.5, "longitude": -84.5}])
def test_a_spring_has_the_same_flood_however_its_flow_is_given(position):
    site, steady = {"site": {"area_km2": 30} | position}, 0.05 + flashy(12) / 1e4
    studies = [make_study(site | {"flow": flow}) for flow in ({"constant_m3s": 0.05}, {"monthly_m3s": [0.05] * 12})]
    studies += [make_study(site, flow_m3s=steady), make_study(site, gaugings_m3s=steady[:360:30])][: 1 + bool(position)]
    constant, *others = (assess(study).flood.design_peak_m3s for study in studies)
    assert others == pytest.approx([constant] * len(others))


def test_flows_far_under_the_water_balance_take_the_regression_on_the_rain():
    gaugings = flashy(1)[::30] / 50
    study = make_study({"site": {"area_km2": 30, "latitude": 10.5, "longitude": -84.5}}, gaugings_m3s=gaugings)
    assert basis(assess(study)) == ["rain"]


@pytest.mark.parametrize(("years", "code"), [(100, "flood_below_measured_flow"), (10_000, "flood_outlier")])
def test_a_mistyped_day_is_named_with_its_date(years, code):
    assessment = on_record([4100, *MAXIMA[1:]], flood={"return_years": years})
    assert "4,100 m³/s measured on 1990-07-19" in coded(assessment, code)[0].text
    assert assessment.flood.design_peak_m3s >= 4100 * 1.334


@pytest.mark.parametrize("start", ["2000-01-01", "2000-04-01", "2000-07-01", "2000-10-01"])
def test_ten_years_give_at_most_ten_maxima(start):
    flows = flashy()[start:][:3652]
    flows.iloc[[5, -5]] = 60, 70
    [source] = assess(make_study({"site": {"area_km2": 30}}, flow_m3s=flows)).flood.sources
    assert (len(source.maxima_m3s), max(source.maxima_m3s)) == (10, max(flows))


def test_more_land_below_3000_m_than_in_all_is_warned_of():
    keys = {"site": {"area_km2": 18}, "method": {"options": {"area_below_3000_km2": 180}}}
    assert coded(assess(make_study(keys | KNOWN)), "low_area_above_area")


def test_the_chart_has_the_maxima_and_the_formulas_and_the_tables_round_as_the_sentences():
    assessment = on_record(MAXIMA, site=NEPAL | {"area_km2": 1000})
    *_curves, maxima, customary = flood_chart(assessment).traces
    assert (sorted(maxima.y), maxima.x[0]) == (sorted(MAXIMA), pytest.approx(20.12 / 0.56))
    assert customary.y[1] == pytest.approx(20.7 * 1000**0.72, rel=1e-3)
    by_period, by_formula = flood_tables(assessment)
    assert (by_period.rows[-1][1], by_formula.rows[1][1]) == (1300, 3000)
    assert "about 1,300" in flood_paragraphs(assessment)[0]
    assert "skewness" in flood_paragraphs(assessment)[1]


def test_a_peak_observed_at_another_gauge_moves_to_the_intake_as_the_maxima_do():
    # 4,100 m3/s on 10,000 km2 are 4100 x 0.1^0.8 = 649.8 on 1,000 km2, where Fuller's ratio is 1.335.
    study = make_study({"site": {"area_km2": 1000}, "method": {"name": "record"}}, flow_m3s=record([4100, *MAXIMA[1:]]))
    assessment = assess(study.changed(flow=study.flow.changed(area_km2=10_000)))
    assert assessment.flood.observed_peak_m3s == pytest.approx(649.8 * 1.335, rel=1e-3)
    assert any("4,100 m³/s measured" in notice.text for notice in assessment.flood.notices)


def test_an_outlier_is_named_though_the_flood_marks_are_higher():
    marks = {"marks_area_m2": 1000, "marks_perimeter_m": 120, "marks_slope": 0.005, "return_years": 10_000}
    assessment = on_record([4100, *MAXIMA[1:]], flood=marks)
    assert assessment.flood.observed_peak_m3s > 4100 * 1.335
    assert "measured on 1990-07-19" in coded(assessment, "flood_outlier")[0].text


def with_no_area(**flood):
    plant = {"gross_head_m": 50.0, "supply": "grid"}
    return assess(Study(flow={"constant_m3s": 0.2}, flood={"weir_width_m": 10.0} | flood, plant=plant))


def test_with_no_area_and_no_flood_the_walls_are_said_not_to_be_sized():
    assessment = with_no_area()
    assert assessment.flood is None
    assert "flood_walls_not_sized" in [notice.code for notice in assessment.notices]


def test_with_no_area_the_users_own_flood_sets_the_level_and_the_walls():
    """124 m3/s rise (124 / 1.55 / 10)^(2/3) = 4 m."""
    assessment = with_no_area(design_peak_m3s=124.0)
    data = assessment_data(assessment)["flood"]
    assert (data["flood_level_m"], data["wall_height_m"]) == pytest.approx((4, 4.5))
    assert (data["peak_m3s"], data["wall_height_high_m"], flood_chart(assessment)) == ([], None, None)
    assert assessment.plant.scheme.waterway.intake.masonry_m3 > with_no_area().plant.scheme.waterway.intake.masonry_m3
    assert "flood_walls_not_sized" not in [notice.code for notice in assessment.notices]
    assert "4.0 m above the crest, and the walls 4.5 m" in flood_paragraphs(assessment)[0]
    assert "124" in [row[1] for row in key_figures_table(assessment).rows]
    assert coded(with_no_area(design_peak_m3s=124.0, weir_width_m=1.0), "weir_width_unlikely")


@pytest.mark.parametrize(
    ("flood", "is_low"),
    [
        ({"design_peak_m3s": 124.0}, False),
        ({"design_peak_m3s": 0.7}, True),
        ({"design_peak_m3s": 5.0, "marks_area_m2": 20.0, "marks_perimeter_m": 15.0, "marks_slope": 0.02}, True),
    ],
)
def test_with_no_area_the_users_own_flood_is_held_against_the_flows_and_the_marks(flood, is_low):
    found = {notice.code for notice in with_no_area(**flood).notices}
    assert bool(found & {"flood_below_measured_flow", "chosen_flood_near_usual_flow"}) == is_low
