"""Judges an answer again on the student's own earlier ones, and keeps the better result."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from tvex.errors import UndefinedKeyError
from tvex.graph.solving import UNDEFINED
from tvex.graph.values import flat
from tvex.kinds.solutions.reasons import WRONG_EDGE
from tvex.kinds.table import combine
from tvex.kinds.verdicts import WRONG, Judgement, Reason, Verdict
from tvex.marking.attempt import Attempt
from tvex.marking.key import Key
from tvex.marking.own_routes import own_keys
from tvex.marking.real_work import objection
from tvex.marking.recurrence import continued
from tvex.marking.slips import Slip
from tvex.marking.trace import Along, Trial
from tvex.text import Text

FOLLOW_THROUGH = Reason(
    "follow-through",
    Verdict.FOLLOW_THROUGH,
    Text(
        "Folgerichtig: Mit Ihrem eigenen früheren Ergebnis stimmt dieser Schritt.",
        "Follows through: with your own earlier result, this step is right.",
    ),
)
_ON_OWN = Text("Mit Ihrem eigenen früheren Ergebnis: ", "With your own earlier result: ")


def on_own_values(attempt: Attempt, name: str) -> Judgement:
    """Returns the best judgement along the graph, its named ways and a table's recurrence."""
    key = attempt.key
    best = attempt.in_context(key, name, attempt.judged[name])
    keys = own_keys(attempt, name)
    if best.cells:
        keys = _with_recurrences(key, list(keys), name, best)
    return best_of(attempt, name, best, keys, FOLLOW_THROUGH(attempt.lang))


def best_of(
    attempt: Attempt,
    name: str,
    best: Judgement,
    keys: Iterable[Key],
    followed: Judgement,
    along: Along = Along.OWN_ANSWERS,
    slip: Slip | None = None,
) -> Judgement:
    """Returns `best`, improved cell by cell on `keys`. What is right there becomes `followed`.

    `along` and `slip` tell a trace where the keys come from.
    """
    for own_key in keys:
        before, by_own = best, None
        if own_key.results[name] is not UNDEFINED:
            with suppress(UndefinedKeyError):
                by_own = attempt.in_context(own_key, name, attempt.judge_on(own_key, name))
                best = _better(attempt, name, best, by_own, own_key, followed)
        if attempt.trace is not None:
            counted = (best.credit, best.verdict) != (before.credit, before.verdict)
            attempt.trace[name].trials.append(Trial(along, own_key, by_own, counted, slip))
        if best.credit == 1:
            break
    return best


def with_cells(attempt: Attempt, name: str, cells: list[Judgement], whole: Judgement) -> Judgement:
    """Returns `whole` with other judgements on its cells."""
    if not whole.cells:
        return cells[0]
    names = attempt.key.bare_target(name).cell_names
    return replace(combine(cells, attempt.lang, names), read_as=whole.read_as, value=whole.value)


def _with_recurrences(key: Key, keys: list[Key], name: str, judged: Judgement) -> Iterator[Key]:
    return chain(keys, filter(None, (continued(each, name, judged) for each in (key, *keys))))


def _better(
    attempt: Attempt, name: str, best: Judgement, by_own: Judgement, key: Key, followed: Judgement
) -> Judgement:
    def better(old: Judgement, new: Judgement, place: int | None) -> Judgement:
        # Another reading of the text may be right on the own values.
        opens = new.verdict is Verdict.REVIEW and old.verdict is Verdict.WRONG
        if new.reason == WRONG_EDGE != old.reason and old.verdict is Verdict.WRONG:
            # A point from the key would not show what is still wrong.
            return replace(new, message=_ON_OWN[attempt.lang] + new.message)
        if new.credit <= old.credit and not opens:
            return old
        if why_not := objection(attempt.key, key, name, place):
            is_news = new.credit == 1 and old.reason == WRONG.code
            return replace(old, message=why_not[attempt.lang]) if is_news else old
        return new if new.credit < 1 else replace(followed, read_as=new.read_as, value=new.value)

    if not best.cells:
        return better(best, by_own, None)
    if not len(best.cells) == len(by_own.cells) == len(list(flat(key.results[name]))):
        return best
    cells = list(map(better, best.cells, by_own.cells, range(len(best.cells))))
    return with_cells(attempt, name, cells, best)
