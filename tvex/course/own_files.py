"""A course's own exercises, templates and helpers, which archives and backups keep a copy of."""

import shutil
from pathlib import Path

from tvex import BUNDLED
from tvex.course.finding import SETTINGS_FILE

SKIPPED = shutil.ignore_patterns("__pycache__", ".git")


def own_files(folder: Path) -> list[str]:
    """Returns the names of what marking and printing read, besides the settings."""
    if not (folder / SETTINGS_FILE).exists() or folder.samefile(BUNDLED):
        return []
    paths = (folder / "exercises", folder / "templates", *sorted(folder.glob("*.py")))
    return [path.name for path in paths if path.exists()]


def has_own_exercises(folder: Path) -> bool:
    return (folder / "exercises").is_dir() and not folder.samefile(BUNDLED)


def copy_of(source: Path, target: Path) -> None:
    """Copies a file or a folder, with what its links lead to."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        shutil.copytree(source, target, ignore=SKIPPED, copy_function=_copy)
    else:
        _copy(source, target)


def _copy(source: str | Path, target: str | Path) -> None:
    if Path(source).is_file():  # An editor's lock is a link that leads nowhere.
        shutil.copy2(source, target)
