"""Criteria for test sets: what a set misses, its share of the points, and a small set that misses nothing."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from tvex.authoring import InNotation, Lang, Satisfying, Table, Text

from .blind_tests import blind_misses, takes_thought

Test = tuple[Any, ...]
Finding = bool | tuple[float, Text]  # what the check of a `Satisfying` returns

SPARE_TESTS = 2  # that a student may give beyond the key's
_MOST_NAMED = 6
_MOST_PAIRS = 60


@dataclass(frozen=True)
class Criterion:
    """Goals such as branches or mutants, each of which some test has to cover."""

    goals: Mapping[Any, Text | str]  # with their names, as plain text
    covered_by: Callable[[Any], Iterable[Hashable]]
    candidates: Collection[Any]  # the tests from which the key is chosen
    missing: Text  # stands before the goals that were missed
    free: int | None = None  # so many goals earn nothing; by default, as many as any one test covers
    inputs: int = 0  # of a program; what its best blind test set covers earns nothing either

    def covers(self, test: Any) -> frozenset[Any]:
        return frozenset(self.goals.keys() & self.covered_by(test))

    def missed(self, tests: Iterable[Any]) -> list[Any]:
        covered = frozenset().union(*map(self.covers, tests))
        return [goal for goal in self.goals if goal not in covered]

    @cached_property
    def _distinct(self) -> dict[frozenset[Any], Any]:
        """The first candidate for each set of goals."""
        found: dict[frozenset[Any], Any] = {}
        for test in self.candidates:
            found.setdefault(self.covers(test), test)
        return found

    @property
    def is_feasible(self) -> bool:
        return len(frozenset().union(*self._distinct)) == len(self.goals)

    @cached_property
    def _blind_misses(self) -> list[set[Any]]:
        return list(blind_misses(self.goals, self.covered_by, self.inputs)) if self.inputs else [set()]

    @property
    def beyond_chance(self) -> int:
        """Returns how many goals the best blind test set misses."""
        return min(map(len, self._blind_misses))

    @property
    def takes_thought(self) -> bool:
        return takes_thought(self._blind_misses)

    @cached_property
    def key(self) -> list[Any]:
        """Returns tests that cover every goal, and of which none can be left out."""
        if not self.is_feasible:
            raise ArithmeticError("no test was found for some goal")
        chosen, left = [], set(self.goals)
        while left:
            chosen.append(max(self._distinct, key=lambda goals: len(goals & left)))
            left -= chosen[-1]
        for goals in list(chosen):
            if goals <= frozenset().union(*(other for other in chosen if other is not goals)):
                chosen.remove(goals)
        return [self._distinct[goals] for goals in chosen]

    @property
    def most(self) -> int:
        """Returns how many tests a student may give."""
        return len(self.key) + SPARE_TESTS

    def check(self, tests: Iterable[Any], *advice: Text | None) -> Finding:
        """Returns True, or the share and what is missing. `advice` follows that."""
        if not (missed := self.missed(tests)):
            return True
        free = min(map(len, self._distinct)) if self.free is None else self.free
        share = max(0.0, 1 - len(missed) / (self.beyond_chance or max(1, len(self.goals) - free)))
        return share, sentences(listing(self.missing, [self.goals[goal] for goal in missed]), *advice)

    def names(self, goals: Collection[Any], lang: Lang) -> str:
        return ", ".join(in_language(name, lang) for goal, name in self.goals.items() if goal in goals) or "–"

    def only_by(self, tests: Sequence[Any], place: int) -> frozenset[Any]:
        """Returns the goals for which the test at `place` is needed."""
        return self.covers(tests[place]).intersection(self.missed([*tests[:place], *tests[place + 1 :]]))


def in_language(text: Text | str, lang: Lang) -> str:
    return text if isinstance(text, str) else text[lang]


def as_code(text: str) -> Text:
    """Returns a value that prints as code where a placeholder stands for it."""
    return Text(f"`{text}`", f"`{text}`")


def listing(heading: Text, names: Sequence[Text | str]) -> Text | None:
    """Returns a sentence such as "Not taken: 3T, 5F.", or None without names."""

    def sentence(lang: Lang) -> str:
        shown = names if len(names) <= _MOST_NAMED + 1 else names[:_MOST_NAMED]
        named, more = ", ".join(in_language(name, lang) for name in shown), len(names) - len(shown)
        return f"{heading[lang]}: {named}{Text(f' und {more} weitere', f' and {more} more')[lang] * (more > 0)}."

    return Text(sentence("de"), sentence("en")) if names else None


def sentences(*texts: Text | None) -> Text:
    return Text(" ".join(text.de for text in texts if text), " ".join(text.en for text in texts if text))


def numbered(tests: Iterable[Any], is_meant: Callable[[Any], bool]) -> list[str]:
    """Returns "Test 2" and the like for the tests that are meant. A student's numbers may be too long to repeat."""
    return [f"Test {place}" for place, test in enumerate(tests, 1) if is_meant(test)]


class LinePairs(InNotation):
    """Asks for all pairs of lines of some sort, such as edges. A wrong pair cancels a right one.

    `free` of them earn nothing, because they take no thought. `advise` may explain a wrong or missing pair.
    """

    key_is_example: ClassVar[bool] = False

    def __init__(
        self,
        right: Sequence[Test],
        hint: Text,
        free: int = 0,
        advise: Callable[[Test], Text | None] = lambda pair: None,
    ) -> None:
        def check(pairs: list[Test]) -> Finding:
            surplus = [pair for pair in dict.fromkeys(pairs) if pair not in right]
            missing = [pair for pair in right if pair not in pairs]
            if not surplus and not missing:
                return True
            return max(0.0, 1 - len(surplus + missing) / max(1, len(right) - free)), sentences(
                listing(Text("Gehört nicht dazu", "Does not belong"), list(map(arrow, surplus))),
                listing(Text("Es fehlt", "Missing"), list(map(arrow, missing))),
                *dict.fromkeys(map(advise, surplus + missing)),
            )

        super().__init__(check, pattern="2->3; 3->4; …", written=arrow, whole=True, hint=hint, most=_MOST_PAIRS)

    def show(self, value: Any, lang: Lang) -> str:
        return self.spell(value, lang)


def up_to(most: int, check: Callable[..., Any], names: Iterable[str], words: Sequence[str] = ()) -> Satisfying:
    """Returns the kind of answer for at `most` so many tests, each with a whole number or a word for each name."""
    shape = bracketed(names)
    hint = Text(
        f"Höchstens {most} Tests der Form `{shape}`, durch `;` getrennt oder einer je Zeile.",
        f"At most {most} tests of the form `{shape}`, separated by `;` or one per line.",
    )
    pattern = f"{shape}; {shape}; …"
    return InNotation(
        check, *names, pattern=pattern, written=bracketed, most=most, whole=not words, words=words, hint=hint
    )


def one_test(check: Callable[..., Any], names: Iterable[str]) -> Satisfying:
    """Returns the kind of answer for a single test, with a whole number for each name."""
    shape = bracketed(names)
    hint = Text(f"Schreiben Sie `{shape}`.", f"Write `{shape}`.")
    return InNotation(check, *names, pattern=shape, written=bracketed, whole=True, hint=hint)


def bracketed(test: Iterable[Any]) -> str:
    return f"({', '.join(map(str, test))})"


def arrow(pair: Test) -> str:
    return f"{pair[0]}→{pair[1]}"


def headed(heads: Text, rows: Iterable[Sequence[str]], lang: Lang, align: str = "") -> Table:
    """Returns a table whose heads are separated by "|" in `heads`."""
    return Table([heads[lang].split("|"), *rows], align=align)
