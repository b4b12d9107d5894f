import pytest

from tests.support.running import course_folder, tvex

START = 'ex = Exercise(de="T", en="T")\nx = ex.given("x", steps(11, 99), course=20)\n'
PART = 'with ex.part(de="?", en="?"):\n    '
WIDE_SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="1000pt" height="50pt"/>'
LONG_BRACE = r"Equation(r'\underbrace{' + 'x + ' * 60 + 'x}', [])"


def checked(folder, body, settings=""):
    return tvex(course_folder(folder, settings, own=body), "check", "own", "--seeds", 12)


def test_a_fair_exercise_passes(tmp_path):
    outcome = checked(tmp_path, START + PART + "ex.answer('y', x / 7)")
    assert outcome.status == 0
    assert "1 of 1 exercises pass on 12 seeds" in outcome.out


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("ex.answer('y', lambda x: {20: 1}[x])", "computing y: KeyError"),
        ("ex.answer('y', x, kind=Probability())", "y has an impossible value"),
        ("ex.answer('y', amount(7, 'm') * x + amount(2, 'kg'))", "own.py:5: y adds kg and m"),
        ("ex.answer('y', lambda: 'a', kind=Choice((Text('x', 'x'),) * 2))", "print alike in de"),
        ("ex.answer('y', Min(x - 50, 0))", "y is zero"),
        ("ex.follows(ex.answer('y', x / 7), x / 8)", "`follows` does not give the key of y"),
        ("s = ex.step('s', x / 7); ex.follows(s, x / 8); ex.answer('y', 3 * s)", "`follows` does"),
        ("ex.answer('y', 30.5 - x)", "y is negative"),
        ("ex.answer('y', x / 7, tolerance=Tolerance(relative=0.2))", "a wrong y earns full points"),
        ("ex.answer('y', 1000 + x / 100)", "another variant's numeric answers are right for 100%"),
        ("ex.answer('y', x, de='nur deutsch')", "own.py:5: a text is missing in en"),
        ("ex.answer('y', x, de='{x}', en='{x}')", "the placeholder {x} is not resolved"),
        (r"ex.answer('y', x, tex=r'\nosuch')", "nosuch"),
        (f"ex.show(lambda: Figure({WIDE_SVG!r})); ex.answer('y', x)", "shrink to about 45%"),
        ("ex.show(lambda: Figure('<svg')); ex.answer('y', x)", "the figure cannot be drawn"),
        (f"ex.show(lambda: {LONG_BRACE}); ex.answer('y', x)", "a formula would shrink"),
        ("y = ex.answer('y', x); ex.mistake(y, x * 1.001, de='!', en='!')", "a named mistake in y"),
        ("ex.answer('y', ex.step('s', 1 + x / 70001) - 1)", "move y too far"),
    ],
)
def test_each_kind_of_unfairness_fails(tmp_path, body, fault):
    outcome = checked(tmp_path, START + PART + body)
    assert outcome.status == 1
    assert fault in outcome.out


def test_a_courses_wide_tolerance_that_lets_a_mistake_pass_fails(tmp_path):
    body = START + PART + "y = ex.answer('y', x / 7); ex.mistake(y, y * 1.07, de='!', en='!')"
    outcome = checked(tmp_path, body, 'tolerance = "8%"')
    assert "a named mistake in y earns full points" in outcome.out


def test_an_exercise_may_say_why_copying_pays(tmp_path):
    start = START.replace('en="T"', 'en="T", copyable="it shows a limit"')
    outcome = checked(tmp_path, start + PART + "ex.answer('y', 1000 + x / 100)")
    assert outcome.status == 0
    assert "exempt: it shows a limit" in outcome.out


FOLLOWING = START + PART + "ex.answer('z', 1 / ex.answer('y', x))"


def test_follow_through_counts_against_a_sheet_and_not_against_an_exercise(tmp_path):
    settings = '[sheets.alone]\nexercises = ["own"]'
    assert checked(tmp_path, FOLLOWING, settings).status == 0
    outcome = tvex(tmp_path, "check", "alone", "--seeds", 12)
    assert outcome.status == 1
    assert "own    ok" in outcome.out
    assert "sheet alone FAILS  copying earns 5" in outcome.out
    assert "above all in own" in outcome.out


@pytest.mark.parametrize(
    ("body", "others"),
    [
        (FOLLOWING, '"4.8", "4.9"'),
        (FOLLOWING.replace('en="T"', 'en="T", copyable="it is short"'), '"4.8"'),
    ],
)
def test_a_sheet_passes_with_enough_other_exercises_or_a_reason(tmp_path, body, others):
    folder = course_folder(tmp_path, f'[sheets.mixed]\nexercises = ["own", {others}]', own=body)
    outcome = tvex(folder, "check", "mixed", "--seeds", 12)
    assert outcome.status == 0
    assert "sheet mixed ok" in outcome.out
