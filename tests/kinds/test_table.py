import pytest

from tests.support.judging import exact, target
from tvex.kinds.base import Mistake
from tvex.kinds.forms import Grid
from tvex.kinds.number import Number, Probability
from tvex.kinds.table import Table, combine
from tvex.kinds.verdicts import CORRECT, WRONG, Judgement, Verdict
from tvex.kinds.whole import Whole
from tvex.text import Text

MATRIX = target([[0.75, 0.2], [0.25, 0.8]])
TABLE = Table(Probability())


@pytest.mark.parametrize(
    "typed",
    [
        ["0,75", "20 %", "1/4", "0.8"],
        ["0,75; 0,2; 0,25; 0,8", "", "", ""],
        "0,75; 0,2; 0,25; 0,8",
        "0,75;0,2;0,25;0,8;",
        "0,75, 0,2, 0,25, 0,8.",
        "0.75,0.2,0.25,0.8",
        "0,75 0,2 0,25 0,8",
        "75 % 20 % 25 % 80 %",
        "0,75\t0,2\r\n0,25\t0,8\n",
        "0,75 0,2\n0,25 0,8",
        "0,75 | 0,2 | 0,25 | 0,8",
        "[[0.75, 0.2], [0.25, 0.8]]",
        "[[0.75,0.2],[0.25,0.8]]",
        "M = ((0,75; 0,2); (0,25; 0,8))",
        "(0,75; 0,2) (0,25; 0,8)",
        "[0.75 0.2; 0.25 0.8]",
        "(3/4); (1/5); (1/2)^2; 1 - 0,2",
        "a = 0,75; b = 0,2; c = 0,25; d = 0,8",
        r"\begin{pmatrix} 0{,}75 & 0{,}2 \\ \frac{1}{4} & 0{,}8 \end{pmatrix}",
    ],
)
def test_spellings(typed):
    assert TABLE.judge(typed, MATRIX, "de").verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "verdict", "credit"),
    [
        (["0,75", "0,2", "0,25", "0,7"], "partial", 0.75),
        (["0,75", "", " ", "80"], "partial", 0.375),
        ("0,75;;0,25;0,8", "partial", 0.75),
        ("0,75 0,25 0,2 0,8", "partial", 0.5),
        (["0,1", "", "", ""], "wrong", 0),
        (["", "", "", ""], "blank", 0),
        ("  ", "blank", 0),
        (["0,75", "0,2", "0,25", "?"], "review", 0),
        (["0,75", "0,2"], "review", 0),
        ("0,75; 0,2; 0,25", "review", 0),
        ("0,75; 0,2", "review", 0),
        ("0,75; 0,2; 0,25; 0,8; 1", "review", 0),
        ("75; 20; 25; 80 %", "review", 0),
        ("(" * 50, "review", 0),
        ("1;" * 5000, "review", 0),
    ],
    ids=lambda value: str(value)[:30],
)
def test_credit(typed, verdict, credit):
    judgement = TABLE.judge(typed, MATRIX, "de")
    assert (judgement.verdict, judgement.credit) == (verdict, credit)


def test_the_message_names_the_cells_and_the_value_keeps_the_shape():
    judgement = TABLE.judge(["0.75", "0.8", "", ""], MATRIX, "en")
    assert judgement.message.startswith("Right: 1 of 4. Cell 2: That is the complementary")
    assert judgement.message.endswith("Cells 3, 4: No answer.")
    assert judgement.value == [exact([0.75, 0.8]), [None, None]]
    assert [cell.verdict for cell in judgement.cells] == ["correct", "wrong", "blank", "blank"]


def test_ways_mistakes_and_unit_reach_each_cell():
    mistake = Mistake(exact([10.0, 40.0]), Text("Doppelt.", "Doubled."))
    goal = target([10.0, 20.0], "h", ways=[[10.3, 20.0]], mistakes=(mistake,))
    judgement = Table(Number()).judge(["618 min", "40"], goal, "en")
    assert [cell.reason for cell in judgement.cells] == ["correct", "named-mistake"]


def test_cells_without_a_value():
    table, goal = Table(Whole(base=16, optional=True)), target([164, 75, None])
    assert table.judge("A4, 4B, -", goal, "de").verdict == "correct"
    assert table.judge(["A4", "4B", ""], goal, "de").verdict == "partial"
    assert table.accepts(goal.key, goal)
    assert table.is_possible(goal.key)


def test_own_examples():
    assert TABLE.form(MATRIX.key) == Grid(2, 2)
    assert TABLE.form([1, 2, 3]) == Grid(1, 3)
    assert TABLE.judge(TABLE.spell(MATRIX.key, "en"), MATRIX, "en").verdict == "correct"
    wrong = TABLE.wrong_examples(MATRIX, "en")
    assert [TABLE.judge(typed, MATRIX, "en").credit for typed in wrong] == [0.75] * 4
    assert not TABLE.is_possible([[0.5, 1.5]])
    assert not TABLE.accepts([0.75, 0.2], MATRIX)


def test_follow_through_cells():
    followed = Judgement(Verdict.FOLLOW_THROUGH, "follow-through", "Folgerichtig.", 1.0)
    whole = combine([CORRECT("de"), followed], "de")
    assert (whole.verdict, whole.credit) == ("follow-through", 1)
    assert whole.message == "Feld 2: Folgerichtig."
    assert combine([WRONG("de"), followed], "de").verdict == "partial"
