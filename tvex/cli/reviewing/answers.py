"""An answer as a case, or a group of equal ones: a person gives the points."""

import re
from collections.abc import Sequence

from tvex import classroom
from tvex.classroom import Case
from tvex.classroom.decisions import BOUND_TO_FILE
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.step import Key, Sitting, Step, walk, with_text
from tvex.document.markup import plain_text
from tvex.document.model import Part
from tvex.errors import InputError
from tvex.kinds.verdicts import Verdict
from tvex.marking.grader import Mark
from tvex.typeset.terminal import to_text

_POINTS = re.compile(r"\d+(?:[.,]\d+)?|[.,]\d+")
_LIKE_POINTS = with_text(r"([-+.,]?\d\S*)")
_MOST_LISTED = 8
_MOST_TYPED = 3000


def answer_name(case: Case) -> str:
    return f"answer/{case.ref.file}/{case.ref.exercise}/{case.ref.name}"


def is_open(mark: Mark) -> bool:
    return mark.verdict is Verdict.REVIEW


class AnswerStep(Step):
    def __init__(self, sitting: Sitting, group: Sequence[Case]) -> None:
        super().__init__(sitting, answer_name(group[0]))
        self._group = group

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
        first, count = self._group[0], len(self._group)
        if not self._is_one_question:
            student = full_name(first.student)
            return self.talk.text(texts.EMPTY_FIELDS, sheet=first.sheet, student=student, n=count)
        return self.talk.text(texts.ANSWER, mark=first.mark, count=count)

    def show(self) -> None:
        first, talk = self._group[0], self.talk
        if self._is_one_question:
            self._show_answer()
        else:
            talk.say(texts.WHY_OPEN, 2, mark=first.mark)
            talk.say(texts.ENTER_ELSEWHERE, 2, file=first.ref.file)
        marking = first.stored.outcome.marking
        if marking and first.automatic.reason in BOUND_TO_FILE:
            for note in marking.filled.notes:
                talk.say(talk.phrase(note), 2)
            self.sitting.offer_original(first.ref.file)

    def keys(self) -> list[Key]:
        first = self._group[0]
        label = texts.POINTS_KEEPING if self._kept_comment else texts.POINTS
        keys = [
            Key(self.talk.text(label, most=self._most), _LIKE_POINTS, self._give),
            Key(texts.SOLUTION, "s", self._show_solution, stores=False),
            Key(texts.ORIGINAL, "o", self._offer_originals, stores=False),
        ]
        if len(self._group) > 1:
            keys.append(Key(texts.EACH_ALONE, "e", self._each_alone, stores=False))
        if first.mark != first.automatic:
            keys.append(Key(texts.AUTOMATIC, "a", self._decide))
        return keys

    def completed(self, line: str) -> str:
        if _POINTS.fullmatch(line):
            return f"{line} {self._kept_comment}".strip()
        return super().completed(line)

    @property
    def _is_one_question(self) -> bool:
        return len({(case.ref.exercise, case.ref.name) for case in self._group}) == 1

    @property
    def _most(self) -> float:
        return float(min(case.mark.max_points for case in self._group))

    @property
    def _kept_comment(self) -> str:
        return "".join(self.kept.split(maxsplit=1)[1:])

    def _give(self, points: str, comment: str) -> bool:
        if not _POINTS.fullmatch(points):
            raise InputError(self.talk.text(texts.NO_POINTS, typed=points, most=self._most))
        return self._decide(float(points.replace(",", ".")), "" if comment == "-" else comment)

    def _decide(self, points: float | None = None, comment: str = "") -> bool:
        refs = [case.ref for case in self._group]
        classroom.decide(self.room, refs, points, comment, author=self.sitting.author)
        return True

    def _each_alone(self) -> bool:
        walk([AnswerStep(self.sitting, [case]) for case in self._group])
        return True

    def _show_solution(self) -> None:
        self.talk.say(to_text([classroom.case_detail(self.room, self._group[0]).solution]))

    def _offer_originals(self) -> None:
        for file in dict.fromkeys(case.ref.file for case in self._group[:_MOST_LISTED]):
            self.sitting.offer_original(file)

    def _show_answer(self) -> None:
        group, talk = self._group, self.talk
        first, mark = group[0], group[0].mark
        details = [classroom.case_detail(self.room, case) for case in group[:_MOST_LISTED]]
        detail = details[0]
        talk.say(plain_text(detail.solution.heading), 2)
        for part in detail.solution.blocks:
            if isinstance(part, Part):
                talk.say(plain_text(part.question), 2)
        talk.say(texts.TYPED, 2)
        talk.say(mark.typed[:_MOST_TYPED] + " …" * (len(mark.typed) > _MOST_TYPED), 4)
        state = texts.WHY_OPEN if is_open(mark) else texts.MARK_NOW
        talk.say(state, 2, mark=mark, verdict=texts.VERDICTS[mark.verdict])
        same_key = len({each.key for each in details}) == 1
        if same_key:
            talk.say(texts.KEY, 2, key=plain_text(detail.key))
        for point in detail.marking_points:
            talk.say(f"- {plain_text(point)}", 4)
        for case, each in zip(group, details, strict=False):
            talk.say(full_name(case.student), 2)
            if not same_key:
                talk.say(texts.KEY, 4, key=plain_text(each.key))
        if len(group) > len(details):
            talk.say(texts.AND_MORE, 2, count=len(group) - len(details))
        if first.automatic.reason in BOUND_TO_FILE:
            for other in detail.neighbours:
                verdict = talk.text(texts.VERDICTS[other.verdict])
                talk.say(f"{other.name} = {other.typed[:80]} ({verdict})", 4)
