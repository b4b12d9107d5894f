"""What nobody has looked at yet, and the answers that stay open because of it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from tvex.compose.slot_names import slot_name, slot_of
from tvex.intake.findings import Finding
from tvex.kinds.verdicts import Reason, Verdict
from tvex.marking.marks import Mark, opened
from tvex.text import Lang, Text

MAYBE_ELSEWHERE = Reason(
    "maybe-elsewhere",
    Verdict.REVIEW,
    Text(
        "Die Abgabe enthält etwas außerhalb der Felder; ein Mensch sieht es sich an.",
        "The submission holds something outside its fields; a person will look at it.",
    ),
)
PAGE_MISSING = Reason(
    "page-missing",
    Verdict.REVIEW,
    Text(
        "Eine Seite dieser Aufgabe fehlt in der Abgabe; ein Mensch entscheidet.",
        "A page of this exercise is missing from the submission; a person will decide.",
    ),
)
FILE_WAITS = Reason(
    "file-waits",
    Verdict.REVIEW,
    Text(
        "Zur Abgabe gehört eine Datei, die erst ein Mensch lesen muss.",
        "The submission has a file that a person must read first.",
    ),
)
UNSEEN_REASONS = (MAYBE_ELSEWHERE.code, PAGE_MISSING.code, FILE_WAITS.code)
PAGE_IS_MISSING = "a page is missing"


@dataclass(frozen=True)
class Unseen:
    reason: Reason
    answers: Collection[str] = ()  # the names of the slots that it opens, whatever their marks
    exercises: Collection[str] | None = None  # where it may earn lost points; None: anywhere

    def opens(self, mark: Mark) -> bool:
        if mark.verdict is Verdict.REVIEW:
            return False
        in_reach = self.exercises is None or mark.exercise in self.exercises
        return name_of(mark) in self.answers or (in_reach and loses_points(mark))


def loses_points(mark: Mark) -> bool:
    return mark.verdict is not Verdict.REVIEW and mark.points < mark.max_points


def other_writing(findings: Sequence[Finding], marks: Sequence[Mark]) -> Iterator[Unseen]:
    if findings:
        fields = (field for finding in findings for field in finding.fields)
        yield Unseen(MAYBE_ELSEWHERE, answers_with(fields, marks))


def missing_pages(fields: Collection[str], marks: Sequence[Mark]) -> Iterator[Unseen]:
    """The other answers of an exercise may follow from those that are missing."""
    if answers := answers_with(fields, marks):
        yield Unseen(PAGE_MISSING, answers, {m.exercise for m in marks if name_of(m) in answers})


def kept_open(mark: Mark, unseen: Iterable[Unseen], lang: Lang) -> Mark:
    return next((opened(mark, each.reason, lang) for each in unseen if each.opens(mark)), mark)


def answers_with(fields: Iterable[str], marks: Sequence[Mark]) -> set[str]:
    """Returns the names of the slots that these fields belong to."""
    names = set(map(name_of, marks))
    return {name for field in fields if (name := slot_of(field, names))}


def name_of(mark: Mark) -> str:
    return slot_name(mark.exercise, mark.name)
