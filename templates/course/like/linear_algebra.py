from tvex.authoring import Direction, Exercise, Matrix, NumberSet, Whole, one_of, steps

ex = Exercise(de="Inverse und Eigenwerte", en="Inverse and eigenvalues")

# The sheet shows only the matrix. Its rows have equal sums, so its eigenvalues are whole.
a = ex.given("a", steps(-6, 6), tex="")
b = ex.given("b", steps(1, 7), tex="")
c = ex.given("c", one_of(2, 3, 4, 5, 6, 7), tex="")
A = ex.step("A", Matrix([[a, b], [c, a + b - c]]), tex="")
r = ex.given("r", lambda rng: Matrix([rng.integer(1, 9), rng.integer(-9, -1)]), listed=False)
ex.story(de=r"Es sei $A = \val{A}$ und $r = \val{r}$.", en=r"Let $A = \val{A}$ and $r = \val{r}$.")

with ex.part(de="Berechnen Sie Determinante und Inverse.", en="Find determinant and inverse."):
    ex.answer("d", A.det(), kind=Whole(), tex=r"\det A")
    # A singular matrix is drawn again.
    B = ex.answer("B", A.inv(), points=2, tex="A^{-1}")
    ex.mistake(B, A.inv().T, de="Das ist transponiert.", en="This is transposed.")

with ex.part(de="Lösen Sie $A x = r$.", en="Solve $A x = r$."):
    ex.answer("x", B * r)  # It follows through from the student's own inverse.

with ex.part(
    de="Bestimmen Sie alle Eigenwerte und einen Eigenvektor zum kleinsten.",
    en="Find all eigenvalues, and an eigenvector for the smallest.",
):
    ex.answer("lam", lambda A: list(A.eigenvals()), kind=NumberSet(), points=2)
    ex.answer("v", lambda A, lam: (A - min(lam) * Matrix.eye(2)).nullspace()[0], kind=Direction())
