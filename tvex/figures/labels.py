"""Labels: plain text with light LaTeX math between dollar signs, cut into runs of one style."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

FONT_SIZE = 9.0
LINE_PITCH = 1.2  # in font sizes, as are all lengths here
CAP_HEIGHT = 0.68

_TOKEN = re.compile(r"\\[A-Za-z]+ *|\\.|.", re.DOTALL)
_SYMBOLS = {
    **{",": "\u2009", ";": " ", ":": " ", " ": " ", "!": "", "quad": "  ", "qquad": "    "},
    **{"left": "", "right": "", "displaystyle": "", "ldots": "…", "dots": "…", "cdots": "⋯"},
    **{"cdot": "·", "times": "×", "pm": "±", "mp": "∓", "oplus": "⊕", "infty": "∞", "ast": "*"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "approx": "≈"},
    **{"to": "→", "rightarrow": "→", "leftarrow": "←", "sim": "∼", "propto": "∝", "in": "∈"},
    **{"land": "∧", "wedge": "∧", "lor": "∨", "vee": "∨", "neg": "¬", "lnot": "¬", "mid": "|"},
    **{"sum": "Σ", "prod": "Π", "prime": "′", "circ": "∘", "lt": "<", "gt": ">"},
    **{name: name for name in ("ln", "log", "exp", "min", "max", *"%&#$_{}")},
}
_OPERATORS = frozenset("+−±∓×⊕∧∨=<>≤≥≠≈→←∼∝∈")
_UPRIGHT = ("mathrm", "operatorname", "mathsf", "mathtt", "mathbf")
_WORDS = ("text", "textrm", "texttt", "mbox")
# Advance widths of New Computer Modern, rounded up; what is not listed is about 0.8 wide.
_WIDTHS = {
    letter: width
    for width, letters in {
        0.0: "\u0302\u0303",
        0.2: "\u2009",
        0.3: "!',.:;[]il|fj′",
        0.34: " -",
        0.4: 'I"()rstι',
        0.46: "cez?εζξτ√",
        0.5: "$*/0123456789ago{}äöαδθνρ–␣",
        0.55: "JkqvxybdhnpuSüßβγηκλμπσχµ",
        0.68: "ZLFEPφψω∧∨∈",
        0.74: "BCTwRAHNUVXYD",
        0.84: "#%m",
        0.92: "M",
        1.0: "W→←∞",
    }.items()
    for letter in letters
}


@dataclass(frozen=True)
class Run:
    text: str
    italic: bool = False
    overline: bool = False
    scale: float = 1.0
    rise: float = 0.0

    @property
    def is_foreign(self) -> bool:
        """Returns whether the text font lacks one of its signs, so that another stands in."""
        return any(letter > "\u202f" and letter not in "−√∞≠→←€" for letter in self.text)

    @property
    def width(self) -> float:
        return self.scale * sum(_WIDTHS.get(letter, 0.8) for letter in self.text)


@lru_cache(maxsize=4096)
def label_lines(label: str) -> tuple[tuple[Run, ...], ...]:
    """Splits a label into lines of runs. Raises ValueError for math that a label cannot show."""
    try:
        return tuple(_line(line) for line in label.split("\n"))
    except ValueError as error:
        raise ValueError(f"figure label {label!r}: {error}") from None


@lru_cache(maxsize=4096)
def label_size(label: str, size: float = FONT_SIZE) -> tuple[float, float]:
    """Returns the width and height in points that a label takes, closely estimated."""
    lines = label_lines(label)
    width = max(sum(run.width for run in line) for line in lines)
    return width * size, len(lines) * LINE_PITCH * size


def plain_label(text: str) -> str:
    """Returns a label that shows `text` as it is, dollar signs included."""
    return text.replace("$", r"\$")


def _line(line: str) -> tuple[Run, ...]:
    # Outside math, "\$" is a dollar sign, and so is one without a partner.
    pieces = re.split(r"(?<!\\)\$((?:[^$\\]|\\.)+)\$", line)
    runs: list[Run] = []
    for i, piece in enumerate(pieces):
        if i % 2:
            runs += _group([*_TOKEN.findall(piece), "}"][::-1], Run("", italic=True), outer=True)
        else:
            runs += map(Run, piece.replace(r"\$", "$"))
    joined: list[Run] = []
    for run in runs:
        text = "".join(c for c in run.text if unicodedata.category(c) not in ("Cc", "Cs", "Cn"))
        alike = joined and replace(joined[-1], text=run.text) == run
        if alike and joined[-1].is_foreign == run.is_foreign:
            joined[-1] = replace(run, text=joined[-1].text + text)
        elif text:
            joined.append(replace(run, text=text))
    return tuple(joined)


def _group(tokens: list[str], style: Run, *, outer: bool = False, words: bool = False) -> list[Run]:
    """Take tokens off the end of the list, up to the closing brace."""
    runs: list[Run] = []
    after_operand = False
    while tokens and tokens[-1] != "}":
        if words and len(tokens[-1]) == 1 and tokens[-1] != "{":
            runs.append(replace(style, text=tokens.pop()))
        elif tokens[-1] == " ":
            tokens.pop()
        else:
            # "{,}" is a decimal comma.
            comma = tokens[-1] == "," and tokens[-2:-1] != ["}"] and style.scale == 1
            atom = _atom(tokens, style)
            text = atom[0].text if len(atom) == 1 else "x"
            binary = text in _OPERATORS and after_operand and style.scale == 1
            space = [replace(style, text="\u2009", italic=False)]
            runs += space * binary + atom + space * (binary or comma)
            after_operand = text not in _OPERATORS and text not in ("(", "[", "·", ",")
    if not tokens or (outer and len(tokens) > 1):
        raise ValueError("its braces do not match")
    tokens.pop()
    return runs


def _atom(tokens: list[str], style: Run) -> list[Run]:
    while tokens and tokens[-1] == " ":
        tokens.pop()
    if not tokens or tokens[-1] == "}":
        raise ValueError("an argument is missing")
    token = tokens.pop()
    if token == "{":
        return _group(tokens, style)
    if token in ("_", "^"):
        rise = style.rise + style.scale * (0.4 if token == "^" else -0.2)
        return _atom(tokens, replace(style, scale=style.scale * 0.75, rise=rise))
    if token.startswith("\\"):
        return _command(token[1:].rstrip() or " ", tokens, style)
    text = {"-": "−", "'": "′", "~": " "}.get(token, token)
    return [replace(style, text=text, italic=style.italic and text.isalpha())]


def _command(name: str, tokens: list[str], style: Run) -> list[Run]:
    upright = replace(style, italic=False)
    if name in _SYMBOLS:
        return [replace(upright, text=_SYMBOLS[name])]
    if name in _WORDS and tokens[-1] == "{":
        tokens.pop()
        return _group(tokens, upright, words=True)
    if name in (*_UPRIGHT, *_WORDS, "mathit"):
        return _atom(tokens, replace(style, italic=name == "mathit"))
    if name in ("bar", "overline"):
        return _atom(tokens, replace(style, overline=True))
    if name in ("hat", "tilde"):
        *first, last = _atom(tokens, style) or [style]
        return [*first, replace(last, text=last.text + ("\u0302" if name == "hat" else "\u0303"))]
    if name == "sqrt":
        return [replace(upright, text="√"), *_bracketed(_atom(tokens, style), upright)]
    if name in ("frac", "tfrac", "dfrac"):
        above, below = (_bracketed(_atom(tokens, style), upright) for _ in range(2))
        return [*above, replace(upright, text="/"), *below]
    letter = name.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
    try:
        greek = unicodedata.lookup(f"GREEK SMALL LETTER {letter}")
    except KeyError:
        raise ValueError(f"\\{name} is not available in figures") from None
    return [replace(style, text=greek) if name.islower() else replace(upright, text=greek.upper())]


def _bracketed(runs: list[Run], upright: Run) -> list[Run]:
    text = "".join(run.text for run in runs if run.scale == upright.scale)
    if len(text) == 1 or re.fullmatch(r"[\d.,\u2009]+", text):
        return runs
    return [replace(upright, text="("), *runs, replace(upright, text=")")]
