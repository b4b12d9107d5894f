"""What the preview has a fresh process do. Only here does an author's code run."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from tvex.checking.check import check
from tvex.checking.summary import facts, findings
from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.course.course import Course
from tvex.course.sources import import_from_text
from tvex.graph.blame import blamed
from tvex.numeric.units import unit
from tvex.text import LANGUAGES, Lang, Text
from tvex.web.pages import Pages

_FIRST_SEEDS = 2  # Most faults show on any seed, and an author should not wait for the rest.

unit("ohm")  # Processes that are forked from this module find Pint ready.


@dataclass(frozen=True)
class View:
    lang: Lang
    title: Markup
    points: str
    task: Markup
    solution: Markup
    tables: Markup


@dataclass(frozen=True)
class Findings:
    seeds: int
    faults: list[str]
    facts: Text


def view(folder: Path, exercise: str, seed: int | None, wish: Lang | None) -> Iterator[View]:
    """Yields the task and its solution as HTML."""
    course = _course(folder)
    lang, pages = wish or course.settings.language, Pages(course)
    variant = course.exercise(exercise).variant(seed).marked_by(course.rules(exercise))
    script, composer = variant.script, ProblemComposer(variant, lang)
    task, solution = composer.task(), composer.solution()
    try:
        tables = as_blocks([rule.raw({}, lang=lang) for rule in script.appendices])
    except Exception as error:
        raise blamed(error, script.origin) from error
    html = (
        pages.blocks(each, lang) if each else Markup()
        for each in (task.blocks, solution.blocks, tables)
    )
    yield View(lang, pages.inline(script.title[lang]), task.points, *html)


def checks(folder: Path, exercise: str, seeds: int) -> Iterator[Findings]:
    """Yields what `tvex check` finds on a few seeds, and then on all."""
    course = _course(folder)
    for count in sorted({min(_FIRST_SEEDS, seeds), seeds}):
        report = check(course, exercise, count, typeset=count == seeds)
        told = Text(*(", ".join(facts(report, count, lang)) for lang in LANGUAGES))
        yield Findings(count, findings(report), told)


def _course(folder: Path) -> Course:
    import_from_text("tvex.exercises")  # In a checkout, the bundled ones are edited too.
    return Course(folder)
