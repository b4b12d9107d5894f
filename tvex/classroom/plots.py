"""How hard each exercise was, and what went wrong most often."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tvex.classroom.decisions import automatic_marks
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.document.markup import escaped
from tvex.document.model import Block, Cell, Document, Figure, Heading, Paragraph, Plain, Table
from tvex.figures import Axis, bar_chart
from tvex.kinds.verdicts import NAMED_MISTAKE, WRONG, Verdict
from tvex.marking.grader import Mark
from tvex.text import Lang, Text

_TITLE = Text("Auswertung der Hausübungen", "How the homework went")
_HANDED_IN = Text(
    "{} von {} Blättern wurden abgegeben. Offene Antworten sind nicht mitgezählt.",
    "{} of {} sheets were handed in. Open answers are left out.",
)
_EXERCISE = Text("Aufgabe", "Exercise")
_EARNED = Text("erreichte Punkte", "points earned")
_TOTALS = Text("erreichte Punkte in %, ab", "points earned in %, from")
_STUDENTS = Text("Abgaben", "submissions")
_MISTAKE = Text("Häufigster Fehler", "Commonest mistake")
_COUNT = Text("Anzahl", "Count")
_ANSWER = Text("Antwort", "Answer")
_UNEXPLAINED = Text("Falsch, ohne erkennbare Ursache.", "Wrong, with no cause recognised.")
_FOR_EXAMPLE = Text("Zum Beispiel: {}", "For example: {}")
_MOST_BARS = 12


@dataclass(frozen=True)
class CommonMistake:
    exercise: str
    name: str
    count: int
    message: str  # as one of the students got it


@dataclass(frozen=True)
class SheetStatistics:
    issued: int
    handed_in: int
    earned: dict[str, float]  # each exercise's share of its decided points
    mistakes: Sequence[CommonMistake]  # each exercise's commonest, the most frequent first
    figures: Sequence[Figure]


def sheet_statistics(results: Sequence[Result], sheet: str, lang: Lang) -> SheetStatistics:
    own = [result for result in results if result.sheet == sheet]
    counted = [result.shown for result in own if result.shown and result.shown.counts]
    points: dict[str, float] = defaultdict(float)
    most: dict[str, float] = defaultdict(float)
    faulty = []
    for submission in counted:
        for mark, automatic in zip(
            submission.marks, automatic_marks(submission.stored), strict=True
        ):
            points[mark.exercise] += mark.points
            most[mark.exercise] += 0 if mark.verdict is Verdict.REVIEW else mark.max_points
            if {mark.verdict, automatic.verdict} <= {Verdict.WRONG, Verdict.PARTIAL}:
                faulty.append(automatic)
    earned = {name: points[name] / most[name] for name in points if most[name]}
    shares = [s.points / s.max_points for s in counted if s.max_points]
    figures = [*_difficulty(earned, lang), _distribution(shares, lang)] if shares else []
    return SheetStatistics(len(own), len(counted), earned, _commonest(faulty, lang), figures)


def plots_document(room: Classroom, results: Sequence[Result], lang: Lang) -> Document:
    blocks: list[Block] = []
    present = {result.sheet for result in results}
    for name, sheet in room.sheets().items():
        if name not in present:
            continue
        found = sheet_statistics(results, name, lang)
        title = escaped(sheet.plan.title[lang])
        blocks += [
            Heading(title),
            Paragraph(_HANDED_IN[lang].format(found.handed_in, found.issued)),
        ]
        blocks += found.figures
        rows: list[list[Cell]] = [[text[lang] for text in (_EXERCISE, _ANSWER, _COUNT, _MISTAKE)]]
        rows += [
            [Plain(m.exercise), Plain(m.name), str(m.count), Plain(m.message)]
            for m in found.mistakes
        ]
        if found.mistakes:
            blocks.append(Table(rows, align="llrw"))
    course = room.course.settings.title[lang]
    return Document(lang, course, _TITLE[lang], blocks, footer=_TITLE[lang])


def _difficulty(earned: dict[str, float], lang: Lang) -> Iterator[Figure]:
    names = list(earned)
    charts = -(-len(names) // _MOST_BARS)
    for chart in range(charts):
        shown = names[len(names) * chart // charts : len(names) * (chart + 1) // charts]
        axis = Axis(_EARNED, limits=(0, 1), percent=True)
        values = [earned[name] for name in shown]
        yield bar_chart(shown, values, x=_EXERCISE, y=axis, lang=lang, height=70)


def _distribution(shares: Sequence[float], lang: Lang) -> Figure:
    tenths = Counter(min(int(share * 10 + 1e-9), 9) for share in shares)
    highest = max(tenths.values())
    axis = Axis(_STUDENTS, ticks=range(highest + 1) if highest < 5 else None)
    counts = [tenths[tenth] for tenth in range(10)]
    return bar_chart(range(0, 100, 10), counts, x=_TOTALS, y=axis, lang=lang, height=70)


def _commonest(faulty: Sequence[Mark], lang: Lang) -> list[CommonMistake]:
    alike: dict[tuple[str, ...], list[Mark]] = defaultdict(list)
    for mark in faulty:
        advice = mark.message if mark.reason == NAMED_MISTAKE.code else ""
        alike[mark.exercise, mark.name, mark.reason, advice].append(mark)
    found: dict[str, CommonMistake] = {}
    # A mistake with a known cause says more than a more frequent one without.
    for marks in sorted(alike.values(), key=lambda m: (m[0].reason == WRONG.code, -len(m))):
        first = marks[0]
        message = _UNEXPLAINED[lang] if first.reason == WRONG.code else first.message
        if any(mark.message != first.message for mark in marks):
            message = _FOR_EXAMPLE[lang].format(message)
        found.setdefault(
            first.exercise, CommonMistake(first.exercise, first.name, len(marks), message)
        )
    return sorted(found.values(), key=lambda mistake: -mistake.count)
