"""The parts of the app, as far as headers, limits and refusals differ between them."""

from typing import Literal

Area = Literal["practice", "homework", "lti", "tutor", "static", "health"]
_NAMED: tuple[Area, ...] = ("homework", "lti", "tutor", "static", "health")
PERSONAL = ("homework", "lti")  # Their addresses hold a key, or lead to one.


def area_of(path: str) -> Area:
    """Returns the part that a path without the prefix leads into."""
    first = path[1:].partition("/")[0]
    return next((area for area in _NAMED if area == first), "practice")


def key_in(path: str) -> str:
    """Returns what stands in the place of the key in a path of the homework."""
    return path[1:].partition("/")[2].partition("/")[0]
