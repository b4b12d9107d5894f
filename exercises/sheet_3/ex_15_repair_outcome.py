from tvex.authoring import Exercise, Text, steps

from ..formulas.probabilities import faults_with_new_ones, new_from_attempts

ex = Exercise(de="Reparaturen mit neuen Fehlern: Ergebnis", en="Repairs that add faults: outcome")

mu0 = ex.given("mu0", steps(60, 400, 20), course=100)
p_FE = ex.given("p_FE", steps(0.8, 0.96, 0.01), course=0.95, percent=True)
p_R = ex.given("p_R", steps(0.2, 0.45, 0.05), course=0.2, percent=True)
xi_R = ex.given("xi_R", steps(0.02, 0.07, 0.005), course=1 / 30)
xi_R2 = ex.given(
    "xi_R2",
    steps(0.1, 0.25, 0.01),
    course=0.1,
    de="neue Fehler je Versuch ohne Rückbau",
    en="new faults per attempt without undoing",
)
ex.require(xi_R2 < 0.75 * p_R, xi_R > 0.08 * p_R)
ex.story(
    de="Ein Programm enthält {mu0} Fehler. Jeder Fehler, auch ein neu entstandener, wird mit der Wahrscheinlichkeit "
    "{p_FE} beseitigt. Ein Reparaturversuch gelingt mit der Wahrscheinlichkeit {p_R} und hinterlässt im Mittel "
    "$\\xi_\\mathrm{R}$ neue Fehler. Rechnen Sie mit insgesamt $\\eta_\\mathrm{RFR} = p_\\mathrm{FE} \\cdot "
    "\\xi_\\mathrm{R}/(p_\\mathrm{R} - \\xi_\\mathrm{R})$ neuen Fehlern je ursprünglichem Fehler.",
    en="A program contains {mu0} faults. Each fault, a newly created one too, is removed with probability {p_FE}. A "
    "repair attempt succeeds with probability {p_R} and leaves $\\xi_\\mathrm{R}$ new faults on average. Assume that "
    "$\\eta_\\mathrm{RFR} = p_\\mathrm{FE} \\cdot \\xi_\\mathrm{R}/(p_\\mathrm{R} - \\xi_\\mathrm{R})$ new faults "
    "arise in all for each original fault.",
)
ALSO_REMOVED = Text(
    "Auch von den neuen Fehlern bleibt nur der Anteil $1 - p_\\mathrm{FE}$.",
    "Of the new faults, too, only the share $1 - p_\\mathrm{FE}$ is left.",
)
RECURSION = Text(
    "Im Nenner steht $p_\\mathrm{R} - \\xi_\\mathrm{R}$, weil auch neue Fehler repariert werden.",
    "The denominator is $p_\\mathrm{R} - \\xi_\\mathrm{R}$, since new faults are repaired too.",
)

with ex.part(
    de="Misslungene Versuche werden zurückgebaut. Wie viele neue Fehler entstehen je ursprünglichem, und wie viele "
    "Fehler bleiben am Ende?",
    en="Failed attempts are undone. How many new faults arise for each original one, and how many faults are left in "
    "the end?",
):
    eta = ex.answer("eta_RFR", new_from_attempts())
    ex.mistake(eta, p_FE * xi_R / p_R, de=RECURSION.de, en=RECURSION.en)
    ex.explain(
        de="Von allen Fehlern, den ursprünglichen wie den neuen, bleibt der Anteil $1 - p_\\mathrm{FE}$.",
        en="Of all the faults, original and new alike, the share $1 - p_\\mathrm{FE}$ is left.",
    )
    mu = ex.answer("mu", faults_with_new_ones())
    ex.mistake(mu, mu0 * (1 - p_FE + eta), de=ALSO_REMOVED.de, en=ALSO_REMOVED.en)

with ex.part(
    de="Ohne Rückbau hinterlässt ein Versuch im Mittel {xi_R2} neue Fehler. Welche Werte ergeben sich dann?",
    en="Without undoing, an attempt leaves {xi_R2} new faults on average. What are the two values then?",
):
    eta = ex.answer(
        "eta_RFR2",
        new_from_attempts(xi_R=xi_R2),
        de="neue je ursprünglichem Fehler ohne Rückbau",
        en="new per original fault without undoing",
    )
    ex.mistake(eta, p_FE * xi_R2 / p_R, de=RECURSION.de, en=RECURSION.en)
    mu = ex.answer(
        "mu2",
        faults_with_new_ones(eta_RFR=eta),
        de="Fehleranzahl nachher ohne Rückbau",
        en="faults after, without undoing",
    )
    ex.mistake(mu, mu0 * (1 - p_FE + eta), de=ALSO_REMOVED.de, en=ALSO_REMOVED.en)
    ex.explain(
        de="Ohne Rückbau bleiben {mu2} statt {mu} Fehler. Erreicht $\\xi_\\mathrm{R}$ die Erfolgsquote "
        "$p_\\mathrm{R}$, so entstehen Fehler so schnell, wie sie verschwinden, und die Reparatur endet nie.",
        en="Without undoing, {mu2} faults are left instead of {mu}. Once $\\xi_\\mathrm{R}$ reaches the success rate "
        "$p_\\mathrm{R}$, faults arise as fast as they vanish, and the repair never ends.",
    )
