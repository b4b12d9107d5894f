"""The command line. Commands import the engine only when they run, which keeps `--help` quick."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from tvex import __version__
from tvex.cli import (
    authoring,
    backup,
    export,
    feedback,
    generate,
    grade,
    homework,
    lti,
    mail,
    preview,
    report,
    review,
    semester,
    serve,
    slides,
    student,
    study,
    term,
)
from tvex.cli.output import afterwards, one_line
from tvex.cli.overview import Commands
from tvex.errors import TvexError

app = typer.Typer(
    cls=Commands,
    help="Individual exercise sheets, worked solutions and fair automatic marking.",
    epilog="Start with: tvex generate --sheet 2 --seed 42",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(context: typer.Context, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        print(f"tvex {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


app.command("list")(study.list_exercises)
app.command("generate")(generate.generate)
app.command("slides")(slides.slides)
app.command("grade")(grade.grade)
app.command("review")(review.review)
app.command("regrade")(semester.regrade)
app.command("feedback")(feedback.feedback)
app.command("links")(homework.links)
app.command("release")(homework.release)
app.command("backup")(backup.backup)
app.command("report")(report.report)
app.command("history")(semester.history)
app.command("withdraw")(semester.withdraw)
app.command("serve")(serve.serve)
app.command("solve")(study.solve)
app.command("try")(study.try_exercise)
app.command("formulas")(generate.formulas)
app.command("init")(authoring.init)
app.command("new")(authoring.new)
app.command("preview")(preview.preview)
app.command("check")(authoring.check)
app.add_typer(student.app, name="student")
app.add_typer(mail.app, name="mail")
app.add_typer(lti.app, name="lti")
app.add_typer(export.app, name="export")
app.add_typer(term.app, name="term")


def main() -> None:
    # Loading SymPy and the exercises makes many objects and no garbage.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)  # Collecting them would only delay the exit.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with afterwards:
            app(prog_name="tvex")
    except TvexError as error:
        print(f"tvex: {one_line(str(error))}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"tvex: {one_line(place)}{error.strerror or error}", file=sys.stderr)
        sys.exit(2)
