"""Free text and proofs, which a person marks."""

from dataclasses import dataclass
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.kinds.base import Kind, Target, Typed
from tvex.kinds.discrete import is_blank, joined
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import BLANK, Judgement, Reason, Verdict
from tvex.reading.limits import MAX_TEXT_LENGTH
from tvex.text import Lang, Text, as_texts, localized

FREE_TEXT = Reason(
    "free-text",
    Verdict.REVIEW,
    Text("Diese Antwort bewertet ein Mensch.", "A person will mark this answer."),
)


@dataclass(frozen=True)
class Essay(Kind):
    """Asks for free text, which a person marks.

    The key is the model answer, a `Text` in Markdown. `points` say what earns the marks.
    """

    automatic: ClassVar[bool] = False

    points: tuple[Text, ...]
    lines: int = 6

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", as_texts(self.points))

    @property
    def marking_points(self) -> tuple[Text, ...]:
        """Returns what earns the marks, for the person who marks the answer."""
        return self.points

    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        text = joined(typed).strip()
        is_empty = len(text) <= MAX_TEXT_LENGTH and is_blank(text)
        return BLANK(lang) if is_empty else FREE_TEXT(lang)

    def form(self, key: Any) -> Form:
        return Line("full", self.lines)

    def spell(self, value: Any, lang: Lang) -> str:
        return localized(value, lang)

    def show(self, value: Any, lang: Lang) -> Markup:
        return localized(value, lang)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        return []
