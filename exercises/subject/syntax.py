"""Formats that a syntax check accepts, and their automata as keys, figures and tables."""

from collections.abc import Sequence
from functools import lru_cache

from tvex.authoring import Dfa, Figure, Lang, Table, Text, automaton_dfa, ebnf_dfa
from tvex.figures import Node, state_graph

_LINE_LENGTH = 76  # characters that safely fit a line of a form field
_ROMAN = {
    "M": 1000,
    "CM": 900,
    "D": 500,
    "CD": 400,
    "C": 100,
    "XC": 90,
    "L": 50,
    "XL": 40,
    "X": 10,
    "IX": 9,
    "V": 5,
    "IV": 4,
    "I": 1,
}
_HIGHEST_ROMAN = 3999

# Marking and composing ask for the same few automata again and again.
grammar_automaton = lru_cache(maxsize=512)(ebnf_dfa)
typed_automaton = lru_cache(maxsize=512)(automaton_dfa)


def roman(number: int) -> str:
    if not 1 <= number <= _HIGHEST_ROMAN:
        raise ValueError(f"Roman numerals run from 1 to {_HIGHEST_ROMAN}")
    numeral = ""
    for letters, value in _ROMAN.items():
        count, number = divmod(number, value)
        numeral += letters * count
    return numeral


@lru_cache(maxsize=512)
def roman_automaton(highest: int, lower_case: bool) -> Dfa:
    numerals = [roman(highest), *map(roman, range(1, highest))]
    return Dfa.of_words(numeral.lower() if lower_case else numeral for numeral in numerals)


def numbers_up_to(highest: int, base: int, *, width: int = 0) -> str:
    """Returns EBNF for 0 to `highest`, with exactly `width` digits or else without leading zeros.

    It uses the rule `digit` in base 10, and `hex` in base 16.
    """
    any_digit = "digit" if base == 10 else "hex"
    digits = [int(digit, base) for digit in f"{highest:0{width}{'d' if base == 10 else 'X'}}"]
    lowest = 0 if width or len(digits) == 1 else 1
    options = (
        []
        if lowest == 0
        else [[any_digit], *([_digits(1, base - 1, base), *[any_digit] * n] for n in range(1, len(digits) - 1))]
    )
    for place, digit in enumerate(digits):
        rest = digits[place + 1 :]
        is_last = all(later == base - 1 for later in rest)
        low, high = lowest if place == 0 else 0, digit if is_last else digit - 1
        if low <= high:
            varying = any_digit if (low, high) == (0, base - 1) else _digits(low, high, base)
            options.append([*(f'"{fixed:X}"' for fixed in digits[:place]), varying, *[any_digit] * len(rest)])
        if is_last:
            break
    joined = " | ".join(map(" ".join, options))
    return joined if len(options) == 1 else f"({joined})"


def _digits(low: int, high: int, base: int) -> str:
    runs = [(first, last) for first, last in ((low, min(high, 9)), (max(low, 10), high)) if first <= last]
    joined = " | ".join(f'"{first:X}"' + f'..."{last:X}"' * (last > first) for first, last in runs)
    return joined if low == high else f"({joined})"


def alternatives(words: Sequence[str]) -> str:
    return "(" + " | ".join(f'"{word}"' for word in words) + ")"


def comparable(own: Dfa, right: Dfa) -> Dfa:
    """Returns a student's own automaton, to go on with.

    Raises ValueError for one of quite another size, which would be another task.
    """
    if not len(right.states) / 2 < len(own.states) < 2 * len(right.states):
        raise ValueError("the automaton is far from the one asked for")
    return own


def as_key(dfa: Dfa) -> str:
    """Returns the automaton as typed text, with several transitions to a line so that it fits the form field."""
    start, final, *transitions = dfa.text().splitlines()
    lines = [f"{start}; {final}", ""]
    for transition in transitions:
        if len(lines[-1]) + len(transition) + 2 > _LINE_LENGTH:
            lines.append("")
        lines[-1] += f"; {transition}" if lines[-1] else transition
    return "\n".join(lines)


def automaton_figure(dfa: Dfa) -> Figure:
    nodes = [
        Node(state, f"$q_{{{state[1:]}}}$", shape="double" if state in dfa.accepting else "circle")
        for state in dfa.states
    ]
    edges = [(edge.source, edge.target, edge.label.replace("-", "–")) for edge in dfa.transitions]
    return state_graph(nodes, edges, start=dfa.start)


def transition_table(dfa: Dfa, symbols: Sequence[str], lang: Lang) -> Table:
    """Returns the table of transitions, with a shortest input that leads to each state."""
    inputs = {0: ""}
    for state, moves in enumerate(dfa.moves):  # They are numbered breadth first.
        for symbol, target in moves.items():
            inputs.setdefault(target, inputs[state] + symbol)
    heads = Text("Zustand|etwa nach", "State|Reached by")[lang].split("|")
    rows = [
        [
            f"$q_{{{state}}}$",
            f"`{inputs[state]}`" if state else "Start",
            *(f"$q_{{{moves[symbol]}}}$" if symbol in moves else "–" for symbol in symbols),
        ]
        for state, moves in enumerate(dfa.moves)
    ]
    return Table([[*heads, *(f"`{symbol}`" for symbol in symbols)], *rows], align="ll" + "c" * len(symbols))
