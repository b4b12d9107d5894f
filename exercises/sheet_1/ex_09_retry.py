from tvex.authoring import Exercise, Probability, Text, Whole, ceiling, floor, log, round_numbers, steps

from ..formulas.measures import (
    ETA_RETRY,
    coverage_of_bits,
    delivery_when_dropping,
    independent_retry,
    reliability,
    reliability_with_bits,
)

ex = Exercise(de="Übertragung mit einer Wiederholung", en="Transmission with one retry")

zeta = ex.given("zeta", round_numbers(1e-7, 5e-4), course=1e-6, unit="MF/DS")
r = ex.given("r", steps(4, 16), course=8, unit="bit")
R_target = ex.given(
    "R_target",
    lambda zeta, r: round_numbers(3 * 2**r / zeta, 2000 * 2**r / zeta, (1, 2, 5)),
    course=1e10,
    unit="DS/MF",
    tex=Text(r"R_\mathrm{soll}", r"R_\mathrm{req}"),
    de="geforderte Zuverlässigkeit",
    en="required reliability",
)
ex.story(
    de="Auf einer Leitung verfälschen zufällige, voneinander unabhängige Störungen Datensätze mit der Rate {zeta}. "
    "Jeder Datensatz trägt {r} Redundanz. Ein verfälschter Datensatz nimmt jedes Bitmuster mit gleicher "
    "Wahrscheinlichkeit an. Der Empfänger verwirft genau die unzulässigen Muster.",
    en="On a link, random and independent disturbances corrupt records at a rate of {zeta}. Each record carries {r} "
    "of redundancy. A corrupted record is equally likely to take any bit pattern. The receiver drops exactly the "
    "patterns that are invalid.",
)

with ex.part(
    de="Welchen Anteil der Verfälschungen erkennt der Empfänger?",
    en="What share of the corruptions does the receiver detect?",
):
    ex.explain(
        de="Nur eines von $2^r$ Mustern ist zulässig und bleibt deshalb unbemerkt.",
        en="Only one pattern in $2^r$ is valid and so goes unnoticed.",
    )
    MC = ex.answer("MC", coverage_of_bits(), kind=Probability(), points=1.5)

with ex.part(
    de="Wie zuverlässig ist die Übertragung ohne und mit dieser Kontrolle?",
    en="How reliable is the transmission without and with this check?",
):
    R = ex.answer(
        "R",
        reliability(),
        unit="DS/MF",
        points=1.5,
        de="Zuverlässigkeit ohne Kontrolle",
        en="reliability without the check",
    )
    R_MT = ex.answer(
        "R_MT",
        reliability_with_bits(),
        unit="DS/MF",
        points=0.5,
        de="Zuverlässigkeit mit Kontrolle",
        en="reliability with the check",
    )
    ex.way(R_MT, R / (1 - MC), de=r"die Rechnung $R/(1 - \mathit{MC})$.", en=r"computing $R/(1 - \mathit{MC})$.")
    ex.mistake(
        R_MT,
        R / MC,
        credit=0,
        de=r"Übrig bleiben die nicht erkannten Verfälschungen, also der Anteil $1 - \mathit{MC}$.",
        en=r"What remains are the undetected corruptions, the share $1 - \mathit{MC}$.",
    )

with ex.part(
    de="Wie groß ist die Erbringungsrate ohne Wiederholung, und wie groß, wenn ein verworfener Datensatz noch einmal "
    "gesendet wird? Schreiben Sie Werte nahe eins wie `1-4,56e-8`.",
    en="What is the delivery rate without a retry, and what is it if a dropped record is sent once more? Write values "
    "near one like `1-4.56e-8`.",
):
    eta_DS = ex.answer("eta_DS", delivery_when_dropping(zeta_PM=0), kind=Probability(), points=1.5)
    ex.explain(
        de="Ein Datensatz geht nur verloren, wenn beide Versuche scheitern, und diese sind unabhängig.",
        en="A record is lost only if both attempts fail, and they are independent.",
    )
    eta_retry = ex.answer("eta_retry", independent_retry(), kind=Probability(), points=0.5, tex=ETA_RETRY)
    ex.mistake(
        eta_retry,
        eta_DS**2,
        credit=0,
        de="Es müssen nicht beide Versuche gelingen; einer genügt.",
        en="It is enough if one of the two attempts succeeds.",
    )

with ex.part(
    de="Wie viele redundante Bits sind insgesamt mindestens nötig, um {R_target} zu erreichen?",
    en="How many redundant bits in all does it take at least to reach {R_target}?",
):
    ex.explain(
        de="Jedes Bit verdoppelt die Zuverlässigkeit. Gesucht ist also der aufgerundete Zweierlogarithmus des nötigen "
        "Faktors.",
        en="Each bit doubles the reliability. So we need the binary logarithm of the required factor, rounded up.",
    )
    bits = reliability_with_bits.solved_for("r", R_MT=R_target)
    ex.step("r_exact", bits, tex="r_0", de="Bitanzahl vor dem Aufrunden", en="number of bits before rounding up")
    # Not from the step: 13.03 rounded to three digits would let 13 bits pass.
    r_min = ex.answer(
        "r_min",
        ceiling(bits.expr),
        kind=Whole(),
        unit="bit",
        points=2,
        tex=r"r_{\min}",
        de="Mindestanzahl redundanter Bits",
        en="fewest redundant bits",
    )
    ex.mistake(
        r_min,
        floor(bits.expr),
        credit=0,
        de="Abgerundet wird das Ziel verfehlt; runden Sie auf.",
        en="Rounding down misses the target; round up.",
    )
    ex.mistake(
        r_min,
        ceiling(log(R_target) / log(2)),
        de="Die Bits müssen nur den Faktor liefern, der der Leitung noch fehlt; teilen Sie zuerst durch $R$.",
        en="The bits need only supply the factor that the link lacks; divide by $R$ first.",
    )
    ex.explain(
        de="Gegen Störungen hilft beides mit wenig Aufwand: Redundante Bits heben die Zuverlässigkeit, eine "
        "Wiederholung die Erbringungsrate.",
        en="Both are cheap remedies for disturbances: redundant bits raise the reliability, and a retry the delivery "
        "rate.",
    )
