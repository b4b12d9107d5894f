"""A formula in given variables: its most likely reading, and what else it could mean."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from tvex.numeric.precision import real, to_decimal
from tvex.numeric.units import everyday_unit
from tvex.reading import chains
from tvex.reading.arguments import WAVES, Reach, other_arguments
from tvex.reading.errors import UnknownSignError, UnknownWordError, UnreadableError
from tvex.reading.limits import MAX_FORMULAS, OverLimitError
from tvex.reading.markup import GREEK
from tvex.reading.numerals import depends_on_language, echo, other_language
from tvex.reading.syntax import Node, Token, parse
from tvex.reading.tokens import CONSTANTS, FUNCTIONS, INVERSES, function, number, tokenize
from tvex.text import Lang

_MOST_NUMBERS = 2
_SHORT_GREEK = {"lam": "λ", "lamda": "λ", "eps": "ε"}
_SUBSCRIPT = re.compile(r"_ ?(?:\{([\w ,]+)\}|\((\w+)\))")
_WHERE = r"(?:,? (?:für|for|mit|with|wenn|if|where|wobei)(?: alle?)?|[,;]| (?=\()) ?"
_UNEQUAL = r" ?(?:≠|!=) ?"
_EXCLUDED = r"[-±]?\d+(?:[./]\d+)?"
_EXCLUSIONS = re.compile(
    rf"{_WHERE}\(?\w+{_UNEQUAL}{_EXCLUDED}"
    rf"(?:(?:[,;]| und| and) ?(?:\w+{_UNEQUAL})?{_EXCLUDED}){{0,5}}\)?$"
)
# A range that is the whole domain anyway.
_CONDITION = re.compile(
    rf"{_WHERE}\(?\w+ ?(?:(?:[>≥]|>=) ?[01]|(?:∈|in) ?[NR]|(?:≠|!=) ?0"
    r"|= ?(?:0, ?)?1, ?2,(?: ?3,)? ?\.\.\.?)\)?"
    r"(?:[,;]? (?:(?:sonst|else|otherwise) 0|0 (?:sonst|otherwise)))?$"
)
_SET_TO = re.compile(rf"{_WHERE}(\w+) ?= ?(\d+(?:[.,]\d+)?)$")
_SIGN_WORDS = {" hoch ": "^", " mal ": "*", " times ": "*", " durch ": "/", " over ": "/"}
_TIMES_LETTER = re.compile(r"(?<![\w.,])(?:[2-9]|[1-9]\d+)([eE])(?=[-+](?!0\d)\d)")
_WITH_UNIT = re.compile(r"(?<![\w^.,])(\d[\d.,]*) ?([^\W\d_]+)(?![\w^])")
_OPEN_ARGUMENT = re.compile(rf"(?:{'|'.join(map(re.escape, FUNCTIONS))})(?! ?[(\[{{])|/[\w.,()]+\)")
_DEGREE_SIGN = re.compile(r" ?(?:\^?(?:\{\\circ ?\}|\\circ|\\(?:text)?degree)|[°º])")
_DEGREE = Node("divide", (number(CONSTANTS["π"]).value, number(real(180)).value))
_ARGUMENT = re.compile(r"(?:\^(?:-?\d|[({][^(){}]*[)}]|\w))? ?-?[\w(\[{|√∛.]")
_TWICE = re.compile(r"(?<=tan)2(?!\()")  # arctan2x is no atan2
_BEFORE_TERM = re.compile(r"\)(?=\d+[^\W\d])(?!\d+[eE][-+]?\d)")  # (x + 2)2x
_CROSS = re.compile(r"(?<=[\d)]) ?[xX] ?(?=[\d(])")
_LETTERS = re.compile(r"[^\W\d]\w*")
# "e^-bt" means e^(-bt) to everyone who types it.
_LOOSE_EXPONENT = re.compile(r"(?<![^\W\d]{2})e\^(-?[\w.,]+)(?![\w.,]|\^|\(|\{)")
_SLIPS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"\^(-?[\w.,*/ ]+)": r"^(\1)",
        r"\^(-?[\w.,]+(?: ?\* ?[\w.,]+| [\w.,]+)?)": r"^(\1)",
        r"\be\^(-?(?:[\w.,*/^]|\([^()]*\))+)": r"e^(\1)",  # e^-x^2/2
        r"\^(\w+[-+]\d+)": r"^(\1)",
        r"\^(\d+/\d+)": r"^(\1)",
        r"(?<![^\W\d]{2})e(-[\w.,*]+|\([^()]+\))": r"e^(\1)",  # a lost superscript
        rf"({'|'.join(INVERSES)}) ?\^(?:-1|\(-1\)|\{{-1\}})": r"\1^(0-1)",  # no inverse
        r"(ln|log) ?(\|[^|]+\|)\^": r"\1(\2)^",
        r"\)(\d)(?=[^\W\d])": r")^\1 ",  # a lost superscript
        r"\blog\b": "lg",
        r"\blog\b(?=.)": "ld",
        r"(?<=\d)(?<!\b1)([eE])(?=[-+]\d)": r"*\1",  # 2e-1 with a variable, or Euler's number
    }.items()
]


class Names:
    """The spellings of the variables, which cut "λt" into its factors."""

    def __init__(self, aliases: Mapping[str, tuple[str, ...]]) -> None:
        self._variables: dict[str, str] = {}
        for name, others in aliases.items():
            for alias in (name, *others):
                self._variables.update(dict.fromkeys(_spellings(alias), name))
        self._variables.update({name: name for name in aliases})
        self._add_other_cases()
        known = sorted({*self._variables, *FUNCTIONS, *CONSTANTS, "E"}, key=len, reverse=True)
        self._known = re.compile("|".join(map(re.escape, known)))

    def _add_other_cases(self) -> None:
        """Lets "ps2" stand for p_S2. A lone letter keeps its case: T is not t."""
        cases: dict[str, set[str]] = {}
        for spelling, name in self._variables.items():
            if "_" in name and spelling.isascii():
                for other in (spelling.lower(), spelling.upper()):
                    cases.setdefault(other, set()).add(name)
        taken = {*self._variables, *FUNCTIONS, *CONSTANTS}
        # A spelling such as "pr" may already be a product of other names.
        known = re.compile("|".join(map(re.escape, sorted(taken, key=len, reverse=True))))
        for other, names in cases.items():
            if len(names) == 1 and known.sub("", other):
                self._variables[other] = names.pop()

    def __contains__(self, word: str) -> bool:
        """Whether `word` can be read as names and functions alone."""
        return not self._known.sub("", word)

    def variable(self, spelling: str) -> str | None:
        return self._variables.get(spelling)

    def with_products(self, text: str) -> str:
        """Reads "5E+2" as 5·E + 2 where E is a variable. "1E-3" and "2,5E+02" stay numbers."""

        def product(match: re.Match[str]) -> str:
            return f"{match[0][:-1]}*{match[1]}" if match[1] in self._variables else match[0]

        def factors(match: re.Match[str]) -> str:
            is_call = _ARGUMENT.match(match.string, match.end())
            return match[0] if is_call else next(self._cuts(match[0]), match[0])

        text = _BEFORE_TERM.sub(")*", text if self._variables else _CROSS.sub("*", text))
        return self._known.sub(factors, _TIMES_LETTER.sub(product, _TWICE.sub(" 2", text)))

    def cut_apart(self, text: str) -> Iterator[str]:
        """Yields the text with a function's name as a product: asin(x) may be a·sin(x)."""
        for word in dict.fromkeys(self._known.findall(text)):
            for cut in self._cuts(word):
                yield text.replace(word, cut)

    def _cuts(self, word: str) -> Iterator[str]:
        if word in FUNCTIONS and word not in self._variables:
            for pieces in self._pieces(word):
                if not self._variables.keys().isdisjoint(pieces):
                    yield " ".join(pieces)

    def _pieces(self, word: str) -> Iterator[list[str]]:
        if not word:
            yield []
        for end in range(1, len(word) + 1):
            if self._known.fullmatch(word, 0, end):
                yield from ([word[:end], *rest] for rest in self._pieces(word[end:]))

    def without_units(self, text: str) -> tuple[str, str]:
        """Puts numbers such as "1,02 kΩ" into base units. Also returns the first unit, if any."""
        units: list[str] = []

        def converted(match: re.Match[str]) -> str:
            word = match[2]
            # A lone Latin letter is likelier a variable.
            is_name = (len(word) == 1 and word.isascii()) or word in self
            if word in FUNCTIONS.keys() - self._variables and word.lower() == "sec":
                is_name = bool(_ARGUMENT.match(text, match.end()))
            unit = None if is_name else everyday_unit(word)
            if unit is None or not unit.dimension:
                return match[0]
            units.append(word)
            return f"({match[1]}*{unit.ratio})" if unit.ratio != 1 else match[1]

        return _WITH_UNIT.sub(converted, text), units[0] if units else ""

    def read(self, text: str, position: int, after_value: bool) -> tuple[Token, int] | None:
        if text[position] == "%":
            return Token("SCALE", number(real("0.01")).value), position + 1
        match = self._known.match(text, position)
        if match is None:
            if _LETTERS.match(text, position):
                words = (word for word in _LETTERS.finditer(text) if word.end() > position)
                raise UnknownWordError(next(words)[0])
            return None
        word, end = match[0], match.end()
        if word in self._variables:
            return Token("LEAF", Node("name", (), self._variables[word])), end
        if word in FUNCTIONS:
            return function(word, text, end), end
        return number(CONSTANTS["e" if word == "E" else word]), end


class FormulaReading(NamedTuple):
    tree: Node
    earlier: list[Node]  # the formulas before the last equals sign
    text: str
    doubtful: bool  # it may state another quantity, as "1 - F = e^(-bt)" does
    unit: str  # one that was typed; the formula may expect its numbers in another


class _Attempt(NamedTuple):
    text: str
    lang: Lang
    tight: bool = False
    reach: Reach = Reach.WORD


def has_condition(text: str) -> bool:
    """Returns whether `text` ends in a condition such as "(x > 0)", which a formula may drop."""
    return bool(_CONDITION.search(text) or _SET_TO.search(text))


def read_formula(text: str, names: Names, lang: Lang) -> FormulaReading:
    text = _SUBSCRIPT.sub(lambda match: "_" + re.sub("[ ,]", "", match[1] or match[2]), text)
    text = _DEGREE_SIGN.sub("°", text)
    for word, sign in _SIGN_WORDS.items():
        text = text.replace(word, sign)
    text, unit = names.without_units(_CONDITION.sub("", text))
    if (set_to := _SET_TO.search(text)) and (name := names.variable(set_to[1])):
        # "n/λ mit n = 4" is 4/λ.
        reading = read_formula(text[: set_to.start()], names, lang)
        tree = replaced(reading.tree, {Node("name", (), name): _parse(set_to[2], names, lang)})
        return reading._replace(tree=tree, earlier=[*reading.earlier, reading.tree], unit=unit)
    *earlier, last = chains.links(text)
    if len(earlier) > MAX_FORMULAS:
        raise OverLimitError
    tree = _parse(_likeliest(last, names), names, lang)
    trees, doubtful = [], False
    for index, link in enumerate(earlier):
        if index == 0 and chains.is_name(link):
            continue
        try:
            trees.append(_parse(_likeliest(link, names), names, lang))
        except UnreadableError:
            chains.refuse_second_answer(link)
            doubtful = doubtful or index == 0
    return FormulaReading(tree, trees, last, doubtful, unit)


def without_exclusions(text: str) -> str:
    """Drops the ", x ≠ 1" after a formula, for which single points do not count."""
    return _EXCLUSIONS.sub("", text)


def _likeliest(text: str, names: Names) -> str:
    return _LOOSE_EXPONENT.sub(r"e^(\1)", names.with_products(text))


def other_readings(reading: FormulaReading, names: Names, lang: Lang) -> Iterator[Node]:
    text = reading.text
    likeliest = _likeliest(text, names)
    attempts = [_Attempt(text, lang), _Attempt(likeliest, lang, tight=True)]
    if depends_on_language(text):
        attempts.append(_Attempt(text, other_language(lang)))
    rewritten = [slip.sub(replacement, text) for slip, replacement in _SLIPS]
    rewritten += [*other_arguments(likeliest), *names.cut_apart(likeliest)]
    attempts += [_Attempt(other, lang) for other in rewritten]
    if _OPEN_ARGUMENT.search(text):
        attempts += [_Attempt(likeliest, lang, reach=reach) for reach in Reach]
    seen = [reading.tree]
    for other, language, tight, reach in dict.fromkeys(attempts):
        with suppress(UnreadableError, OverLimitError):
            tree = _parse(other, names, language, tight=tight, reach=reach)
            if tree not in seen:
                seen.append(tree)
                yield tree
    rewritten_trees = _with_positive_arccot(reading.tree), _all_in_degrees(reading.tree)
    yield from (tree for tree in rewritten_trees if tree not in seen)


def _all_in_degrees(node: Node) -> Node:
    """In sin(x + 30°), x may be in degrees too."""
    operands = tuple(map(_all_in_degrees, node.operands))
    if node.operation in WAVES and (bare := _without_degrees(operands[0])) != operands[0]:
        operands = (Node("multiply", (bare, _DEGREE)),)
    return node._replace(operands=operands)


def _without_degrees(node: Node) -> Node:
    """Drops the degree signs, but for those in a function of an angle."""
    if node.operation in WAVES:
        return node
    if node.operands and node.operands[-1] == _DEGREE:
        return _without_degrees(node.operands[0])
    return node._replace(operands=tuple(map(_without_degrees, node.operands)))


def _with_positive_arccot(node: Node) -> Node:
    """Many books give arccot the values from 0 to π, where SymPy has -π/2 to π/2."""
    operands = tuple(map(_with_positive_arccot, node.operands))
    if node.operation != "acot":
        return node._replace(operands=operands)
    quarter_turn = Node("divide", (number(CONSTANTS["π"]).value, number(real(2)).value))
    return Node("subtract", (quarter_turn, Node("atan", operands)))


def with_numbers_as(tree: Node, variables: Collection[str]) -> Iterator[Node]:
    """Yields readings in which a number stands for the one missing variable: 0,01·t for b·t."""
    leaves = list(_leaves(tree))
    missing = set(variables) - names_in(tree)
    if len(missing) != 1 or len(variables) == 1:
        return
    name = Node("name", (), missing.pop())
    # Small whole numbers, e and π belong to the formula itself.
    candidates = dict.fromkeys(
        leaf
        for leaf in leaves
        if leaf.operation == "number" and leaf.value not in (*range(10), *CONSTANTS.values())
    )
    for candidate in list(candidates)[:_MOST_NUMBERS]:
        yield replaced(tree, {candidate: name})
        yield replaced(tree, {candidate: Node("divide", (number(real(1)).value, name))})


def names_in(tree: Node) -> set[str]:
    return {leaf.value for leaf in _leaves(tree) if leaf.operation == "name"}


def _leaves(node: Node) -> Iterator[Node]:
    if not node.operands:
        yield node
    for operand in node.operands:
        yield from _leaves(operand)


def replaced(node: Node, leaves: Mapping[Node, Node]) -> Node:
    """Returns the formula with something else in place of some of its numbers or names."""
    if not node.operands:
        return leaves.get(node, node)
    return node._replace(operands=tuple(replaced(operand, leaves) for operand in node.operands))


def _parse(
    text: str, names: Names, lang: Lang, *, tight: bool = False, reach: Reach = Reach.WORD
) -> Node:
    def read(text: str, position: int, after_value: bool) -> tuple[Token, int] | None:
        if text[position] == "°":
            return Token("SCALE", _DEGREE), position + 1
        return names.read(text, position, after_value)

    tree = parse(tokenize(text, lang, read, tight=tight, reach=reach))
    if "°" in text and _without_degrees(tree) != tree:
        raise UnknownSignError("°")  # Outside an angle, it may be the unit of the whole formula.
    return tree


def display_name(name: str) -> str:
    stem, rest = _stem(name)
    return _SHORT_GREEK.get(stem, GREEK.get(stem, stem)) + rest


def _stem(name: str) -> tuple[str, str]:
    stem = re.split(r"[_\d]", name)[0]
    return stem, name[len(stem) :]


def _spellings(name: str) -> Iterator[str]:
    stem, rest = _stem(name)
    letter = display_name(stem)
    stems = {stem, letter, *(n for n, sign in (GREEK | _SHORT_GREEK).items() if sign == letter)}
    # Phones begin a line with a capital.
    stems |= {n.title() for n in stems if len(n) > 3} - FUNCTIONS.keys()
    index = rest.replace("_", "")
    split_index = re.sub(r"(?<=\D)(?=\d)", "_", index)
    ends = {rest, index, f"_{index}", split_index, f"_{split_index}"}
    if not index.isdigit():
        ends.add(f"({index})")
    for start in stems:
        for end in ends if rest else {""}:
            yield start + end


# Beside a variable a, asin(x) has a second reading, and arcsin(x) has none.
SHOWN_AS = {"Phi": "Φ"} | {
    inverse: ("ar" if name[-1] == "h" else "arc") + name for name, inverse in INVERSES.items()
}
# The sign of each operation, how tightly it binds, and how tightly its operands must.
_INFIX = {
    "add": (" + ", 0, (0, 1)),
    "subtract": (" - ", 0, (0, 1)),
    "multiply": ("·", 1, (0.5, 1)),
    "divide": ("/", 1, (0.5, 2)),
    "raise_to": ("^", 2, (3, 3)),
}


def as_text(node: Node, lang: Lang, least: float = 0) -> str:
    """Writes the formula with every sign and bracket that it was read with."""
    binding: float = 3
    if node.operation == "name":
        text = display_name(node.value)
    elif node.operation == "number":
        constant = next((n for n in ("e", "π") if node.value == CONSTANTS[n]), None)
        text = constant or echo(to_decimal(node.value), lang)
        binding = 0 if " " in text else 3
    elif node.operation in _INFIX:
        sign, binding, needs = _INFIX[node.operation]
        text = as_text(node.operands[0], lang, needs[0])
        text += sign + as_text(node.operands[1], lang, needs[1])
    elif node.operation == "negate":
        text, binding = "-" + as_text(node.operands[0], lang, 1), 0.5
    elif node.operation == "factorial":
        text = as_text(node.operands[0], lang, 3) + "!"
    else:
        operands = "; ".join(as_text(operand, lang) for operand in node.operands)
        text = f"{SHOWN_AS.get(node.operation, node.operation)}({operands})"
    return text if binding >= least else f"({text})"
