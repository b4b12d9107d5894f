"""What people write around an answer without changing it: "nur G1b/0", "14 Bit reichen, weil …".

A word is dropped only if it is listed here, or if the exercise itself uses it. Any other word may
deny, hedge or convert the answer, and so keeps the text from being understood.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from tvex.numeric.counts import counted
from tvex.numeric.units import everyday_unit
from tvex.reading.chains import TURNING
from tvex.reading.tokens import CONSTANTS, FUNCTIONS
from tvex.reading.words import as_digits, scale, without_ordinals


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ARTICLES = _words("der die das den dem des ein eine einer einem einen eines the a an")
# These need a word after them: "5 in" is a length.
_LEADING = ARTICLES | _words("mit in im bei auf für als zum von with of at for as from")
_ANYWHERE = _words(
    """nur lediglich allein einzig noch schon bereits also somit daher damit folglich dann jeweils
    genau exakt so insgesamt es sie er wir ich man ist sind wird werden hat haben gibt sich darf
    dürfen sein muss müssen soll sollte beträgt betragen ergibt ergeben lautet lauten gilt erhält
    bekommt kommt kommen heraus raus bleibt bleiben verbleiben übrig braucht brauchen benötigt
    nötig reicht reichen genügt genügen erwartet erwarten trifft treffen zu richtig korrekt stimmt
    stimmen komme erhalte dauert dauern klar beispiel bspw z.b
    only just alone still already thus hence therefore then exactly altogether it it's they we i
    you there is are be will has have must should get gets need needs needed required suffice
    suffices enough expect expected remain remains remaining applies apply works correct example
    e.g"""
)
# Harmless beside a number, but "nearly all" are not all.
_BY_NUMBERS = _words(
    """etwa ca circa rund ungefähr ungef knapp gut gerundet höchstens maximal mindestens wenigstens
    minimal about around roughly approx approximately nearly almost some rounded minimum maximum"""
)
_BEFORE = _words(
    """antwort antworten lösung ergebnis option optionen möglichkeit wert anzahl anteil bereich
    wahrscheinlichkeit nummer nr spalte sp zeile bit erst zuerst zunächst steigt wächst
    answer answers solution result option options value number no. range interval probability
    chance column col row line bit first grows rises additional"""
)
_AFTER = _words(
    """wahrscheinlichkeit aller möglichkeiten kombinationen belegungen eingaben leute verschiedene
    probability chance all possibilities combinations inputs distinct different cases fälle fällen
    system test nach after"""
)
# Each says nothing beyond the answer before it. Alone, its words might.
_PHRASES = re.compile(
    r"(?:(?P<bound>oder mehr|or more|at (?:most|least))|of the time|sonst (?:keine?r?|nichts)"
    r"|(?:siehe|see) [^\W\d]\w*|zu erwarten|nothing else|no others?|(?:auf|ab)gerundet"
    r"|rounded (?:up|down)"
    r"|(?:auf|to|mit|with)? ?\d (?:signifikante |gültige |significant |decimal )?"
    r"(?:(?:nachkomma)?stellen|ziffern|digits|figures|places)(?: gerundet| genau)?"
    r"|(?:(?<=mal )|(?<=fach )|(?<=times )|(?<=\dx ))"
    r"(?:so (?:groß|hoch)|höher|größer|besser|länger|higher|larger|greater|better|longer)"
    r"|:-?\))(?=\)?$)",
    re.IGNORECASE,
)
# Not to be borrowed from the exercise: each may deny, hedge, compare or convert.
_TELLING = re.compile(
    r"nicht\w*|nie\w*|kein\w*|ohne|außer|weder|no[nrt]?|none|never|neither|without|except|cannot"
    r"|falsch\w*|wrong|false|incorrect|oder|or|bzw|aber|but|sondern|statt|anstelle|instead|und|and"
    r"|sowie|plus|minus|pro|je|per|durch|mal|over|bis|to|up|alle[mnrs]?|all|jede[mnrs]?|each|every"
    r"|mehr\w*|weniger|more|less|fewer|than|über\w?|unter\w?|above|below|under|beyond|ander\w+"
    r"|others?|rest|übrige\w*|(?:ober|unter|außer)halb|outside|gegen\w*|opposite|umgekehrt\w*"
    r"|revers\w*|rechts|right|unten|bottom|hinten|letzte\w*|last|ende?|wenn|falls|if|unless|ob"
    r"|(?:größer|kleiner|höher|niedriger|geringer|kürzer|länger)\w*|(?:larg|small|high|low|great"
    r"|short|long)er|vielleicht|eventuell|maybe|perhaps|\w*(?:doppel|halb|hälfte|fach|quadr|kehr"
    r"|invers|invert|recipro|doubl|tripl|hal[fv]|squar|negat|[ck]omplement|logarith|de[cz]imal"
    r"|binär|binary|hexa|o[ck]tal)\w*|um|by|kann|könn\w+|wäre|can|could|may|might|would|fast"
    r"|nach|vor|after|before|past|viel\w*|wenig\w*|too|many|much|few|weiter\w*|further"
    r"|links|left|neben|next|beside"
)
_USUAL_WAY = re.compile(
    r",? \(?(?:von (?:links|oben)(?: nach (?:rechts|unten))?|from (?:the )?(?:left|top)"
    r"|(?:from )?(?:left to right|top to bottom))\)?$"
)
_OTHER_WAY = re.compile(r"von (?:rechts|unten)|from (?:the )?(?:right|bottom)|right to left")
_DENIAL = re.compile(r"kein\w*|none|no", re.IGNORECASE)
_REASON = re.compile(r"(?:[,;]? | ?\()(?:da|weil|denn|because|since) (?P<why>.+)", re.I | re.S)
RESERVATION = re.compile(
    r"\?|\b(?:aber|but|oder|or|bzw|außer|except|unless|vielleicht|maybe|perhaps|eventuell|evtl"
    r"|wenn|falls(?= )|if|meist\w*|most\w*|fast|almost|manchmal|sometimes|teil(?:s|weise)|partly"
    r"|doch|jedoch|sonst|otherwise|ansonsten|eher|rather|auch|too"
    r"|\w*sicher|\w*sure|geraten|guess\w*|ahnung|wei(?:ß|ss) (?:\w+ ){0,2}nicht|no idea"
    r"|(?:not|don't) know|nicht wei(?:ß|ss)|eigentlich|actually|ebenso|ebenfalls|as well)\b",
    re.IGNORECASE,
)
_CONCLUSION = re.compile(
    r"[→⇒]|[-=]>|\b(?:also|somit|daher|folglich|so|thus|hence|therefore)\b", re.IGNORECASE
)
_NUMERAL = re.compile(r"(?<![\w^])\d+(?:[.,]\d+)?(?:e-?\d+)?")
_RULED_OUT = re.compile(r"\b(?:nicht|not|zu wenig|too few)\b|n't")
_ARTICLE_A = re.compile(r"\ba (?=[a-z]{3})(?!and|also|applies|holds)")
_WORD = r"(?:z\. ?B\.|e\.g\.|no\.(?= \d)|[^\W\d_]+(?:[-'][^\W\d_]{1,20})?\.?)"
_FIRST = re.compile(rf"({_WORD})(?:[:,]? +|[:,]\s*)(?=\S)", re.IGNORECASE)
_LAST = re.compile(rf"(?<=\S)(?:,? +|(?<=%)|,)({_WORD})$", re.IGNORECASE)
_BRACKETED = re.compile(r"(?<=\S) \(((?:[^\W\d_]{2,}+[-. ]*+)++)\)$")
_EXCESS = _words("länger mehr longer more")  # harmless only if the question asks how much more
_HOW_MUCH_MORE = re.compile(
    r"\n.*\b(?:[Mm]ehr|länger|weiter|zusätzlich|more|longer|further|excess)"
)
_CLOSING = " .!,;"
_MOST_TRIES = 40


class Trimmed(NamedTuple):
    text: str
    # A word of the exercise was dropped. It may have named another quantity than the one asked.
    borrowed: bool


@dataclass(frozen=True)
class Remarks:
    wording: str  # the exercise's text
    is_content: Callable[[str], bool]  # true for a word that must never be dropped
    has_unit: bool = False  # then an unknown word after a number may be another unit
    # False for names and options: "knapp 3" is 3, but "knapp SIL 3" may have missed it.
    has_digits: bool = True

    def trimmed(self, text: str) -> Iterator[Trimmed]:
        """Yields `text`, and then ever shorter ones without the remarks at their ends."""
        return islice(self._shortened(Trimmed(text, False)), _MOST_TRIES)

    def _shortened(self, whole: Trimmed | None) -> Iterator[Trimmed]:
        # The start comes back after each cut at the end, since some of it may be understood.
        is_cut = False
        while whole and whole.text:
            rest: Trimmed | None = whole
            while rest:
                yield rest
                rest = self._without_first_word(rest)
            shorter = self._without_remark(whole) or self._without_last_word(whole, is_cut)
            is_cut = is_cut or bool(shorter and shorter.text != whole.text.rstrip(_CLOSING))
            whole = shorter

    def _without_first_word(self, whole: Trimmed) -> Trimmed | None:
        first = _FIRST.match(whole.text)
        rest = whole.text[first.end() :] if first else ""
        # "a" and "I" are words only before another word.
        if not first or (len(first[1]) == 1 and not re.match(r"[^\W\d]{3}", rest)):
            return None
        if first[1].lower() == "a" and without_ordinals(rest) != rest:
            return None  # "a fourth" is not the fourth
        if TURNING.match(whole.text):
            return None  # without its "von", "von unten: 101" would have a harmless label
        if first[1].lower() == "zu" and not re.match(r"\d|erwart|etwa|ca|rund", rest):
            return None  # "zu früh"
        return self._dropping([first[1]], _BEFORE | _LEADING, whole, rest)

    def _without_last_word(self, whole: Trimmed, is_cut: bool) -> Trimmed | None:
        last = _LAST.search(whole.text)
        if not last or len(last[1]) == 1:
            return None
        rest, word = whole.text[: last.start()], last[1].lower()
        # "Keine Antwort" and "no solution" do not say "none".
        if (_DENIAL.fullmatch(rest) and word in _BEFORE) or (word in _LEADING and not is_cut):
            return None
        # "3 s zu lang" and "57 % gut" say more than their numbers.
        if word == "gut" or (word == "zu" and not re.search("trifft|treffen", rest, re.I)):
            return None
        if rest.lower() == "a" and not is_idle_word(word):
            return None  # an article, and not the first option
        if word in _EXCESS and not rest[-1].isdigit() and _HOW_MUCH_MORE.search(self.wording):
            return Trimmed(rest, True)
        found = self._dropping([last[1]], _AFTER | _LEADING, whole, rest)
        may_be_unit = self.has_unit and rest[-1].isdigit()
        return None if may_be_unit and not is_idle_word(word.rstrip(".")) else found

    def _without_remark(self, whole: Trimmed) -> Trimmed | None:
        text = whole.text
        if text[-1] in _CLOSING and not text.endswith(".."):
            return whole._replace(text=text.rstrip(_CLOSING))
        if (reason := _REASON.search(text)) and self._only_explains(reason):
            return whole._replace(text=text[: reason.start()])
        if (phrase := _PHRASES.search(text)) and (self.has_digits or not phrase["bound"]):
            rest = text[: phrase.start()].rstrip() + text[phrase.end() :]
            return whole._replace(text=rest.removesuffix("()").rstrip())
        if (usual := _USUAL_WAY.search(text)) and not _OTHER_WAY.search(self.wording):
            return Trimmed(text[: usual.start()], True)
        if remark := _BRACKETED.search(text):
            listed = _BEFORE | _AFTER | _LEADING
            return self._dropping(remark[1].split(), listed, whole, text[: remark.start()])
        return None

    def _only_explains(self, reason: re.Match[str]) -> bool:
        """False for a reason that hedges, draws a conclusion or may hold a second answer."""
        why = reason["why"]
        if RESERVATION.search(why) or _CONCLUSION.search(why):
            return False
        if re.match(r"\W*(?:because|since)", reason[0], re.IGNORECASE):
            why = _ARTICLE_A.sub("", why)
        if any(map(self.is_content, re.findall(r"[^\W_]+", why))):
            return False
        # Several numbers are working. A lone one may be an answer, unless it is ruled out.
        numbers = _NUMERAL.findall(why)
        if len(numbers) != 1 or not self.has_digits:
            return True
        answer = _NUMERAL.findall(reason.string, 0, reason.start())
        return (numbers[0] in answer) != bool(_RULED_OUT.search(why))

    def _dropping(
        self, words: list[str], listed: frozenset[str], whole: Trimmed, rest: str
    ) -> Trimmed | None:
        """Returns `rest` if all of `words` are harmless."""
        if any(map(self.is_content, words)):
            return None
        by_number = self.has_digits and re.search(r"\d", rest)
        listed |= _ANYWHERE | _BY_NUMBERS if by_number else _ANYWHERE
        plain = {word: word.lower().replace(" ", "") for word in words}
        others = [w for w in words if listed.isdisjoint((plain[w], plain[w].rstrip(".")))]
        if not all(self._is_borrowed(word.rstrip(".")) for word in others):
            return None
        return Trimmed(rest, whole.borrowed or bool(others))

    def _is_borrowed(self, word: str) -> bool:
        known = all(_stem(part) in _stems(self.wording) for part in word.lower().split("-"))
        is_noun = (count := counted(word)) is not None and count[1] == 1
        return (known or is_noun) and _may_be_borrowed(word)


def is_idle_word(word: str) -> bool:
    """Returns whether `word` says nothing by itself, in any exercise."""
    return any(word.lower() in words for words in (_ANYWHERE, _LEADING, _BY_NUMBERS))


@lru_cache(maxsize=256)
def _stems(wording: str) -> frozenset[str]:
    return frozenset(map(_stem, re.findall(r"[^\W\d_]{2,}", wording.lower())))


def _stem(word: str) -> str:
    return re.sub(r"(?<=\w{4})(?:ion|ung|ing|e[dmnrs]?|[nst])$", "", word)


def _may_be_borrowed(word: str) -> bool:
    """False for whatever has a value of its own, or might change one."""
    if word.lower() in _BY_NUMBERS or any(map(_TELLING.fullmatch, word.lower().split("-"))):
        return False
    is_unit = everyday_unit(word) and not counted(word)
    is_number = scale(word, "en") or as_digits(word) != word
    return not (is_unit or is_number or word in FUNCTIONS or word in CONSTANTS)
