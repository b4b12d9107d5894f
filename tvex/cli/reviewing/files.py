"""A file as a case: a person assigns it and enters its answers, sets it aside or takes it back."""

from tvex import classroom
from tvex.classroom import Issue, StoredFile
from tvex.classroom.codes import is_code
from tvex.classroom.previews import preview
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.answers import awaiting, list_awaiting
from tvex.cli.reviewing.dialogue import Back, Dialogue
from tvex.cli.reviewing.readings import ReadingStep
from tvex.cli.reviewing.retyping import Retyping, mention_draft
from tvex.cli.reviewing.step import Key, Sitting, Step, walk, with_text

SET_ASIDE = "set-aside"


class FileStep(Step):
    def __init__(self, sitting: Sitting, stored: StoredFile) -> None:
        super().__init__(sitting, "file", stored.id)
        self._stored = stored

    def reload(self) -> bool:
        self._stored = classroom.original(self.room, self._stored.id)[0]
        return self._stored.outcome.state == "waiting"

    def headline(self) -> str:
        return self.sitting.title(self._stored)

    def students(self) -> set[str | None]:
        return self.sitting.team(self._stored.outcome.sheet, self._stored.outcome.student)

    def listed(self) -> str:
        return f"{super().listed()} ({_state(self.talk, self._stored)})"

    def show(self) -> None:
        stored, talk = self._stored, self.talk
        arrival, outcome = stored.arrival, stored.outcome
        talk.say(_state(talk, stored), 2)
        sender = arrival.sender or texts.UNKNOWN_SENDER
        talk.say(texts.SENT, 2, sender=sender, time=self.room.local_time(arrival.sent))
        if arrival.kind == "text" and outcome.state != "marked":
            talk.quote(preview(self.room, stored.id).text, 4)
        self.sitting.offer_original(stored.id)
        if outcome.student:
            student = full_name(self.room.students()[outcome.student])
            whose = texts.SEEMS_SHEET_OF if outcome.sheet else texts.SEEMS_OF
            talk.say(whose, 2, student=student, sheet=outcome.sheet)
        if outcome.student and outcome.state == "waiting":
            results = classroom.results(self.room, outcome.sheet, outcome.student)
            list_awaiting(self.sitting, [c for r in results for c in awaiting(self.room, r)])
        mention_draft(self.sitting, stored.id, "a")

    def keys(self) -> list[Key]:
        keys = [
            Key(texts.ASSIGN, with_text("a"), self._assign, stores=False),
            Key(texts.DISMISS, with_text("d"), self._dismiss),
        ]
        if self._stored.outcome.state == "waiting":
            keys.append(Key(texts.ONLY_WORKING, with_text("w"), self._keep_working, stores=False))
        if self._stored.outcome.state in ("dismissed", "refused"):
            keys.append(Key(texts.TAKE_BACK, "b", self._take_back))
        return keys

    def _dismiss(self, comment: str) -> bool:
        stored, author = self._stored, self.sitting.author
        classroom.dismiss(self.room, stored.id, comment, version=stored.version, author=author)
        self.talk.say(texts.DISMISSED)
        return True

    def _take_back(self) -> bool:
        _take_back(self.sitting, self._stored)
        return True

    def _assign(self, who: str) -> bool:
        issue, stored, author = self._ask_issue(who), self._stored, self.sitting.author
        if stored.outcome.state != "marked":
            self.keep(f"a {issue.student}")
            classroom.assign(self.room, stored.id, issue, version=stored.version, author=author)
            self.keep("")
            self.reload()
            if self._stored.version != stored.version:
                self.talk.say(texts.ASSIGNED)
                if self._stored.filled.readings:
                    self._confirm_readings()
                    return True
        elif (stored.outcome.sheet, stored.outcome.student) != (issue.sheet, issue.student):
            self.talk.say(texts.MOVES_LATER)
        Retyping(self.sitting, self._stored, issue).run()
        return True

    def _keep_working(self, who: str) -> bool:
        Retyping(self.sitting, self._stored, self._ask_issue(who)).store_as_working()
        return True

    def _confirm_readings(self) -> None:
        crops = classroom.crops_led_by(self.room, self._stored.id)
        self.talk.say(texts.WAS_READ, count=sum(crop.is_open for crop in crops))
        walk(step for crop in crops if (step := ReadingStep(self.sitting, crop)).reload())

    def _ask_issue(self, who: str) -> Issue:
        room, outcome, sheets = self.room, self._stored.outcome, list(self.room.sheets())
        sheet = outcome.sheet or (sheets[0] if len(sheets) == 1 else None)
        who = who or self.talk.ask(texts.WHOSE, outcome.student) or outcome.student or ""
        if len(sheets) > 1 and (who in room.students() or not is_code(who)):
            try:
                sheet = self.talk.ask(texts.WHICH_SHEET, sheet) or sheet
            except Back:
                return self._ask_issue("")
        return classroom.issue_for(room, who, sheet)


class SetAsideStep(Step):
    """The list of files that do not count, from which a person takes one back."""

    def __init__(self, sitting: Sitting, sheet: str | None, student: str | None) -> None:
        super().__init__(sitting, SET_ASIDE)
        self._sheet, self._student = sheet, student
        self.reload()

    def reload(self) -> bool:
        files = classroom.set_aside_files(self.room, self._sheet, group=self.sitting.group)
        if self._student:
            files = [f for f in files if self._student in FileStep(self.sitting, f).students()]
        self._files = {str(file.id): file for file in files}
        return False

    def headline(self) -> str:
        return self.talk.text(texts.SET_ASIDE, count=len(self._files))

    def show(self) -> None:
        students = self.room.students()
        for file in self._files.values():
            self.talk.say(self.sitting.title(file), 2)
            if file.outcome.student:
                self.talk.say(full_name(students[file.outcome.student]), 4)
            self.talk.say(_state(self.talk, file), 4)

    def keys(self) -> list[Key]:
        numbers = f"({'|'.join(self._files)})"
        keys = [
            Key(texts.NUMBER_TAKES_BACK, numbers, self._take_back, stores=False),
            Key(texts.SHOW_FILE, rf"o\s*{numbers}", self._show_file, stores=False),
        ]
        return keys if self._files else []

    def _take_back(self, number: str) -> None:
        _take_back(self.sitting, self._files[number])
        self.refresh()

    def _show_file(self, number: str) -> None:
        self.visit(FileStep(self.sitting, self._files[number]))


def _take_back(sitting: Sitting, file: StoredFile) -> None:
    classroom.take_back(sitting.room, file.id, version=file.version, author=sitting.author)
    state = texts.STATES[classroom.original(sitting.room, file.id)[0].outcome.state]
    sitting.talk.say(texts.TAKEN_BACK, id=file.id, state=state)


def _state(talk: Dialogue, file: StoredFile) -> str:
    state, cause = file.outcome.state, talk.phrase(file.outcome.cause)
    if state == "dismissed":  # Its cause says so.
        return cause
    return ": ".join(filter(None, [talk.text(texts.STATES[state]), cause]))
