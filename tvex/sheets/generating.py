"""Writes one variant of a sheet into a folder."""

import json
from pathlib import Path

from tvex.course.course import Course
from tvex.document.data_file import data_files
from tvex.errors import InputError
from tvex.files import make_folder, write_file
from tvex.intake.answer_file import TICKET, read_answer_file
from tvex.sheets.answer_sheet import blank_answer_file
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.sheets.tickets import ticket_for
from tvex.text import Text
from tvex.typeset import Rendered, Typesetter

_VARIANT = Text("Variante {}", "Variant {}")
_ORIGINAL = Text("Zahlen der Vorlesung", "Figures of the course")
_FIXED = Text("Feste Variante", "Fixed variant")


def variant_label(seed: int | None, sheet: Sheet) -> str:
    if seed is not None:
        return _VARIANT[sheet.lang].format(seed)
    givens = (given for variant in sheet.variants for given in variant.script.graph.givens)
    return (_ORIGINAL if any(given.course is not None for given in givens) else _FIXED)[sheet.lang]


def key_json(sheet: Sheet) -> str:
    return json.dumps(sheet.key(), indent=2, ensure_ascii=False) + "\n"


def write_rendered(rendered: Rendered, folder: Path, stem: str) -> None:
    """Writes the PDF, and beside it the source with all that it needs to compile."""
    write_file(folder / f"{stem}.pdf", rendered.pdf)
    write_file(folder / f"{stem}{rendered.suffix}", rendered.source)
    for name, content in rendered.assets.items():
        write_file(folder / name, content)


def generate(
    course: Course, sheet: Sheet, seed: int | None, typesetter: Typesetter, folder: Path
) -> list[str]:
    """Writes the sheet, its solution, its answer file, its key and its data into `folder`.

    Returns warnings about lines that are wider than the page.
    """
    make_folder(folder)
    _spare_answers(folder / "answers.txt")
    stamp = Stamp(variant_label(seed, sheet), ticket_for(course, sheet, seed))
    documents = SheetDocuments(course, sheet, stamp)
    task = documents.form()
    form, solution = typesetter.render_many([task, documents.solution()])
    write_rendered(form, folder, "sheet")
    write_rendered(solution, folder, "solution")
    write_file(folder / "answers.txt", blank_answer_file(documents))
    write_file(folder / "key.json", key_json(sheet))
    for name, content in data_files(task.blocks).items():
        write_file(folder / name, content)
    return [*form.overfull, *solution.overfull]


def _spare_answers(path: Path) -> None:
    """Someone may have filled in the last run's file where it lay; it is kept under a new name."""
    try:
        content = path.read_bytes()
        filled = any(v for name, v in read_answer_file(content).fields.items() if name != TICKET)
    except (OSError, InputError):
        return
    if filled:
        number = len(list(path.parent.glob("answers-filled-*.txt"))) + 1
        while (spare := path.with_name(f"answers-filled-{number}.txt")).exists():
            number += 1
        write_file(spare, content)
