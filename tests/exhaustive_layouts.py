"""An exhaustive search for layouts, with no screening: every pair gets its route and its own best plant."""

from dataclasses import replace
from engine.assess import assess, hydrology_of
from engine.layouts.network import find_network
from engine.plant.plan import plan
from engine.study.plant import NEW_PLANT_DEFAULTS, Plant
from engine.terrain.hillside import set_out_route
from engine.terrain.route import HEAD_ERROR_M, Waypoints


def costs_of_every_pair(study, stride=1):
    """Return the cost of a kWh by the (intake, powerhouse) positions, on the site's flows scaled by area."""
    site_map, costs = study.site_map, {}
    network, water = find_network(site_map.delineator, site_map.catchment), hydrology_of(assess(study))
    hillside, routing = network.hillside, network.hillside.routing
    for intake in network.intakes[::stride].tolist():
        outlet, outlet_m = hillside.position_of(intake), float(routing.heights_m.flat[intake])
        catchment = replace(site_map.catchment, outlet=outlet, outlet_m=outlet_m)
        scale = float(routing.accumulation_km2.flat[intake]) / study.site.area_km2
        flows = water.flows.with_values(water.flows.values * scale)
        scaled = replace(water, flows=flows, mean_m3s=water.mean_m3s * scale, likely_curves=None, flood_wall_m=None)
        for cell in network.course_below(intake)[::stride].tolist():
            if not network.is_sound.flat[cell] or outlet_m - routing.heights_m.flat[cell] < HEAD_ERROR_M:
                continue
            route = set_out_route(hillside, catchment, hillside.position_of(cell), Waypoints(canal=True))
            if route.notices or route.hillside_deg > 45:
                continue
            canal = {"length_m": route.canal_length_m, "hillside_deg": route.hillside_deg, "crossings": route.crossings}
            lengths = {"gross_head_m": route.head_m, "penstock_length_m": route.penstock_length_m, "canal": canal}
            if plant := plan(Plant(**lengths, **NEW_PLANT_DEFAULTS), scaled).plant:
                costs[outlet, hillside.position_of(cell)] = plant.cost_per_kwh
    return costs
