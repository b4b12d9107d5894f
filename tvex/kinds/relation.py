"""An equation, an inequality or a set, judged by its solutions in its variables' domains."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
import sympy

from tvex.document.model import Markup
from tvex.errors import AuthorError, UndefinedKeyError
from tvex.kinds.base import Asked, Echo, Target, Typed
from tvex.kinds.domains import Domain
from tvex.kinds.forms import Form, Line
from tvex.kinds.solutions import own
from tvex.kinds.solutions.effort import FOR_ANSWER, FOR_KEY, UnsettledError, allowance, spend
from tvex.kinds.solutions.keys import as_sympy, statement_of
from tvex.kinds.solutions.ranges import Range, range_of
from tvex.kinds.solutions.reasons import NOT_SOLVED, ONLY_A_TERM, ONLY_NUMBERS, UNSETTLED, refuted
from tvex.kinds.solutions.solved import Solved
from tvex.kinds.solutions.spelling import spelled, with_decimals
from tvex.kinds.solutions.zeros import shortest
from tvex.kinds.unit_fit import UNIT_UNCLEAR
from tvex.kinds.verdicts import CORRECT, OVER_LIMIT, Judgement
from tvex.kinds.written import AMBIGUOUS, CONTRADICTION, Written, understood
from tvex.numeric.functions import Expr
from tvex.numeric.mathematics import value_tex
from tvex.numeric.symbols import default_tex
from tvex.numeric.units import unit
from tvex.reading.errors import UnreadableError
from tvex.reading.formulas import Names, display_name, names_in
from tvex.reading.limits import OverLimitError
from tvex.reading.relation_sides import Doubt, Setting
from tvex.reading.relation_signs import without_set_markup
from tvex.reading.relations import RelationReading, other_statements, read_relation
from tvex.reading.statements import Comparison, Statement, comparisons, statement_text
from tvex.text import Lang, Text

_MOST_VARIABLES = 4
_READING_EFFORT = 300, 14  # for a text, and for each of its characters
_TERM = re.compile(r"[\w ().,+*/^·√-]{1,80}")
_HINT = Text(
    "Schreiben Sie eine Bedingung oder Menge, etwa `1 < {x} <= 2` oder `]1; 2] U [3; inf[`.",
    "Write a condition or a set, such as `1 < {x} <= 2` or `(1, 2] U [3, inf)`.",
)
_SEVERAL_HINT = Text(
    "Schreiben Sie eine Gleichung oder Ungleichung in {}; verbinden Sie mehrere mit `und`.",
    "Write an equation or inequality in {}; join several with `and`.",
)


@dataclass(frozen=True, init=False)
class Relation(Written):
    """Asks for an equation, an inequality or a set, and accepts any with the same solutions.

    Each keyword names a variable and gives its domain, as in `Relation(x=Real())`. The key is a
    SymPy relation in these variables, or a SymPy set.
    """

    variables: tuple[tuple[str, Domain], ...]
    isolated: tuple[str, ...]  # the variables for which the answer must be solved

    def __init__(self, **variables: Domain) -> None:
        if not 0 < len(variables) <= _MOST_VARIABLES:
            raise AuthorError(
                f"A Relation needs 1 to {_MOST_VARIABLES} variables with their domains, "
                "as in Relation(x=Real())."
            )
        for name, domain in variables.items():
            range_of(name, domain)
        object.__setattr__(self, "variables", tuple(variables.items()))
        object.__setattr__(self, "isolated", ())

    def solved_for(self, *names: str) -> Self:
        """Returns the kind that gives half the points unless these variables stand alone."""
        if not names or not {*names} <= dict(self.variables).keys():
            example = self.variables[-1][0]
            raise AuthorError(f'Name variables of the Relation, as in solved_for("{example}").')
        solved = copy(self)
        object.__setattr__(solved, "isolated", names)
        return solved

    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        text = typed if isinstance(typed, str) else "; ".join(filter(str.strip, typed))
        with _limited(FOR_ANSWER):
            return super().judge(without_set_markup(text), target, lang)

    def read_back(self, text: str, asked: Asked, lang: Lang) -> Echo | None:
        with _limited(FOR_ANSWER):
            return super().read_back(without_set_markup(text), asked, lang)

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        if hint := self._lacks_a_side(text, target.unit, lang):
            return hint
        reading, rivals = self._read(text, target.unit, lang)
        read_as = self._as_read(reading.statement, target.unit, lang)
        if reading.unclear_unit:
            return UNIT_UNCLEAR(lang, read_as=read_as, unit=reading.unclear_unit)
        try:
            return replace(self._judged(reading, rivals, target, lang), read_as=read_as)
        except (UnsettledError, OverLimitError) as error:
            reason = UNSETTLED if isinstance(error, UnsettledError) else OVER_LIMIT
            return reason(lang, read_as=read_as)

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        if hint := self._lacks_a_side(text, asked.unit, lang):
            return hint
        reading, _ = self._read(text, asked.unit, lang)
        read_as = self._as_read(reading.statement, asked.unit, lang)
        if reading.unclear_unit:
            return UNIT_UNCLEAR(lang, read_as=read_as, unit=reading.unclear_unit)
        Solved(reading.statement, self._ranges)  # It raises for a number without a value.
        return understood(read_as)

    def is_content(self, word: str) -> bool:
        return word in self._names or word == "und"

    def accepts(self, value: Any, target: Target) -> bool:
        with _limited(FOR_KEY), suppress(UnsettledError, OverLimitError, UndefinedKeyError):
            return self._is_right(self._key(value), target)
        return False

    def spell(self, value: Any, lang: Lang) -> str:
        def otherwise(part: Expr) -> str:
            return statement_text(statement_of(part, self._ranges), lang)

        key = self._as_shown(value)
        if key is sympy.S.Reals and "R" in self._names:
            return otherwise(key)
        return spelled(key, lang, otherwise)

    def show(self, value: Any, lang: Lang) -> Markup:
        symbols = {name: domain.tex or default_tex(name) for name, domain in self.variables}
        return f"${value_tex(with_decimals(self._as_shown(value)), lang, symbols)}$"

    def form(self, key: Any) -> Form:
        """The hint is the same for all keys, so it does not tell an interval from two rays."""
        names = [re.sub(r"^lam(?![a-z])", "lambda", name) for name, _ in self.variables]
        listed = ", ".join(f"`{name}`" for name in names)
        de, en = (text.format(x=names[0]) for text in (_HINT.de, _HINT.en))
        if len(names) > 1:
            de, en = _SEVERAL_HINT.de.format(listed), _SEVERAL_HINT.en.format(listed)
        if isolated := ", ".join(f"`{name}`" for name in self.isolated):
            de, en = f"{de} Lösen Sie nach {isolated} auf.", f"{en} Solve for {isolated}."
        return Line("full", hint=Text(de, en))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the key's opposite, and the key with one more solution or one less."""
        right = self.spell(target.key, lang)
        examples: list[Typed] = [f"not ({right})"]
        if (listed := self._key(target.key).listed) and listed.edges:
            within, edge = self._ranges[0], listed.edges[-1].at
            low, high = (edge, within.high) if edge < within.high else (listed.edges[-2].at, edge)
            at = (
                edge + 0.5
                if within.is_whole
                else shortest(low + (min(high, low + abs(low)) - low) / 4, high)
            )
            point = spelled(sympy.FiniteSet(at), lang, str)
            examples += [f"(({right}) \\ {point}) U ({point} \\ ({right}))"]
        return examples

    @cached_property
    def _ranges(self) -> tuple[Range, ...]:
        return tuple(range_of(name, domain) for name, domain in self.variables)

    @property
    def _names(self) -> Names:
        return _names_of(self.variables)

    def _read(
        self, text: str, unit_name: str, lang: Lang
    ) -> tuple[RelationReading, Iterator[Statement]]:
        """Returns the likeliest reading, and lazily the others."""
        is_single = len(self._ranges) == 1
        names = tuple(within.name for within in self._ranges)
        is_whole = all(within.is_whole for within in self._ranges)
        setting = Setting(names, self._names, lang, unit_name * is_single, is_whole)
        spend(effort := _READING_EFFORT[0] + _READING_EFFORT[1] * len(text))
        reading, otherwise = read_relation(text, setting), []
        if is_single and Doubt.JOINT in reading.doubts:
            # "x < 2; x > 5" would contradict itself, so it lists two parts.
            with suppress(UnsettledError):
                listed = Solved(reading.statement, (Range(names[0]),)).listed
                if listed and not listed.edges and not listed.between[0]:
                    spend(effort)
                    reading, otherwise = read_relation(text, setting, Doubt.JOINT), [Doubt.JOINT]

        def rivals() -> Iterator[Statement]:
            spend(effort * len(reading.doubts) / 2)
            yield from other_statements(text, setting, reading, *otherwise)

        return reading, rivals()

    def _lacks_a_side(self, text: str, unit_name: str, lang: Lang) -> Judgement | None:
        """Returns the hint for a bare term such as "15x + 17", among several variables."""
        names = [name for name, _ in self.variables]
        absent = [name for name in names if name not in text]
        if len(names) < 2 or not absent or not _TERM.fullmatch(text):
            return None
        with suppress(UnreadableError, UnsettledError):
            self._read(text, unit_name, lang)
            return None
        with suppress(UnreadableError, UnsettledError):
            self._read(f"{absent[-1]} = {text}", unit_name, lang)
            return ONLY_A_TERM(lang, name=display_name(absent[-1]))
        return None

    def _as_read(self, statement: Statement, unit_name: str, lang: Lang) -> str:
        text = statement_text(statement, lang)
        if not (shown := self._shown_unit(unit_name, lang)):
            return text
        return f"{text} ({display_name(self.variables[0][0])} in {shown})"

    def _shown_unit(self, unit_name: str, lang: Lang) -> str:
        return unit(unit_name).plain(lang) if len(self.variables) == 1 else ""

    def _judged(
        self, reading: RelationReading, rivals: Iterator[Statement], target: Target, lang: Lang
    ) -> Judgement:
        key, typed = self._key(target.key), Solved(reading.statement, self._ranges)
        found = key.mismatch(typed, target.tolerance)
        right = (way for way in target.ways if self._is_equal(typed, way, target))
        if (value := next(right, None) if found else target.key) is not None:
            earlier = (Solved(each, self._ranges) for each in reading.earlier)
            if not all(self._is_right(each, target) for each in earlier):
                return CONTRADICTION(lang)
            if self._is_isolated(reading.statement):
                return CORRECT(lang, value=value)
            return NOT_SOLVED(lang, value=value, names=", ".join(map(display_name, self.isolated)))
        assert found
        for other in rivals:
            with suppress(UnreadableError):
                if self._is_right(Solved(other, self._ranges), target):
                    return AMBIGUOUS(lang, other=statement_text(other, lang))
        if reading.is_bare and (key.listed is None or self._has_stretch(key)):
            return ONLY_NUMBERS(lang)
        value = self._own(reading.statement, typed, as_sympy(target.key))
        for mistake in target.mistakes:
            if self._is_equal(typed, mistake.value, target):
                return mistake.judgement(lang, value=value)
        judged = refuted(found, lang, self._shown_unit(target.unit, lang))
        return judged if found.is_near else replace(judged, value=value)

    def _has_stretch(self, key: Solved) -> bool:
        assert key.listed
        edges = [edge.at for edge in key.listed.edges]
        is_single = self._ranges[0].is_whole and len(edges) == 2 and edges[1] - edges[0] == 1
        return any(key.listed.between) and not is_single

    def _key(self, key: Any) -> Solved:
        return _solved_key(as_sympy(key), self._ranges)

    def _is_equal(self, typed: Solved, key: Any, target: Target) -> bool:
        with suppress(UndefinedKeyError):
            return self._key(key).mismatch(typed, target.tolerance) is None
        return False

    def _is_right(self, typed: Solved, target: Target) -> bool:
        return any(self._is_equal(typed, key, target) for key in (target.key, *target.ways))

    def _is_isolated(self, statement: Statement) -> bool:
        def is_isolated(comparison: Comparison) -> bool:
            sides = comparison.left, comparison.right
            holding = [side for side in sides if names_in(side) & {*self.isolated}]
            return not holding or (len(holding) == 1 and holding[0].operation == "name")

        return all(map(is_isolated, comparisons(statement)))

    def _own(self, statement: Statement, typed: Solved, key: Expr) -> Expr | None:
        """Returns the answer in the key's shape, or None where going on from it takes no work."""
        symbols = {name: sympy.Symbol(name) for name, _ in self.variables}
        symbols |= {each.name: each for each in key.free_symbols if each.name in symbols}
        if typed.listed is None:
            is_plain = any(comparisons(statement)) and not isinstance(key, sympy.Set)
            spend(1500 * len(list(comparisons(statement))))
            return own.in_several(statement, key, symbols) if is_plain else None
        spend(400 * len(typed.listed.edges))
        if not typed.listed.edges:
            return None
        if isinstance(key, sympy.Set):
            return own.as_set(typed.listed, self._ranges[0])
        return own.as_relation(typed.listed, self._ranges[0], *symbols.values())

    def _as_shown(self, value: Any) -> Expr:
        """Solves a key that is not in the form which the answer must have."""
        key = as_sympy(value)
        if self._is_isolated(statement_of(key, self._ranges)):
            return key
        if (listed := self._key(key).listed) is None:
            raise AuthorError(
                f"The key {key} is not solved for {', '.join(self.isolated)}. "
                "Write it in the form that students must give."
            )
        within = self._ranges[0]
        return as_sympy(own.as_relation(listed, within, sympy.Symbol(within.name)))


def is_shown_as_condition(kind: object, key: Any) -> bool:
    """Returns whether `kind` prints its key solved, as a condition, though that may be a set."""
    if not (isinstance(kind, Relation) and kind.isolated):
        return False
    return not isinstance(kind._as_shown(key), sympy.Set)


@contextmanager
def _limited(effort: int) -> Iterator[None]:
    """Points at which a term has no value are expected, so NumPy need not warn of them."""
    with allowance(effort), np.errstate(all="ignore"):
        yield


@lru_cache(maxsize=256)
def _names_of(variables: tuple[tuple[str, Domain], ...]) -> Names:
    # Phones begin a line with a capital.
    capitals = {name: (name.upper(),) for name in "xyz" if name.upper() not in dict(variables)}
    return Names({name: (*domain.aliases, *capitals.get(name, ())) for name, domain in variables})


@lru_cache(maxsize=1024)
def _solved_key(key: Expr, ranges: tuple[Range, ...]) -> Solved:
    """A key has its own allowance, so that no mark depends on whether it was solved before."""
    with _limited(FOR_KEY):
        try:
            solved = Solved(statement_of(key, ranges), ranges)
            _ = solved.listed
        except (UnsettledError, OverLimitError, UnreadableError) as error:
            raise UndefinedKeyError(
                f"The solutions of {key} cannot be found for certain. Give the key in solved form."
            ) from error
    return solved
