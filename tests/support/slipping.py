"""Simulated students who make one slip, or guess, in each exercise of the course.

The slips are planted here without the grader's own lists of them.
"""

import random
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import sympy

from tvex.course.course import Course
from tvex.document.markup import plain_text
from tvex.errors import InputError
from tvex.graph.rules import ExprRule
from tvex.graph.solving import UNDEFINED, Route, recompute
from tvex.graph.twins import rule_for
from tvex.graph.values import flat, is_numeric, map_items
from tvex.kinds.interval import Interval, printed_ends
from tvex.kinds.number import Number, Probability
from tvex.kinds.whole import Whole
from tvex.marking.key import cell_kind
from tvex.marking.slips import label
from tvex.numeric.printing import in_full, rounded
from tvex.numeric.units import unit

NAMES_A_CAUSE = re.compile(r"\b(?:Have you|You have) ")
_LOOKS = ("unit", "percent")


@dataclass
class Trial:
    variant: object
    what: str
    results: dict  # all that the slip changes
    cause: tuple  # the message must have one of these

    def __post_init__(self):
        key = self.variant.key
        self.values = {name: self.results.get(name, key.values[name]) for name in key.kinds}

    def is_possible(self):
        key = self.variant.key
        return all(
            value is not UNDEFINED
            and kind.is_possible(value)
            and (not is_numeric(right) or len(list(flat(value))) == len(list(flat(right))))
            and (not is_numeric(right) or min(flat(right)) <= 0 or min(flat(value)) > 1e-200)
            for name, kind in key.kinds.items()
            for value, right in [(self.values[name], key.values[name])]
            if kind.automatic
        )

    def typed(self):
        kinds = self.variant.key.kinds
        return {n: spelled(kind, self.values[n]) for n, kind in kinds.items() if kind.automatic}


def spelled(kind, value):
    """With three digits, as the sheet asks."""
    cell = cell_kind(kind)
    if isinstance(cell, Number):
        cells = [rounded(v, probability=isinstance(cell, Probability)) for v in flat(value)]
        return [c.plain("en") for c in cells] if isinstance(value, list) else cells[0].plain("en")
    if isinstance(kind, Interval):
        return "[{}; {}]".format(*(end.plain("en") for end in printed_ends(value)))
    return kind.spell(value, "en")


def outcome(trial):
    """Whether the slip costs once and gets its cause; None unless it changes several answers."""
    if not trial.is_possible():
        return None
    variant, typed = trial.variant, trial.typed()
    changed = [
        name
        for name, text in typed.items()
        if variant.key.kinds[name].judge(text, variant.key.target(name), "en").credit < 1
    ]
    if len(changed) < 2:
        return None
    marks = variant.grade(typed, "en")
    charged = [mark for mark in marks.values() if mark.typed and mark.points < mark.max_points]
    return len(charged) == 1, any(words in marks[changed[0]].message for words in trial.cause)


def tally(trials):
    """Counts the trials, those that cost once, and those that get their cause."""
    counts, failures = Counter(), []
    for trial in trials:
        if found := outcome(trial):
            counts.update(trials=1, once=found[0], cause=found[1])
            failures += [] if all(found) else [(trial, *found)]
    return counts, failures


def over_the_course(seeds):
    """Yields each exercise with its variant for each seed."""
    course = Course()
    for exercise in map(course.exercise, course.exercise_ids):
        yield from ((exercise, exercise.variant(seed)) for seed in seeds)


def planted(planter, seeds):
    return (trial for pair in over_the_course(seeds) for trial in planter(*pair))


def misread_givens(exercise, variant):
    quantities, given = variant.script.graph.quantities, variant.given
    numbers = {n: value for n, value in given.items() if is_numeric(value)}
    for name, drawn in numbers.items():
        for how, value in _misread(quantities[name], drawn, quantities.values()):
            shown = next(v for v, right in zip(flat(value), flat(drawn), strict=True) if v != right)
            text = in_full(shown, percent=quantities[name].percent).plain("en")
            cause = (text,) if how != "unit" else (f"{label(quantities[name], 'en')} = ",)
            yield from _with_given(exercise, variant, f"{how}: {name}", {name: value}, cause)
    for one, other in combinations(numbers, 2):
        first, second = given[one], given[other]
        alike = all(getattr(quantities[one], a) == getattr(quantities[other], a) for a in _LOOKS)
        single = not isinstance(first, list) and not isinstance(second, list)
        if alike and single and (first < 1) == (second < 1) and first != second:
            swapped = {one: second, other: first}
            yield from _with_given(exercise, variant, f"swap: {one} {other}", swapped, ("swap",))


def _misread(quantity, drawn, quantities):
    def times(factor, value=drawn):
        return map_items(lambda number: _tidy(number * factor), value)

    if (isinstance(drawn, list) and isinstance(drawn[0], list)) or not any(flat(drawn)):
        return
    yield from (("power", times(factor)) for factor in (10, 0.1))
    if isinstance(drawn, list):
        if drawn[-1]:
            yield "power", [*drawn[:-1], times(10, drawn[-1])]
    elif digits := re.fullmatch(r"([0.]*)([1-9])(\.?)(?!\2)(\d)([^e]*)", f"{drawn:.12g}"):
        yield "digits", _tidy(float(digits.expand(r"\1\4\3\2\5")))
    if quantity.percent:
        yield from (("percent", times(factor)) for factor in (100, 0.01))
    if not quantity.unit and all(0 < item < 1 and item != 0.5 for item in flat(drawn)):
        yield "complement", map_items(lambda number: _tidy(1 - number), drawn)
    own = unit(quantity.unit)
    sizes = {unit(q.unit).ratio for q in quantities if unit(q.unit).dimension == own.dimension}
    for size in sorted(sizes - {own.ratio}) if own.dimension or own.ratio != 1 else ():
        yield "unit", times(float(size / own.ratio))


def _tidy(number):
    number = float(f"{number:.12g}")
    return int(number) if number.is_integer() else number


def _with_given(exercise, variant, what, changed, cause):
    """Small whole numbers set an exercise's size, and ten times that may never be solved."""
    functions = (q.rule for q in variant.script.graph.derived if not isinstance(q.rule, ExprRule))
    inputs = {name for rule in functions for name in rule.inputs}
    for name, value in changed.items():
        if name in inputs and type(value) is int and 60 < value > variant.given[name] < 100:
            return
    with suppress(InputError):
        other = exercise.variant(given={**variant.given, **changed})
        if _forms(other.key) == _forms(variant.key):
            yield Trial(variant, what, dict(other.key.values), cause)


def _forms(key):
    return [kind.form(key.values[name]) for name, kind in key.kinds.items()]


def changed_formulas(exercise, variant):
    """Each change is made in every step that repeats the formula with other names."""
    graph = variant.script.graph
    steps = [step for step in graph.derived if isinstance(step.rule, ExprRule)]
    for step in steps:
        for how, path_change in _changes(step.rule.expr):
            with suppress(NotImplementedError, TypeError):
                rules = {step.name: rule_for(graph, step, path_change)}
                for other in steps:
                    if other is not step and (names := _renaming(step, other)):
                        rules[other.name] = rule_for(graph, other, path_change.xreplace(names))
                results = recompute(graph, variant.key.values, {}, Route(rules, guessed=True))
                cause = ("ave you ", "You have ", "reciprocal", "complementary", "the sign")
                advice = tuple(plain_text(m.advice.en) for q in graph.derived for m in q.mistakes)
                yield Trial(variant, f"{how}: {step.name} = {path_change}", results, cause + advice)


def _renaming(step, other):
    own, theirs = (set(each.rule.expr.free_symbols) for each in (step, other))
    if len(own - theirs) == len(theirs - own) == 1 and own & theirs:
        names = {(own - theirs).pop(): (theirs - own).pop()}
        return names if step.rule.expr.xreplace(names) == other.rule.expr else None
    return None


def _changes(expr):
    for node in dict.fromkeys(sympy.preorder_traversal(expr)):
        if expr.count(node) > 1:
            continue
        others = []
        if node.is_Mul:
            others += [
                ("factor", node / factor)
                for factor in node.args
                if -1 not in (factor, node / factor)
            ]
            others += [("ratio", 1 / node)] if sympy.denom(node) != 1 else []
        elif node.is_Add:
            others += [("term", node - term) for term in node.args]
            others += [("sign", node - 2 * term) for term in node.args]
        elif node.is_Pow and abs(node.exp) == sympy.S.Half:
            others.append(("root", node**2))
        elif node.is_Pow and node.exp != -1:
            others += [("exponent", node.base ** (node.exp + step)) for step in (1, -1)]
        elif isinstance(node, sympy.log):
            others.append(("logarithm", node / sympy.log(10)))
        yield from ((how, expr.xreplace({node: other})) for how, other in others)


def named_mistakes(exercise, variant):
    """Each is also made wherever the author has named the same one."""
    graph = variant.script.graph
    named = [(step, mistake) for step in graph.derived for mistake in step.mistakes]
    for step, mistake in named:
        rules = {other.name: m.rule for other, m in named if m.advice == mistake.advice}
        results = recompute(graph, variant.key.values, {}, Route(rules))
        yield Trial(variant, f"named: {step.name}", results, (plain_text(mistake.advice.en),))


def wrong_steps(exercise, variant):
    graph, values = variant.script.graph, variant.key.values
    for step in graph.derived:
        value = values[step.name]
        if step.name not in graph.answers and is_numeric(value) and not isinstance(value, list):
            is_count = type(value) is int and value < 100
            for other in (value - 1, value + 1) if is_count else (value * 0.77, value * 1.37):
                results = recompute(graph, values, {step.name: other}, Route())
                cause = (f"{label(step, 'en')} = ",)
                yield Trial(variant, f"step: {step.name}", results, cause)


def guesses(variant, rng):
    """Returns numbers that are each 1.15 to 4 times too large or too small."""

    def off(number):
        return number * (1.15 * (4 / 1.15) ** rng.random()) ** rng.choice((1, -1))

    def guess(cell, number):
        if isinstance(cell, Whole):
            return number and next(w for w in iter(lambda: round(off(number)), None) if w != number)
        if isinstance(cell, Probability) and number > 0.9:
            return 1 - off(1 - number)
        return off(number)

    typed = {}
    for name, kind in variant.key.kinds.items():
        cell, value = cell_kind(kind), variant.key.values[name]
        if isinstance(cell, Number | Whole | Interval) and is_numeric(value) and all(flat(value)):
            numbers = map_items(lambda number, cell=cell: guess(cell, number), value)
            typed[name] = spelled(kind, sorted(numbers) if isinstance(cell, Interval) else numbers)
    return typed


def has_cause(mark):
    causes = ("named-mistake", "sign", "reciprocal", "complement", "power-of-ten", "percent-sign")
    return mark.reason in causes or bool(NAMES_A_CAUSE.search(mark.message))


def guessing(seeds):
    """Returns the share of the points that guesses earn, and the share that get a cause."""
    rng = random.Random(1)
    graded = (variant.grade(guesses(variant, rng), "en") for _, variant in over_the_course(seeds))
    marks = [mark for each in graded for mark in each.values() if mark.typed]
    points = sum(mark.points for mark in marks) / sum(mark.max_points for mark in marks)
    return points, sum(map(has_cause, marks)) / len(marks)
