"""A class whose scans have readings to confirm, of every shape of answer."""

from pathlib import Path

from tests.support.read_pages import hand_in_read
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, WHY, Semester
from tvex import classroom
from tvex.intake.readings import NOT_READ, Caution

DC, Y_MIN, ESSAY = "2-4_DC", "2-4_Y_min", "why_reason"
SETTINGS = """
[sheets.2]
exercises = ["2.4", "shapes", "why"]
"""
SHAPES = """
from tvex.authoring import Exercise, Selection, Text, one_of, steps

ex = Exercise(de="Formen", en="Shapes")
n = ex.given("n", steps(100, 900, 1), course=200)
k = ex.given("k", one_of([2, 3, 5]), course=[2, 3, 5])
ex.story(de="Es ist {n} und {k}.", en="Let {n} and {k}.")
with ex.part(de="Vielfache?", en="Multiples?"):
    ex.answer("row", n * k, over=k, points=3)
with ex.part(de="Was ist gerade?", en="What is even?"):
    options = tuple(Text(number, number) for number in "234")
    ex.answer("even", ["a", "c"], kind=Selection(options))
"""


class ScannedClass(Semester):
    def start(self):
        """Erika, Max and Lieschen have a DC that was read as 7, 8 and 9, and an essay, misread.

        Jane has a table with a cell that was not read, and a tick too few.
        """
        Path("course.toml").write_text(SETTINGS)
        Path("exercises").mkdir()
        Path("exercises/why.py").write_text(WHY)
        Path("exercises/shapes.py").write_text(SHAPES)
        with self._monkeypatch.context() as patch:
            patch.setattr("secrets.token_bytes", bytes)  # the same givens in every run
            run = self.generate()
        assert run.status == 0, run.err
        for student, text in ((ERIKA, "7"), (MAX, "8"), (LIESCHEN, "9")):
            self._scan(student, {DC: text, ESSAY: "Wcgen"}, {ESSAY: Caution.NOT_LEGIBLE})
        changes = {"shapes_row_2": NOT_READ, "shapes_even_c": ""}
        self._scan(JANE, changes, {"shapes_row_2": Caution.UNSURE})

    def _scan(self, student, changes, cautions):
        hand_in_read(self.room, "2", student, self.key(student) | changes, cautions)

    def crop(self, student, name):
        found = classroom.crops_led_by(self.room, self.result(student).shown.id)
        return next(crop for crop in found if crop.ref.name == name)

    def mark(self, student, name):
        return self.crop(student, name).case.mark
