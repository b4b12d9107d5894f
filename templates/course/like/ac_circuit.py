from tvex.authoring import Abs, Complex, Exercise, arg, conjugate, one_of, re, steps

ex = Exercise(de="Reihenschaltung an Wechselspannung", en="A series circuit on AC")

U = ex.given("U", steps(6, 48, 2), course=24, unit="V")
omega = ex.given("omega", steps(1000, 5000, 250), course=2500, unit="1/s")
R = ex.given("R", one_of(22, 33, 47, 68, 100), course=47, unit="ohm")
L = ex.given("L", steps(10, 60, 5), course=40, unit="mH")
C = ex.given("C", one_of(2.2, 3.3, 4.7, 6.8, 10), course=10, unit="uF")
ex.story(
    de="Widerstand, Spule und Kondensator liegen in Reihe an {U} (Effektivwert, Phase 0).",
    en="A resistor, a coil and a capacitor lie in series across {U} (RMS, phase 0).",
)

with ex.part(de="Bestimmen Sie die Impedanz.", en="Find the impedance."):
    X = ex.step("X", omega * L - 1 / (omega * C), unit="ohm", either_sign=True)
    ex.require(Abs(X) > R / 4, Abs(X) < 4 * R)
    Z = ex.answer("Z", R + 1j * X, kind=Complex(), unit="ohm", tex=r"\underline{Z}", points=2)
    ex.mistake(X, X + 2 / (omega * C), de="$X_C$ ist negativ.", en="$X_C$ is negative.")

with ex.part(de="Wie groß sind ihr Betrag und Winkel?", en="What are its magnitude and angle?"):
    ex.answer("Z_abs", Abs(Z), unit="ohm", tex="Z", points=0.5)
    ex.answer("phi", arg(Z), unit="°", tex=r"\varphi", points=0.5)

with ex.part(de="Bestimmen Sie Strom und Wirkleistung.", en="Find current and active power."):
    phasor = Complex(polar=True)  # The solution also gives magnitude and angle.
    current = ex.answer("I", U / Z, kind=phasor, unit="mA", tex=r"\underline{I}", points=2)
    ex.answer("P", re(U * conjugate(current)), unit="W")
