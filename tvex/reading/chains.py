"""The frame around an answer: "x = … ≈ …", "ca.", a full stop, a second answer."""

import re
from collections.abc import Iterator

from tvex.reading.errors import SeveralAnswersError, UnreadableError
from tvex.reading.limits import MAX_LINKS, OverLimitError

_EQUALS = re.compile(r"(?:[-=]+>|(?<![<>!/])[:~]?=+~?|[≈≃≅≙≐~→⇒∈]|(?<=[^\W\d]):(?![^\W\d]|\())")
_CHOICE = re.compile(r"\b(?:oder|or|bzw|beziehungsweise|entweder|either|vs)\b", re.IGNORECASE)
_LEAD_IN = re.compile(
    r"(?:[^\W\d]+ ){0,6}?(?:ist|sind|beträgt|betragen|ergibt|is|are|equals) |[a-h]\) |[^\W\d]\w*: ",
    re.IGNORECASE,
)
_NEGATION = re.compile(r"\b(?:nicht|not|kein\w*|no|falsch|wrong)\b", re.IGNORECASE)
_HEDGE = re.compile(
    r"(?:(?:ca|circa|zirka|etwa|rund|rd|ungefähr|gerundet|genau|exakt|also|about|around|approx"
    r"|approximately|roughly|exactly|(?:um )?(?:den )?faktor|(?:by )?(?:a )?factor(?: of)?)"
    r"(?![^\W\d])\.? ?)+",
    re.IGNORECASE,
)
_TAIL = re.compile(
    r"(?: ?\((?:auf|ab)?(?:gerundet|rounded(?: up)?)\)| (?:auf)?gerundet| rounded(?: up)?"
    r"|(?<=\d),-+(?= ?(?:€|EUR|$))|[.,;]+)$|(?<=\d),-+(?= ?(?:€|EUR))",
    re.IGNORECASE,
)
_BRACKET = re.compile(r"[()\[\]{}]")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
# What is left of "x = 0,4, y = 0,5" between its equals signs.
_FIGURE_THEN_NAME = re.compile(r"(?<![\w^])\d[\d.,]*(?: ?[^\s\d()*/+^-]+)?[,; ] ?[^\W\d]")


def top_level(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    """The matches of `pattern` outside all brackets."""
    depth = position = 0
    for match in pattern.finditer(text):
        for bracket in _BRACKET.findall(text, position, match.start()):
            depth += 1 if bracket in "([{" else -1
        position = match.start()
        if depth == 0:
            yield match


def split_top_level(pattern: re.Pattern[str], text: str) -> list[str]:
    parts, start = [], 0
    for match in top_level(pattern, text):
        parts.append(text[start : match.start()].strip())
        start = match.end()
    return [*parts, text[start:].strip()]


def links(text: str) -> list[str]:
    """The sides of the equals signs, without the words around them. The last is the answer."""
    if _CHOICE.search(text):
        raise SeveralAnswersError
    text = " ".join(text.split()).strip("\"'")
    if (lead_in := _LEAD_IN.match(text)) and not _NEGATION.search(lead_in[0]):
        text = text[lead_in.end() :]
    sides = split_top_level(_EQUALS, text) if _EQUALS.search(text) else [text]
    found = [link for side in sides if (link := bare(side))]
    if not found or not sides[-1] or any(_NEGATION.search(link) for link in found[:-1]):
        raise UnreadableError
    if len(found) > MAX_LINKS:
        raise OverLimitError
    return found


def bare(text: str) -> str:
    if hedge := _HEDGE.match(text):
        text = text[hedge.end() :]
    return _TAIL.sub("", text).strip()


def is_name(link: str) -> bool:
    """True for "DL_M", "F(t)" or "P[X>3]"; False for "1 - DC", which is another quantity."""
    outside = _BRACKETED.sub("", _BRACKETED.sub("", link))
    return bool(re.match(r"[^\W\d]", outside)) and not re.search(r"[+*/^]|-(?!\w\w\w)", outside)


def refuse_second_answer(unread_link: str) -> None:
    if ";" in _BRACKETED.sub("", unread_link) or _FIGURE_THEN_NAME.search(
        _BRACKETED.sub("", unread_link)
    ):
        raise SeveralAnswersError
