from tvex.authoring import Abs, Exercise, Normal, StudentT, YesNo, mean, one_of, sqrt, stdev, steps

ex = Exercise(de="Laufzeit von Akkus", en="Battery life")

mu0 = ex.given("mu0", steps(12, 30), unit="h", de="angegebene Laufzeit", en="stated life")
alpha = ex.given("alpha", one_of(0.1, 0.05, 0.01), percent=True, de="Niveau", en="level")
n = ex.given("n", steps(8, 12), de="Anzahl der Akkus", en="number of batteries")
# The true mean is hidden, and off by so much that about half of all tests reject.
shift = ex.given("shift", one_of(-2, -1.5, 1.5, 2), tex="")
x = ex.given("x", Normal(mu0 + shift, 2.2).sample(n, decimals=1), unit="h")
ex.story(
    de="Akkus sollen im Mittel {mu0} halten. Gemessen wurden diese normalverteilten Laufzeiten:",
    en="Batteries are said to last {mu0} on average. These normally distributed lives were found:",
)
ex.table(x)  # For a large sample, ex.data(x) hands out a CSV file.

with ex.part(de=r"Schätzen Sie $\mu$ und $\sigma$.", en=r"Estimate $\mu$ and $\sigma$."):
    xbar = ex.answer("xbar", mean(x), unit="h", tex=r"\bar{x}")
    s = ex.answer("s", stdev(x), unit="h", points=2)
    ex.mistake(s, stdev(x, population=True), de="Teilen Sie durch $n-1$.", en="Divide by $n-1$.")

with ex.part(
    de=r"Bestimmen Sie Prüfgröße und kritischen Wert des zweiseitigen t-Tests auf $\mu = \mu_0$.",
    en=r"Find the statistic and the critical value of the two-sided t-test of $\mu = \mu_0$.",
):
    t = ex.answer("t", (xbar - mu0) / s * sqrt(n), either_sign=True, points=2)
    t_crit = ex.answer("t_crit", StudentT(n - 1).quantile(1 - alpha / 2))

with ex.part(de="Wird die Angabe verworfen?", en="Is the claim rejected?"):
    ex.answer("reject", Abs(t) > t_crit, kind=YesNo())
    ex.explain(
        de=r"Verworfen wird, wenn $|t| = |\val{t}|$ größer ist als {t_crit}.",
        en=r"It is rejected if $|t| = |\val{t}|$ exceeds {t_crit}.",
    )
