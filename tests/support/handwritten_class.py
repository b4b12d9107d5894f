"""A class that hands in on paper, marked against the same answers typed."""

import contextlib
import io
import random
import re
import secrets
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from unittest.mock import patch

from PIL import Image

from tests.support import paper, pens
from tvex import classroom
from tvex.classroom.sheet_marking import mark_sheet
from tvex.cli import main
from tvex.course.course import Course
from tvex.intake.places import read_layout
from tvex.kinds.verdicts import Verdict
from tvex.parallel import in_parallel
from tvex.sheets.filled import Filled
from tvex.sheets.scripts import script_of

_RAISE = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# For each digit, those that handwriting makes most like it.
_LIKE = ("68", "74", "73", "58", "91", "36", "50", "12", "36", "47")


def compare(folder, sheet, students, seed, *, exercises=None, exam=False, is_for_tuning=False):
    """Issues a sheet in `folder`, grades its scans and photos, and returns counts and findings.

    Every second student's pages are photos. The others are scanned, in one shuffled stack.
    """
    room = _issue(folder, sheet, students, seed, exercises, exam)
    sheets, answers, jobs = {}, {}, []
    for number in range(students):
        student, rng = str(100000 + number), random.Random(f"{seed} {sheet} {number}")
        issue = classroom.issue_of(room, sheet, student)
        sheets[student] = room.restore(issue)
        answers[student] = {k: v for s in sheets[student].slots for k, v in _answer(s, rng).items()}
        blank = (folder / f"build/sheet-{sheet}/sheets/{student}.pdf").read_bytes()
        jobs.append((student, blank, answers[student], rng.randrange(10**9), number % 2))
    (folder / "inbox").mkdir()
    scans = [s for own in in_parallel(partial(_hand_in, folder, is_for_tuning), jobs) for s in own]
    random.Random(seed).shuffle(scans)
    (folder / "inbox/stack.pdf").write_bytes(paper.as_pdf(map(Image.open, scans)))
    _tvex(folder, "grade", "inbox", "--no-feedback")

    counts, findings = Counter(pages=sum(len(read_layout(job[1])) for job in jobs)), []
    typed = {s: mark_sheet(room, sheets[s], Filled("", answers[s])).marks for s in sheets}
    for student, own in sheets.items():
        if shown := classroom.result_of(room, sheet, student).shown:
            counts["pages that reached their student"] += len(shown.marking.filled.scans)
            counts.update(_by_itself(own, answers[student], typed[student], shown))
            findings += _misread(answers[student], typed[student], own, shown)
    counts["crops confirmed"] = _confirm(room, sheet, answers)
    for student in sheets:
        shown = classroom.result_of(room, sheet, student).shown
        for mark, true in zip(shown.marks if shown else (), typed[student], strict=bool(shown)):
            for change in _changes(mark, true):
                counts[f"{change} after confirming"] += 1
                findings.append(f"{change} after confirming: {true.typed!r} as {mark.typed!r}")
    return counts, findings


def _issue(folder, sheet, students, seed, exercises, exam):
    folder.mkdir(exist_ok=True)
    lines = (f"{100000 + n};Test;Person {n};person{n}@example.org\n" for n in range(students))
    (folder / "students.csv").write_text("id;Vorname;Nachname;E-Mail\n" + "".join(lines))
    settings = [f"exercises = {exercises}"] * bool(exercises) + ["exam = { minutes = 90 }"] * exam
    (folder / "course.toml").write_text("\n".join([f"[sheets.{sheet}]", *settings, ""]))
    with patch.object(secrets, "token_bytes", random.Random(seed).randbytes):
        _tvex(folder, "generate", f"--sheet={sheet}", "--roster=students.csv", "--engine=typst")
    return classroom.Classroom.open(Course(folder))


def _tvex(folder, *arguments):
    output = io.StringIO()
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(output),
        patch.object(sys, "argv", ["tvex", *arguments]),
    ):
        try:
            main()
        except SystemExit as stop:
            assert stop.code in (None, 0, 1), output.getvalue()


def _hand_in(folder, is_for_tuning, job):
    """Saves a student's pages. Returns those that are to go into the scanner's stack."""
    student, blank, fields, seed, is_photo = job
    hand, scans = pens.Hand.of(seed, is_for_tuning=is_for_tuning), []
    for number, page in enumerate(pens.write(blank, fields, seed, hand=hand)):
        if is_photo:
            photo = paper.as_jpeg(paper.photographed(page, seed + number))
            Path(folder, "inbox", f"IMG_{seed + number}.jpg").write_bytes(photo)
        else:
            scans.append(Path(folder, f"{student}-{number}.jpg"))
            scans[-1].write_bytes(paper.as_jpeg(paper.scanned(page, seed + number), 95))
    return scans


def _answer(slot, rng):
    """Returns the fields: 5 % blank, 35 % with one slip that is hard to see, the rest right."""
    fields, script, fate = slot.key("de"), script_of(slot), rng.random()
    if fate < 0.05:
        return {}
    if script == "number":
        fields = {name: _respelled(slot, text, rng) for name, text in fields.items()}
    if fate < 0.4 and script != "other":
        name = rng.choice(sorted(fields))
        fields[name] = _slip(slot, script, fields[name], rng)
    return fields


def _respelled(slot, text, rng):
    """Writes a number in one of the ways that students do."""
    if re.fullmatch(r"0,\d{2,}", text) and not slot.answer.unit and rng.random() < 0.15:
        return f"{float(text.replace(',', '.')) * 100:.7g} %".replace(".", ",")
    if (power := re.fullmatch(r"(.*\d)e(-?\d+)", text)) and rng.random() < 0.4:
        text = power[1] + rng.choice(("*10^" + power[2], "·10" + power[2].translate(_RAISE)))
    is_grouped = re.search(r",\d{3}(?!\d)", text)  # A point there would mean thousands.
    return text.replace(",", ".") if rng.random() < 0.2 and not is_grouped else text


def _slip(slot, script, text, rng):
    """Changes one tick, letter, leading digit, sign or separator."""
    if script == "tick":
        states = ["Off", *slot.form.states] if slot.form.multiple else slot.form.states
        return "/" + rng.choice([state for state in states if f"/{state}" != text])
    if script == "letter":
        return rng.choice([c for c in "abcdefghij"[: len(slot.form.options)] if c != text])
    start = re.match(r"0[bx]|1 - |[0,.]*(?=\d)|", text).end()
    places = [n for n in range(start, len(text)) if text[n].isdecimal()][:3]
    if not places:
        return "1"
    place, kind = rng.choice(places), rng.random()
    if script == "number" and kind < 0.15:
        unsigned = re.sub(r"(?<=[e^0])[-⁻]", "", text, count=1)
        return unsigned if unsigned != text else "-" + text
    if script == "number" and kind < 0.4 and re.fullmatch(r"[1-9][\d,.]+", text):
        bare, cut = re.sub("[,.]", "", text), rng.randint(1, 2)
        return bare if bare != text else f"{bare[:cut]},{bare[cut:] or 5}"
    digit = int(text[place])
    others = _LIKE[digit] if rng.random() < 0.5 else "0123456789".replace(str(digit), "")
    other = str(1 - digit) if script == "bits" else rng.choice(others)
    return text[:place] + other + text[place + 1 :]


def _by_itself(sheet, fields, typed, shown):
    """Yields what each answer counts as, before a person has done anything."""
    for slot, mark, true in zip(sheet.slots, shown.marks, typed, strict=True):
        script = script_of(slot)
        yield "answers"
        yield from _changes(mark, true)
        if true.verdict in (Verdict.WRONG, Verdict.PARTIAL):
            yield "wrong answers"
        if true.verdict is Verdict.CORRECT and script != "other":
            kind = {"tick": "choices", "letter": "matchings"}.get(script, "numbers")
            kind = "tables" if kind == "numbers" and len(slot.field_names) > 1 else kind
            yield f"right {kind}"
            yield from [f"right {kind} that need no person"] * (mark.verdict is Verdict.CORRECT)
        for name in slot.field_names if script == "tick" else ():
            if fields.get(name, "/Off") != "/Off":
                reading = shown.marking.filled.readings.get(name)
                yield "ticks"
                if reading and reading.text == fields[name] and not reading.caution:
                    yield "ticks that need no person"


def _changes(mark, true):
    if mark.verdict is not Verdict.REVIEW and true.verdict is not Verdict.REVIEW:
        yield from ["answers that gained points"] * (mark.points > true.points)
        yield from ["answers that lost points"] * (mark.points < true.points)
    elif mark.verdict is not Verdict.REVIEW:
        yield "answers that a person should have seen"


def _misread(fields, typed, sheet, shown):
    """Returns a line for each answer whose mark is not that of the typed one."""
    readings = shown.marking.filled.readings
    return [
        f"{name}: {fields.get(name, '')!r} was read as {reading.text!r} ({reading.caution}), "
        f"so {true.verdict} became {mark.verdict}"
        for slot, mark, true in zip(sheet.slots, shown.marks, typed, strict=True)
        if any(_changes(mark, true))
        or (true.verdict is Verdict.CORRECT is not mark.verdict and script_of(slot) != "other")
        for name in slot.field_names
        if (reading := readings.get(name))
        and (reading.caution or reading.text != fields.get(name, "").replace("/Off", ""))
    ]


def _confirm(room, sheet, answers):
    """Types what each open crop really says, as a person would. Returns how many there were."""
    count = 0
    while crops := [crop for own in classroom.crops(room, sheet) for crop in own if crop.is_open]:
        for crop in crops:
            true = answers[crop.case.student.id]
            fields = {name: true.get(name, "").replace("/Off", "") for name in crop.fields}
            classroom.confirm(room, crop.ref, fields, author="benchmark")
        count += len(crops)
    return count
