import pytest

from tests.support.judging import cases, outcome, target
from tvex.errors import AuthorError
from tvex.kinds.base import Mistake, Target
from tvex.kinds.bits import Bits
from tvex.kinds.whole import Whole
from tvex.text import Text

COUNT = {
    "correct": """14 ¦ 14,0 ¦ 14 Bit ¦ 14-Bit ¦ vierzehn ¦ r = 14 ¦ r ≥ 14 ¦ 13,29 → 14 ¦ 28/2
        ⌈13,29⌉ ¦ 0xE ¦ 0b1110 ¦ 1110₂ ¦ 14.""",
    "not-whole": "13,29 ¦ 14,01",
    "wrong": "13 ¦ 15 ¦ -14 ¦ 14 kg ¦ 0xF",
    "review": "13 oder 14 ¦ r > 13 ¦ - ¦ E ¦ 1110 ¦ 13-14",
}
BINARY = {
    "correct": """0x7E394245 ¦ 0x7e39 4245 ¦ 7E394245 ¦ 7E394245h ¦ 7E39_4245₁₆ ¦ 2117681733
        0b111.1110.0011.1001.0100.0010.0100.0101 ¦ 0111 1110 0011 1001 0100 0010 0100 0101
        y = 1111110001110010100001001000101b ¦ (1111110001110010100001001000101)_2
        2.117.681.733 ¦ 2117681733 = 0x7E394245 ¦ 205341*10313""",
    "wrong": "0x7E394244 ¦ 0111 1110 ¦ 2117681734",
    "review": "0x7G ¦ 17 = 0x7E394245 ¦ abc ¦ 0x1, 0x7E394245",
}
HEXADECIMAL = {
    "correct": """1E ¦ 1e ¦ 0x1E ¦ 0X001e ¦ 1Eh ¦ #1E ¦ $1E ¦ 1E (hex) ¦ 1E_{16} ¦ 0b11110 ¦ 30₁₀
        00011110 ¦ 0001 1110 ¦ 11110b ¦ 30 (dez) ¦ 8'h1E""",
    "ambiguous": "30",
    "wrong": "1F ¦ 0x30 ¦ 1B ¦ FF ¦ 00011111",
    "review": "1E, 1F ¦ -",
}
OPTIONAL = {
    "correct": """- ¦ – ¦ -- ¦ keiner ¦ None ¦ nicht korrigierbar ¦ Nicht korrigierbar. ¦ n/a
        uncorrectable ¦ x = keiner""",
    "wrong": "0 ¦ 0x4B",
    "review": "weiß nicht",
}
PARITY = {
    "correct": """00101101 ¦ 0010 1101 ¦ 0b0010_1101 ¦ 0 0 1 0 1 1 0 1 ¦ (0,0,1,0,1,1,0,1) ¦ 0x2D
        2D ¦ p = 0010.1101 ¦ 00101101₂""",
    "wrong-bits": "00101100 ¦ 0x2C",
    "bits-reversed": "10110100",
    "bits-inverted": "11010010",
    "bit-count": "0010110 ¦ 001011011",
    "review": "101101 ¦ 45 ¦ 00102101 ¦ 00101101; 11010010 ¦ gerade",
}
TABLES = [
    (Whole(), target(14), COUNT),
    (Whole(base=2), target(0x7E394245), BINARY),
    (Whole(base=16, width=8), target(0x1E), HEXADECIMAL),
    (Whole(base=16, optional=True), target(None), OPTIONAL),
    (Whole(base=16, optional=True), target(0), {"correct": "0", "wrong": "- ¦ keiner"}),
    (Whole(), target(100100), {"correct": "100.100 ¦ 100 100", "review": "100,100"}),
    (Whole(), target(14, "h"), {"correct": "14h ¦ 840 min", "wrong": "14 min"}),
    (Whole(), target(2), {"wrong": "10", "correct": "Zeile 2 ¦ 2. Zeile ¦ row 2"}),
    (Whole(base=16), target(0x1B), {"correct": "1B ¦ 1b ¦ 1Bh"}),
    (Whole(base=16), target(0xB1), {"correct": "B1 ¦ 0B1"}),
    (Whole(base=2, width=4), target(10), {"correct": "1010 ¦ A ¦ 10_10", "review": "10"}),
    (Bits(), Target("00101101"), PARITY),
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
    for lang in ("de", "en"):
        assert kind.judge(kind.spell(goal.key, lang), goal, lang).verdict == "correct"
        wrong = kind.wrong_examples(goal, lang)
        assert wrong
        assert all(kind.judge(typed, goal, lang).credit == 0 for typed in wrong)


def test_the_key_is_spelled_in_its_base_and_width():
    spelled = [Whole(base, 12).spell(30, "de") for base in (2, 10, 16)]
    assert spelled == ["0b0000 0001 1110", "30", "0x01E"]


@pytest.mark.parametrize(("kind", "typed"), [(Whole(), "13"), (Whole(base=16), "D")])
def test_named_mistake(kind, typed):
    goal = target(14, mistakes=(Mistake(13, Text("Aufrunden.", "Round up.")),))
    judgement = kind.judge(typed, goal, "en")
    assert (judgement.verdict, judgement.message, judgement.value) == ("partial", "Round up.", 13)


def test_an_unusual_base_is_the_authors_error():
    with pytest.raises(AuthorError, match="not 8"):
        Whole(base=8)
