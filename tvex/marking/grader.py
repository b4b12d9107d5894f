"""Marks the answers to one exercise."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from tvex.errors import InputError
from tvex.graph.solving import UNDEFINED
from tvex.graph.values import flat
from tvex.kinds.base import Typed
from tvex.kinds.verdicts import BLANK, WILL_LOOK, Judgement, Verdict, for_review
from tvex.marking.attempt import Attempt
from tvex.marking.charges import Charges
from tvex.marking.follow_through import on_own_values
from tvex.marking.key import Key
from tvex.marking.marks import Mark
from tvex.marking.trace import Trace
from tvex.numeric.precision import is_number
from tvex.numeric.printing import in_full
from tvex.text import Lang, Text

GRADER_FAILED = for_review(
    "grader-failed",
    "Diese Antwort ließ sich nicht automatisch prüfen",
    "This answer could not be checked automatically",
    Text(" ({error})" + WILL_LOOK.de, " ({error})" + WILL_LOOK.en),  # not shown in practice
)
NO_KEY_FOR_CHOICE = for_review(
    "grader-failed",
    "Für die zuvor gewählten Werte ließ sich kein Ergebnis berechnen",
    "No result could be computed for the values chosen earlier",
)
_POINT_DECIMALS = 4


def grade(
    key: Key,
    answers: Mapping[str, Any],
    lang: Lang,
    *,
    reviewed: bool = True,
    trace: Trace | None = None,
) -> dict[str, Mark]:
    """Returns a mark for every answer of the exercise; those not in `answers` are blank.

    Unless the marks will be `reviewed`, no message says that a person will look at an answer.
    A `trace` is filled with what was tried for each answer.
    """
    return marks_of(key, judge_all(key, answers, lang, trace), reviewed=reviewed)


def judge_all(
    key: Key, answers: Mapping[str, Any], lang: Lang, trace: Trace | None = None
) -> Attempt:
    """Returns the final judgements. Unlike marks, they tell a table's cells apart."""
    attempt = _along_the_graph(key, answers, lang, trace)
    if attempt.missed():
        _round(attempt, attempt.missed(), Charges(attempt).once)
    return attempt


def marks_of(key: Key, attempt: Attempt, *, reviewed: bool) -> dict[str, Mark]:
    marks = dict(_blank_marks(key, attempt.lang))
    for name, judgement in attempt.judged.items():
        text = attempt.typed[name]
        shown = judgement if reviewed else replace(judgement, message=judgement.without_referral)
        marks[name] = _mark(key, name, text if isinstance(text, str) else "; ".join(text), shown)
    return marks


def fresh_errors(key: Key, answers: Mapping[str, Any], lang: Lang) -> list[str]:
    """Returns the answers that miss the key, and that the graph does not derive from own ones."""
    return _along_the_graph(key, answers, lang).missed()


def _along_the_graph(
    key: Key, answers: Mapping[str, Any], lang: Lang, trace: Trace | None = None
) -> Attempt:
    """Each round goes through the answers in their order, and builds on the one before."""
    if unknown := answers.keys() - key.kinds.keys():
        known = ", ".join(key.kinds)
        raise InputError(f"exercise {key.script.id} has no answer {min(unknown)!r}; it has {known}")
    typed = {name: _as_typed(answers[name], lang) for name in key.kinds if name in answers}
    filled = {name: text for name, text in typed.items() if "".join(text).strip()}
    attempt = Attempt(key, filled, lang, trace)
    _round(attempt, attempt.typed, partial(_on_the_key, attempt))
    if trace is not None:
        for name, judged in attempt.judged.items():
            trace[name].key, trace[name].on_key = attempt.key, judged
    _round(attempt, attempt.missed(), partial(on_own_values, attempt))
    return attempt


def _on_the_key(attempt: Attempt, name: str) -> Judgement:
    """Judges by the key alone. Where that is an example, the student's choice takes its place."""
    if attempt.key.values[name] is UNDEFINED:
        return NO_KEY_FOR_CHOICE(attempt.lang)
    found = attempt.judge_on(attempt.key, name)
    if attempt.key.kinds[name].key_is_example and found.value is not None:
        attempt.key = attempt.key.with_choice(name, found.value)
    return found


def _round(attempt: Attempt, names: Iterable[str], judge: Callable[[str], Judgement]) -> None:
    for name in names:
        try:
            attempt.judged[name] = judge(name)
        except Exception as error:  # A fault in an author's own kind must not lose the submission.
            attempt.judged[name] = GRADER_FAILED(attempt.lang, error=type(error).__name__)
            if attempt.trace is not None:
                attempt.trace[name].failure = error


def _blank_marks(key: Key, lang: Lang) -> dict[str, Mark]:
    if lang not in key.cache:
        key.cache[lang] = {name: _mark(key, name, "", BLANK(lang)) for name in key.kinds}
    found: dict[str, Mark] = key.cache[lang]
    return found


def _mark(key: Key, name: str, typed: str, judgement: Judgement) -> Mark:
    return Mark(
        key.script.id,
        name,
        typed,
        judgement.read_as,
        judgement.verdict,
        judgement.reason,
        judgement.message,
        _points(judgement, key.points[name]),
        round(key.points[name], _POINT_DECIMALS),
        judgement.causes,
    )


def _points(judgement: Judgement, most: float) -> float:
    is_open = judgement.verdict is Verdict.REVIEW
    return 0.0 if is_open else round(judgement.credit * most, _POINT_DECIMALS)


def _as_typed(answer: Any, lang: Lang) -> Typed:
    if isinstance(answer, list | tuple):
        return [_as_text(cell, lang) for cell in flat(list(answer))]
    return _as_text(answer, lang)


def _as_text(answer: Any, lang: Lang) -> str:
    if isinstance(answer, str):
        return answer
    if answer is None:
        return ""
    return in_full(answer).plain(lang) if is_number(answer) else str(answer)
