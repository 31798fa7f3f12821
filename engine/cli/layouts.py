"""The command `headrace layouts`, which suggests layouts on a study's map."""

import json
import textwrap
from argparse import Namespace
from ..core import InputError, _
from ..layouts import NoLayouts, suggest_layouts
from ..storage import open_unfinished_study
from ..storage.study_toml import with_location
from ..terrain.shape_files import EXPORT_FORMATS, Shapes, write_shapes
from ..views.layouts import layout_data, layouts_table
from ..views.site_map import shapes_with_layouts
from ..views.text import table_text
from .errors import check_suffix, show


def show_layouts(args: Namespace) -> None:
    """Print the suggested layouts, or why the ground has none, and write them to any map file that was asked for."""
    check_suffix(args.export, "--export", *EXPORT_FORMATS)
    study = open_unfinished_study(args.study)
    try:
        layouts = suggest_layouts(study)
    except NoLayouts as reason:
        show(json.dumps({"layouts": [], "reason": str(reason)}) if args.json else textwrap.fill(str(reason), 100))
        return
    except InputError as error:
        raise with_location(error, args.study) from error
    table = layouts_table(layouts)
    shapes = shapes_with_layouts(
        Shapes(None, ()), {str(number): layout.study for number, layout in enumerate(layouts, 1)}
    )
    parts = [table.title, table_text(table), textwrap.fill(table.caption, 100)]
    parts.append("\n".join(f"{name}: {position}" for name, position in shapes.points))
    if args.export:
        write_shapes(shapes, args.export)
        parts.append(_("Written: {file}").format(file=args.export))
    show(json.dumps({"layouts": list(map(layout_data, layouts)), "reason": None}) if args.json else "\n\n".join(parts))
