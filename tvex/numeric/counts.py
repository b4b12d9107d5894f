"""Words for counted things and for shares. Neither has a physical dimension."""

import re
from fractions import Fraction

# A noun that names no particular thing fits any count.
ANYTHING = "*"

_NOUNS = {
    "MF": "mf ff fehlfunktion fehlfunktionen malfunction malfunctions",
    "DS": """ds sl serviceleistung serviceleistungen service-leistung service-leistungen leistung
        leistungen service services""",
    "SP": "sp",
    "bit": "bit bits prüfbit prüfbits kontrollbit kontrollbits datenbit datenbits",
    "NLOC": "nloc loc codezeile codezeilen",
    ANYTHING: """dpu stück stk st mal fach times fold pcs piece pieces item items unit units
        fehler fehlern fault faults error errors bug bugs defekt defekte defect defects ausfall
        ausfälle failure failures störung störungen absturz abstürze crash crashes problem probleme
        problems test tests testschritt testschritte testfall testfälle testmuster muster pattern
        patterns vektor vektoren vector vectors versuch versuche versuchen trial trials attempt
        attempts wiederholung wiederholungen repetition repetitions retry retries schritt schritte
        step steps takt takte cycle cycles zyklus zyklen wurf würfe roll rolls throw throws augen
        teil teile part parts bauteil bauteile component components komponente komponenten gerät
        geräte device devices chip chips ic ics schaltkreis schaltkreise circuit circuits baugruppe
        baugruppen board boards rechner computer computers system systeme systems objekt objekte
        object objects produkt produkte product products einheit einheiten person personen people
        persons nutzer user users inspektor inspektoren inspector inspectors zeile zeilen line lines
        wort worte wörter word words wert werte value values zustand zustände state states fall
        fälle case cases ereignis ereignisse event events anfrage anfragen anforderung anforderungen
        request requests ergebnis ergebnisse result results stichprobe stichproben sample samples
        version versionen versions unfall unfälle accident accidents schaden schäden claim claims
        paket pakete packet packets datensatz datensätze record records nachricht nachrichten
        message messages stelle stellen digit digits punkt punkte point points gatter gate gates
        klasse klassen class classes programm programme program programs weitere zusätzliche more
        further additional sr cs ns dm ndm pm ra inspekteur inspekteure prüfer gutachter reviewer
        reviewers modul module modules zugriff zugriffe access accesses spalte spalten row rows
        column columns lampe lampen lamp lamps gruppe gruppen group groups""",
}
_LABELS = {word: label for label, words in _NOUNS.items() for word in words.split()}
# In lower case these are units of length or time.
_CAPITALS_ONLY = {"ns", "dm", "pm", "cs", "sr", "ra"}
# German joins its nouns: Restfehler, Zufallstests. A first part that is a number changes the count.
_COMPOUND = re.compile(
    r"(?!kilo|mega|giga|milli|hundert|tausend|doppel|halb|prozent)[a-zäöüß]{3,}"
    r"(?:fehlern?|tests|muster|vektoren|schritte|zugriffe|zustände|ausfälle|defekte|klassen)"
    r"|(?:paritäts|redundanz|zusatz)bits"
)
_FAULT = re.compile(
    r"(?:fehlern?|fault|error|bug|defe[ck]te?|(?:aus|un)f[aä]lle?|failure|störung(?:en)?|abst[uü]rze?"
    r"|crash(?:es)?|probleme?|accident)s?$"
)

_MULTIPLES = {
    "byte": ("bit", 8),
    "bytes": ("bit", 8),
    "kbit": ("bit", 1000),
    "mbit": ("bit", 10**6),
    "kloc": ("NLOC", 1000),
    "knloc": ("NLOC", 1000),
}

SHARES = {
    word: Fraction(1, whole)
    for whole, words in {
        100: "% prozent proz percent pct prozentpunkte",
        1000: "‰ promille permille",
        10**6: "dpm ppm dppm dpmo",
        10**9: "ppb",
    }.items()
    for word in words.split()
}


def counted(word: str) -> tuple[str, int] | None:
    """Returns what `word` counts, and how many of it: a byte is ("bit", 8)."""
    lower = word.lower()
    if lower in _CAPITALS_ONLY and not word.isupper():
        return None
    if word in ("mF", "fF"):
        return None
    if lower in _LABELS:
        return _LABELS[lower], 1
    return (ANYTHING, 1) if _COMPOUND.fullmatch(lower) else _MULTIPLES.get(lower)


def is_fault(word: str) -> bool:
    """Returns whether `word` counts things that went wrong."""
    return bool(_FAULT.search(word.lower()))
