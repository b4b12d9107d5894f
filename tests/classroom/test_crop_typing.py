from pathlib import Path

import pytest

from tests.support.read_pages import hand_in_read
from tests.support.semester import ERIKA, Semester
from tvex import classroom
from tvex.classroom.crop_typing import read_as, typed_fields
from tvex.errors import InputError


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    """Returns the room, and the crops of a right sheet with both kinds of choice and a table."""
    with pytest.MonkeyPatch.context() as patch:
        course = Semester(tmp_path_factory.mktemp("typing"), patch)
        Path("course.toml").write_text('[sheets.2]\nexercises = ["2.1", "3.7"]\n')
        Path("one.csv").write_text(f"id,name\n{ERIKA},Erika Mustermann\n")
        assert course.generate(roster="one.csv").status == 0
        file = hand_in_read(course.room, "2", ERIKA, course.key(ERIKA))
        return course.room, classroom.crops_led_by(course.room, file)


def test_typing_what_is_shown_changes_no_mark(scanned):
    room, crops = scanned
    for crop in crops:
        fields = typed_fields(room, crop, read_as(crop))
        confirmed = classroom.confirm(room, crop.ref, fields, author="kim")
        assert (confirmed.case.mark.verdict, read_as(confirmed)) == ("correct", read_as(crop))


def test_ticks_are_letters_and_a_table_takes_all_its_cells(scanned):
    room, (several, one, *others) = scanned
    assert [*typed_fields(room, several, "C, a").values()] == ["/Yes", "/Off", "/Yes", "/Off"]
    assert [*typed_fields(room, one, "b").values()] == ["/b"]
    table = next(crop for crop in others if len(crop.fields) > 1)
    for crop, line, cause in [(one, "ab", "one letter"), (one, "x", "a to d"), (table, "1", ";")]:
        with pytest.raises(InputError, match=cause):
            typed_fields(room, crop, line)
