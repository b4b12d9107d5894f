from tvex.authoring import Exercise, Number, log, one_of, round_numbers, steps

from ..formulas.probabilities import detection

ex = Exercise(de="Länge eines RAM-Tests", en="Length of a RAM test")

bits = ex.given("address_bits", steps(28, 35), course=32, tex="w", de="Adressbits", en="address bits")
accesses = ex.given(
    "accesses",
    steps(20, 120, 10),
    course=50,
    tex="z",
    de="Zugriffe auf die Zelle je Nachweis",
    en="accesses to the cell for each detection",
)
ex.given("p_detect", one_of(0.9, 0.95, 0.98, 0.99, 0.995, 0.999), course=0.99, percent=True, tex="P_N")
rate = ex.given(
    "per_second", round_numbers(2e7, 8e8), course=1e8, unit="1/s", tex="f", de="Zugriffsrate", en="access rate"
)
ex.story(
    de="Ein Speicher mit $2^{\\val{address_bits}}$ Zellen wird mit unabhängigen Zufallszugriffen getestet, die jede "
    "Zelle gleich wahrscheinlich treffen. Der am schwersten nachweisbare Fehler betrifft eine einzige Zelle und zeigt "
    "sich im Mittel bei einem von {accesses} Zugriffen auf sie.",
    en="A memory of $2^{\\val{address_bits}}$ cells is tested with independent random accesses that hit each cell "
    "with equal probability. The fault that is hardest to detect affects a single cell, and shows in one of "
    "{accesses} accesses to it on average.",
)

with ex.part(
    de="Wie viele Zugriffe weisen diesen Fehler mit der Wahrscheinlichkeit {p_detect} nach?",
    en="How many accesses detect this fault with the probability {p_detect}?",
):
    ex.explain(
        de="Ein Zugriff muss die Zelle treffen und dort den Fehler zeigen. Das geschieht mit $p = 1/(z \\cdot 2^w)$.",
        en="An access must hit the cell and show the fault there. That happens with probability $p = 1/(z \\cdot "
        "2^w)$.",
    )
    N = ex.answer(
        "N",
        detection.solved_for("N", p_one=1 / (accesses * 2**bits)),
        kind=Number(rounded_up=True),
        points=2,
        de="Anzahl der Zugriffe",
        en="number of accesses",
    )
    ex.mistake(
        N,
        N / 2**bits,
        de="Das zählt nur die Zugriffe auf die betroffene Zelle.",
        en="That counts only the accesses to the affected cell.",
    )
    ex.mistake(
        N,
        accesses * 2**bits,
        de="Das ist die mittlere Anzahl bis zum Nachweis; sie genügt nur in 63 % der Fälle.",
        en="That is the mean number until detection; it suffices in only 63 % of the cases.",
    )
    ex.mistake(
        N, N / log(10), de="Hier gehört der natürliche Logarithmus hin.", en="The natural logarithm belongs here."
    )

with ex.part(
    de="Wie lange dauert der Test bei der Zugriffsrate {per_second}?",
    en="How long does the test take at the access rate {per_second}?",
):
    ex.answer("t", N / rate, unit="h", de="Testdauer", en="test time")
    ex.explain(
        de="Jedes weitere Adressbit verdoppelt diese Zeit. Große Speicher prüft man deshalb mit Tests, die alle "
        "Zellen gezielt durchlaufen.",
        en="Each further address bit doubles this time. That is why large memories get tests that step through all "
        "cells systematically.",
    )
