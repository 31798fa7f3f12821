"""Studies that are made to do harm, or were pasted together from a web page. All are made up."""

import re
import tomllib
from pathlib import Path
import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st
from engine.api import InputError, assess, open_study, save_study, write_report
from engine.storage import archive
from engine.storage.sources import Rewording
from engine.storage.study_toml import parse, parse_toml
from tests.made_up import daily, study_of
from tests.strangers import naming_a_share, share_calls, with_members


def test_spaces_from_a_web_page_are_spaces_except_in_text():
    study = parse('\u200bformat\xa0=\xa0"1"\n[site]\xa0# it\'s\n\xa0name =\u202f"El\xa0Salto"\narea_km2 = 2.5\xa0\n')
    assert (study.site.name, study.site.area_km2) == ("El\xa0Salto", 2.5)


@given(st.lists(st.text("\"'\\#\n\xa0.a", max_size=60), max_size=3), st.booleans())
def test_text_is_read_as_by_the_standard_library(texts, multiline):
    text = tomli_w.dumps({"a": ".b" * 30, **{f"k{n}": one for n, one in enumerate(texts)}}, multiline_strings=multiline)
    assert parse_toml(text) == tomllib.loads(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a" + ".a" * 20_000 + " = 1", "more than 16 parts"),
        ("[a" + ' . "a"' * 20_000 + "]", "more than 16 parts"),
        ("a = {b" + ".'1'" * 20_000 + " = 1}", "more than 16 parts"),
        ("a = [" + "1," * 1_000_000 + "]", "far more than a study"),
        ("[[rain]]\n" * 1001, "far more than a study"),
        (
            "[pet]\nmonthly_mm_per_day = [" + "1," * 12 + "]\n" + "".join(f"k{n}=1\n" for n in range(20_001)),
            "Thousands",
        ),
    ],
    ids=range(6),
)
def test_text_past_a_limit(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r'"2020-01-01"', "-" + "9" * 18),
        (r'"2020-01-01"', '"9999999999999999999-01-01"'),
        (r'"2020-01-01"', '"2020-01-01T00:00+05"'),
        (r"1\.5", "9" * 400),
        (r'"notes": \[', '"notes": [' + "[]," * 100_001 + '""'),
        (r'"notes": \[', '"notes": [["a"]'),
    ],
    ids=range(6),
)
def test_a_record_that_headrace_never_wrote(old, new):
    content = archive.pack(study_of(daily([1.5, 0, 20], "2020-01-01")))
    with pytest.raises(InputError, match="damaged"):
        archive.unpack(with_members(content, lambda name, text: re.sub(old, new, text)))


def test_what_would_not_open_again_is_not_saved(monkeypatch):
    study = study_of(daily([1.5, 0, 20]))
    content = archive.pack(study)
    monkeypatch.setattr(archive, "MAX_RECORD_VALUES", 2)
    for attempt in lambda: archive.pack(study), lambda: archive.unpack(content):
        with pytest.raises(InputError, match="far more than a study"):
            attempt()


def test_a_strangers_study_is_opened_reported_on_and_saved_without_a_look_outside(tmp_path, monkeypatch):
    path = naming_a_share((Path(__file__).parent / "format-1-every-table.headrace").read_bytes(), tmp_path)
    asked = share_calls(monkeypatch)
    study = Rewording().of(open_study(path))
    assert "made-up.invalid" in study.rain[0].file
    write_report(assess(study.changed(method={"name": "record"}, plant=None)), tmp_path / "report.xlsx")
    save_study(study, tmp_path / "mine.headrace")
    assert asked == []
