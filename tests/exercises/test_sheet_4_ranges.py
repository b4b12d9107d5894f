"""Sheet 4's ranges, each found a second way, and marked as students would type them."""

from functools import cache

import numpy as np
import pytest
from scipy import stats
from tvex.exercises.subject import normal, poisson_bounds

import tvex
from tvex.checking.texts import broken_pages
from tvex.numeric.precision import real

SEEDS = range(1, 5)
OTHER_GIVENS = {
    "4.9": {"n": 777, "k": 11, "alpha": 0.05},
    "4.10": {"mu": 12.5, "sigma": 0.3, "limit": 14.2, "low": 12.6, "high": 12.93, "alpha": 0.3},
    "4.11": {"n": 90000, "x": 77, "alpha": 0.07, "kappa": 1},
    "4.12": {"n": 3000, "x": 900, "eps": 0.03, "alpha_target": 0.00001},
    "4.13": {"FC": 0.9995, "radius": 0.0001, "alpha": 0.03},
    "4.14": {"eps": 0.5, "alpha": 0.15, "xi": [0.0001, 0.002, 0.03]},
    "4.16": {"counts": [7, 11, 3, 50], "mu": [9.5, 10, 11, 10.2],
             "sigma": [0.3, 1, 0.25, 0.1], "limit": 9.97},
    "4.17": {"sample": [10.5, 12, 9.25], "alpha": 0.25},
    "4.18": {"x_min": 35, "U": 0.4, "W": 0.5},
    "4.19": {"lengths": [90, 3, 20, 20, 7, 400, 55], "N": [20, 100]},
    "4.23": {"n": 123456, "k": 1, "alpha": 0.003},
    "4.24": {"n": 5e8, "x": 12345, "alpha": 0.03, "kappa": 7},
}  # fmt: skip


@cache
def drawn(exercise):
    return [tvex.exercise(exercise).variant(seed) for seed in SEEDS]


def cases(exercise):
    """The givens and the solution of some draws, and of givens far outside them."""
    other = tvex.exercise(exercise).variant(given=OTHER_GIVENS[exercise])
    return [(variant.given, variant.solution) for variant in (*drawn(exercise), other)]


def close(expected):
    return pytest.approx(expected, rel=1e-7, abs=0)


def assert_poisson_tails(low, high, given):
    assert stats.poisson.sf(given["k"], low) == close(given["alpha"])
    assert stats.poisson.cdf(given["k"] - 1, high) == close(given["alpha"])


def error_probability(n, p, radius, kappa=1):
    """That of a share of `n` trials missing `p` by more than `radius`."""
    return 2 * stats.norm.sf(radius, scale=np.sqrt(kappa * p * (1 - p) / n))


def test_the_bounds_of_a_small_count_leave_alpha_in_each_tail():
    for given, solution in cases("4.9"):
        assert_poisson_tails(*solution["lam_range"], given)
        assert_poisson_tails(*np.multiply(solution["zeta_range"], given["n"]), given)
    for given, solution in cases("4.23"):
        assert_poisson_tails(*np.divide(given["n"], solution["R_range"][::-1]), given)
        assert stats.poisson.pmf(0, solution["lam_none"]) == close(given["alpha"])


def test_the_mass_agrees_with_scipy():
    for given, solution in cases("4.10"):
        mass = stats.norm(given["mu"], given["sigma"])
        assert solution["p_above"] == close(mass.sf(given["limit"]))
        assert solution["p_outside"] == close(mass.cdf(given["low"]) + mass.sf(given["high"]))
        assert solution["x_range"] == close(mass.interval(1 - 2 * given["alpha"]))


def test_the_masking_range_has_its_error_probability():
    for given, solution in cases("4.11"):
        p, (low, high) = given["x"] / given["n"], solution["p_range"]
        assert [low, high] == close([p - p * solution["eps"], p + p * solution["eps"]])
        assert error_probability(given["n"], p, high - p, given["kappa"]) == close(given["alpha"])


def test_the_counts_needed_reach_their_error_probability():
    for given, solution in cases("4.12"):
        rate = given["x"] / given["n"]
        radius = solution["zeta_range"][1] - rate
        assert error_probability(given["n"], rate, radius) == close(solution["alpha"])
        services = given["n"] + solution["n_more"]
        assert error_probability(services, rate, radius) == close(given["alpha_target"])
    for given, solution in cases("4.13"):
        reached = error_probability(solution["faults"], given["FC"], given["radius"])
        assert reached == close(given["alpha"])
    for given, solution in cases("4.14"):
        for rate, lines in zip(given["xi"], solution["NLOC"], strict=True):
            mean = rate * lines
            assert 2 * stats.norm.sf(given["eps"] * mean, scale=mean**0.5) == close(given["alpha"])


def test_the_mixture_agrees_with_drawing_from_the_box():
    rng = np.random.default_rng(1)
    for given, solution in cases("4.16"):
        shares = np.divide(given["counts"], sum(given["counts"]))
        batch = rng.choice(len(shares), 200_000, p=shares)
        values = rng.normal(np.take(given["mu"], batch), np.take(given["sigma"], batch))
        assert solution["p"] == pytest.approx(np.mean(values <= given["limit"]), abs=0.004)


def test_the_sample_ranges_agree_with_numpy():
    for given, solution in cases("4.17"):
        mean, sd = np.mean(given["sample"]), np.std(given["sample"], ddof=1)
        assert [solution["mean"], solution["sd"]] == close([mean, sd])
        assert solution["normal_range"] == close(stats.norm.interval(1 - given["alpha"], mean, sd))
        assert [(sd / (end - mean)) ** 2 for end in solution["any_range"]] == close(
            [given["alpha"]] * 2
        )


def test_the_costliest_cases_have_their_shares():
    for given, solution in cases("4.18"):
        costs = stats.pareto(solution["K"], scale=given["x_min"])
        assert costs.sf(solution["w_min"]) == close(given["U"])
        # The integral up to infinity converges too slowly, so take the cheap cases.
        assert 1 - costs.expect(ub=solution["w_min"]) / costs.mean() == close(given["W"])


def test_the_shape_factor_is_the_slope_between_the_counted_points():
    for given, solution in cases("4.19"):
        lengths = np.sort(given["lengths"])
        left = len(lengths) - np.searchsorted(lengths, given["N"], side="right")
        assert solution["undetected"] == left.tolist()
        assert -np.polyfit(np.log(given["N"]), np.log(left), 1)[0] == close(solution["K"])


def test_the_ranges_of_a_large_count_agree_with_scipy():
    for given, solution in cases("4.24"):
        x, level = given["x"], 1 - 2 * given["alpha"]
        low, high = stats.norm.interval(level, x, x**0.5)
        assert solution["mu_range"] == close([low, high])
        assert solution["R_range"] == close([given["n"] / high, given["n"] / low])
        assert solution["dependent_range"] == close(
            stats.norm.interval(level, x, (given["kappa"] * x) ** 0.5)
        )


@pytest.mark.parametrize("exercise", OTHER_GIVENS)
def test_other_givens_can_be_printed(exercise):
    assert not list(broken_pages(tvex.exercise(exercise).variant(given=OTHER_GIVENS[exercise])))


@pytest.mark.parametrize(
    ("function", "arguments", "nearest", "interpolated"),
    [
        (normal.Phi, [2], 0.9772, 0.9772),
        (normal.Phi, [1.02], 0.8413, 0.8459),
        (normal.Phi, [-1.08], 0.1357, 0.1403),
        (normal.Phi, [-5], stats.norm.cdf(-5), stats.norm.cdf(-5)),
        (normal.Phi_inverse, [0.99], 2.33, 2.33),
        (normal.Phi_inverse, [0.988], 2.33, 2.274),
        (normal.Phi_inverse, [0.9995], 3.29, 3.29),
        (normal.Phi_inverse, [0.6], stats.norm.ppf(0.6), stats.norm.ppf(0.6)),
        (poisson_bounds.lowest_mean, [1, 0.005], 0.103, 0.103),
        (poisson_bounds.highest_mean, [5, 0.012], 11.60, 11.396),
        (
            poisson_bounds.highest_mean,
            [7, 0.01],
            stats.gamma.isf(0.01, 7),
            stats.gamma.isf(0.01, 7),
        ),
    ],
)
def test_tables_are_read_as_printed_and_are_exact_beyond_their_ends(
    function, arguments, nearest, interpolated
):
    found = [float(read(*map(real, arguments))) for read in function.tables]
    assert found == close([nearest, interpolated])


@pytest.mark.parametrize("exercise", ["4.10", "4.11", "4.12", "4.13", "4.14", "4.17", "4.24"])
def test_every_drawn_quantile_is_in_the_table(exercise):
    for variant in drawn(exercise):
        tail = stats.norm.sf(float(variant.key.values["z"]))
        assert any(tail == close(printed) for printed in normal.TAILS)


@pytest.mark.parametrize(
    ("exercise", "typed", "verdicts"),
    [
        (
            "4.9",
            {"lam_range": "[1,79; 11,60]", "zeta_range": "[1,79e-6; 1,16e-5]"},
            "correct correct",
        ),
        (
            "4.9",
            {"lam_range": "[1,28; 13,11]", "zeta_range": "[1,28e-6; 1,31e-5]"},
            "partial follow-through",
        ),
        (
            "4.10",
            {"p_above": "0,0013", "p_outside": "4,56 %", "x_range": "[970; 1023]"},
            "correct correct wrong",
        ),
        ("4.11", {"eps": "19,4 %", "p_range": "[14,35 %; 21,25 %]"}, "partial follow-through"),
        (
            "4.12",
            {"alpha": "3,58 %", "x_needed": "543", "n_needed": "1231293"},
            "correct correct correct",
        ),
        ("4.13", {"undetected": "135", "faults": "13500"}, "correct correct"),
        ("4.14", {"faults": "68", "NLOC": ["68000", "6800"]}, "correct correct"),
        (
            "4.16",
            {"F": "5/8*Phi((R-1020)/20) + 3/8*Phi((R-990)/10)", "p": "7,38 %"},
            "correct correct",
        ),
        (
            "4.16",
            {"F": "0,625 Φ(R/20 - 51) + 0,375 (1 - Φ((990-R)/10))", "p": "0,0823"},
            "correct wrong",
        ),
        (
            "4.16",
            {"F": "(Phi((R-1020)/20) + Phi((R-990)/10))/2", "p": "0,0907"},
            "partial follow-through",
        ),
        ("4.16", {"F": "3/8*Phi((R-1020)/20) + 5/8*Phi((R-990)/10)"}, "wrong"),
        (
            "4.17",
            {"mean": "1,17", "sd": "45 pF", "normal_range": "[1,065; 1,275]"},
            "wrong correct follow-through",
        ),
        ("4.18", {"K": "1,06", "w_min": "59900 €"}, "correct correct"),
        ("4.19", {"undetected": ["18", "2"], "K": "0,666"}, "correct correct"),
        ("4.19", {"undetected": ["17", "3"], "K": "0,51"}, "wrong follow-through"),
        ("4.23", {"R_range": "[108; 257]", "lam_none": "1"}, "correct partial"),
        (
            "4.24",
            {"mu_range": "[76,7; 123,3]", "dependent_range": "[67; 133]"},
            "wrong follow-through",
        ),
    ],
)
def test_answers_on_the_courses_givens(exercise, typed, verdicts):
    marks = tvex.exercise(exercise).variant().grade(typed, "de")
    assert [marks[name].verdict for name in typed] == verdicts.split()


def test_the_weights_of_a_mixture_may_be_rounded():
    variant = tvex.exercise("4.16").variant(given={"counts": [400, 200]})
    typed = "0,667*Phi((R-1020)/20) + 0,333*Phi((R-990)/10)"
    assert variant.grade({"F": typed})["F"].verdict == "correct"
    assert variant.grade({"F": typed.replace("990", "995")})["F"].verdict == "wrong"
