"""A student's sheet as a case: which file counts, and all of its marks."""

from tvex import classroom
from tvex.classroom import Result, Submission
from tvex.classroom.room import full_name
from tvex.cli.output import print_table
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import AnswerStep, is_open
from tvex.cli.reviewing.step import Key, Sitting, Step
from tvex.errors import InputError

_MOST_TYPED = 30


class ResultStep(Step):
    """A case that is named by sheet and student."""

    kind: str

    def __init__(self, sitting: Sitting, result: Result) -> None:
        super().__init__(sitting, self.kind, result.sheet, result.student.id)
        self.result = result

    def reload(self) -> bool:
        self.result = classroom.result_of(self.room, self.result.sheet, self.result.student.id)
        return self.needs_person()

    def needs_person(self) -> bool:
        return True

    def headline(self) -> str:
        student = full_name(self.result.student)
        return self.talk.text(texts.SHEET_OF, student=student, sheet=self.result.sheet)


class ChoiceStep(ResultStep):
    kind = "choice"

    def needs_person(self) -> bool:
        return bool(self.result.question)

    def headline(self) -> str:
        return ": ".join(filter(None, [super().headline(), self.talk.phrase(self.result.question)]))

    def show(self) -> None:
        talk, result = self.talk, self.result
        for each in result.submissions:
            time = self.room.local_time(each.stored.arrival.sent)
            title = texts.FILE_THAT_COUNTS if each.counts else texts.FILE
            title_text = talk.text(title, id=each.id, name=each.file)
            talk.say(f"{title_text}, {time}, {talk.text(texts.TIMINGS[each.timing])}", 2)
            talk.say(texts.FILE_HOLDS, 4, each=each)
            for note in each.notes:
                if not (result.question and note.endswith(result.question)):
                    talk.say(talk.phrase(note), 4)
            self.sitting.offer_original(each.id, 4)

    def keys(self) -> list[Key]:
        return [Key(texts.WHICH_FILE, r"(\d{1,18})|none|keine", self._choose)]

    def _choose(self, file: str) -> bool:
        result, author = self.result, self.sitting.author
        where = (result.sheet, result.student.id, int(file) if file else None)
        classroom.choose(self.room, *where, version=result.version, author=author)
        return True


class MarksStep(ResultStep):
    kind = "marks"

    def show(self) -> None:
        if not self.result.submissions:
            self.talk.say(texts.NOTHING_HANDED_IN, sheet=self.result.sheet)
        if self.result.shown:
            self._show_marks(self.result.shown)

    def keys(self) -> list[Key]:
        if not self.result.submissions:
            return []
        return [
            Key(texts.CHANGE_ANSWER, r"(\S+)\s+(\S+)", self._change, stores=False),
            Key(texts.CHOOSE_FILE, "c", self._choose, stores=False),
        ]

    def _change(self, exercise: str, name: str) -> None:
        shown = self.result.shown
        cases = classroom.cases_of(self.room, shown.id) if shown else []
        named = [case for case in cases if (case.ref.exercise, case.ref.name) == (exercise, name)]
        if not named:
            raise InputError(self.talk.text(texts.NO_SUCH_ANSWER, exercise=exercise, name=name))
        self.visit(AnswerStep(self.sitting, named))

    def _choose(self) -> None:
        self.visit(ChoiceStep(self.sitting, self.result))

    def _show_marks(self, shown: Submission) -> None:
        talk = self.talk
        talk.say(texts.FILE, id=shown.id, name=shown.file)
        heads = talk.text(texts.MARK_HEADS).split(",")
        rows = [
            (
                mark.exercise,
                mark.name,
                mark.typed[: _MOST_TYPED - 1] + "…" if mark.typed[_MOST_TYPED:] else mark.typed,
                talk.text(texts.VERDICTS[mark.verdict]),
                talk.format("{}/{}", "?" if is_open(mark) else mark.points, mark.max_points),
                "" if mark.reason in ("correct", "blank") else mark.message,
            )
            for mark in shown.marks
        ]
        print_table(heads, rows, right=heads[4])
        talk.say(texts.TOTAL, marked=shown)
        for note in shown.notes:
            talk.say(texts.NOTE, note=talk.phrase(note))
