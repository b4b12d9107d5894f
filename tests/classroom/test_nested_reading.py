import sqlite3
from contextlib import closing

import pytest

from tvex.classroom.gradebook import Gradebook


def test_a_reading_inside_another_does_not_wait_for_a_writer(tmp_path, monkeypatch):
    monkeypatch.setattr("tvex.classroom.gradebook._SECONDS_TO_WAIT", 0)
    book = Gradebook(tmp_path)
    book.create()
    with closing(sqlite3.connect(book.path, 0)) as writer, book.reading() as ledger:
        ledger.students()
        writer.execute("INSERT INTO students VALUES ('1', '', '', '', '')")
        with pytest.raises(sqlite3.OperationalError):  # From here on, it keeps new readers out.
            writer.commit()
        other = Gradebook(tmp_path)
        assert other.exists()
        assert len(other.secret) == 32
        with other.reading() as inner:
            assert not inner.students()
