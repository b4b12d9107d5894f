"""Tells the lines that a mail's sender wrote from those that they quote."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from tvex.intake.origin import name_words

_MARKS = re.compile(r"(?: ?>)+ ?")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060]")
_WROTE = re.compile(r"\b(?:schrieb|geschrieben|wrote|writes|Zitat von|Quoting)\b.*:$")
_DATE_OR_ADDRESS = re.compile(r"\d\.\d\d?\.|\d:\d\d|\b20\d\d\b|\w@\w")
_WRAPPED_START = re.compile(r"(?:Am|On) .*\d")
_BANNER = re.compile(
    r"[-_ ]*(?:Anfang der |Begin )?(?:urspr\S+|original|weitergeleiteten?|forwarded)[- ]?"
    r"(?:nachricht|message|mitteilung|e?-?mail)[-_: ]*",
    re.IGNORECASE,
)
_HEADER = re.compile(r"\*?(von|from|gesendet|sent|datum|date|an|to|cc|betreff|subject):", re.I)
_LONGEST_HEADING = 300
_HEADER_LINES = 6


class Line(NamedTuple):
    number: int  # from 1
    text: str  # without the marks of quoting
    marks: str = ""  # "> > "
    depth: int = 0  # in how many quotes it stands
    is_heading: bool = False  # of a quote: "On Monday, Erika wrote:"
    is_foreign: bool = False  # quoted from someone other than the sender


def split_lines(text: str, is_mail: bool = False, names: Collection[str] = ()) -> list[Line]:
    """Returns the lines of a text, each with its depth of quoting.

    In a mail, all that follows a heading such as Outlook's "From:" block is quoted too, even
    without a `>`. `names` are the sender's.
    """
    lines = []
    for number, raw in enumerate(_INVISIBLE.sub("", text).split("\n"), start=1):
        marks = match[0] if (match := _MARKS.match(raw)) else ""
        lines.append(Line(number, raw[len(marks) :], marks, marks.count(">")))
    return list(_under_headings(lines, name_words(names))) if is_mail else lines


def _under_headings(lines: Sequence[Line], sender: Collection[str]) -> Iterable[Line]:
    unmarked: list[int] = []  # for each open quote without marks, the depth of its heading
    foreign: dict[int, bool] = {}  # for a depth, whether someone else wrote it
    heading_ends, in_heading = 0, False
    for place, line in enumerate(lines):
        if not line.text.strip():
            yield line._replace(depth=line.depth + len(unmarked))
            continue
        unmarked = [depth for depth in unmarked if depth <= line.depth]
        foreign = {depth: flag for depth, flag in foreign.items() if depth <= line.depth}
        if place >= heading_ends and (length := _heading_length(lines, place)):
            heading_ends = place + length
            below = lines[heading_ends : heading_ends + _HEADER_LINES]
            if next((other.depth for other in below if other.text.strip()), 0) > line.depth:
                heading = " ".join(other.text for other in lines[place:heading_ends]).strip()
                is_other = bool(sender) and name_words([heading]).isdisjoint(sender)
                foreign[line.depth] = is_other and bool(_WROTE.search(heading))
            elif not in_heading:
                unmarked.append(line.depth)
        in_heading = place < heading_ends
        yield line._replace(
            depth=line.depth + len(unmarked),
            is_heading=in_heading,
            is_foreign=foreign.get(line.depth - 1, False),
        )


def _heading_length(lines: Sequence[Line], place: int) -> int:
    """Returns how many lines from this one on introduce a quote."""
    texts = [line.text.strip() for line in lines[place : place + _HEADER_LINES]]
    if len(texts[0]) > _LONGEST_HEADING:
        return 0
    if _BANNER.fullmatch(texts[0]):
        return 1
    if _HEADER.match(texts[0]):
        block = texts[: texts.index("")] if "" in texts else texts
        headers = {found[1].lower(): n for n, t in enumerate(block) if (found := _HEADER.match(t))}
        if len(headers) > 1 and headers.keys() & {"von", "from"}:
            return max(headers.values()) + 1
    for length in (1, 2) if _WRAPPED_START.match(texts[0]) else (1,):
        heading = " ".join(texts[:length])[:_LONGEST_HEADING]
        if _WROTE.search(heading) and _DATE_OR_ADDRESS.search(heading):
            return length
    return 0
