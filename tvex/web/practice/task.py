"""One variant in one language, with all that marking needs prepared when it is first shown."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from markupsafe import Markup

from tvex.compose.remarks import VERDICTS
from tvex.compose.slots import Slot, slots
from tvex.kinds.verdicts import Verdict
from tvex.marking.attempt import Attempt
from tvex.marking.grader import judge_all, marks_of
from tvex.marking.marks import Mark
from tvex.text import Lang, Text
from tvex.variants.variant import Variant
from tvex.web.pages import Pages, Refusal
from tvex.web.posts import BAD_FORM
from tvex.web.practice.reach import answers_behind, field_verdicts
from tvex.web.practice.translating import translated
from tvex.web.tasks import TaskView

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
    tints: list[str]  # a verdict for each field, or "" where none is known
    rests_on: list[str]  # the fields whose change makes the mark void


class Task(TaskView):
    def __init__(self, variant: Variant, lang: Lang, pages: Pages) -> None:
        super().__init__(variant, lang, pages)
        label = self._composer.notation.label
        self._slots = [(s, s.part, pages.inline(label(s.answer.name))) for s in slots(variant)]
        # Marking the key once fills the targets' caches.
        keys = (slot.key(lang) for slot, _, _ in self._slots)
        self.remarks({name: text for key in keys for name, text in key.items()})

    def remarks(self, fields: Mapping[str, str]) -> list[Remark]:
        if not fields.keys() <= self.field_names:
            raise Refusal(400, BAD_FORM)
        typed = {slot.answer.name: slot.typed(fields) for slot, _, _ in self._slots}
        attempt = judge_all(self.variant.key, typed, self._lang)
        marks = marks_of(self.variant.key, attempt, reviewed=False)
        return [
            self._remark(slot, part, label, marks[slot.answer.name], attempt)
            for slot, part, label in self._slots
        ]

    def translated(self, fields: Mapping[str, str]) -> dict[str, str | None]:
        """Returns what texts of the other language are in this one, or None where unsure."""
        if not fields.keys() <= self.field_names:
            raise Refusal(400, BAD_FORM)
        return {
            name: translated(text, self.readers.get(name), self._lang)
            for name, text in fields.items()
        }

    @cached_property
    def solution(self) -> Markup:
        return self._pages.blocks(self._composer.solution().blocks, self._lang)

    def _remark(self, slot: Slot, part: str, label: Markup, mark: Mark, attempt: Attempt) -> Remark:
        verdict, message = VERDICTS[mark.verdict], mark.message
        if mark.verdict is Verdict.REVIEW:
            verdict = _NOT_MARKED
            message = message if slot.kind.automatic else _COMPARE[self._lang]
        elif mark.reason in _SELF_EVIDENT:
            message = ""
        shown = replace(mark, message=message)
        tints = field_verdicts(slot, mark.verdict, attempt)
        sources = answers_behind(self.variant.key, slot.answer.name, mark.verdict)
        rests_on = [f for s, _, _ in self._slots if s.answer.name in sources for f in s.field_names]
        return Remark(part, label, slot.field_names, verdict[self._lang], shown, tints, rests_on)
