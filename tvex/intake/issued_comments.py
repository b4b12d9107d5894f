"""Tells the comments that an answer file was issued with from those that a student wrote.

They are compared word by word, since mail programs break lines anew and editors lose letters.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import chain, islice, repeat
from typing import Literal

from tvex.intake.origin import folded
from tvex.intake.quoting import Line

_ORNAMENT = re.compile(r"[#\-–—_*]*")
_LOST = re.compile(r"[^!->@-~]")  # all but ASCII, and the "?" that stands for a lost letter
_MOST_WORDS = 500  # between two fields; comparing more takes too long
_SHORTEST_WORD = 4  # that is no option's letter, and no "yes"

_State = Literal["same", "other", "added"]
FieldOf = Callable[[str], str | None]  # gives the field that a line starts, if any


def are_issued(lines: Sequence[Line], blanks: Sequence[str]) -> bool:
    """Returns whether each comment stands just so in one of the blank files."""
    known = _comments(blanks)
    return all(line.text.strip() in known for line in lines if _is_comment(line.text))


def issued_comments(
    lines: Sequence[Line], blanks: Sequence[str], field_of: FieldOf, reworded: bool = False
) -> dict[int, bool]:
    """Returns the numbers of the issued comments' lines, each with whether nothing was added.

    With `reworded`, the student's file may be older than the blank ones, and have other words in
    the place of some.
    """
    known = _comments(blanks)
    found = {line.number: True for line in lines if line.text.strip() in known}
    if are_issued(lines, blanks):
        return found
    files = [_words_and_places(blank, field_of) for blank in blanks]
    for before, run, after in _runs(lines, field_of):
        if files and not all(line.number in found for line in run):
            typed = [word for line in run for word in _words(line.text)][:_MOST_WORDS]
            states = [_states(typed, _between(*file, before, after), reworded) for file in files]
            found = dict(_issued_lines(run, max(states, key=lambda s: s.count("same")))) | found
    return found


def _comments(blanks: Sequence[str]) -> set[str]:
    return {line.strip() for blank in blanks for line in blank.split("\n") if _is_comment(line)}


def _is_comment(text: str) -> bool:
    return text.lstrip().startswith("#")


def _words(text: str) -> list[str]:
    words = (word.lstrip("#").rstrip(".,;") for word in text.split())
    return [word for word in words if not _ORNAMENT.fullmatch(word)]


def _words_and_places(blank: str, field_of: FieldOf) -> tuple[list[str], dict[str, int]]:
    """Returns the words of all comments, and for each field how many of them come before it."""
    words: list[str] = []
    places = {}
    for text in blank.split("\n"):
        if _is_comment(text):
            words += _words(text)
        elif name := field_of(text):
            places[name] = len(words)
    return words, places


def _runs(lines: Sequence[Line], field_of: FieldOf) -> Iterator[tuple[str, list[Line], str]]:
    """Yields the comments between two fields, with the lines that may have broken off them."""
    before, goes_on = "", False
    run: list[Line] = []
    for line in lines:
        if name := field_of(line.text):
            yield before, run, name
            before, run, goes_on = name, [], False
        elif goes_on := _is_comment(line.text) or (goes_on and bool(line.text.strip())):
            run.append(line)
    yield before, run, ""


def _between(words: list[str], places: dict[str, int], before: str, after: str) -> list[str]:
    start, end = places.get(before, 0), places.get(after, len(words))
    return words[start if start <= end else 0 : end]  # a second copy of the file starts anew


def _states(typed: Sequence[str], issued: Sequence[str], reworded: bool) -> list[_State]:
    """Returns what each typed word is to the issued ones."""
    spellings = {spelling: w for w in issued if not w.isascii() for spelling in _spellings(w)}
    intact = set(issued)

    def restored(word: str) -> str:
        others = (spellings[spelling] for spelling in _spellings(word) if spelling in spellings)
        return word if word in intact else next(others, word)

    states: list[_State] = []
    matcher = SequenceMatcher(None, list(map(restored, typed)), issued, autojunk=False)
    for change, start, end, old_start, old_end in matcher.get_opcodes():
        is_rewording = reworded and change == "replace" and end - start <= old_end - old_start
        is_inside = start > 0 and end < len(typed)
        for word in typed[start:end]:
            is_term = len(word) >= _SHORTEST_WORD and word.replace("-", "").isalpha()
            is_other_word = is_rewording and (is_term or (is_inside and not word[0].isdigit()))
            states.append("same" if change == "equal" else "other" if is_other_word else "added")
    return states


def _issued_lines(run: Sequence[Line], states: Sequence[_State]) -> Iterator[tuple[int, bool]]:
    remaining = chain(states, repeat("added"))
    for line in run:
        own = list(islice(remaining, len(_words(line.text))))
        if "added" not in own and own.count("same") * 2 >= len(own):
            if own or not _is_comment(line.text):  # a bare "#" may be a line of a program
                yield line.number, True
        elif _is_comment(line.text) and own[:2] == ["same", "same"]:
            yield line.number, False


def _spellings(word: str) -> list[str]:
    """Returns what is left of a word that has lost its special letters, in each usual way."""
    ways = (word, unicodedata.normalize("NFKD", word), folded(word))
    return [_LOST.sub("", way).lower() for way in ways]
