"""`tvex list`, `tvex solve` and `tvex try`: exercises in the terminal."""

from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import ExerciseArgument, LangOption, build_path, language, open_course
from tvex.cli.output import one_line, print_table
from tvex.errors import InputError
from tvex.text import Lang, Text

if TYPE_CHECKING:
    from tvex.compose.problems import ProblemComposer

_TOTAL = Text("Ergebnis: {points} von {most} Punkten", "Result: {points} of {most} points")
_DATA = Text("Daten", "Data")
_PART = Text("Teil", "part")


def list_exercises(
    sheet: Annotated[str | None, typer.Option(help="Only this sheet.")] = None,
    lang: LangOption = None,
) -> None:
    """Show the sheets and their exercises."""
    from tvex.document.markup import plain_text

    course = open_course()
    spoken = language(course, lang)
    plans = [course.sheet(name) for name in ([sheet] if sheet else course.sheet_names)]
    groups = {
        ": ".join(filter(None, [f"{p.title[spoken]} (--sheet {p.name})", p.subtitle[spoken]])): [
            listing.exercise for listing in p.listings
        ]
        for p in plans
    }
    placed = {name for names in groups.values() for name in names}
    if not sheet and (loose := [name for name in course.exercise_ids if name not in placed]):
        groups["On no sheet"] = loose
    for heading, names in groups.items():
        scripts = [course.exercise(name).script for name in names]
        rows = [
            (
                s.id,
                plain_text(s.title[spoken]),
                f"{sum(course.rules(s.id).points_of(s).values()):g}",
            )
            for s in scripts
        ]
        print(one_line(heading))
        print_table(("Exercise", "Title", "Points"), rows, right="Points")
        print()


def solve(
    exercise: ExerciseArgument,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", help="A given, such as Y=65% or K=0.3;0.5. May be repeated."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(help="Draw the other givens; by default they are the course's.")
    ] = None,
    answers: Annotated[
        list[str] | None,
        typer.Option(
            "--answer",
            metavar="NAME=TEXT",
            help="Mark this answer and explain the mark instead. May be repeated.",
        ),
    ] = None,
    lang: LangOption = None,
) -> None:
    """Print an exercise's worked solution for any givens, or explain a mark."""
    from tvex.compose.problems import ProblemComposer
    from tvex.typeset.terminal import to_text
    from tvex.variants.typed_givens import read_givens

    course = open_course()
    spoken, chosen = language(course, lang), course.exercise(exercise)
    variant = chosen.variant(seed, read_givens(chosen.variant(), settings or [], spoken))
    composer = ProblemComposer(variant.marked_by(course.rules(exercise)), spoken)
    if answers:
        _explain(composer, answers)
    else:
        print(to_text([composer.solution()]))
        _write_data(composer)


def _explain(composer: "ProblemComposer", answers: list[str]) -> None:
    from tvex.compose.explanation import explained
    from tvex.typeset.terminal import to_text

    script, typed = composer.script, {}
    for answer in answers:
        name, equals, text = (piece.strip() for piece in answer.partition("="))
        if not equals or name not in script.graph.answers:
            raise InputError(
                f"--answer {answer}: write NAME=TEXT; the answers of exercise {script.id} "
                f"are {', '.join(script.graph.answers)}"
            )
        if name in typed:
            raise InputError(f"--answer {name} is given twice; separate a table's cells with ;")
        typed[name] = text
    givens = to_text(list(composer.given_line(composer.listed)))
    sections = explained(composer.variant.key, typed, composer.lang)
    texts = ["\n".join(map(one_line, lines)) for lines in sections]
    print("\n\n".join(filter(None, [givens.strip(), *texts])))


def try_exercise(
    exercise: ExerciseArgument,
    seed: Annotated[int | None, typer.Option(help="The variant; by default a new one.")] = None,
    lang: LangOption = None,
) -> None:
    """Ask an exercise in the terminal, and mark the answers."""
    import secrets

    from tvex.compose.problems import ProblemComposer
    from tvex.typeset.terminal import to_text

    course = open_course()
    spoken = language(course, lang)
    seed = secrets.randbelow(1_000_000) if seed is None else seed
    variant = course.exercise(exercise).variant(seed).marked_by(course.rules(exercise))
    composer = ProblemComposer(variant, spoken)
    print(to_text([composer.task()]), end="\n\n")
    _write_data(composer)
    _ask_and_mark(composer, spoken)
    print(f"tvex solve {exercise} --seed {seed}" + (f" --lang {lang}" if lang else ""))


def _write_data(composer: "ProblemComposer") -> None:
    from tvex.document.data_file import data_files
    from tvex.files import write_file

    for name, content in data_files([composer.task()]).items():
        write_file(path := build_path("data", name), content)
        print(f"{_DATA[composer.lang]}: {path}")


def _ask_and_mark(composer: "ProblemComposer", lang: Lang) -> None:
    from tvex.compose.notation import points_text
    from tvex.compose.remarks import VERDICTS
    from tvex.compose.slots import slots
    from tvex.document.markup import plain_text

    typed: dict[str, str] = {}
    points = most = 0.0
    for slot in slots(composer.variant):
        name, hint = slot.answer.name, slot.form.prompt_hint
        label = plain_text(composer.notation.row_head(name)) or f"{_PART[lang]} {slot.part}"
        try:
            typed[name] = input(f"{label} ({hint[lang]}): " if hint else f"{label}: ")
        except EOFError:
            print()
        mark = composer.variant.grade(typed, lang)[name]
        points, most = points + mark.points, most + mark.max_points
        earned = f"{points_text(mark.points, lang)}/{points_text(mark.max_points, lang)}"
        print(one_line(f"  {VERDICTS[mark.verdict][lang]} ({earned}): {mark.message}"))
    print(_TOTAL[lang].format(points=points_text(points, lang), most=points_text(most, lang)))
