"""The values that a shell offers for sheets, exercises and students.

A key press must be quick and harmless, so this loads no engine, runs no exercise, opens the
gradebook read-only, and offers nothing where anything fails.
"""

import re
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from functools import partial
from typing import Annotated, Any

import typer

from tvex import BUNDLED
from tvex.course.finding import GRADEBOOK_FILE, SETTINGS_FILE, archives, course_folder

# Shells evaluate what they are offered. This also leaves out the stand-ins for an exam's spares.
_PLAIN = re.compile(r"\w[\w.@+-]*")
Source = Callable[[], Iterable[str]]


def offer_values(command: Any) -> None:
    """Lets the parameters of a command, and of all below it, complete by their names."""
    for parameter in command.params:
        if sources := _SOURCES.get(parameter.name):
            parameter.shell_complete = partial(_complete, sources)
    for inner in getattr(command, "commands", {}).values():
        offer_values(inner)


def _complete(sources: Iterable[Source], context: Any, typed: str) -> Any:
    """Returns Typer's own items, whose class is not public and differs between its versions."""
    app = typer.Typer(add_completion=False)

    @app.command()
    def offer(value: Annotated[str, typer.Option(autocompletion=lambda: _values(sources))]) -> None:
        pass

    return typer.main.get_command(app).params[0].shell_complete(context, typed)


def _values(sources: Iterable[Source]) -> list[str]:
    found: list[str] = []
    for source in sources:
        with suppress(Exception):
            found += filter(_PLAIN.fullmatch, source())
    return list(dict.fromkeys(found))


def _exercises() -> list[str]:
    from tvex.course.library import Library

    own = course_folder()
    folders = [BUNDLED, own] if (own / SETTINGS_FILE).exists() else [BUNDLED]
    return [name for folder in folders for name in Library(folder / "exercises").files]


def _starters() -> list[str]:
    return [path.stem.replace("_", "-") for path in BUNDLED.glob("templates/course/like/*.py")]


def _numbered_sheets() -> list[str]:
    return [name.partition(".")[0] for name in _exercises() if "." in name]


def _own_sheets() -> list[str]:
    import tomllib

    from tvex.intake.decoding import decode_text

    text = decode_text((course_folder() / SETTINGS_FILE).read_bytes())
    return list(tomllib.loads(text)["sheets"])


def _stored(query: str) -> list[str]:
    import sqlite3

    address = f"{(course_folder() / GRADEBOOK_FILE).as_uri()}?mode=ro"
    with closing(sqlite3.connect(address, 0.1, uri=True)) as db:
        return [row[0] for row in db.execute(query)]


_SHEETS = (_numbered_sheets, _own_sheets, partial(_stored, "SELECT name FROM sheets"))
_SOURCES: dict[str, tuple[Source, ...]] = {
    "sheet": _SHEETS,
    "exercise": (_exercises,),
    "like": (_starters, _exercises),
    "names": (*_SHEETS, _exercises),
    "student": (partial(_stored, "SELECT id FROM students"),),
    "archive": (lambda: (folder.name for folder in archives(course_folder())),),
}
