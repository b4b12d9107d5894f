from tvex.authoring import Exercise, Number, ceiling, round_numbers, steps

from ..formulas.ranges import count_needed
from ..subject.normal import alpha_both_sides
from ..subject.quantile_steps import z_for_both_sides

ex = Exercise(de="Wie viele Modellfehler?", en="How many modelled faults?")

FC = ex.given("FC", steps(0.8, 0.98, 0.01), course=0.99, percent=True, de="Fehlerabdeckung", en="fault coverage")
radius = ex.given(
    "radius",
    lambda FC: round_numbers(0.06 * (1 - FC), 0.24 * (1 - FC)),
    course=0.002,
    percent=True,
    tex="r",
    de="absoluter Intervallradius",
    en="absolute radius",
)
alpha = ex.given(
    "alpha",
    alpha_both_sides,
    course=0.02,
    percent=True,
    de="Irrtumswahrscheinlichkeit beider Seiten zusammen",
    en="error probability of both sides together",
)
ex.story(
    de="Eine Fehlersimulation soll belegen, dass die Fehlerabdeckung eines Tests im Bereich $\\val{FC} \\mp "
    "\\val{radius}$ liegt, mit {alpha} Irrtumswahrscheinlichkeit für beide Seiten zusammen. Die Modellfehler werden "
    "unabhängig voneinander nachgewiesen. Nähern Sie die binomialverteilte Anzahl der nicht nachgewiesenen durch eine "
    "Normalverteilung an.",
    en="A fault simulation is to show that the fault coverage of a test lies within $\\val{FC} \\mp \\val{radius}$, "
    "with an error probability of {alpha} for both sides together. The modelled faults are detected independently. "
    "Approximate the binomial number of undetected ones by a normal distribution.",
)

with ex.part(
    de="Wie viele nicht nachgewiesene Modellfehler muss die Simulation dafür zählen?",
    en="How many undetected faults must the simulation count for this?",
):
    ex.explain(
        de="Gezählt werden die nicht nachgewiesenen Fehler. Ihr Anteil ist $p = 1 - \\mathit{FC}$, und auf ihn "
        "bezieht sich der relative Radius.",
        en="We count the undetected faults. Their share is $p = 1 - \\mathit{FC}$, and the relative radius refers to "
        "that share.",
    )
    eps = ex.step("eps", radius / (1 - FC), tex=r"\varepsilon")
    for wrong_radius in (radius, radius / FC):
        ex.mistake(
            eps,
            wrong_radius,
            de="Der Radius ist auf den Anteil $1 - \\mathit{FC}$ der nicht nachgewiesenen Fehler zu beziehen.",
            en="The radius has to be taken relative to the share $1 - \\mathit{FC}$ of undetected faults.",
        )
    z = z_for_both_sides(ex, alpha)
    undetected = ex.answer(
        "undetected",
        count_needed(p=1 - FC),
        kind=Number(rounded_up=True),
        points=2,
        tex="x",
        de="nicht nachgewiesene Modellfehler",
        en="undetected faults",
    )
    ex.way(
        undetected,
        ceiling(undetected),
        de="aufrunden und damit weiterrechnen.",
        en="rounding up, and going on with that.",
    )
    ex.mistake(
        undetected,
        (z / eps) ** 2,
        de="Der Faktor $1 - p = \\mathit{FC}$ aus der Varianz der Binomialverteilung fehlt.",
        en="The factor $1 - p = \\mathit{FC}$ from the binomial variance is missing.",
    )

with ex.part(
    de="Wie viele Modellfehler sind dazu insgesamt zu simulieren?", en="How many faults have to be simulated in all?"
):
    faults = ex.answer(
        "faults",
        undetected / (1 - FC),
        kind=Number(rounded_up=True),
        tex="n",
        de="simulierte Modellfehler",
        en="faults simulated",
    )
    ex.mistake(
        faults,
        undetected / FC,
        de="Die gezählten Fehler machen den Anteil $1 - \\mathit{FC}$ aus, nicht $\\mathit{FC}$.",
        en="The faults counted make up the share $1 - \\mathit{FC}$, not $\\mathit{FC}$.",
    )
    ex.explain(
        de="Mit weniger Modellfehlern ist die Angabe nicht so genau zu belegen. Der halbe Radius verlangte viermal so "
        "viele.",
        en="Fewer modelled faults cannot support so precise a claim. Half the radius would take four times as many.",
    )
