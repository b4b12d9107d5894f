"""The JSON inside the gradebook. Every stored name is spelled out here, so that none drifts."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from tvex.classroom.records import Marking
from tvex.course.course import Listing, SheetPlan
from tvex.intake.findings import Finding
from tvex.intake.readings import Caution, Reading, ScannedPage
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.sheets import RECORD_FORMAT
from tvex.sheets.filled import Filled
from tvex.text import Text

_VERDICTS = {verdict.value: verdict for verdict in Verdict}
_text = lru_cache(1000)(Text)


class DamagedRecordError(Exception):
    """Its message names the record."""


@contextmanager
def decoding(record: str) -> Iterator[None]:
    """Turns any failure to decode into a `DamagedRecordError` that names this record."""
    try:
        yield
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise DamagedRecordError(record) from error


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


def load_givens(text: str) -> dict[str, Any]:
    """Returns an issue's record. One of a newer format is for `Sheet.restore` to refuse."""
    record = dict(json.loads(text))
    if record["format"] == RECORD_FORMAT:
        is_whole = {"sheet", "title", "lang"} <= record.keys() and all(
            {"id", "number"} <= entry.keys() and isinstance(entry["given"], dict)
            for entry in record["exercises"]
        )
        if not is_whole:
            raise ValueError("a part of the record is missing")
    return record


def dump_scanned(readings: Mapping[str, Reading], pages: Sequence[ScannedPage]) -> dict[str, Any]:
    keys = [page.key for page in pages]
    return {
        "scans": [[p.key, p.number, p.size, p.worked, p.printing] for p in pages],
        "readings": {
            name: [r.text, r.has_ink, r.caution, keys.index(r.scan), r.box, r.is_confirmed]
            for name, r in readings.items()
        },
    }


def load_scanned(stored: Mapping[str, Any]) -> tuple[dict[str, Reading], list[ScannedPage]]:
    pages = [
        ScannedPage(key, number, tuple(size), tuple(worked), tuple(printing))
        for key, number, size, worked, printing in stored["scans"]
    ]
    readings = {
        name: Reading(text, ink, caution and Caution(caution), pages[page].key, tuple(box), seen)
        for name, (text, ink, caution, page, box, seen) in stored["readings"].items()
    }
    return readings, pages


def dump_marking(marking: Marking | None) -> str | None:
    if marking is None:
        return None
    filled = marking.filled
    return dump(
        {
            "fields": filled.fields,
            "conflicts": filled.conflicts,
            "findings": [
                [f.what, f.text, f.page, f.box, f.line, f.fields] for f in filled.findings
            ],
            "missing": filled.missing,
            "quoted": filled.quoted,
            **(dump_scanned(filled.readings, filled.scans) if filled.scans else {}),
            **({"typed_in": True} if filled.is_typed_in else {}),
            **(_dump_saved(filled) if filled.saved_at or filled.photos else {}),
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


def _dump_saved(filled: Filled) -> dict[str, Any]:
    times = {name: int(time.timestamp()) for name, time in filled.saved_at.items()}
    return {"saved": times, "photos": filled.photos}


def load_marking(text: str | None) -> Marking | None:
    if text is None:
        return None
    stored = json.loads(text)
    findings = [
        Finding(what, words, page, box and tuple(box), line, tuple(fields))
        for what, words, page, box, line, fields in stored["findings"]
    ]
    fields, conflicts = dict(stored["fields"]), stored["conflicts"]
    filled = Filled("", fields, conflicts, findings, stored["missing"], stored["quoted"])
    if "typed_in" in stored:
        filled = replace(filled, is_typed_in=True)
    if "saved" in stored:
        times = {name: datetime.fromtimestamp(at, UTC) for name, at in stored["saved"].items()}
        filled = replace(filled, saved_at=times, photos=tuple(stored["photos"]))
    if "scans" in stored:
        readings, scans = load_scanned(stored)
        filled = replace(filled, readings=readings, scans=tuple(scans))
    causes = {  # tvex 0.1 stored none.
        int(place): tuple(_text(*cause) for cause in own)
        for place, own in stored.get("causes", {}).items()
    }
    marks = [_mark(row, causes.get(place, ())) for place, row in enumerate(stored["marks"])]
    return Marking(filled, marks, stored["basis"], stored["likeness"], stored["wrong_numbers"])


def _mark(row: Sequence[Any], causes: tuple[Text, ...]) -> Mark:
    ex, name, typed, read, verdict, reason, message, points, most = row
    found = _VERDICTS[verdict]
    return Mark(ex, name, typed, read, found, reason, message, float(points), float(most), causes)
