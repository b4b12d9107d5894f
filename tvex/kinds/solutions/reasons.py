"""What a student is told about a relation that misses the key."""

from decimal import Decimal

from tvex.kinds.solutions.line import Mismatch
from tvex.kinds.verdicts import Judgement, Reason, Verdict, for_review
from tvex.reading.formulas import display_name
from tvex.reading.numerals import echo
from tvex.text import Lang, Text

_MOST_DIGITS = 12
_ROUNDED_DIGITS = 6


def _wrong(code: str, de: str, en: str, cause: Text | None = None) -> Reason:
    return Reason(code, Verdict.WRONG, Text(de, en), cause=cause)


WRONG_EDGE = "wrong-edge"
_EDGE = Text(
    "Ein Rand ist offen statt geschlossen, oder umgekehrt.",
    "An edge is open instead of closed, or the reverse.",
)
# By whether the point solves the key, and whether it is an edge.
_MISMATCHES = {
    (True, False): _wrong(
        "missing-solution",
        "{point} ist eine Lösung, fehlt aber in Ihrer Antwort.",
        "{point} is a solution, but your answer leaves it out.",
    ),
    (False, False): _wrong(
        "extra-solution",
        "Ihre Antwort lässt {point} zu, aber das ist keine Lösung.",
        "Your answer allows {point}, but that is no solution.",
    ),
    (True, True): _wrong(
        WRONG_EDGE,
        "Der Randpunkt {point} gehört dazu, fehlt aber in Ihrer Antwort.",
        "The edge point {point} belongs to the solutions, but your answer leaves it out.",
        _EDGE,
    ),
    (False, True): _wrong(
        WRONG_EDGE,
        "Ihre Antwort lässt den Randpunkt {point} zu, aber er gehört nicht dazu.",
        "Your answer allows the edge point {point}, but that is no solution.",
        _EDGE,
    ),
}
ONLY_A_TERM = for_review(
    "unreadable",
    "Hier steht nur ein Term, aber verlangt ist eine Gleichung oder Ungleichung wie {name} = …",
    "This is only a term, but an equation or inequality such as {name} = … is asked for",
)
NEAR_MISS = for_review(
    "near-miss",
    "Die Antwort liegt knapp daneben, etwa bei {point}, ist aber keine Rundung",
    "The answer is slightly off, as at {point}, but is no rounding",
)
UNSETTLED = for_review(
    "unsettled",
    "Die Lösungen dieser Antwort ließen sich nicht sicher bestimmen",
    "The solutions of this answer could not be found for certain",
)
ONLY_NUMBERS = for_review(
    "only-numbers",
    "Hier stehen Zahlen statt einer Bedingung oder Menge",
    "These are numbers, not a condition or a set",
)
NOT_SOLVED = Reason(
    "not-solved",
    Verdict.PARTIAL,
    Text(
        "Die Lösungen stimmen, aber Ihre Antwort ist nicht nach {names} aufgelöst.",
        "The solutions are right, but your answer is not solved for {names}.",
    ),
    cause=Text("Die Antwort ist nicht aufgelöst.", "The answer is not in solved form."),
)


def refuted(found: Mismatch, lang: Lang, unit: str) -> Judgement:
    """`unit` is that of a single variable, as plain text."""
    point = "; ".join(_coordinate(name, at, lang) for name, at in found.point.items())
    reason = NEAR_MISS if found.is_near else _MISMATCHES[found.solves_key, found.is_edge]
    return reason(lang, point=f"{point} {unit}".rstrip())


def _coordinate(name: str, at: float, lang: Lang) -> str:
    number = Decimal(f"{at + 0.0:.{_MOST_DIGITS + 1}g}").normalize()
    if len(number.as_tuple().digits) < _MOST_DIGITS:
        return f"{display_name(name)} = {echo(number, lang)}"
    return f"{display_name(name)} ≈ {echo(Decimal(f'{at:.{_ROUNDED_DIGITS}g}'), lang)}"
