"""Short ways to state what a typed answer is judged against."""

from tvex.kinds.base import Target
from tvex.numeric.precision import real


def exact(value):
    if isinstance(value, list):
        return [exact(item) for item in value]
    return real(value) if isinstance(value, float | str) else value


def target(key, unit="", ways=(), **rest):
    return Target(exact(key), tuple(map(exact, ways)), unit=unit, **rest)


def cases(table):
    """Pairs of typed text and outcome, from outcomes with their texts separated by ¦."""
    return [
        (typed.strip(), outcome)
        for outcome, texts in table.items()
        for line in texts.strip().splitlines()
        for typed in line.split("¦")
    ]


def outcome(judgement, expected):
    """The verdict if one is expected, otherwise the reason code."""
    verdicts = ("correct", "partial", "wrong", "review", "blank")
    return judgement.verdict.value if expected in verdicts else judgement.reason
