"""Everything that an exercise file needs. `docs/authoring.md` is the guide."""

import sys
from typing import TYPE_CHECKING, Any

from sympy import (
    Abs,
    Eq,
    FiniteSet,
    I,
    Matrix,
    Max,
    Min,
    Ne,
    Rational,
    Symbol,
    acos,
    acosh,
    acot,
    acoth,
    arg,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    binomial,
    ceiling,
    conjugate,
    cos,
    cosh,
    cot,
    coth,
    csc,
    diff,
    exp,
    factorial,
    floor,
    im,
    integrate,
    log,
    oo,
    pi,
    re,
    sec,
    sign,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)  # fmt: skip

from tvex.authoring.display import math, number, numeral
from tvex.authoring.exercise import Exercise
from tvex.authoring.pictures import picture
from tvex.authoring.pools import PoolEntry, pair, right, stage, wrong
from tvex.authoring.star_import import starred
from tvex.document.model import Block, Code, Equation, Figure, Paragraph, Table
from tvex.graph.distributions import (
    Binomial,
    ChiSquared,
    Exponential,
    FisherF,
    Gamma,
    Geometric,
    LogNormal,
    Normal,
    Poisson,
    StudentT,
    Uniform,
    Weibull,
)
from tvex.graph.draws import each, one_of, round_figures, round_numbers, several, steps
from tvex.graph.formulas import Chapter
from tvex.graph.randomness import Rng
from tvex.kinds.antiderivative import Antiderivative
from tvex.kinds.base import Tolerance
from tvex.kinds.bits import Bits
from tvex.kinds.boolean import Boolean
from tvex.kinds.choice import Choice, Selection, YesNo
from tvex.kinds.complex_number import Complex
from tvex.kinds.direction import Direction
from tvex.kinds.domains import Between, Natural, Positive, RealLine
from tvex.kinds.essay import Essay
from tvex.kinds.formula import Formula
from tvex.kinds.interval import Interval
from tvex.kinds.language import Automaton, Ebnf
from tvex.kinds.matching import Matching, Ordering
from tvex.kinds.notation import InNotation
from tvex.kinds.number import Number, Probability
from tvex.kinds.number_set import NumberSet
from tvex.kinds.own_formula import value_at
from tvex.kinds.patterns import Patterns
from tvex.kinds.ratio import Ratio
from tvex.kinds.relation import Relation
from tvex.kinds.satisfying import Satisfying
from tvex.kinds.sets import Grouping, NameSet
from tvex.kinds.tabulated import Tabulated
from tvex.kinds.whole import Whole
from tvex.logic.automaton import automaton_dfa
from tvex.logic.dfa import Dfa
from tvex.logic.ebnf import ebnf_dfa
from tvex.numeric.functions import (
    Expr,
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
from tvex.numeric.precision import real
from tvex.numeric.statistics import (
    correlation,
    count,
    covariance,
    intercept,
    mean,
    median,
    quantile,
    slope,
    stdev,
    variance,
)
from tvex.text import Lang, Text

# `Real()` is a variable's domain. As an annotation, `Real` is a number with 50 digits.
Real: Any = RealLine

__all__ = [
    "Abs", "Antiderivative", "Automaton", "Between", "Binomial", "Bits", "Block", "Boolean",
    "Chapter", "ChiSquared", "Choice", "Code", "Complex", "Dfa", "Direction", "Ebnf", "Eq",
    "Equation", "Essay", "Exercise", "Exponential", "Expr", "Figure", "FiniteSet", "FisherF",
    "Formula", "Gamma", "Geometric", "Grouping", "I", "InNotation", "Interval", "Lang", "LogNormal",
    "Matching", "Matrix", "Max", "Min", "NameSet", "Natural", "Ne", "Normal", "Number", "NumberSet",
    "Ordering", "Paragraph", "Patterns", "Poisson", "PoolEntry", "Positive", "Probability", "Ratio",
    "Rational", "Real", "Relation", "Rng", "Satisfying", "Selection", "StudentT", "Symbol", "Table",
    "Tabulated", "Text", "Tolerance", "Uniform", "Weibull", "Whole", "YesNo", "acos", "acosh",
    "acot", "acoth", "amount", "arg", "asin", "asinh", "atan", "atan2", "atanh", "automaton_dfa",
    "between", "binomial", "ceiling", "conjugate", "correlation", "cos", "cosh", "cot", "coth",
    "count", "covariance", "csc", "diff", "each", "ebnf_dfa", "exp", "factorial", "floor",
    "function", "im", "integrate", "intercept", "item", "log", "lower", "math", "mean", "median",
    "number", "numeral", "one_of", "oo", "pair", "pi", "picture", "plus_minus", "product",
    "quantile", "re", "real", "right", "round_figures", "round_numbers", "sec", "several", "sign",
    "sin", "sinh", "slope", "sqrt", "stage", "stdev", "steps", "tan", "tanh", "total", "upper",
    "value_at", "variance", "wrong",
]  # fmt: skip

if not TYPE_CHECKING:
    _offered = __all__
    del __all__

    def __getattr__(name: str) -> list[str]:
        if name != "__all__":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return starred(_offered, sys._getframe(1).f_globals)
