"""`tvex init`, `tvex new` and `tvex check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import open_course
from tvex.cli.output import one_line

if TYPE_CHECKING:
    from tvex.checking.check import Report


def init(
    folder: Annotated[Path, typer.Argument(help="The new course folder.")] = Path(),
) -> None:
    """Start a course folder with its settings and an example exercise."""
    from tvex.course.scaffold import start_course

    for path in start_course(folder):
        print(path)
    print(f"Next: edit course.toml, then run `tvex generate --sheet homework1` in {folder}.")


def new(
    name: Annotated[str, typer.Argument(help="The exercise's name, such as cold_spares.")],
) -> None:
    """Start an exercise file in this course folder."""
    from tvex.course.scaffold import start_exercise

    print(start_exercise(open_course(), name))
    print(f"Next: edit it, then run `tvex solve {name}` and `tvex check {name}`.")


def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SHEET or EXERCISE]...", help="By default every exercise."),
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="How many variants to try.")] = 200,
) -> None:
    """Prove exercises fair on many variants, before students get them."""
    from tvex.checking.check import check_all

    course = open_course()
    exercises = [found for name in names or () for found in course.resolve(name)]
    exercises = list(dict.fromkeys(exercises)) or course.exercise_ids
    failed = 0
    for report in check_all(course, exercises, seeds):
        _print_report(report, seeds)
        failed += bool(report.faults)
    print(f"{len(exercises) - failed} of {len(exercises)} exercises pass on {seeds} seeds.")
    raise typer.Exit(1 if failed else 0)


def _print_report(report: "Report", seeds: int) -> None:
    facts = [f"{report.distinct} of {seeds} variants differ"] if report.distinct else []
    if report.copied is not None:
        exempt = f" (exempt: {report.exemption})" if report.exemption else ""
        facts.append(f"copying earns {report.copied:.0%}{exempt}")
    outcome = "FAILS" if report.faults else "ok"
    print(f"{report.exercise:<6} {outcome:<6} {', '.join(facts)}".rstrip(), flush=True)
    for fault, shown_by in report.faults.items():
        where = ["the course's figures" if seed is None else f"seed {seed}" for seed in shown_by]
        more = f" and {len(where) - 2} more" if len(where) > 2 else ""
        print(one_line(f"    {fault}" + (f" ({', '.join(where[:2])}{more})" if where else "")))
