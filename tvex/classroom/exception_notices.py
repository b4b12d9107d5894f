"""What a feedback says about points that do not come from the answers."""

from collections.abc import Collection, Iterator

from tvex.classroom.file_notices import FileNotices
from tvex.classroom.records import Issue
from tvex.classroom.sheet_results import Result
from tvex.compose.notation import points_text
from tvex.text import Text

_EXCUSED = Text(
    "Sie sind für dieses Blatt entschuldigt: Es zählt weder zu Ihren Punkten noch zu den "
    "erreichbaren.",
    "You are excused from this sheet: it counts neither towards your points nor your maximum.",
)
_VOID = Text("Aufgabe {} wird für niemanden gewertet.", "Exercise {} counts for nobody.")
_FULL = Text(
    "Für Aufgabe {} erhalten alle, die abgegeben haben, die volle Punktzahl.",
    "For exercise {}, all who handed in get full points.",
)
_SHEET = Text(
    "Ein Mensch hat die Punkte für das ganze Blatt festgesetzt.",
    "A person has set the points for the whole sheet.",
)
_EXERCISE = Text(
    "Ein Mensch hat die Punkte für Aufgabe {} auf {} festgesetzt.",
    "A person has set the points for exercise {} to {}.",
)


def exception_notices(issue: Issue, result: Result, files: FileNotices) -> Iterator[str]:
    lang, overruling = files.lang, result.overruling

    def numbers(exercises: Collection[str]) -> str:
        return ", ".join(e["number"] for e in issue.record["exercises"] if e["id"] in exercises)

    if result.is_excused:
        yield _EXCUSED[lang]
    if void := numbers(overruling.void):
        yield _VOID[lang].format(void)
    if result.shown and (full := numbers(overruling.full_marks)):
        yield _FULL[lang].format(full)
    for exercise, given in overruling.in_force.items():
        points = points_text(given.points, lang)
        said = _EXERCISE[lang].format(numbers([exercise]), points) if exercise else _SHEET[lang]
        yield f"{said} {files.comment(given.comment)}".strip()
