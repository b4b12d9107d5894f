"""Whether givens are someone's homework: all that practice learns from the gradebook."""

import time
from functools import lru_cache

from tvex.classroom import Classroom, was_issued
from tvex.course.course import Course
from tvex.variants.variant import Variant

_CACHED = 1000
# A file's time may be this coarse, so a second change within it could go unnoticed.
_SECONDS_TO_SETTLE = 3


class Homework:
    """Sheets may be issued at any time, so an answer holds only while the file is unchanged."""

    def __init__(self, course: Course) -> None:
        self._room = Classroom(course)
        self._remembered = lru_cache(_CACHED)(self._look_up)

    def __contains__(self, variant: Variant) -> bool:
        try:
            file = self._room.book.path.stat()
        except FileNotFoundError:
            return False
        if time.time() - file.st_mtime < _SECONDS_TO_SETTLE:
            return self._look_up(variant)
        return self._remembered(variant, (file.st_ino, file.st_mtime_ns, file.st_size))

    def _look_up(self, variant: Variant, _file_state: object = None) -> bool:
        return was_issued(self._room, variant.script.id, variant.given)
