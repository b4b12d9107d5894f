from tvex.authoring import Exercise, Probability, Rng, several, steps

from ..formulas.probabilities import weighted_vector

ex = Exercise(de="Gewichteter Zufallstest", en="Weighted random test")


def lopsided_vector(rng: Rng) -> str:
    common, rare = rng.shuffled("01")
    rest = common * rng.integer(2, 4) + rare * rng.integer(1, 3)
    return common * rng.integer(3, 5) + "".join(rng.shuffled(rest))


def leading_run(vector: str) -> int:
    return len(vector) - len(vector.lstrip(vector[:1]))


def draws_with_ties(vector: str, tied: int) -> str:
    """Returns the bits that are still drawn: the tied ones count as one."""
    if set(vector) - {"0", "1"} or not vector:
        raise ValueError("vector must consist of 0 and 1")
    if tied > leading_run(vector):
        raise ValueError(f"the first {tied} bits of the vector must be equal")
    return vector[max(tied - 1, 0) :]


ex.given(
    "vector", lopsided_vector, course="11111110", tex="x", show=str, de="nachweisender Vektor", en="detecting vector"
)
g = ex.given("g", several(steps(0.2, 0.8, 0.05), 2, rising=True), course=[0.5, 0.6], de="Wichtung", en="weight")
ex.given(
    "tied",
    lambda vector: steps(2, max(2, leading_run(vector))),
    course=4,
    tex="m",
    de="Anzahl gekoppelter Bits",
    en="number of tied bits",
)
ex.story(
    de="Ein Fehler wird nur vom Eingabevektor {vector} nachgewiesen. Ein Zufallsgenerator zieht eine Eins mit der "
    "Wahrscheinlichkeit $g$, der Wichtung, und sonst eine Null. Rechnen Sie mit jeder angegebenen Wichtung.",
    en="Only the input vector {vector} detects a certain fault. A random generator draws a one with probability $g$, "
    "the weight, and otherwise a zero. Work with each of the weights given.",
)

with ex.part(
    de="Wie wahrscheinlich ist dieser Vektor, wenn jedes Bit unabhängig gezogen wird?",
    en="How likely is this vector if each bit is drawn independently?",
):
    ex.explain(
        de="Jede Eins trägt den Faktor $g$ bei, jede Null den Faktor $1 - g$.",
        en="Each 1 contributes the factor $g$, each 0 the factor $1 - g$.",
    )
    ex.step("ones", lambda vector: vector.count("1"), tex="n_1")
    ex.step("zeros", lambda vector: vector.count("0"), tex="n_0")
    ex.answer(
        "p_independent",
        weighted_vector(),
        kind=Probability(),
        over=g,
        points=2,
        tex="p_1",
        de="Wahrscheinlichkeit bei unabhängigen Bits",
        en="probability with independent bits",
    )

with ex.part(
    de="Wie wahrscheinlich ist er, wenn die ersten {tied} Bits von links ihren Wert aus einer gemeinsamen Ziehung "
    "erhalten?",
    en="How likely is it if the first {tied} bits from the left take their value from one shared draw?",
):
    ex.step("drawn", draws_with_ties, tex="")
    ex.explain(
        de="Die gekoppelten Bits zählen nur noch als eines. Gezogen werden muss also die Folge {drawn}.",
        en="The tied bits now count as one. So the sequence to be drawn is {drawn}.",
    )
    ones = ex.step("ones_drawn", lambda drawn: drawn.count("1"), tex="m_1", de="gezogene Einsen", en="ones drawn")
    zeros = ex.step("zeros_drawn", lambda drawn: drawn.count("0"), tex="m_0", de="gezogene Nullen", en="zeros drawn")
    p = ex.answer(
        "p_tied",
        weighted_vector(ones=ones, zeros=zeros),
        kind=Probability(),
        over=g,
        points=2,
        tex="p_2",
        de="Wahrscheinlichkeit bei gekoppelten Bits",
        en="probability with tied bits",
    )
    ex.mistake(
        p,
        lambda p_tied, g, vector: [
            value / (weight if vector[0] == "1" else 1 - weight) for value, weight in zip(p_tied, g, strict=True)
        ],
        de="Auch die gemeinsame Ziehung muss den richtigen Wert liefern.",
        en="The shared draw must give the right value too.",
    )
    ex.explain(
        de="Die Kopplung begünstigt Vektoren, in denen diese Bits gleich sind. Alle anderen kommen dafür gar nicht "
        "mehr vor.",
        en="Tying favours the vectors in which these bits are equal. In return, all the others no longer occur at all.",
    )
