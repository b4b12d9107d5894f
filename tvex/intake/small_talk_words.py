"""What covering mails are made of, in German and English.

Whatever could be an answer, or could point to one, is left out on purpose: yes, no, none, true,
wrong, numbers, ordinals, "below". Each word stands for its inflected forms too.
"""

import re

from tvex.intake.origin import folded

_ENDINGS = ("", "e", "em", "en", "er", "es", "n", "s", "t", "ed", "ing")
_SHORTEST_INFLECTED = 4


def _inflected(words: str) -> frozenset[str]:
    forms = set(folded(words).split())
    stems = {word for word in forms if len(word) >= _SHORTEST_INFLECTED}
    stems |= {re.sub("en?$", "", word) for word in stems}
    return frozenset(forms | {stem + ending for stem in stems if stem[2:] for ending in _ENDINGS})


# They say what a sentence is about: handing in, thanking or apologising.
COVERING = _inflected(
    """anbei anhang anhängend angehängt angehangen angefügt beigefügt beiliegend anlage abgabe
    abgeben abgegeben einreichen eingereicht reiche hiermit sende schicke übersende übermittle
    hier erhalten danke dank bedanke entschuldigung entschuldigen verzeihung sorry
    attach attached attachment enclosed submission submit submitting send here thank thx apologies
    apologise apologize"""
)
PREPOSITIONS = _inflected("für in im zu zum zur von vom aus for of to from")
_HARMLESS = (
    COVERING
    | PREPOSITIONS
    | _inflected(
        """ich mich mir mein wir uns unser sie ihnen ihr du dir dich dein euch euer es er man sich
        der die das den dem des ein eine dies jetzt nun noch nochmal nochmals einmal mal auch und
        oder aber doch dass ob wie was wenn falls als so sehr ganz viel vielmals schon bereits erst
        nur leider bitte gern gerne hoffentlich hoffe an am auf bei beim mit nach vor um bis per
        über wegen ab etwas alles nicht da daher deshalb deswegen darum damit dafür dazu dabei also
        dann wieder erneut diesmal eben gerade soeben vorhin kurz knapp gut schön herzlich lieb nett
        freundlich toll super ok okay klar voraus sicherheitshalber zusätzlich außerdem ist sind bin
        war sei sein habe hat haben hatte hätte wird werde wurde würde worden wäre kann können
        konnte könnte möchte wollte darf muss musste ließ lässt lassen geht ging gibt gebe geben kam
        kommt kommen angekommen ankommt bekommen finde siehe sehen tut leid wünsche freue melden
        sagen bescheid bestätigen bestätigung eingang erhalt passt klappt geklappt funktioniert
        funktionierte öffnen speichern gespeichert ausfüllen ausgefüllt bearbeitet bearbeitung
        gelöst fertig vollständig korrigiert korrigierte korrigieren aktualisiert überarbeitet
        aktuell neue alte gute final endgültig vorherig vorig letzt nächst heutig fehlend restlich
        gescannt eingescannt geschickt gesendet hochgeladen vergessen ignorieren verwenden benutzt
        nehmen besprochen vereinbart gewünscht versprochen lesbar lesen blatt blätter übungsblatt
        aufgabenblatt arbeitsblatt übungszettel zettel übung hausaufgabe hausübung aufgabe
        übungsaufgabe lösung antwort antwortdatei datei textdatei dokument pdf txt zip formular
        fassung version seite scan foto mail email nachricht rückmeldung feedback korrektur hinweis
        info information hilfe mühe geduld verständnis erinnerung verlängerung fristverlängerung
        frist verspätung verspätet spät späte rechtzeitig pünktlich fristgerecht umstände schnell
        frage rückfrage problem verfügung stehe ordnung vorlesung kurs modul fach veranstaltung
        gruppe tutorium semester name matrikelnummer studiengang krank laptop rechner computer
        internet drucker handy programm kaputt heute gestern morgen abend tag woche wochenende
        feiertage ferien weihnachten ostern jahr rutsch froh erholsam angenehm spaß montag dienstag
        mittwoch donnerstag freitag samstag sonntag zusammen team leer weiterleitung punkte
        ergebnisse wlan technisch dank ups hängt befindet enthält beigelegt nachreichen nachträglich
        doppelt versehentlich ausversehen versehen unterlagen damen herren
        geworden gemacht gekommen gegangen gedauert erledigt fertiggestellt mitgeschickt gewesen
        lang bisschen natürlich ebenfalls jederzeit sollte soll würden nachdem obwohl weil denn
        doing done going getting making having glad later bit little really sure
        i me my mine we us our you your it its this that these the a an and or but if as so very
        much many lot too also just only now again once still already please kindly hope hopefully
        at on by with about before after not everything any some there up out because since am is
        are was were be been have has had do does did don didn couldn wouldn will would can could m
        s t d ve ll re let know find see get got sent hand handing turn receive receipt confirm
        confirmation work works open save fill filled complete completed finished solved corrected
        updated update revised latest new old previous earlier last next missing remaining scanned
        uploaded forgot ignore disregard use used discussed requested promised readable wish look
        forward appreciate fine well good great nice lovely happy merry advance sheet worksheet
        homework assignment exercise solution answer file text document form copy page photo message
        reply response help time patience understanding reminder extension deadline late delay
        inconvenience quick question trouble course class lecture module group tutorial sick ill
        broke broken today yesterday tomorrow day evening week weekend holiday christmas year monday
        tuesday wednesday thursday friday saturday sunday everyone fyi printer code points instead
        viewer should need anything else go oops wifi herewith hereby accidentally technical
        issue"""
    )
)
# One of these makes a sentence worth reading, whatever else it says.
_TELLING = re.compile(
    r"(?:ja|nein|kein|richtig|falsch|wahr|stimmt|fehler|feld|kreuz|ergebnis|wert|statt|unten|oben"
    r"|nachtrag|erste|zweit|dritt|viert|null|eins|zwei|drei|vier|fuenf|sechs|sieben|acht|neun|zehn"
    r"|yes|no|none|right|wrong|true|false|mistake|error|typo|field|box|tick|result|value|below"
    r"|above|inline|first|second|third|fourth|zero|one|two|three|four|five|six|seven|eight|nine"
    r"|ten)(?:e?[mnrs]?)"
)


def is_telling(word: str) -> bool:
    return bool(_TELLING.fullmatch(folded(word)))


def is_harmless(word: str) -> bool:
    return folded(word) in _HARMLESS and not is_telling(word)
