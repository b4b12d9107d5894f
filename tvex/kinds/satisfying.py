"""Any values that pass the author's function, such as test inputs or a counterexample."""

import copy
import inspect
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar

import sympy

from tvex.document.markup import plain_text
from tvex.document.model import Markup
from tvex.kinds.base import Asked, Echo, Target, Typed
from tvex.kinds.chosen_values import ChosenValues, Shape, Words, remembered_readings, spellings_of
from tvex.kinds.discrete import (
    THEN_A_PERSON,
    Discrete,
    NotRead,
    Reading,
    normalized_lines,
    require,
    with_credit,
)
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import CORRECT, WILL_LOOK, Judgement, Reason, Verdict, for_review
from tvex.numeric.forgiving import forgiving
from tvex.numeric.precision import mp
from tvex.text import Lang, Text, localized

NOT_SATISFIED = Reason("not-satisfied", Verdict.PARTIAL, Text("{why}", "{why}"))
TOO_MANY = Reason(
    "too-many-values",
    Verdict.PARTIAL,
    Text(
        "Erlaubt sind höchstens {most} Angaben, hier stehen {found}. {why}",
        "At most {most} entries are allowed, and there are {found}. {why}",
    ),
    cause=Text("zu viele Angaben", "too many entries"),
)
VALUE_COUNT = for_review(
    "cell-count",
    "Verlangt: {count} Angaben; gelesen: {found}",
    "Asked for: {count} entries; read: {found}",
    THEN_A_PERSON,
)
CHECK_FAILED = for_review(
    "grader-failed",
    "Diese Werte ließen sich nicht automatisch prüfen",
    "These values could not be checked automatically",
    Text(" ({error})" + WILL_LOOK.de, " ({error})" + WILL_LOOK.en),  # not shown in practice
)
_FAILS = Text(
    "Diese Werte erfüllen die Bedingung nicht.", "These values do not meet the condition."
)
_PARTLY = Text(
    "Diese Werte erfüllen die Bedingung nur zum Teil.",
    "These values meet the condition only in part.",
)
_AS = Text("Schreiben Sie `{}`.", "Write `{}`.")
_SEPARATED = Text("Trennen Sie die Werte mit `;`.", "Separate the values with `;`.")
_COUNT = Text("Anzahl: {}.", "Give {}.")
_MOST = Text("Höchstens {} Angaben.", "At most {} entries.")
_LONGEST_LINE = 10  # values that fit into a box of one line


class Satisfying(Discrete):
    """Asks for any values that pass `check`. The key is one right answer.

    `check` gets the values in the key's shape: a value, a tuple, or a list of either. Its further
    parameters name quantities. It returns True, False, a share, a text that says why they fail, or
    a share and a text.

    `names` name the places of a tuple. A list has exactly `count` entries, or at `most` so many.
    Values are numbers, `whole` ones if so, or `words`: a list, or for each value its spellings.
    With `sequences`, tuples have any length.
    """

    allows_remarks: ClassVar[bool] = True
    key_is_example: ClassVar[bool] = True

    def __init__(
        self,
        check: Callable[..., Any],
        *names: str,
        count: int | None = None,
        most: int | None = None,
        whole: bool = False,
        words: Words = (),
        sequences: bool = False,
        hint: Text | str | None = None,
    ) -> None:
        require(callable(check), "Satisfying needs a function that checks the student's values")
        require(all(isinstance(name, str) for name in names), 'name places as in "x", "y"')
        require(count is None or most is None, "give Satisfying either count or most, not both")
        require(not isinstance(words, str), 'give the words as a list, such as ["on", "off"]')
        self.check, self.names, self.count, self.most = check, names, count, most
        self.whole, self.words, self.sequences, self.hint = (
            whole,
            spellings_of(words),
            sequences,
            hint,
        )
        parameters = list(inspect.signature(check).parameters.values())
        require(parameters, "the check needs a parameter for the student's values")
        self.needed_quantities = tuple(
            p.name
            for p in parameters[1:]
            if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        )
        self._quantities: dict[str, Any] = {}
        self._chosen: ChosenValues | None = None

    def bound_to(self, key: Any, unit: str, quantities: Mapping[str, Any]) -> "Satisfying":
        bound = self._shaped_like(key, unit)
        bound._quantities = {name: forgiving(quantities[name]) for name in self.needed_quantities}
        return bound

    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        if self._chosen is None:
            return self._shaped_like(target.key, target.unit).judge(typed, target, lang)
        # Other ways lead to other examples, which `check` judges like any values.
        return super().judge(typed, replace(target, ways=()), lang)

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        values = self._values(None)
        readings = remembered_readings(values, normalized_lines(typed), lang)
        if self.count is None or not values.shape.is_list:
            return readings
        if counted := [each for each in readings if len(each.value) == self.count]:
            return counted
        raise NotRead(VALUE_COUNT, count=self.count, found=len(readings[0].value))

    def read_back(self, text: str, asked: Asked, lang: Lang) -> Echo | None:
        return super().read_back(text, asked, lang) if self._chosen else None

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        try:
            share, why = _outcome(self.check(forgiving(reading.value), **self._quantities))
        except Exception as error:  # It owes no result for values that nobody foresaw.
            raise NotRead(CHECK_FAILED, error=type(error).__name__) from error
        said = plain_text(localized(why, lang))
        if self.most and self._values(key).shape.is_list and len(reading.value) > self.most:
            found = len(reading.value)
            details = {"most": self.most, "found": found, "why": said if share < 1 else ""}
            judged = with_credit(TOO_MANY, share * self.most / found, lang, **details)
            return replace(judged, message=judged.message.strip())
        if share == 1:
            return replace(right := CORRECT(lang), message=f"{right.message} {said}".strip())
        general = _PARTLY if share else _FAILS
        return with_credit(NOT_SATISFIED, share, lang, why=said or general[lang])

    def stands_for(self, reading: Reading, value: Any) -> bool:
        rows = self._values(value).shape.rows
        typed, named = (Counter(map(tuple, rows(each))) for each in (reading.value, _plain(value)))
        return typed == named

    def is_content(self, word: str) -> bool:
        return word in self.names or self._values(None).is_word(word)

    def spell(self, value: Any, lang: Lang) -> str:
        return self._values(value).spell(_plain(value), lang)

    def show(self, value: Any, lang: Lang) -> Markup:
        return self._values(value).show(_plain(value), lang)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns none: only `check` knows which values are wrong."""
        return []

    def form(self, key: Any) -> Form:
        values = self._values(key)
        hint = Text(self._hint(values, "de"), self._hint(values, "en"))
        if not values.shape.is_list and not self.sequences:
            return Line(hint=hint if hint.en else None)
        # The key's own length would tell how many entries are enough.
        size = (self.count or self.most or _LONGEST_LINE) * max(1, values.shape.width)
        is_long = size > _LONGEST_LINE or self.sequences
        return Line("full", 3 if is_long else 1, hint)

    def _hint(self, values: ChosenValues, lang: Lang) -> str:
        if self.hint is not None:
            return localized(self.hint, lang)
        parts = [_AS[lang].format(values.wanted[lang])] if values.shape.width else []
        if values.shape.is_list:
            parts = parts or [_SEPARATED[lang]]
            parts += [_COUNT[lang].format(self.count)] * bool(self.count)
            parts += [_MOST[lang].format(self.most)] * bool(self.most)
        return " ".join(parts)

    def _values(self, key: Any) -> ChosenValues:
        return self._chosen or self._values_like(key, "")

    def _values_like(self, key: Any, unit: str) -> ChosenValues:
        shape = Shape.of(_plain(key), self.names, sequences=self.sequences)
        return ChosenValues(shape, self.names, self.whole, self.words, self.sequences, unit)

    def _shaped_like(self, key: Any, unit: str) -> "Satisfying":
        shaped = copy.copy(self)
        shaped._chosen = self._values_like(key, unit)
        return shaped


def _plain(value: Any) -> Any:
    """Returns a key as `check` gets it from a student: with Python's own numbers."""
    if isinstance(value, set | frozenset | sympy.FiniteSet):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple | sympy.Tuple):
        return (list if isinstance(value, list) else tuple)(map(_plain, value))
    if isinstance(value, mp.mpf | sympy.Expr | float | Fraction):
        return int(value) if value == int(value) else float(value)
    return value


def _outcome(returned: Any) -> tuple[float, Text | str]:
    """Returns the share and the message that a check's result stands for."""
    if isinstance(returned, Text | str):
        returned = 0, returned
    share, why = returned if isinstance(returned, tuple) else (returned, "")
    share = float(bool(share) if isinstance(share, sympy.logic.boolalg.Boolean) else share)
    if not 0 <= share <= 1 + 1e-9:
        raise ValueError("a share lies between 0 and 1")
    return round(share, 9), why or ""
