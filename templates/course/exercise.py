from tvex.authoring import Exercise, Probability, exp, round_numbers, steps

ex = Exercise(de="Ersatzteile", en="Spare parts")

# Draw: `course` is the value for `--original` and for `tvex solve` without a seed.
n = ex.given("n", steps(20, 90, 5), course=40, de="Anzahl der Lüfter", en="number of fans")
lam = ex.given(
    "lam", round_numbers(2000, 9000), course=5000, unit="fit", de="Ausfallrate", en="failure rate"
)
t = ex.given("t", steps(60, 360, 30), course=180, unit="d", de="Zeitraum", en="period")
ex.story(
    de="In einem Rechenzentrum laufen {n} Lüfter. Jeder fällt mit der konstanten Rate {lam} aus "
    "und wird dann sofort ersetzt.",
    en="A data centre runs {n} fans. Each fails at the constant rate {lam} and is then replaced "
    "at once.",
)

# Ask and solve: formulas convert units by themselves.
with ex.part(
    de="Wie viele Ausfälle sind in {t} zu erwarten?", en="How many failures do you expect in {t}?"
):
    mu = ex.answer("mu", n * lam * t, points=4, de="erwartete Ausfälle", en="expected failures")
    ex.mistake(mu, lam * t, de="Das gilt für nur einen Lüfter.", en="That is for one fan only.")

with ex.part(
    de="Wie wahrscheinlich wird mindestens ein Ersatzteil gebraucht?",
    en="How likely is it that at least one spare is needed?",
):
    p = ex.answer("p", 1 - exp(-mu), kind=Probability(), de="Wahrscheinlichkeit", en="probability")
    ex.explain(
        de="Wer kein Ersatzteil lagert, dem fehlt mit der Wahrscheinlichkeit {p} eines.",
        en="With no spare in stock, one will be missing with probability {p}.",
    )
