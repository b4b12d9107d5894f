"""An answer as a case, or a group of equal ones: a person gives the points."""

import re
from collections.abc import Sequence

from tvex import classroom
from tvex.classroom import Case, CaseDetail, Classroom, Crop, Result
from tvex.classroom.decisions import BOUND_TO_FILE, DECIDED
from tvex.cli.output import one_line
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.dialogue import Dialogue
from tvex.cli.reviewing.step import Key, Sitting, Step, walk, with_team, with_text
from tvex.document.markup import plain_text
from tvex.document.model import Part
from tvex.errors import InputError
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.text import Text
from tvex.typeset.terminal import to_text

_POINTS = re.compile(r"\d+(?:[.,]\d+)?|[.,]\d+")
_LIKE_POINTS = with_text(r"([-+.,]?\d\S*)")
_MOST_LISTED = 8


def answer_name(case: Case) -> str:
    return f"answer/{case.ref.file}/{case.ref.exercise}/{case.ref.name}"


def is_open(mark: Mark) -> bool:
    return mark.verdict is Verdict.REVIEW


def awaiting(room: Classroom, result: Result) -> list[Case]:
    """Returns the answers that are open only until a person has looked at something."""
    cases = classroom.cases_of(room, result.shown.id, result.student.id) if result.shown else []
    return [case for case in cases if case.awaits_look]


def list_awaiting(sitting: Sitting, cases: Sequence[Case]) -> None:
    if cases:
        sitting.talk.say(texts.OPEN_FOR_IT, 2)
    for mark in (case.unopened for case in cases):
        typed, verdict = one_line(mark.typed[:60]) or "–", texts.VERDICTS[mark.verdict]
        sitting.talk.say(texts.WOULD_GET, 4, mark=mark, typed=typed, verdict=verdict)


def show_question(talk: Dialogue, detail: CaseDetail) -> None:
    talk.say(plain_text(detail.solution.heading), 2)
    for part in detail.solution.blocks:
        if isinstance(part, Part):
            talk.say(plain_text(part.question), 2)


def crop_of(room: Classroom, case: Case) -> Crop | None:
    """Returns the case's handwriting, if its answer was scanned."""
    crops = classroom.crops_led_by(room, case.ref.file)
    return next((crop for crop in crops if answer_name(crop.case) == answer_name(case)), None)


def parsed_points(talk: Dialogue, typed: str, most: float) -> float:
    if not _POINTS.fullmatch(typed):
        raise InputError(talk.text(texts.NO_POINTS, typed=typed, most=most))
    return float(typed.replace(",", "."))


def points_key(sitting: Sitting, cases: Sequence[Case], label: Text) -> Key:
    """Returns the key that gives each of these answers the points and the comment typed."""
    most = float(min(case.mark.max_points for case in cases))

    def give(points: str, comment: str) -> bool:
        classroom.decide(
            sitting.room,
            [case.ref for case in cases],
            parsed_points(sitting.talk, points, most),
            "" if comment == "-" else comment,
            author=sitting.author,
        )
        return True

    return Key(sitting.talk.text(label, most=most), _LIKE_POINTS, give)


class AnswerStep(Step):
    def __init__(self, sitting: Sitting, group: Sequence[Case]) -> None:
        super().__init__(sitting, answer_name(group[0]))
        self._group = group

    def students(self) -> set[str | None]:
        return {s for case in self._group for s in self.sitting.team(case.sheet, case.student.id)}

    def covers(self) -> set[str]:
        return set(map(answer_name, self._group))

    def reload(self) -> bool:
        """Leaves out what was decided or retyped meanwhile, unless nothing else is left."""
        files = dict.fromkeys(case.ref.file for case in self._group)
        now = {answer_name(c): c for file in files for c in classroom.cases_of(self.room, file)}
        pairs = [(old, now[answer_name(old)]) for old in self._group if answer_name(old) in now]
        same = [new for old, new in pairs if new.mark.typed == old.mark.typed]
        undecided = [case for case in same if is_open(case.mark)]
        self._group = undecided or same or [new for _, new in pairs[:1]] or self._group
        return bool(undecided)

    def headline(self) -> str:
        return self.talk.text(texts.ANSWER, mark=self._group[0].mark, count=len(self._group))

    def show(self) -> None:
        group, talk = self._group, self.talk
        first, mark = group[0], group[0].mark
        details = [classroom.case_detail(self.room, case) for case in group[:_MOST_LISTED]]
        show_question(talk, details[0])
        talk.say(texts.TYPED, 2)
        talk.quote(mark.typed, 4)
        state = texts.WHY_OPEN if is_open(mark) else texts.MARK_NOW
        talk.say(state, 2, mark=mark, verdict=texts.VERDICTS[mark.verdict])
        same_key = len({each.key for each in details}) == 1
        if same_key:
            talk.say(texts.KEY, 2, key=plain_text(details[0].key))
        for point in details[0].marking_points:
            talk.say(f"- {plain_text(point)}", 4)
        for case, each in zip(group, details, strict=False):
            self._show_source(case)
            if not same_key:
                talk.say(texts.KEY, 4, key=plain_text(each.key))
        if len(group) > len(details):
            talk.say(texts.AND_MORE, 2, count=len(group) - len(details))
        if first.awaits_look or first.automatic.reason in BOUND_TO_FILE:
            self._show_surroundings(first, details[0])

    def keys(self) -> list[Key]:
        first = self._group[0]
        label = texts.POINTS_KEEPING if self._kept_comment else texts.POINTS
        keys = [
            points_key(self.sitting, self._group, label),
            Key(texts.SOLUTION, "s", self._show_solution, stores=False),
            Key(texts.ORIGINAL, "o", self._offer_originals, stores=False),
        ]
        if len(self._group) > 1:
            keys.append(Key(texts.EACH_ALONE, "e", self._each_alone, stores=False))
        if first.unopened.reason == DECIDED:
            keys.append(Key(texts.AUTOMATIC, "a", self._return_to_automatic))
        return keys

    def completed(self, line: str) -> str:
        if _POINTS.fullmatch(line):
            return f"{line} {self._kept_comment}".strip()
        return super().completed(line)

    @property
    def _kept_comment(self) -> str:
        return "".join(self.kept.split(maxsplit=1)[1:])

    def _return_to_automatic(self) -> bool:
        refs = [case.ref for case in self._group]
        classroom.decide(self.room, refs, None, author=self.sitting.author)
        return True

    def _each_alone(self) -> bool:
        walk([AnswerStep(self.sitting, [case]) for case in self._group])
        return True

    def _show_solution(self) -> None:
        self.talk.say(to_text([classroom.case_detail(self.room, self._group[0]).solution]))

    def _offer_originals(self) -> None:
        for file in dict.fromkeys(case.source.id for case in self._group[:_MOST_LISTED]):
            self.sitting.offer_original(file)

    def _show_source(self, case: Case) -> None:
        self.talk.say(f"{with_team(case.student, case.team)}, {self.sitting.title(case.source)}", 2)
        shown = classroom.result_of(self.room, case.sheet, case.student.id).shown
        if not shown or shown.id != case.ref.file:
            self.talk.say(texts.DOES_NOT_COUNT, 4, student=case.student.id)
        if case.source.filled.readings and (crop := crop_of(self.room, case)):
            self.sitting.offer_crop(crop, 4)
        else:  # A pen may have written near a typed answer.
            pages = case.source.filled.scans
            self.sitting.offer_pages((p for p in pages if case.mark.exercise in p.worked), 4)

    def _show_surroundings(self, case: Case, detail: CaseDetail) -> None:
        for other in detail.neighbours:
            verdict = self.talk.text(texts.VERDICTS[other.verdict])
            self.talk.say(f"{other.name} = {one_line(other.typed[:80])} ({verdict})", 4)
        for note in case.source.filled.notes:
            self.talk.say(self.talk.phrase(note), 2)
        self.sitting.offer_original(case.source.id)
