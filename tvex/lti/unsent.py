"""Tells a command of points that wait, because no server is there to send them."""

import time
from collections import defaultdict
from contextlib import AbstractContextManager

from tvex.classroom.room import Classroom
from tvex.classroom.turns import turn
from tvex.lti.deliveries import lacking
from tvex.lti.folder import private_folder
from tvex.lti.planning import EVERYTHING, Planner
from tvex.lti.records import read_links

_NO_SERVER = "no server runs that would send them"


def on_duty(room: Classroom) -> AbstractContextManager[bool]:
    """Returns the lock that one of the folder's servers holds for as long as it sends points."""
    return turn(private_folder(room.course.folder) / "serving.lock")


def is_served(room: Classroom) -> bool:
    with on_duty(room) as is_vacant:
        return not is_vacant


def unsent_warnings(room: Classroom) -> list[str]:
    """Returns a line for each sheet with changes that nobody has tried to send, or will."""
    platforms = room.course.settings.platforms.values()
    if not (platforms and room.book.exists()) or is_served(room):
        return []
    waiting = []
    for platform in platforms:
        plan = Planner(room, platform, time.time(), True).plan(EVERYTHING, lambda work: work())
        # What has failed before has its own warning.
        waiting += [(p.delivery, _NO_SERVER) for p, _ in plan.due if not p.delivery.cause]
        waiting += [(each, each.held) for each in plan.noted if each.held]
    with room.book.reading() as ledger:
        links = read_links(ledger)
    students = defaultdict(set)
    for delivery, cause in waiting:
        if link := links.get(delivery.link):
            students[link.sheet, cause].add(delivery.student)
    return [lacking(sheet, len(own), cause) for (sheet, cause), own in students.items()]
