"""A formula, compared with the key at seeded points of its variables' domains."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain
from typing import Any, Self

import sympy

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Asked, Target, Typed
from tvex.kinds.domains import Between, Domain, Natural, Positive
from tvex.kinds.forms import Form, Line
from tvex.kinds.formula_points import EQUAL, Difference, Point, SampledKey, is_out_of_reach
from tvex.kinds.key_numbers import for_print, has_near_numbers, rounded_as_typed
from tvex.kinds.own_formula import own_formula
from tvex.kinds.required_forms import FORMS, RequiredForm, Writer
from tvex.kinds.unit_fit import UNIT_UNCLEAR
from tvex.kinds.unit_steps import without_step_factors, without_steps
from tvex.kinds.verdicts import CORRECT, WRONG, Judgement, Reason, Verdict
from tvex.kinds.written import AMBIGUOUS, OTHER_QUANTITY, Written, understood
from tvex.numeric.functions import Expr, Special, as_expr
from tvex.numeric.latex import to_tex
from tvex.numeric.mathematics import value_tex
from tvex.numeric.precision import mp, to_decimal
from tvex.numeric.printing import rounded
from tvex.numeric.symbols import default_tex
from tvex.reading.errors import ContradictionError, UnreadableError
from tvex.reading.formulas import (
    SHOWN_AS,
    FormulaReading,
    Names,
    as_text,
    display_name,
    other_readings,
    read_formula,
    with_numbers_as,
    without_exclusions,
)
from tvex.reading.limits import OverLimitError
from tvex.reading.numerals import echo, unambiguous
from tvex.reading.syntax import Node
from tvex.text import Lang, Text

__all__ = ["Between", "Formula", "Natural", "Positive"]

_SPELLED = SHOWN_AS | {"log": "ln", "Abs": "abs", "sign": "sgn", "Phi": "Phi"}
_THREE_DIGITS = 0.005  # the most that such a rounding is off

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
    required_form: RequiredForm | None = None

    def __init__(self, *, constants: Mapping[str, Any] | None = None, **variables: Domain) -> None:
        for name, domain in variables.items():
            if not isinstance(domain, Domain):
                raise AuthorError(f"The variable {name} needs a domain, such as Positive().")
        object.__setattr__(self, "variables", tuple(variables.items()))
        object.__setattr__(self, "constants", tuple((constants or {}).items()))

    def in_form(self, form: str) -> Self:
        """Returns this kind with a required form. The right value in another form earns half.

        `form` is "factored", "expanded", "partial-fractions", "single-fraction" or "lowest-terms".
        """
        if not isinstance(form, str) or form not in FORMS:
            raise AuthorError(f"There is no form {form!r}. Use one of: {', '.join(FORMS)}.")
        kind = copy(self)
        object.__setattr__(kind, "required_form", FORMS[form])
        return kind

    @property
    def rewrites_key(self) -> bool:
        """Returns whether only `show` prints the key as students are to write it."""
        return self.required_form is not None

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        reading = self._read(text, lang)
        read_as = as_text(reading.tree, lang)

        def key_for(tree: Node) -> Any:
            return self._matching(tree, (target.key, *target.ways), target)

        if (key := key_for(reading.tree)) is not None:
            if any(key_for(tree) is None for tree in reading.earlier):
                raise ContradictionError
            found = self._judge_equal(reading.tree, key, target, lang)
            # In "(x + 3)(x - 4) = x² - x - 12", the right side may be a mere check.
            for other in reading.earlier if found.verdict is Verdict.PARTIAL else ():
                if self._judge_equal(other, key, target, lang).credit > found.credit:
                    return AMBIGUOUS(lang, read_as=read_as, other=as_text(other, lang))
            return replace(found, read_as=read_as)
        for other in self._rivals(reading, lang):
            with suppress(OverLimitError):
                if key_for(other) is not None:
                    return AMBIGUOUS(lang, read_as=read_as, other=as_text(other, lang))
        if doubt := _doubt(reading, read_as, lang):
            return doubt
        own = self._own(reading.tree, target)
        for mistake in target.mistakes:
            if self._matching(reading.tree, [mistake.value], target) is not None:
                return mistake.judgement(lang, read_as=read_as, value=own)
        return replace(self._refuted(reading.tree, target, lang), read_as=read_as, value=own)

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        reading = self._read(text, lang)
        if is_out_of_reach(reading.tree, self.variables, self._fixed):
            raise OverLimitError
        for other in self._rivals(reading, lang):
            # As in judging, one that the calculator does not know makes the text unreadable.
            is_out_of_reach(other, self.variables, self._fixed)
        read_as = as_text(reading.tree, lang)
        return _doubt(reading, read_as, lang) or understood(read_as)

    def is_content(self, word: str) -> bool:
        return word in self._names

    def spell(self, value: Any, lang: Lang) -> str:
        return self._written(value, Writer(partial(_spelled, lang=lang), is_tex=False))

    def show(self, value: Any, lang: Lang) -> Markup:
        symbols = {name: default_tex(name) for name, _ in self.constants}
        symbols |= {name: domain.tex or default_tex(name) for name, domain in self.variables}
        leaf = partial(value_tex, lang=lang, symbols=symbols, constants=dict(self.constants))
        if self._expression(value).has(Special):  # The argument of Φ keeps its fraction.
            leaf = partial(to_tex, lang=lang, symbols=symbols)
        if self.required_form is None:
            value = for_print(self._expression(value))
        return f"${self._written(value, Writer(leaf, is_tex=True))}$"

    def form(self, key: Any) -> Form:
        hints = self._hints()
        hint = Text(" ".join(hint.de for hint in hints), " ".join(hint.en for hint in hints))
        return Line("full", hint=hint if hints else None)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        right = self.spell(target.key, lang)
        return [f"({right}) + 1", f"11/10*({right})"] if target.key != 0 else ["1"]

    def is_near(self, way: Any, key: Any) -> bool:
        """Returns whether rounded intermediate results have moved the key's numbers but little."""
        return has_near_numbers(self._expression(way), self._expression(key))

    def _hints(self) -> list[Text]:
        form = [self.required_form.hint] if self.required_form else []
        if not self.variables:
            return form
        names = ", ".join(f"`{_typeable(name)}`" for name, _ in self.variables)
        de, en = f"Schreiben Sie eine Formel in {names}", f"Write a formula in {names}"
        # A constant that is named by a word has no symbol on the sheet.
        symbols = [name for name, _ in self.constants if not display_name(name)[1:2].isalpha()]
        if constants := ", ".join(f"`{_typeable(name)}`" for name in symbols):
            de, en = (
                f"{de}; Sie dürfen auch {constants} verwenden",
                f"{en}; you may use {constants} too",
            )
        return [Text(f"{de}.", f"{en}."), *form]

    def _written(self, value: Any, writer: Writer) -> str:
        """Returns the key in the required form, whichever its author gave it in."""
        key, form = self._expression(value), self.required_form
        if form is None:
            return writer.leaf(key)
        names = tuple(dict(self.variables))
        candidates = form.candidates(key, names)
        as_typed = Writer(partial(_spelled, lang="en"), is_tex=False)
        for candidate in candidates:
            with suppress(UnreadableError, OverLimitError):
                tree = read_formula(as_typed(candidate), self._names, "en").tree
                if form.judge(tree, key, names, "en").verdict is Verdict.CORRECT:
                    return writer(candidate)
        return writer(candidates[0])

    @cached_property
    def _names(self) -> Names:
        return Names(self._aliases())

    def _aliases(self) -> dict[str, tuple[str, ...]]:
        aliases: dict[str, tuple[str, ...]] = {name: () for name, _ in self.constants}
        return aliases | {name: domain.aliases for name, domain in self.variables}

    @cached_property
    def _fixed(self) -> dict[str, Any]:
        """The value of each name that is no variable."""
        return dict(self.constants)

    @cached_property
    def _positive(self) -> set[str]:
        return {name for name, domain in self.variables if isinstance(domain, Positive)}

    def _expression(self, key: Any) -> Expr:
        return without_steps(as_expr(key), self._positive)

    def _read(self, text: str, lang: Lang) -> FormulaReading:
        text, is_doubtful = without_exclusions(text), False
        if "t" in self._positive:
            text, is_doubtful = without_step_factors(text, self.is_content)
        reading = read_formula(text, self._names, lang)
        return reading._replace(doubtful=True) if is_doubtful else reading

    def _rivals(self, reading: FormulaReading, lang: Lang) -> list[Node]:
        """Returns what else the text may mean."""
        inserted = with_numbers_as(reading.tree, dict(self.variables))
        return [*reading.earlier, *other_readings(reading, self._names, lang), *inserted]

    def _sampled(self, key: Any, target: Target) -> SampledKey:
        known: dict[Any, SampledKey] = target.cache.setdefault("formula", {})
        if key not in known:
            known[key] = SampledKey(self._expression(key), self.variables, self._fixed)
        return known[key]

    def _matching(self, tree: Node, keys: Sequence[Any], target: Target) -> Any:
        """Returns the first of `keys` that the formula equals, be it with rounded numbers."""
        tolerance = target.tolerance
        # A tolerance that is tighter than three digits holds for formulas too.
        may_round = (tolerance.relative or 0) >= _THREE_DIGITS or tolerance.digits in (1, 2, 3)
        roundings = (
            form
            for key in (keys if may_round else ())
            for form in rounded_as_typed(self._expression(key), tree)
        )
        return next((key for key in chain(keys, roundings) if self._equal(tree, key, target)), None)

    def _equal(self, tree: Node, key: Any, target: Target) -> bool:
        return self._sampled(key, target).is_equal(tree, target.tolerance)

    def _judge_equal(self, tree: Node, key: Any, target: Target, lang: Lang) -> Judgement:
        """Judges how a formula is written that is equal to `key`."""
        if self.required_form is None:
            return CORRECT(lang)
        names = tuple(dict(self.variables))
        return self.required_form.judge(tree, self._expression(key), names, lang)

    def _own(self, tree: Node, target: Target) -> Expr:
        return own_formula(tree, self._expression(target.key), dict(self.variables), self._fixed)

    def _refuted(self, tree: Node, target: Target, lang: Lang) -> Judgement:
        difference = self._sampled(target.key, target).counterexample(tree)
        if not self.variables:
            return WRONG(lang)
        return self._at(NO_VALUE if difference.typed is None else DIFFERS, difference, lang)

    def _at(self, reason: Reason, difference: Difference, lang: Lang) -> Judgement:
        (point, right), typed = difference
        deviation = difference.deviation
        digits = 3 if deviation > 0.01 else 3 - int(mp.log10(max(deviation, EQUAL)))
        return reason(
            lang,
            point=self._point_text(point, lang),
            right=rounded(right, digits).plain(lang),
            typed="" if typed is None else rounded(typed, digits).plain(lang),
        )

    def _point_text(self, point: Point, lang: Lang) -> str:
        return "; ".join(
            f"{display_name(name)} = {echo(to_decimal(point[name]), lang)}"
            for name, _ in self.variables
        )


def _spelled(expr: Expr, lang: Lang) -> str:
    text = sympy.sstr(expr, full_prec=False).replace("**", "^").replace(", ", "; ")
    text = re.sub(r"\w+(?=\()", lambda call: _SPELLED.get(call[0], call[0]), text)
    return unambiguous(text.replace(".", ",") if lang == "de" else text)


def _doubt(reading: FormulaReading, read_as: str, lang: Lang) -> Judgement | None:
    """Returns any reason not to call the formula wrong."""
    if reading.doubtful:
        return OTHER_QUANTITY(lang, read_as=read_as)
    return UNIT_UNCLEAR(lang, read_as=read_as, unit=reading.unit) if reading.unit else None


def _typeable(name: str) -> str:
    return re.sub(r"^lam(?![a-z])", "lambda", name)
