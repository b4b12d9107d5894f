"""A file as a case: a person assigns it and enters its answers, or sets it aside."""

from tvex import classroom
from tvex.classroom import Issue, StoredFile
from tvex.classroom.codes import is_code
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.dialogue import Back
from tvex.cli.reviewing.retyping import Retyping, draft_name
from tvex.cli.reviewing.step import Key, Sitting, Step, with_text


class FileStep(Step):
    def __init__(self, sitting: Sitting, stored: StoredFile) -> None:
        super().__init__(sitting, "file", stored.id)
        self._stored = stored

    def reload(self) -> bool:
        self._stored = classroom.original(self.room, self._stored.id)[0]
        return self._stored.outcome.state == "waiting"

    def headline(self) -> str:
        return self.talk.text(texts.FILE, id=self._stored.id, name=self._stored.arrival.name)

    def show(self) -> None:
        stored, talk = self._stored, self.talk
        arrival, outcome = stored.arrival, stored.outcome
        state = talk.text(texts.STATES[outcome.state])
        talk.say(f"{state}: {talk.phrase(outcome.cause)}" if outcome.cause else state, 2)
        sender = arrival.sender or texts.UNKNOWN_SENDER
        talk.say(texts.SENT, 2, sender=sender, time=self.room.local_time(arrival.sent))
        self.sitting.offer_original(stored.id)
        if outcome.student:
            student = full_name(self.room.students()[outcome.student])
            whose = texts.SEEMS_SHEET_OF if outcome.sheet else texts.SEEMS_OF
            talk.say(whose, 2, student=student, sheet=outcome.sheet)
        if draft := self.sitting.folder.kept(draft_name(stored.id)):
            talk.say(texts.HAS_DRAFT, 2, count=len(draft))

    def keys(self) -> list[Key]:
        return [
            Key(texts.ASSIGN, with_text("a"), self._assign, stores=False),
            Key(texts.DISMISS, with_text("d"), self._dismiss),
        ]

    def _dismiss(self, comment: str) -> bool:
        stored, author = self._stored, self.sitting.author
        classroom.dismiss(self.room, stored.id, comment, version=stored.version, author=author)
        self.talk.say(texts.DISMISSED)
        return True

    def _assign(self, who: str) -> bool:
        issue = self._ask_issue(who)
        Retyping(self.sitting, self._stored, issue).run()
        return True

    def _ask_issue(self, who: str) -> Issue:
        room, student, sheets = self.room, self._stored.outcome.student, list(self.room.sheets())
        sheet = self._stored.outcome.sheet or (sheets[0] if len(sheets) == 1 else None)
        typed = who or self.talk.ask(texts.WHOSE, student)
        if is_code(typed) and typed not in room.students():
            return room.issue_with_code(typed)
        if len(sheets) > 1:
            try:
                sheet = self.talk.ask(texts.WHICH_SHEET, sheet) or sheet
            except Back:
                return self._ask_issue("")
        return classroom.issue_of(room, sheet or "?", typed or student or "?")
