"""The slips of a student who misreads a given, or leaves a unit unconverted."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import sympy

from tvex.graph.estimating import is_rough, plain, rough
from tvex.graph.placeholders import placeholders
from tvex.graph.quantities import Given, Graph, Quantity
from tvex.graph.rules import ExprRule
from tvex.graph.script import Say, Script
from tvex.graph.values import Values, from_function, map_items
from tvex.marking.angle_slips import overshoots
from tvex.marking.slips import (
    FORMULA_SLIP,
    MISREAD_GIVEN,
    UNIT_NOT_CONVERTED,
    Slip,
    Words,
    label,
    with_unit,
)
from tvex.numeric.functions import Amount
from tvex.numeric.precision import real
from tvex.numeric.printing import in_full
from tvex.numeric.units import unit
from tvex.text import Lang, Text

_POWERS = (1, -1, 2, -2, 3, -3)
_MOST_ITEMS = 20  # of a list whose items are tried one by one
_COMMON_UNITS = ("s", "min", "h", "d", "a", "1/s", "1/min", "1/h", "1/d", "1/a", "m", "kg", "K", "")

_USED = Text("mit {} gerechnet", "used {}")
_MISREAD = Text("{} falsch eingesetzt", "put in {} wrongly")
_WRONG_POWER = Text("{} mit falscher Zehnerpotenz eingesetzt", "used {} with a wrong power of ten")
_COMPLEMENTED = Text("mit dem Gegenteil von {} gerechnet", "used the complement of {}")
_UNCONVERTED = Text("die Einheit von {} nicht umgerechnet", "not converted the unit of {}")
_GIVEN = Text("Gegeben ist {}.", "The given value is {}.")
_LEFT_OUT = Text("{} außer Acht gelassen", "left out {}")
_SWAPPED = Text("{} und {} vertauscht", "swapped {} and {}")
_RESULT_IN = Text("das Ergebnis in {} statt in {} angegeben", "given the result in {}, not in {}")
_RESULT_BARE = Text("das Ergebnis nicht in {1} umgerechnet", "not converted the result to {1}")


def misreadings(script: Script, usual: Values, names: Collection[str]) -> Iterator[Slip]:
    """Yields the misreadings of the givens among `names`, the likeliest first."""
    graph = script.graph
    givens = [q for q in legible(script) if is_rough(usual[q.name]) and usual[q.name].ndim < 2]
    givens = [q for q in givens if not np.iscomplexobj(usual[q.name])]
    for given in givens:
        if given.name in names:
            value = usual[given.name]
            yield from _of_given(
                graph, given, tuple(value.tolist()) if value.ndim else float(value)
            )
    for one, other in combinations(givens, 2):
        if one.name in names or other.name in names:
            yield from _swaps(one, other, usual[one.name], usual[other.name])


@lru_cache(maxsize=256)
def legible(script: Script) -> list[Given]:
    """Returns the givens that the sheet prints as numbers, and not as a code word or a circuit."""
    texts = [item.text for item in script.intro if isinstance(item, Say)]
    texts += [question.text for question in script.questions]
    quoted = set().union(*(placeholders(text["de"]) for text in texts))
    return [q for q in script.graph.givens if q.name in quoted or (q.tex and not q.show)]


def misread(given: Quantity, value: Any, right: Any, how: Text = _MISREAD) -> Slip:
    words = partial(_given_words, given, value, right, how)
    return Slip(MISREAD_GIVEN, given.name, words, {given.name: value})


@lru_cache(maxsize=1024)
def unconverted_results(graph: Graph, name: str) -> list[Slip]:
    """Returns the slips of writing down `name`, and all of its kind, in another unit."""
    answer = graph.answers[name]
    dimension = unit(answer.unit).dimension
    alike = [
        other
        for other in graph.answers.values()
        if other.unit == answer.unit or (dimension and unit(other.unit).dimension == dimension)
    ]
    return [
        Slip(
            UNIT_NOT_CONVERTED,
            name,
            partial(_result_words, other, answer.unit),
            factors={each.name: _ratio(each.unit, other) for each in alike},
        )
        for other in (_other_units(graph, answer.unit) if answer.unit else ())
        if unit(other).zero == unit(answer.unit).zero
    ]


@lru_cache(maxsize=4096)
def _of_given(graph: Graph, given: Given, drawn: float | tuple[float, ...]) -> list[Slip]:
    right = np.array(drawn)[()]
    return [
        slip
        for slip in _all_of_given(graph, given, right)
        if slip.reason is not MISREAD_GIVEN or not overshoots(given, slip.values[given.name], right)
    ]


def _all_of_given(graph: Graph, given: Given, right: Any) -> list[Slip]:
    slips = [
        Slip(
            UNIT_NOT_CONVERTED,
            given.name,
            partial(_unit_words, given, right, other),
            {given.name: right * _ratio(other, given.unit) + _offset(other, given.unit)},
        )
        for other in (_other_units(graph, given.unit) if given.unit else ())
    ]
    slips += [misread(given, right * 10.0**power, right, _WRONG_POWER) for power in _POWERS]
    if not given.unit and np.all((right > 0) & (right < 1)):
        slips.append(misread(given, _complement(right), right, _COMPLEMENTED))
    if not right.ndim:
        slips += [misread(given, value, right) for value in _mistyped(given, right)]
        return slips + _left_out(graph, given, right)
    for place, item in enumerate(right if len(right) <= _MOST_ITEMS else ()):
        others = [item * 10.0**power for power in _POWERS[:4]] + _mistyped(given, item)
        others += [_complement(item)] if 0 < item < 1 and not given.unit else []
        for other in others:
            values = {given.name: np.where(np.arange(len(right)) == place, other, right)}
            slips.append(replace(misread(given, other, item), values=values))
        if place and (before := right[place - 1]) != item:
            swapped = right.copy()
            swapped[place - 1 : place + 1] = item, before
            slips.append(misread(given, swapped, right))
    return slips


def _left_out(graph: Graph, given: Given, right: Any) -> list[Slip]:
    """As a term it then is 0, and as a factor 1. An author's function may not be ready for that."""
    rules = [step.rule for step in graph.derived if given.name in step.rule.inputs]
    exprs = [rule.expr for rule in rules if isinstance(rule, ExprRule)]
    if len(exprs) < len(rules):
        return []
    terms = (term for expr in exprs for each in expr.atoms(sympy.Add) for term in each.args)
    is_term = any(term.as_coeff_Mul()[1] == sympy.Symbol(given.name) for term in terms)
    words, neutral = partial(_left_out_words, given, right), np.float64(0 if is_term else 1)
    return [Slip(FORMULA_SLIP, f"without {given.name}", words, {given.name: neutral})]


def _complement(value: Any) -> Any:
    return rough(map_items(lambda number: 1 - number, from_function(value)))


def _mistyped(given: Given, value: Any) -> list[Any]:
    """With two neighbouring digits transposed, or with a nine more or fewer."""
    printed = in_full(from_function(value), percent=given.percent)
    text = f"{printed.numeral:f}" if -4 < printed.numeral.adjusted() < 7 else f"{printed.numeral:e}"
    digits = [match.start() for match in re.finditer(r"\d", text.partition("e")[0])]
    numerals = [
        Decimal(text[:a] + text[b] + text[a + 1 : b] + text[a] + text[b + 1 :])
        for a, b in pairwise(digits)
        if text[a] != text[b] and not (a == digits[0] and text[a] == "0")
    ]
    found = [np.float64(printed._replace(numeral=numeral).value) for numeral in numerals]
    if 0.9 < value < 1 and not given.unit:
        found += [1 - _complement(value) * 10, 1 - _complement(value) / 10]
    return [] if printed.denominator != 1 else found


def _swaps(one: Given, other: Given, first: Any, second: Any) -> Iterator[Slip]:
    if first.shape == second.shape and unit(one.unit).dimension == unit(other.unit).dimension:
        words = partial(_swap_words, one, other, first, second)
        for ratio in dict.fromkeys((1, _ratio(one.unit, other.unit))):
            values = {one.name: second / ratio, other.name: first * ratio}
            yield Slip(MISREAD_GIVEN, f"{one.name} {other.name}", words, values)


@lru_cache(maxsize=1024)
def _other_units(graph: Graph, unit_name: str) -> list[str]:
    """Those of the same kind that the exercise uses, then common ones; one of each size."""
    used = [quantity.unit for quantity in graph.quantities.values()]
    exprs = [getattr(step.rule, "expr", None) for step in graph.derived]
    used += sorted({a.unit for expr in exprs if expr is not None for a in expr.atoms(Amount)})
    own = unit(unit_name)
    by_size = {(own.ratio, own.zero): unit_name}
    for name in (*filter(None, used), *_COMMON_UNITS):
        if unit(name).dimension == own.dimension and not unit(name).is_count:
            by_size.setdefault((unit(name).ratio, unit(name).zero), name)
    return list(by_size.values())[1:]


@lru_cache(maxsize=1024)
def _ratio(one: str, other: str) -> float:
    return float(unit(one).ratio / unit(other).ratio)


def _offset(one: str, other: str) -> float:
    """What zero of `one` is in `other`: 0 K is -273.15 °C."""
    return float(unit(one).convert(real(0), unit(other)))


def _value_text(quantity: Quantity, value: Any, lang: Lang) -> str:
    printed = map_items(partial(in_full, percent=quantity.percent), from_function(plain(value)))
    if np.size(value) > _MOST_ITEMS:  # It was misread as a whole, so its start will do.
        return with_unit(printed[:3], quantity.unit, lang).replace(")", "; …)", 1)
    return with_unit(printed, quantity.unit, lang)


def _equation(quantity: Quantity, value: Any, lang: Lang) -> str:
    text = _value_text(quantity, value, lang)
    return f"{label(quantity, lang)} = {text}" if quantity.tex else text


def _in_general(frame: Text, lang: Lang, *givens: Quantity) -> str:
    return frame[lang].format(*(label(given, lang) or given.name for given in givens))


def _given_words(given: Quantity, value: Any, right: Any, how: Text, lang: Lang) -> Words:
    deed = _USED[lang].format(_equation(given, value, lang))
    fact = _GIVEN[lang].format(_value_text(given, right, lang))
    return Words(deed, fact, _in_general(how, lang, given))


def _left_out_words(given: Given, right: Any, lang: Lang) -> Words:
    deed = _LEFT_OUT[lang].format(_equation(given, right, lang))
    return Words(deed, general=_in_general(_LEFT_OUT, lang, given))


def _unit_words(given: Given, right: Any, other: str, lang: Lang) -> Words:
    taken = Quantity(name=given.name, tex=given.tex, unit=other)
    deed = _USED[lang].format(_equation(taken, right, lang))
    fact = _GIVEN[lang].format(_value_text(given, right, lang))
    return Words(deed, fact, _in_general(_UNCONVERTED, lang, given))


def _swap_words(one: Given, other: Given, first: Any, second: Any, lang: Lang) -> Words:
    both = _equation(one, first, lang), _equation(other, second, lang)
    return Words(_SWAPPED[lang].format(*both), general=_in_general(_SWAPPED, lang, one, other))


def _result_words(other: str, asked: str, lang: Lang) -> Words:
    frame = _RESULT_IN if other else _RESULT_BARE
    return Words(frame[lang].format(unit(other).plain(lang), unit(asked).plain(lang)))
