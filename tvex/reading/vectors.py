"""A vector: "(1; -2; 3)", "[1, -2]^T", "1/√5 (1; 2)", "t·(1|2)", "span{(1; 2)}", a pmatrix."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tvex.numeric.precision import Precise
from tvex.reading import chains
from tvex.reading.entries import Entries, Entry
from tvex.reading.errors import SeveralAnswersError, UnreadableError
from tvex.reading.limits import MAX_LINKS, OverLimitError
from tvex.reading.listings import SEPARATOR, outer_brackets, splittings, without_numpy_points

_PARAMETER = r"[abckrstxyzαβλμ](?:_?\d)?"
_FIELD = r"(?:[RC]|\\mathbb ?\{?[RC]\}?)"
_TOP = r"(?:[Tt⊤]|\\top|\\intercal)"
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"\\begin ?\{(?:[pb]?(?:small)?matrix\}|array\} ?\{[lcr]+\})|\\langle|[⟨〈]|■\(": "(",
        r"(?:\\\\ ?)?\\end ?\{(?:[pb]?(?:small)?matrix|array)\}|\\rangle|[⟩〉]": ")",
        r"<([^<>]+)>": r"(\1)",
        r"\bbinomial(?=\([^()]*\)$)": "",  # \binom{1}{2}
        rf"(?<=[)\]]) ?(?:\^ ?(?:[({{]{_TOP}[)}}]|{_TOP})|ᵀ|'|\.?T\b)": "",
        r"\b(?:Immutable(?:Dense)?)?Matrix(?=\()|\barray(?=\()": "",
        r"\\(?:vec|overrightarrow|underline|boldsymbol|hat) ?|\u20d7": "",
        r"\+/?-(?= ?[(\[])": "±",
        "@": ";",
    }.items()
]
_COLUMN = re.compile(r"\[\s*((?:\[[^][,;]+\],?\s*){2,})\]")
_SLASHED = re.compile(r"^(?:[^\W\d]\w?(?: ?= ?)?)?\(-?\d+(?: ?/ ?-?\d+){2,}\)$")  # (1/-2/3)
_CONDITION = re.compile(
    rf"(?:(?: ?[,;|:]| ?\\mid| mit| with| für| for| where| wobei| und| and)? ?\(?{_PARAMETER} ?"
    rf"(?:(?:∈|in) ?{_FIELD}(?: ?(?:\\setminus|[\\∖])? ?[({{]0[)}}]|\^?\*)?|(?:≠|!=|\\neq?|[<>]) ?0"
    r"|beliebig|arbitrary)){1,2}(?=[)}]?$)"
)
_SPAN = re.compile(
    rf"(?i:spann?|lin|lh)(?:_\{{?{_FIELD}\}}?)? ?(?=[({{\[])|{_FIELD} ?\*? ?(?=[(\[])"
)
_MULTIPLES = re.compile(
    r"^(?:(?:alle|jedes|all|any|every) )?(?:vielfache[ns]? von|multiples? of) "
    r"|,? (?:und|oder|and|or) (?:(?:alle|jedes|ein|all|any|its|a) )*(?:vielfache[ns]?|multiples?)"
    r"(?: davon| thereof| of it)?$",
    re.IGNORECASE,
)
_LEAD_IN = re.compile(
    r"(?:(?:der|ein|the|an?|one) )?(?:[^\W\d]*|normal |direction )ve[ck]tor"
    r"(?: ist| lautet| is)?:? ",
    re.IGNORECASE,
)
_LINK = re.compile(r":=|[-=]+>|[=≈~∼∝∈∥→⇒]|\\propto|,? (?:oder|or|bzw\.?|also) |(?<=[^\W\d]): ")
_NAMED = re.compile(r"([^\W\d][\w{}]*) ?= ?(?=[^=]+$)")
# "Eig(A, 2)" and "(x1; x2)"
_ONLY_A_NAME = re.compile(r"[^\W\d]\w* ?\([A-Z].*\)|(?:\D|(?<=[^\W\d])\d)*")
_BAR = re.compile(r"(?<=[\w)]) ?\| ?(?=[-+\w(√.])")
_FREE_BEFORE = re.compile(rf"(?:±|{_PARAMETER}(?![^\W\d]))\s*\*?\s*(?!/)|{_PARAMETER}(?= ?/)")
_FREE_AFTER = re.compile(rf"\*? ?{_PARAMETER}")
_MULTIPLE = re.compile(rf"([-+]?(?:\d[\d.,/]*)?) ?\*? ?({_PARAMETER})(/\d+)?")


class VectorReading(NamedTuple):
    components: list[Entry]
    others: Iterator[list[Entry]]  # the less likely ways to cut the text
    factor: Precise  # stands before or after the brackets
    is_line: bool  # with a free factor, which may be negative


def read_vectors(text: str, entries: Entries) -> list[VectorReading]:
    """Reads plain math as a vector. Returns each form of it in a chain; the last is the answer."""
    for spelling, replacement in _SPELLINGS:
        text = spelling.sub(replacement, text)
    text = without_numpy_points(text.removesuffix(".").strip())
    text = _COLUMN.sub(lambda rows: f"[{'; '.join(re.findall(r'[^][,]+(?=])', rows[1]))}]", text)
    text = _SLASHED.sub(lambda point: point[0].replace("/", ";"), text)
    sign = 0  # of the free factor, if a condition fixes it
    if condition := _CONDITION.search(text):
        sign = (">" in condition[0]) - ("<" in condition[0])
        text = text[: condition.start()] + text[condition.end() :]
        if "(" in condition[0] and text.count("(") < text.count(")"):
            text = text[:-1]
    text, multiples = _MULTIPLES.subn("", text)
    if lead_in := _LEAD_IN.match(text):
        text = text[lead_in.end() :]
    named = [piece for piece in chains.split_top_level(SEPARATOR, text) if _NAMED.match(piece)]
    is_by_name = len(named) > 1 and not _lists(text)
    *earlier, last = [text] if is_by_name else chains.split_top_level(_LINK, text)
    if len(earlier) >= MAX_LINKS:
        raise OverLimitError
    if any(map(chains.TURNING.search, earlier)):
        raise UnreadableError
    forms = [link for link in earlier if SEPARATOR.search(link) or _lists(link)]
    forms = [link for link in forms if not _ONLY_A_NAME.fullmatch(link)]
    readings = [_vector(link, entries) for link in (*forms, last)]
    return [
        each._replace(
            factor=-each.factor if each.is_line and sign < 0 else each.factor,
            is_line=(each.is_line or bool(multiples)) and not sign,
        )
        for each in readings
    ]


def _lists(text: str) -> list[tuple[int, int]]:
    """The outer brackets that hold several numbers: surely, or else perhaps."""
    groups = list(outer_brackets(text))
    for pattern in (r";|\||, |\\\\|\n|&|(?<!\d),|,(?!\d)", r"\d,\d|[\dj)] +-?[\d.]"):
        if found := [(a, b) for a, b in groups if re.search(pattern, text[a:b])]:
            return found
    return []


def _vector(text: str, entries: Entries) -> VectorReading:
    text, spans = _SPAN.subn("", text)
    before = after = ""
    while groups := _lists(text):
        start, end = groups[-1]
        if text[:start].rstrip().endswith((",", ";")) or _has_several(text[:start] + text[end:]):
            break
        if len(groups) > 1 and SEPARATOR.search(text[slice(*groups[0])]):
            raise SeveralAnswersError
        if text[:start].strip() or text[end:].strip():
            if before or after:
                raise UnreadableError
            before, after = text[:start].strip(), text[end:].strip()
        text = text[start + 1 : end - 1].strip()
        if _has_several(re.sub(r"(?<=\d),(?=\d)|(?<=[\d)]) +(?=-?\d)", ";", text)):
            break
    if text.count("|") and not text.startswith(("|", "-|")):
        text = _BAR.sub(";", text)
    factor, is_free = _factor(before, after, entries)
    cuts = [_in_order(cut) for cut in splittings(text, entries.lang) if len(cut) > 1]
    plain = [_without_parameter(cut) for cut in cuts]
    readings = entries.readable(plain)
    return VectorReading(next(readings), readings, factor, is_free or bool(spans) or plain != cuts)


def _has_several(text: str) -> bool:
    return any(next(chains.top_level(pattern, text), None) for pattern in (SEPARATOR, _BAR))


def _factor(before: str, after: str, entries: Entries) -> tuple[Precise, bool]:
    """The value of what stands around the brackets, and whether a part of it is free."""
    is_free = False
    if free := _FREE_BEFORE.match(before):
        before, is_free = before[free.end() :], True
        before = f"1{before}" if before.lstrip().startswith("/") else before
    elif re.fullmatch("[A-Z]", before):  # a point's name
        before = ""
    if not entries.expected.dimension and _FREE_AFTER.fullmatch(after):
        after, is_free = "", True
    before = before.removesuffix("*").rstrip()
    if not (before or after):
        return 1, is_free
    if after and after[0] not in "*/" and not (entries.expected.dimension and after[0].isalpha()):
        raise UnreadableError
    sign = before if before in ("", "-", "+") else f"{before}*"
    # "1 + 2 (1; 2)" is no multiple of a vector.
    if entries.read(f"{sign}(0) {after}".strip()).quantity.number:
        raise UnreadableError
    return entries.read(f"{sign}(1) {after}".strip()).quantity.value_in(entries.expected), is_free


def _in_order(texts: list[str]) -> list[str]:
    """The components of "x = 1, y = 2" without their names, which have to rise."""
    names = [_NAMED.match(text) for text in texts]
    if not any(names):
        return texts
    labels = [name[1] for name in names if name]
    if len(labels) < len(texts) or labels != sorted(set(labels)):
        raise UnreadableError
    return [text.partition("=")[2].strip() for text in texts]


def _without_parameter(texts: list[str]) -> list[str]:
    """Turns (t; -2t; 0) into (1; -2; 0)."""
    multiples = [_MULTIPLE.fullmatch(text) for text in texts if text != "0"]
    if not all(multiples) or len({match[2] for match in multiples if match}) != 1:
        return texts

    def coefficient(match: re.Match[str]) -> str:
        return match[1] + "1" * (match[1] in ("", "-", "+")) + (match[3] or "")

    return [_MULTIPLE.sub(coefficient, text) for text in texts]
