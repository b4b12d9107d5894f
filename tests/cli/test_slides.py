"""`tvex slides` on the bundled course."""

import pytest

from tests.support.decks import assert_within_the_slides, outline
from tests.support.documents import page_texts, type_sizes
from tests.support.running import tvex
from tvex.course.course import Course


def slides(folder, *options):
    outcome = tvex(folder, "slides", *options)
    assert (outcome.status, outcome.err) == (0, "")
    return (folder / outcome.out.splitlines()[-1]).read_bytes()


def squeezed(pdf):
    return ["".join(text.split()) for text in page_texts(pdf)]


def test_an_exercise_has_its_task_and_then_each_part_step_by_step(tmp_path, engine):
    pdf = slides(tmp_path, "--sheet=2", "--only=2.4", "--engine", engine)
    assert (tmp_path / "build" / "slides-2" / "slides.pdf").exists()
    title, contents, divider, task, *parts = squeezed(pdf)
    assert "Übungsblatt2" in title
    assert "Inhalt" in contents and "2.4Ausbeute" in contents
    assert divider.startswith("AusbeuteundDefektanteil")
    assert all(text in task for text in ("Chipfertigung", "40%", "a)Welche", "b)Wieweit"))
    first = [text for text in parts if "Aufgabe2.4a)" in text]
    for text in first:
        assert all(words in text for words in ("WelcheDefektabdeckung", "500dpm", "Ausbeute"))
    assert ["3,33" in text for text in first] == [False] * (len(first) - 1) + [True]
    assert len(first) > 3
    assert "Schonbekannt:" in parts[len(first)]


def test_a_handout_of_a_variant_in_english(tmp_path):
    options = "--sheet=2", "--only=2.4", "--engine=typst", "--seed=42", "--lang=en", "--handout"
    *_, task, a, b = squeezed(slides(tmp_path, *options, "--out=deck"))
    y = Course(tmp_path).exercise("2.4").variant(42).given["Y"]
    assert y != 0.4
    assert f"={100 * y:g}%" in task
    assert "Exercise2.4a)" in a and "Exercise2.4b)" in b
    assert (tmp_path / "deck" / "slides.typ").exists()


@pytest.mark.parametrize("sheet", ["1", "2", "3", "4", "5", "6", "7", "8"])
def test_every_deck_fits_its_slides_and_has_each_exercise(tmp_path, engine, sheet):
    lang = "de" if engine == "latex" else "en"
    pdf = slides(tmp_path, "--sheet", sheet, "--engine", engine, "--lang", lang, "--handout")
    assert_within_the_slides(pdf)
    marks = [title.split()[0] for level, title, _ in outline(pdf) if title[0].isdigit()]
    assert marks == [listing.number for listing in Course(tmp_path).sheet(sheet).listings]
    # The smallest are indices of indices in a legend.
    assert min(size for _, size in type_sizes(pdf)) > 4.9


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--sheet=9"], "no exercises for a sheet 9"),
        (["--sheet=2", "--only=3.1"], "sheet 2 has no exercise 3.1"),
        (["--sheet=2", "--class"], "there is no gradebook.sqlite"),
    ],
)
def test_an_unusable_call_gets_one_line(tmp_path, options, said):
    outcome = tvex(tmp_path, "slides", "--engine=typst", *options)
    assert outcome.status == 2
    assert said in outcome.error_line()
    assert not (tmp_path / "build").exists()
