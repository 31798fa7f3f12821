"""The slips that an edit of words.toml may bring, which would leave a word unmatched without any error."""

import re
import pytest
from engine.importing.cells import fold
from engine.importing.cells.vocabulary import WORDS


def entries_of(section):
    for listed in WORDS[section].values():
        yield from (listed if isinstance(listed, str) else " ".join(words for _factor, words in listed)).split()


@pytest.mark.parametrize("section", WORDS)
def test_every_entry_is_a_whole_pattern_in_lower_case_without_accents(section):
    entries = list(entries_of(section))
    assert [entry for entry in entries if fold(entry) != entry or entry.endswith(",")] == []
    assert [entry for entry in entries if re.fullmatch(entry, "")] == []


def test_the_months_are_twelve_lists_of_plain_words():
    assert len(WORDS["months"]) == len(WORDS["nepali_months"]) == 12
    assert all(name.isalpha() for name in entries_of("months"))
