from functools import cache

from tvex.authoring import Exercise, Figure, Lang, Text, steps
from tvex.figures import Node, state_graph

ex = Exercise(de="Fehler in einem Stufenmodell", en="Faults in a stage model")

per_stage = ex.given("per_stage", steps(4, 15), course=5, tex="a", de="Fehler je Stufe", en="faults for each stage")
per_redo = ex.given(
    "per_redo", steps(1, 3, 0.5), course=1, tex="b", de="Fehler je Nacharbeit", en="faults for each rework"
)
p_spec = ex.given(
    "p_spec",
    steps(0.2, 0.6, 0.05),
    course=0.5,
    percent=True,
    tex=r"p_\mathrm{S}",
    de="Spezifikation nacharbeiten",
    en="specification is redone",
)
p_code = ex.given(
    "p_code",
    steps(0.15, 0.45, 0.05),
    course=0.25,
    percent=True,
    tex=r"p_\mathrm{C}",
    de="Codierung nacharbeiten",
    en="coding is redone",
)
p_back = ex.given(
    "p_back",
    steps(0.1, 0.35, 0.05),
    course=0.25,
    percent=True,
    tex=r"p_\mathrm{R}",
    de="Rückgriff auf die Spezifikation",
    en="return to the specification",
)
ex.story(
    de="Ein Projekt durchläuft die Stufen im Bild. Die erste Spezifikation und jeder Übergang zur "
    "Codierung bringen je {per_stage} Fehler ein. Jede Nacharbeit einer Stufe und jeder Rückgriff "
    "bringen im Mittel weitere $b = \\val{per_redo}$ ein.",
    en="A project goes through the stages in the figure. Writing the initial specification introduces {per_stage} "
    "faults, and so does each transition to coding. Every rework of a stage and every return adds $b = "
    "\\val{per_redo}$ more on average.",
)


@cache
def stages(lang: Lang) -> Figure:
    names = Text("Spezifikation Codierung fertig", "specification coding done")[lang].split()
    spec, code, done = names
    return state_graph(
        [Node(name, at=(place, 0), shape="box") for place, name in enumerate(names)],
        [
            (spec, spec, r"$p_\mathrm{S}$"),
            (spec, code, r"$1 - p_\mathrm{S}$"),
            (code, code, r"$p_\mathrm{C}$"),
            (code, spec, r"$p_\mathrm{R}$"),
            (code, done, r"$1 - p_\mathrm{C} - p_\mathrm{R}$"),
        ],
        start=spec,
    )


ex.show(stages)

with ex.part(
    de="Wie viele Fehler sind zu erwarten, wenn statt jedes Rückgriffs nur die Codierung nachgearbeitet wird?",
    en="How many faults do you expect if, instead of each return, only the coding is redone?",
):
    ex.explain(
        de="Eine Stufe, die mit der Wahrscheinlichkeit $p$ wiederholt wird, hat im Mittel $p + p^2 + \\dots = "
        "p/(1-p)$ Wiederholungen.",
        en="A stage that is repeated with probability $p$ has $p + p^2 + \\dots = p/(1-p)$ repetitions on average.",
    )
    n_spec = ex.step(
        "n_spec",
        p_spec / (1 - p_spec),
        tex=r"n_\mathrm{S}",
        de="Nacharbeiten je Spezifikation",
        en="reworks for each specification",
    )
    n_code = ex.step(
        "n_code",
        (p_code + p_back) / (1 - p_code - p_back),
        tex=r"n_\mathrm{C}",
        de="Nacharbeiten und Rückgriffe nach der Codierung",
        en="reworks and returns after coding",
    )
    ex.answer(
        "mu_simple",
        2 * per_stage + per_redo * (n_spec + n_code),
        points=2,
        tex=r"\mu_1",
        de="Fehleranzahl ohne Rückgriffe",
        en="faults without returns",
    )

with ex.part(
    de="Wie viele sind es mit Rückgriffen wie im Bild?", en="How many are there with returns, as in the figure?"
):
    ex.explain(
        de="Die Codierung wird so oft verworfen wie zuvor. Jeder Rückgriff kostet aber einen weiteren "
        "Durchgang durch die Spezifikation samt Nacharbeiten und Übergang zur Codierung.",
        en="The coding is rejected as often as before. But each return costs another pass through "
        "the specification, with its reworks and its move on to coding.",
    )
    passes = ex.step(
        "passes",
        1 + p_back / (1 - p_code - p_back),
        tex="m",
        de="Durchgänge durch die Spezifikation",
        en="passes through the specification",
    )
    ex.answer(
        "mu_back",
        per_stage * (1 + passes) + per_redo * (passes * n_spec + n_code),
        points=2,
        tex=r"\mu_2",
        de="Fehleranzahl mit Rückgriffen",
        en="faults with returns",
    )
    ex.explain(
        de="Rückgriffe erhöhen die Fehleranzahl von {mu_simple} auf {mu_back}. Vorgehensmodelle schränken sie deshalb "
        "ein.",
        en="Returns raise the number of faults from {mu_simple} to {mu_back}. That is why process models restrict "
        "them.",
    )
