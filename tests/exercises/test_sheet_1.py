"""Sheet 1's results, found a second way: by enumeration, simulation, or putting them back in."""

from collections import Counter
from fractions import Fraction
from itertools import count, product
from math import prod

import numpy as np
import pytest

import tvex

YEAR = 365 * 24 * 3600
seeds = pytest.mark.parametrize("seed", [None, 1, 2, 3])


def solved(exercise, seed=None, **given):
    variant = tvex.exercise(exercise).variant(seed=seed, given=given)
    return type("Values", (), variant.given | variant.solution)


def close(value, rel=1e-9):
    return pytest.approx(float(value), rel=rel, abs=0)


def verdicts(exercise, **typed):
    marks = tvex.exercise(exercise).variant(given={}).grade(typed, "en")
    return [marks[name].verdict for name in typed]


def wrong_units(p):
    """The probability of each number of wrong results among three independent units."""
    chances = Counter()
    for wrong in product((False, True), repeat=3):
        chances[sum(wrong)] += prod(p if is_wrong else 1 - p for is_wrong in wrong)
    return chances


@seeds
def test_the_swap_times_use_up_the_downtime_allowed(seed):
    v = solved("1.2", seed)
    for t_swap, availability in ((v.t_swap, v.A), (v.t_swap2, v.A2)):
        down = (1 - v.q) * v.t_restart + v.q * t_swap
        assert down / (down + v.t_nop * YEAR) == close(1 - availability, 1e-8)


def test_availability_agrees_with_simulated_requests():
    rates = {"zeta_FL": 0.1, "zeta_DA": 0.2, "zeta_CR": 0.05, "zeta_DM": 0.3}
    v = solved("1.3", **rates)
    passes = np.random.default_rng(1).random((200_000, 4)) >= list(rates.values())
    available, accepted, _, delivered = passes.cumprod(axis=1).mean(axis=0)
    found = [available, accepted / available, delivered / accepted, delivered]
    assert found == pytest.approx([v.A_H, v.A_S, v.eta_DS, v.A], rel=0.01)


@seeds
def test_the_transistor_and_the_old_causes_make_the_new_reliability(seed):
    v = solved("1.4", seed)
    assert close(v.R2) == solved("1.5", R_parts=[v.R1, 1 / v.zeta_Tr]).R


@pytest.mark.parametrize("hours", [[40], [500, 3000], [10, 20, 30, 40, 50, 60]])
def test_any_number_of_subsystems_gives_the_malfunctions_counted_in_a_long_run(hours):
    run, services = 6000, 6000 * 60 / 2
    malfunctions = sum(run / mean for mean in hours)
    v = solved("1.12", MTTM_parts=hours, t_s=2)
    observed = solved("1.11", t_use=run, MF=malfunctions, t_s=2 / 60)
    for found in (v, observed, solved("1.5", R_parts=v.R_parts)):
        assert [found.R, found.zeta] == pytest.approx(
            [services / malfunctions, malfunctions / services]
        )


@seeds
def test_the_safety_unit_just_reaches_the_target(seed):
    v = solved("1.6", seed)
    services = v.t_ndm * v.load / v.t_s  # in the time of one malfunction of the machine
    hazards = (1 + services / v.R_SU) * v.rho * v.nu
    assert [services / v.rho, services / hazards] == pytest.approx([v.S, v.S_target])


def test_the_monitor_agrees_with_a_log_of_single_requests():
    crashed, wrong, chance = np.random.default_rng(2).random((3, 5000))
    crashed, wrong = crashed < 0.03, wrong < 0.2
    wrong, flagged = wrong[~crashed], (chance < np.where(wrong, 0.7, 0.05))[~crashed]
    v = solved(
        "1.7",
        n=len(wrong),
        MF=wrong.sum(),
        CR=crashed.sum(),
        DM=flagged[wrong].sum(),
        PM=flagged[~wrong].sum(),
    )
    assert [5000, (~wrong).sum(), wrong[~flagged].sum()] == [v.RA, v.CS, v.NDM]
    shares = [flagged[wrong], flagged[~wrong], flagged, wrong, wrong[~flagged]]
    assert [share.mean() for share in shares] == pytest.approx(
        [v.MC, v.zeta_PM, 1 / v.R_observed, 1 / v.R, 1 / v.R_MT]
    )
    assert v.eta_DS == close((~flagged).sum() / 5000)


def test_the_safe_state_agrees_with_simulated_malfunctions():
    v = solved("1.8", t_ndm=100, t_s=2, load=0.5, rho=0.3, S_target=250, p_fail=0.2)
    draws = np.random.default_rng(3).random((3, 400_000))
    hazardous, stopped = draws[0] < v.rho, (draws[1] < v.MC2) & (draws[2] >= v.p_fail)
    assert v.R / (hazardous & ~stopped).mean() == close(v.S_target, 0.02)
    assert v.t_ndm / (stopped & ~hazardous).mean() == close(v.t_needless, 0.01)


@seeds
def test_the_fewest_bits_are_those_found_by_trying(seed):
    v = solved("1.9", seed)
    assert v.r_min == next(bits for bits in count() if 2**bits * v.R >= v.R_target)


def test_a_target_that_is_met_exactly_takes_no_further_bit():
    assert solved("1.9", zeta=1e-3, R_target=2**29 * 1000).r_min == 29


def test_a_target_that_is_just_missed_takes_a_further_bit():
    variant = tvex.exercise("1.9").variant(given={"R_target": 8.3e9})
    assert variant.grade({"r_min": "13"}, "en")["r_min"].verdict == "wrong"


def test_a_retry_is_marked_where_a_float_could_not_tell_it_from_one():
    variant = tvex.exercise("1.9").variant(given={"zeta": 3e-10, "r": 1})
    for typed, verdict in {"1 - 2.25e-20": "correct", "1 - 2.5e-20": "wrong", "1": "wrong"}.items():
        assert variant.grade({"eta_retry": typed}, "en")["eta_retry"].verdict == verdict


@pytest.mark.parametrize("given", [{}, {"zeta": 0.2, "zeta_CR": 0.1, "div_faults": 0.25}])
def test_the_vote_agrees_with_its_enumerated_outcomes(given):
    v = solved("1.10", **given)
    alike, chances = (1 - v.share_disturbed) * (1 - v.div_faults), wrong_units(v.zeta)
    missing = alike * v.zeta_CR + (1 - alike) * (chances[2] + chances[3])
    wrong = alike * (1 - v.zeta_CR) * v.zeta
    assert [1 - v.eta_DS, v.R_MV, 1 / v.S] == pytest.approx(
        [missing, (1 - missing) / wrong, missing * v.rho_CR + wrong * v.rho], rel=1e-8, abs=0
    )


def test_the_vote_may_drop_the_square_term():
    assert verdicts("1.10", eta_DS="1 - 1.00e-6", zeta_S="1.50e-7") == ["correct", "correct"]


@seeds
def test_the_control_unit_just_gives_the_gain(seed):
    v = solved("1.13", seed)
    assert 1 / ((v.t_s / v.MTTM + 1 / v.R_CD) * v.rho_new) == close(v.gain * v.S)


@pytest.mark.parametrize(
    ("availability", "level"),
    [(0.89, 0), (0.9, 1), (0.99, 2), (0.9989, 2), (0.999, 3), (0.9999, 4), (0.999999, 4)],
)
def test_a_class_includes_its_limit(availability, level):
    assert level == solved("1.14", A=availability).SIL


def test_every_class_is_drawn():
    assert {solved("1.14", seed).SIL for seed in range(30)} == {1, 2, 3, 4}


def test_the_budgets_and_the_class_follow_from_a_students_own_probability():
    marked = verdicts("1.14", PFD="0.01", t_month="432", t_year="87.6", SIL="SIL 2")
    assert marked == ["wrong", *["follow-through"] * 3]


def test_dropping_and_repeating_agree_with_simulated_requests():
    v = solved("1.15", zeta=0.3, MC=0.6, zeta_PM=0.1, share_faults=0.8, share_common=0.5)
    outcome, seen, by_fault, common = np.random.default_rng(4).random((4, 400_000))
    wrong = outcome < v.zeta
    flagged = (wrong & (seen < v.MC)) | (outcome > 1 - v.zeta_PM)
    recurs = (by_fault < v.share_faults) & (common < v.share_common)
    shares = [flagged, wrong[~flagged], flagged & recurs, wrong & recurs]
    assert [share.mean() for share in shares] == pytest.approx(
        [1 - v.eta_DS, 1 / v.R_MT, 1 - v.eta_retry, 1 / v.R_MC], rel=0.02
    )


@seeds
def test_the_four_cases_of_three_versions_are_the_enumerated_ones(seed):
    v = solved("1.16", seed)
    chances = wrong_units(Fraction(str(v.p)))
    assert 1 - v.p_ok == close(1 - chances[0])
    assert v.p_corrected + v.p_miscorrected == close(chances[1])
    assert v.p_detected == close(chances[2] + chances[3])


@pytest.mark.parametrize(
    ("exercise", "typed"),
    [("1.2", {"t_fix": "31.54"}), ("1.3", {"A": "1 - 7e-5"}), ("1.10", {"R_MV": "1.06e5"})],
)
def test_a_misprint_of_the_course_is_not_the_key(exercise, typed):
    assert verdicts(exercise, **typed) == ["wrong"]
