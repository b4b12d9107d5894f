import re

import pytest

from tests.support.running import course_folder, tvex
from tvex.checking.check import check
from tvex.course.course import Course

START = 'ex = Exercise(de="T")\nx = ex.given("x", steps(11, 99), course=20)\n'
PART = 'with ex.part(de="?"):\n    '
ASKED = "\n" + PART + "ex.answer('y', x / 7)"
CURVE = "import sympy; t = Symbol('t'); f = ex.step('f', t**2 - x * t)\n"
RIGHT, WRONG = "right('a', de='a', why='!')", "wrong('b', de='b', why='!')"


def answer(arguments):
    """Returns an answer on line 5."""
    return f"{PART}y = ex.answer('y', {arguments})"


def formula(kind):
    return answer(f"lambda x: x * Symbol('t'), kind={kind}")


def mistake(arguments):
    """Returns a named mistake on line 6."""
    return f"{answer('x / 7')}\n    ex.mistake({arguments})"


def assert_names(message, line, cause, remedy):
    assert re.search(rf"own\.py:{line}: .*{re.escape(cause)}.*; .*{re.escape(remedy)}", message)


@pytest.mark.parametrize(
    ("body", "line", "cause", "remedy"),
    [
        # Python's syntax
        ("x +", 4, "invalid syntax", "check the line"),
        ("ex.story(de='a'", 4, "never closed", "pair the brackets"),
        ("  x = 1", 4, "unexpected indent", "four spaces"),
        (r"ex.story(de='$\underline{x}$')", 4, "a backslash", "raw string"),
        (answer("2x"), 5, "a number touches a name", "2 * x"),
        (answer("x(x + 1)"), 5, "before a bracket", "with *"),
        (answer("x^2"), 5, "^ is no power", "**"),
        (answer("lambda x: (x / 7)^2"), 5, "^ is no power", "**"),
        # Calls
        ("ex.story('a')", 4, "without their names", "ex.story(de=…, en=…)"),
        ("ex.story()", 4, "the text is missing", 'de="…"'),
        ("ex.story(de=('a', 'b'))", 4, "one string", 'de="…"'),
        ("ex.stroy(de='a')", 4, "has no stroy", "story"),
        (answer("x, units='m'"), 5, "no option units=", "unit="),
        (PART + "ex.answer('y')", 5, "lacks how", "ex.answer(name, how"),
        (PART + "ex.answer(x / 7, 'y')", 5, "cannot be the name", "in quotes"),
        (answer("x, tolerance=0.02"), 5, "cannot be the tolerance", "Tolerance(relative="),
        (answer("x, unit='Ohmm'"), 5, "is unknown", '"ohm"'),
        (mistake("'y', x, de='a'"), 6, "cannot be the step", "without quotes"),
        ("ex.show('text')", 4, "a function is needed", "lambda:"),
        (PART + "ex.choose('c', right('a', de='a'))", 5, "lacks why", "why=…"),
        (PART + f"ex.choose('c', {RIGHT}, {WRONG})", 5, "cannot show 4", "shown="),
        (PART + f"ex.choose('c', [{RIGHT}, {WRONG}])", 5, "no entry of a pool", "unpack"),
        (answer("Interval(1, x)"), 5, "takes no ends", "sympy.Interval(a, b)"),
        (answer("(1, 2), kind=Satisfying(lambda a, b: a < b, 'a', 'b')"), 5, "one tuple", "a, b ="),
        ("ex.require(x != 3)", 4, "a constant", "Ne(a, b)"),
        # SymPy without the values
        (CURVE + answer("sympy.solve(f, t)"), 6, "No algorithms", "`lambda f: …`"),
        (CURVE + answer("sympy.degree(2 * f, t) + 1"), 6, "generators", "`lambda f: …`"),
        (CURVE + answer("sympy.limit(exp(x * t), t, oo)"), 6, "sign", "`lambda x: …`"),
        ("A = ex.step('A', Matrix([[x]]))\n" + answer("A.eigenvals()"), 6, "eigen", "lambda A:"),
        # Symbols taken for numbers
        ("import math\n" + answer("math.sin(x)"), 6, "need numbers", "from tvex.authoring"),
        ("import numpy\n" + answer("numpy.sin(x)"), 6, "need numbers", "from tvex.authoring"),
        (answer("x if x > 3 else 1"), 5, "this is a symbol", "lambda x:"),
        (answer("sum(x)"), 5, "need a list", "total(x)"),
        (answer("lambda: 2 * x"), 5, "still a symbol", "lambda x:"),
        ("ex.require(3 < x < 50)", 4, "need numbers", "one comparison at a time"),
        ("ex.require(x == 2)", 4, "a constant", "use a function"),
        # Names
        ("ex.given('x', steps(1, 2))", 4, "x is defined already", "another name"),
        (answer("z"), 5, "name 'z' is not defined", "define it above"),
        (answer("ln(x)"), 5, "'ln' is not defined", "log"),
        (answer("plot"), 5, "not defined", "from tvex.figures import plot"),
        (answer("lambda X: X"), 5, "X is not defined above", "write x"),
        (PART + "ex.answer('y', x); ex.answer('z', y)", 5, "'y' is not defined", "y = ex."),
        ("from tvex.authoring import sine", 4, "has no sine", "import sin"),
        ("from tvex import Exercise", 4, "has no Exercise", "from tvex.authoring import"),
        ("from .helper import f", 4, "no exercises/helper.py", "add it"),
        ("from own import f", 4, "beside this file", "from .own import"),
        ("from ..formulas.faults import f", 4, "leads out", "tvex.exercises"),
        # Texts
        ("ex.story(de='{y}')", 4, "y is not defined above", "before this text"),
        (answer("x") + "\nex.story(de='{y}')", 6, "would print the answer", "ex.explain"),
        # Structure
        ("ex.answer('y', x)", 4, "must stand inside", "with ex.part"),
        ("", 2, "asks for no answer", "ex.answer"),
        ("other = Exercise(de='a')" + ASKED, 4, "one Exercise, not 2", "a file of its own"),
        ("raise SystemExit", 4, "ends Python", "remove"),
        # Draws
        ("ex.given('z', 5)", 4, "5 cannot be the draw", "one_of(5)"),
        ("ex.given('z', [1, 2])", 4, "cannot be the draw", "one_of(1, 2, 5)"),
        ("ex.given('z', steps)", 4, "lacks its brackets", "steps(1, 9)"),
        ("ex.given('z', steps(1, x))", 4, "plain numbers", "lambda x: steps"),
        ("ex.given('z', lambda rng: {1, 2})" + ASKED, 4, "cannot store this set", "lists"),
        ("ex.given('z', lambda rng: rng.randint(1, 2))" + ASKED, 4, "no randint", "integer"),
        ("z = ex.given('z', steps(1, 2), course='2')\n" + answer("z"), 4, "is text", "quotes"),
        # Keys and kinds
        (answer("x, kind=Whole"), 5, "not called", "with brackets"),
        (answer("x, kind=Interval()"), 5, "does not fit kind=Interval", "[low, high]"),
        (answer("x, kind=YesNo()"), 5, "does not fit kind=YesNo", "a bool"),
        (answer("'x / 7'"), 5, "does not fit kind=Number", "without quotes"),
        (answer("lambda x: None"), 5, "y is None", "return the result"),
        (formula("None"), 5, "t is not defined", "Formula(t=Real())"),
        (formula("Formula()"), 5, "no domain", "Formula(t=Real())"),
        (formula("Formula('t')"), 5, "without their names", "x=Real()"),
        (answer("lambda x: [][x]"), 5, "computing y: IndexError", "mend the function"),
        (answer("1 / (x - 20)"), 5, "y is undefined", "course="),
        # Pages
        ("ex.show(lambda x: 1 / 0)" + ASKED, 4, "division by zero", "mend the function"),
        ("ex.show(lambda: Table([[1, 2]]))" + ASKED, 4, "rows of strings", "number(value"),
    ],
)
def test_an_authors_error_names_line_cause_and_remedy(tmp_path, body, line, cause, remedy):
    outcome = tvex(course_folder(tmp_path, own=START + body), "solve", "own")
    assert outcome.status == 2
    assert_names(outcome.error_line(), line, cause, remedy)


@pytest.mark.parametrize(
    ("body", "line", "cause", "remedy"),
    [
        ("ex.require(x > 100)" + ASKED, 4, "the requirement at", "loosen it"),
        (answer("x, kind=Probability()"), 5, "impossible value", "its kind"),
        (answer("x / 7, kind=Whole()"), 5, "the key of y loses points", "a kind that fits"),
        (answer("x / 7, tolerance=Tolerance(5)"), 5, "a wrong y earns", "narrow"),
        (answer("x * amount(7, 'm') + amount(2, 'kg')"), 5, "adds kg and m", "unit="),
        (answer("0 * x"), 5, "y is zero", "ex.require"),
        (answer("lambda x: x^2"), 5, "^ is no power", "**"),
        (answer("x if x == 3 else 2 * x"), 5, "decided once", "lambda x:"),
        (answer("x, tex='$y$'"), 5, "math already", "leave out the $"),
        (mistake("y, x / 7, de='a'"), 5, "gives the right y", "remove the mistake"),
        (mistake("y, lambda: [][0], de='a'"), 6, "always fails", "mend the function"),
        (mistake("y, x, de='{x}'"), 6, "is not resolved", "without it"),
        ("ex.story(de='$a = {x}$')" + ASKED, 4, "{x} inside math", r"\val{x}"),
        (r"ex.story(de=r'\val{x}')" + ASKED, 4, "outside math", "$…$"),
        (r"ex.story(de='$\nu$')" + ASKED, 4, r"backslash of \nu", "raw string"),
        (r"ex.story(de=r'$\nosuch$')" + ASKED, 4, "unsupported command", "mend the LaTeX"),
        (CURVE + "ex.step('g', sympy.factor(f))" + ASKED, 5, "only the symbol f", "`lambda f: …`"),
        (CURVE + answer("x * sympy.denom(1 / f).subs(t, 1)"), 6, "denom sees", "`lambda f: …`"),
        (answer("x, points=-1"), 5, "are negative", "that is not"),
        (mistake("y, x, de='a', credit=50"), 6, "is no credit", "from 0 to 1"),
        (r"ex.story(de='$\frac{1}{2}$')" + ASKED, 4, r"backslash of \frac", "raw string"),
        (answer(r"x, tex='\theta'"), 5, r"backslash of \theta", "raw string"),
        ("ex.story(de='$x')" + ASKED, 4, "never closed", "close it"),
        ("ex.story(de='{x:.2f}')" + ASKED, 4, "prints as it stands", "bare name"),
        ("ex.story(de=f'{x}')" + ASKED, 4, "f-string", "leave out the f"),
        ("ex.story(de='![a](a.png)')" + ASKED, 4, "Markdown pictures", "ex.picture"),
        ("import random; ex.given('z', lambda: random.random())" + ASKED, 4, "different", "rng"),
        ("ex.given('z', steps(1, 2), course=[1, 2])" + ASKED, 4, "when drawn", "both lists"),
    ],
)
def test_a_finding_of_check_does_too(tmp_path, monkeypatch, body, line, cause, remedy):
    monkeypatch.setattr("tvex.variants.drawing.MAX_ATTEMPTS", 3)
    monkeypatch.setattr("tvex.checking.check.SEEDS_TO_CONVICT", 1)
    report = check(Course(course_folder(tmp_path, own=START + body)), "own", 1, typeset=False)
    assert_names("\n".join(report.faults), line, cause, remedy)
    assert all(re.search(r"own\.py:\d+: .*; ", fault) for fault in report.faults)


def test_check_leaves_alone_what_only_looks_like_a_mistake(tmp_path):
    text = r"$\frac{x}{2} e^{x} \sqrt[3]{x} \frac1{x}$, `{q} \n`, 5 $ für {x} und {1, 2}"
    body = START + f"ex.story(de=r'{text}')\n" + answer("lambda x: (x ^ 0b10) / 7")
    assert check(Course(course_folder(tmp_path, own=body)), "own", 1, typeset=False).faults == {}


def test_a_misnamed_file_blocks_only_itself(tmp_path):
    course = Course(course_folder(tmp_path, own=START + ASKED, Other=START + ASKED))
    assert course.exercise("own").variant().key.values["x"] == 20
    assert "Other.py: name the file" in "".join(check(course, "Other", 1).faults)


@pytest.mark.parametrize("command", ["solve", "check"])
def test_a_file_without_an_exercise_is_named(tmp_path, command):
    outcome = tvex(course_folder(tmp_path, own="x = 1"), command, "own")
    assert_names(outcome.error_line(), 1, "makes no Exercise", "ex = Exercise(")


def test_a_typesetting_error_names_the_exercise_and_the_line(tmp_path, engine):
    body = START + r"ex.story(de='$\\nosuch{x}$')" + ASKED
    course_folder(tmp_path, '[sheets.s]\nexercises = ["own"]', own=body)
    outcome = tvex(tmp_path, "generate", "--sheet", "s", "--seed", 1, "--engine", engine)
    assert outcome.status == 2
    assert "own.py:4" in outcome.error_line()
    assert "nosuch" in outcome.error_line()
