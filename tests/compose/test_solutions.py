import tvex
from tvex.authoring import Exercise, one_of
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import slots
from tvex.typeset.terminal import to_text


def text_of(problem):
    return " ".join(to_text([problem]).split())


def test_a_solution_goes_from_the_formula_to_the_result():
    text = text_of(ProblemComposer(tvex.exercise("2.4").variant(), "de").solution())
    steps = ["(2.1)", "Umgestellt nach DC", "DC = (1 − Y)/(1 − Y + Y·DL)", "500 dpm", "1 − 3,33"]
    places = [text.index(step, text.index("a)")) for step in steps]
    assert places == sorted(places)


def test_an_input_gets_the_digits_that_the_next_line_needs():
    ex = Exercise(de="T", en="T")
    a = ex.given("a", one_of(3), course=3)
    with ex.part(de="?", en="?"):
        ex.answer("c", ex.answer("b", 1000 / a) - 330)
    assert "333.33 − 330 ≈ 3.33" in text_of(ProblemComposer(ex.variant(), "en").solution())


def test_the_task_shows_no_result():
    composer = ProblemComposer(tvex.exercise("2.6").variant(), "en")
    for result in ("0.39", "251", "100.5", "25 000", "3.77"):
        assert result not in text_of(composer.task())
    assert "3.77" in text_of(composer.solution())


def test_ticks_come_as_a_form_or_a_text_file_has_them():
    variant = tvex.exercise("2.1").variant(seed=1)
    boxes = slots(variant)[0]
    names = boxes.field_names
    assert boxes.typed({names[0]: "Yes", names[1]: "/Off", names[2]: " X "}) == "a, c"
    assert boxes.typed({boxes.name: "b, d"}) == "b, d"
    unsure = boxes.typed({names[0]: "vielleicht"})
    assert variant.grade({boxes.answer.name: unsure})[boxes.answer.name].verdict == "review"


def test_an_empty_sum_is_zero():
    variant = tvex.exercise("4.22").variant(given={"k": 0})
    assert "= 1 − 0 = 1" in text_of(ProblemComposer(variant, "en").solution())
