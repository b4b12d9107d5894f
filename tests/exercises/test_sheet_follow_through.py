"""An error costs points once, on each way that students take from one answer to the next."""

import pytest

import tvex

# The course's givens. The last answer is right for the wrong one before it.
CASES = [
    ("1.6", {"S": "40000", "nu": "1/(1e6*(0.01/5000 + 1/40000))"}),
    ("1.7", {"NDM": "40", "MC": "1 - 40/1000"}),
    ("1.7", {"CS": "90000", "R_MT": "(90000 - 10 + 400)/400"}),
    ("1.14", {"t_month": "30", "t_year": "30*365/30/60"}),
    ("1.14", {"t_month": "72000", "t_year": "72000*365/30/60"}),
    ("2.2", {"t_values": "20", "t_triples": "3*40*20/2/24"}),
    ("2.2", {"t_values": "20", "t_changes": "(2^40 - 1)*20/24/365.25"}),
    ("2.7", {"mu2": "20", "extra_for_mu": "1000*(20/4)^(1/0.4307) - 100"}),
    ("2.7", {"R2": "200", "extra_for_R": "1000*(1000/200)^(1/1.4307) - 100"}),
    ("4.6", {"p": "0.4", "var": "1.5*(1 - 0.4)"}),
    ("6.3", {"mean": "300000", "sd": "300000/2"}),
    ("8.3", {"test_factor": "25", "mu_ratio": "25/100"}),
    ("1.13", {"S": "50000", "R_CD": "1000/3"}),
    ("1.15", {"eta_DS": "0.998", "eta_retry": "1 - 0.002*0.04"}),
    ("2.6", {"K": "0.5", "mu1": "200", "mu2": "200/10^0.5"}),
    ("2.12", {"FC_each": ["0.1", "0.3", "0.2"], "FC": "0.6"}),
    ("2.15", {"mu_ratio": ["0.6", "0.3"], "zeta_ratio": ["0.2", "0.1"]}),
    ("2.15", {"zeta_ratio": ["0.2", "0.1"], "R_ratio": ["5", "10"]}),
    ("3.12", {"DL_M": "0.4", "DL": "0.4*0.1/0.6"}),
    ("5.1", {"missed": "20", "FC": "1 - 20/115.357"}),
    ("5.1", {"total": "150", "missed": "20", "FC": "105/150"}),
]


@pytest.mark.parametrize(("exercise", "typed"), CASES)
def test_a_later_answer_follows_from_the_one_a_student_would_use(exercise, typed):
    first, *_, last = typed
    marks = tvex.exercise(exercise).variant(given={}).grade(typed, "en")
    assert marks[first].points < marks[first].max_points
    assert marks[last].verdict == "follow-through"
