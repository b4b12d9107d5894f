"""Finds the course that a command is run in, also from one of its subfolders."""

import os
import stat
from contextlib import suppress
from pathlib import Path

SETTINGS_FILE = "course.toml"
GRADEBOOK_FILE = "gradebook.sqlite"
ARCHIVE_FOLDER = "archive"
UNFINISHED_MOVES = f"{ARCHIVE_FOLDER}/.switch/moves.json"  # exists while the term is changed
_SHARED = stat.S_ISVTX | stat.S_IWOTH


def course_folder() -> Path:
    """Returns the nearest folder with settings or a gradebook, from the current one upwards.

    Without any, it is the current folder.
    """
    here = Path.cwd()
    if _holds_course(here):
        return here
    return course_above(here) or course_above(_as_typed(here)) or here


def course_above(folder: Path) -> Path | None:
    """Returns the nearest course that this absolute folder lies in."""
    for parent in folder.parents:
        with suppress(OSError):
            # Anyone can put a course into a folder such as /tmp, and its code would run.
            if parent.stat().st_mode & _SHARED == _SHARED:
                return None
            if _holds_course(parent):
                return parent
    return None


def archives(folder: Path) -> list[Path]:
    """Returns the folders of the course's earlier terms, by name. Each is a course of its own."""
    return sorted(path.parent for path in (folder / ARCHIVE_FOLDER).glob(f"*/{GRADEBOOK_FILE}"))


def _holds_course(folder: Path) -> bool:
    return (folder / SETTINGS_FILE).exists() or (folder / GRADEBOOK_FILE).exists()


def _as_typed(here: Path) -> Path:
    """The shell's name for the folder, which differs after `cd` through a symbolic link."""
    typed = Path(os.environ.get("PWD", here))
    with suppress(OSError):
        if typed.is_absolute() and typed.samefile(here):
            return typed
    return here
