"""Fixing a design changes no number, and other flows then change only its energy. The sites are made up."""

import numpy as np
import pytest
from engine.assess import assess
from engine.example import write_example
from engine.plant.fixing import fixed, freed, is_fixed
from engine.plant.plan import plan
from engine.storage import open_study, save_study
from engine.study.plant import Plant
from tests.engine.plant.sites import every_view, hydrology_of, made_up_river, planned


def random_site(seed):
    """Return the settings of a village or grid scheme, with or without each part, and its river's mean flow."""
    rng = np.random.default_rng(seed)
    head_m, mean_m3s = round(10 ** rng.uniform(0.6, 2.5), 1), 10 ** rng.uniform(-1.5, 0.7)
    kw = 7 * head_m * mean_m3s

    def pick(*values):
        return values[rng.integers(len(values))]

    demand = pick({"households": int(kw) + 5}, {"constant_kw": kw / 5}, {"constant_kw": kw * 1.5})
    quote = {"price_per_kwh": 0.2, "machinery_cost": 900 * kw, "machinery_kw": kw}
    per_kw = {"price_per_kwh": 0.15, "investment_low_per_kw": 2000, "investment_high_per_kw": 4000}
    keys = pick({"supply": "isolated", "demand": demand}, {"supply": "grid"}, {"demand": demand}, {}) | {
        "penstock_length_m": pick(None, 2 * head_m, 3 * head_m, 8 * head_m),
        "canal": pick(None, {"length_m": 8 * head_m, "lining": pick("earth", "masonry", "concrete", "pipe")}),
        "line": pick(None, {"length_km": pick(0.5, 6.0)}),
        "pond_m3": pick(0, 0, 3000 * mean_m3s),
        "money": pick(None, {"price_per_kwh": 0.12}, quote, per_kw),
        "residual_rule": pick(None, "mean"),
        "frequency_hz": pick(50, 60),
    }
    own = pick({}, {}, {}, {"efficiency": 0.6}, {"units": 2}, {"turbine_maker": "workshop"}, {"aim": "aepc"})
    return Plant(gross_head_m=head_m, **keys, **own), mean_m3s


def as_built(plant):
    """All that is ordered or built, and what it costs."""
    scheme, runner, spec = plant.scheme, plant.runner, plant.penstock_spec
    built = {"kw": scheme.rated_kw, "flow": scheme.design_flow_m3s, "jets": scheme.jets, "units": scheme.machine.units}
    built |= {"turbine": scheme.turbine and scheme.turbine.name} | (vars(runner) if runner else {})
    built |= vars(spec.pipe) | {"sdr": spec.sdr, "kg": spec.mass_kg} if spec else {}
    for name, part in {"canal": scheme.waterway.canal, "line": scheme.line, "forebay": scheme.forebay}.items():
        built |= {f"{name} {key}": float(value) for key, value in vars(part).items()} if part else {}
    return built | {line.key: float(line.amount) for line in plant.bill.lines} | {"total": float(plant.bill.total)}


def earned(plant):
    npv = plant.appraisal and plant.appraisal.expected.npv
    return [plant.energy.mean_mwh, plant.used_mwh, plant.energy.firm_kw, plant.cost_per_kwh, npv]


@pytest.mark.parametrize("seed", range(30))
def test_fixing_changes_no_number_and_other_flows_change_only_the_energy(seed):
    settings, mean_m3s = random_site(seed)
    river, drier = (hydrology_of(made_up_river(share * mean_m3s, spread)) for share, spread in ((1, 0.7), (0.6, 0.9)))
    free = plan(settings, river).plant
    held = fixed(settings, free.scheme)
    same, later = plan(held, river).plant, plan(held, drier).plant
    assert (is_fixed(free.scheme), is_fixed(same.scheme)) == (False, True)
    assert as_built(same) == pytest.approx(as_built(free))
    assert earned(same) == pytest.approx(earned(free))
    assert as_built(later) == pytest.approx(as_built(free))
    assert later.energy.mean_mwh < free.energy.mean_mwh
    assert (freed(held), fixed(held, later.scheme)) == (settings, held)


def test_after_new_gaugings_only_the_flood_walls_and_the_environmental_flow_follow(tmp_path):
    study = open_study(write_example(tmp_path))
    study = study.changed(plant=study.plant.changed(residual_flow_m3s=None, residual_rule="mean"))
    before = assess(study).plant
    save_study(study.changed(plant=fixed(study.plant, before.scheme)), tmp_path / "fixed.headrace")
    held = open_study(tmp_path / "fixed.headrace")
    rows = [row.changed(flow_m3s=0.6 * row.flow_m3s) for row in held.gaugings.rows]
    after = assess(held.changed(gaugings=held.gaugings.changed(rows=rows))).plant
    old, new = as_built(before), as_built(after)
    moved = {key for key in old if new[key] != pytest.approx(old[key])}
    assert moved == {"weir", "transport", "engineering", "contingency", "total"}  # the walls, and the shares of them
    assert after.supply.mean_residual_m3s < before.supply.mean_residual_m3s
    assert freed(held.plant) == study.plant


def test_freeing_a_design_that_was_typed_whole_clears_its_sizes():
    site = {"gross_head_m": 60, "penstock_length_m": 200}
    sizes = {"design_flow_m3s": 0.05, "turbine": "crossflow", "units": 1, "penstock_material": "steel"}
    assert not is_fixed(planned(**site, **sizes).plant.scheme)
    assert is_fixed(planned(**site, **sizes, penstock_diameter_m=0.2).plant.scheme)
    assert freed(Plant(**site, **sizes, penstock_diameter_m=0.2)) == Plant(**site)


def test_recommended_jets_keep_their_surcharge_on_a_quote_and_the_pipe_keeps_its_order():
    money = {"price_per_kwh": 0.2, "machinery_cost": 20_000, "machinery_kw": 30}
    site = {"gross_head_m": 40, "penstock_length_m": 200, "turbine": "pelton", "penstock_material": "hdpe"}
    free = planned(**site, money=money).plant
    held = planned(**dict(fixed(Plant(**site, money=money), free.scheme))).plant
    assert free.scheme.jets > 1
    assert as_built(held) == pytest.approx(as_built(free))
    assert not any("next size" in item.caption for item in every_view(held))


def test_typed_sizes_stay_if_they_are_not_round_or_belong_to_a_part_that_was_added():
    canal = {"length_m": 400, "slope": 1 / 300}
    site = {"gross_head_m": 60, "penstock_length_m": 200, "penstock_diameter_m": 12 * 0.0254}
    settings = Plant(**site, canal=canal, line={"length_km": 2, "voltage_v": 11_000, "conductor": "dog"})
    for built in (planned(**dict(settings)), planned(gross_head_m=60)):
        held = fixed(settings, built.plant.scheme)
        assert (held.canal, held.line, freed(held)) == (settings.canal, settings.line, settings)


def test_a_design_that_was_typed_whole_keeps_its_reason():
    site = {"gross_head_m": 60, "design_flow_m3s": 0.05, "turbine": "crossflow", "units": 1}
    plant = planned(**site).plant
    assert is_fixed(plant.scheme)
    assert "The design flow is the one that you set." in map(str, plant.reasons)
