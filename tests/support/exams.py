"""An exam with spare copies, in a course folder of its own."""

import json
from pathlib import Path

from tests.support.read_pages import hand_in_read
from tests.support.semester import ROSTER, Semester
from tvex import classroom
from tvex.classroom.stand_ins import spare_id
from tvex.intake.roster import safe_file_name

EXAM = "final"
SPARE_1, SPARE_2 = spare_id(1), spare_id(2)
EXAM_SETTINGS = """
[sheets.final]
exercises = ["2.4"]
exam = { minutes = 90, spares = 2 }
"""


class Exam(Semester):
    def start(self):
        """Issues the exam to the five students of the roster. There is no homework."""
        Path("course.toml").write_text(EXAM_SETTINGS)
        with self._monkeypatch.context() as patch:
            patch.setattr("secrets.token_bytes", bytes)  # the same givens in every run
            run = self.issue()
        assert run.status == 0, run.err

    def issue(self, *options, roster=ROSTER):
        return self.tvex(
            "generate", "--sheet", EXAM, "--engine=typst", "--roster", roster, *options
        )

    def exam_key(self, printed_for):
        path = Path(f"build/sheet-{EXAM}/keys/{safe_file_name(printed_for)}.json")
        return json.loads(path.read_text("utf-8"))

    def write(self, printed_for, changes=None, *, blank=False, **options):
        """Stores a scan of the copy that was printed for this ID, with the right answers."""
        with self.room.book.reading() as ledger:
            [holder] = (now for _, now, first in ledger.holders(EXAM) if first == printed_for)
        texts = ({} if blank else self.exam_key(printed_for)) | (changes or {})
        return hand_in_read(self.room, EXAM, holder, texts, **options)

    def exam_result(self, student):
        return classroom.result_of(self.room, EXAM, student)
