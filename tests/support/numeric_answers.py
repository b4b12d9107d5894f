"""One question of each numeric kind, and what must hold for any text typed in reply."""

import sympy

from tests.support.judging import target
from tvex.kinds.base import Mistake, Target
from tvex.kinds.bits import Bits
from tvex.kinds.formula import Formula, Positive
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number, Probability
from tvex.kinds.table import Table
from tvex.kinds.whole import Whole
from tvex.text import Text

_b, _t = sympy.symbols("b t")
QUESTIONS = [
    (Number(), target(30.5, "h", ways=[31.0], mistakes=(Mistake(61, Text("a", "b")),))),
    (Probability(), target(0.99967)),
    (Whole(), target(14, "bit")),
    (Whole(base=16, optional=True), target(None)),
    (Whole(base=2, width=8), target(30)),
    (Bits(), Target("0101")),
    (Interval(), target([976.7, 1023.3], "g")),
    (Interval(probability=True), target([0.14, 0.216])),
    (Table(Number()), target([[1.0, 2.0], [3.0, 4.0]])),
    (Formula(b=Positive(), t=Positive()), Target(1 - sympy.exp(-_b * _t))),
]


def assert_gets_a_verdict(question, typed, lang):
    kind, goal = question
    judgement = kind.judge(typed, goal, lang)
    assert 0 <= judgement.credit <= 1
    assert (judgement.credit == 1) == (judgement.verdict == "correct")
    assert judgement.message.encode()
    assert len(judgement.read_as.encode()) < 8000
