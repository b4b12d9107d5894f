"""The JSON inside the gradebook. Every stored name is spelled out here, so that none drifts."""

import json
from dataclasses import replace
from typing import Any

from tvex.classroom.records import Marking
from tvex.course.course import Listing, SheetPlan
from tvex.intake.findings import Finding
from tvex.kinds.verdicts import Verdict
from tvex.marking.grader import Mark
from tvex.sheets.submissions import Filled
from tvex.text import Text

_VERDICTS = {verdict.value: verdict for verdict in Verdict}


def dump(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def dump_plan(plan: SheetPlan) -> str:
    def both(text: Text | None) -> list[str] | None:
        return [text.de, text.en] if text else None

    listings = [[x.exercise, x.number, both(x.topic)] for x in plan.listings]
    return dump({"title": both(plan.title), "subtitle": both(plan.subtitle), "listings": listings})


def load_plan(name: str, text: str) -> SheetPlan:
    stored = json.loads(text)
    listings = tuple(
        Listing(exercise, number, Text(*topic) if topic else None)
        for exercise, number, topic in stored["listings"]
    )
    return SheetPlan(name, Text(*stored["title"]), Text(*stored["subtitle"]), listings)


def dump_marking(marking: Marking | None) -> str | None:
    if marking is None:
        return None
    filled = marking.filled
    return dump(
        {
            "fields": filled.fields,
            "conflicts": filled.conflicts,
            "elsewhere": [found.text for found in filled.findings],
            "marks": [
                [
                    *(m.exercise, m.name, m.typed, m.read_as, m.verdict),
                    *(m.reason, m.message, m.points, m.max_points),
                ]
                for m in marking.marks
            ],
            "causes": {
                place: [[cause.de, cause.en] for cause in mark.causes]
                for place, mark in enumerate(marking.marks)
                if mark.causes
            },
            "basis": marking.basis,
            "likeness": marking.likeness,
            "wrong_numbers": marking.wrong_numbers,
        }
    )


def load_marking(text: str | None) -> Marking | None:
    if text is None:
        return None
    stored = json.loads(text)
    filled = Filled(
        "",
        stored["fields"],
        stored["conflicts"],
        [Finding("writing", text) for text in stored["elsewhere"]],
    )
    marks = [
        Mark(exercise, name, typed, read_as, _VERDICTS[verdict], *rest)
        for exercise, name, typed, read_as, verdict, *rest in stored["marks"]
    ]
    for place, causes in stored.get("causes", {}).items():  # tvex 0.1 stored none.
        marks[int(place)] = replace(marks[int(place)], causes=tuple(Text(*c) for c in causes))
    return Marking(filled, marks, stored["basis"], stored["likeness"], stored["wrong_numbers"])
