"""Marks as a student reads them in the feedback."""

from collections.abc import Iterator, Mapping, Sequence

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
_HEADS = (
    Text("Ihre Eingabe", "You typed"),
    Text("Gelesen als", "Read as"),
    Text("Urteil", "Verdict"),
    Text("Punkte", "Points"),
)
_EXERCISE = Text("Aufgabe", "Exercise")
_OF = Text("von", "of")
_TOTAL = Text(
    "**Ergebnis: {points} von {most} Punkten.**", "**Result: {points} of {most} points.**"
)
_OPEN = Text(
    " Über weitere {points} (mit ? markiert) entscheidet noch ein Mensch.",
    " A person has yet to decide on {points} more (marked ?).",
)
_SELF_EVIDENT = ("correct", "blank", "wrong")
_COLUMNS = 9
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
                Plain(_shortened(mark.typed)),
                Plain(_shortened(mark.read_as)),
                f"**{VERDICTS[mark.verdict][lang]}**",
                f"{_earned([mark], lang)} / {points_text(mark.max_points, lang)}",
            ]
        )
        if mark.reason not in _SELF_EVIDENT:
            about = f"{notation.plain_label(name)}: " if len(names) > 1 else ""
            messages.append(Paragraph(Plain(about + mark.message), "boxed"))
    return [Table(rows, align="lwwlr"), *messages]


def summary(marks: Sequence[Mark], numbers: Mapping[str, str], lang: Lang) -> Iterator[Block]:
    points, most = sum(mark.points for mark in marks), sum(mark.max_points for mark in marks)
    text = _TOTAL[lang].format(points=points_text(points, lang), most=points_text(most, lang))
    if undecided := sum(mark.max_points for mark in marks if mark.verdict is Verdict.REVIEW):
        text += _OPEN[lang].format(points=points_text(undecided, lang))
    yield Paragraph(text)
    columns: list[list[Cell]] = []
    for exercise, number in numbers.items():
        own = [mark for mark in marks if mark.exercise == exercise]
        most_here = points_text(sum(mark.max_points for mark in own), lang)
        columns.append([Plain(number), _earned(own, lang), most_here])
    heads = [_EXERCISE[lang], _HEADS[-1][lang], _OF[lang]]
    for start in range(0, len(columns), _COLUMNS):
        yield Table(list(zip(heads, *columns[start : start + _COLUMNS], strict=True)))


def _earned(marks: Sequence[Mark], lang: Lang) -> str:
    decided = [mark.points for mark in marks if mark.verdict is not Verdict.REVIEW]
    if not decided:
        return "?"
    return points_text(sum(decided), lang) + (" + ?" if len(decided) < len(marks) else "")


def _shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + " …"
