"""Checking the `[[option]]` tables of a study file, and giving each option that has other points its own map."""

from pathlib import Path
from typing import Any
from pydantic import ValidationError
from ..core import InputError, _
from ..study import NO_WALKS, BeforeMove, Study, is_study_key, to_input_error
from ..study.from_map import with_terrain
from ..study.option import LAYOUT_TABLES, MAX_OPTIONS, TOO_MANY, Option
from ..study.options import SHARED_KEYS, Keys, as_differences, base_keys, layout_keys, option_keys, option_study
from .terrain import with_map

POSITION = {"latitude", "longitude"}


def check_options(study: Study) -> None:
    """Raise `InputError` if the options are too many, share a name, or have a key or a value that no study can have."""
    if len(study.option) > MAX_OPTIONS:
        raise InputError(TOO_MANY, "option")
    names = [study.chosen.name, *(option.name for option in study.option)]
    for number, option in enumerate(study.option, 1):
        place = f"option[{number}]."
        if option.name in names[:number]:
            text = _('Two options are named "{name}". Give each its own name.')
            raise InputError(text.format(name=option.name), f"{place}name")
        for key in option.without:
            if key.partition(".")[0] not in LAYOUT_TABLES or not is_study_key(key, Study):
                text = _('"{key}" is not a key of the site, terrain or plant. Write it in full, like "plant.canal".')
                raise InputError(text.format(key=key), f"{place}without")
        try:
            Study.model_validate({table: getattr(option, table) for table in LAYOUT_TABLES})
        except ValidationError as error:  # The chosen scheme may supply a key that is missing.
            faults: list[Any] = [fault for fault in error.errors() if fault["type"] != "missing"]
            if faults:
                raise to_input_error(ValidationError.from_exception_data("", faults), Study, place) from error


def with_options_placed(folder: Path, typed: Study, mapped: Study) -> Study:
    """Return the study whose options have the maps of their own points.

    `typed` is the study as its file has it, and `mapped` the same with its own map read from this folder.
    """
    base, options = base_keys(mapped), []
    for option in mapped.option:
        try:
            options.append(as_differences(option, _keys_on_own_map(folder, typed, mapped, option), base, SHARED_KEYS))
        except InputError as error:
            options.append(option.changed(map_error=str(error)))
    return mapped.changed(option=tuple(options))


def _keys_on_own_map(folder: Path, typed: Study, mapped: Study, option: Option) -> Keys:
    """Return all the option's keys. Those that its points change on the map are the map's, unless it types them."""
    asked, base = option_study(mapped.changed(terrain=typed.terrain), option), base_keys(mapped)
    terrain, has_moved = asked.terrain, asked.site.position != typed.site.position
    has_same_route = terrain and terrain.waypoints(asked.plant) == terrain.waypoints(mapped.plant)
    if terrain == typed.terrain and (has_same_route or not terrain) and not has_moved:
        return option_keys(option.changed(terrain={}), base)
    if terrain and has_moved and "outline" not in option.terrain:  # which is that of the chosen scheme's intake
        terrain = terrain.changed(outline=None) if terrain.files or option.terrain else None
    if terrain and (has_moved or "powerhouse" in option.terrain):  # The chosen scheme's route is not the option's.
        others = {key: value for key, value in ({"forebay": None} | NO_WALKS).items() if key not in option.terrain}
        terrain = terrain.changed(**others, canal=terrain.waypoints(asked.plant).canal)
    has_same_grid = terrain and typed.terrain and (terrain.file, terrain.crs) == (typed.terrain.file, typed.terrain.crs)
    delineator = mapped.site_map.delineator if has_same_grid and mapped.site_map else None
    own = with_map(folder, asked.changed(terrain=terrain), delineator)
    old, new = _keys_from_map(mapped), _keys_from_map(own)
    keys = {path: value for path, value in base.items() if old.get(path) == new.get(path)}
    keys |= {path: value for path, value in new.items() if old.get(path) != value}
    if own.terrain:  # for the caution on a head that was typed for the other intake
        moved = with_terrain(mapped.changed(site=own.site.model_dump(include=POSITION)), own.terrain)
        keys |= {path: value for path, value in layout_keys(moved).items() if path[1] == "before_move"}
    return option_keys(option.changed(terrain={}), keys)


def _keys_from_map(study: Study) -> Keys:
    """Return the keys that a study with this one's position and map would have if nothing else were typed."""
    terrain = study.terrain and study.terrain.changed(from_map={}, before_move=BeforeMove())
    return layout_keys(with_terrain(Study(site=study.site.model_dump(include=POSITION)), terrain)) if terrain else {}
