"""Cuts one string into the cells of a list or table."""

import re
from typing import NamedTuple

from tvex.reading import chains
from tvex.reading.limits import MAX_TEXT_LENGTH, check_size
from tvex.reading.markup import without_code
from tvex.reading.normalize import normalize

_ENVIRONMENT = re.compile(r"\\(?:begin|end)\{\w+\}|\\(?:left|right)\b|\$")
_NAME = re.compile(r"[^\W\d][\w{}\\]*(?:\([\w ,]*\))? ?[=:≈] ?(?=[^=]*$)")
_STRONG = r"[;,]? *(?:\\\\ *\n?|\n)\s*|[;|&\t]|(?<=[)\]]) *(?=[(\[])"
_COMMA = _STRONG + r"|, +|(?<!\d),(?!\d)|(?<=[)\]}]),|,? (?:und|and|bzw\.) "
_SPACE = _COMMA + r"|(?<=[\w%.)]) +(?=[-.]?\d)"
_ANY_COMMA = _COMMA + "|,"
_WORDS = _SPACE + r"|(?<=[\da-fA-Fh]) (?=[a-fA-F][\da-fA-F]*h?\b|-$|kein|none|nicht )"
_SIGNS = r" (?:/|-+>|=>|→) |" + _SPACE
_SEPARATORS = [
    re.compile(pattern) for pattern in (_STRONG, _COMMA, _SPACE, _ANY_COMMA, _WORDS, _SIGNS)
]
_WORD_MATRIX = re.compile(r"■\(([^■]*)\)")  # as Word's equation editor copies it
_SHARED = re.compile(r"(\(.*\)|\[.*\]) ?([%‰]|[*·×] ?10[^ ;]+(?: [^\W\d][\w/]*)?|[^\W\d][\w/]*)")
_BULLET = re.compile(r"^[·*] ", re.MULTILINE)
# "Tag 1: ", "K=0,3: ", "2) ", "p1=" or "P(X=0) = " before a cell.
_LABEL = re.compile(
    r"(?:^|(?<=[\s;{]))(?:(?:[^\W\d]+ ?=? ?)?(\d+(?:[.,]\d+)?): |(\d\d?)[.)] "
    r"|[^\W\d]+(\d+) ?= ?|[^\W\d]+[(\[](?:[^\W\d] ?= ?)?(\d+)[)\]] ?= ?)"
)
# Spaces, bars and ")(" are part of a formula, and a comma between digits most likely is.
_BETWEEN_FORMULAS = r"[;,]? *(?:\\\\ *\n?|\n)\s*|[;&\t]|(?<=\]) *(?=\[)|,? (?:und|and) "
_FORMULA_SEPARATORS = [
    re.compile(_BETWEEN_FORMULAS + comma)
    for comma in ("", r"|(?<![\d\\]),|(?<!\\),(?!\d)", r"|(?<!\\),")
]
_WHOLE_TABLE = re.compile(
    r"(?:[^=;]*=)? ?(?:(?:np\.|sympy\.|sp\.)?(?:[Mm]atrix|array))?(?P<cells>[(\[{].*?[)\]}])"
    r"(?:\^(?:T|t|\{T\}|\\top|\{\\top\})|ᵀ|\.T|')?\.?",
    re.DOTALL,
)
_ANGLE_BRACKETS = re.compile(r"(?:[<⟨〈]|\\langle)([^<>⟨〈]*)(?:[>⟩〉]|\\rangle)$")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ENDS_IN_UNIT = re.compile(r"\d ?(?:%|‰| [^\W\d]+)$")


class Cells(NamedTuple):
    texts: list[str]
    # The cut may have gone through a number, or the last cell's unit may be meant for all.
    doubtful: bool


def split_cells(typed: str, count: int) -> Cells | None:
    """Splits a text into `count` cells. Returns None if no customary separator yields so many."""
    check_size(typed, MAX_TEXT_LENGTH)
    text = _ENVIRONMENT.sub("", re.sub(" +", " ", normalize(typed))).strip()
    text = text.replace("{,}", ",")
    if count == 1:
        return Cells([text], False)
    text = _BULLET.sub("", without_code(text))
    if text.startswith("| ") and text.endswith(" |") and "\n" not in text:  # Markdown
        text = text[2:-2]
    text = _WORD_MATRIX.sub(lambda matrix: matrix[1].replace("@", ";"), text)
    labels = list(_LABEL.finditer(text))
    # Equal labels are odds, as in "1: 4; 1: 5".
    if len(labels) == count and len({label[0] for label in labels}) > 1:
        return _labelled(text, labels)
    if name := _NAME.match(text):
        text = text[name.end() :]
    shared = _SHARED.fullmatch(text)
    if shared and _unbracketed(shared[1]) != shared[1] and (cells := _cut(shared[1], count)):
        texts = [f"({cell}) {shared[2]}" if cell else "" for cell in cells.texts]
        return Cells(texts, cells.doubtful)
    return _cut(text, count)


def split_formulas(typed: str, count: int) -> Cells | None:
    """Splits a text into `count` formulas. Returns None if no separator yields so many."""
    check_size(typed, MAX_TEXT_LENGTH)
    text = re.sub(" +", " ", normalize(typed)).replace("{,}", ",")
    text = re.sub(r"\\begin\{\w+\}", "[", re.sub(r"\\end\{\w+\}", "]", text))
    text = _ENVIRONMENT.sub("", text).strip()
    if count == 1:
        return Cells([text], False)
    text = _ANGLE_BRACKETS.sub(r"(\1)", text)
    if text.count("|") == count - 1 == 1:  # A lone bar is no absolute value.
        text = text.replace("|", ";")
    whole = _WHOLE_TABLE.fullmatch(text)
    if whole and _unbracketed(whole["cells"]) != whole["cells"]:
        text = whole["cells"]
    for separator in _FORMULA_SEPARATORS:
        parts = [text]
        for _ in range(3):  # the whole, its rows, their cells
            parts = [cell for part in parts for cell in _split(separator, part)]
            if len(parts) == count:
                # Named cells may be in any order.
                is_named = any("=" in part for part in parts[1:])
                return Cells(parts, is_named or separator is _FORMULA_SEPARATORS[-1])
    return None


def _labelled(text: str, labels: list[re.Match[str]]) -> Cells | None:
    """None if the labels do not count upwards, since the cells may then be in any order."""
    numbers = [float(label[label.lastindex or 0].replace(",", ".")) for label in labels]
    start = text[: labels[0].start()].strip()
    if numbers != sorted(set(numbers)) or start not in ("", "{"):
        return None
    ends = [*(label.start() for label in labels[1:]), -1 if start else len(text)]
    cells = [
        text[label.end() : end].strip(" ,;\n\t") for label, end in zip(labels, ends, strict=True)
    ]
    return Cells(cells, _is_doubtful(text, cells, 0))


def _cut(text: str, count: int) -> Cells | None:
    for rank, separator in enumerate(_SEPARATORS):
        parts = [text.removesuffix(".")]
        for _ in range(3):  # the whole, its rows, their cells
            if len(parts) > count:
                break
            parts = [cell for part in parts for cell in _split(separator, part)]
            if len(parts) == count:
                return Cells(parts, _is_doubtful(text, parts, rank))
    return None


def _split(separator: re.Pattern[str], text: str) -> list[str]:
    inner = _unbracketed(text)
    parts = chains.split_top_level(separator, inner)
    if len(parts) > 1 and not parts[-1]:
        parts.pop()
    return parts if len(parts) > 1 or _unbracketed(inner) != inner else [text]


def _unbracketed(text: str) -> str:
    if _CLOSING.get(text[:1]) != text[-1:]:
        return text
    depth = 0
    for character in text[:-1]:
        depth += (character in "([{") - (character in ")]}")
        if depth == 0:
            return text
    return text[1:-1].strip()


def _is_doubtful(text: str, parts: list[str], rank: int) -> bool:
    if _ENDS_IN_UNIT.search(parts[-1]) and not any(map(_ENDS_IN_UNIT.search, parts[:-1])):
        return True
    if rank in (2, 4):
        return bool(re.search(r"(?<![\d.,])\d{1,3} \d{3}\b|\b[01]{4} [01]{4}\b|;", text))
    return rank == 5 or (rank == 3 and "." not in text)
