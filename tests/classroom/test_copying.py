import random

import pytest

from tests.support.classes import SimulatedClass
from tests.support.semester import ERIKA, JANE, MAX
from tvex.classroom.copying import KeyIndex


def test_copied_answers_are_flagged_with_evidence_and_keep_their_points(semester):
    semester.hand_in("1.pdf", semester.pdf(ERIKA))
    semester.hand_in("2.pdf", semester.pdf(MAX, semester.key(ERIKA)))
    semester.hand_in("3.pdf", semester.pdf(JANE, dict.fromkeys(semester.key(JANE), "0,4321")))
    first, copied, guessed = semester.grade()["submissions"]
    assert first["notes"] == guessed["notes"] == []
    assert f"right for those of Erika Mustermann ({ERIKA})" in copied["notes"][0]
    assert copied["points"] == sum(answer["points"] for answer in copied["answers"])
    assert f"fits the figures of {ERIKA}" in semester.tvex("report").out


def class_keys(size, rng):
    """Returns each student's keys, and a function that draws those of one more student.

    There are twelve exercises, each with three answers that hang together, and 4 to 5,000 variants.
    """
    distinct = [4, 6, 10, 10, 20, 40, 40, 100, 200, 400, 1000, 5000]
    pools = [
        [[rng.lognormvariate(0, 0.7) for _ in range(3)] for _ in range(count)] for count in distinct
    ]

    def variant():
        picks = [rng.choice(pool) for pool in pools]
        return {
            f"{e} a{a} 0": value for e, pick in enumerate(picks) for a, value in enumerate(pick)
        }

    return {str(student): variant() for student in range(size)}, variant


@pytest.mark.parametrize("size", [30, 300, 3000])
def test_an_honest_class_raises_no_flag_and_a_copier_does(size):
    rng = random.Random(size)
    keys, another_variant = class_keys(size, rng)
    index = KeyIndex(keys)
    for student, own in keys.items():
        weakness = rng.random()
        wrong = {
            n: v * rng.lognormvariate(0, 0.5) for n, v in own.items() if rng.random() < weakness
        }
        # A misread given gives all the right answers of a variant that someone else may have.
        misread = f"{rng.randrange(9)} "
        wrong |= {n: v for n, v in another_variant().items() if n.startswith(misread)}
        wrong = {name: v for name, v in wrong.items() if abs(v / own[name] - 1) > 0.01}
        assert not list(index.sources(student, wrong))
    half = {n: float(f"{v:.3g}") for n, v in list(keys["1"].items())[18:] if v != keys["0"][n]}
    assert [source for source, _ in index.sources("0", half)] == ["1"]


@pytest.mark.parametrize("sheet", ["1", "2", "6"])
def test_slips_hide_no_copier_and_accuse_nobody_on_a_real_sheet(sheet):
    students = SimulatedClass(sheet, 30)
    assert students.caught(15, share=1) == 15
    assert students.caught(15, share=0.5) >= 12
    assert students.accused() == []
