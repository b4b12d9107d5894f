"""Rewrites German and English number words and operation words as digits and signs."""

import re

from tvex.text import Lang

_BELOW_TWENTY = """null|zero|keine|keiner|keins|none eins|eine|einer|einem|einen|ein|one zwei|two
    drei|three vier|four fünf|fuenf|five sechs|six sieben|seven acht|eight neun|nine zehn|ten
    elf|eleven zwölf|zwoelf|twelve dreizehn|thirteen vierzehn|fourteen fünfzehn|fifteen
    sechzehn|sixteen siebzehn|seventeen achtzehn|eighteen neunzehn|nineteen"""
_TENS = """zwanzig|twenty dreißig|dreissig|thirty vierzig|forty fünfzig|fifty sechzig|sixty
    siebzig|seventy achtzig|eighty neunzig|ninety hundert|hundred"""
_VALUES = {
    **{word: n for n, row in enumerate(_BELOW_TWENTY.split()) for word in row.split("|")},
    **{word: 10 * n for n, row in enumerate(_TENS.split(), 2) for word in row.split("|")},
    **dict.fromkeys(("tausend", "thousand"), 1000),
}
_PART = "|".join(sorted(_VALUES, key=len, reverse=True))
_PARTS = re.compile(_PART)
_NUMBER = re.compile(
    rf"(?<![^\W\d])(?:{_PART})(?:(?:und| and |[ -])?(?:{_PART}))*(?=fach\b|mal\b|fold\b|\b)",
    re.IGNORECASE,
)
# What a number below a thousand may look like: u(nit), t(ens), e(leven and the like), h(undred).
_WELL_FORMED = re.compile(r"(?:(?:u?h)?(?:ut|tu|[ute])?k)?(?:[ue]?h)?(?:ut|tu|[ute])?|z")

_PLACES = """erst|first zweit|second dritt|third viert|fourth fünft|fifth sechst|sixth siebt|seventh
    acht|eighth neunt|ninth zehnt|tenth elft|eleventh zwölft|twelfth dreizehnt|thirteenth
    vierzehnt|fourteenth fünfzehnt|fifteenth sechzehnt|sixteenth siebzehnt|seventeenth
    achtzehnt|eighteenth neunzehnt|nineteenth zwanzigst|twentieth"""
_ORDINALS = {
    word: place
    for place, (de, en) in enumerate((row.split("|") for row in _PLACES.split()), 1)
    for word in (en, *(de + ending for ending in ("e", "en", "er", "es")))
}
_ORDINAL = re.compile(
    rf"((?:(?:in|an|im|der|die|das|the) )*)({'|'.join(_ORDINALS)})\b(?: one\b)?(?!.*\d)", re.I
)
_NUMBERED = re.compile(r"(?<=\d)(?:st|nd|rd|th|-?te[nrs]?)\b|(?<=\d)\.(?= [^\W\d])|(?<= )#(?=\d)")

_SCALES = {
    word: factor
    for factor, words in {
        "1e3": "tsd tausend thousand",
        "1e2": "hundert hundred",
        "1e6": "mio mill million millionen millions",
        "1e9": "mrd mia milliarde milliarden bn",
        "1e12": "billionen bio trillion",
        "1/2": "halb halbe halbes hälfte half",
        "1/3": "drittel third thirds",
        "1/4": "viertel quarter quarters",
        "1/5": "fünftel fifth fifths",
        "1/6": "sechstel sixth sixths",
        "1/7": "siebtel seventh sevenths",
        "1/8": "achtel eighth eighths",
        "1/9": "neuntel ninth ninths",
        "1/10": "zehntel tenth tenths",
        "1/100": "hundertstel hundredth hundredths",
        "1/1000": "tausendstel thousandth thousandths",
        "1e-6": "millionstel millionth millionths",
    }.items()
    for word in words.split()
}
_BEFORE_VALUE = r"\s*(?=[-+(\d√]|[.,]\d)"
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in {
        r"\b(?:doppelt|twice|double)\b": "2",
        r"\b(?:anderthalb|eineinhalb)\b": "(3/2)",
        r"\beinhalb\b": "(1/2)",
        r"\b(?:die|a) (?=hälfte|half|third|quarter|tenth|million|billion)": "1 ",
        r"(?<![\w.,])(\d+) (?:choose|über) (\d+)\b": r"binomial(\1;\2)",
        r"\bminus\b": "-",
        r"\bplus\b": "+",
        r"\b(?:hoch|to the(?: power of)?)\b": "^",
        r"\b(?:wurzel aus|square root of)\b": "√",
        r"(?<![^\W\d])(?:mal|times)" + _BEFORE_VALUE: "*",
        r"\b(?:geteilt durch|durch|divided by|over|out of|of|in|von|zu|pro|per|je)"
        + _BEFORE_VALUE: "/",
        r"\bfailures in time\b": "fit",
        r"\b(?:im|in a|a)(?= (?:jahr|monat|year|month)$)": "pro",
        r"(?<=\d)-(?=fach|mal|fold|bit)": " ",
        r"(?<=fach)e[rsn]?\b": "",
    }.items()
]
_ANY_PHRASE = re.compile("|".join(phrase.pattern for phrase, _ in _PHRASES), re.IGNORECASE)


def scale(word: str, lang: Lang) -> str | None:
    """Returns what a word such as "Mio" multiplies by, as a text for `Fraction`, or else None."""
    if word.lower() == "billion":
        return "1e12" if lang == "de" else "1e9"
    return {"k": "1e3", "M": "1e6"}.get(word) or _SCALES.get(word.lower())


def without_ordinals(text: str) -> str:
    """Turns "9th", "9te" and "die neunte" into "9". "Ein Drittel" and "one third" stay."""
    text = _NUMBERED.sub("", text)
    match = _ORDINAL.match(text)
    return f"{match[1]}{_ORDINALS[match[2].lower()]}{text[match.end() :]}" if match else text


def as_digits(text: str) -> str:
    text = _NUMBER.sub(_in_digits, text)
    if _ANY_PHRASE.search(text):
        for phrase, replacement in _PHRASES:
            text = phrase.sub(replacement, text)
    return text


def _in_digits(match: re.Match[str]) -> str:
    values = [_VALUES[part] for part in _PARTS.findall(match[0].lower())]
    # "25 tausend" scales a number, and "zwei drei" is no number.
    scales = values in ([100], [1000]) and match.string[: match.start()].rstrip()[-1:].isdigit()
    if scales or not values or not _WELL_FORMED.fullmatch("".join(map(_role, values))):
        return match[0]
    total = group = 0
    for value in values:
        if value == 1000:
            total, group = (group or 1) * 1000, 0
        else:
            group = (group or 1) * 100 if value == 100 else group + value
    return str(total + group)


def _role(value: int) -> str:
    return {0: "z", 100: "h", 1000: "k"}.get(value) or "uet"[min(value // 10, 2)]
