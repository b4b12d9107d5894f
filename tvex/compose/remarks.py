"""Marks as a student reads them above a worked solution."""

from collections.abc import Mapping, Sequence

from tvex.compose.notation import Notation, points_text
from tvex.document.model import Block, Cell, Paragraph, Plain, Table
from tvex.kinds.verdicts import Verdict
from tvex.marking.grader import Mark
from tvex.text import Lang, Text

VERDICTS = {
    Verdict.CORRECT: Text("richtig", "correct"),
    Verdict.FOLLOW_THROUGH: Text("folgerichtig", "follows through"),
    Verdict.PARTIAL: Text("teilweise richtig", "partly right"),
    Verdict.WRONG: Text("falsch", "wrong"),
    Verdict.REVIEW: Text("noch offen", "still open"),
    Verdict.BLANK: Text("leer", "blank"),
}
EXERCISE = Text("Aufgabe", "Exercise")
POINTS = Text("Punkte", "Points")
_HEADS = (
    Text("Ihre Eingabe", "You typed"),
    Text("Gelesen als", "Read as"),
    Text("Urteil", "Verdict"),
    POINTS,
)
_SELF_EVIDENT = ("correct", "blank", "wrong")
_MOST_CHARACTERS = 600


def marks_table(marks: Mapping[str, Mark], notation: Notation, names: Sequence[str]) -> list[Block]:
    lang = notation.lang
    rows: list[list[Cell]] = [["", *(head[lang] for head in _HEADS)]]
    messages: list[Block] = []
    for name in names:
        mark, symbol = marks[name], notation.symbols[name]
        rows.append(
            [
                f"${symbol}$" if symbol else "",
                Plain(shortened(mark.typed)),
                Plain(shortened(mark.read_as)),
                f"**{VERDICTS[mark.verdict][lang]}**",
                score(mark, lang),
            ]
        )
        if mark.reason not in _SELF_EVIDENT:
            about = f"{notation.plain_label(name)}: " if len(names) > 1 else ""
            messages.append(Paragraph(Plain(about + mark.message), "boxed"))
    return [Table(rows, align="lwwlr"), *messages]


def score(mark: Mark, lang: Lang) -> str:
    return f"{earned([mark], lang)} / {points_text(mark.max_points, lang)}"


def earned(marks: Sequence[Mark], lang: Lang) -> str:
    decided = [mark.points for mark in marks if mark.verdict is not Verdict.REVIEW]
    if not decided:
        return "?"
    return points_text(sum(decided), lang) + (" + ?" if len(decided) < len(marks) else "")


def shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + " …"
