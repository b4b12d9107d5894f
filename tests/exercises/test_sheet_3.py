"""Sheet 3's results, found a second way: by enumeration, simulation, or the printed program."""

import itertools
import math
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from tvex.exercises.subject.chains import after_steps, transition_matrix

import tvex
from tvex.compose.problems import ProblemComposer
from tvex.document.model import Code, Part
from tvex.errors import InputError

SEEDS = range(1, 5)
GATES = {
    "AND": all,
    "OR": any,
    "XOR": lambda x: sum(x) == 1,
    "INHIBIT": lambda x: x[0] and not x[1],
}


def variants(exercise, *others):
    found = tvex.exercise(exercise)
    return [
        *(found.variant(seed) for seed in SEEDS),
        *(found.variant(given=given) for given in ({}, *others)),
    ]


def close(expected):
    return pytest.approx(expected, rel=1e-8, abs=0)


def chance(p, holds):
    """Sums over all outcomes of independent events."""
    return sum(
        math.prod(q if occurs else 1 - q for q, occurs in zip(p, outcome, strict=True))
        for outcome in itertools.product((0, 1), repeat=len(p))
        if holds(outcome)
    )


def verdicts(exercise, typed, **given):
    marks = tvex.exercise(exercise).variant(given=given).grade(typed, "en")
    return [marks[name].verdict for name in typed]


def test_two_dice_by_closed_forms():
    for variant in variants("3.1", {"sides": 7, "s": 3, "a": 2, "b": 30, "m": 12}):
        n, s, b, m = (variant.given[name] for name in ("sides", "s", "b", "m"))
        sums = np.convolve(np.ones(n), np.ones(n))  # of 2, 3, …
        multiples = sum(n // (m // math.gcd(x, m)) for x in range(1, n + 1))
        counts = [sums[s - 1 :].sum(), math.comb(n, 2), min(b - 1, n), multiples]
        assert list(variant.solution.values()) == close([count / n**2 for count in counts])


def test_rolling_again_by_following_every_turn():
    def reaches(total, sides):
        again = reaches(total - sides, sides) if total > sides else 0
        return Fraction(1, sides) * (again + (0 < total < sides))

    for variant in variants("3.2", {"sides": 3, "total": 31}, {"total": 2}):
        assert variant.solution["p_total"] == close(
            float(reaches(variant.given["total"], variant.given["sides"]))
        )


def test_independent_faults_by_enumeration_and_inclusion_exclusion():
    for variant in variants("3.3", {"p": [0.3]}, {"p": [0.1, 0.2, 0.3, 0.05, 0.15, 0.25], "n": 3}):
        p, n = variant.given["p"], variant.given["n"]
        subsets = (
            subset for size in range(len(p) + 1) for subset in itertools.combinations(p, size)
        )
        p_all = sum(
            (-1) ** len(silent) * math.prod(1 - q for q in silent) ** n for silent in subsets
        )
        p_clean = chance(p, lambda strikes: not any(strikes)) ** n
        assert variant.solution == close(
            {"p_any": chance(p, any), "p_clean": p_clean, "p_all": p_all}
        )


def test_weighted_vectors_by_enumerating_the_generator():
    for variant in variants(
        "3.4", {"vector": "000101", "g": [0.1, 0.3, 0.9], "tied": 3}, {"tied": 1}
    ):
        bits = tuple(map(int, variant.given["vector"]))
        for name, tied in (("p_independent", 1), ("p_tied", variant.given["tied"])):
            expected = [
                chance(
                    [g] * (len(bits) - tied + 1),
                    lambda x, t=tied, bits=bits: x[:1] * t + x[1:] == bits,
                )
                for g in variant.given["g"]
            ]
            assert variant.solution[name] == close(expected)


@pytest.mark.parametrize("gates", list(itertools.product(GATES, repeat=2)), ids="-".join)
def test_a_built_tree_agrees_with_its_truth_table(gates):
    def first(x):
        return GATES[gates[0]](x[:2])

    def top(x):
        return GATES[gates[1]]((first(x), x[2]))

    p = [0.2, 0.35, 0.1]
    variant = tvex.exercise("3.5").variant(given={"gates": gates, "p": p})
    assert [variant.solution["p_R1"], variant.solution["p_R2"]] == close(
        [chance(p, first), chance(p, top)]
    )
    minterms = (
        " & ".join(f"{'' if bit else '!'}B{place}" for place, bit in enumerate(x, 1))
        for x in itertools.product((0, 1), repeat=3)
        if top(x)
    )
    assert variant.grade({"R2": " | ".join(minterms)})["R2"].verdict == "correct"


def test_the_boiler_tree_by_enumeration():
    others = (
        {"p": [0.1, 0.2, 0.3, 0.4]},
        {"p": [0.01 * i for i in range(1, 8)]},
        {"gates": ["AND", "AND"]},
    )
    for variant in variants("3.6", *others):
        p, split, gates = (variant.given[name] for name in ("p", "split", "gates"))

        def branches(x, split=split, gates=gates):
            return GATES[gates[0]](x[:split]), GATES[gates[1]](x[split:])

        events = (lambda x: branches(x)[0], lambda x: branches(x)[1], lambda x: all(branches(x)))
        assert list(variant.solution.values()) == close([chance(p, event) for event in events])


def test_the_weather_by_its_closed_form():
    for variant in variants("3.7", {"p_RR": 0.1, "p_SS": 0.3, "days": 9, "start": "sun"}):
        given = variant.given
        memory = given["p_RR"] + given["p_SS"] - 1
        limit, first = (1 - given["p_RR"]) / (1 - memory), given["start"] == "sun"
        expected = [limit + (first - limit) * memory**day for day in range(1, given["days"] + 1)]
        assert variant.solution["p_sun"] == close(expected)


@pytest.mark.parametrize(
    ("seed", "given"),
    [(None, {"n_long": 50000}), (1, {"n_long": 20000}), (None, {"levels": 1, "n_long": 50})],
)
def test_the_printed_program_runs_and_gives_the_key(seed, given):
    variant = tvex.exercise("3.8").variant(seed, given)
    parts = (
        block
        for block in ProblemComposer(variant, "en").solution().blocks
        if isinstance(block, Part)
    )
    (code,) = (block for part in parts for block in part.blocks if isinstance(block, Code))
    run = subprocess.run(
        [sys.executable, "-I", "-c", code.text], capture_output=True, text=True, check=True
    )
    printed = {int(n): float(p) for n, p in map(str.split, run.stdout.splitlines())}
    assert printed == close(
        {variant.given[f"n_{run}"]: variant.solution[f"p_F_{run}"] for run in ("short", "long")}
    )


def test_a_long_run_neither_leaks_nor_exceeds_certainty():
    matrix = transition_matrix("ABC", {("A", "B"): 1 / 3, ("B", "A"): 0.7, ("B", "C"): 0.1})
    assert 1 - 1e-9 < after_steps(matrix, 0, 10**9)[-1] <= 1


def test_the_test_lengths_reach_the_detection_probability():
    for variant in variants("3.9"):
        given, found = variant.given, variant.solution
        assert (1 - found["p2"]) ** found["N"] == pytest.approx(1 - given["p_detect"], rel=2e-3)
        assert 1 / found["R_after"] + found["p1"] + found["p2"] == close(1 / given["R"])
    for variant in variants("3.10"):
        given, found = variant.given, variant.solution
        missed = found["N"] * math.log1p(-1 / given["accesses"] / 2 ** given["address_bits"])
        assert -math.expm1(missed) == close(given["p_detect"])
        assert found["t"] * 3600 * given["per_second"] == close(found["N"])


@pytest.mark.parametrize("start", [0, 1])
def test_the_coupling_fault_by_simulating_memories(start):
    cells, accesses, runs = 4, 30, 40_000
    rng = np.random.default_rng(1)
    stored, expected = np.full(runs, 1 - start), np.full(runs, 1 - start)
    detected = np.zeros(runs, dtype=bool)
    for _ in range(accesses):
        cell, action = rng.integers(cells, size=runs), rng.integers(4, size=runs)  # 2 and 3 read
        at_i, at_j = cell == 0, cell == 1
        detected |= at_j & (action > 1) & (stored != expected)
        written = at_j & (action < 2)
        stored[written] = expected[written] = action[written]
        stored[at_i & (action == 1)] = 1
    found = (
        tvex.exercise("3.11")
        .variant(given={"cells": cells, "N": accesses, "start": start})
        .solution
    )
    assert found["p_detected"] == pytest.approx(detected.mean(), rel=0.03)
    assert found["zeta"] == pytest.approx(
        (stored != expected)[~detected].mean() / (2 * cells), rel=0.06
    )


def test_the_rate_settles_at_the_slowest_eigenvalue_even_past_underflow():
    per_write = np.array([[-1, 1, 1], [1, -2, 1], [0, 1, -4]])
    found = tvex.exercise("3.11").variant(given={"cells": 2, "N": 10**7}).solution
    assert found["zeta"] == close(-np.linalg.eigvals(per_write).real.max() / 8)


def test_replacement_by_summing_its_rounds():
    for variant in variants("3.12"):
        made, coverage = variant.solution["DL_M"], variant.given["DC"]
        assert 1 - made * coverage == close(variant.given["Y"])
        assert variant.solution["DL"] == close(
            sum((made * coverage) ** n * made * (1 - coverage) for n in range(99))
        )


def test_the_chip_test_agrees_with_replacement():
    for variant in variants("3.13"):
        given, found = variant.given, variant.solution
        for share, dpm in ((given["Y"], given["DL"]), (given["Y2"], found["DL2"])):
            replaced = tvex.exercise("3.12").variant(given={"Y": share, "DC": found["DC"]})
            assert replaced.solution["DL"] == close(dpm / 1e6)


def test_the_repair_limit_gives_the_share_as_outcome():
    for variant in variants("3.14"):
        given = variant.given
        givens = {
            "mu0": 1,
            "p_FE": given["p_FE"],
            "p_R": given["p_R"],
            "xi_R": variant.solution["xi_R"],
            "xi_R2": 0.01,
        }
        outcome = tvex.exercise("3.15").variant(given=givens).solution
        assert [outcome["mu"], outcome["eta_RFR"]] == close(
            [given["share_left"], variant.solution["eta_RFR"]]
        )


def test_new_faults_by_summing_their_generations():
    for variant in variants("3.15"):
        given = variant.given
        for suffix in ("", "2"):
            new = given["p_FE"] * sum(
                (given[f"xi_R{suffix}"] / given["p_R"]) ** n for n in range(1, 200)
            )
            assert variant.solution[f"mu{suffix}"] == close(
                given["mu0"] * (1 + new) * (1 - given["p_FE"])
            )


def matured(given, first_tests, eta):
    """Ages each group of faults from one version to the next."""
    groups, mu, zeta = Counter({first_tests: given["mu0"]}), [], []
    for _ in range(3):
        mu.append(groups.total())
        zeta.append(given["K"] * sum(count / tests for tests, count in groups.items()))
        groups = Counter(
            {
                n + given["N_V"]: count * (1 + given["N_V"] / n) ** -given["K"]
                for n, count in groups.items()
            }
        )
        groups[first_tests] = eta * (mu[-1] - groups.total())
    return mu, zeta


def test_maturing_version_by_version():
    for variant in variants("3.16", {"eta": 0.8, "K": 0.9, "N_T2": 3e6}):
        given, found = variant.given, variant.solution
        for suffix, tests in (("", given["N_T"]), ("_short", given["N_T2"])):
            mu, zeta = matured(given, tests, given["eta"])
            assert found[f"mu{suffix}"] + found[f"zeta{suffix}"] == close(mu + zeta)
        without, _ = matured(given, given["N_T"], 0)
        assert found["excess"] == close([found["mu"][u] / without[u] - 1 for u in (1, 2)])


@pytest.mark.parametrize(
    ("exercise", "typed", "expected"),
    [
        ("3.1", {"p_sum": "15/36", "p_divisible": "2/3"}, ["partial", "partial"]),
        ("3.2", {"p_k": "(1/6)^k"}, ["correct"]),
        ("3.2", {"p_k": "1/n^k"}, ["correct"]),
        ("3.2", {"p_k": "5/6^k"}, ["partial"]),
        ("3.3", {"p_any": "0.233", "p_clean": "0.0705"}, ["wrong", "follow-through"]),
        ("3.5", {"p_R1": "0.118"}, ["partial"]),
        ("3.6", {"p_R1": "0.003", "p_R2": "0.002", "p_R3": "6e-6"}, ["correct"] * 3),
        ("3.7", {"M": "0.75; 0.25; 0.2; 0.8"}, ["partial"]),
        (
            "3.8",
            {"p_next": "0.1", "p_stay": "0.1", "program": "print(1)"},
            ["partial", "follow-through", "review"],
        ),
        ("3.11", {"zeta_formula": "p_S2*p_R/(p_S0+p_S1+p_S2)"}, ["correct"]),
        ("3.11", {"zeta_formula": "p_S2/256/(1 - p_D)"}, ["correct"]),
        ("3.11", {"zeta_formula": "p_S2*p_R"}, ["partial"]),
        (
            "3.14",
            {"eta_RFR": "0.2", "eta_RE": "0.25", "xi_R": "0.075"},
            ["partial", *["follow-through"] * 2],
        ),
    ],
)
def test_other_ways_and_typical_mistakes(exercise, typed, expected):
    assert verdicts(exercise, typed) == expected


@pytest.mark.parametrize(
    ("exercise", "given", "cause"),
    [
        ("3.2", {"total": 12}, "multiple"),
        ("3.4", {"vector": "10110"}, "must be equal"),
        ("3.5", {"p": [0.1, 0.2]}, "three basic events"),
        ("3.6", {"p": [0.1, 0.2]}, "at least one event"),
        ("3.8", {"p_up": 1.5}, "no probabilities"),
    ],
)
def test_impossible_givens_are_refused_with_their_cause(exercise, given, cause):
    with pytest.raises(InputError, match=cause):
        tvex.exercise(exercise).variant(given=given)
