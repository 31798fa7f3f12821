"""The commands that work on a map: `headrace catchment` and `headrace layouts`."""

import json
import textwrap
from argparse import Namespace
from pathlib import Path
from ..core import InputError, _
from ..layouts import NoLayouts, suggest_layouts
from ..storage import open_unfinished_study
from ..storage.study_toml import with_location
from ..storage.terrain import with_map
from ..study import Terrain
from ..terrain.delineation import Delineator
from ..terrain.dem_files import read_dem
from ..terrain.outline import outline_notices
from ..terrain.positions import parse_position
from ..terrain.shape_files import EXPORT_FORMATS, Shapes, holds_shapes, read_outline, read_shapes, write_shapes
from ..views.catchment import catchment_data, catchment_sentence
from ..views.layouts import layout_data, layouts_table
from ..views.site_map import shapes_with_layouts
from ..views.text import table_text
from .errors import check_suffix, show


def show_catchment(args: Namespace) -> None:
    """Print the catchment above a point of the command's grids, or the area of one outline."""
    files, crs = args.grids, args.crs
    check_suffix(args.outline, "--outline", *EXPORT_FORMATS)
    if len(files) == 1 and holds_shapes(files[0]) and (shapes := read_outline(files[0], crs)).outline:
        catchment, area_km2, notices = None, shapes.outline.area_km2, outline_notices(shapes.outline)
    elif args.at is None:
        raise InputError(_("Give the intake's position, as in --at=13.136,-85.736."))
    else:
        if not holds_shapes(Path(args.at)):
            position = parse_position(args.at)
        elif len(points := read_shapes(Path(args.at), crs).points) == 1:
            position = points[0][1]
        else:
            raise InputError(_("{file} must hold exactly one point. Type the position instead.").format(file=args.at))
        catchment, _routing = Delineator(read_dem(files, crs)).catchment_above(position)
        shapes = Shapes(catchment.outline, ((_("Intake"), catchment.outlet),))
        area_km2, notices = catchment.area_km2, catchment.notices
    lines = [catchment_sentence(area_km2, catchment), *(f"{one.severity.label}: {one.text}" for one in notices)]
    if args.outline:
        write_shapes(shapes, args.outline)
        lines.append(_("Written: {file}").format(file=args.outline))
    show(json.dumps(catchment_data(area_km2, catchment, notices)) if args.json else "\n".join(lines))


def show_layouts(args: Namespace) -> None:
    """Print the suggested layouts, or why the ground has none, and write them to any map file that was asked for."""
    check_suffix(args.export, "--export", *EXPORT_FORMATS)
    study = open_unfinished_study(args.study)
    try:
        if args.tiles:
            terrain = (study.terrain or Terrain()).changed(file=args.tiles, outline=None)  # The map holds any outline.
            study = with_map(Path(), study.changed(terrain=terrain))
        layouts = suggest_layouts(study)
    except NoLayouts as reason:
        show(json.dumps({"layouts": [], "reason": str(reason)}) if args.json else textwrap.fill(str(reason), 100))
        return
    except InputError as error:
        raise with_location(error, args.study) from error
    table = layouts_table(layouts)
    numbered = {str(number): layout.study for number, layout in enumerate(layouts, 1)}
    shapes = shapes_with_layouts(Shapes(None, ()), numbered)
    parts = [table.title, table_text(table), textwrap.fill(table.caption, 100)]
    parts.append("\n".join(f"{name}: {position}" for name, position in shapes.points))
    if args.export:
        write_shapes(shapes, args.export)
        parts.append(_("Written: {file}").format(file=args.export))
    show(json.dumps({"layouts": list(map(layout_data, layouts)), "reason": None}) if args.json else "\n\n".join(parts))
