"""Fixing a plant's design, by writing its recommended sizes into the study's own keys, and freeing it again."""

import math
from typing import Any, get_args
from ..study.plant import Plant, SizeKey
from .line import CONDUCTOR_NAMES
from .scheme import Scheme
from .turbine.runner import size_runner

Sizes = dict[str, Any]  # by their study keys; None for what the plant does not have
PART_SIZES = ("penstock_material", "penstock_diameter_m", "slope", "voltage_v", "conductor")


def sizes_of(scheme: Scheme) -> Sizes:
    """Return the values of the study keys that decide this plant. A belt's or a gear's speed follows from them."""
    pipe, canal, line, runner = scheme.penstock, scheme.waterway.canal, scheme.line, size_runner(scheme)
    return {
        "design_flow_m3s": scheme.design_flow_m3s,
        "turbine": scheme.turbine and scheme.turbine.name,
        "units": scheme.machine.units,
        "jets": scheme.jets,
        "speed_rpm": scheme.settings.speed_rpm or (round(runner.speed_rpm, 1) if runner and runner.direct else None),
        "penstock_material": pipe and pipe.material,
        "penstock_diameter_m": pipe and round(pipe.diameter_m, 10),
        "slope": canal and round(float(canal.slope), 12),
        "voltage_v": line and float(line.voltage_v),
        "conductor": line and CONDUCTOR_NAMES[line.conductor_index],
    }


def is_fixed(scheme: Scheme) -> bool:
    """Return whether the study gives the design flow, machine and penstock, so that no new flows can resize them."""
    given, sizes = _given_sizes(scheme.settings), sizes_of(scheme)
    searched = ("design_flow_m3s", "turbine", "units", "jets", "penstock_material", "penstock_diameter_m")
    return all(given[key] for key in searched if sizes[key])


def fixed(settings: Plant, scheme: Scheme) -> Plant:
    """Return the settings with the sizes of this plant, and with the keys that this changed in `fixed_keys`."""
    given, sizes = _given_sizes(settings), sizes_of(scheme)
    for key, size in sizes.items():  # What is given stays if this plant has that size, or lacks that part.
        is_same = isinstance(size, float) and math.isclose(size, given[key] or 0, rel_tol=1e-7)
        sizes[key] = given[key] if is_same or (size is None and key in PART_SIZES) else size
    keys = tuple(key for key in given if sizes[key] and (sizes[key] != given[key] or key in settings.fixed_keys))
    return _with_sizes(settings, sizes).changed(fixed_keys=keys)


def freed(settings: Plant) -> Plant:
    """Return the settings without the sizes that fixing filled in, or without any if the user gave them all."""
    keys = settings.fixed_keys or get_args(SizeKey)
    return _with_sizes(settings, _given_sizes(settings) | dict.fromkeys(keys)).changed(fixed_keys=())


def _given_sizes(settings: Plant) -> Sizes:
    values = dict(settings) | dict(settings.canal or ()) | dict(settings.line or ())
    return {key: values.get(key) for key in get_args(SizeKey)}


def _with_sizes(settings: Plant, sizes: Sizes) -> Plant:
    canal = settings.canal and settings.canal.changed(slope=sizes["slope"])
    line = settings.line and settings.line.changed(voltage_v=sizes["voltage_v"], conductor=sizes["conductor"])
    return settings.changed(canal=canal, line=line, **{key: sizes[key] for key in sizes if key in Plant.model_fields})
