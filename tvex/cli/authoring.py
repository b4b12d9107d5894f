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
    name: Annotated[
        str | None,
        typer.Argument(help="The exercise's name, such as cold_spares; by default the example's."),
    ] = None,
    like: Annotated[
        str | None,
        typer.Option(
            metavar="EXAMPLE",
            help="Start from ac-circuit, t-test, calculus, linear-algebra, concept, "
            "or a bundled exercise such as 2.4.",
        ),
    ] = None,
) -> None:
    """Start an exercise file in this course folder."""
    from tvex.course.scaffold import start_exercise

    path = start_exercise(open_course(), name, like)
    print(path)
    print(f"Next: edit it while `tvex preview {path.stem}` runs, then `tvex check {path.stem}`.")


def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[SHEET or EXERCISE]...", help="By default every exercise."),
    ] = None,
    seeds: Annotated[int, typer.Option(min=1, help="How many variants to try.")] = 200,
) -> None:
    """Prove exercises fair on many variants, before students get them."""
    from tvex.checking import summary
    from tvex.checking.check import check_all, check_sheet

    course = open_course()
    exercises = [found for name in names or () for found in course.resolve(name)]
    exercises = list(dict.fromkeys(exercises)) or course.exercise_ids
    sheets = [name for name in names or () if name not in course.exercise_ids]
    reports = {}
    for report in check_all(course, exercises, seeds):
        _print_report(report.exercise, report, summary.facts(report, seeds))
        reports[report.exercise] = report
    failed = sum(bool(report.faults) for report in reports.values())
    failed_sheets = 0
    for name in dict.fromkeys(sheets) if names else course.sheet_names:
        report = check_sheet(course, name, reports, seeds)
        if report.copied.most:
            facts = [f"copying earns {report.copied.earned_share:.0%}"]
            _print_report(f"sheet {name}", report, facts)
            failed_sheets += bool(report.faults)
    more = f", but copying pays on {failed_sheets} of the sheets" if failed_sheets else ""
    print(f"{len(exercises) - failed} of {len(exercises)} exercises pass on {seeds} seeds{more}.")
    raise typer.Exit(1 if failed or failed_sheets else 0)


def _print_report(title: str, report: "Report", facts: list[str]) -> None:
    from tvex.checking.summary import findings

    outcome = "FAILS" if report.faults else "ok"
    print(f"{title:<6} {outcome:<6} {', '.join(facts)}".rstrip(), flush=True)
    for finding in findings(report):
        print(one_line(f"    {finding}"))
