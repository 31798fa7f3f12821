import ast
from pathlib import Path
from string import Formatter
from engine.core.notices import SENTENCES

KINDS, MAKERS = ("Notice", "Weakness", "Symptom", "Diagnosis"), ("of", "note", "caution", "serious")


def uses():
    """Yield the code and the names of the values of each notice that takes its sentence from the catalogue."""
    for path in (Path(__file__).parents[2] / "engine").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            maker = node.func if isinstance(node, ast.Call) else None
            if isinstance(maker, ast.Attribute) and getattr(maker.value, "id", "") in KINDS and maker.attr in MAKERS:
                yield node.args[0].value, {keyword.arg for keyword in node.keywords}


def test_every_sentence_is_used_and_is_given_its_fields():
    found = list(uses())
    assert {code for code, _values in found} == set(SENTENCES)
    for code, values in found:
        assert values >= {field for _text, field, _spec, _how in Formatter().parse(SENTENCES[code]) if field}, code
