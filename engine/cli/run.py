"""The command `headrace run`, which assesses studies and writes their reports."""

import json
import multiprocessing
import os
import textwrap
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from ..assess import Assessment, assess
from ..core import InputError, Table, _
from ..plant.fixing import fixed
from ..storage import SUFFIX, open_study, save_study
from ..storage.study_toml import with_location
from ..study import Study
from ..study.options import chosen_name, option_names, with_option_chosen, with_options_kept
from ..views.comparison import comparison_table, monthly_table
from ..views.design import changes_table
from ..views.duration_curves import KEY_PCT, advice_table, curve_table
from ..views.first_page import key_figures_table, site_name, summary_paragraphs
from ..views.flood import flood_paragraphs, flood_tables
from ..views.json_data import assessment_data
from ..views.options import options_table
from ..views.plant.energy import demand_table, energy_table
from ..views.plant.investment import investment_table
from ..views.plant.money import returns_table, seasons_table, village_costs_table
from ..views.plant.overview import alternatives_table
from ..views.plant.penstock import penstock_table
from ..views.plant.topics import SIZES, shown
from ..views.plant.turbine import turbine_table
from ..views.ranking import Failure, Site, summarise_site
from ..views.text import table_text
from .errors import BAD_INPUT, check_suffix, complain, explain, show

MAX_WORKERS = 61  # Windows allows no more

PdfWriter = Callable[[Assessment, Path, str], None]  # the last is the paper


def run_studies(args: Namespace, write_pdf: PdfWriter | None) -> int:
    """Assess each study, print its results, write the files that were asked for, and return the exit status."""
    check_suffix(args.report, "--report", ".pdf", ".xlsx")
    is_pdf = args.report and args.report.suffix.lower() == ".pdf"
    if args.paper and not is_pdf:
        raise InputError(_("--paper is for a PDF. Give --report a name that ends in .pdf."))
    if is_pdf and not write_pdf:
        raise InputError(_("Only the headrace program itself writes a PDF. Give --report a name that ends in .xlsx."))
    if len(args.studies) > 1 and (args.report or args.save):
        raise InputError(_("--report and --save take one study. Run the studies one at a time, or use --ranking."))
    if len(args.studies) > 1 and args.fix and args.since:
        raise InputError(_("--fix with --since takes one study, since it gives that study the earlier one's sizes."))
    check_suffix(args.save, "--save", SUFFIX)
    check_suffix(args.ranking, "--ranking", ".xlsx")
    if args.ranking:
        from ..report.ranking import write_ranking
        from ..report.replacing import RANKING, check_replaceable

        if args.report and args.report.resolve() == args.ranking.resolve():
            raise InputError(_("--report and --ranking name the same file. Give each its own."))
        check_replaceable(args.ranking, RANKING)
    sites = _run_all(args, write_pdf if is_pdf else None)
    if args.ranking:
        write_ranking(sites, args.ranking)
        if not args.json:
            show(_("Written: {file}").format(file=args.ranking))
    return BAD_INPUT if any(isinstance(site, Failure) for site in sites) else 0


def _run_all(args: Namespace, write_pdf: PdfWriter | None) -> list[Site | Failure]:
    """Run the studies on all cores, print each one's text, and return each one's `Site` summary or `Failure`."""
    workers = min(len(args.studies), os.cpu_count() or 1, MAX_WORKERS)
    context = multiprocessing.get_context("spawn")  # the one way that all systems have
    pool = ProcessPoolExecutor(workers, context) if workers > 1 else None
    run_one, sites = partial(_run_one, args, write_pdf), []
    try:
        for text, site in pool.map(run_one, args.studies) if pool else map(run_one, args.studies):
            sites.append(site)
            if failed := isinstance(site, Failure):
                complain(text)
            if args.json or not failed:
                is_pipe_open = show(json.dumps({"error": text}) if failed else text)
                if not is_pipe_open and not args.ranking:
                    break
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return sites


def _run_one(args: Namespace, write_pdf: PdfWriter | None, path: Path) -> tuple[str, Site | Failure]:
    """Assess a study and write its files. Return its text or JSON and its `Site`, or a message and a `Failure`."""
    try:
        name = chosen_name(study := open_study(path))
        earlier = _assess_option(open_study(args.since), name, args.since) if args.since else None
        if args.fix:
            if not (study.plant and (design := (earlier or _assess_option(study, name, path)).plant)):
                source = args.since if earlier and study.plant else path
                raise InputError(_("{file} has no plant that works, so there is no design to fix.").format(file=source))
            study = with_options_kept(study, study.changed(plant=fixed(study.plant, design.scheme)))
        assessment = _assess_option(study, name, path)
        if args.save:
            save_study(study, args.save)
        if write_pdf:
            write_pdf(assessment, args.report, args.paper or "a4")
        elif args.report:
            from ..report import write_report

            write_report(assessment, args.report)
        if args.json:
            text = json.dumps(assessment_data(assessment) | ({"earlier": assessment_data(earlier)} if earlier else {}))
        else:
            text = _summary_text(assessment, earlier, args.report, args.save)
        return text, summarise_site(assessment, str(path))
    except Exception as error:
        message = str(error) if isinstance(error, InputError) else f"{path}: {explain(error)}"
        return message, Failure(str(path), message)


def _assess_option(study: Study, name: str, path: Path) -> Assessment:
    """Return the study's results with the option of this name chosen, or raise an `InputError` that names its file."""
    try:
        if name in (names := option_names(study)):
            return assess(with_option_chosen(study, name))
        text = _('It has no option named "{name}" to compare with. Give the chosen one its name there: {names}.')
        raise InputError(text.format(name=name, names="; ".join(names)))
    except InputError as error:
        raise with_location(error, path) from error


def _summary_text(assessment: Assessment, earlier: Assessment | None, *written: Path | None) -> str:
    """Return a study's results as plain text, ending with any changes and the files that were written."""
    fill, satellite = partial(textwrap.fill, width=100), assessment.verdict.satellite
    parts: list[str | Table | None] = [site_name(assessment), fill(assessment.verdict.in_full)]
    parts += [satellite.address if satellite else "", "\n".join(map(fill, summary_paragraphs(assessment)))]
    untitled = key_figures_table(assessment), curve_table(assessment, KEY_PCT), comparison_table(assessment)
    parts += [*map(table_text, filter(None, untitled)), advice_table(assessment)]
    parts += ["\n".join(map(fill, flood_paragraphs(assessment))), *flood_tables(assessment)]
    if months := monthly_table(assessment):
        parts.append(f"{months.title}\n{table_text(months)}\n{fill(months.caption)}".strip())
    if plant := assessment.plant:
        views = alternatives_table, *SIZES, turbine_table, penstock_table, energy_table, demand_table, investment_table
        items = shown((*views, returns_table, village_costs_table, seasons_table), plant, assessment.flow_unit)
        parts.append("\n".join(fill(str(reason)) for reason in plant.reasons))
        parts += [table for table in items if isinstance(table, Table)]
    notices = (fill(f"{notice.severity.label}: {notice.text}", subsequent_indent="  ") for notice in assessment.notices)
    if compared := options_table(assessment.options):
        parts += [compared, "\n".join(map(fill, compared.caption.splitlines()))]
    parts.append("\n".join(notices))
    files = "\n".join(_("Written: {file}").format(file=path) for path in written if path)
    parts += [changes_table(assessment, earlier) if earlier else None, files]
    texts = (f"{part.title}\n{table_text(part)}" if isinstance(part, Table) else part for part in parts)
    return "\n\n".join(filter(None, texts)) + "\n"
