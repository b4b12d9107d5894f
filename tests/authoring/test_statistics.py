import math
import re
import statistics
from pathlib import Path

import numpy as np
import pytest

from tests.support.running import course_folder
from tvex.authoring import (
    ChiSquared,
    Exercise,
    FisherF,
    Normal,
    Probability,
    StudentT,
    correlation,
    count,
    covariance,
    intercept,
    log,
    mean,
    median,
    quantile,
    slope,
    stdev,
    variance,
)
from tvex.checking import dimensions
from tvex.checking.check import check
from tvex.compose.problems import ProblemComposer
from tvex.course.course import Course
from tvex.errors import TvexError
from tvex.typeset.terminal import to_text

ROOT = Path(__file__).parents[2]
X = [12.1, 9.4, 15.0, 11.3, 8.2, 13.7, 10.9, 14.4]
Y = [30.5, 21.0, 33.1, 29.9, 22.4, 35.0, 24.2, 31.8]
LINE = statistics.linear_regression(X, Y)


def asking(x_unit="", y_unit="", x=X, **answers):
    """Returns a variant with the givens x and y. An answer is a function of both, with a unit."""
    ex = Exercise(en="Sample")
    lists = ex.given("x", lambda: x, unit=x_unit), ex.given("y", lambda: Y, unit=y_unit)
    with ex.part(en="Compute."):
        for name, answer in answers.items():
            how, unit = answer if isinstance(answer, tuple) else (answer, "")
            ex.answer(name, how(*lists), unit=unit)
    return ex.variant()


def verdicts(variant, **typed):
    marks = variant.grade({name: f"{value:.4g}" for name, value in typed.items()}, "en")
    return [marks[name].verdict for name in typed]


def solution_of(variant, lang="en"):
    return " ".join(to_text([ProblemComposer(variant, lang).solution()], 500).split())


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        (lambda x, y: count(x), 8),
        (lambda x, y: mean(y - x), statistics.fmean(Y) - statistics.fmean(X)),
        (lambda x, y: mean(log(x)), math.log(statistics.geometric_mean(X))),
        (lambda x, y: variance(x), statistics.variance(X)),
        (lambda x, y: variance(x, population=True), statistics.pvariance(X)),
        (lambda x, y: stdev(x) / mean(x), statistics.stdev(X) / statistics.fmean(X)),
        (lambda x, y: stdev(x, population=True), statistics.pstdev(X)),
        (lambda x, y: median(x), statistics.median(X)),
        (lambda x, y: quantile(x, 0.3), np.quantile(X, 0.3, method="averaged_inverted_cdf")),
        (lambda x, y: quantile(x, 1) - quantile(x, 0), max(X) - min(X)),
        (lambda x, y: quantile(x, 0.3, interpolated=True), np.quantile(X, 0.3)),
        (lambda x, y: covariance(x, y), statistics.covariance(X, Y)),
        (lambda x, y: covariance(x, y, population=True), statistics.covariance(X, Y) * 7 / 8),
        (correlation, statistics.correlation(X, Y)),
        (slope, LINE.slope),
        (intercept, LINE.intercept),
    ],
)
def test_a_statistic_has_its_value_and_is_worked_and_marked(how, expected):
    variant = asking(r=how)
    assert variant.solution["r"] == pytest.approx(expected, rel=1e-12)
    assert f"{expected:.3g}" in solution_of(variant) or f"{expected:.5g}" in solution_of(variant)
    assert verdicts(variant, r=expected) + verdicts(variant, r=1.37 * expected) == [
        "correct",
        "wrong",
    ]


def test_temperatures_keep_their_scale_and_their_spread_is_a_difference():
    variant = asking(
        "°C",
        "kohm",
        m=(lambda x, y: mean(x), "°C"),
        s=(lambda x, y: stdev(x), "°C"),
        b=(slope, "ohm/K"),
        a=(intercept, "kohm"),
    )
    expected = statistics.fmean(X), statistics.stdev(X), 1000 * LINE.slope, LINE.intercept
    assert tuple(variant.solution.values()) == pytest.approx(expected)
    assert not list(dimensions.clashes(variant.script))
    assert "= 95 °C/8 = 11.875 °C" in solution_of(variant)


@pytest.mark.parametrize(
    ("how", "unit", "fault"),
    [
        (lambda x, y: variance(x), "mm", "gives m^2"),
        (slope, "mm/s", "gives s/m"),
        (lambda x, y: StudentT(7).cdf(mean(x)), "", "of a quantity in m"),
    ],
)
def test_a_wrong_dimension_is_found(how, unit, fault):
    [clash] = dimensions.clashes(asking("mm", "s", r=(how, unit)).script)
    assert fault in clash


def test_equal_values_have_no_spread_and_so_no_correlation():
    assert asking("°C", x=[0.1] * 8, v=lambda x, y: variance(x)).solution == {"v": 0}
    with pytest.raises(TvexError, match="undefined"):
        asking(x=[0.1] * 8, r=correlation)


def test_a_statistic_of_a_single_number_is_refused():
    with pytest.raises(TvexError, match="takes a list"):
        asking(x=5, m=lambda x, y: mean(x))


def test_a_variance_follows_from_the_own_mean_by_either_formula():
    variant = asking(m=lambda x, y: mean(x), v=lambda x, y: variance(x), s=lambda x, y: stdev(x))
    for own in (sum((x - 11) ** 2 for x in X) / 7, (sum(x**2 for x in X) - 8 * 11**2) / 7):
        assert verdicts(variant, m=11, v=own, s=own**0.5) == ["wrong", *["follow-through"] * 2]
    assert verdicts(variant, m=11, v=statistics.variance(X)) == ["wrong", "correct"]
    assert verdicts(variant, m=11, v=9.5) == ["wrong", "wrong"]


def test_a_line_follows_from_own_earlier_answers():
    variant = asking(c=covariance, v=lambda x, y: variance(x), b=slope, a=intercept)
    b = 14 / statistics.variance(X)
    a = statistics.fmean(Y) - b * statistics.fmean(X)
    assert verdicts(variant, c=14, b=b, a=a) == ["wrong", "follow-through", "follow-through"]


def test_slips_in_a_standard_deviation_are_named():
    variant = asking(s=lambda x, y: stdev(x))
    for own, words in (
        (statistics.pstdev(X), "n in place of n − 1"),
        (statistics.variance(X), "the root"),
    ):
        assert words in variant.grade({"s": f"{own:.3g}"}, "en")["s"].message


def test_a_mean_far_from_zero_is_not_rounded_to_three_digits_on_the_way():
    ex = Exercise(en="Weights")
    x = ex.given("x", Normal(502, 2).sample(9, decimals=1))
    with ex.part(en="Compute."):
        ex.answer("d", ex.answer("m", mean(x)) - 500)
    variants = [ex.variant(seed) for seed in range(8)]
    assert max(abs(v.solution["m"] - round(v.solution["m"])) for v in variants) > 0.3
    for variant in variants:
        own = round(variant.solution["m"])
        assert set(verdicts(variant, m=own, d=own - 500)) <= {"correct", "follow-through"}


def test_the_solution_of_a_large_sample_stays_short():
    ex = Exercise(de="Groß")
    x = ex.given("x", Normal(20, 2).sample(1000, decimals=1), unit="mm")
    ex.data(x)
    with ex.part(de="Rechnen Sie."):
        d = ex.step("d", x / 2, unit="mm")
        ex.answer("s", stdev(d), unit="mm")
        ex.answer("m", median(x), unit="mm")
    text = solution_of(ex.variant(1), "de")
    assert len(text) < 1200
    assert re.search(r"∑_i d_i = [\d,]+ mm \+ [\d,]+ mm \+ … \+ [\d,]+ mm = ", text)
    assert "(x₍₅₀₀₎ + x₍₅₀₁₎)/2" in text


@pytest.mark.parametrize(
    ("how", "exact", "shown", "tabled", "wrong"),
    [
        (Normal().quantile(0.95), 1.644853627, "z_(0,95)", ["1,64", "1,65", "1,645"], "1,96"),
        (Normal(10, 4).cdf(1.02), 0.012384066, "Φ(", ["0,0122", "0,0125"], "0,0139"),
        (StudentT(9).quantile(0.025), -2.262157163, "t_(0,025; 9)", ["-2,262"], "-2,228"),
        (StudentT(125).quantile(0.995), 2.615733, "t_(0,995; 125)", ["2,617", "2,576"], "2,5"),
        (StudentT(9).cdf(-2), 0.038276412, "F_(t; 9)", ["0,038"], "0,0228"),
        (ChiSquared(9).quantile(0.05), 3.325112843, "χ_(0,05; 9)", ["3,33"], "16,92"),
        (1 - ChiSquared(2).cdf(100), math.exp(-50), "F_(χ²; 2)", ["1,93e-22"], "0"),
        (FisherF(11, 9).quantile(0.95), 3.102485, "F_(0,95; 11; 9)", ["3,14", "3,07"], "2,90"),
        (FisherF(2, 2).cdf(3), 0.75, "F_(F; 2; 2)", ["75 %"], "0,25"),
    ],
)
def test_distribution_functions_pass_as_tables_give_them(how, exact, shown, tabled, wrong):
    ex = Exercise(de="Tabelle")
    with ex.part(de="Schlagen Sie nach."):
        ex.answer("q", how, kind=Probability() if 0 < exact < 1 else None)
    variant = ex.variant(1)
    assert variant.solution["q"] == pytest.approx(exact, rel=1e-6, abs=0)
    assert shown in solution_of(variant, "de")
    marks = [variant.grade({"q": typed})["q"].verdict for typed in (*tabled, wrong)]
    assert marks == ["correct"] * len(tabled) + ["wrong"]


@pytest.fixture(scope="module")
def t_tests(tmp_path_factory):
    source = (ROOT / "templates" / "course" / "like" / "t_test.py").read_text(encoding="utf-8")
    exercise = Course(course_folder(tmp_path_factory.mktemp("t"), t=source)).exercise("t")
    return [exercise.variant(seed) for seed in range(40)]


def test_a_t_test_has_both_signs_and_both_decisions_and_none_on_the_edge(t_tests):
    solutions = [variant.solution for variant in t_tests]
    assert 12 < sum(each["reject"] for each in solutions) < 28
    assert 12 < sum(each["t"] < 0 for each in solutions) < 28
    for each in solutions:
        assert (abs(round(each["t"], 2)) > round(each["t_crit"], 2)) == each["reject"]


def test_a_wrong_mean_follows_through_to_a_negative_t_and_its_decision(t_tests):
    variant = next(v for v in t_tests if v.solution["t"] > 0 and not v.solution["reject"])
    given, key = variant.given, variant.solution
    own = given["mu0"] - 5.5
    t = (own - given["mu0"]) / key["s"] * math.sqrt(given["n"])
    typed = {"xbar": own, "s": f"{key['s']:.3g}", "t": f"{t:.3g}", "t_crit": f"{key['t_crit']:.3g}"}
    marks = variant.grade(typed | {"reject": "yes"}, "en")
    assert [marks[name].verdict for name in ("t", "reject")] == ["follow-through"] * 2
    assert variant.grade({"reject": "yes"}, "en")["reject"].verdict == "wrong"


PAGE = (ROOT / "docs" / "statistics.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_pages_examples_pass_the_check(tmp_path, example):
    assert (
        check(Course(course_folder(tmp_path, example=example)), "example", 3, typeset=False).faults
        == {}
    )


def test_inside_a_function_a_statistic_takes_plain_numbers():
    assert (mean([1, 2, 4.5]), slope([1, 2, 3], (2, 4, 7))) == (2.5, 2.5)
    assert quantile([1, 2, 3, 4], 0.25, interpolated=True) == 1.75
