"""Adding, choosing and keeping a study's options, each of which is stored as its differences from the chosen scheme."""

from collections.abc import Callable, Iterable, Mapping
from itertools import chain, count
from typing import Any
from pydantic import ValidationError
from ..core import InputError, Message, _
from . import Study
from .from_map import with_gauged_area
from .moves import MEASURED_TABLES, tables_at_intake
from .option import MAX_NAME_LENGTH, MAX_OPTIONS, Chosen, Option
from .site import Site
from .terrain import Terrain
from .validation_errors import to_input_error

Keys = dict[tuple[str, ...], Any]  # the values of nested tables by their paths, such as ("plant", "canal", "slope")
LAYOUT_TABLES = ("site", "terrain", "plant")
MAP, HEAD = ("terrain", "data"), ("plant", "gross_head_m")
SHARED_KEYS = (
    *(f"site.{key}" for key in ("name", "author", "atlas", "mean_rain_mm", "dries_up", "snow_fed", "large_lakes")),
    *("site.curve_number", "site.permeable_pct", "plant.supply", "plant.demand", "plant.money", "plant.frequency_hz"),
    *(f"plant.residual_{key}" for key in ("flow_m3s", "rule", "share_pct", "monthly_m3s")),
    *("plant.abstraction_monthly_m3s", "plant.abstraction_in_flows", "plant.availability_pct"),
    *("plant.water_temperature_c", "plant.sediment_kg_m3"),
)
UNSHARED_COSTS = ("plant.money.extra_costs", "plant.money.omitted_items")
TOO_MANY = Message("A study holds at most {count} options beside the chosen scheme. Remove some.", count=MAX_OPTIONS)


def chosen_name(study: Study) -> str:
    """Return the name of the study's own scheme, or a translated default."""
    return study.chosen.name or _unique_name(_("Main scheme"), (option.name for option in study.option))


def option_names(study: Study) -> list[str]:
    """Return the names of all the options in their order, with that of the chosen scheme in its place."""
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
    keys = option_keys(option, layout_keys(study))
    tables = (
        {"site": Site(), "terrain": None, "plant": None} | _nested(keys) | ({} if HEAD in keys else {"plant": None})
    )
    try:
        return _with_flows_staying(study, alone.changed(**tables))
    except ValidationError as error:
        cause = to_input_error(error, Study)
        raise InputError(f"{cause.key}: {cause}") from error


def with_option(study: Study, name: str, layout: Study) -> Study:
    """Return the study with the site, terrain and plant of `layout` as its last option, under a name made unique.

    Raise `InputError` if it has as many options as it can hold.
    """
    if len(study.option) >= MAX_OPTIONS:
        raise InputError(TOO_MANY)
    option = Option(name=_unique_name(name, option_names(study)))
    return study.changed(option=(*study.option, restated(option, layout_keys(layout), layout_keys(study))))


def with_layout_added(study: Study, name: str, layout: Study) -> Study:
    """Return the study with this layout as its last option or, if it has no scheme at all yet, as its own scheme."""
    added = with_option(study, name, layout)
    return added if study.plant or study.option else without_option(added, chosen_name(added))


def with_option_chosen(study: Study, name: str) -> Study:
    """Return the study whose own scheme is the option of this name. No option's results or place in the list change."""
    listed, names = listed_options(study), option_names(study)
    index = names.index(name)
    if listed[index] is None:
        return study
    chosen = option_study(study, listed[index])
    old, new = layout_keys(study), layout_keys(chosen)
    others = [option or Option(name=chosen_name(study)) for option in listed[:index] + listed[index + 1 :]]
    options = tuple(restated(option, option_keys(option, old), new) for option in others)
    return chosen.changed(option=options, chosen=Chosen(name=name, place=index + 1))


def with_chosen_renamed(study: Study, name: str) -> Study:
    """Return the study whose own scheme has this name, made unique."""
    name = _unique_name(name, (option.name for option in study.option))
    return study.changed(chosen=study.chosen.changed(name=name))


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
    old, new = layout_keys(before), layout_keys(after)

    def stays(key: str) -> bool:
        return not is_shared(key) or (key.startswith("plant.") and not (before.plant and after.plant))

    layouts = [option_keys(option, old) for option in after.option]
    has_moved = (before.site.area_km2, before.site.position) != (after.site.area_km2, after.site.position)
    if has_moved and any(("site", "area_km2") in keys for keys in layouts):
        after = _with_flows_staying(before, after)
    options = (restated(option, keys, new, stays) for option, keys in zip(after.option, layouts, strict=True))
    return after.changed(option=tuple(options))


def is_shared(key: str) -> bool:
    """Return whether an edit to this dotted key of the chosen scheme reaches the other options."""
    return _is_among(key, SHARED_KEYS) and key not in UNSHARED_COSTS


def layout_keys(study: Study) -> Keys:
    """Return the keys of the study's site, terrain and plant that do not have their defaults, and its map."""
    tables = study.model_dump(mode="json", include=set(LAYOUT_TABLES), exclude_defaults=True, exclude_none=True)
    return _flat(tables) | ({MAP: study.site_map} if study.site_map else {})


def option_keys(option: Option, base: Keys) -> Keys:
    """Return all the keys of an option: its own, and those of `base`, the chosen scheme's, that it takes."""
    taken = {path: value for path, value in base.items() if not _is_among(".".join(path), option.without)}
    return taken | _own_keys(option)


def restated(option: Option, keys: Keys, base: Keys, applies: Callable[[str], bool] = lambda key: True) -> Option:
    """Return the option that gives these keys on `base`. A dotted key for which `applies` is false is left alone."""
    own = {path: value for path, value in _own_keys(option).items() if not applies(".".join(path))}
    own |= {path: value for path, value in keys.items() if base.get(path) != value and applies(".".join(path))}
    without = [key for key in option.without if not applies(key)]
    without += filter(applies, (".".join(path) for path in base if path not in keys))
    data = own.pop(MAP, None)
    return Option(name=option.name, map_error=option.map_error, without=tuple(without), data=data, **_nested(own))


def _own_keys(option: Option) -> Keys:
    """Return the keys that the option itself states, and any map of its own."""
    keys = _flat({table: getattr(option, table) for table in LAYOUT_TABLES})
    return keys | ({MAP: option.data} if option.data else {})


def _flat(table: Mapping[str, Any], path: tuple[str, ...] = ()) -> Keys:
    """Return the values of nested tables by their paths."""
    keys: Keys = {}
    for key, value in table.items():
        keys |= _flat(value, (*path, key)) if isinstance(value, dict) else {(*path, key): value}
    return keys


def _nested(keys: Keys) -> dict[str, Any]:
    """Return the nested tables that hold these values."""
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
    """Return the name on one line and within its greatest length, with a number after it if it is taken."""
    name, used = " ".join(name.split())[:MAX_NAME_LENGTH].strip() or _("Option"), set(map(str.casefold, taken))
    numbered = (f"{name[: MAX_NAME_LENGTH - 5]} ({number})" for number in count(2))
    return next(candidate for candidate in chain([name], numbered) if candidate.casefold() not in used)


def _with_flows_staying(old: Study, new: Study) -> Study:
    """Return `new` with its measured flows at the catchment area that they have in `old`, given only where needed."""
    places = new.terrain.before_move.flows if new.terrain else ()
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
