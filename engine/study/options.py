"""Adding, choosing and keeping a study's options, each of which is stored as its differences from the chosen scheme."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any
from pydantic import ValidationError
from ..core import InputError, _
from . import Site, Study, Terrain, to_input_error
from .from_map import line_length_km, with_gauged_area
from .moves import MEASURED_TABLES, tables_at_intake, with_old_areas_noted
from .option import LAYOUT_TABLES, MAX_NAME_LENGTH, MAX_OPTIONS, TOO_MANY, Chosen, Option

Keys = dict[tuple[str, ...], Any]  # the values of nested tables by their paths, such as ("plant", "canal", "slope")
MAP, HEAD, LINE_END = ("terrain", "data"), ("plant", "gross_head_m"), ("terrain", "line_end")
AREA, MEAN_FLOW = ("site", "area_km2"), ("site", "mean_flow_m3s")
LINE, MAPPED_LINE = ("plant", "line", "length_km"), ("terrain", "from_map", "line.length_km")
SHARED_KEYS = (  # An edit to one of these reaches each option that has no value of its own.
    *(f"site.{key}" for key in ("name", "author", "atlas", "mean_rain_mm", "dries_up", "snow_fed", "large_lakes")),
    *("site.curve_number", "site.permeable_pct", "plant.supply", "plant.demand", "plant.money", "plant.frequency_hz"),
    *(f"plant.residual_{key}" for key in ("flow_m3s", "rule", "share_pct", "monthly_m3s")),
    *("plant.abstraction_monthly_m3s", "plant.abstraction_in_flows", "plant.availability_pct"),
    *("plant.water_temperature_c", "plant.sediment_kg_m3", "site.mean_flow_m3s", "plant.line_loss_pct"),
)
UNSHARED_COSTS = ("plant.money.extra_costs", "plant.money.omitted_items", "plant.money.fixed_cost")
ALTERNATIVES = (  # An option that states one key of a set takes no other from the chosen scheme.
    *({"residual_flow_m3s", "residual_monthly_m3s", key} for key in ("residual_rule", "residual_share_pct")),
    *({"sale_price_per_kwh", "sale_price_monthly_per_kwh"}, {"running_cost_pct", "running_cost_per_year"}),
)


def chosen_name(study: Study) -> str:
    return study.chosen.name or _unique_name(_("Main scheme"), (option.name for option in study.option))


def option_names(study: Study) -> list[str]:
    return [option.name if option else chosen_name(study) for option in listed_options(study)]


def listed_options(study: Study) -> list[Option | None]:
    """Return the options in their order, with None in the place of the chosen scheme."""
    index = study.chosen.place - 1
    return [*study.option[:index], None, *study.option[index:]]


def option_study(study: Study, option: Option | None) -> Study:
    """Return this option, or for None the chosen scheme, as a study with no options. Raise `InputError` if it is none.

    Its measured flows stay where they were taken. With no gross head it has no plant.
    """
    alone = study.changed(option=(), chosen=Chosen())
    if option is None:
        return alone
    if option.map_error:
        raise InputError(option.map_error)
    keys = option_keys(option, base_keys(study))
    tables = {"site": Site(), "terrain": None} | _nested(keys) | ({} if HEAD in keys else {"plant": None})
    try:
        return _with_flows_staying(study, alone.changed(**tables))
    except ValidationError as error:
        cause = to_input_error(error, Study)
        raise InputError(f"{cause.key}: {cause}") from error


def with_option(study: Study, name: str, layout: Study) -> Study:
    """Return the study with the site, terrain and plant of `layout` as its last option, under a name made unique.

    Sizes that fixing filled in are left out, and the study's known mean flow is scaled. Raise `InputError` if full.
    """
    if len(study.option) >= MAX_OPTIONS:
        raise InputError(TOO_MANY)
    option, keys, base = Option(name=_unique_name(name, option_names(study))), base_keys(layout), base_keys(study)
    keys |= _mean_flow_at(keys, base) if keys.get(MEAN_FLOW) == base.get(MEAN_FLOW) else {}
    return study.changed(option=(*study.option, as_differences(option, keys, base)))


def with_layout_added(study: Study, name: str, layout: Study) -> Study:
    """Return the study with this layout as its last option or, if it has no scheme at all yet, as its own scheme."""
    added = with_option(study, name, layout)
    return added if study.plant or study.option else without_option(added, chosen_name(added))


def with_option_chosen(study: Study, name: str) -> Study:
    """Return the study whose own scheme is the option of this name. No option's results or place in the list change."""
    listed, names = listed_options(study), option_names(study)
    if listed[index := names.index(name)] is None:
        return study
    chosen = option_study(study, listed[index])
    here, there = study.terrain, chosen.terrain
    tiles = here.data.delineator if here and here.data and there and here.files == there.files else None
    if tiles and there and there.data and not there.data.delineator:  # Tiles that were given again serve every option.
        chosen = chosen.changed(terrain=there.changed(data=replace(there.data, delineator=tiles)))
    old, new = base_keys(study), base_keys(chosen)
    former = as_differences(Option(name=chosen_name(study)), layout_keys(study), new)
    others = listed[:index] + listed[index + 1 :]
    options = tuple(as_differences(option, option_keys(option, old), new) if option else former for option in others)
    return chosen.changed(option=options, chosen=Chosen(name=name, place=index + 1))


def with_chosen_renamed(study: Study, name: str) -> Study:
    return study.changed(chosen=study.chosen.changed(name=_unique_name(name, (other.name for other in study.option))))


def without_option(study: Study, name: str) -> Study:
    """Return the study without the option of this name. If that is the chosen scheme, its neighbour is chosen."""
    if name == chosen_name(study):
        index = min(max(study.chosen.place - 2, 0), len(study.option) - 1)
        study = with_option_chosen(study, study.option[index].name)
    kept = [option for option in listed_options(study) if not option or option.name != name]
    return study.changed(option=tuple(filter(None, kept)), chosen=study.chosen.changed(place=kept.index(None) + 1))


def with_options_kept(before: Study, after: Study) -> Study:
    """Return the study `after` an edit, in which the options keep their layouts and the measured flows their place."""
    if not after.option or after.option != before.option:
        return after
    old, new = base_keys(before), base_keys(after)
    layouts = [_with_line_moved(option_keys(option, old), old, new) for option in after.option]
    is_same_mean = before.site.mean_flow_m3s == after.site.mean_flow_m3s
    has_moved = (before.site.area_km2, before.site.position) != (after.site.area_km2, after.site.position)
    if has_moved and (source := next((keys for keys in layouts if AREA in keys), None)):
        after = with_old_areas_noted(after, _with_flows_staying(before, after))
        if is_same_mean and (scaled := _mean_flow_at(new, old if AREA in old else source)):
            after = after.changed(site=after.site.changed(mean_flow_m3s=scaled[MEAN_FLOW]))
        new = base_keys(after)
    shared = {key for key in SHARED_KEYS if key.startswith("site.") or (before.plant and after.plant)}
    shared -= {"site.mean_flow_m3s"} if is_same_mean else set()  # A new area alone changes no option's mean flow.
    residual, options = {key for key in shared if key.startswith("plant.residual_")}, []  # shared all or none
    for option, keys in zip(after.option, layouts, strict=True):
        own_residual = {key: value for key, value in option.plant.items() if f"plant.{key}" in residual}
        kept = as_differences(option, keys, new, shared - residual if own_residual else shared)
        options.append(kept.changed(plant=kept.plant | own_residual))  # even where the chosen scheme has equalled it
    return after.changed(option=tuple(options))


def _with_line_moved(keys: Keys, old: Keys, new: Keys) -> Keys:
    """Return an option's keys with the chosen scheme's `new` village or grid, if it had the `old`, and a line to it."""
    if not (MAP in keys and MAP in new and keys.get(LINE_END) == old.get(LINE_END) != new.get(LINE_END)):
        return keys
    keys = keys | {LINE_END: new.get(LINE_END)}
    if keys.get(LINE) == keys.get(MAPPED_LINE):  # A typed length stays.
        keys[LINE] = keys[MAPPED_LINE] = line_length_km(keys.get(("terrain", "powerhouse")), keys[LINE_END])
    return {path: value for path, value in keys.items() if value is not None and (keys.get(LINE) or "line" not in path)}


def _mean_flow_at(keys: Keys, source: Keys) -> Keys:
    """Return the known mean flow of `source` scaled to the area of `keys`, or nothing if any of them is missing."""
    can_scale = MEAN_FLOW in source and AREA in source and AREA in keys
    return {MEAN_FLOW: source[MEAN_FLOW] * (keys[AREA] / source[AREA])} if can_scale else {}


def layout_keys(study: Study) -> Keys:
    """Return the keys of the study's site, terrain and plant that do not have their defaults, and its map."""
    tables = study.model_dump(mode="json", include=set(LAYOUT_TABLES), exclude_defaults=True, exclude_none=True)
    return _flat(tables) | ({MAP: study.site_map} if study.site_map else {})


def base_keys(study: Study) -> Keys:
    """Return the keys that the study's options may take: those of its layout, less what fixing its design filled in."""
    filled_in = ("fixed_keys", *(study.plant.fixed_keys if study.plant else ()))
    return {path: value for path, value in layout_keys(study).items() if path[-1] not in filled_in}


def option_keys(option: Option, base: Keys) -> Keys:
    """Return all the keys of an option: its own, and those of `base`, the chosen scheme's, that it takes."""
    own = _own_keys(option)
    rivals = {name for names in ALTERNATIVES if any(path[-1] in names for path in own) for name in names}
    rivals |= {"residual_share_pct"} if own.get(("plant", "residual_rule")) == "q95" else set()  # which has no share
    offered = {path: value for path, value in (base | _mean_flow_at(own, base)).items() if path[-1] not in rivals}
    return {path: value for path, value in offered.items() if not _is_among(".".join(path), option.without)} | own


def as_differences(option: Option, keys: Keys, base: Keys, shared: Collection[str] = ()) -> Option:
    """Return the option that states how these keys differ from `base`. It keeps what it says of the `shared` keys."""
    base, stated = base | _mean_flow_at(keys, base), _own_keys(option)
    if math.isclose(base.get(MEAN_FLOW, 0), keys.get(MEAN_FLOW, -1)):  # Scaling there and back rounds it.
        base[MEAN_FLOW] = keys[MEAN_FLOW]
    own = {path: value for path, value in stated.items() if _is_shared(path, shared)}
    own |= {path: value for path, value in keys.items() if base.get(path) != value and not _is_shared(path, shared)}
    without = [key for key in option.without if _is_shared(key.split("."), shared)]
    without += [".".join(path) for path in base if path not in keys and not _is_shared(path, shared)]
    data = own.pop(MAP, None)
    return Option(name=option.name, map_error=option.map_error, without=without, data=data, **_nested(own))


def _is_shared(path: Sequence[str], shared: Iterable[str]) -> bool:
    return _is_among(".".join(path), shared) and ".".join(path) not in UNSHARED_COSTS


def _own_keys(option: Option) -> Keys:
    keys = _flat({table: getattr(option, table) for table in LAYOUT_TABLES})
    return keys | ({MAP: option.data} if option.data else {})


def _flat(table: Mapping[str, Any], path: tuple[str, ...] = ()) -> Keys:
    keys: Keys = {}
    for key, value in table.items():
        keys |= _flat(value, (*path, key)) if isinstance(value, dict) else {(*path, key): value}
    return keys


def _nested(keys: Keys) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for (*parents, key), value in keys.items():
        table = tables
        for parent in parents:
            table = table.setdefault(parent, {})
        table[key] = value
    return tables


def _is_among(key: str, names: Iterable[str]) -> bool:
    """Return whether a dotted key is one of these, or lies in a table that is."""
    return any(key == name or key.startswith(f"{name}.") for name in names)


def _unique_name(name: str, taken: Iterable[str]) -> str:
    name, used = " ".join(name.split())[:MAX_NAME_LENGTH].strip() or _("Option"), set(map(str.casefold, taken))
    numbered = (f"{name[: MAX_NAME_LENGTH - 5]} ({number})" for number in count(2))
    return next(candidate for candidate in chain([name], numbered) if candidate.casefold() not in used)


def _with_flows_staying(old: Study, new: Study) -> Study:
    """Return `new` with its measured flows at the catchment area that they have in `old`, given only where needed."""
    places = [place for place in new.terrain.before_move.flows if place.intake] if new.terrain else []
    for name in MEASURED_TABLES:
        if (table := getattr(new, name)) and (area_km2 := measured_km2(old, name)):
            new = new.changed(**{name: table.changed(area_km2=None)})
            was_left = any(name in place.tables and place.area_km2 == area_km2 for place in places)
            if was_left or measured_km2(new, name) != area_km2:
                new = new.changed(**{name: table.changed(area_km2=area_km2)})
    return new


def measured_km2(study: Study, name: str) -> float | None:
    """Return the catchment area at which "gaugings", "flow" or "stage" was measured, or None if it is not known."""
    table, gaugings = getattr(study, name), with_gauged_area(study).gaugings
    if name in tables_at_intake(study, study.terrain or Terrain()):
        return study.site.area_km2
    return (table.area_km2 or (gaugings and gaugings.area_km2) or None) if table else None
