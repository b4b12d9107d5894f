"""How a class did on a sheet, and what went wrong most often. Nothing here tells students apart."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tvex.classroom.sheet_results import Result, once
from tvex.classroom.stand_ins import is_spare
from tvex.compose.overruled import SHEET_POINTS, VOID
from tvex.kinds.verdicts import Verdict
from tvex.text import Lang, Text

ANSWER = Text("Antwort", "Answer")
COUNT = Text("Anzahl", "Count")
_UNEXPLAINED = Text("falsch, ohne erkennbare Ursache", "wrong, with no cause recognised")
_FAULTY = {Verdict.WRONG, Verdict.PARTIAL}


@dataclass(frozen=True)
class CommonMistake:
    exercise: str
    name: str
    count: int  # of students
    message: str  # its cause, as plain text without any student's words or numbers


@dataclass(frozen=True)
class Tally:
    """One exercise, by the names of its answers. Open answers are left out."""

    points: Mapping[str, float]
    most: Mapping[str, float]
    verdicts: Counter[Verdict]
    # The commonest first. A known cause says more than an unknown one, however frequent.
    mistakes: Sequence[CommonMistake]

    def share(self, names: Sequence[str] | None = None) -> float | None:
        """Returns the share of their points that these answers have earned, by default all."""
        names = [name for name in self.most if names is None or name in names]
        most = sum(self.most[name] for name in names)
        return sum(self.points[name] for name in names) / most if most else None


@dataclass(frozen=True)
class SheetStatistics:
    issued: int  # here and below, a team counts once
    totals: Sequence[float]  # for each submission that counts, its share of the points
    exercises: Mapping[str, Tally]

    @property
    def handed_in(self) -> int:
        return len(self.totals)

    @property
    def earned(self) -> dict[str, float]:
        shares = {name: tally.share() for name, tally in self.exercises.items()}
        return {name: share for name, share in shares.items() if share is not None}

    @property
    def mistakes(self) -> list[CommonMistake]:
        """Returns each exercise's commonest, the most frequent first."""
        firsts = (tally.mistakes[0] for tally in self.exercises.values() if tally.mistakes)
        return sorted(firsts, key=lambda mistake: -mistake.count)


def sheet_statistics(results: Sequence[Result], sheet: str, lang: Lang) -> SheetStatistics:
    """Returns the points and the mistakes in the submissions of `sheet` that count."""
    own = [r for r in results if r.sheet == sheet and not is_spare(r.student.id)]
    own = once(sorted(own, key=lambda result: bool(result.team and result.overruling.in_force)))
    counted = [result.shown for result in own if result.shown and result.shown.counts]
    points: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    most: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    causes: dict[str, Counter[tuple[str, Text]]] = defaultdict(Counter)
    verdicts: dict[str, Counter[Verdict]] = defaultdict(Counter)
    for submission in counted:
        for mark, automatic in zip(submission.marks, submission.marking.marks, strict=True):
            exercise, name = mark.exercise, mark.name
            if mark.reason in (VOID, SHEET_POINTS):
                continue  # Its points say nothing about the exercise.
            verdicts[exercise][mark.verdict] += 1
            points[exercise][name] += mark.points
            most[exercise][name] += 0 if mark.verdict is Verdict.REVIEW else mark.max_points
            # A person's comment is about one student, so a decision adds no cause of its own.
            if mark.verdict in _FAULTY:
                known = automatic.causes if automatic.verdict in _FAULTY else ()
                causes[exercise].update((name, cause) for cause in known or [_UNEXPLAINED])
    tallies = {
        each: Tally(points[each], most[each], verdicts[each], _ranked(each, causes[each], lang))
        for each in most
    }
    totals = [s.points / s.max_points if s.max_points else 0 for s in counted]
    return SheetStatistics(len(own), totals, tallies)


def _ranked(exercise: str, causes: Counter[tuple[str, Text]], lang: Lang) -> list[CommonMistake]:
    ranked = sorted(causes.most_common(), key=lambda item: item[0][1] == _UNEXPLAINED)
    return [CommonMistake(exercise, name, count, cause[lang]) for (name, cause), count in ranked]
