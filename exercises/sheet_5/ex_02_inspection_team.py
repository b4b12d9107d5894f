from tvex.authoring import Exercise, Number, Probability, one_of, steps

from ..formulas.checks import inspection_coverage, team_coverage

ex = Exercise(de="Inspektion als Zufallstest", en="Inspection as a random test")

K = ex.given("K", steps(0.35, 0.75, 0.05), course=0.5)
FC1 = ex.given(
    "FC1",
    steps(0.36, 0.68, 0.02),
    course=0.6,
    percent=True,
    de="Fehlerabdeckung eines Inspekteurs",
    en="fault coverage of one inspector",
)
FC_target = ex.given(
    "FC_target",
    steps(0.85, 0.95, 0.01),
    course=0.95,
    percent=True,
    tex=r"\mathit{FC}^{*}",
    de="geforderte Fehlerabdeckung",
    en="required fault coverage",
)
found1 = ex.given(
    "found1",
    steps(40, 180, 5),
    course=100,
    tex="F_1",
    de="Funde des ersten Inspekteurs",
    en="faults found by the first inspector",
)
ex.given("count", one_of(3, 4, 5), course=4, tex="n", de="Größe des Teams in c)", en="size of the team in c)")
ex.story(
    de="Ein Dokument wird inspiziert. Jeder weitere Inspekteur wirkt wie die Verlängerung eines Zufallstests: $x \\ge "
    "1$ Inspekteure erreichen zusammen die Fehlerabdeckung $\\mathit{FC}(x) = 1 - (x_{\\min}/x)^K$. Ein einzelner "
    "erreicht {FC1} und findet dabei {found1} Fehler.",
    en="A document is inspected. Each further inspector acts like an extension of a random test: together, $x \\ge 1$ "
    "inspectors reach the fault coverage $\\mathit{FC}(x) = 1 - (x_{\\min}/x)^K$. A single one reaches {FC1} and "
    "finds {found1} faults.",
)

with ex.part(de="Bestimmen Sie den Parameter $x_{\\min}$.", en="Find the parameter $x_{\\min}$."):
    ex.explain(de="Für $x = 1$ ist die Abdeckung bekannt.", en="The coverage is known for $x = 1$.")
    x_min = ex.answer("x_min", team_coverage.solved_for("x_min", x=1, FC=FC1), points=1.5, tex=r"x_{\min}")
    ex.mistake(
        x_min,
        FC1 ** (1 / K),
        de="Die Potenz ist der Anteil der *nicht* gefundenen Fehler.",
        en="The power is the share of faults that are *not* found.",
    )
    ex.mistake(
        x_min,
        (1 - FC1) ** K,
        de="Beim Umstellen wird aus dem Exponenten $K$ der Exponent $1/K$.",
        en="Rearranging turns the exponent $K$ into $1/K$.",
    )

with ex.part(
    de="Wie viele Inspekteure sind für {FC_target} nötig? Sie dürfen aufrunden.",
    en="How many inspectors does it take to reach {FC_target}? You may round up.",
):
    inspectors = ex.answer(
        "inspectors",
        team_coverage.solved_for("x", FC=FC_target),
        kind=Number(rounded_up=True),
        points=1.5,
        tex="x^{*}",
        de="nötige Inspekteure",
        en="inspectors needed",
    )
    ex.require(inspectors > 5, inspectors < 300)

with ex.part(
    de="Wie viele Fehler enthält das Dokument? Nun lesen es {count} Inspekteure nacheinander. Wie viele Fehler findet "
    "jeder im Mittel, die vor ihm keiner gefunden hat?",
    en="How many faults does the document contain? Now {count} inspectors read it in turn. How many faults does each "
    "find, on average, that nobody has found before?",
):
    faults = ex.answer(
        "total",
        inspection_coverage.solved_for("mu", F=found1, FC=FC1),
        tex=r"\mu",
        de="geschätzte Fehleranzahl",
        en="estimated number of faults",
    )
    ex.mistake(
        faults,
        found1 / (1 - FC1),
        de="Die Funde sind der Anteil $\\mathit{FC}_1$ aller Fehler, nicht der Rest.",
        en="The faults found are the share $\\mathit{FC}_1$ of all faults, not the remainder.",
    )
    ex.explain(
        de="Für die neuen Funde braucht man die Abdeckung bei jeder Teamgröße $x$.",
        en="The new faults follow from the coverage at each team size $x$.",
    )
    x = ex.step("x", lambda count: list(range(1, count + 1)), de="Anzahl der Inspekteure", en="number of inspectors")
    reached = ex.step(
        "reached",
        team_coverage(),
        kind=Probability(),
        over=x,
        tex=r"\mathit{FC}",
        de="Abdeckung mit $x$ Inspekteuren",
        en="coverage with $x$ inspectors",
    )
    ex.explain(
        de="Neu ist der Zuwachs gegenüber dem Stand davor; vor dem ersten Inspekteur ist die Abdeckung null.",
        en="What is new is the gain over the level before; before the first inspector, the coverage is zero.",
    )
    before = ex.step(
        "before",
        lambda reached: [0, *reached[:-1]],
        kind=Probability(),
        over=x,
        tex=r"\mathit{FC}'",
        de="Abdeckung mit einem Inspekteur weniger",
        en="coverage with one inspector less",
    )
    new = ex.answer(
        "new",
        faults * (reached - before),
        over=x,
        points=2,
        tex=r"\Delta F",
        de="neue Funde von Inspekteur $x$",
        en="new faults found by inspector $x$",
    )
    ex.mistake(
        new,
        faults * reached,
        de="Das sind alle bisherigen Funde; gefragt ist nur der Zuwachs.",
        en="These are all faults found so far; the question asks only for the gain.",
    )
    ex.explain(
        de="Jeder weitere Inspekteur kostet gleich viel und findet weniger Neues. Große Teams lohnen sich deshalb "
        "selten.",
        en="Each further inspector costs the same and finds less that is new. So large teams seldom pay.",
    )
