"""The exercises on offer and their practice variants. It is used in the engine's thread only."""

import logging
import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from markupsafe import Markup

from tvex.course.course import Course, Listing, SheetPlan
from tvex.errors import TvexError
from tvex.text import Lang, Text
from tvex.variants.variant import Variant
from tvex.web.pages import Pages, Refusal, link
from tvex.web.practice.homework import Homework
from tvex.web.practice.task import Task

CACHED_TASKS = 1000
_SEED = re.compile(r"[0-9a-z]{1,16}")
_NO_EXERCISE = Text("Diese Aufgabe gibt es nicht.", "There is no such exercise.")
_NO_VARIANT = Text("Diese Variante gibt es nicht.", "There is no such variant.")
_IS_HOMEWORK = Text(
    "Diese Variante wurde als Hausübung ausgegeben und steht deshalb nicht zum Üben bereit.",
    "This variant was issued as homework, so it is not available for practice.",
)
_OTHERS = Text("Weitere Aufgaben", "More exercises")
_log = logging.getLogger("tvex")


@dataclass(frozen=True)
class Offer:
    listing: Listing
    title: Markup
    topic: Markup
    points: float


@dataclass(frozen=True)
class Shelf:
    name: str
    title: str
    subtitle: str
    offers: list[Offer]


def practice_variant(course: Course, exercise: str, seed: str) -> Variant:
    # No seed of a sheet has this prefix, be it typed or derived from a gradebook's secret.
    return course.exercise(exercise).variant(f"practice:{seed}").marked_by(course.rules(exercise))


def _plans(course: Course, *, exams: bool) -> list[SheetPlan]:
    names = (name for name in course.sheet_names if bool(course.settings.exam(name)) == exams)
    return list(map(course.sheet, names))


def _exercises_of(plans: Iterable[SheetPlan]) -> set[str]:
    return {listing.exercise for plan in plans for listing in plan.listings}


def public_exercises(course: Course) -> list[str]:
    """Returns all but the lecturer's own that only an exam has. A bundled one would be missed."""
    own = {name for library in course.libraries[1:] for name in library.files}
    secret = own & _exercises_of(_plans(course, exams=True))
    secret -= _exercises_of(_plans(course, exams=False)) if secret else set()
    return [name for name in course.exercise_ids if name not in secret]


class Stock:
    def __init__(self, course: Course, pages: Pages) -> None:
        self._course, self._pages = course, pages
        self._homework, self._public = Homework(course), public_exercises(course)
        self._variant = lru_cache(CACHED_TASKS)(self._draw)
        self._task = lru_cache(CACHED_TASKS)(self._prepare)
        self.shelves = lru_cache(2)(self._shelves)

    def try_seed(self, exercise: str) -> str | None:
        """Returns a new seed, or None if its givens happen to be someone's homework."""
        seed = secrets.token_hex(4)
        return None if self._variant(exercise, seed) in self._homework else seed

    def task(self, exercise: str, seed: str, lang: Lang) -> Task:
        task = self._task(exercise, seed, lang)
        if task.variant in self._homework:
            raise Refusal(410, _IS_HOMEWORK, link(f"/practice/{exercise}", lang=lang))
        return task

    def _prepare(self, exercise: str, seed: str, lang: Lang) -> Task:
        return Task(self._variant(exercise, seed), lang, self._pages)

    def _draw(self, exercise: str, seed: str) -> Variant:
        if exercise not in self._public:
            raise Refusal(404, _NO_EXERCISE)
        if not _SEED.fullmatch(seed):
            raise Refusal(404, _NO_VARIANT, link(f"/practice/{exercise}"))
        return practice_variant(self._course, exercise, seed)

    def _shelves(self, lang: Lang) -> list[Shelf]:
        plans = _plans(self._course, exams=False)
        placed = _exercises_of(plans)
        others = (name for name in self._public if name not in placed)
        loose = [Listing(name, name if "." in name else "") for name in others]
        groups = [(p.name, p.title[lang], p.subtitle[lang], p.listings) for p in plans]
        shelves = [
            Shelf(name, title, subtitle, [o for x in listings if (o := self._offer(x, lang))])
            for name, title, subtitle, listings in [*groups, ("…", _OTHERS[lang], "", tuple(loose))]
        ]
        return [shelf for shelf in shelves if shelf.offers]

    def _offer(self, listing: Listing, lang: Lang) -> Offer | None:
        try:
            script = self._course.exercise(listing.exercise).script
            points = sum(self._course.rules(listing.exercise).points_of(script).values())
            topic = self._pages.inline(listing.topic[lang] if listing.topic else "")
            return Offer(listing, self._pages.inline(script.title[lang]), topic, points)
        except TvexError as error:  # An author's draft must not take the others down.
            _log.error("tvex: %s", error)
            return None
