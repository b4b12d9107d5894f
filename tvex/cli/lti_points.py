"""The commands of `tvex lti` that concern points."""

from typing import Annotated

import typer

from tvex.cli.output import one_line
from tvex.cli.semester import SheetOption, login, open_classroom
from tvex.errors import InputError


def send(
    sheet: SheetOption = None,
    again: Annotated[
        bool, typer.Option("--again", help="Also what the platform has acknowledged.")
    ] = False,
) -> None:
    """Send the points of released sheets now, and list whose points the platform lacks."""
    from tvex.lti.reporting import send_now

    room = open_classroom(sheet, platform_warnings=False)
    if not room.course.settings.platforms:
        raise InputError("course.toml has no complete platform; `tvex lti setup` prints its lines")
    report = send_now(room, sheet, afresh=again)
    for line in report.lines or ["Nothing is left to send."]:
        print(one_line(line))
    if report.problems:
        raise typer.Exit(1)


def forget(
    activity: Annotated[str, typer.Argument(help="Its code, as `tvex lti send` prints it.")],
) -> None:
    """Stop sending points to an activity that was deleted on the platform."""
    from tvex.lti.reporting import forget_link

    link = forget_link(open_classroom(platform_warnings=False), activity, author=login())
    print(one_line(f'No more points go to "{link.title or link.id}", unless it is opened again.'))
