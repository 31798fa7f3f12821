"""The command `headrace region`, which builds, shows or saves a region."""

from argparse import Namespace
from ..core import InputError, Table, _, write_atomically
from ..methods.shared.regional.diagnostics import region_diagnostics
from ..regions.basins import blank_table
from ..regions.own_region import BuiltRegion, build_region
from ..storage.regions import REGION_SUFFIX, open_region, save_region
from ..study import PUBLISHED, RegionalMethod, published_region
from ..views.text import table_text
from .errors import check_suffix, show


def show_region(args: Namespace) -> None:
    """Print the equations of a published region, a region's file or a table of basins; or write a blank table."""
    source, save = args.source, args.save
    if args.blank:
        if source.suffix.lower() != ".xlsx" or source.exists():
            raise InputError(_("{file}: the blank table needs a new name that ends in .xlsx.").format(file=source))
        write_atomically(source, blank_table(_required_method(args.method)))
        show(_("Written: {file}").format(file=source))
        return
    check_suffix(save, "--save", REGION_SUFFIX)
    if str(source) in PUBLISHED:
        built = BuiltRegion(published_region(str(source)), ())
    elif source.suffix.lower() == REGION_SUFFIX or not source.exists():
        built = BuiltRegion(open_region(source), ())
    else:
        built = build_region(source, _required_method(args.method), args.name, args.decimal)
    tables = [item for item in region_diagnostics(built.region) if isinstance(item, Table)]
    parts = [*(f"{table.title}\n{table_text(table)}\n{table.caption}" for table in tables), *built.notes]
    if save:
        save_region(built.region, save)
        parts.append(_("Written: {file}").format(file=save))
    show("\n\n".join(parts))


def _required_method(method: RegionalMethod | None) -> RegionalMethod:
    if method is None:
        raise InputError(_("Say which method the region is for: add --method power-law or --method entropy."))
    return method
