from collections.abc import Sequence
from functools import partial

from tvex.authoring import (
    Equation,
    Exercise,
    Lang,
    Number,
    Probability,
    Table,
    Text,
    math,
    number,
    right,
    round_numbers,
    steps,
    wrong,
)

from ..formulas.faults import fault_decline

ex = Exercise(de="Reifeprozess mit neuen Fehlern", en="Maturing with new faults")

ex.given("mu0", steps(40, 300, 10), course=100, de="Fehleranzahl der Version 0", en="faults in version 0")
N_T = ex.given("N_T", round_numbers(2e4, 5e5), course=1e5, de="Tests vor der Freigabe", en="tests before a release")
ex.given(
    "N_V",
    lambda N_T: round_numbers(5 * N_T, 30 * N_T),
    course=1e6,
    de="Tests im Einsatz je Version",
    en="tests in the field for each version",
)
ex.given(
    "eta", steps(0.1, 0.24, 0.02), course=0.1, de="neue Fehler je beseitigtem Fehler", en="new faults per fault removed"
)
ex.given("K", steps(0.3, 0.55, 0.05), course=0.4, de="Formfaktor", en="shape factor")
N_T2 = ex.given(
    "N_T2",
    lambda N_T: round_numbers(N_T / 5, N_T * 0.6),
    course=5e4,
    de="Tests vor der Freigabe in c)",
    en="tests before a release in c)",
)
ex.story(
    de="Eine Software reift über die Versionen $u = 0, 1, 2$. Fehler, die mit Version $v$ entstanden sind, haben bis "
    "zur Version $u$ insgesamt $N(u, v) = N_\\mathrm{T} + (u - v) \\cdot N_\\mathrm{V}$ Tests durchlaufen. Von ihnen "
    "sind dann noch $\\mu(u, v) = \\mu(v, v) \\cdot (N(u, v)/N_\\mathrm{T})^{-K}$ übrig, und sie tragen $K \\cdot "
    "\\mu(u, v)/N(u, v)$ zur Fehlfunktionsrate bei. Version 0 hat $\\mu(0, 0) = \\mu_0$ Fehler. Jede weitere bringt "
    "$\\mu(u, u)$ neue mit: $\\eta$ für jeden Fehler, der seit der vorigen Version beseitigt wurde.",
    en="Software matures over the versions $u = 0, 1, 2$. By version $u$, faults that came with version $v$ have been "
    "through $N(u, v) = N_\\mathrm{T} + (u - v) \\cdot N_\\mathrm{V}$ tests. Then $\\mu(u, v) = \\mu(v, v) \\cdot "
    "(N(u, v)/N_\\mathrm{T})^{-K}$ of them are left, and they add $K \\cdot \\mu(u, v)/N(u, v)$ to the malfunction "
    "rate. Version 0 has $\\mu(0, 0) = \\mu_0$ faults. Each later one brings $\\mu(u, u)$ new ones: $\\eta$ for each "
    "fault that was removed since the version before.",
)
ages = ex.step("ages", [0, 1, 2], tex="", de="Alter $u - v$", en="age $u - v$")
versions = ex.step("versions", [0, 1, 2], tex="", de="Version $u$", en="version $u$")
updates = ex.step("updates", [1, 2], tex="", de="Version $u$", en="version $u$")


def by_origin(born: Sequence[float], kept: Sequence[float], u: int) -> list[float]:
    """Returns how many faults of each version v are left in version u."""
    return [count * kept[u - v] for v, count in enumerate(born[: u + 1])]


def new_faults(mu0: float, eta: float, kept: Sequence[float]) -> list[float]:
    born = [mu0]
    for u in range(1, len(kept)):
        born.append(eta * (sum(by_origin(born, kept, u - 1)) - sum(by_origin(born, kept, u))))
    return born


def summed(born: Sequence[float], weights: Sequence[float]) -> list[float]:
    return [sum(by_origin(born, weights, u)) for u in range(len(born))]


def rate_per_born(K: float, kept: Sequence[float], tests: Sequence[float]) -> list[float]:
    return [K * share / count for share, count in zip(kept, tests, strict=True)]


def origins(symbol: str, born: Sequence[float], weights: Sequence[float], lang: Lang) -> Table:
    places = range(len(born))
    columns = [[number(value, lang, 4) for value in by_origin(born, weights, u)] + ["–"] * len(born) for u in places]
    return Table(
        [
            [symbol, *(f"$u = {u}$" for u in places)],
            *([f"$v = {v}$", *(column[v] for column in columns)] for v in places),
        ]
    )


class Excess(Probability):
    """Typed like a share, but it may exceed 100 %."""

    def is_possible(self, value: float) -> bool:
        return Number().is_possible(value)


def first_excess(mu: Sequence[float], mu0: float, kept: Sequence[float], lang: Lang) -> Equation:
    with_new, without = (math(count, lang, 5) for count in (mu[1], mu0 * kept[1]))
    return Equation(r"\delta(1)", [rf"\approx \frac{{{with_new}}}{{{without}}} - 1"])


fault_table = partial(origins, r"$\mu(u, v)$")
rate_table = partial(origins, r"$K \cdot \mu(u, v)/N(u, v)$")
tests_by_age = partial(ex.step, tex="", de="Tests $N$", en="tests $N$")
kept_by_age = partial(ex.step, tex="", de="übriger Anteil $q$", en="share left $q$")

with ex.part(
    de="Wie viele Fehler hat jede Version insgesamt? Um welchen Anteil sind es in den Versionen 1 und 2 mehr als bei "
    "$\\eta = 0$?",
    en="How many faults does each version have in all? By what share do versions 1 and 2 have more than with $\\eta "
    "= 0$?",
):
    ex.explain(
        de="Wie viele Tests Fehler hinter sich haben und welcher Anteil $q = (N/N_\\mathrm{T})^{-K}$ von ihnen übrig "
        "ist, hängt nur von ihrem Alter $u - v$ ab.",
        en="How many tests faults have been through, and what share $q = (N/N_\\mathrm{T})^{-K}$ of them is left, "
        "depends only on their age $u - v$.",
    )
    tests = tests_by_age("tests", lambda N_T, N_V, ages: [N_T + age * N_V for age in ages])
    ex.table(tests, kept_by_age("kept", fault_decline(mu1=1, N1=N_T, N2=tests)), over=ages)
    born = ex.step("born", new_faults, tex="")
    ex.mistake(
        born,
        lambda mu0, eta, kept: [mu0, *(eta * mu0 * (1 - share) for share in kept[1:])],
        de="Für Version 2 zählen nur die Fehler, die seit Version 1 beseitigt wurden.",
        en="For version 2, only the faults that were removed since version 1 count.",
    )
    ex.explain(
        de="Wir füllen die Tabelle spaltenweise. Erst nehmen die alten Fehler ab, $\\mu(u, v) = \\mu(v, v) \\cdot q$. "
        "Diese Abnahme gegenüber der vorigen Spalte, mal $\\eta$, ergibt die neuen Fehler $\\mu(u, u)$. Gesucht sind "
        "die Spaltensummen.",
        en="We fill the table column by column. First the old faults decline, $\\mu(u, v) = \\mu(v, v) \\cdot q$. "
        "This drop from the column before, times $\\eta$, gives the new faults $\\mu(u, u)$. We want the sums of the "
        "columns.",
    )
    ex.work(lambda born, kept, lang: fault_table(born, kept, lang))
    ex.answer(
        "mu", lambda born, kept: summed(born, kept), over=versions, points=2, de="Fehleranzahl", en="number of faults"
    )
    ex.explain(
        de="Bei $\\eta = 0$ gäbe es nur die Zeile $v = 0$. Der Mehranteil ist also $\\delta = \\mu/\\mu(u, 0) - 1$.",
        en="With $\\eta = 0$ there would be only the row $v = 0$. So the excess is $\\delta = \\mu/\\mu(u, 0) - 1$.",
    )
    ex.work(first_excess)
    excess = ex.answer(
        "excess",
        lambda mu, mu0, kept, updates: [mu[u] / (mu0 * kept[u]) - 1 for u in updates],
        kind=Excess(),
        over=updates,
        tex=r"\delta",
        de="Mehranteil gegenüber $\\eta = 0$",
        en="relative excess over $\\eta = 0$",
    )
    ex.require(excess < 0.85)
    ex.mistake(
        excess,
        excess / (1 + excess),
        de="Bezugsgröße ist die Fehleranzahl bei $\\eta = 0$.",
        en="The excess is relative to the number of faults with $\\eta = 0$.",
    )

FEW_TESTS = Text(
    "Der Beitrag eines Fehlers ist $K/N(u, v)$, und für sie ist $N$ am kleinsten.",
    "A fault contributes $K/N(u, v)$, and $N$ is smallest for them.",
)

with ex.part(
    de="Welche Fehlfunktionsrate hat jede Version? Warum tragen die jüngsten Fehler dazu mehr bei, als ihrem Anteil "
    "an der Fehleranzahl entspricht?",
    en="What malfunction rate does each version have? Why do the newest faults contribute more to it than their "
    "share of the faults suggests?",
):
    ex.explain(
        de="Die Beiträge der Fehler jeder Herkunft addieren sich.",
        en="The contributions of the faults of each origin add up.",
    )
    ex.work(lambda born, K, kept, tests, lang: rate_table(born, rate_per_born(K, kept, tests), lang))
    ex.answer(
        "zeta",
        lambda born, K, kept, tests: summed(born, rate_per_born(K, kept, tests)),
        unit="MF/DS",
        over=versions,
        points=2,
        de="Fehlfunktionsrate",
        en="malfunction rate",
    )
    ex.choose(
        "newest",
        right(
            "few_tests",
            de="Sie haben erst die Tests vor der Freigabe durchlaufen.",
            en="They have been through only the tests before the release.",
            why=FEW_TESTS,
        ),
        right(
            "frequent",
            de="Unter ihnen sind noch solche, die oft wirksam werden.",
            en="They still include some that strike often.",
            why=FEW_TESTS,
        ),
        wrong(
            "shape",
            de="Für sie gilt ein größerer Formfaktor als für ältere.",
            en="They have a larger shape factor than the older ones.",
            why=Text("$K$ ist für alle Fehler gleich.", "$K$ is the same for all faults."),
        ),
        wrong(
            "untested",
            de="Sie sind vor der Freigabe gar nicht getestet worden.",
            en="They were not tested at all before the release.",
            why=Text("Sie haben $N_\\mathrm{T}$ Tests durchlaufen.", "They have been through $N_\\mathrm{T}$ tests."),
        ),
        wrong(
            "most_tests",
            de="Sie haben mehr Tests durchlaufen als die älteren.",
            en="They have been through more tests than the older ones.",
            why=Text("Es sind weniger, und mehr Tests senken die Rate.", "It is fewer, and more tests lower the rate."),
        ),
        wrong(
            "old_harmless",
            de="Ältere Fehler verursachen keine Fehlfunktionen mehr.",
            en="Older faults no longer cause any malfunctions.",
            why=Text("Sie tun es noch, nur seltener.", "They still do, only more rarely."),
        ),
        wrong(
            "severe",
            de="Ihre Fehlfunktionen richten größeren Schaden an.",
            en="Their malfunctions do greater damage.",
            why=Text(
                "Die Rate zählt Fehlfunktionen, nicht deren Folgen.", "The rate counts malfunctions, not their effects."
            ),
        ),
    )

with ex.part(
    de="Welche Fehleranzahlen und Fehlfunktionsraten ergeben sich mit $N_\\mathrm{T2} = \\val{N_T2}$ statt "
    "$N_\\mathrm{T}$, wenn $\\mu_0$ und alle anderen Werte gleich bleiben?",
    en="What numbers of faults and malfunction rates result with $N_\\mathrm{T2} = \\val{N_T2}$ in place of "
    "$N_\\mathrm{T}$, if $\\mu_0$ and all other values stay the same?",
):
    tests = tests_by_age("tests2", lambda N_T2, N_V, ages: [N_T2 + age * N_V for age in ages])
    ex.table(tests, kept_by_age("kept2", fault_decline(mu1=1, N1=N_T2, N2=tests)), over=ages)
    ex.step("born2", lambda mu0, eta, kept2: new_faults(mu0, eta, kept2), tex="")
    ex.work(lambda born2, kept2, lang: fault_table(born2, kept2, lang))
    ex.answer(
        "mu_short",
        lambda born2, kept2: summed(born2, kept2),
        over=versions,
        tex=r"\mu'",
        de="Fehleranzahl in c)",
        en="number of faults in c)",
    )
    ex.work(lambda born2, K, kept2, tests2, lang: rate_table(born2, rate_per_born(K, kept2, tests2), lang))
    ex.answer(
        "zeta_short",
        lambda born2, K, kept2, tests2: summed(born2, rate_per_born(K, kept2, tests2)),
        unit="MF/DS",
        over=versions,
        tex=r"\zeta'",
        de="Fehlfunktionsrate in c)",
        en="malfunction rate in c)",
    )
    ex.explain(
        de="Je kürzer der Test vor der Freigabe, desto öfter wird jeder neue Fehler wirksam. Im Einsatz wird er dann "
        "zwar eher gefunden, aber auf Kosten der Anwender.",
        en="The shorter the test before a release, the more often each new fault strikes. It is then found sooner in "
        "the field, but at the users' expense.",
    )
