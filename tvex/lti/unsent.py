"""Tells a command of points that wait, because no server is there to send them."""

import time
from collections import defaultdict
from contextlib import AbstractContextManager

from tvex.classroom.room import Classroom
from tvex.classroom.turns import turn
from tvex.lti.deliveries import lacking
from tvex.lti.folder import private_folder
from tvex.lti.planning import EVERYTHING, Planner

_NO_SERVER = "no server runs that would send them"


def on_duty(room: Classroom) -> AbstractContextManager[bool]:
    """Returns the lock that one of the folder's servers holds for as long as it sends points."""
    return turn(private_folder(room.course.folder) / "serving.lock")


def unsent_warnings(room: Classroom) -> list[str]:
    """Returns a line for each sheet with changes that nobody has tried to send, or will."""
    platforms = room.course.settings.platforms.values()
    if not (platforms and room.book.exists()):
        return []
    with on_duty(room) as is_vacant:
        if not is_vacant:
            return []
    students = defaultdict(set)
    for platform in platforms:
        planner = Planner(room, platform, time.time(), patient=True)
        for place, _ in planner.plan(EVERYTHING, lambda work: work()).due:
            if not place.delivery.cause:  # A failure has its own warning.
                students[place.link.sheet].add(place.delivery.student)
    return [lacking(sheet, len(own), _NO_SERVER) for sheet, own in students.items()]
