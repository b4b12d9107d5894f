"""A run of scanned answers to confirm. Its address holds it, so no step has to read the class."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

from starlette.datastructures import QueryParams

from tvex import classroom
from tvex.classroom import Classroom, Crop
from tvex.errors import InputError
from tvex.web.desk.addresses import ADDRESS, address, question_of
from tvex.web.desk.responses import own_page
from tvex.web.pages import link

PATH = "/tutor/reading"
_MOST_IN_A_RUN = 100  # keeps its address within what servers and proxies take


@dataclass(frozen=True)
class Run:
    following: Sequence[str]  # the answers' addresses
    beyond: int  # how many more were open when it began
    then: str  # the page that comes after it

    @classmethod
    def through(cls, crops: Sequence[Crop], sheet: str | None) -> "Run":
        """Returns a run through the first of these crops, which leads on to the others."""
        taken, left = crops[:_MOST_IN_A_RUN], crops[_MOST_IN_A_RUN:]
        then = link("/tutor/readings", sheet=sheet, start=question_of(left[0]) if left else None)
        return cls([address(crop.ref) for crop in taken], len(left), then)

    @classmethod
    def asked(cls, query: QueryParams) -> "Run":
        beyond = query.get("beyond", "")
        return cls(
            query.getlist("n"),
            int(beyond) if re.fullmatch(r"[0-9]{1,9}", beyond) else 0,
            own_page(query.get("then", "")),
        )

    @classmethod
    def resuming(cls, page: str) -> "Run":
        """Returns the run that leads back to this page of the desk, which may be part of a run."""
        path, _, query = own_page(page).partition("?")
        if path != link(PATH):
            return cls([], 0, own_page(page))
        run = cls.asked(asked := QueryParams(query))
        return replace(run, following=[*asked.getlist("a"), *run.following])

    def link(self, path: str = PATH, /, **query: object) -> str:
        return link(path, **query, n=self.following, beyond=self.beyond or None, then=self.then)

    def without(self, crop: Crop) -> "Run":
        return replace(self, following=[n for n in self.following if n != address(crop.ref)])

    def after(self, crop: Crop) -> "Run":
        place = self.following.index(address(crop.ref))
        return replace(self, following=self.following[place + 1 :])

    def onward(self, **query: object) -> str:
        """Returns the address of the next open answer, or else of the page after the run."""
        return self.link(**query) if self.following else self.end(**query)

    def end(self, **query: object) -> str:
        page, mark, anchor = self.then.partition("#")
        added = link("", **query)
        return page + (added.replace("?", "&", 1) if "?" in page else added) + mark + anchor


def crops_at(room: Classroom, addresses: Iterable[str]) -> Iterator[tuple[Crop, list[Crop]]]:
    """Yields each crop that still exists, and with it all of the student's on that exercise."""
    crops_led_by = cache(partial(classroom.crops_led_by, room))
    for wanted in addresses:
        found: list[Crop] = []
        if match := ADDRESS.fullmatch(wanted):
            with suppress(InputError):
                found = crops_led_by(int(match[1]))
        for crop in found:
            if address(crop.ref) == wanted:
                yield crop, [each for each in found if each.ref.exercise == crop.ref.exercise]
