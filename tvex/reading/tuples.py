"""Cuts a text into rows of values, such as the test inputs "(0, 0); (99, 1)"."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

from tvex.reading.chains import split_top_level

Rows: TypeAlias = list[list[str]]

_BETWEEN_ROWS = r"[;\n]"
_BETWEEN_CELLS = r"[|\t]|,(?!\d)|(?<!\d),| (?:und|and|dann|then|sowie) |[-=]+>|[→⇒⟶]"
_IN_A_NUMBER = r"(?<=\d),(?=\d)"
_SLASH = r"(?<=\d) ?/ ?(?=-?\d)"
# Not the spaces of "1 + 2", "x = 3" or "3 kg".
_SPACE = r"(?<=[\w)\]'\"]) +(?=-?[.\d]|[(\[]|[^\W\d]\w* ?[=:])|(?<=[^\W\d]) +(?=[^\W\d])"
_AFTER_A_WORD = r"(?<=\w) +(?=\w)|(?<=\w) ?[-/] ?(?=[^\W\d])"
_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": "⟩"}
_LABEL = re.compile(
    r"(?:^|(?<=[\n;,]))\s*(?:(?:test(?:fall| case)?|fall|case|folge|sequence|tc|tf) ?\d* ?[:=.)]"
    r"|t_?\d+ ?(?::|= ?(?=[(\[]))|\d\d?(?:\)|[.:](?= ))|[-*•](?= ?[(\[]| [^\W\d]))\s*",
    re.IGNORECASE,
)
_WHOLE_NAME = re.compile(r"[^\W\d]\w* ?[=:∈]\s*(?=[(\[{<⟨][^=]*$)")
_HEADS = re.compile(r"[(\[] ?([^\W\d]\w*(?: ?[,;|] ?[^\W\d]\w*)+) ?[)\]] ?[=:∈]")
_OUTCOME = re.compile(r"(?<=\)) ?(?:[-=]+>|[→⇒↦=]) ?-?\w+(?:\.\d+)?(?= *(?:[;\n]|, ?\(|$))")
_CALL = re.compile(r"(?<![\w.])[^\W\d]\w*(?=\([^()]*[,;][^()]*\))")
_CHAIN = r"\w++(?:(?: ?(?:[-=]+>|[→⇒⟶]) ?|-| - )\w++)++"
_CHAINS = re.compile(rf"{_CHAIN}(?:[,;\s]++{_CHAIN})*+[,;]?")
_ARROW = r" ?(?:[-=]+>|[→⇒⟶]) ?"
# "2→3→4", "3→4, 7" or "3→{4, 7}". What stands before an arrow starts the next one.
_FAN = re.compile(
    rf"((?:\w++{_ARROW})++)(\{{\w++(?:, ?\w++)*+\}}|\w++(?:, ?\w++(?!{_ARROW}))*+)(?:[,;\s]++|$)"
)
_ASSIGNMENT = re.compile(r"([^\W\d]\w*) ?(?::=|==|[=:]) ?(.+)")


def tidied(text: str, names: Sequence[str], *, has_rows: bool) -> str:
    """Drops what only labels the values: "Test 1:", "T =", "(x, y) =" and expected results."""
    text = re.sub(r"(,|[-=]>|→) *\n", r"\1 ", text.removesuffix("."))
    if has_rows:
        declared = [name.casefold() for name in names]

        def without_heads(heads: re.Match[str]) -> str:
            return "" if re.findall(r"\w+", heads[1].casefold()) == declared else heads[0]

        text = _OUTCOME.sub("", _HEADS.sub(without_heads, text))
        text = re.sub(r"(?<=[)\]]) ?(?=[(\[])", "; ", _CALL.sub(_unless_math, text))
    text = _without_labels(text).strip()
    return text[name.end() :] if (name := _WHOLE_NAME.match(text)) else text


def _without_labels(text: str) -> str:
    """The "1)" that ends "(0, 1)" is no label, nor is a number that does not count the rows."""
    kept, end, counted = "", 0, 0
    for label in _LABEL.finditer(text):
        before = kept + text[end : label.start()]
        number = re.match(r"\s*(\d+)", label[0])
        if before.count("(") <= before.count(")") and (not number or int(number[1]) == counted + 1):
            kept, end, counted = before + " ", label.end(), counted + 1
    return kept + text[end:]


def _unless_math(call: re.Match[str]) -> str:
    return call[0] if call[0] in ("min", "max", "log", "pow", "binom", "binomial") else ""


def separators(*, comma_first: bool, whole: bool, has_words: bool) -> Iterator[re.Pattern[str]]:
    """Yields the ways to tell values apart, the likeliest first.

    `comma_first` says that the comma of "1,5" more likely separates than not. Between `whole`
    numbers, so does the slash of "0/1".
    """
    tight = [_IN_A_NUMBER, *[_SLASH] * whole]
    for space in ([], [_SPACE], *[[_SPACE, _AFTER_A_WORD]] * has_words):
        for comma in (tight, []) if comma_first else ([], tight):
            yield re.compile("|".join([_BETWEEN_ROWS, _BETWEEN_CELLS, *comma, *space]))


def values(text: str, separator: re.Pattern[str]) -> list[str]:
    """Returns the values of a list, which may stand in brackets."""
    return _pieces(separator, _inside(text) or text)


def grouped_values(text: str, separator: re.Pattern[str]) -> list[str]:
    """Returns the values of a list that may come in groups, as in "(9, 10), (42, 43)"."""
    return [cell for piece in values(text, separator) for cell in values(piece, separator)]


def tables(text: str, separator: re.Pattern[str], width: int) -> Iterator[Rows]:
    """Yields the ways in which `text` is rows of `width` values."""
    pieces = _pieces(separator, text)
    found = [[values(piece, separator) for piece in pieces]] if all(map(_inside, pieces)) else []
    for between in (_BETWEEN_ROWS, "\n", r"[|\n]", r"[;\n]|, | (?:und|and) "):
        found.append([values(row, separator) for row in _pieces(re.compile(between), text)])
    if width == 1 or all(map(_ASSIGNMENT.fullmatch, pieces)):
        found.append([pieces[start : start + width] for start in range(0, len(pieces), width)])
    found.append([pieces])
    if _CHAINS.fullmatch(text):  # edges of a graph: "1→2, 2→3"
        found.insert(0, [re.findall(r"\w+", chain) for chain in re.findall(_CHAIN, text)])
    if width == 2:
        found.append(_edges(text))
    yield from (rows for rows in found if all(len(row) == width for row in rows))
    if inner := _inside(text):
        yield from tables(inner, separator, width)


def _edges(text: str) -> Rows:
    """The edges of paths and fans; empty unless all of `text` is such."""
    edges, at = [], 0
    while fan := _FAN.match(text, at):
        path, ends, at = re.findall(r"\w+", fan[1]), re.findall(r"\w+", fan[2]), fan.end()
        edges += [*map(list, pairwise(path)), *([path[-1], end] for end in ends)]
    return edges if at == len(text) else []


def sequences(
    text: str, separator: re.Pattern[str], steps: Callable[[str], list[str]]
) -> Iterator[Rows]:
    """Yields the ways in which `text` is rows of any length, the likeliest first.

    `steps` cuts a value that is several steps run together, such as "aba".
    """

    def joined(rows: Rows) -> Rows:
        return [[step for cell in row for step in steps(cell)] for row in rows]

    pieces = _pieces(separator, text)
    rows = [values(row, separator) for row in _pieces(re.compile(_BETWEEN_ROWS), text)]
    if len(pieces) > 1 and all(map(_inside, pieces)):
        yield joined([values(piece, separator) for piece in pieces])
    elif inner := _inside(text):
        yield from sequences(inner, separator, steps)
    elif joined(rows) != rows:  # Where steps run together, any separator parts the rows.
        apart = ([[cell] for cell in row] if joined([row]) != [row] else [row] for row in rows)
        yield from (joined([row for several in apart for row in several]), joined(rows))
    else:
        if all(len(row) == 1 for row in rows):  # Semicolons may part the steps of one row.
            yield from ([values(line, separator) for line in text.splitlines()], [pieces])
        yield rows


def in_order(row: Sequence[str], names: Sequence[str]) -> list[str] | None:
    """Returns a row's values without their labels, in the order of `names`.

    Returns None if the labels are other names, or only some of them are there and out of place.
    """
    matches = [_ASSIGNMENT.fullmatch(cell) for cell in row]
    texts = [match[2] if match else cell for match, cell in zip(matches, row, strict=True)]
    if not names:
        return texts
    places = [_place(match[1], names) if match else at for at, match in enumerate(matches)]
    usual = list(range(len(names)))
    if sorted(places) != usual or (places != usual and not all(matches)):
        return None
    return [text for _, text in sorted(zip(places, texts, strict=True))]


def has_labels(row: Sequence[str]) -> bool:
    return any(map(_ASSIGNMENT.fullmatch, row))


def _place(label: str, names: Sequence[str]) -> int:
    if label in names:
        return names.index(label)
    plain = [name.replace("_", "").casefold() for name in names]
    label = label.replace("_", "").casefold()
    return plain.index(label) if plain.count(label) == 1 else -1


def _pieces(separator: re.Pattern[str], text: str) -> list[str]:
    return [piece for piece in split_top_level(separator, text) if piece]


def _inside(text: str) -> str:
    """What one pair of brackets around all of `text` holds; empty if there is no such pair."""
    if _CLOSING.get(text[:1]) != text[-1:]:
        return ""
    depth = 0
    for character in text[:-1]:
        depth += (character == text[0]) - (character == text[-1])
        if not depth:
            return ""
    return text[1:-1].strip()
