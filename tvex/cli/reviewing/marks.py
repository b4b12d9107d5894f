"""All marks of a student's sheet, and the way from there to each of its cases."""

import re

from tvex import classroom
from tvex.classroom import Submission
from tvex.classroom.confirming import crops_of
from tvex.cli.output import print_table
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import is_open
from tvex.cli.reviewing.files import FileStep
from tvex.cli.reviewing.flags import FlagStep
from tvex.cli.reviewing.looks import LookStep
from tvex.cli.reviewing.queries import QueryStep, queries_on
from tvex.cli.reviewing.readings import ReadingStep
from tvex.cli.reviewing.spares import SpareStep
from tvex.cli.reviewing.step import Key, Step
from tvex.cli.reviewing.submissions import ChoiceStep, LateStep, ResultStep

_MOST_TYPED = 30


class MarksStep(ResultStep):
    kind = "marks"

    def show(self) -> None:
        if not self.result.submissions:
            self.talk.say(texts.NOTHING_HANDED_IN, sheet=self.result.sheet)
        if self.result.shown:
            self._show_marks(self.result.shown)
        for step in self._related():
            self.talk.say(step.listed(), 2)

    def keys(self) -> list[Key]:
        if not self.result.submissions:
            return []
        related = {step.name: step for step in self._related()}
        names = f"({'|'.join(map(re.escape, related))})"
        keys = [
            Key(texts.GO_TO_CASE, names, lambda name: self.visit(related[name]), stores=False),
            Key(texts.CHANGE_ANSWER, r"(\S+)\s+(\S+)", self.visit_answer, stores=False),
            Key(texts.CHOOSE_FILE, "c", self._choose, stores=False),
        ]
        if self.result.was_looked_at:
            keys.append(Key(texts.LOOK_AGAIN, "l", self._look_again, stores=False))
        return keys

    def _related(self) -> list[Step]:
        sitting, result = self.sitting, self.result
        files = [*(each.stored for each in result.submissions), *result.waiting, *result.set_aside]
        results = [step(sitting, result) for step in (LookStep, ChoiceStep, LateStep)]
        crops = crops_of(result.student, result.shown) if result.shown else ()
        spares = classroom.assigned_spares(self.room, result.sheet)
        return [
            *(FileStep(sitting, file) for file in files),
            *(SpareStep(sitting, s) for s in spares if s.issue.student == result.student.id),
            *(ReadingStep(sitting, crop) for crop in crops if crop.is_open),
            *(step for step in results if step.needs_person()),
            *(FlagStep(sitting, flag) for flag in classroom.copy_flags(self.room, [result])),
            *(QueryStep(sitting, query) for query in queries_on(sitting, [result])),
        ]

    def _choose(self) -> None:
        self.visit(ChoiceStep(self.sitting, self.result))

    def _look_again(self) -> None:
        result, author = self.result, self.sitting.author
        where = (result.sheet, result.student.id)
        classroom.look_again(self.room, *where, version=result.version, author=author)
        self.refresh()

    def _show_marks(self, shown: Submission) -> None:
        talk = self.talk
        heads = talk.text(texts.MARK_HEADS).split(",")
        rows = [
            (
                mark.exercise,
                mark.name,
                mark.typed[: _MOST_TYPED - 1] + "…" if mark.typed[_MOST_TYPED:] else mark.typed,
                talk.text(texts.VERDICTS[mark.verdict]),
                talk.format("{}/{}", "?" if is_open(mark) else mark.points, mark.max_points),
                source.id if source else "",
                "" if mark.reason in ("correct", "blank") else mark.message,
            )
            for mark, source in zip(shown.marks, shown.sources, strict=True)
        ]
        print_table(heads, rows, right=",".join(heads[4:6]))
        talk.say(texts.TOTAL, marked=shown)
        for note in shown.notes:
            talk.say(texts.NOTE, note=talk.phrase(note))
