"""Runs the command line as a user would, but in this process, which spares its start-up."""

import contextlib
import gc
import io
import sys
import textwrap
from dataclasses import dataclass
from unittest import mock

from tvex.cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def error_line(self):
        (line,) = self.err.splitlines()
        return line


def tvex(folder, *arguments, typing=""):
    out, err, status, thresholds = io.StringIO(), io.StringIO(), 0, gc.get_threshold()
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        mock.patch.object(sys, "argv", ["tvex", *map(str, arguments)]),
        mock.patch.object(sys, "stdin", io.StringIO(typing)),
        mock.patch("tvex.parallel.cores", lambda: 1),  # Starting workers outlasts the work.
    ):
        try:
            main()
        except SystemExit as end:
            status = end.code or 0
    gc.set_threshold(*thresholds)
    return Outcome(status, out.getvalue(), err.getvalue())


def course_folder(folder, settings="", **exercises):
    """Writes a course with these settings and exercises, and returns its folder.

    Each exercise is the body of a file whose first line imports all of `tvex.authoring`.
    """
    (folder / "exercises").mkdir(parents=True, exist_ok=True)
    (folder / "course.toml").write_text(textwrap.dedent(settings), encoding="utf-8")
    for name, body in exercises.items():
        source = "from tvex.authoring import *\n" + textwrap.dedent(body).lstrip("\n")
        (folder / "exercises" / f"{name}.py").write_text(source, encoding="utf-8")
    return folder
