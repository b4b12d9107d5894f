"""What is read in the boxes of an aligned page."""

import random

import cv2
import numpy as np
import pytest

from tests.support import pens
from tvex.intake.places import Place
from tvex.intake.readings import NOT_READ, Caution
from tvex.scanning.fields import read_fields
from tvex.scanning.lines import read_line
from tvex.scanning.model import DPI, Aligned, Asked, Written
from tvex.scanning.recogniser import read_printed

SIZE = 300, 200
BOX = Place(0, 90, 120, 200, 141, "", "x")
NEAT = {"height": 0.6, "gap": 0.2, "weight": 0.5, "drift": 0.05, "has_font": False}


def pen(seed=0, **changes):
    return pens.Pen(SIZE, DPI, pens.Hand.of(seed, **NEAT | changes), random.Random(seed))


def options(side=10, count=3):
    bottoms = (150 - (side + 5.5) * n for n in range(count))
    return [
        Place(0, 90, y, 90 + side, y + side, s, "x") for y, s in zip(bottoms, "abc", strict=False)
    ]


def read(writing, script="number", places=(BOX,), *, is_round=False, seen=True):
    layer = np.asarray(writing.layer().convert("LA"), np.float32)
    ink = cv2.GaussianBlur(255 - layer[..., 1] * (1 - layer[..., 0] / 255), (0, 0), 0.7)
    blank = np.full(ink.shape, 255, np.uint8)
    page = Aligned(blank.copy(), blank, ink.astype(np.uint8), np.full(ink.shape, seen))
    for place in places:
        y, x = page.window(place.box)
        if is_round:
            middle = (x.start + x.stop) // 2, (y.start + y.stop) // 2
            cv2.circle(blank, middle, (x.stop - x.start) // 2, 100, 2)
        else:
            cv2.rectangle(blank, (x.start, y.start), (x.stop, y.stop), 100, 1)
    page.pixels[:] = ink * blank / 255
    return read_fields(page, [Asked(place, script) for place in places])


def written(text, script="number", seed=0, **changes):
    (writing := pen(seed, **changes)).fill(BOX.box, text)
    return read(writing, script).fields["x"]


@pytest.mark.parametrize(
    ("script", "text", "typed"),
    [
        *(("number", t, t) for t in ("0,0125", "1.25e-2", "1-2,75e-5", "1,25*10^-2", "1/80")),
        *(("number", t, t) for t in ("-3,5", "1048576", "1,250", "1.250", "[0,2;3,5]")),
        ("number", "12,5 %", "12,5%"),
        ("number", "1,25·10⁻²", "1,25*10^-2"),
        ("number", "10³", "10^3"),
        ("bits", "1010 0100", "10100100"),
        ("hex", "0x3C", "0x3C"),
        *(("letter", letter, letter) for letter in "abcde"),
    ],
)
def test_most_hands_are_read_without_doubt(script, text, typed):
    readings = [written(text, script, seed) for seed in range(3)]
    assert readings.count(Written(typed, True)) >= 2, readings


@pytest.mark.parametrize("has_minus", [False, True])
def test_a_minus_that_touches_its_digit_is_never_dropped(has_minus):
    ink = np.zeros((90, 240), np.uint8)
    cv2.line(ink, (50, 28), (48, 60), 255, 4)
    cv2.putText(ink, "475", (62, 60), cv2.FONT_HERSHEY_SIMPLEX, 1.5, 255, 3)
    if has_minus:
        cv2.line(ink, (32, 45), (49, 44), 255, 3)
    assert (read_line(ink, "number") == Written("1475", True)) != has_minus


@pytest.mark.parametrize("text", ["12,5 s", "25 min", "keine", "-", "12        5"])
def test_what_is_no_plain_number_is_proposed_to_a_person(text):
    reading = written(text)
    assert reading.has_ink and reading.caution and reading.text


def test_other_kinds_get_a_guess():
    assert written("exp(t)", "other", has_font=True) == Written("exp(t)", True, Caution.NOT_LEGIBLE)
    essay = Place(0, 20, 20, 280, 150, "", "x")
    (writing := pen()).fill(essay.box, "one\ntwo")
    assert read(writing, "other", [essay]).fields["x"].text == NOT_READ


@pytest.mark.parametrize("style", pens.STRIKES)
@pytest.mark.parametrize("text", ["0,125", "38", "5"])
def test_a_struck_answer_does_not_stand(text, style):
    writing = pen(1)
    writing.strike(writing.fill(BOX.box, text), style)
    caution = read(writing).fields["x"].caution
    assert caution is Caution.CROSSED_OUT if len(text) > 2 else caution


def test_a_new_number_after_a_struck_one_goes_to_a_person():
    writing = pen()
    writing.strike(writing.fill((90, 120, 145, 141), "0,25"), "line")
    writing.fill((145, 120, 200, 141), "0,35")
    assert read(writing).fields["x"].caution is Caution.CROSSED_OUT


@pytest.mark.parametrize("side", pens.SIDES)
def test_writing_beside_a_box_is_noticed(side):
    (writing := pen()).note(BOX.box, "0,35", side)
    page = read(writing)
    assert page.fields["x"].caution is Caution.BESIDE
    assert not page.working


def test_writing_that_runs_out_of_its_box_is_noticed():
    (writing := pen()).fill((160, 120, 260, 141), "0,123456")
    assert read(writing).fields["x"].caution is Caution.BESIDE


def test_other_writing_is_working():
    (writing := pen()).fill((60, 40, 200, 61), "12*0,4")
    page = read(writing)
    assert page.fields["x"] == Written("", False)
    assert [40 < bottom < top < 65 for _, bottom, _, top in page.working] == [True]


def test_pencil_is_ink_and_dust_is_not():
    assert written("1", colour=pens.PENCIL, weight=0).has_ink
    (writing := pen(weight=0)).draw([[(120, 130), (120.2, 130)]])
    assert read(writing).fields["x"] == Written("", False)


def test_a_box_that_is_not_seen_is_not_blank():
    assert read(pen(), seen=False).fields["x"].caution is Caution.UNSURE


@pytest.mark.parametrize("is_round", [False, True])
@pytest.mark.parametrize("side", [10, 16])
def test_ticks(side, is_round):
    def ticked(seed=0, **marks):
        writing, places = pen(seed, drift=0.15), options(side)
        for place in places:
            if place.state in marks:
                writing.tick(place.box, marks[place.state])
        return read(writing, "tick", places, is_round=is_round).fields["x"]

    assert ticked() == Written("", False)
    for seed, mark in enumerate(pens.TICKS * 3):
        assert ticked(seed, b=mark) == Written("/b", True), mark
    assert ticked(a="solid") == Written("", True)
    assert ticked(a="solid", b="cross") == Written("/b", True)
    assert ticked(a="cross", c="cross").caution is Caution.UNSURE
    for mark in pens.DOUBTFUL_TICKS:
        assert ticked(a="cross", c=mark).caution, mark


def test_a_circled_letter_goes_to_a_person():
    places = options()
    (writing := pen()).tick(np.add(places[1].box, (21, 0, 21, 0)), "ring")
    assert read(writing, "tick", places).fields["x"].caution


def test_print_is_read():
    line = np.full((40, 260), 255, np.uint8)
    cv2.putText(line, "T1-7K3M-9QXA", (8, 29), cv2.FONT_HERSHEY_SIMPLEX, 0.9, 0, 2)
    assert read_printed(line) == "T1-7K3M-9QXA"
    assert read_printed(line[:0]) == ""


@pytest.mark.parametrize("script", ["number", "letter", "other", "tick"])
def test_any_scrawl_is_read_without_a_fault(script):
    places = options() if script == "tick" else [BOX]
    for seed in range(12):
        rng, writing = random.Random(seed), pen(seed, weight=seed % 2)
        for _ in range(rng.choice((1, 3, 8, 150))):
            x, y, reach = rng.uniform(85, 205), rng.uniform(115, 160), rng.choice((0.3, 3, 12))
            writing.draw([[(rng.gauss(x, reach), rng.gauss(y, reach)) for _ in range(2)]])
        reading = read(writing, script, places).fields["x"]
        assert reading.has_ink or not reading.text
