"""Individual exercise sheets, worked solutions and fair automatic marking."""

from pathlib import Path
from typing import TYPE_CHECKING

from tvex.errors import TvexError

if TYPE_CHECKING:
    from tvex.authoring.exercise import Exercise

__version__ = "0.2.0"
__all__ = ["TvexError", "__version__", "exercise"]

# The wheel has exercises/ and templates/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent
BUNDLED = _PACKAGE if (_PACKAGE / "exercises").is_dir() else _PACKAGE.parent
if BUNDLED != _PACKAGE:
    __path__.append(str(BUNDLED))


def exercise(exercise_id: str, course: str | Path | None = None) -> "Exercise":
    """Loads an exercise: a bundled one such as "2.4", or one from the folder `course`.

    By default, `course` is the current folder.
    """
    from tvex.course.course import Course

    return Course(None if course is None else Path(course)).exercise(exercise_id)
