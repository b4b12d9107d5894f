"""How a mark came about, as lines of plain text. It words a trace of the grader's own run."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from tvex.compose.accepted import intervals, tolerance_text, value_text
from tvex.compose.notation import points_text
from tvex.compose.remarks import VERDICTS
from tvex.document.markup import plain_text
from tvex.graph.blame import blamed
from tvex.graph.estimating import is_rough
from tvex.graph.solving import UNDEFINED, Route, accepted_routes, recompute
from tvex.graph.values import alike, from_function
from tvex.kinds.base import Mistake
from tvex.kinds.verdicts import Judgement, Verdict
from tvex.marking.attempt import cells_of, shows_named_mistake
from tvex.marking.grader import grade
from tvex.marking.key import Key, is_measured
from tvex.marking.marks import Mark
from tvex.marking.slips import Slip
from tvex.marking.trace import Along, Trail, Trial, new_trace
from tvex.text import Lang, Text

_NEAREST_SLIPS = 3
_HEAD_WIDTH = 14
_READ_AS = Text("Gelesen als", "Read as")
_KEY = Text("Lösung", "Key")
_EXAMPLE = Text("Beispiel", "Example")
_CHECK = Text("die Prüfung der Aufgabe", "the exercise's check")
_TOLERANCE = Text("Toleranz", "Tolerance")
_ACCEPTED = Text("Akzeptiert", "Accepted")
_ROUTES = Text("Wege", "Routes tried")
_VERDICT = Text("Urteil", "Verdict")
_REASON = Text("Grund", "Reason")
_POINTS = Text("Punkte", "Points")
_MESSAGE = Text("Meldung", "Message")
_FAILURE = Text("Fehler", "Error")
_OF = Text("{} von {}", "{} of {}")
_NO_INTERVAL = Text(
    "kein Intervall: {} prüft selbst, ob die Antwort passt",
    "no interval: {} judges by its own rule whether the answer fits",
)
_BY_A_PERSON = Text("was ein Mensch anerkennt", "what a person accepts")
_ON_KEY = Text("die Lösung", "the key")
_ROUNDED = Text("{} auf drei Ziffern gerundet", "{} rounded to three digits")
_TABLED = Text("Werte aus der Tabelle", "values from the table")
_WAY = Text("anderer Weg „{}“", "other way “{}”")
_MISTAKE = Text("benannter Fehler „{}“", "named mistake “{}”")
_ALONG = {
    Along.OWN_ANSWERS: Text("Folgefehler", "follow-through"),
    Along.EARLIER_SLIP: Text(
        "Folgefehler mit früherem Versehen", "follow-through with an earlier slip"
    ),
    Along.LAW: Text("Folgefehler über ein Gesetz", "follow-through along a law"),
}
_FROM = Text("aus", "from")
_OWN_CELLS = Text("den eigenen Feldern davor", "the own cells before")
_SLIP = Text("Versehen „{}“", "slip “{}”")
_SLIP_COUNT = Text("{} Versehen geschätzt, {} passend", "{} slips estimated, {} fitting")
_FITS = Text("passt", "fits")
_MISSES = Text("passt nicht", "does not fit")
_IN_PART = Text("passt zum Teil", "fits in part")
_NOT_NEEDED = Text("nicht gebraucht", "not needed")
_NO_VALUE = Text("ohne Wert", "no value")
_RULED_OUT = Text(
    "passt, widerspricht aber einer richtigen Antwort", "fits, but a right answer contradicts it"
)
_NOT_COUNTED = Text(
    "passt, zählt aber nicht: trivial oder unmöglich",
    "fits, but does not count: trivial or impossible",
)
_SOME_CELLS = Text("passt in {} von {} Feldern", "fits in {} of {} cells")


def explained(key: Key, typed: Mapping[str, str], lang: Lang) -> list[list[str]]:
    """Marks the `typed` answers together, and returns the lines that explain each one's mark."""
    trace = new_trace()
    marks = grade(key, typed, lang, trace=trace)
    return [
        list(_Explanation(key, mark, trace[name], lang).lines())
        for name, mark in marks.items()
        if name in typed
    ]


class _Explanation:
    def __init__(self, key: Key, mark: Mark, trail: Trail, lang: Lang) -> None:
        self.stated = key.values[mark.name]
        # After a student's own choice in an earlier answer, this one may have no key.
        self.has_key = not trail.key or trail.key.values[mark.name] is not UNDEFINED
        key = trail.key if trail.key and self.has_key else key
        self.key, self.mark, self.trail, self.lang = key, mark, trail, lang
        self.name, self.graph = mark.name, key.script.graph
        self.kind, self.target = key.kinds[mark.name], key.target(mark.name)

    def lines(self) -> Iterator[str]:
        yield f"{self.name} = {self.mark.typed}"
        for head, rows in self._sections():
            for place, row in enumerate(rows):
                yield f"  {'' if place else head[self.lang] + ':':<{_HEAD_WIDTH}}{row}"

    def _sections(self) -> Iterator[tuple[Text, list[str]]]:
        mark, lang = self.mark, self.lang
        yield _READ_AS, [mark.read_as or "–"]
        if self.kind.key_is_example:
            yield _EXAMPLE, [self._value(self.stated)]
        else:
            yield _KEY, [self._value(self.target.key)]
        if is_measured(self.kind):
            yield _TOLERANCE, [tolerance_text(self.key, self.name, lang)]
        otherwise = _NO_INTERVAL if self.kind.automatic else _BY_A_PERSON
        rule = otherwise[lang].format(type(getattr(self.kind, "cell", self.kind)).__name__)
        yield _ACCEPTED, list(intervals(self.kind, self.target, lang)) or [rule]
        if self.trail.failure:
            yield _FAILURE, [str(blamed(self.trail.failure, self.graph.answers[self.name].origin))]
        elif self.trail.on_key and self.kind.automatic and self.has_key:
            yield _ROUTES, list(dict.fromkeys(self._routes(self.trail.on_key)))
        verdict = VERDICTS[mark.verdict][lang]
        yield _VERDICT, [verdict if verdict == mark.verdict else f"{mark.verdict} ({verdict})"]
        yield _REASON, [mark.reason]
        yield _MESSAGE, [mark.message]
        earned = (points_text(points, lang) for points in (mark.points, mark.max_points))
        yield _POINTS, [_OF[lang].format(*earned)]

    def _routes(self, on_key: Judgement) -> Iterator[str]:
        alone = self._with_only()
        if self.kind.key_is_example:
            yield f"{_CHECK[self.lang]} → {self._outcome(alone)}"
        else:
            yield self._row(_ON_KEY[self.lang], self.target.key, self._outcome(alone))
        spared = _NOT_NEEDED[self.lang]
        for label, value in self._ways():
            is_needed = alone.verdict is not Verdict.CORRECT
            yield self._row(
                label, value, self._outcome(self._with_only((value,))) if is_needed else spared
            )
        for mistake in self.target.mistakes:
            is_shown = shows_named_mistake(self._with_only(mistakes=(mistake,)))
            outcome = (_FITS if is_shown else _MISSES)[self.lang]
            label = _MISTAKE[self.lang].format(mistake.advice[self.lang])
            yield self._row(label, mistake.value, spared if on_key.credit == 1 else outcome)
        yield from map(self._trial, self.trail.trials)
        yield from self._slips()

    def _with_only(
        self, ways: tuple[Any, ...] = (), mistakes: tuple[Mistake, ...] = ()
    ) -> Judgement:
        """The grader puts all ways and mistakes to the kind at once; this asks about one."""
        target = replace(self.target, ways=ways, mistakes=mistakes)
        return self.kind.judge(self.mark.typed, target, self.lang)

    def _ways(self) -> Iterator[tuple[str, Any]]:
        """Yields the target's other values, each with the first route that leads to it."""
        left = [way for way in self.target.ways if not alike(way, self.target.key)]
        for route in accepted_routes(self.graph):
            value = recompute(self.graph, self.key.values, {}, route).get(self.name, UNDEFINED)
            if value is not UNDEFINED and value in left:
                left.remove(value)
                yield ", ".join(self._described(route)), value

    def _described(self, route: Route) -> Iterator[str]:
        related = {self.name, *self.graph.ancestors[self.name]}
        for step in (step for step in self.graph.derived if step.name in related):
            named = (way for way in step.ways if way.rule is route.rules.get(step.name))
            yield from (_WAY[self.lang].format(plain_text(way.note[self.lang])) for way in named)
        if route.table is not None:
            yield _TABLED[self.lang]
        if steps := [name for name in route.rounded if name in related - {self.name}]:
            yield _ROUNDED[self.lang].format(", ".join(steps))

    def _trial(self, trial: Trial) -> str:
        lang, label = self.lang, _ALONG[trial.along][self.lang]
        if trial.slip:
            label += f" ({self._deed(trial.slip)})"
        own = [f"{n} = {value_text(self.key, n, v, lang)}" for n, v in trial.key.own.items()]
        label += (
            f" {_FROM[lang]} {', '.join(own) or _OWN_CELLS[lang]}" if own or not trial.slip else ""
        )
        if trial.judged is None:
            return f"{label}: {_NO_VALUE[lang]}"
        is_refused = trial.judged.credit == 1 and not trial.counted
        outcome = _NOT_COUNTED[lang] if is_refused else self._outcome(trial.judged)
        return self._row(label, trial.key.results[self.name], outcome)

    def _slips(self) -> Iterator[str]:
        trail, lang = self.trail, self.lang
        found = dict.fromkeys(trail.fitting, _FITS) | dict.fromkeys(trail.ruled_out, _RULED_OUT)
        estimates = {guess.slip: guess.estimate for guess in trail.guesses}
        if trail.guesses:
            yield _SLIP_COUNT[lang].format(
                len(trail.guesses), len({self._deed(s) for s in found if s.words})
            )
        near = [] if found else [g for g in trail.guesses if g.distance < float("inf")]
        near.sort(key=lambda guess: guess.distance)
        found |= {guess.slip: _MISSES for guess in near[:_NEAREST_SLIPS]}
        for slip, outcome in found.items():
            if slip.words:
                label, estimate = _SLIP[lang].format(self._deed(slip)), estimates.get(slip)
                if is_rough(estimate):
                    yield self._row(label, _exact(estimate), outcome[lang])
                else:  # It was solved from the answer, or made in several steps.
                    yield f"{label}: {self.mark.read_as} → {outcome[lang]}"

    def _deed(self, slip: Slip) -> str:
        return slip.words(self.lang).deed if slip.words else slip.about

    def _outcome(self, judged: Judgement) -> str:
        cells = cells_of(judged)
        right = sum(cell.credit == 1 for cell in cells)
        if judged.credit == 1:
            return _FITS[self.lang]
        if right:
            return _SOME_CELLS[self.lang].format(right, len(cells))
        said = "" if judged.reason == Verdict.WRONG else f" ({judged.reason})"
        return (_IN_PART if judged.credit else _MISSES)[self.lang] + said

    def _row(self, label: str, value: Any, outcome: str) -> str:
        return f"{label}: {self._value(value)} → {outcome}"

    def _value(self, value: Any) -> str:
        return value_text(self.key, self.name, value, self.lang)


def _exact(estimate: Any) -> Any:
    try:
        return from_function(estimate)
    except ArithmeticError:  # Another cell than the one that was compared has no value.
        return estimate.tolist()
