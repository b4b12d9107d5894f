"""Every bundled sheet, exported, read back and marked by Moodle's rules."""

import re

import pytest

from tests.support.moodle import emoticons_in, read_bank
from tests.support.moodle_parity import compare
from tvex import BUNDLED
from tvex.course.course import Course
from tvex.moodle.export import categories
from tvex.moodle.moodle_xml import document

COURSE = Course(BUNDLED)


@pytest.mark.parametrize("sheet", COURSE.sheet_names)
def test_moodle_marks_as_tvex_does(sheet):
    lang, plan, seed = "en" if int(sheet) % 2 else "de", COURSE.sheet(sheet), 3
    found = list(categories(COURSE, plan, lang, 1, seed))
    bank = read_bank(document(element for category in found for element in category.elements))
    assert len({tuple(question.category) for question in bank}) == len(plan.listings)
    for question, category in zip(bank, found, strict=True):
        exercise = category.listing.exercise
        assert question.category[-1].startswith(f"{exercise} ")
        unmarked = {label.split()[-1] for label in category.unmarked}
        variant = COURSE.exercise(exercise).variant(seed)
        compared = compare(question, variant, unmarked, lang, most_cells=1)
        assert bool(compared) == (question.type == "cloze"), exercise
        options = [o.text + o.feedback for gap in question.gaps for o in gap.options]
        assert not emoticons_in("\n".join([question.text, question.feedback, *options])), exercise
        remarks = re.findall("nicht bewertet|not marked here", question.text)
        assert len(remarks) == (len(unmarked) if question.gaps else 0), exercise
        for place, page in (
            ("questiontext", question.text),
            ("generalfeedback", question.feedback),
        ):
            assert not re.search(r"<svg|<input|<textarea|<style|\$", page), exercise
            assert set(re.findall('@@PLUGINFILE@@/(.*?)"', page)) == set(question.files[place])
            assert all(png.startswith(b"\x89PNG") for png in question.files[place].values())
