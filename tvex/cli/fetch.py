"""`tvex mail fetch`."""

import sys
from typing import Annotated

import typer

from tvex.cli.grade import FeedbackOption, JsonOption, ask_for_extra, show_intake
from tvex.cli.options import Engine, EngineOption
from tvex.cli.output import progress
from tvex.cli.semester import (
    FEEDBACK_FOLDER,
    FeedbackFolder,
    FullOption,
    list_problems,
    login,
    open_classroom,
    progress_bar,
)


def fetch(
    folder: Annotated[
        str | None, typer.Option(help="The IMAP folder, instead of that in course.toml.")
    ] = None,
    since: Annotated[
        str | None,
        typer.Option(metavar="WHEN", help="Leave out older mails, now and later: 2026-10-12."),
    ] = None,
    receipts: Annotated[
        bool | None, typer.Option(help="Tell each student what has arrived, without marks.")
    ] = None,
    again: Annotated[
        bool, typer.Option("--again", help="Also read the mails that were fetched before.")
    ] = False,
    as_json: JsonOption = False,
    feedback: FeedbackOption = True,
    engine: EngineOption = Engine.auto,
    out: FeedbackFolder = FEEDBACK_FOLDER,
    full: FullOption = False,
) -> None:
    """Mark what is new in the course's mailbox. Nothing on the server changes."""
    from tvex.cli.mail import ask_password
    from tvex.mail import fetching

    room = open_classroom()
    if feedback:
        room.typesetter(engine.value)  # A missing engine is better found before the work.
    problems = []

    def show(fetched: fetching.Fetched) -> None:
        problems.extend(show_intake(room, fetched.intake, as_json, feedback, engine, out, full))
        sys.stdout.flush()
        for notice in fetched.passed_over:
            progress(f"Passed over: {notice.file}: {notice.message}")
        for line in fetched.lines():
            progress(line)
        list_problems(problems)

    fetched = fetching.fetch(
        room,
        author=login(),
        folder=folder,
        since=since,
        receipts=receipts,
        again=again,
        ask=ask_password,
        stage=progress_bar,
        without_extra=ask_for_extra,
        before_receipts=show,
    )
    for line in fetched.on_receipts():
        progress(line)
    list_problems(fetched.unsent)
    raise typer.Exit(1 if problems or fetched.unsent else 0)
