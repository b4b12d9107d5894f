"""Finds the bracket that has no partner, and says where it stands."""

from collections.abc import Iterable

from tvex.logic.problems import Code, Problem, ending
from tvex.quoting import quoted
from tvex.text import LANGUAGES, Lang, Text

_MOST_QUOTED = 25  # characters beside the bracket
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_UNCLOSED = Text("Die Klammer {} wird nicht geschlossen.", "The bracket {} is not closed.")
_UNOPENED = Text("Zur Klammer {} fehlt die öffnende.", "The bracket {} has no opening one.")
_MISMATCHED = Text("Die Klammer {} wird mit {} geschlossen.", "The bracket {} is closed with {}.")
_BEFORE = Text("vor {}", "before {}")
_AFTER = Text("nach {}", "after {}")
_AT_THE_START = Text("am Anfang", "at the start")
_AT_THE_END = Text("am Ende", "at the end")
_IN_LINE = Text("in Zeile {}", "in line {}")


def lone_bracket(
    text: str, places: Iterable[int], *, shapes_match: bool, fresh_starts: Iterable[int] = ()
) -> Problem | None:
    """Returns the problem with the first bracket that lacks its partner, if there is one.

    Only the characters at `places` count. With `shapes_match`, "]" does not close "(".
    No pair of brackets reaches across one of `fresh_starts`.
    """
    opened: list[int] = []
    starts = set(fresh_starts)
    for place in sorted({*places, *starts}):
        if place in starts and opened:
            break
        if text[place] in _CLOSERS:
            opened.append(place)
        elif text[place] in _CLOSERS.values():
            if not opened:
                return _problem(_UNOPENED, text, place)
            if shapes_match and _CLOSERS[text[opened[-1]]] != text[place]:
                return _mismatch(text, opened, place)
            opened.pop()
    return _problem(_UNCLOSED, text, opened[-1]) if opened else None


def _mismatch(text: str, opened: list[int], closing: int) -> Problem:
    if any(_CLOSERS[text[place]] == text[closing] for place in opened):
        return _problem(_UNCLOSED, text, opened[-1])
    return _problem(_MISMATCHED, text, opened[-1], closing)


def _problem(message: Text, text: str, *places: int) -> Problem:
    def sentence(lang: Lang) -> str:
        return message[lang].format(*(_located(text, place, lang) for place in places))

    return Problem(Code.UNREADABLE, Text(*map(sentence, LANGUAGES)))


def _located(text: str, place: int, lang: Lang) -> str:
    """Returns the bracket with its line, and the text on its inner side."""
    words = [quoted(text[place], lang)]
    if "\n" in text.strip():
        words.append(_IN_LINE[lang].format(text.count("\n", 0, place) + 1))
    if text[place] in _CLOSERS:
        rest = text[place + 1 :].partition("\n")[0].strip()
        side = rest and _BEFORE[lang].format(quoted(rest, lang, _MOST_QUOTED))
        return " ".join([*words, side or _AT_THE_END[lang]])
    lead = text[:place].rpartition("\n")[2].strip()
    side = lead and _AFTER[lang].format(quoted(ending(lead), lang))
    return " ".join([*words, side or _AT_THE_START[lang]])
