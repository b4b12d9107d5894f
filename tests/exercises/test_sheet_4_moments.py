"""Moments, counts and mixtures, found a second way: by enumeration, NumPy or SciPy."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy import integrate, stats

import tvex
from tvex.compose.problems import ProblemComposer
from tvex.errors import InputError

SAMPLE = [3, 14, 15, 9, 26, 5, 35, 8, 9, 7, 9, 32, 38, 4]
OTHER_GIVENS = {
    "4.1": {"x": [-2.5, 0, 40], "p": [0.25, 0.7, 0.05]},
    "4.2": {"sample": SAMPLE},
    "4.3": {"var_X": 0.5, "var_Y": 200, "cov": -7},
    "4.4": {"n": 400, "h": 0.8, "s": 0.05},
    "4.5": {"p": [0.05, 0.99, 0.5, 0.123, 0.7, 0.3, 0.85]},
    "4.6": {"n": 14, "mean": 3.3},
    "4.7": {"n": 500, "zeta": 2e-7},
    "4.8": {"p": 0.01, "n1": 5, "n2": 700, "low": 9, "high": 4},
    "4.15": {"n": 60, "sample": SAMPLE},
    "4.20": {"x": [0.1, 0.3], "p": [0.25, 0.75], "z": [0.2, -1, 0, 7], "q": [0.1, 0.2, 0.3, 0.4]},
    "4.21": {"mean_M": 47000, "sd_M": 130, "mean_F": -20, "sd_F": 50},
    "4.22": {"n": 60, "p": 0.2, "k": 25},
    "4.25": {"h": [0.1, 0.2, 0.3, 0.4], "mu": [-5, 0, 2, 30], "sigma": [1, 2, 0.5, 4]},
    "4.26": {"n": 12, "together": 12, "p": 0.35},
    "4.27": {"lines": 500, "share": 0.1, "lines_per_fault": [200, 35], "k": 0},
    "4.28": {"x_min": 500, "K": 3.5, "U": 0.5, "cap": 600},
}


def moments(values, probabilities):
    mean = np.average(values, weights=probabilities)
    var = np.average((np.array(values) - mean) ** 2, weights=probabilities)
    return {"mean": mean, "var": var, "sd": math.sqrt(var)}


def discrete(x, p):
    return moments(x, p)


def sampled(sample):
    return {"mean": np.mean(sample), "var": np.var(sample, ddof=1), "sd": stats.tstd(sample)}


def summed(var_X, var_Y, cov):
    return {"var_sum": np.sum([[var_X, cov], [cov, var_Y]])}


def tower(n, h, s):
    """Of blocks that are too high or too low by `s`, with equal chances."""
    too_high = np.arange(n + 1)
    millimetres = moments(10 * n * h + (2 * too_high - n) * s, stats.binom.pmf(too_high, n, 0.5))
    return {"mean": millimetres["mean"] / 10, "sd": millimetres["sd"]}


def counted(p):
    pmf = np.zeros(len(p) + 1)
    for outcome in itertools.product((0, 1), repeat=len(p)):
        pmf[sum(outcome)] += np.where(outcome, p, 1 - np.array(p)).prod()
    return {"pmf": pmf, **moments(range(len(pmf)), pmf)}


def binomial(n, mean, bound_shown):
    count = stats.binom(n, mean / n)
    return {"p": mean / n, "var": count.var(), "pmf": count.pmf(range(n + 1))}


def poisson(n, zeta):
    count = stats.poisson(n * zeta)
    return {"lam": count.mean(), "pmf": count.pmf(range(3)), "p_more": count.sf(2)}


def masked(p, n1, n2, low, high):
    few, many = stats.poisson(n1 * p), stats.poisson(n2 * p)
    first = {"p_none": few.pmf(0), "p_several": few.sf(1)}
    return first | {"p_below": many.cdf(low - 1), "p_above": many.sf(high)}


def dependent(n, sample):
    return {"kappa": np.var(sample, ddof=1) / stats.binom.var(n, np.mean(sample) / n)}


def convolved(x, p, a, b, z, q):
    sums = Counter()
    for i, j in itertools.product(range(len(x)), range(len(z))):
        sums[round(10 * (x[i] + z[j]))] += p[i] * q[j]
    of_y = moments(a * np.array(x) + b, p)
    pmf = [sums[value] for value in sorted(sums)]
    return {"mean_Y": of_y["mean"], "var_Y": of_y["var"], "pmf_sum": pmf}


def measured(mean_M, sd_M, mean_F, sd_F):
    return {"mean": mean_M - mean_F, "sd": sd_M * math.cos(math.asin(sd_F / sd_M))}


def at_least(n, p, k):
    return {"p_at_least": stats.binom.sf(k - 1, n, p)}


def mixed(h, mu, sigma):
    grid = np.linspace(-100, 250, 3501)
    return moments(grid, stats.norm.pdf(grid[:, None], mu, sigma) @ h)


def joint(n, together, p):
    counts, others = np.arange(n + 1), stats.binom(n - together, p)
    found = moments(counts, (1 - p) * others.pmf(counts) + p * others.pmf(counts - together))
    kappa = found["var"] / stats.binom.var(n, p)
    return {"mean": found["mean"], "var": found["var"], "kappa": kappa}


def programmers(lines, share, lines_per_fault, k):
    counts = np.arange(120)
    pmf = stats.poisson.pmf(counts[:, None], lines / np.array(lines_per_fault)) @ [share, 1 - share]
    return {"mean": counts @ pmf, "p_k": pmf[k]}


def pareto(x_min, K, U, cap):
    loss = stats.pareto(K, scale=x_min)
    largest, _ = integrate.quad(lambda u: x_min, 0, U, weight="alg", wvar=(-1 / K, 0))
    finite = sum(map(math.isfinite, loss.stats()))
    shares = {"W": largest / loss.mean(), "p_over": loss.sf(cap)}
    return {"mean": loss.mean(), "moments": finite, **shares}


SECOND_WAYS = {
    "4.1": discrete,
    "4.2": sampled,
    "4.3": summed,
    "4.4": tower,
    "4.5": counted,
    "4.6": binomial,
    "4.7": poisson,
    "4.8": masked,
    "4.15": dependent,
    "4.20": convolved,
    "4.21": measured,
    "4.22": at_least,
    "4.25": mixed,
    "4.26": joint,
    "4.27": programmers,
    "4.28": pareto,
}


@pytest.mark.parametrize("name", SECOND_WAYS)
def test_a_second_way_gives_the_same_results(name):
    exercise = tvex.exercise(name)
    for variant in (*map(exercise.variant, range(4)), exercise.variant(given=OTHER_GIVENS[name])):
        for answer, expected in SECOND_WAYS[name](**variant.given).items():
            assert variant.solution[answer] == pytest.approx(expected, rel=1e-9, abs=0), answer


@pytest.mark.parametrize("name", OTHER_GIVENS)
def test_the_solution_copes_with_other_givens(name):
    variant = tvex.exercise(name).variant(given=OTHER_GIVENS[name])
    assert ProblemComposer(variant, "de").solution().blocks


def verdicts(name, given, typed):
    marks = tvex.exercise(name).variant(given=given).grade(typed, "en")
    return [marks[answer].verdict for answer in typed]


def test_the_last_cell_may_be_one_minus_the_rounded_rest():
    given = {"n": 4, "mean": 1.48}  # The last cell is 0.01874.
    rest = ["0.158", "0.370", "0.326", "0.128"]
    assert verdicts("4.6", given, {"pmf": [*rest, "0.018"]}) == ["correct"]
    given = {"p": [0.1, 0.2, 0.4, 0.5, 0.3]}
    rest = ["0.151", "0.371", "0.327", "0.127", "0.0214"]
    assert verdicts("4.5", given, {"pmf": [*rest, "0.0026"]}) == ["partial"]


def test_a_small_tail_follows_from_the_cells_as_typed():
    typed = {"pmf": ["0.9048", "0.0905", "0.0045"], "p_more": "0.0002"}
    assert verdicts("4.7", {}, typed) == ["correct", "follow-through"]


def test_a_wrong_divisor_costs_points_once():
    typed = {"var": "126.01", "kappa": "2.618"}
    assert verdicts("4.15", {}, typed) == ["partial", "follow-through"]


def test_losses_without_a_mean_get_no_key():
    with pytest.raises(InputError, match="K > 1"):
        tvex.exercise("4.28").variant(given={"K": 0.8})
