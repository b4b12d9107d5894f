"""An exercise with its givens."""

import copy
from collections.abc import Mapping
from typing import Any

from tvex.errors import InputError
from tvex.graph.script import Script
from tvex.graph.values import Values, map_items, to_plain, whole_if_exact
from tvex.kinds.collective import Collective
from tvex.marking.grader import grade
from tvex.marking.key import Key
from tvex.marking.marks import Mark
from tvex.marking.rules import MarkingRules
from tvex.text import LANGUAGES, Lang, Text


class Variant:
    def __init__(self, script: Script, given: Values, key: Key) -> None:
        self.script = script
        self.key = key
        self._given = given

    def __repr__(self) -> str:
        return f"<Variant of {self.script.id}: {self._given}>"

    @property
    def given(self) -> dict[str, Any]:
        """Returns the givens, in their printed units. They define the variant completely."""
        return copy.deepcopy(dict(self._given))

    def has_givens(self, given: Values) -> bool:
        return self._given == given

    @property
    def solution(self) -> dict[str, Any]:
        """Returns the right answers as numbers, strings, booleans, None or lists of these."""
        return {name: map_items(_plain, to_plain(self._value(name))) for name in self.key.kinds}

    def _value(self, name: str) -> Any:
        """A set or a vector is a flat list of numbers, whatever the author has built it with."""
        kind, value = self.key.kinds[name], self.key.values[name]
        if isinstance(kind, Collective):
            return list(map(whole_if_exact, kind.numbers(value)))
        return value

    def grade(self, answers: Mapping[str, Any], lang: Lang = "de") -> dict[str, Mark]:
        """Marks typed text by answer name. A table takes one string, or a list with its cells."""
        if lang not in LANGUAGES:
            raise InputError(f"unknown language {lang!r}; use de or en")
        return grade(self.key, answers, lang)

    def marked_by(self, rules: MarkingRules) -> "Variant":
        if rules == self.key.rules:
            return self
        return Variant(self.script, self._given, self.key.under(rules))


def _plain(value: Any) -> Any:
    if isinstance(value, Text):
        return value["en"]
    is_plain = value is None or isinstance(value, bool | int | float | complex | str)
    return value if is_plain else str(value)
