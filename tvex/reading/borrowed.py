"""What an answer takes from its exercise's own text: "Fahrten", "per 1000 lines".

A wording is two lines, the second with the question. In each, a tab parts German from English.
"""

import re
from functools import lru_cache

from tvex.numeric.counts import counted
from tvex.numeric.units import Unit, everyday_unit
from tvex.reading.prose import bare
from tvex.reading.words import as_digits, scale

_MATH = re.compile(r"\$[^$]*\$|`[^`]*`|\{\w+\}")
_WORD = re.compile(r"[^\W\d_]{3,}(?:-[^\W\d_]+)?")
_IS_CAPITALISED = re.compile(r"[A-ZÄÖÜ][a-zäöü]")
# The "input" of "how many input patterns".
_COUNTED = re.compile(r"\bmany (?!of |are |is )((?:[\w-]+ ){1,2}?)\w+s\b")
_AFTER_FULL_STOP = re.compile(r"(?:^|[.?!:] )[^\W\d_]+")
_ENDINGS = re.compile(r"(?:e[nrs]?|ern|[ns]|ies|y)$")
_UMLAUTS = str.maketrans("äöü", "aou")
_SHORTEST_STEM = 3
# After a number these say more than what it counts, or are no nouns although they end in s.
_NO_COUNT = re.compile(
    r"wurzel|quadrat|kehrwert|logarithm|potenz|dutzend|paar|prozent|promille|viel(?:e|fach)|fache"
    r"|grenze|schranke|minimum|maximum|gegenteil|differenz|rest$|quartal|semester|schicht|(?:tag|jahr"
    r"|stunde|minute|sekunde|woche|monat)(?:e?[ns]?)$|root|square|power|dozen|pair|bound|limit"
    r"|(?:hundred|thousand|illion|halve|shift|decade)s?$|^(?:less|unless|plus|minus|versus|this|thus"
    r"|has|was|does|its|yes|perhaps|always|exceeds|fails|misses|equals|doubles|differs|sie|ihre?n?)$"
)
_PER_AMOUNT = re.compile(
    r"(?:/|\b(?:je|pro|per|auf|in) ) ?\(?(\d{1,3}(?:[ .,]000)+|\d+|10\^\(?\d\)?) ?([^\W\d_]+)"
    r"(?: of code)?\)?",
    re.IGNORECASE,
)
_PER = re.compile(r"\b(?:je|pro|per) ", re.IGNORECASE)
_PERIOD = re.compile(r"\b(?:je|pro|per|im|[ai]n einem|[io]n (?:a|one)) (\w{3,})")
_FRACTION = re.compile(r"\(\(([^\d()]*)\)/\(([^()]*)\)\)$")
_PER_MULTIPLE = re.compile(r"/ ?([^\W\d_]+)$")


def is_borrowed_noun(word: str, wording: str, *, after_per: bool) -> bool:
    """Returns whether `word` is a noun, singular or plural, that `wording` uses too.

    A German noun is known by its capital, an English one by its plural or by "per" before it.
    """
    if not wording or _NO_COUNT.search(word.lower()):
        return False
    if scale(word, "en") or as_digits(word) != word:
        return False
    nouns, english = _vocabulary(wording)
    stems, may_be_english = _stems(word), after_per or word.endswith("s")
    return not stems.isdisjoint(nouns) or (may_be_english and not stems.isdisjoint(english))


@lru_cache(maxsize=256)
def _vocabulary(wording: str) -> tuple[set[str], set[str]]:
    """The stems of the words that are surely part of a noun, and those of all English words."""
    nouns: list[str] = []
    english: list[str] = []
    for line in wording.splitlines():
        de, _, en = (_MATH.sub("0", text) for text in line.partition("\t"))
        nouns += filter(_IS_CAPITALISED.match, _WORD.findall(_AFTER_FULL_STOP.sub(" ", de)))
        nouns += _WORD.findall(" ".join(_COUNTED.findall(en)))
        english += _WORD.findall(en)
    return set().union(*map(_stems, nouns)), set().union(*map(_stems, english))


def _stems(word: str) -> set[str]:
    plain = word.lower().translate(_UMLAUTS)
    stems = (plain, plain[:-1] if plain.endswith(("n", "s")) else plain, _ENDINGS.sub("", plain))
    return {stem for stem in stems if len(stem) >= _SHORTEST_STEM}


def without_asked_amount(text: str, expected: Unit) -> str:
    """Turns "74 faults per 1000 lines" into "74 faults" if the question asks for just that."""
    if expected.words or not (asked := _asked_amounts(expected.wording)):
        return text
    spelled = as_digits(_PER.sub("/", _FRACTION.sub(r" \1/\2", text)))
    if (match := _PER_AMOUNT.search(spelled)) and match.end() == len(spelled):
        amount = _amount(match[1], match[2])
    elif (match := _PER_MULTIPLE.search(spelled)) and counted(match[1]):
        amount = _amount("1", match[1])  # per kLOC
    else:
        return text
    return bare(spelled[: match.start()].rstrip()) if amount in asked else text


def is_asked_period(word: str, wording: str) -> bool:
    """Returns whether `word` is the first period in the question, as in "downtime per year"."""
    named = map(everyday_unit, _PERIOD.findall(wording.rpartition("\n")[2]))
    asked, typed = next(filter(None, named), None), everyday_unit(word)
    return bool(
        asked and typed and (asked.dimension, asked.ratio) == (typed.dimension, typed.ratio)
    )


@lru_cache(maxsize=256)
def _asked_amounts(wording: str) -> set[tuple[int, str]]:
    question = wording.rpartition("\n")[2]
    return {_amount(*match.groups()) for match in _PER_AMOUNT.finditer(question)}


def _amount(numeral: str, noun: str) -> tuple[int, str]:
    """How many of what: 1000 Codezeilen, 1000 lines and 1 kLOC are the same amount."""
    digits = re.sub(r"\D", "", numeral)
    number = 10 ** int(digits[2:]) if "^" in numeral else int(digits)
    label, size = counted(noun) or ("", 1)
    is_line = label == "NLOC" or noun.lower().endswith(("zeilen", "lines"))
    return number * size, "NLOC" if is_line else noun.lower()
