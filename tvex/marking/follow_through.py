"""An error costs points once: later answers are also judged on the student's own earlier ones."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from tvex.errors import UndefinedKeyError
from tvex.graph.solving import UNDEFINED
from tvex.graph.values import flat
from tvex.kinds.base import Kind, Target
from tvex.kinds.number import Probability
from tvex.kinds.table import combine
from tvex.kinds.verdicts import Judgement, Reason, Verdict
from tvex.kinds.whole import Whole
from tvex.marking.key import Key, cell_kind
from tvex.marking.own_routes import all_ways, own_routes, used
from tvex.numeric.precision import is_number
from tvex.text import Lang, Text

FOLLOW_THROUGH = Reason(
    "follow-through",
    Verdict.FOLLOW_THROUGH,
    Text(
        "Folgerichtig: Mit Ihrem eigenen früheren Ergebnis stimmt dieser Schritt.",
        "Follows through: with your own earlier result, this step is right.",
    ),
)
EARLIER_ANSWER_OPEN = Reason(
    "earlier-answer-open",
    Verdict.REVIEW,
    Text(
        "Das kann ein Folgefehler aus einer Antwort sein, die nicht verstanden wurde; "
        "ein Mensch entscheidet.",
        "This may follow from an earlier answer that was not understood; a person will decide.",
    ),
)


def with_follow_through(
    key: Key,
    name: str,
    by_key: Judgement,
    earlier: Mapping[str, Judgement],
    judge: Callable[[Target], Judgement],
    lang: Lang,
) -> Judgement:
    """The better of `by_key` and the judgements on the student's own values."""
    best = by_key
    for own, rules in own_routes(key, name, earlier, lang):
        own_key = key.going_on_from(own, rules, name)
        if own_key.results[name] is not UNDEFINED:
            with suppress(UndefinedKeyError):
                best = _better(best, judge(own_key.target(name)), own_key, name, lang)
        if best.credit == 1:
            return best
    graph = key.script.graph
    unread = {source for source, judged in earlier.items() if judged.verdict is Verdict.REVIEW}
    if unread and any(unread & {*used(graph, name, earlier, way)} for way in all_ways(graph, name)):
        return EARLIER_ANSWER_OPEN(lang, read_as=best.read_as, value=best.value)
    return best


def _better(best: Judgement, by_own: Judgement, own_key: Key, name: str, lang: Lang) -> Judgement:
    kind = own_key.kinds[name]
    result, key = own_key.results[name], own_key.values[name]
    if not best.cells:
        shows_skill = _takes_real_work(kind, result, key, own_key, None)
        return _promoted(by_own, lang) if shows_skill and by_own.credit > best.credit else best
    results, keys = list(flat(result)), list(flat(key))
    if not len(best.cells) == len(by_own.cells) == len(results):
        return best
    cells = [
        _promoted(own_cell, lang)
        if own_cell.credit > cell.credit
        and _takes_real_work(kind, results[index], keys[index], own_key, (index, len(keys)))
        else cell
        for index, (cell, own_cell) in enumerate(zip(best.cells, by_own.cells, strict=True))
    ]
    names = own_key.bare_target(name).cell_names
    return replace(combine(cells, lang, names), read_as=best.read_as, value=best.value)


def _promoted(by_own: Judgement, lang: Lang) -> Judgement:
    if by_own.credit < 1:
        return by_own
    return FOLLOW_THROUGH(lang, read_as=by_own.read_as, value=by_own.value)


def _takes_real_work(
    kind: Kind, result: Any, key: Any, own_key: Key, cell: tuple[int, int] | None
) -> bool:
    """False where the own values make the step trivial or its result impossible.

    `cell` is a place in a table and the table's size.
    """
    if not kind.is_possible(result if cell is None else [result]):
        return False
    # Among bit words, 0, 1 and the previous word are results like any other.
    is_word = isinstance(asked := cell_kind(kind), Whole) and asked.base != 10
    is_plain = all(is_number(item) and item in (0, 1) for item in flat(result)) and result != key
    if is_plain and not is_word:
        return False
    for name, value in own_key.own.items():
        pairs = list(zip(flat(value), flat(own_key.values[name]), strict=False))
        if cell is not None and len(pairs) == cell[1]:
            pairs = [pairs[cell[0]]]
        changed = [(own, right) for own, right in pairs if is_number(own) and own != right]
        absorbing = (0, 1) if isinstance(cell_kind(own_key.kinds[name]), Probability) else (0,)
        if changed and len(changed) == len(pairs) and all(own in absorbing for own, _ in changed):
            return False
        only_copied = len(pairs) == 1 and any(
            own == result and right != key for own, right in changed
        )
        if only_copied and not is_word:
            return False
    return True
