"""Chosen tuples in a notation of the exercise's own, such as `2->3` for an edge."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tvex.document.model import Markup
from tvex.kinds.base import Typed
from tvex.kinds.discrete import NotRead, Reading
from tvex.kinds.satisfying import Satisfying
from tvex.text import Lang


class InNotation(Satisfying):
    """Asks for tuples as `Satisfying` does, and keeps to one notation in solution and messages.

    `pattern` shows the notation, and `written` writes one tuple in it. It must be one that
    `Satisfying` reads, whose other arguments are `options`.
    """

    def __init__(
        self,
        check: Callable[..., Any],
        *names: str,
        pattern: str,
        written: Callable[[Any], str],
        **options: Any,
    ) -> None:
        super().__init__(check, *names, **options)
        self.pattern, self.written = pattern, written

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        try:
            readings = super().read(typed, lang)
        except NotRead as error:
            if "wanted" in error.details:
                error.details["wanted"] = self.pattern
            raise
        return [replace(each, shown=self.spell(each.value, lang)) for each in readings]

    def spell(self, value: Any, lang: Lang) -> str:
        return "; ".join(self._entries(value))

    def show(self, value: Any, lang: Lang) -> Markup:
        return "; ".join(f"`{entry}`" for entry in self._entries(value))

    def _entries(self, value: Any) -> list[str]:
        return [self.written(row) for row in self._values(value).shape.rows(value)]
