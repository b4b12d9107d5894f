"""One variant as a question: the sheet's task with gaps in place of its fields."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from markupsafe import Markup as Html

from tvex.compose.problems import ProblemComposer, as_blocks, points_label
from tvex.compose.slots import Slot, slots
from tvex.document import model
from tvex.document.data_file import DataFile
from tvex.document.markup import plain_text
from tvex.document.model import Block, Entries, Entry, Field, Paragraph
from tvex.graph.blame import blamed
from tvex.moodle.answers import Converted, convert
from tvex.moodle.cloze import Gap, UnmarkableError, weights, without_gaps
from tvex.moodle.emoticons import without_emoticons
from tvex.moodle.pictures import picture
from tvex.text import Lang, Text
from tvex.typeset.html import inline_html, to_html
from tvex.variants.variant import Variant

_FLAVOUR = "moodle"
# Stands in for a gap while the text around it is made harmless.
_TOKEN = re.compile("\0([0-9]+)\0")
# The decimal mark is that of the student's interface, whatever the question's language.
_HOW_TO_TYPE = Text(
    "**Zahlen in Moodle.** Tragen Sie nur die Zahl ein, mit mindestens drei gültigen Ziffern und "
    "umgerechnet auf die Einheit neben dem Feld. Das Dezimalzeichen richtet sich nach der Sprache "
    "Ihrer Moodle-Oberfläche: auf Deutsch ein Komma (`0,0125` oder `1,25e-2`), auf Englisch ein "
    "Punkt (`0.0125` oder `1.25e-2`). Das andere Zeichen ist ungültig, ebenso Einheiten, "
    "Prozentzeichen, Brüche und Rechnungen wie `1-3e-4`. Bei Wahrscheinlichkeiten nahe eins "
    "zählen drei Ziffern nach den Neunen.",
    "**Numbers in Moodle.** Type only the number, with at least three significant digits and "
    "converted to the unit beside its field. The decimal mark follows the language of your Moodle "
    "interface: a point in English (`0.0125` or `1.25e-2`), a comma in German (`0,0125` or "
    "`1,25e-2`). The other mark is invalid, and so are units, percent signs, fractions, and "
    "calculations such as `1-3e-4`. For probabilities near one, give three digits after the nines.",
)
_NOT_MARKED = Text(
    "*Diese Antwort ({}) wird hier nicht bewertet. Lösen Sie sie auf Papier.*",
    "*This answer ({}) is not marked here. Work it out on paper.*",
)
_BY_A_PERSON = Text(
    "*Antworten Sie im Textfeld unten; ein Mensch bewertet das.*",
    "*Answer in the text box below; a person will mark it.*",
)
_TABLES = Text("Tabellen", "Tables")


@dataclass(frozen=True)
class Page:
    html: str
    files: Mapping[str, bytes]


class Question:
    def __init__(
        self, variant: Variant, lang: Lang, number: str = "", template_dirs: Sequence[Path] = ()
    ) -> None:
        self.variant, self.lang, self._template_dirs = variant, lang, template_dirs
        self._composer = ProblemComposer(variant, lang, number)
        self._slots = slots(variant)
        self.converted: dict[str, Converted] = {}  # by the answer's name
        self.unmarked: dict[str, str] = {}  # the reason, by the answer's name
        for slot in self._slots:
            try:
                self.converted[slot.answer.name] = convert(slot, lang, self._inline)
            except UnmarkableError as error:
                self.unmarked[slot.answer.name] = str(error)

    def leave_unmarked(self, reasons: Mapping[str, str]) -> None:
        for name in self.converted.keys() & reasons.keys():
            del self.converted[name]
            self.unmarked[name] = reasons[name]
            vars(self).pop("text", None)

    @property
    def is_cloze(self) -> bool:
        """Tells whether the question has a gap.

        Moodle refuses a cloze question without one, so such a question becomes an essay.
        """
        return bool(self.converted)

    @property
    def points(self) -> float:
        points = self.variant.key.points
        return sum(points[name] for name in self.converted or points)

    @cached_property
    def text(self) -> Page:
        task = self._composer.task()
        task = replace(
            task,
            points=points_label(self.points, self.lang),
            blocks=list(self._repointed(task.blocks)),
        )
        blocks = list(self._adapted([task]))
        gaps, shares, fields = self._gaps()
        if any(gap.type == "NUMERICAL" for gap in gaps):
            blocks.append(Paragraph(_HOW_TO_TYPE[self.lang], "small"))
        page = self._page([*blocks, *self._appendices()], fields)
        sources = [gap.source(weight) for gap, weight in zip(gaps, weights(shares), strict=True)]
        return replace(page, html=_TOKEN.sub(lambda m: sources[int(m[1])], without_gaps(page.html)))

    @cached_property
    def solution(self) -> Page:
        return self._page([self._composer.solution()], {})

    def _gaps(self) -> tuple[list[Gap], list[float], dict[str, str]]:
        """The gaps, their points, and what stands in place of each of the sheet's fields."""
        gaps: list[Gap] = []
        shares: list[float] = []
        fields: dict[str, str] = {}
        for name, converted in self.converted.items():
            count = sum(map(len, converted.gaps.values()))
            shares += [self.variant.key.points[name] / count] * count
            for field, own in converted.gaps.items():
                pieces: list[str] = []
                for gap in own:
                    pieces += [
                        self._inline(gap.before),
                        f"\0{len(gaps)}\0",
                        self._inline(gap.after),
                    ]
                    gaps.append(gap)
                fields[field] = Html(" ").join(filter(None, pieces))
        for slot in self._slots:
            if slot.answer.name in self.unmarked:
                points = points_label(self.variant.key.points[slot.answer.name], self.lang)
                remark = _NOT_MARKED if self.is_cloze else _BY_A_PERSON
                fields |= dict.fromkeys(slot.field_names, "…")
                fields[slot.field_names[0]] = self._inline(remark[self.lang].format(points))
        return gaps, shares, fields

    def _repointed(self, blocks: Sequence[Block]) -> Iterator[Block]:
        """The parts add up to the question's points, which leave out what is not marked."""
        questions, points = iter(self.variant.script.questions), self.variant.key.points
        for block in blocks:
            if isinstance(block, model.Part) and block.points and self.is_cloze:
                names = (getattr(item, "name", "") for item in next(questions).items)
                own = sum(points[name] for name in names if name in self.converted)
                block = replace(block, points=points_label(own, self.lang))
            yield block

    def _adapted(self, blocks: Sequence[Block]) -> Iterator[Block]:
        """Options make way for their gap, and the sheet's hints on typing for Moodle's."""
        sheet_hints = {slot.form.hint[self.lang] for slot in self._slots if slot.form.hint}
        for block in blocks:
            if isinstance(block, model.Problem | model.Part):
                yield replace(block, blocks=list(self._adapted(block.blocks)))
            elif not (self.is_cloze and isinstance(block, Paragraph) and block.text in sheet_hints):
                if isinstance(block, model.Choices) and block.name and self.is_cloze:
                    block = Entries([Entry("", Field(block.name, "full"))])
                yield block
                yield from self._hints(block)

    def _hints(self, block: Block) -> Iterator[Block]:
        names = set(_field_names(block))
        asked = [slot for slot in self._slots if names & {slot.name, slot.field_names[-1]}]
        labels: dict[str, list[str]] = {}
        for slot in asked:
            labels.setdefault(self._hint(slot), []).append(
                self._composer.notation.label(slot.answer.name)
            )
        for hint, own in labels.items():
            if hint:
                yield Paragraph(f"{', '.join(own)}: {hint}" if len(labels) > 1 else hint, "small")

    def _hint(self, slot: Slot) -> str:
        converted = self.converted.get(slot.answer.name)
        return converted.hint if converted else ""

    def _appendices(self) -> Iterator[Block]:
        script = self.variant.script
        if script.appendices:
            yield model.Heading(_TABLES[self.lang])
        for rule in script.appendices:
            try:
                yield from as_blocks(rule.raw({}, lang=self.lang), script.origin)
            except Exception as error:
                raise blamed(error, script.origin) from error

    def _inline(self, text: model.Markup) -> Html:
        return inline_html(text, self._template_dirs, "tex", _FLAVOUR)

    def _page(self, blocks: Sequence[Block], fields: Mapping[str, str]) -> Page:
        files = {}

        def drawn(figure: model.Figure) -> object:
            image = picture(figure.svg)
            files[image.name] = image.png
            return {"file": image.name, "width": image.width, "alt": plain_text(figure.description)}

        def address(file: DataFile) -> str:
            files[file.name] = file.content.encode()
            return f"@@PLUGINFILE@@/{file.name}"

        html = to_html(
            blocks, self.lang, fields, self._template_dirs, "tex", _FLAVOUR, drawn, address
        )
        return Page(without_emoticons(str(html)), files)


def _field_names(block: Block) -> list[str]:
    if isinstance(block, Entries):
        return [entry.box.name for entry in block.entries]
    rows = block.rows if isinstance(block, model.Table) else []
    return [cell.name for row in rows for cell in row if isinstance(cell, Field)]
