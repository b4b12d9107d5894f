"""How far each platform has come, for `tvex lti status`."""

import shlex
from collections.abc import Iterator

from tvex.classroom.ledger import Ledger
from tvex.classroom.room import Classroom
from tvex.course.lti_settings import Platform
from tvex.lti.courses import courses_of, had_any_earlier
from tvex.lti.records import read_accounts, read_links
from tvex.lti.scores import takes_scores


def summary_lines(room: Classroom) -> Iterator[str]:
    if not room.course.settings.lti:
        yield "course.toml names no platform; `tvex lti setup` shows how to add one."
    for name, platform in room.course.settings.platforms.items():
        lines = None
        if room.book.exists():
            with room.book.reading() as ledger:
                lines = list(_on_courses(ledger, name, platform))
        if lines:
            yield from lines
        elif had_any_earlier(room, platform):
            yield f"{name}: no course is admitted for this term yet; see `tvex lti admit`."
        else:
            yield f"{name}: nothing was launched yet. The first course that does is admitted."


def _on_courses(ledger: Ledger, name: str, platform: Platform) -> Iterator[str]:
    accounts, links = read_accounts(ledger).values(), read_links(ledger).values()
    for course in courses_of(ledger, platform).values():
        place = f"{name}, course {shlex.quote(course.id)}" + f" ({course.title})" * bool(
            course.title
        )
        yield f"{place}: {'admitted' if course.is_admitted else 'shut out'}"
        for link in (each for each in links if course.has(each)):
            count = sum(link.key in account.links for account in accounts)
            points = "takes points" if takes_scores(link) else "has no column for points"
            title = link.title or link.id
            yield f'{place}, "{title}": sheet {link.sheet}, {points}; learners: {count}'
