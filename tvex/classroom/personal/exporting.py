"""Gives a student all that is stored about them, as one ZIP file."""

import io
import json
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

from tvex.classroom import migration
from tvex.classroom.gradebook import FILE_NAME
from tvex.classroom.ledger import FORMAT
from tvex.classroom.personal.books import term_folders
from tvex.classroom.personal.disclosing import Discloser, Disclosure
from tvex.classroom.personal.finding import Entry, Whereabouts, whereabouts
from tvex.classroom.personal.outputs import EXPORT
from tvex.classroom.personal.overview import overview_text
from tvex.classroom.room import Classroom
from tvex.course.course import Course
from tvex.intake.collect import Problem
from tvex.intake.roster import safe_file_name
from tvex.text import Lang

EXPORT_FORMAT = 1


@dataclass(frozen=True)
class Export:
    name: str  # for the file
    data: bytes
    withheld: Sequence[str]  # a sentence on each thing that the student does not get
    problems: Sequence[Problem]


def export(room: Classroom, student_id: str) -> Export:
    """Returns the ZIP for the student with this exact ID, from this term and the earlier ones."""
    found = whereabouts(room, student_id)
    lang = _language(room, found)
    terms = list(_terms(room, found, lang))
    withheld = list(dict.fromkeys(each for term in terms for each in term.withheld))
    student = {key: value for key, value in asdict(found.student).items() if value}
    data = {
        "format": EXPORT_FORMAT,
        "exported": datetime.now(UTC).isoformat(timespec="seconds"),
        "course": room.course.settings.title[lang],
        "student": student,
        "withheld": [text[lang].format(what) for text, what in withheld],
        "terms": [term.data for term in terms],
    }
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        # The mark at the start lets an old editor on Windows show umlauts.
        archive.writestr("overview.txt", overview_text(room, data, lang).encode("utf-8-sig"))
        text = json.dumps(data, indent=1, ensure_ascii=False)
        archive.writestr("data.json", text.encode(errors="replace"))
        for term in terms:
            for name, content in term.files.items():
                archive.writestr(name, content)
    sentences = [text.en.format(what) for text, what in withheld]
    name = f"{EXPORT}{safe_file_name(student_id)}.zip"
    return Export(name, stream.getvalue(), sentences, found.problems)


def _language(room: Classroom, found: Whereabouts) -> Lang:
    """Returns the language of the student's last sheet, or else the course's."""
    if found.entries[0].book.path == room.book.path:
        with room.book.reading() as ledger:
            for issue in ledger.issues(student=found.student.id)[-1:]:
                lang: Lang = issue.record["lang"]
                return lang
    return room.course.settings.language


def _terms(room: Classroom, found: Whereabouts, lang: Lang) -> Iterator[Disclosure]:
    """A backup holds an earlier state of its gradebook, so each is read only in its latest."""
    folders, done = term_folders(room), set()
    for entry in sorted(found.entries, key=lambda entry: entry.book.path.name != FILE_NAME):
        if entry.student and entry.secret not in done:
            done.add(entry.secret)
            place = entry.book.path.parent
            own = Classroom(Course(place)) if place in folders[1:] else room
            yield _term(own, entry, found, lang, is_earlier=place in folders[1:])


def _term(
    room: Classroom, entry: Entry, found: Whereabouts, lang: Lang, *, is_earlier: bool
) -> Disclosure:
    assert entry.student
    path = entry.book.path
    name = path.parent.name if path.name == FILE_NAME else f"{path.parent.name}-{path.name}"
    folder = "" if path == room.book.path and not is_earlier else f"earlier/{safe_file_name(name)}/"
    with entry.book.as_it_is() as stored:
        is_old = stored.execute("PRAGMA user_version").fetchone()[0] < FORMAT
        with closing(migration.upgraded_copy(stored) if is_old else stored) as db:
            db.execute("BEGIN")
            discloser = Discloser(room, db, entry.student.id, found.person, folder)
            made = discloser.run(lang, is_over=is_earlier)
    made.data = {"term": room.course.settings.term[lang], **made.data}
    return made
