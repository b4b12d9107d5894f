"""A formula, compared with the key at seeded points of its variables' domains."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import sympy

from tvex.document.model import Markup
from tvex.errors import AuthorError, UndefinedKeyError
from tvex.kinds.base import Target, Tolerance, Typed
from tvex.kinds.domains import Between, Domain, Natural, Positive
from tvex.kinds.forms import Form, Line
from tvex.kinds.own_formula import own_formula
from tvex.kinds.unit_fit import UNIT_UNCLEAR
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict
from tvex.kinds.written import AMBIGUOUS, OTHER_QUANTITY, Written
from tvex.numeric.evaluate import evaluate
from tvex.numeric.latex import to_tex
from tvex.numeric.precision import Real, mp, real, to_decimal
from tvex.numeric.printing import rounded
from tvex.numeric.symbols import default_tex
from tvex.reading.calculation import calculate, calculate_with_error
from tvex.reading.errors import ContradictionError, UndefinedError
from tvex.reading.formulas import (
    Names,
    as_text,
    display_name,
    other_readings,
    read_formula,
    with_figures_as,
)
from tvex.reading.limits import OverLimitError
from tvex.reading.numerals import echo, unambiguous
from tvex.reading.syntax import Node
from tvex.text import Lang, Text

__all__ = ["Between", "Formula", "Natural", "Positive"]

DIFFERS = Reason(
    "formula-differs",
    Verdict.WRONG,
    Text(
        "Für {point} ergibt Ihre Formel {typed}, richtig ist {right}.",
        "At {point} your formula gives {typed}; the right value is {right}.",
    ),
)
NO_VALUE = Reason(
    "formula-undefined",
    Verdict.WRONG,
    Text(
        "Für {point} hat Ihre Formel keinen reellen Wert, richtig ist {right}.",
        "At {point} your formula has no real value; the right value is {right}.",
    ),
)
_POINTS = 14
_ROUNDS = 6  # of drawing, for a key that is undefined at many points
_EQUAL = mp.mpf("1e-10")  # a key's decimals have 15 digits
# Beyond this, an equal formula may lose all its 50 digits in a subtraction.
_TAME_BITS = 80
# Rounded constants explain a deviation this large at no more than half of the points.
_GROSS = 0.1


class _Sample(NamedTuple):
    point: dict[str, Real]
    value: Real


@dataclass(frozen=True, init=False)
class Formula(Written):
    variables: tuple[tuple[str, Domain], ...]
    constants: tuple[tuple[str, Any], ...]  # given figures that students may call by name

    def __init__(self, *, constants: Mapping[str, Any] | None = None, **variables: Domain) -> None:
        for name, domain in variables.items():
            if not isinstance(domain, Domain):
                raise AuthorError(f"The variable {name} needs a domain, such as Positive().")
        object.__setattr__(self, "variables", tuple(variables.items()))
        object.__setattr__(self, "constants", tuple((constants or {}).items()))

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        reading = read_formula(text, self._names, lang)
        read_as = as_text(reading.tree, lang)
        samples = self._samples(target.key, target)

        def is_right(tree: Node) -> bool:
            return any(self._equal(tree, key, target) for key in (target.key, *target.ways))

        if is_right(reading.tree):
            if not all(map(is_right, reading.earlier)):
                raise ContradictionError
            return CORRECT(lang, read_as=read_as)
        inserted = with_figures_as(reading.tree, dict(self.variables))
        for other in (*reading.earlier, *other_readings(reading, self._names, lang), *inserted):
            with suppress(OverLimitError):
                if is_right(other):
                    return AMBIGUOUS(lang, read_as=read_as, other=as_text(other, lang))
        if reading.doubtful:
            return OTHER_QUANTITY(lang, read_as=read_as)
        if reading.unit:
            return UNIT_UNCLEAR(lang, read_as=read_as, unit=reading.unit)
        own = own_formula(reading.tree, dict(self.variables), dict(self.constants))
        for mistake in target.mistakes:
            if self._equal(reading.tree, mistake.value, target):
                return mistake.judgement(lang, read_as=read_as, value=own)
        return replace(self._counterexample(reading.tree, samples, lang, read_as), value=own)

    def spell(self, value: Any, lang: Lang) -> str:
        text = sympy.sstr(value, full_prec=False).replace("**", "^").replace(", ", "; ")
        text = re.sub(r"\blog\(", "ln(", text)
        return unambiguous(text.replace(".", ",") if lang == "de" else text)

    def show(self, value: Any, lang: Lang) -> Markup:
        symbols = {name: default_tex(name) for name, _ in self.constants}
        symbols |= {name: domain.tex or default_tex(name) for name, domain in self.variables}
        return f"${to_tex(value, symbols, lang)}$"

    def form(self, key: Any) -> Form:
        names = ", ".join(f"`{_typeable(name)}`" for name, _ in self.variables)
        de, en = f"Schreiben Sie eine Formel in {names}", f"Write a formula in {names}"
        # A constant that is named by a word has no symbol on the sheet.
        symbols = [name for name, _ in self.constants if not display_name(name)[1:2].isalpha()]
        if constants := ", ".join(f"`{_typeable(name)}`" for name in symbols):
            de, en = (
                f"{de}; Sie dürfen auch {constants} verwenden",
                f"{en}; you may use {constants} too",
            )
        return Line("full", hint=Text(f"{de}.", f"{en}."))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        right = self.spell(target.key, lang)
        return [f"({right}) + 1", f"11/10*({right})"] if target.key != 0 else ["1"]

    @cached_property
    def _names(self) -> Names:
        aliases: dict[str, tuple[str, ...]] = {name: () for name, _ in self.constants}
        return Names(aliases | {name: domain.aliases for name, domain in self.variables})

    def _points(self, round_: int) -> Iterator[dict[str, Real]]:
        """A Latin hypercube: each variable visits each stretch of its domain once."""
        shares = {}
        for name, _ in self.variables:
            chances = [_chance(f"{name} {round_} {index}") for index in range(2 * _POINTS)]
            order = sorted(range(_POINTS), key=chances.__getitem__)
            shares[name] = [(index + chances[_POINTS + index]) / _POINTS for index in order]
        fixed = {name: real(value) for name, value in self.constants}
        # The most ordinary points come first, since a counterexample is taken from the front.
        for i in sorted(
            range(_POINTS), key=lambda i: sum(abs(s[i] - 0.5) for s in shares.values())
        ):
            yield fixed | {name: domain.point(shares[name][i]) for name, domain in self.variables}

    def _samples(self, key: Any, target: Target) -> list[_Sample]:
        known: dict[Any, list[_Sample]] = target.cache.setdefault("formula", {})
        if key not in known:
            known[key] = self._sampled(sympy.sympify(key, strict=True))
        return known[key]

    def _sampled(self, key: Any) -> list[_Sample]:
        declared = {name for name, _ in (*self.variables, *self.constants)}
        if missing := sorted({symbol.name for symbol in key.free_symbols} - declared):
            raise AuthorError(f"The formula {key} has no domain for {', '.join(missing)}.")
        tame: list[_Sample] = []
        extreme: list[_Sample] = []
        for round_ in range(_ROUNDS):
            for point in self._points(round_):
                with suppress(ArithmeticError):
                    value = evaluate(key, point)
                    is_tame = value and abs(mp.mag(value)) < _TAME_BITS
                    (tame if is_tame else extreme).append(_Sample(point, value))
            if len(tame) >= _POINTS * 2 // 3:
                return tame[: _POINTS + 2]
        if not tame and not extreme:
            raise UndefinedKeyError(f"The formula {key} has no value in its variables' domains.")
        return (tame + extreme)[:_POINTS]

    def _equal(self, tree: Node, key: Any, target: Target) -> bool:
        return _equal(tree, self._samples(key, target), target.tolerance)

    def _counterexample(
        self, tree: Node, samples: list[_Sample], lang: Lang, read_as: str
    ) -> Judgement:
        worst = (-1, samples[0], None)
        for sample in samples:
            try:
                typed = calculate(tree, sample.point)
            except UndefinedError:
                worst = (1, sample, None)
                break
            except OverLimitError:
                continue
            worst = max(worst, (_deviation(typed, sample.value), sample, typed), key=lambda w: w[0])
            if worst[0] > _GROSS:
                break
        deviation, sample, typed = worst
        digits = 3 if deviation > 0.01 else 3 - int(mp.log10(max(deviation, _EQUAL)))
        details = {
            "point": "; ".join(
                f"{display_name(name)} = {echo(to_decimal(sample.point[name]), lang)}"
                for name, _ in self.variables
            ),
            "right": rounded(sample.value, digits).plain(lang),
            "typed": "" if typed is None else rounded(typed, digits).plain(lang),
        }
        reason = NO_VALUE if typed is None else DIFFERS
        return reason(lang, read_as=read_as, value=None, credit=None, **details)


def _equal(tree: Node, samples: list[_Sample], tolerance: Tolerance) -> bool:
    """Exactly equal, or as equal as the rounding of the typed decimals allows."""
    is_rounded = _has_rounded_figure(tree)
    gross = too_large = 0
    for point, right in samples:
        try:
            typed = calculate(tree, point)
            deviation = _deviation(typed, right)
            if deviation <= (max(tolerance.relative or 0, _EQUAL) if is_rounded else _EQUAL):
                continue
            if not is_rounded or abs(typed - right) > 1.2 * calculate_with_error(tree, point)[1]:
                return False
        except UndefinedError:
            return False
        except OverLimitError:
            too_large += 1
            continue
        gross += deviation > _GROSS
    if too_large > len(samples) // 2:
        raise OverLimitError
    return gross <= len(samples) // 2


def _deviation(typed: Real, right: Real) -> Real:
    return abs(typed - right) / max(abs(typed), abs(right)) if typed != right else mp.zero


def _has_rounded_figure(node: Node) -> bool:
    return bool(node.rounding) or any(map(_has_rounded_figure, node.operands))


def _chance(seed: str) -> float:
    """From 0 to 1, and the same on every machine."""
    return int.from_bytes(hashlib.sha256(seed.encode()).digest()[:6]) / 2**48


def _typeable(name: str) -> str:
    return re.sub(r"^lam(?![a-z])", "lambda", name)
