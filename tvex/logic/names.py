"""Finding known names in a list as people write it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from tvex.errors import AuthorError
from tvex.logic.problems import over_limit, several_answers, unknown_name, unreadable

MAX_NAMES = 500  # in one answer

_WORD = re.compile(r"[^\W_]+")
_FILLERS = {"und", "and", "sowie"}
_NONE = re.compile(
    r"(?:(?:es gibt |there (?:are|is) )?(?:keine?[rs]?|nichts|leer|leere menge|none|nothing"
    r"|empty(?: set)?)|[∅ø⌀]|\\?(?:emptyset|varnothing)|\{ ?\}|\[ ?\]|\( ?\))\.?",
    re.I,
)
# Bullets and the numbers or titles of groups, where a line or a group starts.
_LABEL = re.compile(
    r"^(?:[-*•·] |\(?\d{1,2}[.):] )"
    r"|\b(?:gruppe|klasse|group|class) ?\d{1,2} ?[:=]"
    r"|(?<![^\s,;])(?P<title>\w{1,12}) ?[:=] ?(?=[{\[])",
    re.I | re.M,
)
_INSIDE_NAME = re.compile(r"[-/_.:@='\"()\[\] ]*")
# No dash and no ellipsis: "a - c" may stand for everything from a to c.
_BETWEEN_NAMES = re.compile(r"(?:[\s,;|/&+=≡~↔⇔(){}\[\]'\"`$*·]|<[-=]>|\.(?!\.))*")


@lru_cache(maxsize=4096)
def _squashed(spelling: str) -> str:
    return "".join(_WORD.findall(spelling)).casefold()


@dataclass(frozen=True)
class Found:
    name: str
    gap: str  # the text between the name before and this one


class Vocabulary:
    """Names and their other spellings. Case, spaces and punctuation inside them do not count."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str]) -> None:
        self._names: dict[str, str] = {}
        spellings = {name: name for name in names}
        if strangers := set(aliases.values()) - set(spellings):
            raise AuthorError(f"an alias stands for {min(strangers)!r}, which is not a name")
        for spelling, name in (*spellings.items(), *aliases.items()):
            other = self._names.setdefault(squashed := _squashed(spelling), name)
            if other != name or not squashed:
                raise AuthorError(
                    f"the spelling {spelling!r} does not tell {name!r} from {other!r}"
                )
        self._longest = max(map(len, self._names), default=0)

    def find(self, text: str) -> list[Found]:
        """Returns every name in the order typed.

        Raises `Problem` unless all of the text is understood.
        """
        if _NONE.fullmatch(text):
            return []
        text = _LABEL.sub(self._without_label, text.replace("\\{", "{").replace("\\}", "}"))
        found, position = [], 0
        spans = self._spans(text)
        if len(spans) > MAX_NAMES:
            raise over_limit(MAX_NAMES, "Namen", "names")
        for name, start, end in spans:
            found.append(Found(name, text[position:start]))
            # The bracket that closes "sa0(G1a)" belongs to the name.
            spelling = text[start:end]
            is_open = len(re.findall(r"[(\[]", spelling)) > len(re.findall(r"[)\]]", spelling))
            closing = re.compile(r" *[)\]]").match(text, end) if is_open else None
            position = closing.end() if closing else end
        for gap in (*(item.gap for item in found), text[position:]):
            if not _BETWEEN_NAMES.fullmatch(_WORD.sub(" ", gap)):
                raise unreadable(gap)
        if not found:
            raise unreadable(text)
        return found

    def _without_label(self, label: re.Match[str]) -> str:
        return label[0] if _squashed(label["title"] or "") in self._names else ""

    def _spans(self, text: str) -> list[tuple[str, int, int]]:
        """The one way to cut the words into names."""
        words = list(_WORD.finditer(text))
        # For each count of words that can be cut: the last step there, and the number of ways.
        steps: dict[int, tuple[int, str | None]] = {0: (0, None)}
        ways = [1] + [0] * len(words)
        for first in range(len(words)):
            if ways[first]:
                for after, name in self._names_from(first, words, text):
                    ways[after] = min(2, ways[after] + ways[first])
                    steps[after] = (first, name)
        if not ways[-1]:
            rest = text[words[max(steps)].start() :]
            if re.match(r"(?:oder|or)\b", rest, re.I):
                raise several_answers()
            raise unknown_name(re.split(r"[,;\n}]", rest)[0])
        if ways[-1] > 1:
            raise unreadable(text)
        spans, after = [], len(words)
        while after:
            first, name = steps[after]
            if name is not None:
                spans.append((name, words[first].start(), words[after - 1].end()))
            after = first
        return spans[::-1]

    def _names_from(
        self, first: int, words: list[re.Match[str]], text: str
    ) -> Iterable[tuple[int, str | None]]:
        spelling = ""
        for last in range(first, len(words)):
            gap = text[words[last - 1].end() : words[last].start()] if last > first else ""
            spelling += words[last][0].casefold()
            if len(spelling) > max(self._longest, 5) or not _INSIDE_NAME.fullmatch(gap):
                return
            if spelling in self._names:
                yield last + 1, self._names[spelling]
            elif last == first and spelling in _FILLERS:
                yield last + 1, None
