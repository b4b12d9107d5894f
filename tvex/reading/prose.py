"""Words around a number that leave its value alone: "noch 251 verbleibende Fehler im Mittel"."""

import re

from tvex.numeric.counts import counted
from tvex.numeric.units import everyday_unit

_BEFORE = re.compile(
    r"(?:(?:ca|circa|zirka|etwa|rund|rd|ungefähr|gerundet|genau|exakt|also|about|around|approx"
    r"|approximately|roughly|exactly|(?:um )?(?:den )?faktor|(?:by )?(?:a )?factor(?: of)?"
    r"|(?:noch|weitere|zusätzlich|insgesamt|durchschnittlich|im mittel|im schnitt|alle|another"
    r"|(?:nach|after)(?! (?:zeile|spalte|stelle|position|row|column))"
    r"|a further|on average|in total|every|zeile|spalte|stelle|position|row|column"
    r"|nr)(?=\.? )"
    r"|(?:auf |um )?das(?= .*fache))(?![^\W\d])\.? ?)+",
    re.IGNORECASE,
)
_AFTER = re.compile(
    r"(?: ?\((?:auf|ab)?(?:gerundet|rounded(?: up)?)\)| (?:auf)?gerundet| rounded(?: up)?"
    r"| \(?(?:to )?\d (?:s\.? ?f|d\.? ?p|sig\.? figs?)\.?\)?"
    r"| ?\[-\]| (?:werden|sind|are)| (?:beseitigt|gefunden|entfernt|removed|found)"
    r"| (?:übrig|nötig|notwendig|erforderlich|benötigt|lang|insgesamt|zusätzlich|im mittel"
    r"|im (?:durch)?schnitt|left|remain(?:ing)?|needed|required|on average|in total)"
    r"|(?:(?<=mal)|(?<=times)) (?:so (?:hoch|groß|lange?|viele?)|as (?:high|large|long|many|much))"
    r"|(?<=\d),-+(?= ?(?:€|EUR|$))|[.,;])$|(?<=\d),-+(?= ?(?:€|EUR))"
    r"|(?<=\d)\.(?= (?:zeile|spalte|stelle)$)",
    re.IGNORECASE,
)
_MOST_TAILS = 5
# An adjective or participle, known by its ending. It counts as one only before a noun.
_ATTRIBUTE = re.compile(
    r"(?<= )(?:(?:noch|nicht|not|yet) ){0,2}"
    r"(?:[a-zäöüß-]{2,30}(?:(?:end|[^e]t|et|en|bar|ig|lich|isch|los|ll)e[nr]?|ed|ing|able|ant|al)"
    r"|neue|new|random|extra) (?=(?P<next>[^\W\d]+(?:-[^\W\d]+)?))"
)
_CHANGES_VALUE = re.compile(
    r"doppel|halb|fach|hundert|tausend|illi|dutzend|quadr|kehr|inver|recipro|doubl|tripl|halv"
    r"|squar|cubed|hundred|negat|decimal|octal|dual"
)
_MOST_ATTRIBUTES = 3


def bare(text: str) -> str:
    """Returns one side of an equals sign without hedges, remarks and closing punctuation."""
    if before := _BEFORE.match(text):
        text = text[before.end() :]
    if text[-1:].isdigit() and ",-" not in text:
        return text.strip()
    text = text.rstrip(".,;")
    for _ in range(_MOST_TAILS):
        text, found = _AFTER.subn("", text)
        if not found:
            break
    return text.strip()


def without_attributes(text: str) -> str:
    """Turns "251 nicht gefundene Fehler" into "251 Fehler"."""
    for _ in range(_MOST_ATTRIBUTES):
        shorter = _ATTRIBUTE.sub(lambda match: "" if _is_attribute(match) else match[0], text)
        if shorter == text:
            break
        text = shorter
    return text


def _is_attribute(match: re.Match[str]) -> bool:
    word, noun = match[0].split()[-1], match["next"]
    if _CHANGES_VALUE.search(word) or (everyday_unit(word) and not counted(word)):
        return False
    return len(noun) > 1 and everyday_unit(noun) is not None
