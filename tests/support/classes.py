"""A simulated class on a real sheet: who is flagged for copying, and who should be."""

import random
from contextlib import suppress
from types import SimpleNamespace

from tvex.classroom.copying import KeyIndex
from tvex.classroom.sheet_marking import key_numbers, mark_sheet
from tvex.course.course import Course
from tvex.errors import InputError
from tvex.sheets.filled import Filled
from tvex.sheets.sheet import Sheet

_NO_ROOM = SimpleNamespace(basis=lambda exercises: "")


class SimulatedClass:
    def __init__(self, sheet, size):
        course = Course()
        self.sheets = Sheet.draw_many(course, course.sheet(sheet), "en", range(1, size + 1))
        self._exercise = course.exercise
        self._index = KeyIndex({str(n): key_numbers(s) for n, s in enumerate(self.sheets)})
        self._rng = random.Random(f"{sheet} {size}")

    def flagged(self, student, fields):
        """Returns the student whose givens the answers are said to fit, or None."""
        marking = mark_sheet(_NO_ROOM, self.sheets[student], Filled("", fields))
        found = list(self._index.sources(str(student), marking.wrong_numbers))
        return int(found[0][0]) if found else None

    def copied(self, student, source, share):
        """Returns the student's right answers, with a share of the exercises from `source`."""
        own, other = self.sheets[student], self.sheets[source]
        count = max(1, round(share * len(own.variants)))
        taken = self._rng.sample(other.variants, count)
        fields = own.key()
        for slot in other.slots:
            if slot.variant in taken and slot.kind.automatic:
                fields |= slot.key("en")
        return fields

    def honest(self, student):
        """Returns answers with wrong numbers and misread givens, at a rate of the student's own."""
        sheet, rng = self.sheets[student], self._rng
        weakness = rng.random()
        variants = [self._misread(v) if rng.random() < weakness / 2 else v for v in sheet.variants]
        fields = sheet.key()
        for variant in variants:
            with suppress(Exception):  # A misread given may leave no answer to write down.
                fields |= Sheet(sheet.plan, "en", (variant,)).key()
        for name, text in fields.items():
            with suppress(ValueError):
                if rng.random() < weakness / 2:
                    fields[name] = f"{float(text) * rng.lognormvariate(0, 0.5):.3g}"
        return {name: text for name, text in fields.items() if name in sheet.field_names}

    def _misread(self, variant):
        """It may well be the value that another student was given."""
        givens = {name: value for name, value in variant.given.items() if type(value) is float}
        if givens:
            name = self._rng.choice(sorted(givens))
            value = float(f"{givens[name] * self._rng.choice((10, 0.1, 2, 0.5)):.12g}")
            with suppress(InputError):
                return self._exercise(variant.script.id).variant(
                    given=variant.given | {name: value}
                )
        return variant

    def caught(self, copiers, share):
        pairs = [self._rng.sample(range(len(self.sheets)), 2) for _ in range(copiers)]
        return sum(self.flagged(n, self.copied(n, source, share)) == source for n, source in pairs)

    def accused(self):
        return [n for n in range(len(self.sheets)) if self.flagged(n, self.honest(n)) is not None]
