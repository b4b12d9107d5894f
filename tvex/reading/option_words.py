"""Whether a few typed words pick out an option: "Verschleiß" for "Verschleißphase"."""

import re
from collections.abc import Mapping, Sequence

from tvex.reading.remarks import ARTICLES, is_idle_word

_WORD = re.compile(r"[^\W_]+")
_FEW_WORDS = re.compile(r"[^\W_]+(?:[- ]+[^\W_]+){0,11}")
_ENDING = re.compile(r"(?<=\w{4})(?:ung|ing|ion|ell|al|ly|e[dnrs]?|[st])$")
_UMLAUT = re.compile("(?<=[aou])e")
_PLAIN = str.maketrans("äöü", "aou")
_NOT = "not"
_SAME_SENSE = {
    **dict.fromkeys(("kein", "keine", "keiner", "keins", "keines", "nicht", "nichts"), _NOT),
    **dict.fromkeys(("nie", "weder", "ohne", "no", "none", "neither", "never", "without"), _NOT),
    **dict.fromkeys(("cannot", "nothing", "free"), _NOT),
    **{"oder": "or", "und": "and", "sowohl": "and", "nur": "only", "alle": "all", "beide": "both"},
}
# Whoever leaves one of these out of an option says something else.
_TURNING = {_NOT, "or", "both", "all"}
_REVERSING = re.compile("frei|los|less")
# What stands before a word in a compound is longer than "un", "non" or "nicht".
_SHORTEST_FIRST_PART = 6
_SHORTEST_PART = 4


class OptionWords:
    def __init__(self, texts: Mapping[str, Sequence[str]]) -> None:
        """`texts` has each option's text in every language, by its letter."""
        self._options = [(letter, _words(text)) for letter, row in texts.items() for text in row]

    def fitting(self, text: str) -> set[str]:
        """Returns the letters of the options that have all the typed words, in their order."""
        return {letter for letter, _ in self._fits(self._typed(text))}

    def describe(self, text: str, letter: str) -> bool:
        """Returns whether the words fit the option `letter`, though they may fit others too."""
        typed = self._typed(text)
        options = [words for other, words in self._fits(typed) if other == letter]
        return any(self._denies_alike(typed, words) for words in options)

    def is_telling(self, word: str) -> bool:
        """Returns whether `word` points to some options, or rules out those with an "and"."""
        if _words(word) == ["only"]:
            return any("and" in words for _, words in self._options)
        return 0 < len(self.fitting(word)) < len({letter for letter, _ in self._options})

    def only_fit(self, text: str) -> str | None:
        """Returns the letter of the one option that fits, unless the words change its sense."""
        typed = self._typed(text)
        fits = self._fits(typed)
        if len({letter for letter, _ in fits}) != 1:
            return None
        agree = (_keeps_sense(typed, own) and self._denies_alike(typed, own) for _, own in fits)
        return fits[0][0] if any(agree) else None

    def _denies_alike(self, typed: list[str], option: list[str]) -> bool:
        """Of "the mean, but not the variance", neither "variance" nor "mean not" is a part."""
        if _NOT not in option or typed == option[:1]:
            return True
        if _NOT in typed:
            return typed[-1] != _NOT or option[-1] == _NOT
        affirmed = option[: option.index(_NOT)]
        wanted = (word for word in typed if word != "only")
        return all(any(self._is_form_of(word, own) for own in affirmed) for word in wanted)

    def _typed(self, text: str) -> list[str]:
        return [word for word in _typed(text) if not self._is_common_head(word)]

    def _fits(self, typed: list[str]) -> list[tuple[str, list[str]]]:
        if not any(len(word) > 1 and word.isalpha() and word != "only" for word in typed):
            return []
        wanted = [word for word in typed if word != "only"]
        # "Gamma-Verteilung" may be one word in the option. A whole word beats a part of one.
        for words, fits in (
            (wanted, str.__eq__),
            (wanted, self._is_form_of),
            (["".join(wanted)], self._is_form_of),
        ):
            found = []
            for letter, option in self._options:
                rest = iter(option)
                if all(any(fits(word, other) for other in rest) for word in words):
                    found.append((letter, option))
            if found:
                return found
        return []

    def _is_form_of(self, word: str, other: str) -> bool:
        """True for another ending, a part of a compound, and "Frühphase" for "Frühausfälle"."""
        if word == other or len(word) < _SHORTEST_PART or not word.isalpha():
            return word == other
        for stem in (_ENDING.sub("", word), *self._without_common_head(word)):
            place = other.find(stem)
            if place == 0 or place >= _SHORTEST_FIRST_PART:
                return not _REVERSING.search(other, place + len(stem))
        return False

    def _without_common_head(self, word: str) -> list[str]:
        cuts = range(_SHORTEST_PART, len(word))
        return [word[:cut] for cut in cuts if self._is_common_head(word[cut:])]

    def _is_common_head(self, part: str) -> bool:
        """Whether compounds in several options end in `part`, as in "phase". It tells nothing."""
        ending = {
            letter
            for letter, words in self._options
            for word in words
            if word.endswith(part) and len(word) >= len(part) + _SHORTEST_FIRST_PART
        }
        return len(part) > _SHORTEST_PART and len(ending) > 1


def _words(text: str) -> list[str]:
    words = _WORD.findall(text.casefold().replace("n't", " not"))
    return [_SAME_SENSE.get(word) or _UMLAUT.sub("", word.translate(_PLAIN)) for word in words]


def _typed(text: str) -> list[str]:
    text = text.strip().rstrip(".!")
    if not _FEW_WORDS.fullmatch(text):
        return []
    words = _WORD.findall(text.lower())
    if all(map(is_idle_word, words)):
        return []
    return _words(" ".join(word for word in words if word not in ARTICLES or len(word) == 1))


def _keeps_sense(typed: list[str], option: list[str]) -> bool:
    if set(typed) <= {*_TURNING, "and", "only"}:
        return typed == option[:1]  # "none" means "none of them", not "… if no current flows"
    if "only" in typed and "and" in option and "and" not in typed:
        return False
    return _TURNING & set(typed) == _TURNING & set(option)
