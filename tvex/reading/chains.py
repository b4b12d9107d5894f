"""The frame around an answer: "x = … ≈ …", "ca.", a full stop, a second answer."""

import re
from collections.abc import Iterator

from tvex.reading.errors import SeveralAnswersError, UnreadableError
from tvex.reading.limits import MAX_LINKS, OverLimitError
from tvex.reading.prose import bare

_EQUALS = re.compile(r"(?:[-=]+>|(?<![<>!/])[:~]?=+~?|[≈≃≅≙≐~→⇒∈]|(?<=[^\W\d]):(?![^\W\d]|\())")
HENCE = (
    r"also|somit|daher|folglich|d\. ?h\.|entspricht|(?:auf|ab)?gerundet(?: auf)?|so|thus|hence"
    r"|therefore|i\.e\.|round(?:ed|s)(?: up| down)?(?: to)?"
)
_ROUGHLY = r"ca\.?|etwa|rund|ungefähr|mindestens|about|around|roughly|approximately|at least"
_HENCE = re.compile(
    rf"(?<=[\w%)])[,;]? (?:{HENCE}) (?=(?:(?:{_ROUGHLY}) )?[-\d\[]|[^\W\d]\w* ?[=≥])"
)
CHOICE = re.compile(r"\b(?:oder|or|bzw|beziehungsweise|entweder|either|vs)\b", re.IGNORECASE)
_LEAD_IN = re.compile(
    r"(?:[^\W\d]+ ){0,6}?(?:ist|sind|beträgt|betragen|ergibt(?: sich)?|liegt bei|(?:ver)?bleiben"
    r"|dauert|braucht|benötigt|werden|is|are|equals|takes|needs?) |[a-h]\) |[^\W\d]\w*: "
    r"|Out ?\[\d+\][:=] ?",
    re.IGNORECASE,
)
# Words before an answer that deny or hedge it, or say that it is still to be turned round.
TURNING = re.compile(
    r"\b(?:nicht|not|kein\w*|no|falsch|wrong|nie(?:mals)?|never|ungleich|au(?:ß|ss)er(?:halb)?"
    r"|except|outside|vielleicht|eventuell|maybe|perhaps|entweder|gegen(?:teil|ereignis|wahr\w+)"
    r"|opposite|[ck]omplement|kehrwert|reciprocal|hälfte|half(?![- ]?(?:life|width))|doppelte|twice"
    r"|invert\w+|negiert|negated|umgekehrt|rückwärts|reversed|von (?:unten|rechts|hinten)"
    r"|from (?:the )?(?:bottom|right))\b|n't",
    re.IGNORECASE,
)
_BRACKET = re.compile(r"[()\[\]{}]")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
# What is left of "x = 0,4, y = 0,5" between its equals signs.
_NUMBER_THEN_NAME = re.compile(r"(?<![\w^])\d[\d.,]*(?: ?[^\s\d()*/+^-]+)?[,; ] ?[^\W\d]")


def top_level(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    """Yields the matches of `pattern` outside all brackets."""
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
    """Returns the sides of the equals signs, without the words around them.

    The last is the answer.
    """
    if CHOICE.search(text):
        raise SeveralAnswersError
    text = " ".join(text.split())
    if text.startswith(("'", '"')):  # a lone one at the end may stand for minutes
        text = text.strip("\"'")
    text = _HENCE.sub(" → ", text)
    if (lead_in := _LEAD_IN.match(text)) and not TURNING.search(lead_in[0]):
        text = text[lead_in.end() :]
    sides = split_top_level(_EQUALS, text) if _EQUALS.search(text) else [text]
    found = [link for side in sides if (link := bare(side))]
    if not found or not sides[-1] or any(TURNING.search(link) for link in found[:-1]):
        raise UnreadableError
    if len(found) > MAX_LINKS:
        raise OverLimitError
    return found


def is_name(link: str) -> bool:
    """Returns whether `link` only names a quantity, as "DL_M", "F(t)" and "P[X>3]" do.

    "1 - DC" does not: it is another quantity.
    """
    outside = _BRACKETED.sub("", _BRACKETED.sub("", link))
    return bool(re.match(r"[^\W\d]", outside)) and not re.search(r"[+*/^]|-(?!\w\w\w)", outside)


def refuse_second_answer(unread_link: str) -> None:
    if ";" in _BRACKETED.sub("", unread_link) or _NUMBER_THEN_NAME.search(
        _BRACKETED.sub("", unread_link)
    ):
        raise SeveralAnswersError
