"""What the exercises' texts and worked solutions say, apart from their keys."""

import re

import pytest

import tvex
from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.document.markup import plain_text
from tvex.document.model import Part, Table
from tvex.typeset.terminal import to_text


def text_of(problem):
    return " ".join(to_text([problem]).split())


@pytest.mark.parametrize("seed", [None, *range(12)])
def test_2_3_ends_with_the_groups_that_no_other_implies(seed):
    variant = tvex.exercise("2.3").variant(seed)
    solution = ProblemComposer(variant, "de").solution()
    first, second = (block for block in solution.blocks if isinstance(block, Part))
    table = next(block for block in first.blocks if isinstance(block, Table))
    remaining = [row[0] for row in table.rows[1:] if not row[-1]]
    assert len(remaining) == variant.solution["n_needed"]
    assert f"Es verbleiben die Gruppen Nr. {', '.join(remaining)}. " in second.blocks[-1].text


@pytest.mark.parametrize(("exercise", "answer"), [("4.9", "zeta_range"), ("4.23", "R_range")])
def test_poisson_bounds_are_worked_with_the_digits_of_the_table(exercise, answer):
    for seed in (None, *range(30)):
        variant = tvex.exercise(exercise).variant(seed)
        (appendix,) = variant.script.appendices
        heads, *rows = as_blocks(appendix.raw({}, lang="en"))[1].rows
        percents = [float(re.search(r"[\d.]+", head)[0]) for head in heads[1:]]
        column = 1 + percents.index(round(100 * variant.given["alpha"], 1))
        entry = plain_text(rows[variant.given["k"] - 1][column])
        composer = ProblemComposer(variant, "en")
        assert f"≈ {' '.join(entry.split())}" in text_of(composer.solution())
        ends = "; ".join(end.plain("en") for end in composer.notation.rounding.printed[answer])
        assert variant.grade({answer: f"[{ends}]"}, "en")[answer].verdict == "correct"


def test_4_23_goes_on_from_the_table_and_keeps_its_exact_key():
    variant = tvex.exercise("4.23").variant()
    text = text_of(ProblemComposer(variant, "de").solution())
    assert "[1000/9,27; 1000/3,89] ≈ [107,9 DS/MF; 257,1 DS/MF]" in text
    assert variant.solution["R_range"] == pytest.approx([107.82, 256.75], abs=0.01)


@pytest.mark.parametrize(
    ("lang", "telling"), [("de", "Früh|Überlebend|altern|schwach"), ("en", "early|survivor|weak")]
)
def test_6_6_b_does_not_ask_in_the_words_of_its_answer(lang, telling):
    question = tvex.exercise("6.6").script.questions[1].text[lang]
    assert not re.search(telling, question)


@pytest.mark.parametrize(
    ("exercise", "term", "other"),
    [
        ("1.2", "Problembehandlungsdauer", "Wiederherst"),
        ("4.14", "Fehlerentstehungsrate", "Fehlerrate"),
    ],
)
def test_the_terms_are_those_of_the_course(exercise, term, other):
    composer = ProblemComposer(tvex.exercise(exercise).variant(1), "de")
    for text in map(text_of, (composer.task(), composer.solution())):
        assert term in text
        assert other not in text
