"""One student's answers to one exercise, while they are being marked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from tvex.kinds.base import Mistake, Typed
from tvex.kinds.language import NEARLY_RIGHT
from tvex.kinds.verdicts import NAMED_MISTAKE, Judgement, Verdict
from tvex.marking.key import Key, StepMistake
from tvex.marking.marks import MISSED
from tvex.marking.trace import Trace
from tvex.text import Lang


class Attempt:
    def __init__(
        self, key: Key, typed: Mapping[str, Typed], lang: Lang, trace: Trace | None = None
    ) -> None:
        """`typed` has the answers that are not blank, in the exercise's order."""
        self.key, self.typed, self.lang = key, typed, lang
        self.trace = trace
        self.graph = key.script.graph
        self.judged: dict[str, Judgement] = {}

    def missed(self) -> list[str]:
        return [name for name, judged in self.judged.items() if is_miss(judged)]

    def earlier(self, name: str) -> dict[str, Judgement]:
        return dict(list(self.judged.items())[: list(self.judged).index(name)])

    def own_values(self, name: str) -> dict[str, Any]:
        """Returns what was understood of the answers before `name`.

        Blank cells take the key's value.
        """
        return {
            source: _completed(judged.value, self.key.values[source])
            for source, judged in self.earlier(name).items()
            if judged.value is not None
        }

    def judge_on(self, key: Key, name: str) -> Judgement:
        """Judges `name` by `key` alone. A right answer is spared the costly ways and mistakes."""
        kind, typed = key.kinds[name], self.typed[name]
        found = kind.judge(typed, bare := key.bare_target(name), self.lang)
        if found.verdict is Verdict.CORRECT or (target := key.target(name)) is bare:
            return found
        return kind.judge(typed, target, self.lang)

    def in_context(self, key: Key, name: str, found: Judgement) -> Judgement:
        """Takes back a mistake in an earlier step, if other answers rule it out or it costs."""
        if not shows_named_mistake(found):
            return found
        target = key.target(name)
        possible = [mistake for mistake in target.mistakes if not self._rules_out(mistake, name)]
        own = [mistake for mistake in possible if getattr(mistake, "step", name) == name]

        def with_only(mistakes: Sequence[Mistake]) -> Judgement:
            if len(mistakes) == len(target.mistakes):
                return found
            fewer = replace(target, mistakes=tuple(mistakes))
            return self.key.kinds[name].judge(self.typed[name], fewer, self.lang)

        return max(with_only(possible), with_only(own), key=lambda judged: judged.credit)

    def _rules_out(self, mistake: Mistake, name: str) -> bool:
        if not isinstance(mistake, StepMistake) or mistake.step == name:
            return False
        if (itself := self.judged.get(mistake.step)) and itself.value is not None:
            return not shows_named_mistake(itself)
        right = (
            other for other, judged in self.judged.items() if judged.verdict is Verdict.CORRECT
        )
        return any(self._would_spoil(mistake, other) for other in right)

    def _would_spoil(self, mistake: StepMistake, name: str) -> bool:
        kind, target = self.key.kinds[name], self.key.target(name)
        return any(
            replace(mistake, value=there.value) == there
            and not (kind.is_possible(there.value) and kind.accepts(there.value, target))
            for there in target.mistakes
        )


def is_miss(judged: Judgement) -> bool:
    """Returns whether the answer was understood, and is not right."""
    return judged.verdict in MISSED or judged.reason == NEARLY_RIGHT.code


def cells_of(judged: Judgement) -> Sequence[Judgement]:
    """Returns the judgements on a table's cells. Any other answer is its own only cell."""
    return judged.cells or (judged,)


def shows_named_mistake(judged: Judgement) -> bool:
    return any(cell.reason == NAMED_MISTAKE.code for cell in cells_of(judged))


def _completed(own: Any, key: Any) -> Any:
    if isinstance(own, list) and isinstance(key, list) and len(own) == len(key):
        return [_completed(*pair) for pair in zip(own, key, strict=True)]
    return key if own is None else own
