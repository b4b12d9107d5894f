from functools import cache

from sympy import sieve

from tvex.authoring import Equation, Exercise, Lang, Probability, Rng, Table, Text, Whole, YesNo, steps

from ..formulas.checks import arithmetic_coverage
from ..subject.codes import always_detected, flip_changes, in_fours

ex = Exercise(de="Arithmetischer Code", en="Arithmetic code")


def blind_distances(factor: int, width: int) -> list[int]:
    return [distance for distance in range(1, width) if pow(2, distance, factor) in (1, factor - 1)]


@cache
def primes() -> list[int]:
    """Returns the primes that may be drawn as the factor.

    Each misses some double flip, so the factor alone does not tell the answer to c).
    """
    return [int(prime) for prime in sieve.primerange(100, 9000) if blind_distances(prime, 27)]


def two_bits(rng: Rng, x: int, C: int) -> list[int]:
    width = (x * C).bit_length()
    blind = blind_distances(C, width)
    distance = rng.choice(blind) if blind and rng.chance(0.5) else rng.integer(min(8, width // 2), max(1, width - 1))
    lower = rng.integer(0, max(0, width - 1 - distance))
    return [lower, lower + distance]


def in_binary(value: int) -> str:
    return r"\mathtt{" + in_fours(f"{value:b}").replace(" ", r"\,") + "}_2"


ex.given("x", steps(2**17, 2**18 - 1), course=205341, show=in_binary, de="Datenwort", en="data word")
ex.given("C", lambda rng: rng.choice(primes()), course=10313, de="Faktor des Codes", en="factor of the code")
ex.given(
    "bits",
    two_bits,
    course=[3, 14],
    show=lambda bits: r"\{" + r";\ ".join(map(str, bits)) + r"\}",
    tex="B",
    de="Nummern der kippenden Bits",
    en="numbers of the bits that flip",
)
ex.story(
    de="Ein arithmetischer Code multipliziert jedes vorzeichenlose Datenwort $x$ mit der Primzahl $C$. Der Empfänger "
    "meldet eine Verfälschung, wenn das empfangene Wort nicht durch $C$ teilbar ist.",
    en="An arithmetic code multiplies each unsigned data word $x$ by the prime $C$. The receiver reports a corruption "
    "if the word it gets is not divisible by $C$.",
)

with ex.part(de="Geben Sie das Codewort zu $x$ als Binärzahl an.", en="Give the code word for $x$ as a binary number."):
    ex.explain(
        de="Am einfachsten multipliziert man dezimal und wandelt das Produkt zurück.",
        en="It is easiest to multiply in decimal and to convert the product back.",
    )
    ex.work(
        lambda x, C: [
            Equation("x", [f"= {in_binary(x)}", f"= {x}"]),
            Equation("y", [r"= C \cdot x", rf"= {C} \cdot {x}", f"= {C * x}", rf"= \mathtt{{0x{C * x:X}}}"]),
        ]
    )
    ex.answer("y", lambda x, C: C * x, kind=Whole(base=2), points=2, de="Codewort", en="code word")

with ex.part(
    de="Welchen Anteil der Verfälschungen erkennt der Empfänger, wenn ein verfälschtes Wort jeden Rest bei der "
    "Division durch $C$ gleich wahrscheinlich annimmt?",
    en="What share of corruptions does the receiver detect, if a corrupted word is equally likely to leave any "
    "remainder when divided by $C$?",
):
    ex.explain(
        de="Nur einer der $C$ Reste, die Null, bleibt unbemerkt.",
        en="Only one of the $C$ remainders, zero, goes unnoticed.",
    )
    ex.answer("MC", arithmetic_coverage(), kind=Probability())


def remainders(C: int, bits: list[int], lang: Lang) -> Table:
    heads = Text("Änderung|Betrag|Rest bei Division durch $C$", "Change|Amount|Remainder on division by $C$")
    rows = []
    for terms in flip_changes(bits):
        powers = "".join(f"{'-' if term < 0 else '+'}2^{{{term.bit_length() - 1}}}" for term in terms)
        rows.append([f"${powers[1:]}$", f"${sum(terms)}$", f"${sum(terms) % C}$"])
    return Table([heads[lang].split("|"), *rows], align="lrr")


with ex.part(
    de="Genau die Bits mit den Nummern {bits} kippen; Bit $i$ hat den Wert $2^i$. Wird das bei *jedem* Codewort "
    "erkannt, gleich welche Werte diese Bits vorher hatten?",
    en="Exactly the bits numbered {bits} flip; bit $i$ has the value $2^i$. Is this detected in *every* code word, "
    "whatever values these bits had before?",
):
    ex.explain(
        de="Ein kippendes Bit $i$ addiert oder subtrahiert $2^i$, je nach seinem alten Wert. Unbemerkt bleibt die "
        "Verfälschung genau dann, wenn die gesamte Änderung ein Vielfaches von $C$ ist. Auf ihr Vorzeichen kommt es "
        "dabei nicht an.",
        en="A flipping bit $i$ adds or subtracts $2^i$, depending on its old value. The corruption goes unnoticed "
        "exactly if the whole change is a multiple of $C$. Its sign does not matter for that.",
    )
    ex.work(remainders)
    ex.answer("detected", lambda C, bits: always_detected(C, bits), kind=YesNo(), points=1.5, tex="")
    ex.work(
        lambda detected, lang: (
            Text(
                "Kein Rest ist null; die Verfälschung fällt immer auf.",
                "No remainder is zero, so the corruption always shows.",
            )
            if detected
            else Text(
                "Ein Rest ist null; diese Änderung ergibt wieder ein gültiges Codewort.",
                "A remainder is zero, so that change gives another valid code word.",
            )
        )[lang]
    )
