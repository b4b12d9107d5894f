from collections import Counter

import pytest

from tvex.graph.draws import each, one_of, round_numbers, several, steps
from tvex.graph.randomness import Rng


def test_a_stream_is_the_same_on_every_machine():
    rng = Rng(42, "2.4", 0, "Y")
    assert [rng.integer(0, 999) for _ in range(4)] == [689, 443, 868, 716]


def test_steps_have_no_binary_noise_and_reach_both_ends():
    rng, draw = Rng(1), steps(0.1, 0.4, 0.1)
    assert {draw(rng) for _ in range(200)} == {0.1, 0.2, 0.3, 0.4}


def test_round_numbers_stay_in_range():
    rng, draw = Rng(2), round_numbers(2e-5, 1e-4, (1, 2, 5))
    assert {draw(rng) for _ in range(200)} == {2e-5, 5e-5, 1e-4}


def test_lists():
    rng = Rng(3)
    assert several(steps(1, 4), 4, rising=True)(rng) == [1, 2, 3, 4]
    assert each(one_of("a"), steps(7, 7))(rng) == ["a", 7]
    with pytest.raises(ValueError, match="no 3 different"):
        several(one_of(1, 2), 3, distinct=True)(rng)


def test_every_order_is_about_equally_likely():
    rng = Rng(4)
    counts = Counter("".join(rng.shuffled("abc")) for _ in range(3000))
    assert len(counts) == 6
    assert all(420 < count < 580 for count in counts.values())
