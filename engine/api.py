"""The public Python interface. These names and their arguments are kept; everything else may change."""

from .assess import assess
from .core import InputError
from .report import write_report
from .storage import make_study, open_study, save_study
from .views.json_data import assessment_data, assessment_tables

__all__ = [
    "InputError",
    "assess",
    "assessment_data",
    "assessment_tables",
    "make_study",
    "open_study",
    "save_study",
    "write_report",
]
