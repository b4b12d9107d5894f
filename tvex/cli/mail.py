"""`tvex mail send`, and the prompt for a password."""

import getpass
import sys
from typing import TYPE_CHECKING

import typer

from tvex.cli.fetch import fetch
from tvex.cli.output import one_line

if TYPE_CHECKING:
    from tvex.course.mail_settings import Server

app = typer.Typer(help="Send sheets and feedback, and fetch submissions.", no_args_is_help=True)
app.command()(fetch)


def ask_password(server: "Server") -> str | None:
    """Returns the password as typed, unseen. Without a terminal nobody can be asked."""
    if not (sys.stdin and sys.stdin.isatty()):
        return None
    try:
        return getpass.getpass(one_line(f"Password of {server.user} at {server.host}: "))
    except EOFError:
        return None
