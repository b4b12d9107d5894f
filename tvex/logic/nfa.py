"""What both notations for a language are compiled to. Every step of the work is bounded."""

from collections.abc import Iterable
from dataclasses import dataclass

from tvex.logic.dfa import Dfa
from tvex.logic.problems import Problem, over_limit

MAX_MOVES = 5000  # of an automaton, counting each symbol, before and after determinisation
MAX_DFA_STATES = 600
MAX_STEPS = 40_000  # of the subset construction


@dataclass(frozen=True)
class Language:
    """What a text was read as."""

    dfa: Dfa
    # Unquoted words that were taken letter by letter, though they may be meant as names.
    guesses: tuple[str, ...] = ()
    doubt: Problem | None = None  # what had to be assumed to read the text at all
    choice: tuple[str, str] | None = None  # a state and a label with more than one way on


class Nfa:
    """State 0 is the start and state 1 the only accepting one."""

    START, END = 0, 1

    def __init__(self) -> None:
        self._moves: list[list[tuple[str, int]]] = [[], []]
        self._empty_moves: list[list[int]] = [[], []]
        self._size = 0
        self._steps = 0

    def state(self) -> int:
        self._moves.append([])
        self._empty_moves.append([])
        return len(self._moves) - 1

    def connect(self, source: int, word: str, target: int) -> None:
        self._size += len(word) or 1
        if self._size > MAX_MOVES:
            raise over_limit(MAX_MOVES, "Übergänge", "transitions")
        if not word:
            self._empty_moves[source].append(target)
        for place, symbol in enumerate(word, 1):
            following = target if place == len(word) else self.state()
            self._moves[source].append((symbol, following))
            source = following

    def determinized(self) -> Dfa:
        """Returns a deterministic automaton for the same words, by the subset construction.

        The library's cannot be stopped when the subsets explode.
        """
        start = self._closure([self.START])
        closures: dict[frozenset[int], frozenset[int]] = {}
        subsets, numbers, size = [start], {start: 0}, 0
        moves: dict[int, dict[str, int]] = {}
        for number, subset in enumerate(subsets):
            targets: dict[str, list[int]] = {}
            for state in subset:
                self._spend(len(self._moves[state]))
                for symbol, target in self._moves[state]:
                    targets.setdefault(symbol, []).append(target)
            moves[number] = {}
            for symbol, states in targets.items():
                if (reached := frozenset(states)) not in closures:
                    closures[reached] = self._closure(reached)
                if (following := closures[reached]) not in numbers:
                    numbers[following] = len(subsets)
                    subsets.append(following)
                moves[number][symbol] = numbers[following]
            size += len(targets)
            if len(subsets) > MAX_DFA_STATES:
                raise over_limit(MAX_DFA_STATES, "Zustände", "states")
            if size > MAX_MOVES:
                raise over_limit(MAX_MOVES, "Übergänge", "transitions")
        return Dfa.trimmed(moves, 0, {numbers[subset] for subset in subsets if self.END in subset})

    def _closure(self, states: Iterable[int]) -> frozenset[int]:
        found = set(states)
        pending = list(found)
        steps = 0
        while pending:
            targets = self._empty_moves[pending.pop()]
            steps += 1 + len(targets)
            for target in targets:
                if target not in found:
                    found.add(target)
                    pending.append(target)
        self._spend(steps)
        # States that only pass on would tell equal subsets apart.
        return frozenset(state for state in found if self._moves[state] or state == self.END)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise over_limit(MAX_STEPS, "Rechenschritte", "steps")
