"""A vector up to a factor, such as an eigenvector, a normal or what spans a null space."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import combinations
from typing import Any, NamedTuple

from tvex.document.model import Markup
from tvex.kinds.base import Asked, Kind, Target, Tolerance, Typed
from tvex.kinds.collective import (
    Collective,
    Read,
    in_container_of,
    items_of,
    numbers_of,
    unit_fault,
    with_last_unit,
)
from tvex.kinds.diagnoses import too_few_digits
from tvex.kinds.exact_keys import is_small_whole, is_widened, whole_ratio
from tvex.kinds.forms import Form, Line
from tvex.kinds.number import SPELLED_DIGITS
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict, for_review
from tvex.kinds.written import AMBIGUOUS, CONTRADICTION, understood
from tvex.numeric.precision import Precise, Real, mp, precise, real
from tvex.numeric.units import Unit, asked_unit
from tvex.reading.complex_numbers import ComplexQuantity
from tvex.reading.entries import MOST_ENTRIES, Entries, Entry
from tvex.reading.vectors import VectorReading, read_vectors
from tvex.text import Lang, Text


def _wrong(code: str, de: str, en: str, cause: Text | None = None) -> Reason:
    return Reason(code, Verdict.WRONG, Text(de, en), cause=cause)


WRONG_RATIO = _wrong(
    "wrong-ratio",
    "Das Verhältnis der Komponenten {one} und {other} stimmt nicht; es ist nicht {ratio}.",
    "The ratio of components {one} and {other} is off; it is not {ratio}.",
    Text("falsche Richtung", "wrong direction"),
)
ZERO_VECTOR = _wrong(
    "zero-vector", "Der Nullvektor hat keine Richtung.", "The zero vector has no direction."
)
OPPOSITE = _wrong(
    "opposite-direction",
    "Der Vektor liegt auf der richtigen Geraden, zeigt aber nicht in die verlangte Richtung.",
    "The vector lies on the right line, but does not point the way that is asked for.",
)
COMPONENT_COUNT = _wrong(
    "component-count",
    "Der gesuchte Vektor hat {count} Komponenten.",
    "The vector asked for has {count} components.",
    Text("falsche Zahl von Komponenten", "wrong number of components"),
)
_SIGN_OPEN = for_review(
    "several-answers",
    "Die Antwort lässt offen, wohin der Vektor zeigt",
    "The answer leaves open which way the vector points",
)
_HINT = Text(
    "Trennen Sie die Komponenten durch Semikolon: `(1,5; -2; …)`. {}",
    "Separate the components by semicolons: `(1.5; -2; …)`. {}",
)
_ANY = Text("Jedes Vielfache außer dem Nullvektor gilt.", "Any multiple but zero will do.")
_POSITIVE = Text("Jedes positive Vielfache gilt.", "Any positive multiple will do.")
_HAIR = 1e-12  # also what NumPy prints for a zero, beside the smallest other component
_WAY_LIMIT = 0.05
_MOST_DIGITS = 15
_SMALL_RATIO = 100  # Decimals such as 100.4 and 200 have a whole ratio too, but a larger one.
_ROUNDED_RATIO = 10  # 333 : 667 is so many times the size of 1 : 2, and may be rounded from it.


class _Component(NamedTuple):
    value: Precise
    rounding: Real = 0  # half of its last decimal, if it has enough digits
    is_exact: bool = False  # typed as a whole number or a calculation


@dataclass(frozen=True)
class Direction(Collective):
    """Asks for a vector, of which any multiple but zero is right.

    The key is a list, a tuple, or a matrix with one row or column.
    """

    _: KW_ONLY
    positive: bool = False  # only positive multiples are right

    def bound_to(self, key: Any, unit: str, quantities: Mapping[str, Any]) -> Kind:
        _components(key)
        return self

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        expected = asked_unit(target.unit, target.wording)
        *earlier, last = read_vectors(text, Entries(lang, expected))
        found = self._judge_vector(last, target, expected, lang)
        for form in earlier:
            if self._judge_vector(form, target, expected, lang).credit != found.credit:
                return CONTRADICTION(lang, read_as=found.read_as)
        return found

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        reading = read_vectors(text, Entries(lang, asked_unit(asked.unit, asked.wording)))[-1]
        read_as = _read_as(_numbers(reading.components), reading.factor, lang)
        is_open = self.positive and reading.is_line
        return _SIGN_OPEN(lang, read_as=read_as) if is_open else understood(read_as)

    def form(self, key: Any) -> Form:
        which = _POSITIVE if self.positive else _ANY
        return Line("full", hint=Text(_HINT.de.format(which.de), _HINT.en.format(which.en)))

    def spell(self, value: Any, lang: Lang, digits: int = SPELLED_DIGITS) -> str:
        return f"({self.listed(numbers_of(value), lang, digits)})"

    def show(self, value: Any, lang: Lang, digits: int = SPELLED_DIGITS) -> Markup:
        pairs = zip(items_of(value), numbers_of(value), strict=True)
        forms = self.shown([item if n else 0 for item, n in pairs], lang, digits)
        columns = (r"\begin{pmatrix}" + r" \\ ".join(form) + r"\end{pmatrix}" for form in forms)
        return "$" + r" \approx ".join(columns) + "$"

    def digits_needed(self, target: Target) -> int:
        # Each of two components may be off by half of a last digit.
        allowed = _allowed(target.tolerance, numbers_of(target.key)) * (1 + _HAIR)
        counts = range(SHEET_DIGITS, _MOST_DIGITS)
        return next((n for n in counts if 10.0 ** (1 - n) <= allowed), _MOST_DIGITS)

    def accepts(self, value: Any, target: Target) -> bool:
        if not self.is_possible(value):
            return False
        return self._is_right(list(map(_Component, numbers_of(value))), target)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the zero vector, and the key with its smallest component a little off."""
        key = numbers_of(target.key)
        place = min(range(len(key)), key=lambda index: abs(key[index]))
        off = key[place] * real("1.1") or max(map(abs, key)) / 100
        wrong = [[0] * len(key), [*key[:place], off, *key[place + 1 :]]]
        wrong += [[-number for number in key]] * self.positive
        return [self.spell(each, lang) for each in wrong]

    def is_possible(self, value: Any) -> bool:
        try:
            return any(_components(value))
        except ValueError:
            return False

    def _judge_vector(
        self, reading: VectorReading, target: Target, expected: Unit, lang: Lang
    ) -> Judgement:
        found = self._compared(_numbers(reading.components), reading, target, expected, lang)
        if self.positive and reading.is_line and found.reason in (CORRECT.code, OPPOSITE.code):
            return _SIGN_OPEN(lang, read_as=found.read_as)
        if found.verdict is not Verdict.CORRECT:
            for other in _other_numbers(reading, len(numbers_of(target.key))):
                second = self._compared(other, reading, target, expected, lang)
                if second.credit > found.credit:
                    return AMBIGUOUS(lang, read_as=found.read_as, other=second.read_as)
        return found

    def _compared(
        self, numbers: list[Read], reading: VectorReading, target: Target, unit: Unit, lang: Lang
    ) -> Judgement:
        read_as, key = _read_as(numbers, reading.factor, lang), numbers_of(target.key)
        if fault := unit_fault(numbers, unit, read_as, lang):
            return fault
        if len(numbers) != len(key):
            return COMPONENT_COUNT(lang, read_as=read_as, count=len(key))
        typed = [_component(number, reading.factor, unit) for number in numbers]
        value = in_container_of(target.key, [each.value for each in typed])
        if not any(each.value for each in typed):
            return ZERO_VECTOR(lang, read_as=read_as)
        if self._is_right(typed, target):
            return CORRECT(lang, read_as=read_as, value=value)
        for mistake in target.mistakes:
            mistaken = Target(mistake.value, tolerance=target.tolerance)
            if self.is_possible(mistake.value) and self._is_right(typed, mistaken):
                return mistake.judgement(lang, read_as=read_as, value=value)
        if self.positive and Direction()._is_right(typed, target):
            return OPPOSITE(lang, read_as=read_as, value=value)
        coarse = [_component(number, reading.factor, unit, digits=1) for number in numbers]
        if self._is_along(coarse, key, Tolerance()):
            return too_few_digits(self.digits_needed(target))(lang, read_as=read_as, value=value)
        one, other = _most_skewed([each.value for each in typed], key)
        ratio = f"{numbers[one].read_as(lang)} : {numbers[other].read_as(lang)}"
        return WRONG_RATIO(
            lang, read_as=read_as, value=value, one=one + 1, other=other + 1, ratio=ratio
        )

    def _is_right(self, typed: Sequence[_Component], target: Target) -> bool:
        if "directions" not in target.cache:
            key, near = numbers_of(target.key), Tolerance(relative=_WAY_LIMIT)
            ways = (numbers_of(way) for way in target.ways if self.is_possible(way))
            allowed = (w for w in ways if self._is_along(list(map(_Component, w)), key, near))
            target.cache["directions"] = [key, *allowed]
        directions = target.cache["directions"]
        return any(self._is_along(typed, each, target.tolerance) for each in directions)

    def _is_along(
        self, typed: Sequence[_Component], key: Sequence[Precise], tolerance: Tolerance
    ) -> bool:
        """Whether some factor brings each component within its own tolerance of the key's."""
        if len(typed) != len(key) or not any(key):
            return False
        if not is_widened(tolerance) and _is_another_whole_ratio(typed, key):
            return False
        allowed = _allowed(tolerance, key) + _HAIR
        noise = _HAIR * min(abs(number) for number in key if number)
        for factor, may_round in _factors(typed, key):
            if not factor or (self.positive and abs(mp.arg(factor)) > allowed):
                continue
            may_round = may_round and not (tolerance.strict or tolerance.digits)
            if all(
                abs(value - factor * right)
                <= max(
                    abs(factor) * (abs(right) * allowed or noise),
                    rounding * (1 + _HAIR) * may_round,
                )
                for (value, rounding, _), right in zip(typed, key, strict=True)
            ):
                return True
        return False


def _components(key: Any) -> list[Precise]:
    """Raises ValueError, with the remedy, for a key that is no vector."""
    rows = key.tolist() if hasattr(key, "tolist") else key
    is_listed = isinstance(rows, list | tuple)
    widths = [len(list(items_of(row))) for row in rows] if is_listed else []
    if not 1 < sum(widths) <= MOST_ENTRIES or (len(widths) > 1 and max(widths) > 1):
        raise ValueError(
            f"the key of a Direction is one vector of 2 to {MOST_ENTRIES} numbers; "
            "give a list, a tuple, or a matrix with one row or column"
        )
    return numbers_of(key)


def _allowed(tolerance: Tolerance, key: Sequence[Precise]) -> Real:
    """The share by which a ratio may be off. An absolute tolerance is that of the key's largest."""
    by_digits = 10.0 ** (1 - tolerance.digits) if tolerance.digits else 0
    by_size = (tolerance.absolute or 0) / (max(map(abs, key)) or 1)
    return max(tolerance.relative or 0, by_digits, by_size)


def _factors(typed: Sequence[_Component], key: Sequence[Precise]) -> Iterator[tuple[Precise, bool]]:
    """Yields the factors to try, and whether each is exact, so that a coarse rounding passes.

    These are the key's own length, that of a unit vector, and those that fit one component.
    """
    length = mp.norm(key)
    yield from ((factor, True) for factor in (1, -1, 1 / length, -1 / length))
    for (value, *_), right in zip(typed, key, strict=True):
        if right:
            yield value / right, bool(mp.isint(value))


def _is_another_whole_ratio(typed: Sequence[_Component], key: Sequence[Precise]) -> bool:
    """True for (9; 10) in place of (10; 11), though that is only 1 % off."""
    if not all(each.is_exact for each in typed):
        return False
    own, right = whole_ratio([each.value for each in typed]), whole_ratio(key)
    if not own or not right or own == right:
        return False
    size = max(map(abs, right))
    is_exact = size < _SMALL_RATIO or all(map(is_small_whole, key))
    return is_exact and max(map(abs, own)) < _ROUNDED_RATIO * size


def _component(number: Read, factor: Precise, unit: Unit, digits: int = 2) -> _Component:
    value, written = precise(number.value_in(unit) * factor), getattr(number, "written", None)
    if not written or written.as_tuple().exponent >= 0:
        return _Component(value, is_exact=True)
    if len(written.as_tuple().digits) < digits:
        return _Component(value)
    half = mp.mpf(10) ** written.as_tuple().exponent / 2
    return _Component(value, half * abs(value / number.number))


def _most_skewed(typed: Sequence[Precise], key: Sequence[Precise]) -> tuple[int, int]:
    """The two places whose ratio is farthest from the key's."""

    def skew(places: tuple[int, int]) -> Real:
        one, other = typed[places[0]] * key[places[1]], typed[places[1]] * key[places[0]]
        return abs(one - other) / (abs(one) + abs(other) or 1)

    return max(combinations(range(len(key)), 2), key=skew)


def _numbers(entries: Sequence[Entry]) -> list[Read]:
    return with_last_unit([entry.quantity for entry in entries])


def _other_numbers(reading: VectorReading, count: int) -> Iterator[list[Read]]:
    """Yields the other cuts, and the first one with one or all of its numbers read otherwise."""
    entries = reading.components
    yield from (_numbers(cut) for cut in reading.others if len(cut) == count)
    if len(entries) == count:
        own = [entry.quantity for entry in entries]
        yield own
        yield [next(iter(entry.others), entry.quantity) for entry in entries]
        for place, entry in enumerate(entries):
            yield from ([*own[:place], other, *own[place + 1 :]] for other in entry.others)


def _read_as(numbers: Sequence[Read], factor: Precise, lang: Lang) -> str:
    listed = "(" + "; ".join(number.read_as(lang) for number in numbers) + ")"
    if factor == 1:
        return listed
    shown = ComplexQuantity(precise(factor), None).read_as(lang)
    return f"({shown})·{listed}" if " " in shown else f"{shown}·{listed}"
