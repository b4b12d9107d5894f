"""Deterministic automata: equivalence, counterexamples and the smallest one for a language."""

from collections import Counter, deque
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tvex.logic.problems import over_limit
from tvex.logic.terminals import label_for

if TYPE_CHECKING:
    from automata.fa.dfa import DFA

MAX_COMPARISONS = 50_000  # pairs of transitions followed in search of a counterexample


@dataclass(frozen=True)
class Transition:
    source: str
    label: str  # as it is typed, such as `0-9, A-F` or `";"`
    target: str


@dataclass(frozen=True)
class Dfa:
    """Holds a deterministic finite automaton.

    States are numbered from 0, the start. A missing move rejects: there is no error state.
    """

    moves: tuple[Mapping[str, int], ...]
    finals: frozenset[int]

    @classmethod
    def trimmed(cls, moves: Mapping[Any, Mapping[str, Any]], start: Any, finals: Set[Any]) -> "Dfa":
        """Builds an automaton without the states that lead nowhere, numbered breadth first."""
        useful = reaching(finals, ((s, t) for s, row in moves.items() for t in set(row.values())))
        order, numbers, rows = [start], {start: 0}, []
        for state in order:
            row = {}
            for symbol, target in sorted(moves[state].items()):
                if target in useful:
                    if target not in numbers:
                        numbers[target] = len(order)
                        order.append(target)
                    row[symbol] = numbers[target]
            rows.append(row)
        return cls(tuple(rows), frozenset(numbers[state] for state in order if state in finals))

    @classmethod
    def of_words(cls, words: Iterable[str]) -> "Dfa":
        """Returns the smallest automaton that accepts exactly these words."""
        finals = set(words)
        moves: dict[str, dict[str, str]] = {word: {} for word in ("", *finals)}
        for word in finals:
            for length, symbol in enumerate(word):
                moves.setdefault(word[:length], {})[symbol] = word[: length + 1]
        return cls.trimmed(moves, "", finals).minimal()

    @property
    def states(self) -> tuple[str, ...]:
        """Returns the names of all states: "q0", "q1", …."""
        return tuple(f"q{number}" for number in range(len(self.moves)))

    @property
    def start(self) -> str:
        """Returns the name of the start state."""
        return "q0"

    @property
    def accepting(self) -> tuple[str, ...]:
        """Returns the names of the accepting states."""
        return tuple(f"q{number}" for number in sorted(self.finals))

    @property
    def transitions(self) -> tuple[Transition, ...]:
        """Returns one transition for each linked pair of states, with its symbols in one label."""
        symbols: dict[tuple[int, int], list[str]] = {}
        for source, row in enumerate(self.moves):
            for symbol, target in row.items():
                symbols.setdefault((source, target), []).append(symbol)
        return tuple(
            Transition(f"q{source}", label_for(merged), f"q{target}")
            for (source, target), merged in symbols.items()
        )

    def text(self) -> str:
        """Returns the automaton as a student would type it, in either language."""
        lines = [f"{edge.source} -{edge.label}-> {edge.target}" for edge in self.transitions]
        return "\n".join([f"Start: {self.start}", f"Final: {', '.join(self.accepting)}", *lines])

    def accepts(self, word: str) -> bool:
        """Returns whether `word` leads from the start to an accepting state."""
        return self._run(0, word) in self.finals

    def has_part(self, part: str) -> bool:
        """Returns whether `part` occurs in any accepted word."""
        return any(self._run(state, part) is not None for state in range(len(self.moves)))

    def shortest_words(self, count: int) -> list[str]:
        """Returns up to `count` accepted words, by length and then by alphabet."""
        found: list[str] = []
        queue, visits = deque([(0, "")]), [1] + [0] * len(self.moves)
        while queue and len(found) < count:
            state, word = queue.popleft()
            if state in self.finals:
                found.append(word)
            for symbol, target in self.moves[state].items():
                if visits[target] < count:
                    visits[target] += 1
                    queue.append((target, word + symbol))
        return found

    def minimal(self) -> "Dfa":
        """Returns the smallest automaton that accepts the same words."""
        if not self.finals:
            return self
        smallest = self._for_library(self._alphabet()).minify()
        return self.trimmed(smallest.transitions, smallest.initial_state, smallest.final_states)

    def difference(self, other: "Dfa") -> str | None:
        """Returns a shortest word that only one of the two accepts, or None if there is none."""
        alphabet = self._alphabet()
        if alphabet == other._alphabet() and (
            self._for_library(alphabet) == other._for_library(alphabet)
        ):
            return None
        # The library would build the whole product, which a submission can make huge.
        words: dict[tuple[int | None, int | None], str] = {(0, 0): ""}
        queue, comparisons = deque(words), 0
        while queue:
            pair = mine, theirs = queue.popleft()
            if (mine in self.finals) != (theirs in other.finals):
                return words[pair]
            left = {} if mine is None else self.moves[mine]
            right = {} if theirs is None else other.moves[theirs]
            for symbol in sorted(left.keys() | right.keys()):
                following = (left.get(symbol), right.get(symbol))
                if following not in words:
                    words[following] = words[pair] + symbol
                    queue.append(following)
            comparisons += len(left) + len(right)
            if comparisons > MAX_COMPARISONS:
                raise over_limit(MAX_COMPARISONS, "Vergleiche", "comparisons")
        return None

    def likeness(self, other: "Dfa") -> float:
        """Returns the share of both automata's states that pair off with a like one in the other.

        States are alike if the same symbols may come next, and both or neither accept. On smallest
        automata this depends on the languages alone.
        """
        mine, theirs = (
            Counter((frozenset(row), state in dfa.finals) for state, row in enumerate(dfa.moves))
            for dfa in (self, other)
        )
        return 2 * (mine & theirs).total() / (len(self.moves) + len(other.moves))

    def _run(self, state: int, word: str) -> int | None:
        for symbol in word:
            if symbol not in self.moves[state]:
                return None
            state = self.moves[state][symbol]
        return state

    def _alphabet(self) -> frozenset[str]:
        return frozenset().union(*self.moves)

    def _for_library(self, alphabet: frozenset[str]) -> "DFA":
        from automata.fa.dfa import DFA

        return DFA(
            states=frozenset(range(len(self.moves))),
            input_symbols=alphabet,
            transitions=dict(enumerate(self.moves)),
            initial_state=0,
            final_states=self.finals,
            allow_partial=True,
        )


def reaching(goals: Iterable[Any], edges: Iterable[tuple[Any, Any]]) -> set[Any]:
    """Returns the states from which one of `goals` can be reached."""
    sources: dict[Any, list[Any]] = {}
    for source, target in edges:
        sources.setdefault(target, []).append(source)
    found = set(goals)
    pending = list(found)
    while pending:
        new = set(sources.get(pending.pop(), ())) - found
        found |= new
        pending += new
    return found
