from tvex.authoring import Exercise, sqrt, steps

from ..formulas.distributions import deviation
from ..subject.distributions import ROOT_MISSING

ex = Exercise(de="Höhe eines Turms", en="Height of a tower")

n = ex.given("n", steps(3, 20), course=3, de="Anzahl der Bausteine", en="number of blocks")
h = ex.given(
    "h", steps(2, 8, 0.5), course=3, unit="cm", de="mittlere Höhe eines Bausteins", en="mean height of a block"
)
s = ex.given(
    "s",
    steps(0.4, 2.5, 0.1),
    course=1,
    unit="mm",
    de="Standardabweichung eines Bausteins",
    en="standard deviation of a block",
)
ex.story(
    de="Ein Turm wird aus {n} Bausteinen gestapelt. Ihre Höhen sind unkorreliert und haben jeweils den Erwartungswert "
    "{h} und die Standardabweichung {s}.",
    en="A tower is stacked from {n} blocks. Their heights are uncorrelated, each with a mean of {h} and a standard "
    "deviation of {s}.",
)

with ex.part(de="Welchen Erwartungswert hat die Turmhöhe $H$?", en="What is the mean of the tower's height $H$?"):
    ex.explain(
        de="Die Turmhöhe ist eine Summe, und Erwartungswerte addieren sich.",
        en="The height is a sum, and means add up.",
    )
    ex.answer("mean", n * h, unit="cm", tex=r"\mathrm{E}[H]", de="erwartete Turmhöhe", en="mean height of the tower")

with ex.part(de="Welche Standardabweichung hat sie?", en="What is its standard deviation?"):
    ex.explain(
        de="Bei unkorrelierten Summanden addieren sich auch die Varianzen, nicht aber die Standardabweichungen.",
        en="For uncorrelated terms the variances add up too, but the standard deviations do not.",
    )
    var = ex.step("var", n * s**2, unit="mm^2", tex=r"\mathrm{Var}[H]")
    sd = ex.answer(
        "sd",
        deviation(),
        unit="mm",
        points=2,
        tex=r"\mathrm{sd}[H]",
        de="Standardabweichung der Turmhöhe",
        en="standard deviation of the tower's height",
    )
    ex.mistake(
        sd,
        n * s,
        de="Es addieren sich die Varianzen, nicht die Standardabweichungen.",
        en="It is the variances that add up, not the standard deviations.",
    )
    ex.mistake(sd, lambda var: var, de=ROOT_MISSING.de, en=ROOT_MISSING.en)
    ex.mistake(
        sd,
        s / sqrt(n),
        de="So streut die mittlere Höhe der Bausteine; gefragt ist ihre Summe.",
        en="That is how the average height of the blocks scatters; the question is about their sum.",
    )
    ex.explain(
        de=r"Die Höhe wächst mit $n$, ihre Standardabweichung nur mit $\sqrt{n}$: Zu hohe und zu niedrige Bausteine "
        "gleichen sich zum Teil aus.",
        en=r"The height grows with $n$, its standard deviation only with $\sqrt{n}$: blocks that are too high and too "
        "low partly cancel.",
    )
