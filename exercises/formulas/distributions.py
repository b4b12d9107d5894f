from tvex.authoring import Chapter, binomial, exp, factorial, sqrt, total

chapter = Chapter(4, de="Verteilungen", en="Distributions")
symbol = chapter.symbol

n = symbol("n", de="Anzahl der Versuche", en="number of trials")
m = symbol("m", de="Stichprobenumfang", en="sample size")
k = symbol("k", de="Zählwert", en="count")
a = symbol("a", de="Faktor", en="factor")
b = symbol("b", de="Verschiebung", en="shift")
x = symbol("x", is_list=True, de="Wert der Zufallsgröße", en="value of the random variable")
p = symbol("p", is_list=True, de="Wahrscheinlichkeit", en="probability")
h = symbol("h", is_list=True, de="Anteil einer Komponente", en="weight of a component")
sample = symbol("sample", tex="x", is_list=True, de="Stichprobenwert", en="sample value")
mu = symbol("mu", is_list=True, de="Erwartungswert einer Komponente", en="mean of a component")
sigma = symbol("sigma", is_list=True, de="Standardabweichung einer Komponente", en="standard deviation of a component")
p_each = symbol("p_each", tex="p", is_list=True, de="Wahrscheinlichkeit je Komponente", en="probability by component")
mean = symbol("mean", tex=r"\mathrm{E}[X]", de="Erwartungswert", en="mean")
var = symbol("var", tex=r"\mathrm{Var}[X]", de="Varianz", en="variance")
sd = symbol("sd", tex=r"\mathrm{sd}[X]", de="Standardabweichung", en="standard deviation")
mean_Y = symbol("mean_Y", tex=r"\mathrm{E}[Y]", de="Erwartungswert von $Y$", en="mean of $Y$")
var_Y = symbol("var_Y", tex=r"\mathrm{Var}[Y]", de="Varianz von $Y$", en="variance of $Y$")
cov = symbol("cov", tex=r"\mathrm{Cov}[X, Y]", de="Kovarianz", en="covariance")
mean_sum = symbol("mean_sum", tex=r"\mathrm{E}[X + Y]", de="Erwartungswert der Summe", en="mean of the sum")
var_sum = symbol("var_sum", tex=r"\mathrm{Var}[X + Y]", de="Varianz der Summe", en="variance of the sum")
p_k = symbol("p_k", tex=r"\mathrm{P}[X = k]", de="Wahrscheinlichkeit des Zählwerts", en="probability of the count")
lam = symbol("lam", de="erwarteter Zählwert", en="expected count")
kappa = symbol("kappa", de="Varianzerhöhung", en="variance increase")
x_min = symbol("x_min", tex=r"x_{\min}", de="kleinster Wert", en="smallest value")
K = symbol("K", de="Formfaktor", en="shape factor")
p_over = symbol("p_over", tex=r"\mathrm{P}[X > x]", de="Überschreitungswahrscheinlichkeit", en="tail probability")
U = symbol("U", de="Anteil der größten Fälle", en="share of the largest cases")
W = symbol("W", de="ihr Anteil an der Gesamtsumme", en="their share of the total")

expectation = chapter.formula(mean, total(p * x), de="Erwartungswert", en="Mean")
variance = chapter.formula(var, total(p * (x - mean) ** 2), de="Varianz", en="Variance")
variance_by_squares = chapter.formula(
    var, total(p * x**2) - mean**2, de="Verschiebungssatz", en="Variance from the mean square"
)
deviation = chapter.formula(sd, sqrt(var), de="Standardabweichung", en="Standard deviation")
sample_mean = chapter.formula(
    mean, total(sample) / m, de="Geschätzter Erwartungswert", en="Mean estimated from a sample"
)
sample_variance = chapter.formula(
    var, total((sample - mean) ** 2) / (m - 1), de="Geschätzte Varianz", en="Variance estimated from a sample"
)
linear_mean = chapter.formula(mean_Y, a * mean + b, de="Erwartungswert von $Y = aX + b$", en="Mean of $Y = aX + b$")
linear_variance = chapter.formula(var_Y, a**2 * var, de="Varianz von $Y = aX + b$", en="Variance of $Y = aX + b$")
sum_mean = chapter.formula(mean_sum, mean + mean_Y, de="Erwartungswert einer Summe", en="Mean of a sum")
sum_variance = chapter.formula(var_sum, var + var_Y + 2 * cov, de="Varianz einer Summe", en="Variance of a sum")
count_mean = chapter.formula(mean, total(p), de="Erwartungswert eines Zählwerts", en="Mean of a count")
count_variance = chapter.formula(
    var,
    total(p * (1 - p)),
    de="Varianz eines Zählwerts unabhängiger Ereignisse",
    en="Variance of a count of independent events",
)
binomial_pmf = chapter.formula(
    p_k, binomial(n, k) * p**k * (1 - p) ** (n - k), de="Binomialverteilung", en="Binomial distribution"
)
binomial_mean = chapter.formula(mean, n * p, de="Erwartungswert der Binomialverteilung", en="Binomial mean")
binomial_variance = chapter.formula(var, n * p * (1 - p), de="Varianz der Binomialverteilung", en="Binomial variance")
poisson_mean = chapter.formula(lam, n * p, de="Erwartungswert der Poisson-Verteilung", en="Poisson mean")
poisson_pmf = chapter.formula(
    p_k, exp(-lam) * lam**k / factorial(k), de="Poisson-Verteilung", en="Poisson distribution"
)
variance_increase = chapter.formula(kappa, var / (mean * (1 - mean / n)), de="Varianzerhöhung", en="Variance increase")
mixture_pmf = chapter.formula(p_k, total(h * p_each), de="Mischverteilung", en="Mixture")
mixture_mean = chapter.formula(mean, total(h * mu), de="Erwartungswert einer Mischverteilung", en="Mean of a mixture")
mixture_variance = chapter.formula(
    var,
    total(h * sigma**2) + total(h * (mu - mean) ** 2),
    de="Varianz einer Mischverteilung",
    en="Variance of a mixture",
)
pareto_tail = chapter.formula(p_over, (x_min / x) ** K, de="Pareto-Verteilung", en="Pareto distribution")
pareto_share = chapter.formula(W, U ** (1 - 1 / K), de="Pareto-Prinzip", en="Pareto principle")
pareto_mean = chapter.formula(mean, x_min * K / (K - 1), de="Erwartungswert der Pareto-Verteilung", en="Pareto mean")
