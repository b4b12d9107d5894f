from tvex.authoring import Chapter, exp

chapter = Chapter(8, de="Gamma- und Exponentialmodelle", en="Gamma and exponential models")
symbol = chapter.symbol

b = symbol("b", de="Nachweisrate je Fehler", en="detection rate of each fault")
t = symbol("t", de="Testdauer", en="test time")
t_s = symbol("t_s", de="Dauer einer Service-Leistung", en="duration of one service")
FC = symbol("FC", de="Fehlerabdeckung", en="fault coverage")
K = symbol("K", de="Formfaktor", en="shape factor")
N = symbol("N", de="Testanzahl", en="number of tests")
zeta = symbol("zeta", de="Fehlfunktionsrate eines Fehlers", en="malfunction rate of one fault")
zeta_mean = symbol(
    "zeta_mean", tex="m", de="mittlere Fehlfunktionsrate je Fehler", en="mean malfunction rate of a fault"
)

exponential_coverage = chapter.formula(
    FC,
    1 - exp(-b * t),
    de="Fehlerabdeckung im Musa-Goel-Okumoto-Modell",
    en="Fault coverage in the Musa-Goel-Okumoto model",
)
rate_per_service = chapter.formula(
    zeta,
    b * t_s,
    de="Fehlfunktionsrate im Musa-Goel-Okumoto-Modell",
    en="Malfunction rate in the Musa-Goel-Okumoto model",
)
gamma_mean_rate = chapter.formula(
    zeta_mean, K / N, de="Mittel gammaverteilter Fehlfunktionsraten", en="Mean of Gamma-distributed malfunction rates"
)
