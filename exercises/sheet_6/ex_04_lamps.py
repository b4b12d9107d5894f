from tvex.authoring import Choice, Exercise, Rng, Text, amount, log, round_numbers, steps

from ..formulas.failures import observed_rate

ex = Exercise(de="Ausfallrate von Lampen", en="Failure rate of lamps")

SAME_WITHIN = 1.5  # the factor that part c) names
PER_DAY = Text(
    "Sie haben mit Tagen gerechnet; fit bezieht sich auf Stunden.", "You counted in days, but fit refers to hours."
)
PHASES = Choice(
    (
        Text("Frühausfälle", "early failures"),
        Text("Hauptnutzungsphase", "useful life"),
        Text("Verschleißphase", "wear-out"),
    ),
    ("early", "useful", "wear_out"),
)


def failures_on_day(rng: Rng, n: int, day: int, alive: int) -> int:
    """Draws the day's failures well inside one of the phases, so that no rounding decides between them."""
    trend = rng.choice([steps(0.2, 0.45, 0.01), steps(0.92, 1.08, 0.01), steps(2.2, 4, 0.05)])(rng)
    return max(1, round(trend * alive * (n - alive) / (n * (day - 1))))


def phase_of(lam_early: float, lam_day: float) -> str:
    if lam_early > SAME_WITHIN * lam_day:
        return "early"
    return "wear_out" if lam_day > SAME_WITHIN * lam_early else "useful"


n = ex.given("n", round_numbers(1e4, 6e4), course=10000, de="Lampen zu Beginn", en="lamps at the start")
day = ex.given("day", steps(8, 24), course=19, tex="k", de="Nummer des Tages", en="number of the day")
alive = ex.given(
    "alive",
    lambda n: steps(round(0.93 * n), round(0.965 * n), max(1, n // 500)),
    course=9600,
    tex="m",
    de="intakte Lampen zu Beginn von Tag $k$",
    en="lamps that work as day $k$ begins",
)
failed = ex.given("failed", failures_on_day, course=5, tex="a", de="Ausfälle an Tag $k$", en="failures on day $k$")
ex.story(
    de="In einem Dauertest brennen {n} Lampen vom Beginn des ersten Tages an rund um die Uhr. Zu Beginn von Tag {day} "
    "leuchten noch {alive}; im Lauf dieses Tages fallen {failed} aus. Beziehen Sie die Ausfälle eines Zeitraums auf "
    "die Lampen, die zu seinem Beginn intakt sind. 1 fit ist ein Ausfall in $10^9$ Stunden.",
    en="In an endurance test, {n} lamps burn around the clock from the start of day 1. As day {day} begins, {alive} "
    "still work, and {failed} fail during that day. Relate the failures of a period to the lamps that work at its "
    "start. 1 fit is one failure in $10^9$ hours.",
)

with ex.part(
    de="Wie groß ist die mittlere Ausfallrate vor Tag {day}?", en="What is the mean failure rate before day {day}?"
):
    ex.explain(
        de="Die Ausfallrate ist der ausgefallene Anteil je Zeit. Vor Tag $k$ liegen $k - 1$ volle Tage.",
        en="The failure rate is the share that fails, divided by the time. There are $k - 1$ full days before day $k$.",
    )
    t = ex.step("t", (day - 1) * amount(24, "h"), unit="h", de="Testdauer vor Tag $k$", en="test time before day $k$")
    ex.mistake(
        t,
        day * amount(24, "h"),
        de="Vor Tag $k$ sind erst $k - 1$ Tage vergangen.",
        en="Only $k - 1$ days have passed before day $k$.",
    )
    lam_early = ex.answer(
        "lam_early",
        observed_rate(failed=n - alive),
        unit="fit",
        points=1.5,
        tex=r"\lambda_1",
        de="Ausfallrate vor Tag $k$",
        en="failure rate before day $k$",
    )
    ex.way(
        lam_early,
        log(n / alive) / t,
        de=r"die Rechnung $\ln(n/m)/t$, die den schrumpfenden Bestand berücksichtigt.",
        en=r"$\ln(n/m)/t$, which allows for the shrinking number of lamps.",
    )
    ex.mistake(
        lam_early,
        observed_rate(failed=n - alive, n=alive),
        de="Zu Beginn dieses Zeitraums waren alle $n$ Lampen intakt, nicht nur $m$.",
        en="At the start of this period all $n$ lamps worked, not only $m$.",
    )
    ex.mistake(lam_early, 24 * lam_early, de=PER_DAY.de, en=PER_DAY.en)

with ex.part(de="Wie groß ist die Ausfallrate an Tag {day}?", en="What is the failure rate on day {day}?"):
    lam_day = ex.answer(
        "lam_day",
        observed_rate(n=alive, t=amount(24, "h")),
        unit="fit",
        points=1.5,
        tex=r"\lambda_2",
        de="Ausfallrate an Tag $k$",
        en="failure rate on day $k$",
    )
    ex.mistake(
        lam_day,
        observed_rate(t=amount(24, "h")),
        de="Ausfallen können nur die $m$ Lampen, die zu Beginn des Tages noch leuchten.",
        en="Only the $m$ lamps that still work as the day begins can fail.",
    )
    ex.way(
        lam_day,
        log(alive / (alive - failed)) / amount(24, "h"),
        de="dieselbe Rechnung mit dem Logarithmus wie in a).",
        en="the same calculation with the logarithm as in a).",
    )
    ex.mistake(lam_day, 24 * lam_day, de=PER_DAY.de, en=PER_DAY.en)

with ex.part(
    de="Auf welche Lebensphase deutet das hin? Raten, die sich höchstens um den Faktor 1,5 unterscheiden, gelten als "
    "gleich.",
    en="Which phase of life does this point to? Rates that differ by a factor of 1.5 or less count as equal.",
):
    ex.explain(
        de="Eine fallende Rate zeigt Frühausfälle an, eine gleichbleibende die Hauptnutzungsphase und eine steigende "
        "den Verschleiß. Hier folgt auf {lam_early} die Rate {lam_day}.",
        en="A falling rate indicates early failures, a steady one the useful life, and a rising one wear-out. Here "
        "{lam_early} is followed by {lam_day}.",
    )
    ex.answer("phase", phase_of, kind=PHASES, tex="")
