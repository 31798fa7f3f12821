"""The long-term rain from a record, typed figures, a satellite and the atlas; and the atlas as a witness."""

import datetime as dt
import numpy as np
import pytest
from engine.core.notices import Diagnosis
from engine.core.series import Step
from engine.importing.common.reading import Kind, Reading
from engine.records.gauges import ScaledTo
from engine.records.prepare import prepare
from engine.records.rainfall import RainBasis
from engine.records.satellite import satellite_download
from engine.records.seasons import monthly_normals_mm
from engine.runtime.language import set_language
from engine.storage import open_study, save_study
from engine.study import Study

NICARAGUA = {"area_km2": 10.0, "latitude": 13.1, "longitude": -85.7}  # wet from May to November, like the made-up rain
SEASONS_MM = [40.0, 20, 20, 40, 170, 260, 220, 220, 260, 260, 100, 50]


def diagnoses(records):
    return [notice for notice in records.notices if isinstance(notice, Diagnosis)]


def test_a_position_alone_gives_rain_temperatures_and_evaporation(make):
    records = make.records(site=NICARAGUA)
    assert records.rainfall.basis is RainBasis.ATLAS
    assert records.rainfall.monthly_mm[5:10].min() > 3 * records.rainfall.monthly_mm[1:3].max()
    assert 18 < records.monthly_temperature_c.mean() < 28
    assert 1100 < records.monthly_pet_mm_per_day.mean() * 365 < 1900
    assert not make.alarms(records)


def test_the_atlas_can_be_switched_off(make):
    records = make.records(site=NICARAGUA | {"atlas": False, "longitude": 85.7})
    assert (records.rainfall.basis, records.monthly_temperature_c, records.notices) == (RainBasis.NOTHING, None, ())


def test_the_users_own_figures_win(make):
    tables = {"temperature": {"monthly_mean_c": [15.0] * 12}, "pet": {"monthly_mm_per_day": [3.0] * 12}}
    records = make.records({"monthly_mm": SEASONS_MM}, site=NICARAGUA, **tables)
    assert records.rainfall.monthly_mm == pytest.approx(SEASONS_MM)
    assert records.monthly_temperature_c == pytest.approx([15] * 12)
    assert records.monthly_pet_mm_per_day == pytest.approx([3] * 12)


def test_yearly_figures_keep_their_size_and_take_the_atlass_seasons(make):
    records = make.records(site=NICARAGUA | {"mean_rain_mm": 2337.0}, temperature={"mean_c": 19.0})
    assert records.rainfall.monthly_mm / 2337 == pytest.approx(records.atlas.rain_mm / records.atlas.yearly_mm)
    assert records.monthly_temperature_c.mean() == pytest.approx(19, abs=0.05)
    assert np.ptp(records.monthly_temperature_c) > 1


@pytest.mark.parametrize("years", [0.9, 1, 1.1, 3.9, 4.1, 8])
@pytest.mark.parametrize("site", [{}, NICARAGUA])
def test_a_yearly_figure_counts_beside_a_record_of_any_length(make, years, site):
    rainfall = make.records(make.rain(years), site=site | {"mean_rain_mm": 2500.0}).rainfall
    assert rainfall.yearly_mm * (rainfall.catchment_factor or 1) == pytest.approx(2500)


def test_the_longer_a_short_record_the_less_the_atlas_counts(make):
    wet = [make.rain(years) for years in (1, 3)]
    one, three = (make.records(rain, site=NICARAGUA) for rain in wet)
    assert 0.5 > one.rainfall.atlas_share > three.rainfall.atlas_share > 0
    assert one.atlas.yearly_mm < one.rainfall.yearly_mm < monthly_normals_mm(wet[0]).sum()
    assert make.records(make.rain(5), site=NICARAGUA).rainfall.atlas_share == 0


@pytest.mark.parametrize(
    ("rain", "site", "key", "words"),
    [
        (np.multiply(SEASONS_MM, 10), {}, "rain", "tenths of a millimetre"),
        (np.divide(SEASONS_MM, 25.4), {}, "rain", "inches"),
        (np.divide(SEASONS_MM, 10), {}, "rain", "centimetres"),
        (np.roll(SEASONS_MM, 6), {}, "rain", "half a year out"),
        (SEASONS_MM, {"longitude": 85.7}, "site.latitude", "is at sea. Most likely the longitude has the wrong sign"),
        (np.roll(SEASONS_MM, 6), {"latitude": 13.0, "longitude": 28.0}, "site.latitude", "latitude has the wrong sign"),
        (None, {"latitude": 13.5, "longitude": -71.97, "elevation_m": 4000.0}, "site.latitude", "13.50000° S"),
        (
            None,
            {"latitude": 2.9, "longitude": -75.2, "elevation_m": 1000.0, "mean_rain_mm": 60.0},
            "site.mean_rain_mm",
            "inches",
        ),
        (None, {"latitude": 52.5, "longitude": 21.0, "elevation_m": 5000.0}, "site.elevation_m", None),
    ],
)
def test_the_atlas_names_an_input_error(make, rain, site, key, words):
    records = make.records(*[] if rain is None else [{"monthly_mm": np.array(rain).tolist()}], site=NICARAGUA | site)
    assert records.notices[0].key == key
    assert words in diagnoses(records)[0].text if words else not diagnoses(records)


def test_a_desert_that_the_atlas_knows_is_no_wrong_unit(make):
    lima = {"latitude": -12.05, "longitude": -77.05, "mean_rain_mm": 120.0}
    assert diagnoses(make.records(site=lima | {"atlas": False}))
    assert not make.alarms(make.records(site=lima))


def satellite(series, **keys):
    return {"data": Reading(Kind.RAIN, series, satellite=True), **keys}


def test_a_gauge_keeps_its_days_and_sets_the_amounts_of_the_satellites(make):
    true = make.rain(8)
    old = make.series(true.values[:1826])
    biased = true.with_values(true.values * np.where(true.months > 8, 0.4, 0.7))
    records = make.records(old, satellite(biased))
    assert [(gauge.name, gauge.weight) for gauge in records.gauges] == [("Rain gauge", 1), ("Satellite rain", 0)]
    assert records.climate.rain.values[:1826] == pytest.approx(old.values)
    assert records.climate.from_satellite.tolist() == [False] * 1826 + [True] * (len(true) - 1826)
    later = make.series(records.climate.rain.values[1826:], "2006-01-01")
    assert monthly_normals_mm(later)[4:11] == pytest.approx(
        monthly_normals_mm(make.series(true.values[1826:], "2006-01-01"))[4:11], rel=0.06
    )


def test_a_gauges_monthly_totals_are_kept_and_split_by_the_satellites_days(make):
    true = make.rain(5)
    climate = make.records(true.totals(Step.MONTH), satellite(true.with_values(true.values * 2))).climate
    assert climate.rain.values == pytest.approx(true.values)


def test_typed_figures_set_the_amounts_of_satellite_rain(make):
    with_means = make.records({"monthly_mm": SEASONS_MM}, satellite(make.rain(8)))
    assert with_means.rainfall.basis is RainBasis.DAYS
    assert with_means.rainfall.monthly_mm == pytest.approx(SEASONS_MM, rel=0.01)
    assert make.records(satellite(make.rain(8)), site={"mean_rain_mm": 900.0}).rainfall.yearly_mm == pytest.approx(
        900, 0.01
    )


@pytest.mark.parametrize(
    ("shown", "said", "is_satellite"), [(True, None, True), (True, "gauge", False), (False, "satellite", True)]
)
def test_what_the_user_says_of_the_source_wins_and_is_saved(make, tmp_path, shown, said, is_satellite):
    table = {"data": Reading(Kind.RAIN, make.rain(1), satellite=shown), "source": said}
    save_study(Study(site={"atlas": False}, rain=[table]), tmp_path / "site.headrace")
    study = open_study(tmp_path / "site.headrace")
    assert (study.rain[0].is_satellite, study.site.atlas) == (is_satellite, False)


def test_satellite_temperatures_are_moved_to_the_catchments_height(make):
    grid = {"data": Reading(Kind.TEMPERATURE, make.series(np.full(730, 24.0)), satellite=True)}
    low, high = (make.records(site=NICARAGUA | {"elevation_m": height}, temperature=grid) for height in (400.0, 1400.0))
    assert low.monthly_temperature_c - high.monthly_temperature_c == pytest.approx(np.full(12, 6.5))


def download_for(*dates, **tables):
    rows = [{"date": date, "flow_m3s": 0.1} for date in dates]
    study = Study.model_validate({"site": NICARAGUA, "gaugings": {"rows": rows}} | tables)
    return satellite_download(study, prepare(study))


def test_the_address_is_for_this_site_and_these_dates():
    assert download_for("2015-03-01", "2015-04-30").address == (
        "https://power.larc.nasa.gov/api/temporal/daily/point?parameters=PRECTOTCORR,T2M,T2M_MAX,T2M_MIN&community=AG"
        "&longitude=-85.7000&latitude=13.1000&start=19950101&end=20150430&format=CSV"
    )
    assert download_for("1990-03-01").first == dt.date(1981, 1, 1)


def test_it_is_offered_only_where_it_would_help(make):
    rain = [make.source(make.rain(8))]
    assert download_for("2015-03-01", rain=rain)
    assert not download_for("2005-03-01", rain=rain)
    assert not download_for("1975-03-01")
    assert not download_for("2015-03-01", site=NICARAGUA | {"longitude": 85.7})


@pytest.mark.parametrize(("times", "words"), [(10, "tenths of a millimetre"), (1 / 25.4, "inches"), (1, None)])
def test_a_part_of_a_year_is_held_against_the_same_months(make, times, words):
    wet_season = make.series(make.rain(1).values[120:300] * times, "2001-05-01")
    found = diagnoses(make.records(wet_season, site=NICARAGUA))
    assert words in found[0].text if words else not found


def test_a_wet_mountainous_island_is_no_wrong_unit(make):
    assert not diagnoses(make.records(site={"latitude": 15.35, "longitude": -61.33, "mean_rain_mm": 6000.0}))


def test_an_elevation_in_feet_is_named(make):
    [notice] = diagnoses(make.records(site={"latitude": -0.45, "longitude": 37.2, "elevation_m": 6500.0}))
    assert (notice.code, notice.key) == ("input_error_shown_by_atlas", "site.elevation_m")
    assert "in feet, and is 1981 m" in notice.text


@pytest.mark.parametrize("days", [31, 90, 150])
def test_a_few_months_of_a_gauge_do_not_rescale_a_satellite_that_agrees_with_it(make, days):
    true = make.rain(8)
    gauge = make.series(true.values[120 : 120 + days], "2001-05-01")
    assert make.records(gauge, satellite(true)).climate.rain.values == pytest.approx(true.values)


@pytest.mark.parametrize(("position", "alarms"), [((13.0, -85.625), 0), ((13.0, 274.375), 0), ((10.5, -84.2), 1)])
def test_a_satellite_file_for_another_place_is_blamed(make, position, alarms):
    table = {"data": Reading(Kind.RAIN, make.rain(5), satellite=True, position=position)}
    codes = [notice.code for notice in make.alarms(make.records(table, site=NICARAGUA))]
    assert codes.count("satellite_file_far_from_site") == alarms


def test_names_and_notices_follow_a_change_of_language_without_preparing_again(make):
    records = make.records({"monthly_mm": SEASONS_MM}, satellite(make.rain(8)))
    [gauge], notice = records.gauges, make.notice(records, "satellite_rain_scaled")
    assert gauge.scaled_to is ScaledTo.NORMALS
    english = gauge.name, f"{gauge.scaled_to.value}", notice.text
    try:
        set_language("es")
        spanish = gauge.name, f"{gauge.scaled_to.value}", notice.text
    finally:
        set_language("en")
    assert all(before != after for before, after in zip(english, spanish, strict=True))
    assert spanish[2].startswith(spanish[0])
