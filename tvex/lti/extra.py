"""Tells whether `tvex[lti]` is installed. Modules that need it are imported only after this."""

from importlib.util import find_spec

from tvex.course.course import Course
from tvex.errors import InputError

MISSING = 'platforms need the extra tvex[lti]: run `pip install ".[lti]"` in your clone of tvex'


def is_installed() -> bool:
    return find_spec("pylti1p3") is not None


def require_extra() -> None:
    if not is_installed():
        raise InputError(MISSING)


def obstacles(course: Course) -> list[str]:
    """Returns a line on each thing that keeps the course's platforms from launching it."""
    if course.settings.lti and not is_installed():
        return [MISSING]
    return [
        f"course.toml: [lti.{name}] still lacks {', '.join(each.missing)}, so it is left out"
        for name, each in course.settings.lti.items()
        if each.missing
    ]
