"""A formula, compared with the key at seeded points of its variables' domains."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Asked, Target, Typed
from tvex.kinds.domains import Between, Domain, Natural, Positive
from tvex.kinds.forms import Form, Line
from tvex.kinds.formula_points import EQUAL, Difference, SampledKey, is_out_of_reach
from tvex.kinds.own_formula import own_formula
from tvex.kinds.unit_fit import UNIT_UNCLEAR
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict
from tvex.kinds.written import AMBIGUOUS, OTHER_QUANTITY, Written, understood
from tvex.numeric.functions import as_expr
from tvex.numeric.latex import to_tex
from tvex.numeric.precision import mp, to_decimal
from tvex.numeric.printing import rounded
from tvex.numeric.symbols import default_tex
from tvex.reading.errors import ContradictionError
from tvex.reading.formulas import (
    SHOWN_AS,
    FormulaReading,
    Names,
    as_text,
    display_name,
    other_readings,
    read_formula,
    with_numbers_as,
)
from tvex.reading.limits import OverLimitError
from tvex.reading.numerals import echo, unambiguous
from tvex.reading.syntax import Node
from tvex.text import Lang, Text

__all__ = ["Between", "Formula", "Natural", "Positive"]

_SPELLED = SHOWN_AS | {"log": "ln", "Abs": "abs", "sign": "sgn", "Phi": "Phi"}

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


@dataclass(frozen=True, init=False)
class Formula(Written):
    """Asks for a formula, and accepts any equivalent form. The key is a SymPy expression.

    Each keyword names a variable and gives its domain, as in `Formula(t=Positive())`. `constants`
    are givens that students may call by name.
    """

    variables: tuple[tuple[str, Domain], ...]
    constants: tuple[tuple[str, Any], ...]  # givens that students may call by name

    def __init__(self, *, constants: Mapping[str, Any] | None = None, **variables: Domain) -> None:
        for name, domain in variables.items():
            if not isinstance(domain, Domain):
                raise AuthorError(f"The variable {name} needs a domain, such as Positive().")
        object.__setattr__(self, "variables", tuple(variables.items()))
        object.__setattr__(self, "constants", tuple((constants or {}).items()))

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        reading = read_formula(text, self._names, lang)
        read_as = as_text(reading.tree, lang)
        sampled = self._sampled(target.key, target)

        def is_right(tree: Node) -> bool:
            return any(self._equal(tree, key, target) for key in (target.key, *target.ways))

        if is_right(reading.tree):
            if not all(map(is_right, reading.earlier)):
                raise ContradictionError
            return CORRECT(lang, read_as=read_as)
        for other in self._rivals(reading, lang):
            with suppress(OverLimitError):
                if is_right(other):
                    return AMBIGUOUS(lang, read_as=read_as, other=as_text(other, lang))
        if doubt := _doubt(reading, read_as, lang):
            return doubt
        own = own_formula(reading.tree, dict(self.variables), dict(self.constants))
        for mistake in target.mistakes:
            if self._equal(reading.tree, mistake.value, target):
                return mistake.judgement(lang, read_as=read_as, value=own)
        found = self._refuted(sampled.counterexample(reading.tree), lang, read_as)
        return replace(found, value=own)

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        reading = read_formula(text, self._names, lang)
        constants = dict(self.constants)
        if is_out_of_reach(reading.tree, self.variables, constants):
            raise OverLimitError
        for other in self._rivals(reading, lang):
            # As in judging, one that the calculator does not know makes the text unreadable.
            is_out_of_reach(other, self.variables, constants)
        read_as = as_text(reading.tree, lang)
        return _doubt(reading, read_as, lang) or understood(read_as)

    def is_content(self, word: str) -> bool:
        return word in self._names

    def spell(self, value: Any, lang: Lang) -> str:
        text = sympy.sstr(value, full_prec=False).replace("**", "^").replace(", ", "; ")
        text = re.sub(r"\w+(?=\()", lambda call: _SPELLED.get(call[0], call[0]), text)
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

    def _rivals(self, reading: FormulaReading, lang: Lang) -> list[Node]:
        """Returns what else the text may mean."""
        inserted = with_numbers_as(reading.tree, dict(self.variables))
        return [*reading.earlier, *other_readings(reading, self._names, lang), *inserted]

    def _sampled(self, key: Any, target: Target) -> SampledKey:
        known: dict[Any, SampledKey] = target.cache.setdefault("formula", {})
        if key not in known:
            known[key] = SampledKey(as_expr(key), self.variables, dict(self.constants))
        return known[key]

    def _equal(self, tree: Node, key: Any, target: Target) -> bool:
        return self._sampled(key, target).is_equal(tree, target.tolerance)

    def _refuted(self, difference: Difference, lang: Lang, read_as: str) -> Judgement:
        (point, right), typed = difference
        deviation = difference.deviation
        digits = 3 if deviation > 0.01 else 3 - int(mp.log10(max(deviation, EQUAL)))
        details = {
            "point": "; ".join(
                f"{display_name(name)} = {echo(to_decimal(point[name]), lang)}"
                for name, _ in self.variables
            ),
            "right": rounded(right, digits).plain(lang),
            "typed": "" if typed is None else rounded(typed, digits).plain(lang),
        }
        reason = NO_VALUE if typed is None else DIFFERS
        return reason(lang, read_as=read_as, value=None, credit=None, **details)


def _doubt(reading: FormulaReading, read_as: str, lang: Lang) -> Judgement | None:
    """Returns any reason not to call the formula wrong."""
    if reading.doubtful:
        return OTHER_QUANTITY(lang, read_as=read_as)
    return UNIT_UNCLEAR(lang, read_as=read_as, unit=reading.unit) if reading.unit else None


def _typeable(name: str) -> str:
    return re.sub(r"^lam(?![a-z])", "lambda", name)
