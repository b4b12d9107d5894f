"""The slide on which an exercise ends: how the class did, and its commonest slips."""

from collections.abc import Iterator

from tvex.classroom.statistics import ANSWER, COUNT, SheetStatistics, Tally
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import slots
from tvex.document.deck import Slide
from tvex.document.markup import escaped
from tvex.document.model import Block, Cell, Figure, Paragraph, Plain, Table
from tvex.figures import Canvas
from tvex.kinds.verdicts import Verdict
from tvex.text import Text

_RESULT = Text("So lief es im Kurs", "How the class did")
_TITLE = Text("Aufgabe {}: {}", "Exercise {}: {}")
_HANDED_IN = Text("{} von {} Blättern wurden abgegeben.", "{} of {} sheets were handed in.")
_EARNED = Text("Erreicht wurden **{} der Punkte**.", "They earned **{} of the points**.")
_APART = {
    Verdict.BLANK: Text("Leere Antworten: {}.", "Blank answers: {}."),
    Verdict.REVIEW: Text("Noch offen und nicht mitgezählt: {}.", "Still open and left out: {}."),
}
_NO_MISTAKE = Text("Es gab keine falsche Antwort.", "There was no wrong answer.")
_OPEN = Text("offen", "open")
_SLIP = Text("Häufigste Fehler", "Commonest slips")
_MOST_MISTAKES = 4
_BAR_LENGTH, _BAR_HEIGHT, _BAR_PITCH = 240, 7, 11  # points
_FULL, _EMPTY = "#1a386b", "#d9e0ed"


def class_slide(composer: ProblemComposer, statistics: SheetStatistics) -> Slide:
    lang, tally = composer.lang, statistics.exercises[composer.script.id]
    summary = [_HANDED_IN[lang].format(statistics.handed_in, statistics.issued)]
    if (share := tally.share()) is not None:
        summary.append(_EARNED[lang].format(_percent(share)))
    summary += [
        text[lang].format(count) for kind, text in _APART.items() if (count := tally.verdicts[kind])
    ]
    blocks = [Paragraph(" ".join(summary)), *_bars(composer, tally), _mistakes(composer, tally)]
    title = _TITLE[lang].format(escaped(composer.number), _RESULT[lang])
    return Slide(title, blocks, bookmark=_RESULT[lang])


def _bars(composer: ProblemComposer, tally: Tally) -> Iterator[Figure]:
    parts: dict[str, list[str]] = {}
    for slot in slots(composer.variant):
        parts.setdefault(slot.part, []).append(slot.answer.name)
    if len(parts) < 2:
        return
    canvas = Canvas()
    for row, (part, names) in enumerate(parts.items()):
        share, y = tally.share(names), -row * _BAR_PITCH
        for length, fill in ((_BAR_LENGTH, _EMPTY), (_BAR_LENGTH * (share or 0), _FULL)):
            top, bottom = y + _BAR_HEIGHT / 2, y - _BAR_HEIGHT / 2
            corners = [(0, bottom), (length, bottom), (length, top), (0, top)]
            canvas.polygon(corners, fill=fill, color="none")
        canvas.text((-5, y), f"{part})", align="right")
        label = _OPEN[composer.lang] if share is None else _percent(share)
        canvas.text((_BAR_LENGTH + 5, y), label, align="left")
    yield canvas.figure(_RESULT[composer.lang])


def _mistakes(composer: ProblemComposer, tally: Tally) -> Block:
    lang, symbols = composer.lang, composer.notation.symbols
    labels = {}
    for slot in slots(composer.variant):
        part = f"{slot.part})" if len(composer.script.questions) > 1 else ""
        symbol = symbols[slot.answer.name]
        labels[slot.answer.name] = f"{part} ${symbol}$" if symbol else part
    rows: list[list[Cell]] = [
        # Stored marks may be from before an answer was renamed.
        [labels.get(each.name, Plain(each.name)), str(each.count), Plain(each.message)]
        for each in tally.mistakes[:_MOST_MISTAKES]
    ]
    if not rows:
        return Paragraph(_NO_MISTAKE[lang])
    return Table([[ANSWER[lang], COUNT[lang], _SLIP[lang]], *rows], align="lrw")


def _percent(share: float) -> str:
    """Returns neither 0 nor 100 unless it is so."""
    rounded = round(100 * share)
    return f"{min(max(rounded, 1), 99) if 1e-9 < share < 1 - 1e-9 else rounded}\xa0%"
