"""The blank `answers.txt`, for students whose PDF viewer cannot fill forms."""

import textwrap
from collections.abc import Iterator
from functools import lru_cache

from tvex.compose.notation import Notation
from tvex.compose.slots import Slot
from tvex.document.markup import plain_text
from tvex.intake.answer_file import TICKET, write_answer_file
from tvex.intake.roster import team_title
from tvex.sheets.documents import SheetDocuments
from tvex.sheets.sheet import STUDENT_ID, STUDENT_NAME
from tvex.text import Text

_INTRO = Text(
    "Die Aufgaben stehen im PDF. Schreiben Sie jede Antwort hinter das Gleichheitszeichen; lange "
    "Antworten dürfen über mehrere Zeilen gehen. Lassen Sie die letzte Zeile, wie sie ist.",
    "The exercises are in the PDF. Write each answer after the equals sign; long answers may go on "
    "over several lines. Leave the last line as it is.",
)
_WIDTH = 68  # mail programs break longer lines


def blank_answer_file(documents: SheetDocuments) -> str:
    return write_answer_file(_items(documents))


def _items(documents: SheetDocuments) -> Iterator[str | tuple[str, str]]:
    sheet, lang, stamp = documents.sheet, documents.lang, documents.stamp
    yield ", ".join(filter(None, [sheet.plan.title[lang], stamp.label, team_title(stamp.team)]))
    yield _wrapped(_INTRO[lang])
    if not stamp.student:
        yield from ("", (STUDENT_NAME, ""), (STUDENT_ID, ""))
    for composer in documents.composers:
        yield from ("", f"--- {composer.number} {plain_text(composer.script.title[lang])} ---")
        for slot in sheet.slots:
            if slot.variant is composer.variant:
                yield _wrapped(_comment(slot, composer.notation))
                yield from ((name, "") for name in slot.field_names)
    yield from ("", (TICKET, stamp.ticket))


@lru_cache(maxsize=1024)
def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH)


def _comment(slot: Slot, notation: Notation) -> str:
    lang, answer, questions = notation.lang, slot.answer, slot.variant.script.questions
    words = [notation.row_head(answer.name)]
    if answer.meaning and answer.tex:
        words.append(answer.meaning[lang])
    if hint := slot.form.file_hint:
        words.append(hint[lang])
    label = f"{slot.part}) " if len(questions) > 1 else ""
    comment = label + ", ".join(plain_text(word) for word in words if word)
    if note := slot.digits_note(lang):
        return f"{comment.removesuffix('.')}. {note}" if comment != label else label + note
    return comment
