"""Sheet 8, found a second way: by testing populations of single faults."""

import numpy as np
import pytest
from scipy import stats

import tvex


def solved(exercise, **given):
    return tvex.exercise(exercise).variant(given=given).solution


def after_more_tests(K, done, total):
    """The share of the faults left, and the sum of their rates for each fault at the start."""
    faults = stats.gamma(K, scale=1 / done)
    rates = faults.ppf((np.arange(4000) + 0.5) / 4000)
    surviving = (1 - rates) ** (total - done)
    return surviving.mean(), (rates * surviving).mean()


def test_faults_of_one_rate_reach_the_models_coverage():
    solution = solved("8.1", b=0.004, t_s=0.05, t=300)
    assert solution["FC"] == pytest.approx(stats.expon(scale=250).cdf(300))
    assert solution["FC"] == pytest.approx(stats.geom(solution["zeta"]).cdf(6000), rel=1e-3)


@pytest.mark.parametrize("K", [[0.4], [0.25, 0.45, 0.6, 0.75]])
def test_faults_left_and_reliability_follow_from_gamma_rates(K):
    solution = solved("8.2", N1=2000, mu1=150, N2=9000, N3=40_000, K=K)
    for index, total in ((2, 9000), (3, 40_000)):
        share, rate = np.transpose([after_more_tests(shape, 2000, total) for shape in K])
        assert solution[f"mu{index}"] == pytest.approx(150 * share, rel=2e-3)
        assert solution[f"R{index}"] == pytest.approx(1 / (150 * rate), rel=2e-3)


def test_the_shape_factor_explains_the_observation_and_the_longer_test_meets_its_aim():
    solution = solved("8.3", longer=5, rate_drop=12, target_drop=70)
    K, done = solution["K"], 1e5
    assert K / done / after_more_tests(K, done, 5 * done)[1] == pytest.approx(12, rel=2e-3)
    share, rate = after_more_tests(K, done, solution["test_factor"] * done)
    assert K / done / rate == pytest.approx(70, rel=2e-3)
    assert solution["mu_ratio"] == pytest.approx(share, rel=2e-3)


def test_gamma_rates_give_the_faults_and_the_rate_after_more_tests():
    K = [0.35, 0.8]
    solution = solved("8.4", N0=3e4, zeta0=2e-3, N1=2e5, K=K)
    faults = 2e-3 / stats.gamma(K, scale=1 / 3e4).mean()
    share, rate = np.transpose([after_more_tests(shape, 3e4, 2e5) for shape in K])
    assert solution["mu0"] == pytest.approx(faults)
    assert solution["mu1"] == pytest.approx(faults * share, rel=2e-3)
    assert solution["zeta1"] == pytest.approx(faults * rate, rel=2e-3)
