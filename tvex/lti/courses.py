"""Which of a platform's courses belong to this term.

Any teacher on a platform may add a tool to their own course, and a copied course keeps its
activities. So only the very first course is admitted by its launch, and each other by a person.
"""

import shlex
from collections.abc import Collection
from contextlib import suppress
from dataclasses import asdict, dataclass

from tvex.classroom.codes import digest
from tvex.classroom.gradebook import Gradebook, GradebookError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.course.finding import archives
from tvex.course.lti_settings import Platform
from tvex.errors import InputError
from tvex.lti.launches import Launch
from tvex.lti.records import COURSE, LINK, Link, dumped, forget, loaded, read_links
from tvex.lti.refusals import OTHER_COURSE, LaunchError


@dataclass(frozen=True)
class PlatformCourse:
    issuer: str
    client_id: str
    id: str  # of the launches' context
    title: str = ""
    is_admitted: bool = True

    @property
    def topic(self) -> Topic:
        return Topic(COURSE, None, None, digest(self.issuer, self.client_id, self.id))

    def has(self, link: Link) -> bool:
        return (link.issuer, link.client_id, link.course) == (self.issuer, self.client_id, self.id)


def courses_of(ledger: Ledger, platform: Platform) -> dict[str, PlatformCourse]:
    """Returns the courses that are or were admitted in this term, by ID."""
    courses = (PlatformCourse(**each) for each in ledger.memos(COURSE, None, None, loaded).values())
    own = (platform.issuer, platform.client_id)
    return {each.id: each for each in courses if (each.issuer, each.client_id) == own}


def check_course(room: Classroom, launch: Launch) -> None:
    """Raises unless the launch is from an admitted course, or from the platform's first ever."""
    platform, name = launch.platform, launch.platform_name
    known = _known(room.book, platform)
    if _may_be_first(launch, known) and not had_any_earlier(room, platform):
        room.check_term()
        room.book.create()
        room.catch_up()
        with room.book.writing() as ledger:
            if _may_be_first(launch, courses_of(ledger, platform)):
                own = (platform.issuer, platform.client_id, launch.course, launch.course_title)
                _store(ledger, name, PlatformCourse(*own), name)
            known = courses_of(ledger, platform)
    if not (launch.course in known and known[launch.course].is_admitted):
        command = f"tvex lti admit {name} {shlex.quote(launch.course)}"
        raise LaunchError(OTHER_COURSE, f"if it belongs to this term, `{command}` admits it")


def _may_be_first(launch: Launch, known: Collection[str]) -> bool:
    """A launch from outside any course, as when trying the tool out, leaves the place free."""
    return launch.course not in known and not any(known)


def admit(room: Classroom, name: str, course: str, *, author: str, undo: bool = False) -> None:
    """Lets a course's learners and teachers in. With `undo`, its links get no more points."""
    platforms = room.course.settings.platforms
    if name not in platforms:
        known = f"; it has {', '.join(platforms)}" if platforms else ""
        raise InputError(f"course.toml has no complete entry [lti.{name}]{known}")
    platform = platforms[name]
    room.check_term()
    room.book.create()
    room.catch_up()
    with room.book.writing() as ledger:
        old = courses_of(ledger, platform).get(course)
        if undo and not old:
            raise InputError(
                f"the course {course} of {name} is not admitted; see `tvex lti status`"
            )
        own = (platform.issuer, platform.client_id, course)
        if (new := PlatformCourse(*own, old.title if old else "", not undo)) != old:
            _store(ledger, name, new, author)
        for key, link in read_links(ledger).items():
            if undo and new.has(link):
                forget(ledger, LINK, key)


def _store(ledger: Ledger, name: str, course: PlatformCourse, author: str) -> None:
    ledger.set_memo(course.topic, dumped(asdict(course)))
    state = "is admitted" if course.is_admitted else "is no longer admitted"
    ledger.log(author, None, None, f"the course {course.id} of the platform {name} {state}")


def _known(book: Gradebook, platform: Platform) -> dict[str, PlatformCourse]:
    if not book.exists():
        return {}
    with book.reading() as ledger:
        return courses_of(ledger, platform)


def had_any_earlier(room: Classroom, platform: Platform) -> bool:
    """Tells whether an archived term had a course of the platform. In doubt, it had."""
    with suppress(GradebookError):
        return any(_known(Gradebook(each), platform) for each in archives(room.course.folder))
    return True
