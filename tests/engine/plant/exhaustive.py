"""The search done the slow way: each plant built alone, on every pipe that is sold, and run on every day's flow."""

import numpy as np
from engine.plant.money.bill import scheme_bill
from engine.plant.penstock.catalogue import MATERIALS
from engine.plant.penstock.choice import max_velocity_m_s
from engine.plant.penstock.hydraulics import Duty, Penstock
from engine.plant.scheme import Scheme
from engine.plant.sizing.search_space import all_machines, design_flows_m3s


def every_pipe(settings, flow_m3s, case):
    duty = Duty.of(settings, settings.gross_head_m)
    for name in [settings.penstock_material] if settings.penstock_material else MATERIALS:
        material = MATERIALS[name]
        bores_m, walls_m = material.size_wall(duty, flow_m3s, case, np.array(material.sizes_mm) / 1000)
        speeds = flow_m3s / (np.pi / 4 * bores_m**2)
        pressures_m = settings.gross_head_m + material.surge_m(duty, flow_m3s, case, bores_m, walls_m)
        sound = (speeds > 0.2) & (speeds <= max_velocity_m_s(name, settings.gross_head_m))
        sound &= material.rating_m(duty, bores_m, walls_m) >= pressures_m
        for bore_m, wall_m in zip(bores_m[sound], walls_m[sound], strict=True):
            pipe = Penstock(settings.penstock_length_m, bore_m, name, 0, wall_m)
            if (loss_m := pipe.loss_m(flow_m3s)) <= 0.1 * settings.gross_head_m:
                yield pipe, settings.gross_head_m - loss_m


def every_plant(basis):
    """With its net present value and payback, for all its energy sold under the indicative terms."""
    settings, spare = basis.settings, basis.supply.available
    for flow_m3s in design_flows_m3s(basis, False).tolist():
        machines = list(all_machines(settings))
        pipes = {case: list(every_pipe(settings, flow_m3s, case)) for case in {one.surge_case for one in machines}}
        for machine in machines:
            for pipe, head_m in pipes[machine.surge_case]:
                unit_m3s, jets = flow_m3s / machine.units, machine.jets or 6
                limit = {"pelton": 1, "turgo": 2}.get(machine.turbine.name, 0) * min(0.025, 0.093 / head_m**0.25)
                fast = (
                    settings.jets or jets == 6 or 60 * limit * (9.81 * head_m) ** 0.75 * (jets / unit_m3s) ** 0.5 >= 500
                )
                if fast and machine.turbine.suits(head_m, unit_m3s) and machine.drive(head_m, flow_m3s).within_limits:
                    scheme = Scheme(machine, flow_m3s, pipe)
                    cost = float(scheme_bill(basis.money, scheme).total)
                    net = scheme.power_kw(spare.flow_m3s).mean() * 8766 * basis.money.sale_price_per_kwh - 0.02 * cost
                    yield scheme, net * 8.51356372 - cost, cost / net if net > 0 else np.inf
