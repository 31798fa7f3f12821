"""The help text of each step, and the pages of the manual in `docs` that it links to."""

from pathlib import Path
from engine.core import N_

PAGES = {
    "what-do-you-have.md": N_("What do you have?"),
    "walkthrough.md": N_("A walk through the example"),
    "map.md": N_("The catchment from a map"),
    "layouts.md": N_("Laying out the scheme"),
    "files.md": N_("Files that Headrace reads"),
    "records.md": N_("Rain, evaporation and the checks"),
    "atlas.md": N_("The climate atlas"),
    "gauging.md": N_("Measuring the flow"),
    "methods/README.md": N_("The methods"),
    "methods/regions.md": N_("Regional curves"),
    "flood.md": N_("Design flood"),
    "accuracy.md": N_("Accuracy and speed"),
    "plant.md": N_("Design flow and energy"),
    "turbine-and-penstock.md": N_("Turbine and penstock"),
    "waterway.md": N_("Waterway and line"),
    "demand.md": N_("Demand and the daily pond"),
    "money.md": N_("Costs and returns"),
    "options.md": N_("Options"),
    "report.md": N_("The report"),
    "languages.md": N_("Languages"),
    "glossary.md": N_("Glossary"),
    "reference.md": N_("Study files and commands"),
    "windows.md": N_("Headrace on Windows"),
    "architecture.md": N_("For programmers"),
    "contributing.md": N_("Contributing"),
}

TOPIC_PAGES = {  # the keys of `PAGES` that each step's help links to
    "start": ("what-do-you-have.md", "walkthrough.md", "gauging.md", "accuracy.md"),
    "site": ("map.md", "layouts.md", "walkthrough.md", "methods/regions.md"),
    "rain": ("files.md", "records.md"),
    "flows": ("gauging.md", "files.md"),
    "method": ("methods/README.md", "methods/regions.md", "accuracy.md"),
    "curve": ("methods/README.md", "flood.md", "accuracy.md", "glossary.md"),
    "scheme": ("plant.md", "waterway.md", "turbine-and-penstock.md", "demand.md", "options.md"),
    "costs": ("money.md", "glossary.md"),
    "report": ("report.md", "plant.md", "accuracy.md", "reference.md"),
}
_TEXTS = Path(__file__).with_name("steps")  # each file is one message, with a blank line between paragraphs
TOPICS = {step: (_TEXTS / f"{step}.txt").read_text(encoding="utf-8").strip() for step in TOPIC_PAGES}
