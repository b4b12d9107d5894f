"""What all kinds of cases share: a name, a prompt with keys, and typing that outlives a failure."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from tvex.classroom import Classroom, ConflictError, Crop, GradebookError, StoredFile
from tvex.classroom.room import full_name
from tvex.cli.reviewing import texts
from tvex.cli.reviewing.dialogue import Back, Dialogue
from tvex.cli.reviewing.folder import Folder
from tvex.errors import InputError
from tvex.intake.readings import ScannedPage
from tvex.intake.roster import Student, team_title
from tvex.text import Text

NOT_STORED = (ConflictError, GradebookError, InputError)
_AGAIN = "r"


@dataclass(frozen=True)
class Sitting:
    room: Classroom
    author: str
    talk: Dialogue
    folder: Folder
    group: str | None = None  # to whose cases the sitting keeps

    def title(self, file: StoredFile) -> str:
        """Returns a file's number and name, and its pages if the PDF holds other sheets too."""
        pages = [page + 1 for page in file.arrival.pages]
        title = self.talk.text(texts.FILE, id=file.id, name=file.arrival.name)
        if not pages:
            return title
        which = texts.PAGES if len(pages) > 1 else texts.PAGE
        return self.talk.text(which, title=title, pages=", ".join(map(str, pages)))

    def team(self, sheet: str | None, student: str | None) -> set[str | None]:
        """Returns the IDs of all whose submission this student's is."""
        with self.room.book.reading() as ledger:
            return {*ledger.team(sheet, student)} if sheet and student else {student}

    def offer_original(self, file: int, indent: int = 2) -> None:
        with self.telling():
            self.talk.say(texts.OPEN, indent, path=self.folder.original(file))

    def offer_crop(self, crop: Crop, indent: int = 2) -> None:
        """Offers a handwritten answer, the page around it, and those with its working."""
        with self.telling():
            self.talk.say(texts.PICTURE, indent, path=self.folder.crop(crop))
        own = {reading.scan for reading in crop.readings.values()}
        own |= {page.key for page in crop.worked_pages}
        self.offer_pages([page for page in crop.pages if page.key in own], indent)

    def offer_pages(self, pages: Iterable[ScannedPage], indent: int = 2) -> None:
        for page in pages:
            with self.telling():
                path = self.folder.page(page)
                self.talk.say(texts.SCANNED_PAGE, indent, page=page.number + 1, path=path)

    @contextmanager
    def telling(self) -> Iterator[None]:
        """Prints an `InputError` and goes on, for what a decision can do without."""
        try:
            yield
        except InputError as error:
            self.talk.say(self.talk.phrase(str(error)))

    def keep(self, name: str, typed: dict[str, str]) -> None:
        with self.telling():
            self.folder.keep(name, typed)


@dataclass(frozen=True)
class Key:
    """Something that can be typed at a case's prompt."""

    label: Text | str
    pattern: str  # for the whole line; `act` gets its groups
    act: Callable[..., bool | None]  # returns True if that ends the case
    stores: bool = True  # whether the line is worth keeping if `act` fails


class Step(ABC):
    """One case, as the terminal shows it."""

    def __init__(self, sitting: Sitting, *name: object) -> None:
        self.sitting, self.room, self.talk = sitting, sitting.room, sitting.talk
        self.name = "/".join(map(str, name))
        self.to_come = 0  # how many cases follow it in the walk
        self.kept = ""  # the last line that could not be stored

    @abstractmethod
    def reload(self) -> bool:
        """Reads the case again, and returns whether it still needs a person."""

    @abstractmethod
    def headline(self) -> str: ...

    @abstractmethod
    def show(self) -> None: ...

    @abstractmethod
    def keys(self) -> Sequence[Key]: ...

    def students(self) -> set[str | None]:
        """Returns the IDs of those whose work this is."""
        return set()

    def listed(self) -> str:
        return f"{self.name}  {self.headline()}"

    def covers(self) -> set[str]:
        """Returns the names of all cases that are decided here."""
        return {self.name}

    def run(self) -> None:
        """Shows the case, and asks until it is decided or skipped."""
        self._introduce()
        self.kept = self.sitting.folder.kept(self.name).get("line", "")
        while keys := self.keys():
            if self.kept:
                self.talk.say(texts.KEPT_LINE, typed=self.kept)
            labels = [self.talk.text(key.label) for key in keys]
            line = self.talk.ask(", ".join([*labels, self.talk.text(texts.EVERYWHERE)]))
            if not line or self._carry_out(keys, self.completed(line)):
                return

    def completed(self, line: str) -> str:
        """Returns the line with what it takes over from the kept one."""
        return self.kept if line == _AGAIN and self.kept else line

    def keep(self, line: str) -> None:
        self.kept = line
        self.sitting.keep(self.name, {"line": line} if line else {})

    def visit(self, other: "Step") -> None:
        """Runs another case from within this one, and then shows this one anew."""
        self.talk.say()
        with suppress(Back):
            other.run()
        self.refresh()

    def refresh(self) -> None:
        self.talk.say()
        self.reload()
        self._introduce()

    def _introduce(self) -> None:
        title = texts.CASE_OF_MANY if self.to_come else texts.CASE
        self.talk.say(title, name=self.name, more=self.to_come)
        self.talk.say(self.headline())
        self.show()

    def _carry_out(self, keys: Sequence[Key], line: str) -> bool:
        for key in keys:
            if match := re.fullmatch(key.pattern, line):
                return self._attempt(key, line, match.groups(""))
        self.talk.say(texts.NO_SUCH_KEY)
        return False

    def _attempt(self, key: Key, line: str, groups: Sequence[str]) -> bool:
        if key.stores:  # Before it is tried: a locked gradebook makes people kill the command.
            self.keep(line)
        try:
            is_done = bool(key.act(*groups))
        except Back:
            return False
        except NOT_STORED as error:
            self.talk.say(texts.NOT_STORED, error=error)
            if isinstance(error, ConflictError):
                self.refresh()
            return False
        if key.stores or is_done:
            self.keep("")
        return is_done


def walk(steps: Iterable[Step]) -> None:
    """Runs one case after the other. Going back shows the one before, even if it is decided."""
    trail: list[Step] = []
    for newest in steps:
        trail.append(newest)
        place, sitting = len(trail) - 1, newest.sitting
        while place < len(trail):
            try:
                with sitting.telling():
                    trail[place].run()
                place += 1
            except Back:
                place = max(place - 1, 0)
            sitting.talk.say()
            if place < len(trail):
                trail[place].reload()


def with_team(student: Student, team: str) -> str:
    return " · ".join(filter(None, [full_name(student), team_title(team)]))


def with_text(letter: str) -> str:
    """Returns the pattern of a key that a comment or a name may follow."""
    return rf"{letter}(?:\s+(.*))?"
