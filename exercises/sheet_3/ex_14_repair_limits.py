from tvex.authoring import Exercise, Rng, steps

from ..formulas.probabilities import faults_with_new_ones, new_per_original, new_per_removed

ex = Exercise(de="Reparaturen mit neuen Fehlern: Grenzwerte", en="Repairs that add faults: limits")


def reachable_share(rng: Rng, p_FE: float) -> float:
    missed = round(100 * (1 - p_FE))
    return rng.integer(missed + 2 + missed // 6, missed + 2 + missed * 2 // 3) / 100


p_FE = ex.given(
    "p_FE",
    steps(0.5, 0.9, 0.02),
    course=0.6,
    percent=True,
    de="Beseitigungswahrscheinlichkeit je Fehler",
    en="probability that a fault is removed",
)
left = ex.given(
    "share_left",
    reachable_share,
    course=0.5,
    percent=True,
    tex="r",
    de="Anteil verbleibender Fehler",
    en="share of faults left",
)
p_R = ex.given("p_R", steps(0.15, 0.7, 0.05), course=0.3, percent=True)
ex.story(
    de="Test und Reparatur beseitigen einen Fehler mit der Wahrscheinlichkeit {p_FE}. Jede Beseitigung erzeugt im "
    "Mittel $\\eta_\\mathrm{RE}$ neue Fehler, deren Beseitigung wieder neue erzeugt. Je ursprünglichem Fehler kommen "
    "so $\\eta_\\mathrm{RFR} = p_\\mathrm{FE} \\cdot \\eta_\\mathrm{RE}/(1 - \\eta_\\mathrm{RE})$ hinzu. Am Ende "
    "bleibt, bezogen auf die ursprüngliche Anzahl, der Anteil $r = (1 - p_\\mathrm{FE}) \\cdot (1 + "
    "\\eta_\\mathrm{RFR})$.",
    en="Testing and repair remove a fault with probability {p_FE}. Each removal creates $\\eta_\\mathrm{RE}$ new "
    "faults on average, whose removal creates new ones in turn. So $\\eta_\\mathrm{RFR} = p_\\mathrm{FE} \\cdot "
    "\\eta_\\mathrm{RE}/(1 - \\eta_\\mathrm{RE})$ are added for each original fault. In the end, the share $r = (1 - "
    "p_\\mathrm{FE}) \\cdot (1 + \\eta_\\mathrm{RFR})$ of the original number is left.",
)

with ex.part(
    de="Wie groß dürfen $\\eta_\\mathrm{RFR}$ und $\\eta_\\mathrm{RE}$ höchstens sein, damit nur {share_left} bleiben?",
    en="How large may $\\eta_\\mathrm{RFR}$ and $\\eta_\\mathrm{RE}$ be at most if only {share_left} are to be left?",
):
    ex.explain(
        de="Der Rest wächst mit beiden Raten. Im Grenzfall ist $\\mu/\\mu_0$ also gerade $r$.",
        en="The remainder grows with both rates. So at the limit, $\\mu/\\mu_0$ is just $r$.",
    )
    eta_RFR = ex.answer("eta_RFR", faults_with_new_ones.solved_for("eta_RFR", mu=left, mu0=1), points=1.5)
    ex.mistake(
        eta_RFR,
        1 - (1 - p_FE) / left,
        de="Es wird mit $1 + \\eta_\\mathrm{RFR}$ multipliziert, nicht durch $1 - \\eta_\\mathrm{RFR}$ geteilt.",
        en="The formula multiplies by $1 + \\eta_\\mathrm{RFR}$; it does not divide by $1 - \\eta_\\mathrm{RFR}$.",
    )
    eta_RE = ex.answer("eta_RE", new_per_original.solved_for("eta_RE"), points=1.5)
    ex.mistake(
        eta_RE,
        eta_RFR / p_FE,
        de="Auch die Beseitigung neuer Fehler erzeugt wieder Fehler.",
        en="Removing new faults creates faults again, too.",
    )

with ex.part(
    de="Ein Reparaturversuch gelingt mit der Wahrscheinlichkeit {p_R}. Wie viele neue Fehler darf ein Versuch, ob er "
    "gelingt oder nicht, im Mittel höchstens erzeugen?",
    en="A repair attempt succeeds with probability {p_R}. How many new faults may an attempt, successful or not, "
    "create at most on average?",
):
    ex.explain(
        de="Eine Beseitigung braucht im Mittel $1/p_\\mathrm{R}$ Versuche.",
        en="A removal takes $1/p_\\mathrm{R}$ attempts on average.",
    )
    xi_R = ex.answer("xi_R", new_per_removed.solved_for("xi_R"))
    ex.mistake(
        xi_R,
        eta_RE / p_R,
        de="Die neuen Fehler einer Beseitigung verteilen sich auf mehrere Versuche.",
        en="The new faults of one removal are spread over several attempts.",
    )
    ex.explain(
        de="Je öfter Reparaturversuche misslingen, desto weniger Schaden darf der einzelne anrichten.",
        en="The more often repair attempts fail, the less harm each of them may do.",
    )
