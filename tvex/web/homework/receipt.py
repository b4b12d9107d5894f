"""The receipt: all that the server holds of a sheet, as a page and as a text to keep."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from urllib.parse import quote

from fastapi.responses import PlainTextResponse, Response
from markupsafe import Markup
from starlette.concurrency import run_in_threadpool

from tvex.classroom.online.receipts import receipt_code
from tvex.classroom.online.saves import Save
from tvex.classroom.room import full_name
from tvex.intake.roster import team_title
from tvex.text import Text
from tvex.web.homework.papers import Answer, Paper, Papers
from tvex.web.homework.states import Holding, Place

_RECEIPT = Text("Quittung", "Receipt")
_SO_FAR = Text(
    "Das ist bisher gespeichert. Solange das Blatt offen ist, können Sie es ändern; mit jeder "
    "Änderung ändert sich der Quittungscode.",
    "This is what is saved so far. You can change it while the sheet is open; each change gives "
    "another receipt code.",
)
_FINAL = Text(
    "Das war gespeichert, als das Blatt geschlossen wurde, und zählt als Ihre Abgabe im Browser.",
    "This was saved when the sheet closed, and counts as your submission in the browser.",
)
_NOTHING_YET = Text("Es ist noch nichts gespeichert.", "Nothing is saved yet.")
_NOTHING = Text(
    "Als das Blatt geschlossen wurde, war im Browser nichts gespeichert.",
    "Nothing was saved in the browser when the sheet closed.",
)
_LATE = Text(
    "Das kam nach der Frist an. Es zählt nur, wenn die Kursleitung es annimmt.",
    "This arrived after the deadline. It counts only if a tutor accepts it.",
)
_FACTS = {
    "student": Text("Name", "Name"),
    "team": Text("Team", "Team"),
    "sheet": Text("Code des Blatts", "Code of the sheet"),
    "deadline": Text("Frist", "Deadline"),
    "change": Text("Zuletzt gespeichert", "Last saved"),
    "hand-in": Text("Abgegeben", "Handed in"),
    "answered": Text("Ausgefüllt", "Filled in"),
    "code": Text("Quittungscode", "Receipt code"),
    "now": Text("Ausgestellt", "Issued"),
}
_OF = Text("{} von {}", "{} of {}")
_BLANK, _PHOTOS = Text("(leer)", "(blank)"), Text("Fotos", "Photos")
_FORMER = Text("Felder, die das Blatt nicht mehr hat", "Fields that are no longer on the sheet")


@dataclass(frozen=True)
class Row:
    answer: Answer
    text: str
    time: datetime | None


Tables = list[tuple[Markup, list[Row]]]


async def receipt(place: Place, papers: Papers, *, as_text: bool = False) -> Response:
    paper = await papers.paper(place.visit.assignment(place.sheet))
    place = Place(place.door, place.visit, place.sheet, paper.lang)
    holding, lang = await run_in_threadpool(place.read), paper.lang
    title, facts = f"{_RECEIPT[lang]}: {paper.plan.title[lang]}", _facts(place, paper, holding)
    is_open, saved = place.visit.phase(place.sheet) == "open", holding.on_time
    has_any = bool(saved.fields or saved.photos)
    meaning = [[_NOTHING, _NOTHING_YET], [_FINAL, _SO_FAR]][has_any][is_open][lang]
    tables = _tables(paper, saved.of_kind("field"), saved.fields, with_blanks=has_any)
    late_tables = _tables(paper, holding.late_fields, holding.latest.fields, with_blanks=False)
    if as_text:
        head = [place.door.room.course.settings.title[lang], title, ""]
        head += [*(f"{_FACTS[name][lang]}: {text}" for name, text in facts.items()), "", meaning]
        if late := list(_lines(place, late_tables, holding.late_photos)):
            late = ["", _LATE[lang], *late]
        return _download(place, [*head, *_lines(place, tables, saved.photos), *late])
    return place.door.pages.page(
        "homework/receipt",
        lang,
        visit=place.visit,
        place=place,
        title=title,
        facts=[(name, _FACTS[name][lang], text) for name, text in facts.items()],
        meaning=meaning,
        holding=holding,
        tables=tables,
        late_tables=late_tables,
        late=_LATE[lang],
    )


def _facts(place: Place, paper: Paper, holding: Holding) -> dict[str, str]:
    own, saved = place.visit.assignment(place.sheet), holding.on_time
    change, hand_in, values = saved.last_change, saved.of_kind("hand-in").get(""), saved.fields
    answered = [any(name in values for name in names) for names in paper.answers]
    facts = {
        "student": full_name(place.visit.student),
        "team": team_title(paper.team),
        "sheet": own.code,
        "deadline": own.deadline and place.time(own.deadline),
        "change": change and place.time(change.time),
        "hand-in": hand_in and place.time(hand_in.time),
        "answered": _OF[place.lang].format(sum(answered), len(answered)),
        "code": receipt_code(place.visit.secret, saved),
        "now": place.time(place.visit.now),
    }
    return {name: text for name, text in facts.items() if text}


def _tables(
    paper: Paper, saves: Mapping[str, Save], values: Mapping[str, str], *, with_blanks: bool
) -> Tables:
    """Returns each exercise's heading with the rows of those answers that `saves` touches."""

    def rows(answers: Sequence[Answer]) -> list[Row]:
        times = ([saves[n].time for n in each.fields if n in saves] for each in answers)
        return [
            Row(answer, answer.text(values), max(found, default=None))
            for answer, found in zip(answers, times, strict=True)
            if found or with_blanks
        ]

    known = {name for names in paper.answers for name in names}
    former = [
        Answer(Markup.escape(name), name, [name], False) for name in saves if name not in known
    ]
    groups = [(exercise.heading, exercise.answers) for exercise in paper.exercises]
    groups.append((Markup.escape(_FORMER[paper.lang]), former))
    return [(heading, found) for heading, answers in groups if (found := rows(answers))]


def _lines(place: Place, tables: Tables, photos: Sequence[Save]) -> Iterator[str]:
    for heading, rows in tables:
        yield from ("", heading.striptags())
        for row in rows:
            label, text = row.answer.plain_label.strip(), row.text or _BLANK[place.lang]
            line = f"  {label}: {text}" if label else f"  {text}"
            yield line.replace("\n", "\n      ") + (
                f"  [{place.time(row.time)}]" if row.time else ""
            )
    if photos:
        yield from ("", _PHOTOS[place.lang])
        yield from (f"  {p.text}, SHA-256 {p.name}  [{place.time(p.time)}]" for p in photos)


def _download(place: Place, lines: Sequence[str]) -> Response:
    name = quote(f"{_RECEIPT[place.lang]}-{place.sheet}.txt", safe="")
    headers = {"content-disposition": f"attachment; filename*=UTF-8''{name}"}
    return PlainTextResponse("\n".join([*lines, ""]), headers=headers)
