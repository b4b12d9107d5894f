from tvex.authoring import Chapter, exp, factorial, sqrt, total

chapter = Chapter(7, de="Ausfälle und Lebensdauer", en="Failures and life")
symbol = chapter.symbol

counts = symbol("counts", tex="n", is_list=True, de="Anzahl je Bauteilart", en="count of each part")
rates = symbol(
    "rates",
    tex=r"\lambda",
    is_list=True,
    de="Ausfallrate (mit Index: je Bauteilart)",
    en="failure rate (with an index: of each part)",
)
failed = symbol("failed", tex="a", de="Anzahl der Ausfälle", en="number of failures")
n = symbol("n", de="Anzahl der Einheiten", en="number of units")
spares = symbol("spares", tex="r", de="Anzahl der Reserveeinheiten", en="number of spares")
lam = symbol("lam", de="Ausfallrate", en="failure rate")
t = symbol("t", de="Betriebsdauer", en="operating time")
V = symbol("V", de="Überlebenswahrscheinlichkeit", en="survival probability")
f = symbol("f", de="Dichte der Lebensdauer", en="density of the life")
life = symbol("life", tex=r"\mu_\mathrm{L}", de="mittlere Lebensdauer", en="mean life")
life_each = symbol("life_each", tex=r"\mu_1", de="mittlere Lebensdauer einer Einheit", en="mean life of one unit")
life_spares = symbol(
    "life_spares", tex=r"\mu_\mathrm{R}", de="mittlere Lebensdauer mit Reserve", en="mean life with spares"
)
sd = symbol("sd", tex=r"\sigma", de="Standardabweichung der Lebensdauer", en="standard deviation of the life")

observed_rate = chapter.formula(lam, failed / (n * t), de="Schätzwert der Ausfallrate", en="Estimate of a failure rate")
system_rate = chapter.formula(lam, total(counts * rates), de="Ausfallrate eines Systems", en="Failure rate of a system")
survival = chapter.formula(
    V, exp(-lam * t), de="Überleben bei konstanter Ausfallrate", en="Survival at a constant failure rate"
)
life_density = chapter.formula(f, lam * exp(-lam * t), de="Exponentialverteilte Lebensdauer", en="Exponential life")
mean_life = chapter.formula(life, 1 / lam, de="Mittlere Lebensdauer", en="Mean life")
series_life = chapter.formula(life, life_each / n, de="Lebensdauer einer Reihenschaltung", en="Life of units in series")
life_with_spares = chapter.formula(
    life_spares, (spares + 1) * life, de="Lebensdauer mit kalter Reserve", en="Life with cold spares"
)
summed_density = chapter.formula(
    f,
    lam**n * t ** (n - 1) * exp(-lam * t) / factorial(n - 1),
    de="Dichte einer Summe von Lebensdauern",
    en="Density of a sum of lives",
)
summed_mean = chapter.formula(
    life_spares, n / lam, de="Erwartungswert einer Summe von Lebensdauern", en="Mean of a sum of lives"
)
summed_sd = chapter.formula(
    sd, sqrt(n) / lam, de="Standardabweichung einer Summe von Lebensdauern", en="Standard deviation of a sum of lives"
)
