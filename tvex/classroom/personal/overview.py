"""The first page of a student's export, in plain words."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from tvex.classroom.exceptions import ADMITTED, DROPPED, EXCEPTION, EXCUSED, EXTENDED, POINTS
from tvex.classroom.phrases import in_language
from tvex.classroom.room import Classroom
from tvex.compose.notation import points_text
from tvex.text import Lang, Text

_TITLE = Text("Ihre Daten: {}", "Your data: {}")
_INTRO = Text(
    "Das ist am {} über Sie gespeichert. data.json enthält alle Einträge, sheets/ Ihre Blätter,\n"
    "handed-in/ Ihre Abgaben und scans/ die gelesenen Seiten. Andere Personen sind unkenntlich.",
    "This is what is stored about you on {}. data.json has every record, sheets/ your sheets,\n"
    "handed-in/ your submissions and scans/ the pages that were read. Other people are masked.",
)
_PERSON = {
    "id": Text("Kennung", "ID"),
    "first_name": Text("Vorname", "First name"),
    "last_name": Text("Nachname", "Last name"),
    "email": Text("E-Mail", "E-mail"),
}
_GROUP, _PSEUDONYM = Text("Gruppe", "Group"), Text("Pseudonym", "Pseudonym")
_WITHHELD = Text("Nicht enthalten", "Left out")
_SEMESTER = Text("Semester", "Term")
_SHEET = Text("Blatt {}", "Sheet {}")
_DEADLINE = Text("Frist: {}", "Deadline: {}")
_POINTS = Text("{} von {} Punkten", "{} of {} points")
_NO_POINTS = Text("Keine Punkte eingetragen.", "No points are on record.")
_OPEN = Text("Ein Mensch entscheidet noch.", "A person has yet to decide.")
_FILES = Text("Dateien", "Files")
_STATES = {
    "marked": Text("bewertet", "marked"),
    "waiting": Text("wartet", "waiting"),
    "refused": Text("nicht lesbar", "unreadable"),
    "dismissed": Text("beiseitegelegt", "set aside"),
}
_EXCEPTIONS = Text("Ausnahmen", "Exceptions")
_KINDS = {
    EXCUSED: Text("entschuldigt", "excused"),
    EXTENDED: Text("Frist verlängert", "deadline extended"),
    POINTS: Text("Punkte eingetragen", "points set"),
    DROPPED: Text("abgemeldet", "dropped"),
    ADMITTED: Text("Zulassung übernommen", "admission carried over"),
}
_MAILS = Text("Gesendete E-Mails", "Mails sent")
_HISTORY = Text("Verlauf", "History")


def overview_text(room: Classroom, data: Mapping[str, Any], lang: Lang) -> str:
    """Returns the overview of `data`, which is what `data.json` holds."""
    return "\n".join(_Overview(room, lang).lines(data)) + "\n"


class _Overview:
    def __init__(self, room: Classroom, lang: Lang) -> None:
        self._room, self._lang = room, lang

    def lines(self, data: Mapping[str, Any]) -> Iterator[str]:
        lang, student = self._lang, data["student"]
        yield from _heading(_TITLE[lang].format(data["course"]), "=")[1:]
        yield from (_INTRO[lang].format(self._time(data["exported"])), "")
        yield from (f"{text[lang]}: {student[k]}" for k, text in _PERSON.items() if k in student)
        yield from _section(_WITHHELD[lang], data["withheld"])
        for term in data["terms"]:
            yield from _heading(term["term"] or _SEMESTER[lang], "=")
            yield f"{_PSEUDONYM[lang]}: {term['pseudonym']}"
            groups = (row["tutorial"] for row in term["students"] if row["tutorial"])
            yield from (f"{_GROUP[lang]}: {group}" for group in groups)
            for result in term["results"]:
                yield from _section(_SHEET[lang].format(result["sheet"]), [*self._result(result)])
            yield from _section(_FILES[lang], list(map(self._file, term["files"])))
            yield from _section(_EXCEPTIONS[lang], list(self._exceptions(term["rulings"])))
            yield from _section(_MAILS[lang], list(self._mails(term["memos"])))
            events = sorted(term["events"], key=lambda event: event["id"])
            said = list(map(self._event, events))
            yield from _section(_HISTORY[lang], said)

    def _result(self, result: Mapping[str, Any]) -> Iterator[str]:
        if result["deadline"]:
            yield _DEADLINE[self._lang].format(self._time(result["deadline"]))
        yield _NO_POINTS[self._lang] if result["points"] is None else self._points(result)
        yield from [_OPEN[self._lang]] * result["is_open"]
        for mark in result["marks"]:
            answer = f"{mark['exercise']} {mark['name']} = {mark['typed'] or '–'}"
            yield " ".join(f"{answer}: {self._points(mark)}. {mark['message']}".split())

    def _file(self, file: Mapping[str, Any]) -> str:
        start, state = f"{file['id']}: {self._time(file['sent'])}", _STATES[file["state"]]
        return self._line(start, file, state[self._lang], file["name"], *file["attached"])

    def _exceptions(self, rulings: list[Mapping[str, Any]]) -> Iterator[str]:
        latest = {(r["sheet"], r["subject"]): r for r in rulings if r["topic"] == EXCEPTION}
        for ruling in latest.values():
            kind, granted = ruling["value"]
            if granted:
                until = granted.get("until") and self._time(granted["until"])
                points = "points" in granted and self._points(granted)
                what = f"{_KINDS[kind][self._lang]} {ruling['subject'].partition(' ')[2]}".strip()
                yield self._line(what, ruling, until, points, granted["comment"])

    def _mails(self, memos: list[Mapping[str, Any]]) -> Iterator[str]:
        for memo in memos:
            if isinstance(memo["value"], dict) and (sent := memo["value"].get("sent")):
                yield self._line(self._time(sent["time"]), memo, sent["address"])

    def _event(self, event: Mapping[str, Any]) -> str:
        text = in_language(event["text"], self._lang)
        return self._line(self._time(event["time"]), event, event["author"], text)

    def _line(self, start: str, row: Mapping[str, Any], *more: Any) -> str:
        sheet = row["sheet"] and _SHEET[self._lang].format(row["sheet"])
        return " ".join(" · ".join(filter(None, [start, sheet, *more])).split())

    def _points(self, of: Mapping[str, Any]) -> str:
        both = (points_text(of[key], self._lang) for key in ("points", "max_points"))
        return _POINTS[self._lang].format(*both)

    def _time(self, moment: str) -> str:
        return self._room.local_time(datetime.fromisoformat(moment))


def _heading(title: str, rule: str) -> list[str]:
    return ["", title, rule * len(title)]


def _section(title: str, lines: list[str]) -> list[str]:
    return [*_heading(title, "-"), *lines] if lines else []
