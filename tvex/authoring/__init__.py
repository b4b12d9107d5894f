"""Everything that an exercise file needs. `docs/authoring.md` is the guide."""

from sympy import Max, Min, Symbol, binomial, ceiling, exp, factorial, floor, log, pi, sqrt

from tvex.authoring.display import math, number
from tvex.authoring.exercise import Exercise
from tvex.authoring.pools import pair, right, stage, wrong
from tvex.document.model import Block, Code, Equation, Figure, Paragraph, Table
from tvex.graph.draws import each, one_of, round_figures, several, steps
from tvex.graph.formulas import Chapter
from tvex.graph.randomness import Rng
from tvex.kinds.base import Tolerance
from tvex.kinds.bits import Bits
from tvex.kinds.boolean import Boolean
from tvex.kinds.choice import Choice, Selection, YesNo
from tvex.kinds.domains import Between, Natural, Positive
from tvex.kinds.essay import Essay
from tvex.kinds.formula import Formula
from tvex.kinds.interval import Interval
from tvex.kinds.language import Automaton, Ebnf
from tvex.kinds.matching import Matching, Ordering
from tvex.kinds.number import Number, Probability
from tvex.kinds.own_formula import value_at
from tvex.kinds.patterns import Patterns
from tvex.kinds.sets import Grouping, NameSet
from tvex.kinds.whole import Whole
from tvex.numeric.functions import (
    amount,
    between,
    function,
    item,
    lower,
    plus_minus,
    product,
    total,
    upper,
)
from tvex.text import Lang, Text

__all__ = [
    "Automaton", "Between", "Bits", "Block", "Boolean", "Chapter", "Choice", "Code", "Ebnf",
    "Equation", "Essay", "Exercise", "Figure", "Formula", "Grouping", "Interval", "Lang",
    "Matching", "Max", "Min", "NameSet", "Natural", "Number", "Ordering", "Paragraph", "Patterns",
    "Positive", "Probability", "Rng", "Selection", "Symbol", "Table", "Text", "Tolerance", "Whole",
    "YesNo", "amount", "between", "binomial", "ceiling", "each", "exp", "factorial", "floor",
    "function", "item", "log", "lower", "math", "number", "one_of", "pair", "pi", "plus_minus",
    "product", "right", "round_figures", "several", "sqrt", "stage", "steps", "total", "upper",
    "value_at", "wrong",
]  # fmt: skip
