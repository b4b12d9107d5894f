"""Stands in for a student's page, and for the server's work in the background."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from tvex.errors import TvexError

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
JPEG = b"\xff\xd8\xff\xe0" + bytes(100)


def configure(folder, **web):
    with Path(folder, "course.toml").open("a") as file:
        file.write("\n[web]\n" + "".join(f"{n} = {json.dumps(v)}\n" for n, v in web.items()))


def saver(client, address):
    """Opens the sheet, and returns a function that saves one field as its script does."""
    form = re.search(r'name="tvex_form" value="([^"]+)"', client.get(address).text)[1]
    turns = iter(range(1, 10**6))

    def save(name, text):
        edits = {name: {"text": text, "base": 0}}
        sent = {"form": form, "page": "test", "turn": next(turns), "edits": edits}
        return client.post(f"{address}/save", json=sent)

    return save


def wait_until(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.01)


@contextmanager
def python(folder, *arguments):
    command, pipe = [sys.executable, *arguments], subprocess.PIPE
    with subprocess.Popen(
        command, cwd=folder, env=ENVIRONMENT, stdout=pipe, stderr=pipe, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def is_undone(room):
    return not (room.course.folder / "done").exists()


def work_unless_broken(room):
    folder = room.course.folder
    with (folder / "tries").open("a") as tries:
        tries.write("x")
    if (folder / "broken").exists():
        raise TvexError("it is broken")
    (folder / "done").touch()


def work_for_ever(room):
    print(os.getpid(), os.nice(0), flush=True)
    time.sleep(600)
