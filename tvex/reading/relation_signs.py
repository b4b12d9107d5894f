"""Rewrites the many spellings of relations and sets with one sign for each meaning.

What comes out has < ≤ = ≠ ≥ > ≈ for comparing, ∧ ∨ ¬ → for logic, ∈ ∉ ∪ ∩ ∖ ∅ ∞ for sets, "und" for
an "and" in words, and brackets that pair off.
"""

import re
from collections.abc import Collection, Mapping

from tvex.reading.chains import HENCE
from tvex.reading.limits import MAX_LENGTH

RELATION = re.compile("[<≤=≠≥>≈]")
REALS, NATURALS = "Reals", "Naturals"
EXCEPT = "⊖"  # unlike ∖, the word takes away all that follows it

Rules = list[tuple[re.Pattern[str], str]]


def _rules(replacements: Mapping[str, str], flags: int = 0) -> Rules:
    return [(re.compile(pattern, flags), new) for pattern, new in replacements.items()]


def _applied(rules: Rules, text: str) -> str:
    for pattern, replacement in rules:
        text = pattern.sub(replacement, text)
    return text


_COMMANDS = {
    name: sign
    for sign, names in {
        **{"∪": "cup", "∩": "cap", "∖": "setminus smallsetminus backslash", "∉": "notin"},
        **{"∅": "emptyset varnothing empty", "≠": "ne neq", "≤": "leqslant leqq", "¬": "neg lnot"},
        **{"≥": "geqslant geqq", "∧": "land wedge", "∨": "lor vee", ":": "colon", " ": "forall"},
        **{"|": "mid vert lvert rvert", "{": "lbrace", "}": "rbrace", "[": "lbrack", "]": "rbrack"},
        **{"→": "Leftrightarrow Longleftrightarrow Longrightarrow leftrightarrow iff"},
        **{"": "left right middle big Big bigl bigr Bigl Bigr", REALS: "R", NATURALS: "N"},
    }.items()
    for name in names.split()
}
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_MARKUP = _rules(
    {
        r"^\s*\\[(\[](.*)\\[)\]]\s*$": r"\1",
        r"\\(?:begin|end)\{(?:cases|aligned|align\*?)\}": "",
        r"&(?= ?=)": "",
        r"ℝ|\\math(?:bb|bf|ds) ?(?:\{R\}|R)|\bIR\b|(?<!\S)\|R\b(?![^|]*\|)": f" {REALS}",
        r"ℕ|\\math(?:bb|bf|ds) ?(?:\{N\}|N)": f" {NATURALS}",
        r"\\math(?:bb|cal) ?\{?([LDWS])\}?": r"\1",
        r"\\not ?=": "≠",
        r"\\not ?\\in\b": "∉",
        # After a set, a backslash takes another away. Elsewhere it belongs to LaTeX.
        r"(\b[RN]|Reals|Naturals|[\])[}+⁺₀0]) ?\\ ?(?=\\\{|[\[\](]|\{(?!.*\\\}))": r"\1∖",
        r"(\bR|Reals) ?\\ ?(?=-?\d)": r"\1∖",
        r"(?<=\S) *(?:\\\\|\n)\s*(?=\S)": "; ",
        r"\\([{}])": r"\1",
        r"\{\s*(?:\\[,; ]\s*)?\}(?!\^)": "∅",
    }
)


def without_set_markup(typed: str) -> str:
    """Resolves what `plain_math` does not know or would lose, such as braces and ℝ."""
    if len(typed) > 2 * MAX_LENGTH:
        return typed
    return _applied(_MARKUP, _COMMAND.sub(lambda found: _COMMANDS.get(found[1], found[0]), typed))


_IS = r"(?:\b(?:ist|is|sind|are|must be) )?"
_OR_EQUAL = r"(?: als| than)?[ -]?(?:oder |or )?(?:gleich|equal(?: to)?)\b"
_LESS, _MORE = "kleiner|weniger|less|smaller", "größer|groesser|grösser|greater|larger|more"
_SOLUTIONS = r"(?:(?:reelle[n]?|real) )?(?:lösung(?:en)?|loesung(?:en)?|solutions?)"
_WORDS = _rules(
    {
        r"^[a-h]\) |^(?:`+|['\"])|(?:`+|['\"])$": "",
        rf" (?:ist|sind|is|are) (?:die|the) (?:{_SOLUTIONS}|lösungsmenge|solution set)$": "",
        r"\bmuss (.+) sein$": r"\1",
        r"<=+>|<->|[⇔⟺⇒⟹↔]|==>|-+>": "→",
        r"< ?=|=<|[⩽≦]": "≤",
        r"> ?=|[⩾≧]": "≥",
        r"!=|<>|=/=|/=": "≠",
        r"==|:=": "=",
        r"(?<![^\W\d])(?:oo|inf|infty|infinity|unendlich)\b": "∞",
        r"\bminus ∞": "-∞",
        rf"^(?:es gibt |there (?:is|are) )?(?:keine|no) {_SOLUTIONS}$|^(?:keine|none|unlösbar"
        r"|nicht lösbar|unsolvable|nie|never|false)$|\b(?:(?:die )?leere menge|(?:the )?empty set"
        r"|(?:s\.)?emptyset|leer|empty)\b|\bset\(\)|[Ø⌀]": "∅",
        r"\b(?:(?:für|for) )?(?:alle?|jede|every|any) (?:reellen? zahl(?:en)?|real numbers?|reals"
        r"|zahlen|numbers|werte|values)\b|\b(?:die )?reellen? zahlen\b|\b(?:the )?real numbers\b"
        r"|\bs\.reals\b|^(?:immer(?: wahr| erfüllt)?|always(?: true)?|true|allgemeingültig"
        r"|(?:für |for )?(?:alle?|jedes|every|any) [^\W\d]|[^\W\d] (?:ist )?beliebig)$": REALS,
        r"\b(?:alle|all) (?:natürlichen zahlen|natural numbers)\b": NATURALS,
        r"^(?:(?:die|the) )?(?:lösungsmenge|solution set|definitions(?:menge|bereich)|domain)"
        r"(?: ist| is| lautet)?(?: ?[:=])? ": "",
        r"^(?:(?:für|for) )?(?:alle? |jedes |every |∀ ?)(?:reellen? |real )?(?=[^\W\d]\b)": "",
        r"^(?:für|for) ": "",
        r"(?:= ?)?(-?[\d.,]+) (?:oder mehr|or more)\b": r"≥ \1",
        r"(?:= ?)?(-?[\d.,]+) (?:oder weniger|or less)\b": r"≤ \1",
        rf"{_IS}\b(?:(?:{_LESS}){_OR_EQUAL}|(?:höchstens|maximal|at most)\b)": "≤",
        rf"{_IS}\b(?:(?:{_MORE}){_OR_EQUAL}|(?:mindestens|wenigstens|minimal|at least)\b)": "≥",
        rf"{_IS}\b(?:{_LESS})(?: als| than)?\b": "<",
        rf"{_IS}\b(?:{_MORE})(?: als| than)?\b": ">",
        rf"{_IS}\b(?:ungleich|not equal to)\b": "≠",
        r"\b(?:nicht|not) in\b": "∉",
        r"(?<!_[({])\b(?:(?:im|in the) intervall?|element(?: von| of| aus)?|in|aus)\b|∊": "∈",
        r"(?<=\w) (?:[€ε]|(?-i:[eE])) (?=[\[\]{]|(?-i:R(?:eals)?\b))": " ∈ ",
        r"^(.+) \((\w+ ?∈ ?\w+)\)$": r"\1; \2",
        r"^(?:alles?|all|everything)(?= (?:außer|ausser|except)\b)": REALS,
        r",? ?\b(?:außer|ausser|ohne|except(?: for)?|without)\b": f" {EXCEPT}",
        r"\bentweder |\beither ": "",
        r"(?:, ?)?\b(?:oder|or|bzw)\b\.?": " ∨",
        r"(?:, ?)?\b(?:und|and)\b": " und",
        r"(?:, ?)?\b(?:sowie|as well as)\b": ";",
        r"(?:, ?)?\b(?:mit|with|wobei|where|such that|so ?dass|(?:für|for)(?: alle?)?)\b|&+": " ∧",
        r"\b(?:nicht|not)\b(?= ?\()|~(?=\()": "¬",
        r"\b(?:vereinigt(?: ∧)?|union)\b(?!\()|(?<=[\])[}]) ?u ?(?=[\](\[{])|⋃": "∪",
        rf"(?<=\S)[,;]? (?:{HENCE}) ": " → ",
        r"\+/-": "±",
    },
    re.IGNORECASE,
)
_CALLS = _rules({r"\bOr\(": "Union(", r"\bAnd\(": "Intersection("})
_CLAUSE_END = re.compile(r"[∨∧→;]|\bund\b|, ")
_BEFORE_OPERAND = re.compile(r"(?:^|[^\w)\]}!∞]|\b(?:und|ln|log|lg|sqrt|exp|sin|cos)) ?$")


def with_plain_signs(text: str, variables: Collection[str]) -> str:
    """Rewrites plain math in the signs that this module lists."""
    text = _applied(_WORDS, _applied(_CALLS, " ".join(text.split())))
    for letter, sign in (("v", "∨"), ("V", "∨"), ("U", "∪")):
        if letter not in variables:
            text = text.replace(f" {letter} ", f" {sign} ")
    reals = REALS if "R" in variables else f"{REALS}|R"
    text = re.sub(rf"\b({reals}) ?[-/] ?(?=[\[\]({{])", r"\1 ∖ ", text)
    if "=>" in text:
        text = re.sub("=>", _arrow_or_sign, text)
    return _without_bars(_with_paired_brackets(" ".join(text.split())))


def _arrow_or_sign(found: re.Match[str]) -> str:
    """ "x => 3" compares, and "2x < 6 => x < 3" concludes."""
    before = _CLAUSE_END.split(found.string[: found.start()])[-1]
    return "→" if RELATION.search(before.replace("=>", "")) else "≥"


def _with_paired_brackets(text: str) -> str:
    """Turns ]1; 2[ into (1; 2)."""
    written = list(text)
    stack: list[list[str]] = []  # each open bracket, and then the mark if it has had one
    last = ""
    for position, sign in enumerate(text):
        top = stack[-1] if stack else [""]
        has_two_ends = len(top) > 1 and top[0] != "{" and last not in ",;"
        if sign == "[" and has_two_ends:
            written[position] = sign = ")"
        elif sign == "]" and not (has_two_ends or top[0] == "["):
            written[position] = sign = "("
        if sign in "([{":
            stack.append([sign])
        elif sign in ")]}" and stack:
            stack.pop()
        elif sign in ",;" or text.startswith("..", position):
            top.append(sign)
        elif sign in "<≤=≠≥>∈∉∪":
            del top[1:]
        last = sign if sign != " " else last
    return "".join(written)


def _without_bars(text: str) -> str:
    """Turns |x| into abs(x). The bars that stay mean "or" or "such that", or part coordinates."""
    written, *pieces = text.split("|")
    depth = 0
    for index, piece in enumerate(pieces):
        awaits_operand = _BEFORE_OPERAND.search(written[-8:].rstrip())
        if depth and not awaits_operand:
            depth, sign = depth - 1, ")"
        elif index + 1 < len(pieces) and (depth or _may_open(piece, pieces[index + 1], written)):
            depth, sign = depth + 1, " abs("
        else:
            sign = "|"
        written += sign + piece
    return text if depth else written


def _may_open(inside: str, after: str, before: str) -> bool:
    """Whether a bar can start an absolute value, by the texts around it and the next bar."""
    if not inside.strip():
        is_nested = _BEFORE_OPERAND.search(before[-8:].rstrip()) and not before.endswith("|")
        return bool(is_nested and after.strip())
    is_head = re.search(r"\{ ?\w+(?: ?∈ ?\w+)? ?$", before) and not re.search(
        r"[\^_]\{[^{]*$", before
    )
    return not (is_head or re.search(r"[<≤=≠≥>∈∉]|^[^(]*\)|^ ?(?:Eq|Ne)\(", inside))
