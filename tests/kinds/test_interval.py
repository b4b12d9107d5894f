import pytest

from tests.support.judging import cases, outcome, target
from tvex.kinds.interval import Interval

MASS = {
    "correct": r"""
        [976,7; 1023,3] ¦ [976.7, 1023.3] ¦ [976,7, 1023,3] ¦ [977,1023] ¦ [976,7,1023,3]
        (977; 1023) ¦ ]977; 1023[ ¦ (977|1023) ¦ 977; 1023 ¦ 977 1023 ¦ [1023; 977] ¦ [977; 1.023]
        977 ... 1023 ¦ 977..1023 ¦ 977…1023 g ¦ 977 – 1023 ¦ 977-1023 g ¦ 977 g - 1023 g
        977 bis 1023 g ¦ von 977 g bis 1023 g. ¦ zwischen 977 und 1023 Gramm ¦ from 977 to 1023
        1000 ± 23,3 ¦ 1000 +- 23 ¦ 1000 +/- 23,3 g ¦ (1000 ± 23) g ¦ 1 kg ± 23 g ¦ 1000 g ± 2,33 %
        1000·(1 ± 2,33 %) ¦ 1000 \pm 23{,}3 ¦ 1000 ∓ 2,326*10 ¦ [1000-23,3; 1000+23,3]
        [0,977 kg; 1,023 kg] ¦ [0,977; 1,023] kg ¦ [977 g; 1,023 kg] ¦ [9,77; 10,23]·10^2
        [9,77; 10,23]e2
        x ∈ [977; 1023] ¦ sr(X) = [977; 1023] ¦ 977 ≤ x ≤ 1023 ¦ 977 g < m < 1023 g ¦ ca. 977-1023
        min = 977; max = 1023 ¦ 1000 ± 23,3 = [976,7; 1023,3] ¦ \left[977;\ 1023\right]
        """,
    "wrong-radius": "[980; 1020] ¦ [1000; 1000] ¦ 1000 ± 20 ¦ 1000 ± 24",
    "wrong-centre": "990 ± 23,3",
    "wrong-upper-end": "[977; 1024]",
    "wrong-lower-end": "[976; 1023]",
    "unit-scale": "[977; 1023] kg",
    "unit-kind": "977 bis 1023 s",
    "ambiguous": "[977; 1,023] ¦ 9,77 bis 10,23e2",
    "review": """1000 ¦ 977,1023 ¦ [977; 1000; 1023] ¦ [977; ] ¦ [977; 1023] oder [980; 1020]
        1000 ± 50 = [977; 1023] ¦ [977 g; 1023 s] ¦ [977; 1023] Äpfel ¦ [977; 1023], [980; 1020]""",
}
SHARE = {
    "correct": """[0,14; 0,216] ¦ 14 bis 21,6 % ¦ 17,8 % ± 3,8 % ¦ 17,8 ± 3,82 % ¦ [14 %; 21,6 %]
        0,178 ± 21,4 % ¦ 1,4e-1 - 2,16e-1 ¦ [1,4*10^-1; 2,16*10^(-1)] ¦ 1,4·10⁻¹ – 2,16·10⁻¹""",
    "percent-sign": "[14; 21,6]",
    "wrong": "[0,14; 0,22]",
    "ambiguous": "0,178 ± 3,8 % ¦ [0,14; 21,6 %]",
}
TABLES = [
    (Interval(), target([976.7365, 1023.2635], "g"), MASS),
    (Interval(probability=True), target([0.13984, 0.21616]), SHARE),
    (Interval(), target([-3.0, -1.0]), {"correct": "[-3; -1] ¦ -3 - -1 ¦ -2 ± 1 ¦ -3 bis -1"}),
    (Interval(), target([1.8, 11.0]), {"correct": "[1,8, 11]", "review": "[1,8,11]"}),
    (Interval(), target([-13.0, 33.8]), {"correct": "10 ± 23 ¦ [-13; 34]", "wrong": "11 ± 23"}),
    (
        Interval(),
        target([76.4, 123.6], ways=[[75.6, 124.4]]),
        {"correct": "[75,6; 124,4] ¦ [76; 124] ¦ 100 ± 23,6 %", "wrong": "[75; 125]"},
    ),
]


@pytest.mark.parametrize(
    ("kind", "goal", "typed", "expected"),
    [
        pytest.param(kind, goal, typed, expected, id=typed)
        for kind, goal, table in TABLES
        for typed, expected in cases(table)
    ],
)
def test_spelling(kind, goal, typed, expected):
    judgement = kind.judge(typed, goal, "de")
    assert outcome(judgement, expected) == expected, judgement


@pytest.mark.parametrize(("kind", "goal"), [(kind, goal) for kind, goal, _ in TABLES])
def test_own_examples(kind, goal):
    assert kind.is_possible(goal.key)
    assert kind.judge(kind.show(goal.key, "de"), goal, "de").verdict == "correct"
    verdicts = {kind.judge(typed, goal, "de").verdict for typed in kind.wrong_examples(goal, "de")}
    assert verdicts == {"wrong"}


def test_value_is_in_the_unit_asked_for():
    judgement = Interval().judge("1 kg ± 50 g", TABLES[0][1], "en")
    assert [float(end) for end in judgement.value] == pytest.approx([950, 1050])
    assert judgement.read_as == "[950; 1050] g"
