"""One variant in one language, with all that marking needs prepared when it is first shown."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from markupsafe import Markup

from tvex.compose.problems import ProblemComposer, as_blocks
from tvex.compose.remarks import VERDICTS
from tvex.compose.slots import Slot, slots
from tvex.document.model import Part
from tvex.graph.blame import blamed
from tvex.kinds.base import Echo
from tvex.kinds.forms import LETTERS
from tvex.kinds.verdicts import Verdict
from tvex.marking.grader import grade
from tvex.marking.marks import Mark
from tvex.text import Lang, Text
from tvex.variants.variant import Variant
from tvex.web.pages import Pages, Refusal
from tvex.web.posts import BAD_FORM
from tvex.web.practice.reading import readers

_NOT_MARKED = Text("nicht bewertet", "not marked")
_COMPARE = Text(
    "Freier Text wird hier nicht bewertet. Vergleichen Sie ihn mit der Musterlösung.",
    "Free text is not marked here. Compare it with the worked solution.",
)
_SELF_EVIDENT = ("correct", "blank", "wrong")


@dataclass(frozen=True)
class Remark:
    part: str
    label: Markup
    fields: list[str]
    verdict: str
    mark: Mark


class Task:
    def __init__(self, variant: Variant, lang: Lang, pages: Pages) -> None:
        self.variant, self._lang, self._pages = variant, lang, pages
        self._composer = ProblemComposer(variant, lang)
        problem = self._composer.task()
        self.title, self.worth = pages.inline(variant.script.title[lang]), problem.points
        letters = iter(LETTERS)
        self._sections = [
            (next(letters) if isinstance(block, Part) else "", block, pages.blocks([block], lang))
            for block in problem.blocks
        ]
        label = self._composer.notation.label
        self._slots = [(s, s.part, pages.inline(label(s.answer.name))) for s in slots(variant)]
        self._fields = {name for slot, _, _ in self._slots for name in slot.field_names}
        self.readers = {n: r for slot, _, _ in self._slots for n, r in readers(slot).items()}
        # Marking the key once fills the targets' caches.
        keys = (slot.key(lang) for slot, _, _ in self._slots)
        self.remarks({name: text for key in keys for name, text in key.items()})

    def sections(self, fields: Mapping[str, str]) -> list[tuple[str, Markup]]:
        """Returns the task's blocks with `fields` filled in, each with its letter if a part."""
        return [
            (part, self._pages.blocks([block], self._lang, fields) if part and fields else blank)
            for part, block, blank in self._sections
        ]

    def remarks(self, fields: Mapping[str, str]) -> list[Remark]:
        if not fields.keys() <= self._fields:
            raise Refusal(400, BAD_FORM)
        typed = {slot.answer.name: slot.typed(fields) for slot, _, _ in self._slots}
        marks = grade(self.variant.key, typed, self._lang, reviewed=False)
        return [
            self._remark(slot, part, label, marks[slot.answer.name])
            for slot, part, label in self._slots
        ]

    def echo(self, field: str, text: str) -> Echo:
        if field not in self.readers:
            raise Refusal(400, BAD_FORM)
        return self.readers[field](text, self._lang)

    @cached_property
    def solution(self) -> Markup:
        return self._pages.blocks(self._composer.solution().blocks, self._lang)

    def tables(self) -> Markup:
        """Returns the tables that the exercise refers to, as HTML.

        They are large and the same for all variants, so the caller keeps them.
        """
        script = self.variant.script
        try:
            built = [rule.raw({}, lang=self._lang) for rule in script.appendices]
        except Exception as error:
            raise blamed(error, script.origin) from error
        return self._pages.blocks(as_blocks(built), self._lang) if built else Markup()

    def _remark(self, slot: Slot, part: str, label: Markup, mark: Mark) -> Remark:
        verdict, message = VERDICTS[mark.verdict], mark.message
        if mark.verdict is Verdict.REVIEW:
            verdict = _NOT_MARKED
            message = message if slot.kind.automatic else _COMPARE[self._lang]
        elif mark.reason in _SELF_EVIDENT:
            message = ""
        shown = replace(mark, message=message)
        return Remark(part, label, slot.field_names, verdict[self._lang], shown)
