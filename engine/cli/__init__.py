"""The command line. It never imports Qt."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, get_args
from ..core import LANGUAGES, N_, InputError, _, labels_of, set_language
from ..importing.common.options import ReadOptions
from ..importing.common.reading import Kind
from ..runtime.version import VERSION
from .errors import BAD_INPUT, complain, explain, show

if TYPE_CHECKING:
    from .run import PdfWriter

COMMANDS = ("catchment", "example", "layouts", "read", "region", "run")
INTERRUPTED = 130
# The messages of argparse that a user of these commands can meet, listed here for translation.
_IN_HELP = N_("usage: "), N_("positional arguments"), N_("options"), N_("show this help message and exit")
_ON_ARGUMENT = N_("argument %(argument_name)s: %(message)s"), N_("the following arguments are required: %s")
_ON_COUNT = N_("expected one argument"), N_("expected at least one argument"), N_("ignored explicit argument %r")
_ON_NAME = N_("unrecognized arguments: %s"), N_("ambiguous option: %(option)s could match %(matches)s")
_ON_VALUE = N_("invalid %(type)s value: %(value)r"), N_("invalid choice: %(value)r (choose from %(choices)s)")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(_("{problem}. See `{program} --help`.").format(problem=message, program=self.prog))


def run_command(argv: Sequence[str], write_pdf: "PdfWriter | None" = None) -> int:
    """Run the command in these arguments, and return the exit status. A PDF needs Qt, so it is given its writer."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe's code page may lack a site's letters
    try:
        vars(argparse)["_"] = _  # it would look in the catalogue of the whole process, by the environment's language
        language_parser = _Parser(prog="headrace", add_help=False)
        _add_language_flag(language_parser)
        if code := language_parser.parse_known_args(argv)[0].language:  # before the translated help is built
            set_language(code)
        if argv and argv[0] not in COMMANDS and not argv[0].startswith("-") and not Path(argv[0]).is_file():
            message = _('"{word}" is neither a study file nor one of the commands {commands}.')
            raise InputError(message.format(word=argv[0], commands=", ".join(COMMANDS)))
        return _dispatch(_build_parser().parse_args(argv), write_pdf)
    except SystemExit:
        show("", end="")  # argparse leaves its help in the buffer
        raise
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        complain(explain(error))
        return BAD_INPUT


def _add_language_flag(*parsers: argparse.ArgumentParser) -> None:
    for parser in parsers:
        parser.add_argument("--language", choices=LANGUAGES, help=_("the language, in place of the system's"))


def _dispatch(args: argparse.Namespace, write_pdf: "PdfWriter | None") -> int:
    """Run the parsed command, and return the exit status. Each imports only what it uses, to start quickly."""
    if args.command == "run":
        from .run import run_studies

        return run_studies(args, write_pdf)
    if args.command == "read":
        from .read import show_reading

        show_reading(args)
    elif args.command == "catchment":
        from .catchment import show_catchment

        show_catchment(args)
    elif args.command == "layouts":
        from .catchment import show_layouts

        show_layouts(args)
    elif args.command == "region":
        from .region import show_region

        show_region(args)
    else:
        from ..example import write_example

        study = write_example(args.folder)
        show(_('The example, with made-up data, is written. Try: headrace run "{study}"').format(study=study))
    return 0


def _build_parser() -> argparse.ArgumentParser:
    description = _("Flow and energy for small hydropower. With no command, or only a study, the wizard opens.")
    parser = _Parser(prog="headrace", description=description)
    about = _("show program's version number and exit")
    parser.add_argument("--version", action="version", version=f"Headrace {VERSION}", help=about)
    commands = parser.add_subparsers(dest="command", required=True)

    example = commands.add_parser("example", help=_("write the example study and its spreadsheets"))
    example.add_argument("folder", type=Path, metavar="FOLDER")

    read = commands.add_parser("read", help=_("show how a file is read"))
    read.add_argument("files", type=Path, nargs="+", metavar="FILE", help=_("several files make one record"))
    read.add_argument("--kind", required=True, choices=[kind.value for kind in Kind])
    read.add_argument("--json", action="store_true", help=_("print every value as JSON"))
    for key, label in labels_of(ReadOptions).items():
        types = get_args(ReadOptions.model_fields[key].annotation)
        parse = _parse_decimal if float in types else int if int in types else str
        about = ". ".join(filter(None, (_(label.title), _(label.help)))).replace("%", "%%")
        read.add_argument("--" + key.replace("_", "-"), type=parse, choices=list(label.choices) or None, help=about)

    run = commands.add_parser("run", help=_("assess studies, on all cores"))
    run.add_argument("studies", type=Path, nargs="+", metavar="STUDY", help=_("a .toml or .headrace file"))
    run.add_argument("--json", action="store_true", help=_("print one line of JSON for each study"))
    run.add_argument("--report", type=Path, metavar="FILE", help=_("write the report, as .pdf or .xlsx"))
    run.add_argument("--paper", type=str.lower, choices=["a4", "letter"], help=_("the PDF's paper; A4 unless given"))
    run.add_argument("--ranking", type=Path, metavar="FILE.xlsx", help=_("write one workbook that ranks the sites"))
    run.add_argument("--save", type=Path, metavar="FILE.headrace", help=_("save the study with its data"))
    run.add_argument("--since", type=Path, metavar="STUDY", help=_("show what has changed since this earlier study"))
    run.add_argument("--fix", action="store_true", help=_("fix the design; with --since, as it was in that study"))

    region = commands.add_parser("region", help=_("build a region from a table of gauged basins, or show one"))
    region.add_argument("source", type=Path, metavar="FILE", help=_("the table, a .region file or a published region"))
    region.add_argument("--method", choices=["power-law", "entropy"], help=_("the method that the table is for"))
    region.add_argument("--blank", action="store_true", help=_("write a blank table to FILE"))
    region.add_argument("--name", default="", help=_("the region's name, in place of the table's"))
    region.add_argument("--decimal", choices=["point", "comma"], help=_("the table's decimal mark"))
    region.add_argument("--save", type=Path, metavar="FILE.region", help=_("save the region"))

    catchment = commands.add_parser("catchment", help=_("outline the catchment above a point"))
    catchment.add_argument("grids", type=Path, nargs="+", metavar="GRID", help=_("elevation tiles, or one outline"))
    catchment.add_argument("--at", metavar="LAT,LON", help=_("the position as a GPS shows it, or a GPX or KML file"))
    catchment.add_argument("--crs", metavar="EPSG:n", help=_("the projection of a file that does not state it"))
    catchment.add_argument("--json", action="store_true", help=_("print every value as JSON"))
    catchment.add_argument("--outline", type=Path, metavar="FILE", help=_("write the outline as .kml or .geojson"))

    layouts = commands.add_parser("layouts", help=_("suggest layouts on a study's map, near its position"))
    layouts.add_argument("study", type=Path, metavar="STUDY", help=_("a .toml or .headrace file"))
    layouts.add_argument("--tiles", nargs="+", metavar="GRID", help=_("elevation tiles, which a saved study needs"))
    layouts.add_argument("--json", action="store_true", help=_("print every value as JSON"))
    layouts.add_argument("--export", type=Path, metavar="FILE", help=_("write the layouts as .kml or .geojson"))
    _add_language_flag(parser, *commands.choices.values())
    return parser


def _parse_decimal(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise argparse.ArgumentTypeError(_('"{text}" is not a number').format(text=text)) from None
