"""A set of numbers: "{1/2; -3}", "x = -3 oder x = 0,5", "x_{1,2} = 1 ± √2", "keine Lösung"."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, product
from typing import NamedTuple

from tvex.reading import chains
from tvex.reading.entries import Entries, Entry
from tvex.reading.errors import (
    ContradictionError,
    SeveralAnswersError,
    UnknownSignError,
    UnknownWordError,
    UnreadableError,
)
from tvex.reading.limits import MAX_LINKS, OverLimitError
from tvex.reading.listings import SEPARATOR, outer_brackets, splittings, without_numpy_points
from tvex.reading.remarks import RESERVATION

_EMPTY_BRACES = re.compile(r"(?<![\w^}])\\?\{\s{0,9}\\?\}(?![\^_])")
_NOUN = (
    r"(?:(?:reell|komplex|einzig|beid|zwei|doppelt|real|complex|only|two|double)e?n? ){0,2}"
    r"(?:l(?:ö|oe)sung(?:en|smenge)?|nullstellen?|wurzeln?|eigenwerte?|pol(?:e|stellen?)?|werte?"
    r"|zahl(?:en)?|elemente?|solution(?:s| set)?|roots?|zero(?:e?s)?|eigenvalues?|poles?|values?"
    r"|numbers?|elements?)"
)
_EMPTY = re.compile(
    r"[∅Øø]|\\(?:emptyset|varnothing)|\( *\)|\[ *\]|(?:set|FiniteSet) ?\(\)"
    r"|(?:S\.)?EmptySet(?:\(\))?"
    r"|(?:die |the )?(?:leer(?:e menge)?|empty(?: set)?)|keine?|none|unlösbar|nicht lösbar"
    r"|unsolvable|not solvable|DNE|does not exist|existiert nicht"
    r"|(?:(?:es|there|it|sie|die gleichung|the equation) "
    r"(?:gibt|existier\w+|is|are|exists?|hat|has) )?"
    rf"(?:keine?n?|no) {_NOUN}"
    rf"(?: (?:exists?|existiert|vorhanden|in (?:R|\\mathbb\{{R\}})|im reellen))?",
    re.IGNORECASE,
)
_LEAD_IN = re.compile(
    rf"(?:(?:die|der|the|es gibt|there (?:is|are)) )?(?:\d (?=\w+:))?{_NOUN}"
    r"(?: (?:sind|ist|lauten?|lieg(?:en|t)|are|is|lie))?(?: bei| at)?(?: ?[:=] ?| (?=\S))",
    re.IGNORECASE,
)
_TIMES = (
    r"(?:doppelt|double|repeated|twice|triple|simple|single|(?:ein|zwei|drei|vier|mehr|\d-?)fach"
    r"|(?:ein|zwei|drei|\d-?)mal)(?:e[rs]?)?"
)
_MULTIPLICITY = (
    rf"(?:(?:je(?:weils)?|each|beide|both) )?(?:{_TIMES}(?: {_NOUN})?|doppel(?:-?{_NOUN})"
    r"|(?:(?:mit|with) )?(?:alg\w*\.? )?(?:vielfachheit|multiplicity):? \d)"
)
_REJECTION = (
    r"(?:entf(?:ä|ae)llt|scheidet aus|verworfen|(?:ist eine )?scheinl(?:ö|oe)sung"
    r"|(?:is )?(?:rejected|extraneous(?: solution| root)?|discarded))"
)
_BECAUSE = r",? (?:da|weil|wegen|because|since) "
_REJECTED = " (entfällt)"
_SPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in {
        r"\+/?-|\+ (?:/ )?- |\bplus[ /-]?minus\b": "±",
        r"-/?\+": "∓",
        rf"(?<=\S)(?: ?\((?:{_MULTIPLICITY}|\d ?[x*])\)"
        rf"|,? {_MULTIPLICITY}(?=$|[,;.)}}]| (?:und|and) ))": "",
        rf"(?<=[\w)°])(?: ?\({_REJECTION}(?:{_BECAUSE}[^()]*)?\)"
        rf"|(?:,| ?[→⇒]| ?[-=]>)? {_REJECTION}(?=$|[,;.}}]| (?:und|and) ))": _REJECTED,
        r"\\math(?:bb|cal|scr) ?\{?L\}?": "L",
        r"\\lbrace ?": "{",
        r" ?\\rbrace": "}",
        r"\b(?:entweder|either) |(?<=und )bei |(?<=and )at ": "",
        r"\b(?:FiniteSet|set)(?=\([^)])": "",
        r"\{[^\W\d]\w*: ([^{}:]+)\}": r"\1",  # SymPy's [{x: -3}, {x: 1/2}]
        r"[)}] ?(?:∪|\\cup) ?[({]": ", ",
        # One name for several: x_{1,2}, x1/2 and x1, x2.
        r"(?<![\w\\])([^\W\d_]{1,6})(?:_?[({]?\d(?: ?[,/;] ?_?\d){1,9}[)}]?"
        r"|_?\{?\d\}?(?:, ?\1_?\{?\d\}?){1,9})(?= ?[=:≈∈])": r"\1",
        r"^([^\W\d]) in (?=[({\[])": r"\1 ∈ ",
    }.items()
]
_NAMES = re.compile(r"(?:(?!pi|π)([^\W\d_]+)[\w{}]*'? ?(?::=|[=:≈∈]) ?)+")
_HENCE = re.compile(
    rf"[,;]? ?(?:<?[-=]+>|[→⇒⇔⟹]|\\iff\b|\\Leftrightarrow\b| (?:{chains.HENCE})\b:?) ?"
)
_BEFORE_SET = re.compile(r"(.*?)[,;]? ?(?:(?<![^\s,;])[^\W\d][\w{}]* ?)?(?::=|[=:≈∈]) ?", re.DOTALL)
_SHARED = re.compile(r"(?:[%‰°]|[^\W\d]|\* ?10|1?/ ?[^\W\d]).*|")
_DISCRIMINANT = re.compile(r"[DΔ]\b|dis[kc]", re.IGNORECASE)
_WHY = re.compile(r"(?:,? | ?\()(?:da|weil|denn|because|since) [^±]+$|,? \(?[DΔ] ?< ?0\)?$")
_BAR = re.compile(r"(?<=[\d)]) ?\|")
_WORKED_OUT = re.compile(r"(.*[±∓]([^±∓=≈]*?)) ?(\()?[=≈] ?([^±∓=≈]+)(?(3)\))")
_SIGN = re.compile("[±∓]")
_LINK = re.compile("(?=[=≈])")
_MOST_SIGNS = 3
_CHAIN_SLACK = 0.06


class SetReading(NamedTuple):
    entries: list[Entry]
    others: Iterator[list[Entry]]  # the less likely ways to cut the text
    doubtful: bool  # some entry may be another quantity


def with_empty_sign(typed: str) -> str:
    """Replaces {} by ∅, before it is dropped as LaTeX's empty group."""
    return _EMPTY_BRACES.sub("∅", typed)


def read_set(text: str, entries: Entries) -> SetReading:
    """Reads plain math as a set. Of "x = 1 ± 2, also L = {-1; 3}", the last statement counts."""
    for spelling, replacement in _SPELLINGS:
        text = spelling.sub(replacement, text)
    text = without_numpy_points(text.removesuffix(".").strip())
    if len(_BAR.findall(text)) == text.count("|"):
        text = _BAR.sub(";", text)
    *earlier, last = _statements(text)
    if len(earlier) >= MAX_LINKS:
        raise OverLimitError
    readings = _readings(last, entries)
    try:
        found, before = next(readings), []
    except UnknownWordError:
        if "≠" in last:  # The name before it is not at fault.
            raise UnknownSignError("≠") from None
        raise
    for statement in earlier:
        if chains.TURNING.search(statement) and not _EMPTY.fullmatch(statement):
            raise UnreadableError
        with suppress(UnreadableError):
            stated = next(_readings(statement, entries))
            if not _DISCRIMINANT.match(statement) and not _is_doubtful(statement, stated):
                before.append(stated)
    if not all(_is_among(entry, stated, entries) for stated in before for entry in found):
        raise ContradictionError
    return SetReading(found, chain(readings, before), _is_doubtful(last, found))


def _statements(text: str) -> list[str]:
    """Cuts the text at each "hence", before a final set in brackets, and in "1 ± 2 = 3; -1"."""
    *earlier, last = chains.split_top_level(_HENCE, text)
    for start, _ in reversed(list(outer_brackets(last))):
        is_set = last[start] != "(" or SEPARATOR.search(_unbracketed(last[start:])[0])
        lead = _BEFORE_SET.fullmatch(last, 0, start)
        if lead and is_set and _unbracketed(last[start:])[0] != last[start:]:
            if chains.CHOICE.search(lead[1][-8:]):
                raise SeveralAnswersError
            return [*filter(None, [*earlier, lead[1]]), last[start:]]
    worked = _WORKED_OUT.fullmatch(last)
    if worked and SEPARATOR.search(worked[4]) and not SEPARATOR.search(f"{worked[2]} ="):
        earlier, last = [*earlier, worked[1]], worked[4]
    return [*filter(None, earlier), last]


def _readings(text: str, entries: Entries) -> Iterator[list[Entry]]:
    if lead_in := _LEAD_IN.match(text):
        text = text[lead_in.end() :]
    bare = _without_names(text)
    if _says_empty(bare):
        return iter([[]])
    inner, shared = _unbracketed(bare)
    cuts = splittings(inner if inner != bare else text, entries.lang)
    return entries.readable(texts for cut in cuts for texts in _numbers_in(cut, shared))


def _says_empty(text: str) -> bool:
    """True also for "keine Lösung, da D < 0", and for "keine Lösung (L = ∅)"."""
    if (why := _WHY.search(text)) and not RESERVATION.search(why[0]):
        text = text[: why.start()]
    parts = [text] if _EMPTY.fullmatch(text) else re.split(r"[,;:] | \(", text.removesuffix(")"))
    return all(_EMPTY.fullmatch(_without_names(part)) for part in parts)


def _unbracketed(text: str) -> tuple[str, str]:
    """What the brackets around a list hold, and the unit that follows them."""
    start, end = next(outer_brackets(text), (-1, 0))
    shared = text[end:].strip()
    if start or not _SHARED.fullmatch(shared) or SEPARATOR.search(f" {shared}"):
        return text, ""
    inner = text[1 : end - 1].strip()
    is_nested = not shared and inner[:1] == "[" and list(outer_brackets(inner)) == [(0, len(inner))]
    return _unbracketed(inner) if is_nested else (inner, shared)


def _without_names(text: str) -> str:
    return text[names.end() :] if (names := _NAMES.match(text)) else text


def _numbers_in(cut: list[str], shared: str) -> Iterator[list[str]]:
    """Yields the texts with each ± resolved: the signs vary freely, and then all together."""
    if not cut:
        return
    kept = [text for text in cut if not text.endswith(_REJECTED)]
    if kept != cut and any(map(_SIGN.search, cut)):
        raise UnreadableError  # "1 ± 2 (entfällt)" does not say which one.
    texts = [f"({bare}) {shared}" if shared else bare for bare in map(_without_names, kept)]
    yield [signed for text in texts for signed in _signed(text, together="∓" in text)]
    if any(_sign_count(text) > 1 for text in texts):
        yield [signed for text in texts for signed in _signed(text, together=True)]


def _sign_count(text: str) -> int:
    return max(len(_SIGN.findall(link)) for link in _LINK.split(text))


def _signed(text: str, *, together: bool) -> Iterator[str]:
    count = _sign_count(text)
    if count > _MOST_SIGNS:
        raise OverLimitError
    for uppers in product((True, False), repeat=count):
        if not together or len(set(uppers)) < 2:
            yield "".join(_with_signs(link, uppers) for link in _LINK.split(text))


def _with_signs(link: str, uppers: tuple[bool, ...]) -> str:
    choices = iter(uppers)
    signed = _SIGN.sub(lambda sign: "+" if next(choices) == (sign[0] == "±") else "-", link)
    return signed.removeprefix("+")


def _is_doubtful(text: str, found: list[Entry]) -> bool:
    """True for "x² = 4", and for "D = 16, x = 2", whose names differ."""
    named = (_NAMES.match(piece) for piece in chains.split_top_level(SEPARATOR, text))
    stems = {names[1].casefold() for names in named if names and not _LEAD_IN.match(names[0])}
    return len(stems) > 1 or any(entry.doubtful for entry in found)


def _is_among(entry: Entry, stated: list[Entry], entries: Entries) -> bool:
    unit = entry.quantity.unit or entries.expected
    value = entry.quantity.number
    return any(
        abs(other.quantity.value_in(unit) - value) <= _CHAIN_SLACK * abs(value) for other in stated
    )
