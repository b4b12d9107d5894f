from tvex.authoring import Exercise, Lang, Probability, Text, Whole

from ..formulas.checks import signature_coverage
from ..subject.codes import binary, in_fours
from ..subject.shift_registers import degree, polynomial_tex, register_figure, register_states, state_table

ex = Exercise(de="Prüfkennzeichen aus einem Schieberegister", en="Signature from a shift register")

# The primitive polynomials of the degrees 4, 5 and 6.
POLYNOMIALS = ((19, 25), (37, 41, 47, 55, 59, 61), (67, 91, 97, 103, 109, 115))


def data_line(data: str, lang: Lang) -> str:
    return Text("Daten", "Data")[lang] + f": `{in_fours(data)}`"


def mirrored(word: int, polynomial: int) -> int:
    return int(binary(word, degree(polynomial))[::-1], 2)


def state(polynomial: int) -> Whole:
    return Whole(base=2, width=degree(polynomial))


ex.given("data", lambda rng: f"{rng.integer(2**15, 2**16 - 1):b}", course="1011001101001010", tex="")
ex.given(
    "polynomial",
    lambda rng: rng.choice(rng.choice(POLYNOMIALS)),
    course=11,
    show=polynomial_tex,
    tex="g(x)",
    de="Rückführungspolynom",
    en="feedback polynomial",
)
ex.step("half", lambda data: len(data) // 2, tex="")
ex.story(
    de="Das rückgekoppelte Schieberegister im Bild startet mit lauter Nullen. In jedem Takt liest es ein Datenbit, "
    "das linke zuerst, und alle Stufen $s_i$ übernehmen zugleich den Wert an ihrem Eingang; $\\oplus$ ist ein "
    "XOR-Gatter. Der Zustand nach dem letzten Bit ist das Prüfkennzeichen.",
    en="The feedback shift register in the figure starts with all zeros. In each clock cycle it reads one data bit, "
    "the left one first, and all stages $s_i$ take over the value at their input at once; $\\oplus$ is an XOR gate. "
    "The state after the last bit is the signature.",
)
ex.show(lambda polynomial, lang: register_figure(polynomial, lang))
ex.show(data_line)

REVERSED = Text(
    "Die Bits stehen in umgekehrter Reihenfolge; $s_0$ gehört nach rechts.",
    "The bits are in reverse order; $s_0$ belongs on the right.",
)

RIGHT_FIRST = Text(
    "Dieser Wert entsteht, wenn das rechte Datenbit zuerst einläuft.",
    "This value results if the rightmost data bit enters first.",
)

with ex.part(
    de="Geben Sie den Zustand $Z$ nach {half} Takten und das Prüfkennzeichen $P$ an, jeweils mit $s_0$ als rechtem "
    "Bit.",
    en="Give the state $Z$ after {half} clock cycles and the signature $P$, each with $s_0$ as the rightmost bit.",
):
    ex.explain(
        de="In jedem Takt rückt der Inhalt eine Stelle nach links, und rechts kommt das Datenbit hinzu. Fällt links "
        "eine Eins heraus, invertiert die Rückführung jede Stufe, vor der ein XOR-Gatter liegt.",
        en="In each cycle the contents move one place to the left, and the data bit enters on the right. If a one "
        "drops out on the left, the feedback inverts each stage that has an XOR gate at its input.",
    )
    ex.work(lambda polynomial, data, half, lang: state_table(polynomial, data, 0, half, lang))
    halfway = ex.answer(
        "halfway",
        lambda polynomial, data, half: register_states(polynomial, data[:half])[-1],
        kind=state,
        points=1.5,
        tex="Z",
        de="Zwischenzustand",
        en="intermediate state",
    )
    ex.mistake(halfway, lambda halfway, polynomial: mirrored(halfway, polynomial), de=REVERSED.de, en=REVERSED.en)
    # So few values are easily hit by chance, hence no credit.
    ex.mistake(
        halfway,
        lambda polynomial, data, half: register_states(polynomial, data[::-1][:half])[-1],
        credit=0,
        de=RIGHT_FIRST.de,
        en=RIGHT_FIRST.en,
    )
    ex.work(lambda polynomial, data, half, lang: state_table(polynomial, data, half, len(data), lang))
    signature = ex.answer(
        "signature",
        lambda polynomial, data, half, halfway: register_states(polynomial, data[half:], halfway)[-1],
        kind=state,
        points=1.5,
        tex="P",
        de="Prüfkennzeichen",
        en="signature",
    )
    ex.mistake(signature, lambda signature, polynomial: mirrored(signature, polynomial), de=REVERSED.de, en=REVERSED.en)
    ex.mistake(
        signature,
        lambda polynomial, data: register_states(polynomial, data[::-1])[-1],
        credit=0,
        de=RIGHT_FIRST.de,
        en=RIGHT_FIRST.en,
    )
    ex.mistake(
        signature,
        lambda polynomial, data: register_states(polynomial, data + "0" * degree(polynomial))[-1],
        credit=0,
        de="Dieser Wert entsteht, wenn man wie beim CRC Nullen an die Daten anhängt.",
        en="This value results if zeros are appended to the data, as for a CRC.",
    )
    ex.require(lambda halfway, signature: len({0, halfway, signature}) == 3)
    ex.explain(
        de="Das ist der Rest bei der Polynomdivision der Daten durch $g(x)$, modulo 2 gerechnet.",
        en="This is the remainder when the data, read as a polynomial, is divided by $g(x)$ modulo 2.",
    )

with ex.part(
    de="Welchen Anteil der Verfälschungen deckt das Prüfkennzeichen auf, wenn verfälschte Daten jeden Endzustand "
    "gleich wahrscheinlich ergeben?",
    en="What share of corruptions does the signature reveal, if corrupted data is equally likely to give any final "
    "state?",
):
    ex.explain(
        de="Von den $2^r$ Endzuständen eines Registers mit $r$ Stufen sieht nur einer richtig aus.",
        en="Of the $2^r$ final states of a register with $r$ stages, only one looks right.",
    )
    r = ex.step("r", lambda polynomial: degree(polynomial))
    MC = ex.answer("MC", signature_coverage(), kind=Probability())
    ex.mistake(
        MC,
        1 - 2 ** -(r + 1),
        de="Es zählt die Anzahl der Stufen, also der Grad des Polynoms, nicht die seiner Koeffizienten.",
        en="What counts is the number of stages, the polynomial's degree, not the number of its coefficients.",
    )
    ex.explain(
        de="Jede weitere Stufe halbiert den Anteil der übersehenen Verfälschungen.",
        en="Each further stage halves the share of corruptions that are missed.",
    )
