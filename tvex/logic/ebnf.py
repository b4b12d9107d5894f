"""EBNF without recursion, which describes a regular language."""

import re
from graphlib import CycleError, TopologicalSorter
from typing import Any

from tvex.logic.brackets import lone_bracket
from tvex.logic.dfa import Dfa
from tvex.logic.nfa import Language, Nfa
from tvex.logic.parsing import parse, tokens
from tvex.logic.problems import Code, Problem, over_limit, quoting, unreadable
from tvex.logic.terminals import class_members, is_quoted, named, plain, word_for, words_between
from tvex.reading.limits import MAX_TEXT_LENGTH, OverLimitError
from tvex.text import Text

MAX_TOKENS = 1200
MAX_TREE_DEPTH = 120  # a rule or a bracket within another takes three levels
MAX_EXPANSIONS = 8000  # parts of rules, once every name is replaced by its rule

_RECURSION = Text(
    "Die Regel „{}“ verwendet sich selbst, direkt oder über andere. "
    "Verlangt ist EBNF ohne Rekursion; Wiederholungen stehen in geschweiften Klammern.",
    "The rule “{}” uses itself, directly or through others. "
    "EBNF without recursion is asked for; braces express repetition.",
)
_SEVERAL_STARTS = Text(
    "Die Startregel ist unklar, denn keine Regel verwendet {}.",
    "The start rule is unclear, as no rule uses {}.",
)
_LONE_QUOTE = Text(
    "In der Zeile „{}“ fehlt ein Anführungszeichen.",
    "A quotation mark is missing in the line “{}”.",
)
_TOKEN = re.compile(r"\"[^\"]*\"|'[^']*'|\w+|\S")
_DIGIT_CLASS = re.compile(r"\"[^\"\n]*\"|'[^'\n]*'|\[(\d{2,10})\]([?*+]?)")
_BOUNDS = {"?": (0, 1), "*": (0, None), "+": (1, None)}

Rules = dict[str, list[Any]]


def ebnf_dfa(text: str) -> Dfa:
    """Returns the smallest automaton for a grammar. Raises `Problem`."""
    return read_ebnf(text)[0].dfa.minimal()


def read_ebnf(text: str) -> list[Language]:
    """Returns a grammar's language, and a second if [0-9] could be an option, not a class."""
    if len(text) > MAX_TEXT_LENGTH:
        raise OverLimitError
    text = plain(text)
    if len(_TOKEN.findall(text)) > MAX_TOKENS:
        raise over_limit(MAX_TOKENS, "Symbole", "symbols")
    try:
        tree = parse("ebnf", _with_digit_classes(text))
    except Problem as problem:
        raise _lone_mark(text) or problem from None
    rules: Rules = {}
    for rule in tree.children:
        head, body = rule.children if rule.data == "rule" else ("", rule)
        rules.setdefault(_name(re.sub(r"\s*(::=|:=|=|->|→|:)$", "", head)), []).append(body)
    start, *unused = _start_rules(rules)
    doubt = None
    if unused:
        doubt = quoting(Code.SEVERAL_START_RULES, _SEVERAL_STARTS, ", ".join([start, *unused]))
    compiler = _Compiler(rules, optional_classes=False)
    languages = [Language(compiler.dfa(start), tuple(compiler.guesses), doubt)]
    if compiler.has_classes:
        languages.append(Language(_Compiler(rules, optional_classes=True).dfa(start)))
    return languages


def _lone_mark(text: str) -> Problem | None:
    """Returns the problem with a quotation mark or a bracket that has no partner, if any."""
    found, stop = tokens("ebnf", text)
    if stop is not None:
        # Quotation marks pair up from the left, so the lone one may be any on its line.
        line = text[text.rfind("\n", 0, stop) + 1 :].partition("\n")[0]
        return quoting(Code.UNREADABLE, _LONE_QUOTE, line) if text[stop] in "\"'" else None
    brackets = [token.start_pos for token in found if token in tuple("()[]{}")]
    if not lone_bracket(text, brackets, shapes_match=True):
        return None  # What looks like a rule's head between brackets is another fault.
    heads = [token.start_pos for token in found if token.type == "HEAD"]
    return lone_bracket(text, brackets, shapes_match=True, fresh_starts=heads)


def _with_digit_classes(text: str) -> str:
    """Beside [0-9] or before "?", [12] is a class too, and not an optional twelve."""
    has_classes = re.search(r"\[\w+-\w+\]", text)

    def as_class(match: re.Match[str]) -> str:
        digits, suffix = match[1], match[2]
        return (
            f"[{digits}-{digits[-1]}]{suffix}" if digits and (has_classes or suffix) else match[0]
        )

    return _DIGIT_CLASS.sub(as_class, text)


def _name(token: str) -> str:
    return token.strip("<> ")


def _rule_for(token: str, rules: Rules) -> str | None:
    if is_quoted(token):
        return None
    if (name := _name(token)) in rules:
        return name
    # A single letter in the other case is likelier a terminal than a slip.
    others = (name.lower(), name.capitalize(), name.upper()) if len(name) > 1 else ()
    return next((other for other in others if other in rules), None)


def _start_rules(rules: Rules) -> list[str]:
    """The rules that no other uses, in the order typed."""
    uses: dict[str, list[str]] = {name: [] for name in rules}
    for name, bodies in rules.items():
        pending = list(bodies)
        while pending:
            tree = pending.pop()
            if tree.data == "terminal":
                if used := _rule_for(tree.children[0], rules):
                    uses[name].append(used)
            elif tree.data != "range":
                pending += (child for child in tree.children if not isinstance(child, str))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as cycle:
        raise quoting(Code.RECURSION, _RECURSION, cycle.args[1][0]) from None
    all_used = set().union(*uses.values())
    return [name for name in rules if name not in all_used]


class _Compiler:
    """Adds the paths for a tree between two states. No path enters the first or leaves the last."""

    def __init__(self, rules: Rules, optional_classes: bool) -> None:
        self.nfa = Nfa()
        self.guesses: dict[str, None] = {}
        self.has_classes = False
        self._rules = rules
        self._optional_classes = optional_classes
        self._expansions = 0

    def dfa(self, start: str) -> Dfa:
        for body in self._rules[start]:
            self.add(body, Nfa.START, Nfa.END, 0)
        return self.nfa.determinized()

    def add(self, tree: Any, source: int, target: int, depth: int) -> None:
        self._expansions += 1
        if self._expansions > MAX_EXPANSIONS:
            raise over_limit(MAX_EXPANSIONS, "Ersetzungen", "expansions")
        if depth > MAX_TREE_DEPTH:
            raise over_limit(MAX_TREE_DEPTH, "Ebenen", "levels")
        parts, depth = tree.children, depth + 1
        if tree.data == "terminal" and (rule := _rule_for(parts[0], self._rules)):
            for body in self._rules[rule]:
                self.add(body, source, target, depth)
        elif tree.data in ("terminal", "range", "character_class"):
            self._connect(source, self._words(tree), target)
        elif tree.data == "choice":
            for place, part in enumerate(parts):
                if isinstance(part, str):
                    self._connect(source, _left_out(parts[place - 1 : place + 2]), target)
                else:
                    self.add(part, source, target, depth)
        elif tree.data == "sequence":
            for part in parts[:-1]:
                self.add(part, source, source := self.nfa.state(), depth)
            self.add(parts[-1], source, target, depth)
        else:
            self._repeat(*_repetition(tree), source, target, depth)

    def _repeat(
        self, tree: Any, least: int, most: int | None, source: int, target: int, depth: int
    ) -> None:
        for done in range(least if most is None else most):
            if done >= least:
                self.nfa.connect(source, "", target)
            self.add(tree, source, source := self.nfa.state(), depth)
        if most is None:
            loop, back = self.nfa.state(), self.nfa.state()
            self.nfa.connect(source, "", loop)
            self.add(tree, loop, back, depth)
            self.nfa.connect(back, "", loop)
            source = loop
        self.nfa.connect(source, "", target)

    def _connect(self, source: int, words: list[str], target: int) -> None:
        for word in words:
            self.nfa.connect(source, word, target)

    def _words(self, tree: Any) -> list[str]:
        first, last = tree.children[0], tree.children[-1]
        if tree.data == "character_class":
            self.has_classes = True
            return class_members(first) + [""] * self._optional_classes
        if tree.data == "range":
            ends = first.children[0], last.children[0]
            if any(_rule_for(end, self._rules) for end in ends):
                raise unreadable(" - ".join(ends))
            return words_between(*map(word_for, ends))
        if not is_quoted(first) and named(first) is None:
            self.guesses[str(first)] = None
        return [word_for(str(first))]


def _repetition(tree: Any) -> tuple[Any, int, int | None]:
    first, last = tree.children[0], tree.children[-1]
    if tree.data in ("option", "any_number"):
        return first, *_BOUNDS["?" if tree.data == "option" else "*"]
    repeated, mark = (last, first) if tree.data == "times" else (first, last)
    if mark in _BOUNDS:
        return repeated, *_BOUNDS[mark]
    counts = [int(count) for count in re.findall("[0-9]+", mark)]
    if counts[0] > counts[-1]:
        raise unreadable(mark)
    return repeated, counts[0], counts[-1]


def _left_out(neighbours: list[Any]) -> list[str]:
    """What the dots stand for in `"0" | ... | "9"`."""
    ends = [
        word_for(part.children[0].children[0])
        for part in neighbours
        if not isinstance(part, str) and [item.data for item in part.children] == ["terminal"]
    ]
    if len(ends) != 2:
        raise unreadable("...")
    return words_between(*ends)
