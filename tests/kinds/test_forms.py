import pytest

from tvex.kinds.forms import Boxes, Grid, Line, Pairs
from tvex.text import Text

TWO = (Text("eins", "one"), Text("zwei", "two"))


@pytest.mark.parametrize(
    ("form", "typed", "fields"),
    [
        (Line(), "3 h", {"x": "3 h"}),
        (Grid(1, 2), ["3", "4"], {"x_1": "3", "x_2": "4"}),
        (Grid(2, 1), ["3", "4"], {"x_1_1": "3", "x_2_1": "4"}),
        (Boxes(TWO, multiple=True), "b", {"x_a": "/Off", "x_b": "/Yes"}),
        (Pairs(TWO, TWO), ["b", "a"], {"x_1": "b", "x_2": "a"}),
    ],
)
def test_an_answer_goes_into_its_fields_and_comes_back(form, typed, fields):
    assert form.field_names("x") == list(fields)
    assert form.encode("x", typed) == fields
    assert form.decode("x", fields) == typed


def test_a_single_tick_is_one_field_that_may_be_off():
    assert Boxes(TWO).encode("x", "b") == {"x": "/b"}
    assert Boxes(TWO).decode("x", {"x": "/Off"}) == ""
