"""Sheet 6, found a second way: switch-level simulation, SciPy and sampled lives."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
import sympy
from scipy import optimize, stats
from tvex.exercises.subject.cmos import OpenGate
from tvex.exercises.subject.cmos_schematic import cmos_schematic

import tvex
from tvex.errors import InputError

FIT = 1e-9
GATES = [
    ([[1], [2, 3], [4, 5]], 5),
    ([[1], [2, 3], [4, 5]], 1),
    ([[2, 4, 5], [1, 3]], 4),
    ([[1, 2, 3]], 2),
    ([[1], [2], [3]], 3),
    ([[1, 2], [1, 3], [4]], 3),
    ([[1]], 1),
]


def solved(exercise, **given):
    return tvex.exercise(exercise).variant(given=given).solution


def verdicts(exercise, **typed):
    marks = tvex.exercise(exercise).variant(given={}).grade(typed, "en")
    return [marks[name].verdict for name in typed]


def output_after(terms, cut, pattern, stored):
    high = {place for place, bit in enumerate(reversed(pattern), 1) if bit == "1"}
    if any(all(number in high for number in term) for term in terms):
        return 0
    if all(any(number not in high and number != cut for number in term) for term in terms):
        return 1
    return stored


def detects(terms, cut, first, second):
    def end(cut, start):
        return output_after(terms, cut, second, output_after(terms, cut, first, start))

    return all(end(cut, start) != end(None, start) for start in (0, 1))


@pytest.mark.parametrize(("terms", "cut"), GATES)
def test_stuck_open_pairs_are_those_that_a_switch_simulation_finds(terms, cut):
    patterns = ["".join(bits) for bits in product("01", repeat=max(map(max, terms)))]
    pairs = list(product(patterns, repeat=2))
    detecting = {pair for pair in pairs if detects(terms, cut, *pair)}
    gate, solution = OpenGate(terms, cut), solved("6.1", terms=terms, open_input=cut)
    assert {pair for pair in pairs if gate.objection(pair) is None} == detecting
    assert solution["n_first"] == len({first for first, _ in detecting})
    assert solution["n_second"] == len({second for _, second in detecting})
    assert tuple(pattern.replace("*", "0") for pattern in solution["pair"]) in detecting


@pytest.mark.parametrize(("terms", "cut"), GATES)
def test_the_schematic_labels_two_transistors_for_each_literal(terms, cut):
    svg = cmos_schematic(OpenGate(terms, cut), "en").svg
    assert svg.count(">x<") == 2 * sum(map(len, terms))


@pytest.mark.parametrize(
    ("terms", "cut", "cause"),
    [([[1, 2]], 3, "none of the terms"), ([[1], [1, 2]], 2, "redundant"), ([1, 2], 1, "list")],
)
def test_a_gate_without_a_testable_fault_is_refused(terms, cut, cause):
    with pytest.raises(InputError, match=cause):
        solved("6.1", terms=terms, open_input=cut)


def test_a_board_lives_as_long_as_its_first_part_to_fail():
    counts, rates = [2, 5, 1, 10], [400, 90, 1500, 20]
    means = 1 / (np.repeat(rates, counts) * FIT)
    lives = np.random.default_rng(1).exponential(means, (40_000, len(means))).min(axis=1)
    life = solved("6.2", counts=counts, rates=rates)["life"]
    assert life == pytest.approx(lives.mean(), rel=0.02)


@pytest.mark.parametrize("spares", [0, 1, 3, 9])
def test_the_life_with_spares_is_scipys_gamma_distribution(spares):
    solution = solved("6.3", spares=spares, lam=5000)
    life = stats.gamma(spares + 1, scale=1 / (5000 * FIT))
    point = {sympy.Symbol("lam"): 5000 * FIT, sympy.Symbol("t"): 3e5}
    formulas = ("f_system", "mean_formula", "variance_formula", "sd_formula")
    found = [float(sympy.S(solution[name]).subs(point)) for name in formulas]
    assert found == pytest.approx(
        [life.pdf(3e5), life.mean(), life.var(), life.std()], rel=1e-9, abs=0
    )
    assert [solution["mean"], solution["sd"]] == pytest.approx([life.mean(), life.std()])


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("lambda^n t^(n-1) e^(-lambda t)/(n-1)!", "correct"),
        ("lambda^n t^(n-1) e^(-lambda t)/n!", "partial"),
        ("λ^3 t^2 e^(-λ t)/2", "partial"),
    ],
)
def test_the_systems_density_may_name_n_and_knows_its_mistakes(typed, verdict):
    assert verdicts("6.3", f_system=typed) == [verdict]


def test_every_phase_of_life_is_drawn_and_none_is_near_its_border():
    solutions = [tvex.exercise("6.4").variant(seed).solution for seed in range(45)]
    phases = Counter(solution["phase"] for solution in solutions)
    assert len(phases) == 3
    assert min(phases.values()) >= 8
    for solution in solutions:
        trend = solution["lam_day"] / solution["lam_early"]
        assert not 1.25 < max(trend, 1 / trend) < 1.9


def test_the_phase_follows_from_the_students_own_rates():
    assert solved("6.4")["phase"] == "early"
    assert verdicts("6.4", lam_early="92593", lam_day="520833", phase="c") == [
        "correct",
        "partial",
        "follow-through",
    ]


def test_the_pause_makes_both_risks_equal():
    running = stats.expon(scale=1 / (700 * FIT))
    pause = optimize.brentq(lambda t: running.cdf(t) - 0.3, 0, 1e9)
    assert solved("6.5", lam=700, p_on=0.3)["t_off"] == pytest.approx(pause)


def test_survival_and_interval_are_scipys():
    life = stats.expon(scale=1 / (30_000 * FIT))
    solution = solved("6.7", lam=30_000, t=900, V_min=0.8)
    assert solution["V"] == pytest.approx(life.sf(900 * 24))
    assert solution["t_service"] == pytest.approx(life.isf(0.8))


def test_a_simulated_string_of_lights_lasts_as_computed():
    rng, runs = np.random.default_rng(2), 20_000
    deaths = rng.exponential(900, (runs, 6))
    first = deaths.min(axis=1).mean()
    for _ in range(4):
        deaths[np.arange(runs), deaths.argmin(axis=1)] += rng.exponential(900, runs)
    solution = solved("6.8", n=6, life_each=900, spares=4)
    assert solution["life"] == pytest.approx(first, rel=0.02)
    assert solution["life_spares"] == pytest.approx(deaths.min(axis=1).mean(), rel=0.02)
