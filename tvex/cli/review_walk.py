"""In `tvex review`: the walk through waiting files, doubtful submissions and open answers."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from tvex import classroom
from tvex.classroom import Case, Classroom, ConflictError, Result
from tvex.classroom.decisions import BOUND_TO_FILE
from tvex.classroom.room import full_name
from tvex.cli.dialogue import Quit, ask, say
from tvex.cli.grade import print_marks
from tvex.cli.output import progress
from tvex.cli.review_files import copy_out, review_file
from tvex.cli.semester import counted
from tvex.document.markup import plain_text
from tvex.document.model import Part
from tvex.errors import InputError
from tvex.typeset.terminal import to_text

_POINTS = re.compile(r"(\d+(?:[.,]\d+)?|[.,]\d+)(?:\s+(.*))?")
_MOST_LISTED = 8
_MOST_TYPED = 3000


@contextmanager
def _told() -> Iterator[None]:
    """One case that cannot be decided does not end the walk."""
    try:
        yield
    except (ConflictError, InputError) as error:
        say(f"Not stored: {error}")


class Walk:
    def __init__(self, room: Classroom, author: str) -> None:
        self._room, self._author = room, author

    def run(self, sheet: str | None, student: str | None, file: int | None) -> None:
        room = self._room
        for warning in classroom.stale_sheets(room, classroom.results(room, sheet, student)):
            progress(warning)
        with suppress(Quit):
            if file is not None:
                review_file(room, classroom.original(room, file)[0], self._author)
            elif student is not None:
                for result in classroom.results(room, sheet, student):
                    self._revisit(result.sheet, student)
            else:
                self._all_open(sheet)
        results = classroom.results(room, sheet, student)
        for flag in classroom.copy_flags(room, results):
            say(f"{full_name(flag.student)}, sheet {flag.sheet}: {flag.message}")
        marks = (mark for result in results if result.shown for mark in result.shown.marks)
        left = {
            "answer": sum(mark.verdict == "review" for mark in marks),
            "submission": sum(bool(result.question) for result in results),
            "file": len(classroom.waiting_files(room, sheet)),
        }
        listed = ", ".join(counted(count, noun) for noun, count in left.items() if count)
        say(f"Still open: {listed}." if listed else "Nothing is open.")

    def _all_open(self, sheet: str | None) -> None:
        room = self._room
        for stored in classroom.waiting_files(room, sheet):
            with _told():
                review_file(room, stored, self._author)
            say()
        for result in classroom.results(room, sheet):
            if result.question:
                say(f"{full_name(result.student)}, sheet {result.sheet}: {result.question}")
                with _told():
                    self._choose(result)
                say()
        groups = classroom.open_groups(room, sheet)
        for number, group in enumerate(groups, 1):
            say(f"Case {number} of {len(groups)}")
            with _told():
                self._decide(group)
            say()

    def _revisit(self, sheet: str, student: str) -> None:
        while (result := classroom.result_of(self._room, sheet, student)).submissions:
            say(f"{full_name(result.student)}, sheet {sheet}")
            if result.shown:
                print_marks(result.shown)
            prompt = "Exercise and answer to change (2.4 DC), c chooses the file, Enter goes on"
            if not (answer := ask(prompt)):
                return
            cases = classroom.cases_of(self._room, result.shown.id) if result.shown else []
            named = [case for case in cases if answer.split() == [case.ref.exercise, case.ref.name]]
            with _told():
                if answer == "c":
                    self._choose(result)
                elif named:
                    self._decide(named)
                else:
                    raise InputError(f"there is no answer {answer!r}")
        say(f"Nothing was handed in for sheet {sheet}.")

    def _choose(self, result: Result) -> None:
        room = self._room
        for s in result.submissions:
            time = room.local_time(s.stored.arrival.sent)
            say(f"File {s.id}{' (counts)' if s.counts else ''}: {s.file}, {time}, {s.timing}", 2)
            say(f"{counted(s.answered, 'answer')}, {s.points:g} points, {s.open_points:g} open", 4)
            for note in s.notes:
                if not note.endswith(result.question or "\0"):
                    say(note, 4)
            say(f"open {copy_out(room, s.id)}", 4)
        files = {"none": None} | {str(s.id): s.id for s in result.submissions}
        while answer := ask("Number of the file that counts, or none; Enter skips"):
            if answer in files:
                where = (result.sheet, result.student.id, files[answer])
                classroom.choose(room, *where, version=result.version, author=self._author)
                return

    def _decide(self, group: Sequence[Case]) -> None:
        self._show(group)
        most = min(case.mark.max_points for case in group)
        keys = ["s solution", "o original", *(["e each alone"] if len(group) > 1 else [])]
        keys += ["a automatic mark"] if group[0].mark != group[0].automatic else []
        refs = [case.ref for case in group]
        prompt = f"Points (0 to {most:g}) and a comment; {', '.join(keys)}, Enter skips, q quits"
        while answer := ask(prompt):
            if answer == "s":
                say(to_text([classroom.case_detail(self._room, group[0]).solution]))
            elif answer == "o":
                for file in dict.fromkeys(ref.file for ref in refs[:_MOST_LISTED]):
                    say(f"open {copy_out(self._room, file)}", 2)
            elif answer == "e" and len(group) > 1:
                for case in group:
                    with _told():
                        self._decide([case])
                return
            elif answer == "a" and group[0].mark != group[0].automatic:
                classroom.decide(self._room, refs, None, author=self._author)
                return
            elif match := _POINTS.fullmatch(answer):
                points, comment = float(match[1].replace(",", ".")), match[2] or ""
                try:
                    classroom.decide(self._room, refs, points, comment, author=self._author)
                    return
                except InputError as error:
                    say(f"Not stored: {error}")

    def _show(self, group: Sequence[Case]) -> None:
        first, room = group[0], self._room
        mark, marking = first.mark, first.stored.outcome.marking
        if len({(case.ref.exercise, case.ref.name) for case in group}) > 1:
            say(f"Sheet {first.sheet} of {full_name(first.student)}: {len(group)} empty fields")
            say(f"Why: {mark.message}", 2)
            say(f"`tvex review --file {first.ref.file}` enters answers that stand elsewhere.", 2)
        else:
            self._show_answer(group)
        if marking and first.automatic.reason in BOUND_TO_FILE:
            for note in marking.filled.notes:
                say(note, 2)
            say(f"open {copy_out(room, first.ref.file)}", 2)

    def _show_answer(self, group: Sequence[Case]) -> None:
        first, mark = group[0], group[0].mark
        details = [classroom.case_detail(self._room, case) for case in group[:_MOST_LISTED]]
        detail, heading = details[0], plain_text(details[0].solution.heading)
        say(f"{heading}, {mark.name} ({counted(len(group), 'student')})")
        for part in detail.solution.blocks:
            if isinstance(part, Part):
                say(plain_text(part.question), 2)
        say("Typed:", 2)
        say(mark.typed[:_MOST_TYPED] + " …" * (len(mark.typed) > _MOST_TYPED), 4)
        state = "Why open" if mark.verdict == "review" else f"Now {mark.points:g}, {mark.verdict}"
        say(f"{state}: {mark.message}", 2)
        same_key = len({each.key for each in details}) == 1
        if same_key:
            say(f"Key: {plain_text(detail.key)}", 2)
        for point in detail.marking_points:
            say(f"- {plain_text(point)}", 4)
        for case, each in zip(group, details, strict=False):
            key = "" if same_key else f", key: {plain_text(each.key)}"
            say(f"{full_name(case.student)}{key}", 2)
        if len(group) > len(details):
            say(f"and {len(group) - len(details)} more", 2)
        if first.automatic.reason in BOUND_TO_FILE:
            for other in detail.neighbours:
                say(f"{other.name} = {other.typed[:80]} ({other.verdict})", 4)
