"""`tvex grade`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.options import Engine, EngineOption, open_course, typesetter_for
from tvex.cli.output import one_line, print_table, progress
from tvex.errors import InputError, TvexError

if TYPE_CHECKING:
    from tvex.sheets.grading import Graded


def grade(
    paths: Annotated[list[Path], typer.Argument(help="Filled PDFs or answer files.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the marks as JSON.")] = False,
    feedback: Annotated[bool, typer.Option(help="Write a feedback PDF for each.")] = True,
    engine: EngineOption = Engine.auto,
    out: Annotated[Path, typer.Option(help="The folder for feedback.")] = Path("build/feedback"),
) -> None:
    """Mark filled sheets. Each file says itself which variant it is."""
    from tvex.files import write_file
    from tvex.intake.collect import Problem, collect
    from tvex.intake.roster import safe_file_name
    from tvex.sheets.grading import SeedGrader

    if not any(path.exists() for path in paths):
        raise InputError(f"{paths[0]}: there is no such file or folder")
    course = open_course()
    grader = SeedGrader(course)
    typesetter = typesetter_for(course, engine) if feedback else None
    submissions: list[Graded] = []
    problems: list[Problem] = []
    written: set[str] = set()
    for received in collect(paths):
        if isinstance(received, Problem):
            problems.append(received)
            continue
        try:
            filled = grader.read(received)
            submissions.append(grader.grade(received.name, filled))
            if typesetter:
                stem = name = safe_file_name(Path(received.name).stem)
                while name.casefold() in written:
                    name = f"{stem}-{len(written) + 1}"
                written.add(name.casefold())
                path = out / f"{name}-feedback.pdf"
                write_file(path, typesetter.render(grader.feedback(filled, submissions[-1])).pdf)
                progress(f"Feedback: {path}")
        except TvexError as error:
            problems.append(Problem(received.name, str(error)))

    if as_json:
        listed = [submission.as_json() for submission in submissions]
        print(
            json.dumps({"submissions": listed, "problems": [vars(p) for p in problems]}, indent=1)
        )
    else:
        for submission in submissions:
            print_marks(submission)
    for problem in problems:
        progress(f"tvex: {problem.file}: {problem.message}")
    raise typer.Exit(1 if problems else 0)


def print_marks(graded: "Graded") -> None:
    print(one_line(graded.file + (f" ({graded.student})" if graded.student else "")))
    print_table(
        ("Exercise", "Answer", "Typed", "Verdict", "Points", "Message"),
        (
            (
                mark.exercise,
                mark.name,
                mark.typed if len(mark.typed) <= 30 else mark.typed[:29] + "…",
                mark.verdict,
                ("?" if mark.verdict == "review" else f"{mark.points:.3g}")
                + f"/{mark.max_points:.3g}",
                "" if mark.reason in ("correct", "blank") else mark.message,
            )
            for mark in graded.marks
        ),
        right="Points",
    )
    undecided = f", and {graded.open_points:g} open for review" if graded.open_points else ""
    print(f"Total: {graded.points:g} of {graded.max_points:g} points{undecided}")
    for note in graded.notes:
        print(f"Note: {one_line(note)}")
