"""What a page calls its fields, and how it prints what Python has computed."""

import math

import pytest
import sympy

from tests.support.small_exercises import with_givens
from tvex.authoring import Formula, Matrix, NumberSet, Real, Relation, Symbol, YesNo, one_of
from tvex.compose.problems import ProblemComposer
from tvex.document.model import Entries, Legend, Paragraph, Table
from tvex.figures import tabulate
from tvex.moodle.questions import Question
from tvex.numeric.latex import to_tex
from tvex.numeric.mathematics import value_tex

x, y = Symbol("x"), Symbol("y")


def blocks(ex, kind):
    outer = ProblemComposer(ex.variant(), "en").task().blocks
    inner = (each for block in outer for each in getattr(block, "blocks", [block]))
    return [each for each in inner if isinstance(each, kind)]


@pytest.mark.parametrize(
    ("expr", "tex"),
    [
        (math.e ** (3 * x), "e^{3 x}"),
        (2 * math.pi * x, r"2 \pi x"),
        (2.718 * x, "2.718 x"),
        (sympy.Function("F")(8) - sympy.Function("F")(6), "F(8) - F(6)"),
    ],
)
def test_a_value_prints_as_it_was_meant(expr, tex):
    assert value_tex(expr, "en") == tex


def test_a_formula_shows_pythons_e_as_e():
    assert Formula(x=Real()).show(math.e ** (3 * x), "en") == "$e^{3 x}$"


def test_a_computed_float_is_rounded():
    assert to_tex(x / math.sqrt(1 / 8 + 1 / 10), {}, "en") == r"2.10819 \cdot x"


def test_numbers_head_a_table():
    ex, (counts,) = with_givens(n=([4, 5], ""))
    ex.table(counts, over=[1, 2.5])
    assert blocks(ex, Table)[0].rows[0] == ["", "$1$", "$2.5$"]


def test_options_have_one_label():
    ex, (a,) = with_givens(a=(3, ""))
    with ex.part(en="?"):
        ex.answer("big", a > 2, kind=YesNo(), en="Is it big?")
        ex.answer("H", a > 5, kind=YesNo())
    assert [each.text for each in blocks(ex, Paragraph)][-2:] == ["Is it big?", "$H$:"]
    assert not blocks(ex, Legend)


def test_a_column_vector_has_no_column_number():
    ex, (a,) = with_givens(a=(3, ""))
    with ex.part(en="?"):
        ex.answer("v", Matrix([a, 2 * a]))
    assert blocks(ex, Table)[0].rows[0] == ["", "$v$"]
    assert "Cell 2:" in ex.variant().grade({"v": "3; 77"}, "en")["v"].message


def test_an_equals_sign_leads_a_set_but_no_condition():
    ex, (a,) = with_givens(a=(3, ""))
    with ex.part(en="?"):
        ex.answer("L", lambda a: sympy.diag(sympy.sqrt(2), int(a)).eigenvals(), kind=NumberSet())
        solved = sympy.ConditionSet(x, abs(x - a) < 8, sympy.Reals)
        ex.answer("K", solved, kind=Relation(x=Real()).solved_for("x"))
    labels = [entry.label for each in blocks(ex, Entries) for entry in each.entries]
    assert labels == ["$L =$", "$K$:"]


@pytest.mark.parametrize(("text", "is_shown"), [(r"$\val{p}$", False), (r"$p = \val{p}$", True)])
def test_a_solution_has_only_the_letters_of_the_sheet(text, is_shown):
    ex, _ = with_givens()
    p = ex.given("p", one_of(3), listed=False)
    with ex.part(en=text):
        ex.step("f", p * x + 1)
    assert ("p x" in repr(ProblemComposer(ex.variant(), "en").solution())) is is_shown


def test_a_bare_term_is_told_to_be_no_equation():
    ex, (a,) = with_givens(a=(15, ""))
    with ex.part(en="?"):
        ex.answer("t", sympy.Eq(y, a * x + 17), kind=Relation(x=Real(), y=Real()))
    mark = ex.variant().grade({"t": "15x+17"}, "en")["t"]
    assert (mark.verdict, "y = …" in mark.message) == ("review", True)


def test_the_parts_of_a_moodle_question_add_up():
    ex, (a,) = with_givens(a=(3, ""))
    with ex.part(en="?"):
        ex.answer("f", a * x, kind=Formula(x=Real()), points=4)
        ex.answer("m", 2 * a, points=3)
    with ex.part(en="?"):
        ex.answer("n", 3 * a, points=2)
    html = Question(ex.variant(), "en").text.html
    assert ("5 pts" in html, "3 pts" in html, "7 pts" in html) == (True, True, False)


def test_an_expression_can_be_tabulated():
    assert tabulate(x**2, 0, 2, count=3) == ([0, 1, 2], [0, 1, 4])
