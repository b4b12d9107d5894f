"""`tvex --help`, with the commands grouped by who uses them."""

from typing import Any

from typer.core import TyperGroup

from tvex.cli.completion import offer_values

_USERS = {
    "For lecturers": (
        *("init", "generate", "mail", "links", "grade", "regrade", "feedback", "release"),
        *("report", "student", "slides", "export", "lti", "withdraw", "backup", "term"),
    ),
    "For tutors": ("review", "serve", "history"),
    "For students": ("list", "try", "solve", "formulas"),
    "For authors": ("new", "preview", "check"),
}


class Commands(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        offer_values(self)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        shown = {name: command for name, command in self.commands.items() if not command.hidden}
        width = max(map(len, shown))
        for title, names in {**_USERS, "Other commands": tuple(shown)}.items():
            rows = [
                (name.ljust(width), shown.pop(name).get_short_help_str(formatter.width * 2))
                for name in names
                if name in shown
            ]
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)
