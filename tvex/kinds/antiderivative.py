"""An indefinite integral, judged by its derivative and by its constant of integration."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import sympy

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Target, Typed
from tvex.kinds.domains import Domain, RealLine
from tvex.kinds.formula import Formula
from tvex.kinds.formula_points import Point, SampledKey
from tvex.kinds.integrals import Integral, with_real_logarithms
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict, for_review
from tvex.numeric.functions import Expr
from tvex.numeric.precision import mp
from tvex.reading.calculation import calculate
from tvex.reading.errors import UndefinedError
from tvex.reading.formulas import FormulaReading, Names, names_in, replaced
from tvex.reading.limits import OverLimitError
from tvex.reading.polynomials import terms
from tvex.reading.syntax import Node
from tvex.text import Lang, Text

_SLOPES = Text(
    "Für {point} hat Ihre Formel die Ableitung {typed}, der Integrand ist dort {right}.",
    "At {point} the derivative of your formula is {typed}; the integrand is {right}.",
)
DERIVATIVE_DIFFERS = Reason("derivative-differs", Verdict.WRONG, _SLOPES)
DIFFERENTIATED = Reason(
    "differentiated",
    Verdict.WRONG,
    Text(
        f"Haben Sie abgeleitet statt integriert? {_SLOPES.de}",
        f"Have you differentiated instead of integrating? {_SLOPES.en}",
    ),
    cause=Text("Abgeleitet statt integriert.", "Differentiated instead of integrating."),
)
NO_DERIVATIVE = Reason(
    "formula-undefined",
    Verdict.WRONG,
    Text(
        "Für {point} hat Ihre Formel keine Ableitung, der Integrand ist dort {right}.",
        "At {point} your formula has no derivative; the integrand is {right}.",
    ),
)
NOT_ADDITIVE = Reason(
    "constant-not-additive",
    Verdict.WRONG,
    Text(
        "Die Integrationskonstante wird addiert. Ihre bleibt beim Ableiten stehen.",
        "The constant of integration is added. Yours remains in the derivative.",
    ),
)
MISSING_CONSTANT = Reason(
    "missing-constant",
    Verdict.PARTIAL,
    Text(
        "Das ist eine Stammfunktion, aber die Integrationskonstante fehlt.",
        "This is an antiderivative, but the constant of integration is missing.",
    ),
)
MISSING_BARS = Reason(
    "missing-absolute-value",
    Verdict.PARTIAL,
    Text(
        "Im Logarithmus fehlt der Betrag: Für {point} hat Ihre Formel keinen reellen Wert.",
        "The logarithm lacks its absolute value: at {point} your formula has no real value.",
    ),
    cause=Text("Im Logarithmus fehlt der Betrag.", "The logarithm lacks its absolute value."),
)
PARTLY_DEFINED = for_review(
    "partly-antiderivative",
    "Die Ableitung stimmt, aber für {point} hat Ihre Formel keinen reellen Wert",
    "The derivative is right, but at {point} your formula has no real value",
)
JUMPS = for_review(
    "partly-antiderivative",
    "Die Ableitung stimmt, aber Ihre Formel springt nahe {point}",
    "The derivative is right, but your formula jumps near {point}",
)
CONSTANT_UNCLEAR = for_review(
    "constant-unclear",
    "Es ist unklar, ob {name} hier eine beliebige Konstante ist",
    "It is unclear whether {name} is an arbitrary constant here",
)

_HUGE = 10**12
_LOGARITHMS = ("ln", "log", "lg", "ld")
_LETTERS = ("C", "K", "c", "k", "D")
_NUMBERED = [f"{letter}{index}" for index in "012" for letter in _LETTERS]
_WORDS = (
    "Const",
    "CONST",
    "constant",
    "Constant",
    "konst",
    "Konst",
    "Konstante",
    "Integrationskonstante",
)
_CONSTANT = r"(?:[CKDck](?:_?\{?\d\}?)?|[ck]onst)"
_ARBITRARY = (
    r"(?i:ist|is|being|eine?|an?|any|some|the|die|als|beliebige?r?|arbitrary|reelle?|real|zahl"
    r"|number|of|integration|(?:integrations)?[ck]onst(?:ante?)?\.?)"
)
# "mit C ∈ R", "(C = const.)", "where C is a constant"
_ABOUT_CONSTANT = re.compile(
    rf"(?:[,;]? (?:mit|with|wobei|where|für|for)(?: {_ARBITRARY}){{0,3}} "
    r"|[,;] ?| (?=\()| (?=\S+ ?∈))"
    rf"\(?{_CONSTANT}(?: ?(?:∈|in|aus|element) ?(?:I?R|C|\|R|\\mathbb ?\{{?R\}}?|\\R)"
    rf"|(?:(?: ?[=:] ?| ){_ARBITRARY}){{1,6}}|(?<=[a-z] .))\)?\.?(?=$|[,;] | und | and )"
)
_ADDED_CONSTANT = re.compile(rf"(?:±|\+/?-| plus ) ?({_CONSTANT})\b|\(\+ ?({_CONSTANT})\.?\)")
_INTEGRAL = re.compile(
    r"(?:^|(?<==))[^=]*(?:∫|\b[Ii]nt(?:egra(?:l|te))?\b|\) ?d[a-z] ?(?==))[^=]*="
)
_FUNCTION_OF = re.compile(r"(?<=[-+]) ?([CKcfghφψ])(?:_?\d)?\(([^()]+)\)")


@dataclass(frozen=True, init=False)
class Antiderivative(Formula):
    """Asks for an indefinite integral by `variable`. The key is one antiderivative.

    Any other is right too, with a constant of integration; without one, it earns half. The
    keywords are those of `Formula`, as in `Antiderivative("x", x=Real())`.
    """

    variable: str = ""

    def __init__(
        self, variable: str, /, *, constants: Mapping[str, Any] | None = None, **variables: Domain
    ) -> None:
        name = str(variable)
        if variables and name not in variables:
            raise AuthorError(f"The variable {name} needs a domain, such as {name}=Real().")
        super().__init__(constants=constants, **(variables or {name: RealLine()}))
        object.__setattr__(self, "variable", name)

    @property
    def rewrites_key(self) -> bool:
        return True

    def spell(self, value: Any, lang: Lang) -> str:
        return f"{super().spell(value, lang)} + {self._free[0]}"

    def show(self, value: Any, lang: Lang) -> Markup:
        return f"{super().show(value, lang)[:-1]} + {self._free[0]}$"

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        bare = super().spell(target.key, lang)
        return [f"{bare} + {self.variable} + {self._free[0]}", bare]

    @cached_property
    def _free(self) -> list[str]:
        """The names for the constant of integration that the exercise has not taken."""
        taken = Names(super()._aliases())
        return [name for name in (*_LETTERS, *_NUMBERED, "const") if not taken.variable(name)]

    @cached_property
    def _fixed(self) -> dict[str, Any]:
        return dict.fromkeys(self._free, 1) | dict(self.constants)

    def _aliases(self) -> dict[str, tuple[str, ...]]:
        return {name: _WORDS if name == "const" else () for name in self._free} | super()._aliases()

    def _hints(self) -> list[Text]:
        name = self._free[0]
        about = Text(
            f"Die Integrationskonstante heißt `{name}`.",
            f"Call the constant of integration `{name}`.",
        )
        return [*super()._hints(), about]

    def _expression(self, key: Any) -> Expr:
        """An author may have added the constant already."""
        expr = super()._expression(key)
        expr = expr.xreplace({s: 0 for s in expr.free_symbols if s.name in self._free})
        return with_real_logarithms(expr, self.variable, self.variables, self.constants)

    def _read(self, text: str, lang: Lang) -> FormulaReading:
        def constant(call: re.Match[str]) -> str:
            """The g(y) of an integral by x."""
            others = dict(self.variables).keys() - {self.variable}
            arguments = {self._names.variable(name.strip()) for name in re.split("[,;]", call[2])}
            is_taken = call[1] not in self._free and self._names.variable(call[1])
            return self._free[0] if arguments <= others and not is_taken else call[0]

        text = _ADDED_CONSTANT.sub(r"+\1\2", _ABOUT_CONSTANT.sub("", _INTEGRAL.sub("", text)))
        return super()._read(_FUNCTION_OF.sub(constant, text).strip(), lang)

    def _integral(self, key: Any, target: Target) -> Integral:
        known: dict[Any, Integral] = target.cache.setdefault("integral", {})
        if (expr := self._expression(key)) not in known:
            known[expr] = Integral(expr, self.variable, self.variables, self._fixed)
        return known[expr]

    def _equal(self, tree: Node, key: Any, target: Target) -> bool:
        integral = self._integral(key, target)
        slope = integral.slope(tree)
        is_equal = integral.integrand.is_equal(slope, target.tolerance)
        return is_equal and not self._has_constant(slope, integral.integrand)

    def _judge_equal(self, tree: Node, key: Any, target: Target, lang: Lang) -> Judgement:
        integral = self._integral(key, target)
        if integral.hides_terms(integral.slope(tree)):
            raise OverLimitError
        # A huge constant would swallow the digits of the rest.
        varying = _terms_with(tree, {self.variable, *self._free})
        flaws = []
        if lacking := integral.without_value(varying):
            point = self._point_text(lacking[0], lang)
            varying = _with_bars(varying)
            if len(lacking) == len(integral.integrand.points) or integral.without_value(varying):
                return PARTLY_DEFINED(lang, point=point)
            if super()._expression(key).has(sympy.Abs):  # else its author does not insist
                flaws.append(MISSING_BARS(lang, point=point))
        if jump := integral.needless_jump(_terms_with(varying, {self.variable})):
            return JUMPS(lang, point=self._point_text(jump, lang))
        constant = self._judge_constant(tree, varying, integral.integrand.points[0], lang)
        if constant.verdict is Verdict.REVIEW:
            return constant
        form = super()._judge_equal(_terms_with(tree, {self.variable}), key, target, lang)
        flaws += [found for found in (constant, form) if found.credit < 1]
        # Later answers may go on from this antiderivative as well as from the key's.
        is_other = integral.has_other_constant(self._particular(tree))
        own = self._own(tree, target) if is_other else None
        if not flaws:
            return CORRECT(lang, value=own)
        message = " ".join(flaw.message for flaw in flaws)
        return replace(flaws[0], message=message, credit=0.5 ** len(flaws), value=own)

    def _judge_constant(self, tree: Node, varying: Node, point: Point, lang: Lang) -> Judgement:
        unclear = []
        for name in sorted(names_in(tree) & {*self._free}):
            part = _terms_with(varying, {name})
            # The constant may also be written ln(C).
            for values in ((-1, 1, 3), (1, 2, 4)):
                with suppress(UndefinedError):
                    low, mid, high = (calculate(part, point | {name: mp.mpf(c)}) for c in values)
                    if mp.almosteq(mid - low, high - mid, 1e-20, 0) and mid != low:
                        return CORRECT(lang)
                    if low == mid == high:
                        break
            else:
                unclear.append(name)
        # Where k is a variable, "+ k" may still be meant as the constant.
        added = (t.operands[0] if t.operation == "negate" else t for t in terms(tree))
        taken = {*_LETTERS, *_NUMBERED} - {*self._free, self.variable}
        unclear += [
            term.value for term in added if term.operation == "name" and term.value in taken
        ]
        return CONSTANT_UNCLEAR(lang, name=unclear[0]) if unclear else MISSING_CONSTANT(lang)

    def _has_constant(self, slope: Node, integrand: SampledKey) -> bool:
        """Whether the derivative changes with a constant of integration."""
        for name in names_in(slope) & {*self._free}:
            for point in integrand.points[:3]:
                with suppress(UndefinedError, OverLimitError):
                    other = calculate(slope, point | {name: mp.sqrt(2)})
                    if not mp.almosteq(calculate(slope, point), other, 1e-30, 1e-40):
                        return True
        return False

    def _own(self, tree: Node, target: Target) -> Expr:
        return super()._own(self._particular(tree), target)

    def _particular(self, tree: Node) -> Node:
        """The antiderivative whose constant is zero, without numbers that swallow the rest."""

        def counts(term: Node) -> bool:
            if names := names_in(term):
                return self.variable in names or names.isdisjoint(self._free)
            with suppress(UndefinedError, OverLimitError):
                return bool(abs(calculate(term, {})) < _HUGE)
            return False

        zeros = {Node("name", (), name): _sum([]) for name in self._free}
        whole = _sum([term for term in terms(tree) if counts(term)])
        return whole if _has_logarithm(whole) else replaced(whole, zeros)

    def _refuted(self, tree: Node, target: Target, lang: Lang) -> Judgement:
        integral = self._integral(target.key, target)
        slope = integral.slope(tree)
        if self._has_constant(slope, integral.integrand):
            return NOT_ADDITIVE(lang)
        difference = integral.integrand.counterexample(slope)
        reason = NO_DERIVATIVE if difference.typed is None else DERIVATIVE_DIFFERS
        if difference.typed is not None and integral.is_derivative(_without(tree, self._free)):
            reason = DIFFERENTIATED
        return self._at(reason, difference, lang)


def _sum(summands: list[Node]) -> Node:
    zero = Node("number", (), mp.zero)
    return reduce(lambda *pair: Node("add", pair), summands or [zero])


def _terms_with(tree: Node, names: set[str]) -> Node:
    return _sum([term for term in terms(tree) if names_in(term) & names])


def _without(tree: Node, names: list[str]) -> Node:
    return _sum([term for term in terms(tree) if names_in(term).isdisjoint(names)])


def _has_logarithm(node: Node) -> bool:
    """In ln|Cx|, the constant cannot be zero."""
    return node.operation in _LOGARITHMS or any(map(_has_logarithm, node.operands))


def _with_bars(node: Node) -> Node:
    operands = tuple(map(_with_bars, node.operands))
    if node.operation in _LOGARITHMS:
        operands = (Node("abs", operands[:1]), *operands[1:])
    return node._replace(operands=operands)
