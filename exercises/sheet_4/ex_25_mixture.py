from statistics import NormalDist, fmean

from tvex.authoring import Exercise, Figure, Lang, Rng, Text, several, steps, total
from tvex.figures import Curve, Mark, plot, tabulate

from ..formulas.distributions import deviation, mixture_mean, mixture_variance
from ..subject.distributions import BY_SQUARES, ROOT_MISSING, tenths

ex = Exercise(de="Kenngrößen einer Mischverteilung", en="Moments of a mixture")


def separate_means(rng: Rng) -> list[int]:
    middle = 5 * rng.integer(8, 16)
    return [middle - 5 * rng.integer(3, 5), middle, middle + 5 * rng.integer(3, 6)]


h = ex.given("h", lambda rng: tenths(rng, 3), course=[0.3, 0.2, 0.5])
mu = ex.given("mu", separate_means, course=[20, 40, 60])
sigma = ex.given("sigma", several(steps(3, 8), 3), course=[5, 5, 5])
ex.story(
    de="Eine Zufallsgröße $X$ ist aus normalverteilten Komponenten gemischt: Jeder Wert stammt mit der "
    "Wahrscheinlichkeit $h$ aus der Komponente $i$.",
    en="A random variable $X$ is a mixture of normal components: each value comes from component $i$ with "
    "probability $h$.",
)
ex.table(h, mu, sigma)


def unweighted_variance(mu: list[float], sigma: list[float], mean: float) -> float:
    return fmean(own**2 + (centre - mean) ** 2 for centre, own in zip(mu, sigma, strict=True))


def density(h: list[float], mu: list[float], sigma: list[float], mean: float, lang: Lang) -> Figure:
    parts = [(weight, NormalDist(*moments)) for weight, *moments in zip(h, mu, sigma, strict=True)]
    low = min(part.mean - 3.5 * part.stdev for _, part in parts)
    high = max(part.mean + 3.5 * part.stdev for _, part in parts)
    curve = tabulate(lambda x: sum(weight * part.pdf(x) for weight, part in parts), low, high, count=200)
    mark = Mark(x=mean, label=r"$\mathrm{E}[X]$")
    return plot(Curve(*curve), mark, x="$x$", y=Text("Dichte", "density"), lang=lang, height=90)


UNWEIGHTED = Text(
    "Die Komponenten sind mit ihren Anteilen $h$ zu gewichten.", "The components must be weighted by their shares $h$."
)

with ex.part(de="Wie groß ist ihr Erwartungswert?", en="What is its mean?"):
    mean = ex.answer("mean", mixture_mean(), points=1.5, tex=r"\mathrm{E}[X]")
    ex.mistake(mean, lambda mu: sum(mu) / len(mu), de=UNWEIGHTED.de, en=UNWEIGHTED.en)

with ex.part(de="Wie groß sind Varianz und Standardabweichung?", en="What are its variance and standard deviation?"):
    ex.explain(
        de="Zur Streuung innerhalb der Komponenten kommt die Streuung ihrer Erwartungswerte um den gemeinsamen hinzu.",
        en="On top of the scatter within the components, their means scatter around the overall mean.",
    )
    var = ex.answer("var", mixture_variance(), points=2, tex=r"\mathrm{Var}[X]")
    within = total(h * sigma**2)
    ex.way(var, within + total(h * mu**2) - mean**2, de=BY_SQUARES.de, en=BY_SQUARES.en)
    ex.mistake(
        var,
        within,
        de="Es fehlt die Streuung zwischen den Komponenten.",
        en="The scatter between the components is missing.",
    )
    ex.mistake(
        var,
        var - within,
        de="Es fehlt die Streuung innerhalb der Komponenten.",
        en="The scatter within the components is missing.",
    )
    ex.mistake(
        var,
        total(h**2 * sigma**2),
        credit=0,
        de="Das gilt für eine gewichtete Summe. In einer Mischung stammt jeder Wert aus nur einer Komponente.",
        en="That is for a weighted sum. In a mixture, each value comes from just one component.",
    )
    ex.mistake(var, unweighted_variance, de=UNWEIGHTED.de, en=UNWEIGHTED.en)
    sd = ex.answer("sd", deviation(), points=0.5, tex=r"\mathrm{sd}[X]")
    ex.mistake(sd, var, de=ROOT_MISSING.de, en=ROOT_MISSING.en, credit=0)
    ex.work(density)
    ex.explain(
        de="Die Mischung ist selbst nicht normalverteilt. Erwartungswert und Standardabweichung verraten deshalb "
        "nicht, wo sich ihre Werte häufen.",
        en="The mixture is not itself normal, so its mean and standard deviation do not tell where its values cluster.",
    )
