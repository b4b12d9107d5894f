"""A student's sheet as a case: which of the files counts."""

from tvex import classroom
from tvex.classroom import Result, Submission
from tvex.cli.output import one_line
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import AnswerStep, crop_of
from tvex.cli.reviewing.readings import ReadingStep
from tvex.cli.reviewing.step import Key, Sitting, Step, with_team
from tvex.errors import InputError

_MOST_DIFFERENCES = 6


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
        student = with_team(self.result.student, self.result.team)
        return self.talk.text(texts.SHEET_OF, student=student, sheet=self.result.sheet)

    def students(self) -> set[str | None]:
        return {each.id for each in [self.result.student, *self.result.mates]}

    def visit_answer(self, exercise: str, name: str) -> None:
        shown = self.result.shown
        cases = classroom.cases_of(self.room, shown.id) if shown else []
        named = [c for c in cases if (c.ref.exercise, c.ref.name) == (exercise, name)]
        if not named:
            raise InputError(self.talk.text(texts.NO_SUCH_ANSWER, exercise=exercise, name=name))
        crop = crop_of(self.room, named[0])
        self.visit(ReadingStep(self.sitting, crop) if crop else AnswerStep(self.sitting, named))


class ChoiceStep(ResultStep):
    kind = "choice"

    def needs_person(self) -> bool:
        return bool(self.result.question)

    def headline(self) -> str:
        why = self.talk.phrase(self.result.question or self.result.late)
        return ": ".join(filter(None, [super().headline(), why]))

    def show(self) -> None:
        talk, result = self.talk, self.result
        for each in result.submissions:
            time = self.room.local_time(each.stored.arrival.sent)
            facts = [self.sitting.title(each.stored), time, talk.text(texts.TIMINGS[each.timing])]
            talk.say(", ".join(facts + [talk.text(texts.COUNTS)] * each.counts), 2)
            talk.say(texts.FILE_HOLDS, 4, each=each)
            for note in each.notes:
                if not (result.question and note.endswith(result.question)):
                    talk.say(talk.phrase(note), 4)
            if result.shown and each.id != result.shown.id:
                self._show_differences(each, result.shown)
            self.sitting.offer_original(each.id, 4)

    def keys(self) -> list[Key]:
        return [Key(texts.WHICH_FILE, r"(\d{1,18})|none|keine", self.choose)]

    def choose(self, file: str | int) -> bool:
        result, author = self.result, self.sitting.author
        where = (result.sheet, result.student.id, int(file) if file else None)
        classroom.choose(self.room, *where, version=result.version, author=author)
        return True

    def _show_differences(self, rival: Submission, shown: Submission) -> None:
        taken = {(mark.exercise, mark.name): mark.typed for mark in shown.marks}
        pairs = [(mark, taken.get((mark.exercise, mark.name), "")) for mark in rival.marks]
        differing = [(mark, other) for mark, other in pairs if mark.typed != other]
        for mark, other in differing[:_MOST_DIFFERENCES]:
            own, other = (one_line(text[:40]) or "–" for text in (mark.typed, other))
            self.talk.say(texts.DIFFERS, 4, mark=mark, own=own, other=other)
        if len(differing) > _MOST_DIFFERENCES:
            self.talk.say(texts.AND_MORE, 4, count=len(differing) - _MOST_DIFFERENCES)


class LateStep(ChoiceStep):
    """A late file beside one that counts. Accepting or refusing it is a choice between them."""

    kind = "late"

    def needs_person(self) -> bool:
        return bool(self.result.late and not self.result.question)

    def keys(self) -> list[Key]:
        late = [each.id for each in self.result.submissions if each.timing == "late"]
        if not late:
            return super().keys()
        accept = texts.ACCEPT_ONE_LATE if len(late) > 1 else texts.ACCEPT_LATE
        return [
            Key(
                self.talk.text(accept, id=late[-1]),
                rf"a(?:\s+({'|'.join(map(str, late))}))?",
                lambda file: self.choose(file or late[-1]),
            ),
            Key(texts.REFUSE_LATE, "d", self._refuse),
        ]

    def _refuse(self) -> bool:
        shown = self.result.shown
        if shown and shown.timing != "late":
            return self.choose(shown.id)
        in_time = [each.id for each in self.result.submissions if each.timing != "late"]
        if len(in_time) > 1:
            ChoiceStep(self.sitting, self.result).run()
            return True
        return self.choose(in_time[0] if in_time else "")
