from tvex.authoring import Antiderivative, Exercise, Formula, Real, Symbol, diff, integrate, steps

ex = Exercise(de="Ableitung und Integral", en="Derivative and integral")

x = Symbol("x")
a = ex.given("a", steps(-9, -1), tex="")
b = ex.given("b", steps(1, 9), tex="")
c = ex.given("c", steps(1, 9), tex="")
# The derivative has the whole roots a and b.
f = ex.step("f", 2 * x**3 - 3 * (a + b) * x**2 + 6 * a * b * x + c, tex="")
ex.story(de=r"Gegeben ist $f(x) = \val{f}$.", en=r"Let $f(x) = \val{f}$.")

with ex.part(de="Leiten Sie zweimal ab.", en="Differentiate twice."):
    f1 = ex.answer("f1", diff(f, x), kind=Formula(x=Real()).in_form("factored"), tex="f'(x)")
    ex.answer("f2", diff(f1, x), kind=Formula(x=Real()), tex="f''(x)")

with ex.part(de="Bestimmen Sie das unbestimmte Integral.", en="Find the indefinite integral."):
    F = ex.answer("F", integrate(f, x), kind=Antiderivative("x", x=Real()), tex="F(x)", points=2)

with ex.part(
    de=r"Berechnen Sie $I = \int_0^{\val{b}} f(x)\,\mathrm{d}x$.",
    en=r"Evaluate $I = \int_0^{\val{b}} f(x)\,\mathrm{d}x$.",
):
    # A student who goes on from their own F keeps these points.
    ex.answer("I", F.subs(x, b) - F.subs(x, 0), either_sign=True)
