"""Where own values make a step trivial or its result impossible, nothing follows through."""

from typing import Any

from tvex.graph.solving import Route, recompute
from tvex.graph.values import Rows, alike, flat, from_given
from tvex.kinds.choice import Choice
from tvex.kinds.number import Probability
from tvex.kinds.whole import Whole
from tvex.marking.key import Key, cell_kind
from tvex.numeric.precision import is_complex, is_number
from tvex.numeric.units import unit
from tvex.text import Text

_IMPOSSIBLE = Text(
    "Das passt zu Ihrer früheren Rechnung, aber ein solcher Wert ist hier unmöglich. "
    "Deshalb zählt er nicht als Folgefehler.",
    "This fits your earlier calculation, but such a value is impossible here, "
    "so it does not follow through.",
)
_TRIVIAL = Text(
    "Das passt zu Ihrer früheren Rechnung, aber mit ihr wird dieser Schritt trivial. "
    "Deshalb zählt er nicht als Folgefehler.",
    "This fits your earlier calculation, but that makes this step trivial, "
    "so it does not follow through.",
)


def objection(key: Key, own_key: Key, name: str, place: int | None) -> Text | None:
    """Returns why the result of `name` on own values, or its cell at `place`, earns nothing."""
    kind, result, right = key.kinds[name], own_key.results[name], key.values[name]
    size = len(cells := list(flat(right)))
    if place is not None:
        result, right = list(flat(result))[place], cells[place]
    if kind.key_is_example:  # What the student chose has passed the check; the example is idle.
        return None
    if not is_possible(key, name, result if place is None else [result]):
        return _IMPOSSIBLE
    # Among bit words and options, 0, 1 and the previous value are results like any other.
    asked = cell_kind(kind)
    is_label = isinstance(asked, Choice) or (isinstance(asked, Whole) and asked.base != 10)

    def is_foreseen() -> bool:
        mistaken = (mistake.value for mistake in key.target(name).mistakes)
        return any(alike(result, value) for value in (right, *mistaken))

    is_zero_or_one = all(_is_one_of(item, (0, 1)) for item in flat(result))
    # With a misread given, a probability may well come out as good as certain.
    is_sure = own_key.is_misread and isinstance(asked, Probability)
    # Nor are they special in a set or a vector, or as what is taken from one.
    sets = {n for n in (name, *own_key.own) if n in key.kinds and key.kinds[n].judged_as_one}
    # The same holds for a matrix, unless the student's own is all zeros.
    if not any(_is_zero_matrix(key.values[n], own) for n, own in own_key.own.items()):
        sets |= {n for n in (name, *own_key.own) if isinstance(key.values[n], Rows)}
    if is_zero_or_one and not (is_label or is_sure or sets or is_foreseen()):
        return _TRIVIAL
    for source, value in own_key.own.items():
        if source in sets and value != [0]:
            continue
        pairs = list(zip(flat(value), flat(key.values[source]), strict=False))
        if place is not None and len(pairs) == size:
            pairs = [pairs[place]]
        changed = [pair for pair in pairs if is_number(pair[0]) and not alike(*pair)]
        is_answer = source in key.kinds
        is_share = is_answer and isinstance(cell_kind(key.kinds[source]), Probability)
        absorbing = [own for own, _ in changed if _is_one_of(own, (0, 1) if is_share else (0,))]
        if absorbing and len(absorbing) == len(pairs) and source in key.step_kinds:
            return _TRIVIAL
        only_copied = len(pairs) == 1 and any(
            alike(own, result) and not alike(usual, right) for own, usual in changed
        )
        if only_copied and is_answer and not is_label and not is_foreseen():
            return _TRIVIAL
    return None


def is_possible(key: Key, name: str, value: Any) -> bool:
    """Returns whether the answer `name` can have `value` at all; a table's cells come as a list."""
    if not key.kinds[name].is_possible(value):
        return False
    return not _has_negative(value) or _may_be_negative(key, name)


def _is_one_of(value: Any, numbers: tuple[int, ...]) -> bool:
    return is_number(value) and any(alike(value, number) for number in numbers)


def _is_zero_matrix(usual: Any, own: Any) -> bool:
    return isinstance(usual, Rows) and not any(flat(own))


def _has_negative(value: Any) -> bool:
    return any(is_number(item) and item < 0 for item in flat(value))


def _may_be_negative(key: Key, name: str) -> bool:
    """Whether the exercise shows any sign of it, in this variant or with the course's givens."""
    graph = key.script.graph
    if (own := unit(graph.quantities[name].unit)).zero or own.is_level:
        return True
    if graph.has_either_sign(name):
        return True
    related = {name, *graph.ancestors[name]}
    if any(each in key.kinds and key.kinds[each].judged_as_one for each in related):
        return True
    if any(is_complex(item) for each in related for item in flat(key.values[each])):
        return True
    if any(_has_negative(key.values[each]) for each in related):
        return True
    course = {q.name: from_given(q.course) for q in graph.givens if q.course is not None}
    values = {**course, **recompute(graph.leading_to(name), key.values, course, Route())}
    return any(_has_negative(values.get(each)) for each in related)
