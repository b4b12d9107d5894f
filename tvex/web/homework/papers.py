"""A student's sheet as its page asks it. Nothing here marks or shows an answer."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import groupby

from markupsafe import Markup
from starlette.concurrency import run_in_threadpool

from tvex.classroom import Classroom
from tvex.classroom.online.assignments import Assignment
from tvex.classroom.records import Issue
from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.compose.slot_names import slot_name
from tvex.compose.slots import Slot, slots
from tvex.course.course import SheetPlan
from tvex.document.markup import plain_text
from tvex.document.model import Problem
from tvex.graph.blame import blamed
from tvex.graph.rules import FunctionRule
from tvex.kinds.base import Echo
from tvex.sheets.sheet import Sheet
from tvex.text import Lang
from tvex.web.engine import each_in_engine, in_engine
from tvex.web.pages import Pages, Refusal
from tvex.web.posts import BAD_FORM
from tvex.web.readers import Reader, echo, readers_of

_CACHED_SHEETS = 2000
_CACHED_EXERCISES = 5000
_CACHED_READERS = 15_000


@dataclass(frozen=True, slots=True)
class Answer:
    """Fields that only mean something together, such as ticks. A table's cells are each alone."""

    label: Markup
    plain_label: str
    fields: Sequence[str]
    is_ticks: bool

    def text(self, values: Mapping[str, str]) -> str:
        """Returns what the fields hold, in one text."""
        if self.is_ticks:
            return ", ".join(name.rpartition("_")[2] for name in self.fields if values.get(name))
        texts = [values.get(name, "") for name in self.fields]
        return ", ".join(text or "?" for text in texts) if any(texts) else ""


@dataclass(frozen=True)
class Exercise:
    """It does not hold the variant, which is far larger."""

    problem: Problem
    heading: Markup
    points: float
    answers: Sequence[Answer]
    readable: Sequence[str]
    appendices: Mapping[FunctionRule, str]  # with their origins


@dataclass(frozen=True)
class Paper:
    plan: SheetPlan
    lang: Lang
    team: str
    exercises: Sequence[Exercise]
    topics: Mapping[str, Markup]  # by the exercise that opens each

    @property
    def answers(self) -> Iterator[Sequence[str]]:
        """Yields the groups of fields that are saved together."""
        return (answer.fields for exercise in self.exercises for answer in exercise.answers)


class Papers:
    """The engine takes a sheet exercise by exercise, so that readings get a turn in between."""

    def __init__(self, room: Classroom, pages: Pages) -> None:
        self._room, self._pages = room, pages
        self._issued: dict[str, _Issued] = {}  # by code
        self._restored = lru_cache(16)(self._restore)
        self._exercise = lru_cache(_CACHED_EXERCISES)(self._compose)
        self._readers = lru_cache(_CACHED_READERS)(self._find_readers)
        self._appendix = lru_cache(64)(self._build_appendix)

    async def paper(self, own: Assignment) -> Paper:
        issued = await self._issue(own.code)
        exercises = await each_in_engine(
            partial(self._exercise, r) for r in issued.records.values()
        )
        topics = {
            next(listings).exercise: self._pages.inline(topic[issued.lang])
            for topic, listings in groupby(issued.plan.listings, lambda listing: listing.topic)
            if topic
        }
        return Paper(issued.plan, issued.lang, issued.team, exercises, topics)

    async def filled(self, paper: Paper, values: Mapping[str, str]) -> list[Markup]:
        """Returns each exercise's HTML with the values in its fields."""
        return await each_in_engine(
            partial(self._pages.blocks, exercise.problem.blocks, paper.lang, values)
            for exercise in paper.exercises
        )

    async def tables(self, paper: Paper) -> Markup:
        """Returns the tables that the exercises refer to, each once."""
        rules = {rule: origin for e in paper.exercises for rule, origin in e.appendices.items()}
        return Markup().join(
            await each_in_engine(partial(self._appendix, *r, paper.lang) for r in rules.items())
        )

    async def reading(self, own: Assignment, field: str, text: str) -> Echo:
        issued = await self._issue(own.code)

        def read() -> Echo:
            # One exercise's ID may start with another's, so the name alone does not settle it.
            for prefix, record in issued.records.items():
                if field.startswith(prefix) and field in (known := self._readers(record)):
                    return echo(known, field, text, issued.lang)
            raise Refusal(400, BAD_FORM)

        return await in_engine(read)

    async def _issue(self, code: str) -> "_Issued":
        if not (issued := self._issued.get(code)):
            issued = self._issued[code] = await run_in_threadpool(self._read_issue, code)
            if len(self._issued) > _CACHED_SHEETS:
                del self._issued[next(iter(self._issued))]
        return issued

    def _read_issue(self, code: str) -> "_Issued":
        with self._room.book.reading() as ledger:
            (issue,) = ledger.issues(code=code)
            plan = ledger.sheets()[issue.sheet].plan
        return _Issued(plan, issue.record["lang"], issue.team, _records(issue))

    def _restore(self, record: str) -> Sheet:
        return Sheet.restore(self._room.course, json.loads(record))

    def _find_readers(self, record: str) -> dict[str, Reader]:
        return readers_of(self._restored(record).variants[0])

    def _compose(self, record: str) -> Exercise:
        sheet = self._restored(record)
        variant, inline = sheet.variants[0], self._pages.inline
        composer = ProblemComposer(variant, sheet.lang, sheet.plan.listings[0].number)
        problem, script = composer.task(), variant.script
        return Exercise(
            problem,
            inline(problem.heading),
            sheet.max_points,
            [each for slot in slots(variant) for each in self._answers(composer, slot)],
            list(self._readers(record)),
            dict.fromkeys(script.appendices, script.origin),
        )

    def _answers(self, composer: ProblemComposer, slot: Slot) -> list[Answer]:
        part = f"{slot.part}) " if len(composer.script.questions) > 1 else ""
        name, form = slot.answer.name, slot.form
        symbol = composer.notation.label(name)
        label, plain = part + self._pages.inline(symbol), part + plain_text(symbol)
        if form.by_letter or not form.suffixes:
            return [Answer(label, plain, slot.field_names, bool(form.states and form.suffixes))]
        heads = [each[composer.lang] for each in slot.variant.key.bare_target(name).cell_names]
        if len(heads) != len(form.suffixes):
            heads = [f"({at.replace('_', ', ')})" for at in form.suffixes]
        return [
            Answer(label + f" {head}", f"{plain} {head}", [field], False)
            for field, head in zip(slot.field_names, heads, strict=True)
        ]

    def _build_appendix(self, rule: FunctionRule, origin: str, lang: Lang) -> Markup:
        try:
            blocks = as_blocks(rule.raw({}, lang=lang), origin)
        except Exception as error:
            raise blamed(error, origin) from error
        return self._pages.blocks(blocks, lang)


@dataclass(frozen=True)
class _Issued:
    plan: SheetPlan
    lang: Lang
    team: str
    records: Mapping[str, str]


def _records(issue: Issue) -> dict[str, str]:
    """Returns the record of each exercise alone, by what its fields' names start with."""
    return {
        slot_name(entry["id"], ""): json.dumps({**issue.record, "exercises": [entry]})
        for entry in issue.record["exercises"]
    }
