"""A class whose sheet 2 is open in the browser."""

import re
from datetime import timedelta
from pathlib import Path

from tests.support.semester import Semester
from tvex.classroom.online.assignments import read_roll, server_time
from tvex.classroom.online.keys import homework_path
from tvex.classroom.online.publishing import open_sheet
from tvex.classroom.online.saves import Edit, Saves


class OnlineClass(Semester):
    def start(self):
        super().start()
        self.set_deadline(server_time() + timedelta(days=7))
        open_sheet(self.room, "2", author="test")

    def set_deadline(self, moment):
        file = Path(self.folder, "course.toml")
        line = f"deadline = {moment.isoformat()}" if moment else "#deadline ="
        file.write_text(re.sub(r"#?deadline =.*", line, file.read_text(), count=1))

    def roll(self):
        room = self.room
        with room.book.reading() as ledger:
            return read_roll(room, ledger)

    def path(self, student, sheet="2"):
        return homework_path(self.roll().keys.key_of(student), sheet)

    def saved(self, student):
        with Saves(self.folder).reading() as log:
            return log.saved(self.roll().assignments[student]["2"].team_codes)

    def save(self, student, fields, time=None):
        """Stores these fields as the student's page would."""
        own, old = self.roll().assignments[student]["2"], self.saved(student).of_kind("field")
        edits = {n: Edit(text, old[n].id if n in old else 0) for n, text in fields.items()}
        with Saves(self.folder).writing() as log:
            time = time or server_time()
            return log.save_fields(own.code, own.team_codes, edits, time=time, page="", turn=0)
