"""Options that several commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.output import progress
from tvex.course.finding import GRADEBOOK_FILE, course_folder
from tvex.text import Lang

if TYPE_CHECKING:
    from tvex.course.course import Course, SheetPlan
    from tvex.typeset import Typesetter


class Language(StrEnum):
    de = "de"
    en = "en"


class Engine(StrEnum):
    auto = "auto"
    latex = "latex"
    typst = "typst"


LangOption = Annotated[
    Language | None, typer.Option(help="The language; by default the course's, else German.")
]
EngineOption = Annotated[
    Engine, typer.Option(help="auto takes LaTeX where a working one is found, else Typst.")
]
ExerciseArgument = Annotated[str, typer.Argument(help="An exercise, such as 2.4.")]
SheetOption = Annotated[str, typer.Option(help="The sheet, such as 2; `tvex list` shows them.")]
OnlyOption = Annotated[str | None, typer.Option(help="Only these exercises, such as 2.4,2.6.")]


def open_course() -> "Course":
    """Loads the course in or above the current folder, and names one that lies above."""
    from tvex.course.course import Course
    from tvex.course.own_files import has_own_exercises

    folder = course_folder()
    if folder != Path.cwd():
        progress(f"Using the course in {folder}.")
    course = Course(folder)
    if not course.is_own and (folder / GRADEBOOK_FILE).exists() and has_own_exercises(folder):
        progress(f"Warning: {folder} has no course.toml, so its exercises/ are left out.")
    return course


def build_path(*parts: str) -> Path:
    """Returns the default place of an output: in the course's `build`, wherever the user stands."""
    folder = course_folder()
    return Path("" if folder == Path.cwd() else folder, "build", *parts)


def plan_of(course: "Course", sheet: str, only: str | None) -> "SheetPlan":
    if sheet not in course.sheet_names and (course.folder / GRADEBOOK_FILE).exists():
        from tvex.classroom.room import Classroom

        Classroom(course).check_entry(sheet)
    plan = course.sheet(sheet)
    return plan if only is None else plan.only(only.replace(",", " ").split())


def language(course: "Course", wish: Language | None) -> Lang:
    if wish is None:
        return course.settings.language
    return "de" if wish is Language.de else "en"


@contextmanager
def looking_for_latex(engine: Engine, *, slides: bool = False) -> Iterator[None]:
    """Tries pdflatex on another core meanwhile. A typesetter finds the answer ready."""
    from concurrent.futures import ThreadPoolExecutor

    from tvex.typeset.latex.program import obstacle

    with ThreadPoolExecutor(1) as helper:
        if engine is not Engine.typst:
            helper.submit(obstacle, slides=slides)
        yield


def typesetter_for(course: "Course", engine: Engine) -> "Typesetter":
    from tvex.typeset import Typesetter

    return Typesetter(engine.value, course.template_dirs)


def engine_name(engine: str) -> str:
    return "LaTeX (pdflatex)" if engine == "latex" else "Typst"
