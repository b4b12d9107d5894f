"""A sheet with its givens, and the record that brings it back."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tvex.authoring.exercise import Exercise
from tvex.compose.slots import Slot, slots
from tvex.course.course import Course, Listing, SheetPlan, instead_of_removing
from tvex.errors import AuthorError, InputError, TvexError
from tvex.graph.rules import RESERVED
from tvex.marking.marks import Mark
from tvex.sheets import RECORD_FORMAT
from tvex.text import LANGUAGES, Lang, Text
from tvex.variants.drawing import assumed_givens, restored
from tvex.variants.variant import Variant

STUDENT_NAME = "student_name"
STUDENT_ID = "student_id"


@dataclass(frozen=True)
class Sheet:
    plan: SheetPlan
    lang: Lang
    variants: tuple[Variant, ...]

    @classmethod
    def draw(cls, course: Course, plan: SheetPlan, lang: Lang, seed: int | str | None) -> "Sheet":
        """Draws the sheet for a seed. Without one, it has the course's own givens."""
        return cls.draw_many(course, plan, lang, [seed])[0]

    @classmethod
    def draw_many(
        cls, course: Course, plan: SheetPlan, lang: Lang, seeds: Sequence[int | str | None]
    ) -> list["Sheet"]:
        """Draws a sheet per seed, exercise by exercise, which the processor's caches reward."""
        columns = []
        for listing in plan.listings:
            exercise, rules = course.exercise(listing.exercise), course.rules(listing.exercise)
            columns.append([exercise.variant(seed).marked_by(rules) for seed in seeds])
        return [cls(plan, lang, tuple(drawn[i] for drawn in columns)) for i in range(len(seeds))]

    def record(self) -> dict[str, Any]:
        """Returns what the sheet printed, as JSON. It holds neither a seed nor a result."""
        return {
            "format": RECORD_FORMAT,
            "sheet": self.plan.name,
            "title": self.plan.title[self.lang],
            "lang": self.lang,
            "exercises": [
                {"id": listing.exercise, "number": listing.number, "given": variant.given}
                for listing, variant in zip(self.plan.listings, self.variants, strict=True)
            ],
        }

    @classmethod
    def restore(
        cls, course: Course, record: Mapping[str, Any], drawn: "Sheet | None" = None
    ) -> "Sheet":
        """Returns the sheet of the recorded givens, under today's exercises, points and tolerances.

        What `drawn` has with the same givens is not solved again.
        """
        if record["format"] != RECORD_FORMAT:
            raise InputError(f"the sheet has format {record['format']}, which needs a newer tvex")
        if record["lang"] not in LANGUAGES:
            raise InputError(f"the sheet has the unknown language {record['lang']!r}")
        name, title, entries = str(record["sheet"]), str(record["title"]), record["exercises"]
        listings = tuple(Listing(entry["id"], str(entry["number"])) for entry in entries)
        solved = {variant.script.id: variant for variant in drawn.variants} if drawn else {}
        variants = []
        for listing, entry in zip(listings, entries, strict=True):
            script = _issued_exercise(course, name, listing.exercise).script
            variant = restored(script, entry["given"], solved.get(script.id))
            variants.append(variant.marked_by(course.rules(listing.exercise)))
        deadline = course.settings.deadline(name)
        plan = SheetPlan(name, Text(title, title), Text("", ""), listings, deadline)
        return cls(plan, record["lang"], tuple(variants))

    @cached_property
    def slots(self) -> list[Slot]:
        found = [slot for variant in self.variants for slot in slots(variant)]
        names = Counter(name for slot in found for name in {slot.name, *slot.field_names})
        for slot in found:
            if names[slot.name] > 1:
                raise AuthorError(f"{slot.answer.origin}: two form fields are named {slot.name}")
        return found

    @property
    def field_names(self) -> set[str]:
        """Returns every name under which an answer may arrive."""
        names = {name for slot in self.slots for name in (slot.name, *slot.field_names)}
        return names | {STUDENT_NAME, STUDENT_ID}

    @property
    def multiline_names(self) -> set[str]:
        return {name for slot in self.slots if slot.form.is_multiline for name in slot.field_names}

    @property
    def max_points(self) -> float:
        return round(sum(sum(variant.key.points.values()) for variant in self.variants), 2)

    def key(self) -> dict[str, str]:
        """Returns a value that earns full points for each automatically marked field."""
        automatic = (slot for slot in self.slots if slot.kind.automatic)
        return {name: value for slot in automatic for name, value in slot.key(self.lang).items()}

    def grade(self, fields: Mapping[str, str]) -> list[Mark]:
        """Marks the fields, and returns a mark for each of `slots`, in their order."""
        typed: dict[Variant, dict[str, Any]] = {variant: {} for variant in self.variants}
        for slot in self.slots:
            typed[slot.variant][slot.answer.name] = slot.typed(fields)
        return [
            mark
            for variant, answers in typed.items()
            for mark in variant.grade(answers, self.lang).values()
        ]


def drawn_otherwise(course: Course, record: Mapping[str, Any], seed: int | str | None) -> list[str]:
    """Returns the record's exercises whose printed givens the seed no longer draws."""
    changed = []
    for entry in record["exercises"]:
        today = _issued_exercise(course, record["sheet"], entry["id"]).variant(seed).given
        if any(name not in today or today[name] != old for name, old in entry["given"].items()):
            changed.append(entry["id"])
    return changed


def changed_givens(course: Course, entries: Iterable[Mapping[str, Any]]) -> list[str]:
    """Returns a remark on each given that a record's exercises have gained or lost since.

    It is silent on an exercise that cannot be restored, since `Sheet.restore` says why.
    """
    remarks = []
    for entry in entries:
        try:
            script = course.exercise(entry["id"]).script
            assumed = assumed_givens(script, entry["given"])
        except TvexError:
            continue
        givens = {quantity.name: quantity for quantity in script.graph.givens}
        for name, value in assumed.items():
            shown = f"{json.dumps(value, ensure_ascii=False)} {givens[name].unit}".strip()
            if inputs := ", ".join(x for x in givens[name].draw.inputs if x not in RESERVED):
                shown += f", although its draw depends on {inputs}: check that it fits them"
            remarks.append(
                f"exercise {script.id} has gained the given {name}; "
                f"sheets from before take its course value, {shown}"
            )
        remarks += [
            f"exercise {script.id} no longer has the given {name}; "
            "sheets from before printed it, and are now marked without it"
            for name in entry["given"]
            if name not in givens
        ]
    return remarks


def _issued_exercise(course: Course, sheet: str, exercise: str) -> Exercise:
    if exercise not in course.exercise_ids:
        raise InputError(
            f"there is no exercise {exercise}, which sheet {sheet} was issued with; "
            f"put its file back. {instead_of_removing(sheet, [exercise])}"
        )
    return course.exercise(exercise)
