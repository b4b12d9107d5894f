"""Slips that are planted in every exercise cost once and get their cause; guesses do not."""

import pytest

from tests.support import slipping


@pytest.mark.parametrize(
    ("planter", "seeds", "trials", "once", "cause"),
    [
        (slipping.misread_givens, [1], 600, 0.95, 0.9),
        (slipping.changed_formulas, [1], 400, 0.95, 0.9),
        (slipping.named_mistakes, [1, 2], 200, 0.98, 0.98),
        # Most of these reach later answers only through the first, so nothing confirms them.
        (slipping.wrong_steps, [1, 2], 70, 0.95, 0.35),
    ],
)
def test_a_slip_that_changes_several_answers(planter, seeds, trials, once, cause):
    counts, _ = slipping.tally(slipping.planted(planter, seeds))
    assert counts["trials"] >= trials
    assert counts["once"] >= once * counts["trials"]
    assert counts["cause"] >= cause * counts["trials"]


def test_guesses_earn_next_to_nothing_and_seldom_get_a_cause():
    points, causes = slipping.guessing(range(1, 6))
    assert points <= 0.02
    assert causes <= 0.06
