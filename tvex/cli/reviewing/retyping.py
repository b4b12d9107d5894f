"""A person types or confirms the answers of a file."""

from contextlib import suppress

from tvex import classroom
from tvex.classroom import ConflictError, Issue, LossError, StoredFile
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.dialogue import Back, Quit, is_yes
from tvex.cli.reviewing.step import NOT_STORED, Sitting
from tvex.compose.slots import Slot


def mention_draft(sitting: Sitting, file: int, key: str) -> None:
    """Tells of answers that were typed for this file and not stored, and which key resumes."""
    if draft := sitting.folder.kept(_draft_name(file)):
        sitting.talk.say(texts.HAS_DRAFT, 2, count=len(draft), key=key)


class Retyping:
    """Each answer goes to a draft as it is typed, and stays there until the gradebook has it."""

    def __init__(self, sitting: Sitting, stored: StoredFile, issue: Issue) -> None:
        self._sitting, self._room, self._talk = sitting, sitting.room, sitting.talk
        self._stored, self._issue = stored, issue
        sheet = self._room.restore(issue)
        self._slots = sheet.slots
        self._numbers = {listing.exercise: listing.number for listing in sheet.plan.listings}
        self._proposed = classroom.proposed_fields(self._room, stored.id, issue)
        self._draft = sitting.folder.kept(_draft_name(stored.id))
        outcome = stored.outcome
        moves = (outcome.sheet, outcome.student) != (issue.sheet, issue.student)
        # Quitting stores nothing that takes a file from its student, or lies over newer work.
        self._needs_yes = outcome.state == "marked" and (moves or bool(self._draft))

    def run(self) -> None:
        issue = self._issue
        student = full_name(self._room.students()[issue.student])
        self._talk.say(texts.ISSUE, sheet=issue.sheet, student=student, code=issue.code)
        try:
            while True:
                self._collect()
                if not any(_typed(slot, self._fields) for slot in self._slots):
                    self._talk.say(texts.NOTHING_ENTERED)
                    self._keep({})
                    return
                if self._store_asking():
                    self._report()
                    return
        except (Quit, KeyboardInterrupt):
            self._leave()
            raise

    def store_as_working(self) -> None:
        """Makes the file a part of the submission that holds no answers."""
        self._proposed, self._draft = {}, {}
        if self._store_asking():
            self._report()

    @property
    def _fields(self) -> dict[str, str]:
        fields = dict(self._proposed)
        for slot in self._slots:
            if slot.name in self._draft:
                for name in slot.field_names:
                    fields.pop(name, None)
                fields[slot.name] = self._draft[slot.name]
        return fields

    def _keep(self, draft: dict[str, str]) -> None:
        self._draft = draft
        self._sitting.keep(_draft_name(self._stored.id), draft)

    def _collect(self) -> None:
        while self._fields:
            self._list()
            first, drop = self._slots[0], texts.DROP_DRAFT if self._draft else ""
            example = f"{first.variant.script.id} {first.answer.name}"
            answer = self._talk.ask(texts.CONFIRM, example=example, drop=drop)
            if is_yes(answer):
                return
            if answer == "x" and self._draft:
                self._keep({})
                continue
            with suppress(Back):
                if not (slot := self._named(answer)):
                    return self._ask_each()
                self._ask(slot)
        self._ask_each()

    def _list(self) -> None:
        fields = self._fields
        for place, slot in enumerate(self._slots):
            self._head(place)
            typed, before = _typed(slot, fields), _typed(slot, self._proposed)
            self._talk.say(f"{_label(slot)} = {typed}", 2)
            if before and typed != before:
                self._talk.say(texts.INSTEAD_OF, 4, before=before)

    def _named(self, name: str) -> Slot | None:
        for slot in self._slots:
            if name.split() in ([slot.variant.script.id, slot.answer.name], _label(slot).split()):
                return slot
        return None

    def _ask_each(self) -> None:
        self._talk.say(texts.HOW_TO_TYPE)
        place = 0
        while place < len(self._slots):
            self._head(place)
            try:
                if not self._ask(self._slots[place]):
                    return
                place += 1
            except Back:
                if not place:
                    raise
                place -= 1

    def _head(self, place: int) -> None:
        """Names an exercise before its first answer, by the number that the student sees."""
        script = self._slots[place].variant.script
        if not place or script is not self._slots[place - 1].variant.script:
            self._talk.say(texts.EXERCISE, number=self._numbers[script.id], title=script.title)

    def _ask(self, slot: Slot) -> bool:
        """Asks for one answer, and returns whether the person wants to go on."""
        answer = self._talk.ask(_label(slot), _typed(slot, self._fields))
        if answer not in ("", "."):
            self._keep(self._draft | {slot.name: "" if answer == "-" else answer})
        return answer != "."

    def _store_asking(self) -> bool:
        accept = ""
        while True:
            try:
                return self._store(finished=True, accept=accept)
            except LossError as error:
                self._talk.say(texts.LOSSES)
                for loss in error.losses:
                    self._talk.say(self._talk.phrase(loss), 2)
                accept = error.token
            try:
                if not is_yes(self._talk.ask(texts.ACCEPT_LOSSES)):
                    return False
            except Back:
                return False

    def _store(self, finished: bool, accept: str = "") -> bool:
        stored, self._needs_yes = self._stored, True
        try:
            classroom.enter(
                *(self._room, stored.id, self._issue, self._fields),
                version=stored.version,
                author=self._sitting.author,
                finished=finished,
                accept=accept,
            )
        except LossError:
            raise
        except NOT_STORED as error:
            self._talk.say(texts.NOT_STORED, error=error)
            if isinstance(error, ConflictError):
                self._stored = classroom.original(self._room, stored.id)[0]
                self._proposed = classroom.proposed_fields(self._room, stored.id, self._issue)
            return False
        self._keep({})
        return True

    def _leave(self) -> None:
        if not self._draft:
            return
        is_marked = self._stored.outcome.state == "marked"
        with suppress(LossError):
            if not self._needs_yes and self._store(finished=is_marked):
                return self._talk.say(texts.TYPING_STORED)
        self._talk.say(texts.TYPING_KEPT, file=self._stored.id)

    def _report(self) -> None:
        result = classroom.result_of(self._room, self._issue.sheet, self._issue.student)
        for marked in result.submissions:
            if marked.id == self._stored.id:
                self._talk.say(texts.MARKED, marked=marked)
                for note in marked.notes:
                    self._talk.say(texts.NOTE, note=self._talk.phrase(note))


def _draft_name(file: int) -> str:
    return f"answers/{file}"


def _label(slot: Slot) -> str:
    return f"{slot.variant.script.id} {slot.part}) {slot.answer.name}"


def _typed(slot: Slot, fields: dict[str, str]) -> str:
    typed = slot.typed(fields)
    return typed if isinstance(typed, str) else "; ".join(typed) if any(typed) else ""
