"""Finds the lines of a mail, or around an answer file, that may hold answers.

A message is harmless only if each of its words is known to be. Signatures, subjects and quotes
have too many forms for that, and are searched for the signs of an answer instead.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from tvex.intake.links import KEYLESS
from tvex.intake.origin import folded, name_words
from tvex.intake.quoting import Line
from tvex.intake.small_talk_words import COVERING, PREPOSITIONS, is_harmless, is_telling

SUBJECT = "Subject: "  # starts the line with a mail's subject
CODE = re.compile(r"\bT\d(?:-[A-Z0-9]{4}){3}\b", re.IGNORECASE)

_WRAPPED = 55  # a line of this length may go on in the next
_LONGEST_PASSAGE = 3_000  # characters
_LONGEST_TEXT = 50_000
_LONG_CLAUSE = 5  # words, of which one may be unknown
_MOST_NAMES = 4  # words in the name of a person or a course


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


_MONTH = (
    r"(?:jan|feb|m(?:ä|ae|a)r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
    r"(?:uary?|ruary?|z|ch|il|[eiy]|ust|tember|ober|ember)?\b\.?"
)
_SHEET = (
    r"(?:\w*(?:blatt|zettel|bung|sheet)|hausaufgaben?|homework|assignment|problem set|abgabe"
    r"|submission|serie|ha|hw|ub|seiten?|pages?|\w*gruppe|group|tutorium|version|fassung|woche"
    r"|week|versuch|\w*semester|fs|mail)"
)
_END = r"(?![.,]?\d|\w|\s?[a-h]?\))"  # of a whole number that no part's letter follows
_ORDINAL = r"(?:\d\d?(?:\.|st|nd|rd|th)|(?:ers|zwei|drit|vier|fünf|sechs|sieb|ach)te[mnrs]?"
_ORDINAL += r"|first|second|third|fourth|fifth|sixth|seventh|eighth)"
_STREET = r"(?:stra(?:ß|ss)e|str\.|weg|platz|allee|gasse|ring|damm|ufer)"
_LINK = re.compile(r"(?:https?://|www\.)[^\s>]+", re.IGNORECASE)
_FILE_LINK = _any_of(
    r"(?:drive|docs|photos)\.(?:app\.)?goo|dropbox|1drv|onedrive|sharepoint|cloud|transfer|we\.tl",
    r"sciebo|gigamove|seafile|syncandshare|overleaf|imgur|pastebin|mega\.nz|/[sfd]/",
    r"\.(?:pdf|zip|txt|docx|heic)\b",
)
# What programs add to a mail.
_FOOTER = _any_of(
    r"^\W*(?:von meinem.{3,40} gesendet|gesendet (?:von|mit|über)|sent (?:from|with|via|using)"
    r"|(?:get|holen sie sich) outlook|outlook f\S+|diese nachricht wurde von meinem"
    r"|mit .{3,30} gesendet)"
    r"[^,:;=<]{0,70}(?:<http\S+>[^,:;=<]{0,30})?$",
    r"^\W*(?:virenfrei|virus-free)\b.*",
    r"^\s*(?:--|[-_=*~]{5,})\s*$",
)
_PLACEHOLDER = _any_of(r"\[(?:cid|image|bild):[^\]]{0,200}\]", r"<mailto:[^>]{0,200}>", "\ufffc")
# What has digits or odd words, and yet is no answer.
_PARTICULARS = _any_of(
    r"(?<![\w.+\-])[\w.+\-]+@[\w\-]+\.[\w.\-]+",
    r"(?<![\w.\-])[\w.\-]+\.(?:pdf|txt|zip|png|jpe?g|docx?)\b",
    CODE.pattern,
    r"\bpseudonym[^:]{0,40}:\s*\S+",
    r"\b(?:sie haben|you have) [\d.,]+ (?:von|of) [\d.,]+ (?:punkten|points)",
    r"\b(?:über weitere|another) [\d.,]+ (?:ist noch|are not)",
    r"\b(?:blatt|korrektur zu|copy of) [„“\"][^“”\"]{1,80}[“”\"]",
    r"\b(?:\w*matr\w*|mat|m|mtk|student|id)[.\- ]{0,2}(?:nr|nummer|no|number|id)?\b\.?"
    r"(?: ist| is| lautet)?[ :#=]*[a-z]?\d{5,10}\b",
    r"\b(?:tel\w*|phone|mobile?|handy\w*|fax|fon|cell)\b[.: ]*\+?[\d(][\d ()/.\-–]{5,25}",
    # A phone number, unless it may be bits.
    r"(?<![\w.,])(?=[^a-z]{0,12}[2-9])(?:\+\d\d|\(?0[1-9]\d{1,3}\)?[ /\-])[\d ()/\-–]{4,22}",
    r"\b(?:[0-3]?\d\.[01]?\d\.(?:20)?\d\d|20\d\d-\d\d-\d\d|\d\d?/\d\d?/(?:20)?\d\d)\b",
    r"\b(?:am|vom|bis|zum|den)\s[0-3]?\d\.[01]?\d\.(?!\d)",
    rf"\b(?:\d\d?(?:\.|st|nd|rd|th)? (?:of )?{_MONTH}|{_MONTH} \d\d?(?:st|nd|rd|th)?\b)"
    r"(?:,? 20\d\d)?",
    r"\b[0-2]?\d(?:[:.][0-5]\d)?\s(?:uhr|[ap]m)\b",
    r"(?:\b(?:um|at|bis|by)|(?<=20\d\d),?)\s[0-2]?\d:[0-5]\d(?::\d\d)?",
    r"\b(?:ws|ss|wise|sose|\w*semester|winter|summer|spring|fall|jahr|year) ?(?:20)?\d\d"
    r"(?:/\d{2,4})?\b",
    rf"\b{_SHEET}[ _\-]?(?:nr\.? ?|no\.? ?|#)?\d\d?(?: (?:von|of|und|and) \d\d?)?{_END}",
    rf"\b{_ORDINAL} ?{_SHEET}(?:e?s)?",
    r"\b(?:\w*gruppe|group) (?-i:[A-Z])\b",
    r"\b(?:my results|alles richtig|this one)\b",
    r"\b(?:wrong|right|correct|falschen?|richtigen?) (?:file|datei|version|anhang|attachment)\b",
    r"\b(?:postfach|box|hr[ab]|plz|jahrgang|class of|durchwahl|ext)\b[.: ]*\d[\d ]*",
    rf"(?<![\w\-])[\w\-]+ ?{_STREET} ?\d{{1,3}} ?[a-z]?\b",
    r"\b\d{1,4} (?-i:(?:[A-Z]\w+ ){1,2}(?:Street|Road|Avenue|Lane|St|Rd|Ave))\b",
    # A postcode needs a house number before it, or "33976 Sekunden" would be one.
    r"(?:(?<=\d )|(?<=\d[a-z,] )|(?<=\d[a-z], )|(?<=[|·•] )|\bD-)"
    r"\d{5} (?!(?:sekunden|minuten|stunden|tage|jahre|stück|fehler|tests|euro|bytes?|bits?)\b)"
    r"(?-i:[A-ZÄÖÜ][a-zäöüß]{2})[\w\-]+\s*(?=$|[,|·•])",
    r"\b(?:raum|room|zimmer|gebäude|building|büro|office)\b[.: ]*[a-z]?[\d./\-]+[a-z]?",
    r"(?:\(c\)|©) ?20\d\d",
    r"(?<!\S)(?:[:;]-?[)(DP]|<3)(?!\S)",
)
_TASK = r"(?:\w*aufgaben?|aufg|exercises?|ex|tasks?|problems?|questions?|frage|teil|part)\.?"
_NUMBER = r"\d\d?(?:\.\d\d?)?"
_TASKS = re.compile(rf"\b{_TASK} ?{_NUMBER}(?: ?(?:-|–|bis|und|to|and) ?{_NUMBER})?{_END}", re.I)
_SIGNS_OF_AN_ANSWER = _any_of(
    r"[^\s=] ?[=≈≤≥] ?[^\s=]|\d[.,]\d|\d ?%|\d ?[*^×] ?[\d(\-]|\de-?\d|\d-\d+_\w",
    r"(?<![\w/])\d{1,3}/\d{1,3}(?![\w/])",
    r"\b\d\d?(?-i:[a-h])\b|(?<!\w)(?-i:[a-h])\)",
    rf"\b(?:{_TASK}|bei|zu) ?\d|(?<!\w)(?:a|nr\.? ?)?\d\d? ?(?:[:)]|ist\b|is\b|->) ?[^\s\d]",
    r"\b(?:bei der|letzten?|last) (?:\w+ )?(?:frage|aufgabe|question|exercise)\b",
    r"\b(?:meinte|meant|an\w*kreuz\w+|(?:antwort|ergebnis|answer|result) (?:ist|lautet|is))\b",
)
_GREETING = re.compile(
    r"^\W*(?i:sehr geehrte\w*|guten \w+|good (?:morning|afternoon|evening|day)|hallo|hello|hi|hey"
    r"|moin(?: moin)?|servus|liebe[rs]?(?! gr)|dear|grüß gott)\b"
    r"(?: +(?:(?i:(?:herr|frau|prof|dr|mrs?|ms)\b\.?(?: [a-zäöüß]+(?=,|$))?|und|and|or|von|van)"
    r"|[A-ZÄÖÜ][\w\-]+)(?!\w)){0,6}"
)
_SIGN_OFF = _any_of(
    r"\b(?:(?:mit )?(?:viele|beste|liebe|freundliche|herzliche|schöne)[mn]? )?"
    r"gr(?:ü|ue|u|\W{1,2})(?:ß|ss|\W{1,2})(?:en?)?(?!\w)",
    r"\b(?:mfg|lg|vg|hochachtungsvoll|cheers|(?:yours )?(?:sincerely|faithfully)|all the best)\b",
    r"\b(?:with )?(?:(?:best|kind|warm) )?(?:regards|best wishes|greetings)\b",
    r"(?:^|(?<=[.!] ))(?:best|yours|br)(?=[,!.]|\s*$)",
)
_POSTSCRIPT = re.compile(r"\W*(?:p\.? ?)?p\.? ?s\b[.:]*", re.IGNORECASE)
_SENTENCE = _any_of(
    r"\b(?:ist|sind|war|wäre|muss|müsste|soll\w*|weil|ich|kommt|gilt|nachtrag|übrigens"
    r"|is|are|was|should|must|because|i|btw)\b(?!\.)",
    r"\b(?:korrektur|correction):",
)
_WHOLE_SENTENCE = re.compile(r"\b[a-zäöü]{3,}\b(?:[^.]{0,80}\b[a-zäöü]{3,}\b)[^.]{0,80}[.!?]$")
_VALUE = re.compile(r"[^\W\d]{2,}:? -?\d+(?: \w{1,3})?")  # "Yield 23"
_RESULT = re.compile(r"(?<![\w\-])(?!20\d\d)\d{3,5}(?![\w\-])")  # no year, and no student's ID
_QUANTITY = re.compile(r"(?<![\w.\-])(?!20\d\d)\d+ [^\W\d]+$")  # "in 33 Sekunden"
_ADDRESS = re.compile(r"[a-zß.] ?\d{1,3}[a-z]?\n\d{5} [A-ZÄÖÜ]")  # on two lines
_ABOUT_MAIL = _any_of(r"\b(?:e-?mails?|nachricht|message|mitteilung|communication|daten|data)\b")
_LEGAL = _any_of(
    r"vertrauliche?n?\b|confidential\b|privileged|adressat|intended (?:recipient|solely|only)",
    r"irrtümlich|\bviren|viruses|virus-?software|datenschutz|privacy|umwelt|before printing",
)
_OWN_NAME = re.compile(
    r"(?i:\b(?:name(?: ist| is|:)|ich hei\w+|ich bin|i am))(?: [A-ZÄÖÜ][\w\-]+)+"
)
_STUDENT_ID = re.compile(r"(?<![\w.,])[a-z]?\d{6,9}\b(?![.,]\d)")
_CLAUSE_END = re.compile(r"[.,;:!?()]| [-–] ")
_WORD = re.compile(r"[^\W\d_]+")
_SYMBOL = re.compile(r"[\d=^{}∧∨¬∞∅√✓✔☒☑]|^\W*[^\W\d_]\W*$")
_OPTION = re.compile(r"(?<!\S)[A-Ha-h](?![\w.'’])")  # no initial
_AFTER_COLON = re.compile(r": *(?!mail\b)[^\W\d]")
_PARTICLES = {"von", "van", "de", "der", "zu", "al", "el", "und", "and"}
_PICTURE = _any_of(r"screenshot|bildschirmfoto|\b(?:bild|foto|photo|picture|image|skizze|sketch)")
_THANKS = _any_of(r"dank|thank")
_THANKS_FOR = _any_of(
    r"(?:danke?|thanks|thank you)(?: schön| sehr| a lot| very much)? (?:für|for) "
    r"(?:das|die|den|ihre?|the|your)(?: neuen?| new)? \w+"
)
_HANDING_IN = _any_of(
    r"anbei|anhang|anlage|ngehängt|hier|abgabe|sende|schicke|sung|antworten|blatt|zettel|aufgabe",
    r"datei|version|seite|voraus|attach|enclos|here|submi|send|solution|answers|sheet|homework",
    r"assignment|file|page|advance|pdf",
)


class _Zone(Enum):
    MESSAGE = auto()
    SIGNATURE = auto()
    SMALL_PRINT = auto()


class _Passage(NamedTuple):
    lines: Sequence[Line]
    message: str  # the part in which each word counts
    rest: str  # the part in which only the signs of an answer do


def doubtful_lines(lines: Sequence[Line], names: Collection[str] = ()) -> list[Line]:
    """Returns the lines that may hold answers. `names` are the sender's."""
    own = name_words(names)
    return [
        line
        for passage in _passages(lines, own)
        if _has_signs(passage.rest) or not _is_small_talk(passage.message, own)
        for line in passage.lines
    ]


def message_end(lines: Sequence[Line], names: Collection[str] = ()) -> int | None:
    """Returns the number of the line at which a closing or a quote ends the sender's words."""
    end = None
    for passage in _passages(lines, name_words(names)):
        if passage.message.strip():
            end = None
        if passage.rest and end is None:
            end = passage.lines[0].number
    return end


def mentions_a_picture(lines: Sequence[Line], names: Collection[str] = ()) -> bool:
    return any(_PICTURE.search(passage.message) for passage in _passages(lines, name_words(names)))


def only_thanks(lines: Sequence[Line], names: Collection[str] = ()) -> bool:
    """Returns whether the sender says thanks, and nothing of handing something in."""
    message = " ".join(passage.message for passage in _passages(lines, name_words(names)))
    return bool(_THANKS.search(message)) and not _HANDING_IN.search(_THANKS_FOR.sub("", message))


def is_sign_off(text: str) -> bool:
    """Returns whether a line starts the end of a mail, as "Kind regards" does."""
    return bool(_SIGN_OFF.match(text) or (_FOOTER.match(text) and _WORD.search(text)))


def _passages(lines: Sequence[Line], own: Collection[str]) -> Iterator[_Passage]:
    zone, is_covered, length = _Zone.MESSAGE, False, 0
    for group in _unwrapped(lines):
        text = " ".join(" ".join(line.text for line in group).split())
        length += len(text)
        if len(text) > _LONGEST_PASSAGE or length > _LONGEST_TEXT:
            yield _Passage(group, "0", "")  # no small talk is that long
            continue
        text = _PLACEHOLDER.sub(" ", text).strip()
        if group[0].depth or group[0].is_heading:
            yield _Passage(group, "", text)
            continue
        if text.startswith(SUBJECT):
            yield _subject(group, text.removeprefix(SUBJECT))
            continue
        if postscript := _POSTSCRIPT.match(text):
            zone, text = _Zone.MESSAGE, text[postscript.end() :]
        if _ABOUT_MAIL.search(text) and _LEGAL.search(text):
            zone = _Zone.SMALL_PRINT
        if _FOOTER.match(text):
            zone = _Zone.SIGNATURE
            yield _Passage(group, "", text if _WORD.search(text) else "-")
        elif zone is _Zone.SMALL_PRINT or (zone is _Zone.SIGNATURE and not _is_statement(text)):
            yield _Passage(group, "", text)
        elif (sign_off := _SIGN_OFF.search(text)) and not _is_statement(text[sign_off.end() :]):
            zone = _Zone.SIGNATURE
            yield _Passage(group, text[: sign_off.start()], text[sign_off.start() :])
        elif _is_name(text, own, is_covered):
            zone = _Zone.SIGNATURE if is_covered else zone
            yield _Passage(group, "", text)
        else:
            is_covered = (is_covered or _covers(text)) and not text.endswith(":")
            yield _Passage(group, text, "")


def _unwrapped(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """Groups the lines that a mail program has broken. It leaves out what others wrote."""
    group: list[Line] = []
    for line in lines:
        if group and not (line.text.strip() and _goes_on(group[-1], line)):
            yield group
            group = []
        if line.text.strip() and not line.is_foreign:
            group.append(line)
    if group:
        yield group


def _goes_on(line: Line, following: Line) -> bool:
    text = line.text.rstrip()
    return (
        (line.depth, line.is_heading) == (following.depth, following.is_heading)
        and (len(text) >= _WRAPPED or bool(_ADDRESS.search(f"{text}\n{following.text.strip()}")))
        and not text.endswith((".", "!", "?"))
        and not text.startswith(SUBJECT)
    )


def _subject(lines: Sequence[Line], text: str) -> _Passage:
    text = _TASKS.sub(_pointer, text)
    if _SENTENCE.search(text) or _RESULT.search(_without_particulars(text)):
        return _Passage(lines, text, "")
    return _Passage(lines, "", text)


def _is_statement(text: str) -> bool:
    """Returns whether a line below the sign-off is a sentence or a value, not a signature's."""
    plain = _without_particulars(text).strip()
    is_value = _VALUE.fullmatch(plain) or _QUANTITY.search(plain) or _RESULT.search(plain)
    return bool(_SENTENCE.search(text) or _WHOLE_SENTENCE.search(plain) or is_value)


def _without_particulars(text: str) -> str:
    return _STUDENT_ID.sub(" ", _PARTICULARS.sub(" ", _LINK.sub(" ", text)))


def _has_signs(text: str) -> bool:
    if any(_FILE_LINK.search(link) and KEYLESS not in link for link in _LINK.findall(text)):
        return True
    text = _without_particulars(text)
    is_bare_number = bool(re.search(r"\d", text)) and not re.search(r"[^\W\d_]{3}", text)
    return is_bare_number or bool(_SIGNS_OF_AN_ANSWER.search(text))


def _is_name(text: str, own: Collection[str], is_expected: bool) -> bool:
    text, ids = _STUDENT_ID.subn(" ", _PARTICULARS.sub(" ", text))
    words = [word for word in _WORD.findall(text) if word not in _PARTICLES]
    if not 0 < len(words) <= _MOST_NAMES or _SYMBOL.search(text) or _OPTION.search(text):
        return False
    if all(folded(word) in own for word in words):
        return True
    looks_so = all(word[0].isupper() and not is_telling(word) for word in words)
    is_known = all(map(is_harmless, words)) or _GREETING.match(text)
    return looks_so and not is_known and (is_expected or (ids > 0 and len(words) > 1))


def _covers(text: str) -> bool:
    return not COVERING.isdisjoint(map(folded, _WORD.findall(text)))


def _is_small_talk(text: str, own: Collection[str]) -> bool:
    if _LINK.search(text):
        return False
    text = _PARTICULARS.sub(" mail ", text)  # any harmless word keeps the sentence whole
    text, named = _OWN_NAME.subn(" ", text)
    if named or _covers(text) or not name_words([text]).isdisjoint(own):
        text = re.sub(rf"\({_STUDENT_ID.pattern}\)|(?<=[a-z],) 0\d{{5,8}}\b", " ", text)
    if _covers(text):
        text = _TASKS.sub(_pointer, text)
    if any(sign.search(text) for sign in (_SIGNS_OF_AN_ANSWER, _SYMBOL, _AFTER_COLON)):
        return False
    clauses = _CLAUSE_END.split(_GREETING.sub("", text))
    return all(_is_harmless(_WORD.findall(clause), own) for clause in clauses)


def _pointer(tasks: re.Match[str]) -> str:
    """Drops "exercises 1 to 4" from the end of a sentence, where it says what is attached."""
    return tasks[0] if tasks.string[tasks.end() :].strip(" .!") else ""


def _is_harmless(words: Sequence[str], own: Collection[str]) -> bool:
    forms = [folded(word) for word in words]
    strange = [
        place
        for place, word in enumerate(words)
        if not is_harmless(word) and folded(word) not in own
    ]
    if not strange:
        return forms[-1:] != ["a"]  # no article, but an option
    if COVERING.isdisjoint(forms) or any(is_telling(words[place]) for place in strange):
        return False
    if len(strange) == 1 and words[strange[0]][1:] and words[strange[0]].islower():
        return len(words) >= _LONG_CLAUSE and not _SENTENCE.search(" ".join(words))
    # "Here is my sheet for Test and Dependability": the name of a course or a person.
    is_name = len(strange) <= _MOST_NAMES and not PREPOSITIONS.isdisjoint(forms[: strange[0]])
    is_stated = _SENTENCE.search(" ".join(words[strange[0] - 1 :]))
    return (
        is_name and not is_stated and all(words[p][0].isupper() and words[p][1:] for p in strange)
    )
