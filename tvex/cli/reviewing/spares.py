"""An exam's spare copy as a case: a person says who wrote it."""

from tvex import classroom
from tvex.classroom import LossError, Spare
from tvex.classroom.lookup import student_for
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.dialogue import is_yes
from tvex.cli.reviewing.step import Key, Sitting, Step, with_text


def spares_of(sitting: Sitting, sheet: str | None) -> list[Spare]:
    """Returns the copies that wait to be assigned, and those that are."""
    room = sitting.room
    return [*classroom.written_spares(room, sheet), *classroom.assigned_spares(room, sheet)]


class SpareStep(Step):
    def __init__(self, sitting: Sitting, spare: Spare) -> None:
        super().__init__(sitting, "spare", spare.issue.code)
        self._spare = spare

    def students(self) -> set[str | None]:
        return {self._spare.issue.student}

    def reload(self) -> bool:
        issue = self._spare.issue
        spares = spares_of(self.sitting, issue.sheet)
        now = next((spare for spare in spares if spare.issue.code == issue.code), None)
        self._spare = now or self._spare
        return bool(now) and self._waits

    def headline(self) -> str:
        issue = self._spare.issue
        if self._waits:
            return self.talk.text(texts.SPARE, issue=issue)
        student = full_name(self.room.students()[issue.student])
        return self.talk.text(texts.SPARE_OF, issue=issue, student=student)

    def show(self) -> None:
        spare, talk = self._spare, self.talk
        if spare.printed_for:
            talk.say(texts.PRINTED_FOR, 2, student=full_name(spare.printed_for))
        self.sitting.offer_pages(spare.pages[:1])
        for file in spare.files:
            talk.say(self.sitting.title(file), 2)
            self.sitting.offer_original(file.id, 4)
        if self._waits:
            for student in classroom.likely_writers(self.room, spare):
                talk.say(texts.WITHOUT_EXAM, 2, student=full_name(student))

    def keys(self) -> list[Key]:
        if not self._waits:
            return [Key(texts.UNASSIGN, "b", self._take_back, stores=False)]
        return [
            Key(texts.ASSIGN_SPARE, with_text("a"), self._assign, stores=False),
            Key(texts.ENROL, r"n\s+(\S+)\s+(.+)", self._hand_to),
            Key(texts.DISMISS_SPARE, with_text("d"), self._dismiss),
        ]

    @property
    def _waits(self) -> bool:
        return classroom.is_spare(self._spare.issue.student)

    def _assign(self, who: str) -> bool:
        who = who or self.talk.ask(texts.WHO_WROTE)
        return bool(who) and self._hand_to(student_for(self.room, who).id)

    def _hand_to(self, student: str, name: str = "", accept: str = "") -> bool:
        author = self.sitting.author
        try:
            classroom.assign_spare(
                self.room, self._spare, student, author=author, name=name, accept=accept
            )
        except LossError as error:
            for loss in error.losses:
                self.talk.say(self.talk.phrase(loss), 2)
            is_meant = is_yes(self.talk.ask(texts.ASSIGN_ANYWAY))
            return is_meant and self._hand_to(student, name, error.token)
        self.reload()
        self.talk.say(self.headline())
        return True

    def _dismiss(self, comment: str) -> bool:
        classroom.dismiss_spare(self.room, self._spare, comment, author=self.sitting.author)
        self.talk.say(texts.DISMISSED)
        return True

    def _take_back(self) -> None:
        classroom.unassign_spare(self.room, self._spare, author=self.sitting.author)
        self.refresh()
