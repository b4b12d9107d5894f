"""Is one variant marked fairly? Each test types answers and looks at the points."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from tvex.checking.spellings import as_told
from tvex.compose.rounding import Rounding
from tvex.graph.rules import ExprRule
from tvex.graph.solving import UNDEFINED, Route, accepted_routes, detours, recompute
from tvex.graph.values import flat, is_numeric, map_items
from tvex.kinds.base import Kind, Typed
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number, Probability
from tvex.kinds.verdicts import Verdict
from tvex.marking.digits import as_typed, required_digits, spelled
from tvex.marking.key import cell_kind
from tvex.text import LANGUAGES, Lang
from tvex.variants.fairness import carried_exactly, first_effects
from tvex.variants.variant import Variant

_NOISE = 1e-45  # what the last of 50 digits leave of an equality
_REQUIRE = "narrow the draws, or rule out such givens with ex.require(…)"
_STEADY = "avoid the difference of nearly equal values, by other draws or ex.require(…)"
_FIT = "choose a kind that fits it; `tvex solve --answer` explains a mark"
_WIDEN = "widen its tolerance, or choose a kind that fits it"


def _fault(variant: Variant, name: str, cause: str, remedy: str) -> str:
    return f"{variant.script.graph.quantities[name].origin}: {cause}; {remedy}"


def _is_full(variant: Variant, name: str, typed: Typed, lang: Lang) -> bool:
    return variant.grade({name: typed}, lang)[name].verdict is Verdict.CORRECT


def _is_certain(probability: Any) -> bool:
    return bool(abs(probability - 1) < _NOISE)


def degenerate_values(variant: Variant, course: Variant) -> Iterator[str]:
    either_sign = variant.script.graph.has_either_sign
    for name, kind in variant.key.kinds.items():
        value, cell = variant.key.values[name], cell_kind(kind)
        if not isinstance(cell, Number | Interval):
            continue
        if not is_numeric(value):
            yield _fault(variant, name, f"{name} is no number", "give it another kind")
            continue
        numbers = list(flat(value))
        if not any(numbers):
            if not either_sign(name):
                remedy = f"{_REQUIRE}, or if it may be, declare it with either_sign=True"
                yield _fault(variant, name, f"{name} is zero", remedy)
        elif (required := required_digits(kind)) and not any(map(required.rounded, numbers)):
            yield _fault(
                variant,
                name,
                f"{name} rounds to {required.spell(0, 'en')}",
                "ask for more decimals, for significant digits or in a smaller unit",
            )
        elif isinstance(cell, Probability) and all(map(_is_certain, numbers)):
            yield _fault(variant, name, f"{name} is a probability of one", _REQUIRE)
        elif isinstance(cell, Interval) and value[1] - value[0] <= abs(value[0]) * _NOISE:
            yield _fault(variant, name, f"the range {name} is empty", _REQUIRE)
        elif min(numbers) < 0 <= min(flat(course.key.values[name])) and not either_sign(name):
            yield _fault(
                variant,
                name,
                f"{name} is negative, unlike with the course's figures",
                "if it may be, declare it with either_sign=True",
            )


def right_answers_lose(variant: Variant) -> Iterator[str]:
    key, graph = variant.key, variant.script.graph
    rounding = Rounding(key)
    for quantity in graph.derived:
        shown = quantity.name in rounding.printed and isinstance(quantity.rule, ExprRule)
        if shown and not rounding.follows_from_the_page(quantity):
            yield _fault(
                variant,
                quantity.name,
                f"the printed figures do not give the printed {quantity.name}",
                _STEADY,
            )
    for name, kind in key.kinds.items():
        for lang in LANGUAGES if kind.automatic else ():
            if not _is_full(variant, name, spelled(key, name, key.values[name], lang), lang):
                yield _fault(variant, name, f"the key of {name} loses points ({lang})", _FIT)
            if rounding.is_decimal(name) and not _is_full(
                variant, name, _as_printed(rounding.printed[name], kind, lang), lang
            ):
                yield _fault(
                    variant,
                    name,
                    f"{name} as printed in the solution loses points ({lang})",
                    _WIDEN,
                )
            for way, typed in as_told(key, name, key.values[name], lang):
                if not _is_full(variant, name, typed, lang):
                    yield _fault(
                        variant,
                        name,
                        f"{name} loses points when typed as the sheet says, {way} ({lang})",
                        _WIDEN,
                    )


def _as_printed(printed: Any, kind: Kind, lang: Lang) -> Typed:
    return as_typed(kind, map_items(lambda number: number.plain(lang), printed))


def accepted_ways_lose(variant: Variant) -> Iterator[str]:
    key, graph = variant.key, variant.script.graph
    for route in accepted_routes(graph):
        for name, result in recompute(graph, key.values, {}, route).items():
            if name not in key.kinds or not key.kinds[name].automatic:
                continue
            if not carried_exactly(key, name).isdisjoint(route.rounded):
                continue
            if result is UNDEFINED:
                yield _fault(
                    variant, name, f"{name} is undefined with rounded intermediate results", _STEADY
                )
                continue
            shortest = (typed for _, typed in islice(as_told(key, name, result, "de"), 1))
            typings = (spelled(key, name, result, "de"), *shortest)
            if not all(_is_full(variant, name, typed, "de") for typed in typings):
                yield _fault(
                    variant,
                    name,
                    f"{name} loses points with rounded or tabled intermediate results",
                    _STEADY,
                )
    for rules in detours(graph):
        results = recompute(graph, key.values, {}, Route(rules))
        for name in results.keys() & key.kinds.keys():
            result = results[name]
            if result is UNDEFINED or not _is_full(
                variant, name, spelled(key, name, result, "de"), "de"
            ):
                yield _fault(
                    variant,
                    name,
                    f"`follows` does not give the key of {name}",
                    "mend that ex.follows",
                )


def wrong_answers_pass(variant: Variant) -> Iterator[str]:
    key = variant.key
    for name, kind in key.kinds.items():
        for typed in kind.wrong_examples(key.target(name), "de"):
            if _is_full(variant, name, typed, "de"):
                yield _fault(
                    variant,
                    name,
                    f"a wrong {name} earns full points",
                    "narrow its tolerance: relative=0.02 is 2 %",
                )
    for step, name, value in first_effects(key):
        if _is_full(variant, name, spelled(key, name, value, "de"), "de"):
            yield _fault(
                variant,
                step,
                f"a named mistake in {step} earns full points",
                "narrow the tolerance, or make it an ex.way",
            )
