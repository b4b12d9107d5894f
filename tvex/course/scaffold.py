"""Starts a course folder and its exercise files. Nothing that exists is overwritten."""

from pathlib import Path

from tvex import BUNDLED
from tvex.course.course import SETTINGS_FILE, Course
from tvex.course.library import EXERCISE_NAME
from tvex.errors import InputError
from tvex.files import make_folder, write_file

_STARTERS = BUNDLED / "templates" / "course"
_FILES = {
    SETTINGS_FILE: "course.toml",
    "exercises/spare_parts.py": "exercise.py",
    "templates/README.md": "templates.md",
}


def start_course(folder: Path) -> list[Path]:
    if (folder / SETTINGS_FILE).exists():
        raise InputError(f"{folder / SETTINGS_FILE}: this is a course folder already")
    make_folder(folder)
    created = [name for name in _FILES if not (folder / name).exists()]
    for name in created:
        write_file(folder / name, (_STARTERS / _FILES[name]).read_bytes())
    return [folder / name for name in created]


def start_exercise(course: Course, name: str) -> Path:
    if not course.is_own:
        raise InputError(f"{course.folder} has no {SETTINGS_FILE}; start one with `tvex init`")
    if not EXERCISE_NAME.fullmatch(name) or name == "formulas":
        raise InputError(f"{name!r} cannot name an exercise; use a-z, digits and underscores")
    path = course.folder / "exercises" / f"{name}.py"
    if path.exists():
        raise InputError(f"{path}: this file exists already")
    write_file(path, (_STARTERS / "exercise.py").read_bytes())
    return path
