"""Starts a course folder and its exercise files. Nothing that exists is overwritten."""

import re
from pathlib import Path

from tvex import BUNDLED
from tvex.course.course import SETTINGS_FILE, Course
from tvex.course.library import EXERCISE_NAME, Library
from tvex.errors import InputError
from tvex.files import make_folder, write_file

_STARTERS = BUNDLED / "templates" / "course"
_FILES = {
    SETTINGS_FILE: "course.toml",
    "exercises/spare_parts.py": "exercise.py",
    "templates/README.md": "templates.md",
}
_OTHER_NAMES = {
    **dict.fromkeys(("ac", "circuit", "complex"), "accircuit"),
    **dict.fromkeys(("statistics", "stats"), "ttest"),
    **dict.fromkeys(("linalg", "matrix"), "linearalgebra"),
    "conceptquestion": "concept",
}
_RELATIVE_IMPORT = re.compile(
    r"^(?P<start> *from )(?P<dots>\.\.?)(?P<module>[\w.]*)(?= import )", re.M
)


def start_course(folder: Path) -> list[Path]:
    if (folder / SETTINGS_FILE).exists():
        raise InputError(f"{folder / SETTINGS_FILE}: this is a course folder already")
    make_folder(folder)
    created = [name for name in _FILES if not (folder / name).exists()]
    for name in created:
        write_file(folder / name, (_STARTERS / _FILES[name]).read_bytes())
    return [folder / name for name in created]


def starters() -> dict[str, Path]:
    """Returns the working examples that an exercise can start from, by name."""
    return {path.stem: path for path in sorted((_STARTERS / "like").glob("*.py"))}


def start_exercise(course: Course, name: str | None, like: str | None = None) -> Path:
    """Writes a new exercise file: a copy of the starter or bundled exercise `like`, if given.

    Without a `name`, it takes that of its model.
    """
    if not course.is_own:
        raise InputError(f"{course.folder} has no {SETTINGS_FILE}; start one with `tvex init`")
    if name is None and like is None:
        raise InputError(
            f"name the exercise, as in `tvex new pendulum`, or add --like: {_choices()}"
        )
    model = _STARTERS / "exercise.py" if like is None else _model(like)
    name = re.sub(r"^ex_\d+_", "", model.stem) if name is None else name
    if not EXERCISE_NAME.fullmatch(name) or name == "formulas":
        raise InputError(f"{name!r} cannot name an exercise; use a-z, digits and underscores")
    path = course.folder / "exercises" / f"{name}.py"
    if path.exists() or path.with_suffix("").is_dir():
        raise InputError(f"{path}: this file exists already; choose another name")
    write_file(path, _with_absolute_imports(model).encode())
    return path


def _model(like: str) -> Path:
    if bundled := Library(BUNDLED / "exercises").files.get(like):
        return bundled
    by_spelling = {_letters(name): path for name, path in starters().items()}
    wish = _letters(like.removesuffix(".py"))
    wish = _OTHER_NAMES.get(wish, wish)
    if wish not in by_spelling:
        raise InputError(f"--like {like}: there is no such example; choose {_choices()}")
    return by_spelling[wish]


def _letters(name: str) -> str:
    return re.sub(r"^an? |[\s_-]", "", name.lower())


def _choices() -> str:
    return f"{', '.join(starters()).replace('_', '-')}, or a bundled exercise such as 2.4"


def _with_absolute_imports(model: Path) -> str:
    """A bundled exercise reaches its formulas and helpers from its own folder."""

    def absolute(found: re.Match[str]) -> str:
        sheet = [model.parent.name] if found["dots"] == "." else []
        return found["start"] + ".".join(filter(None, ["tvex.exercises", *sheet, found["module"]]))

    return _RELATIVE_IMPORT.sub(absolute, model.read_text(encoding="utf-8"))
