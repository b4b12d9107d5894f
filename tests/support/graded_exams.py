"""An exam of 12 points after one homework, whose scans are stored with given readings."""

from pathlib import Path

from tests.support.exams import EXAM, Exam
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, january
from tvex import classroom
from tvex.classroom.records import Arrival, Outcome

SETTINGS = """
[sheets.final]
exercises = ["2.4", "2.6"]
deadline = 2020-01-01
[sheets.final.exam]
minutes = 90
spares = 1
"""
# Left blank in this order, these cost 1, 2, 3, 4, 6, 8, 10 and 12 points.
_FIELDS = ("2-6_R2", "2-6_removed", "2-6_mu2", "2-6_mu1", "2-6_N3", "2-6_K", "2-4_Y_min", "2-4_DC")
_COSTS = (1, 1, 1, 1, 2, 2, 2, 2)


def blanks_for(points):
    """Returns the fields to leave blank, so that these of the 12 points are left."""
    blanks, lost = {}, 12 - points
    for field, cost in reversed(list(zip(_FIELDS, _COSTS, strict=True))):
        if cost <= lost:
            blanks[field], lost = "", lost - cost
    return blanks


class GradedExam(Exam):
    def start(self):
        """After sheet 2, Erika has two bonus points and Max one, and Otto is not admitted."""
        for student, points in {ERIKA: 12, MAX: 10, LIESCHEN: 8, JANE: 8}.items():
            self.hand_in(
                f"{student}.txt", self.text(student, self.key(student) | blanks_for(points))
            )
        self.grade()
        self.set_exam("")
        assert self.issue().status == 0

    def set_exam(self, more):
        self.configure(SETTINGS + more)

    def earn(self, student, points, changes=None, **options):
        return self.write(student, blanks_for(points) | (changes or {}), **options)

    def grades(self):
        return {each.student.id: each for each in classroom.exam_grades(self.room, EXAM).grades}

    def shown(self, student):
        """Returns the student's grade, or their status and range."""
        each = self.grades()[student]
        names = [grade.name for grade in (each.best, each.worst) if grade]
        return each.grade.name if each.grade else " ".join([each.status, *names])

    def confirm(self, student, name, fields=None, **options):
        crops = classroom.crops_led_by(self.room, self.exam_result(student).shown.id)
        [ref] = (crop.ref for crop in crops if crop.ref.name == name)
        classroom.confirm(self.room, ref, fields, author="kim", **options)

    def choose(self, student, file):
        version = self.exam_result(student).version
        classroom.choose(self.room, EXAM, student, file, version=version, author="kim")

    def inspection(self, student):
        return Path(f"build/feedback/sheet-{EXAM}/{student}.pdf")

    def store_waiting(self, data, sheet=None, student=None):
        """Stores a PDF or a photo that no machine could read."""
        name, kind = f"scan of {student}", "pdf" if data.startswith(b"%PDF") else "other"
        arrival = Arrival(name, name, name, kind, january(10), "file", "", [])
        with self.room.book.writing() as ledger:
            return ledger.add_file(arrival, data, Outcome("waiting", "a scan", sheet, student))

    def store_retyped(self, student, data):
        file = self.store_waiting(data, EXAM, student)
        issue = classroom.issue_of(self.room, EXAM, student)
        classroom.enter(self.room, file, issue, self.exam_key(student), version=1, author="kim")
