import pytest

from tests.support.running import course_folder, tvex
from tvex import exercise

CHAIN = """
ex = Exercise(en="Chain")
x = ex.given("x", steps(11, 99), course=20)
with ex.part(en="?"):
    y = ex.answer("y", x / 7, points=2, unit="m")
    ex.mistake(y, x / 5, en="A week has seven days.")
    z = ex.answer("z", y**3, tolerance=Tolerance(absolute=0.5))
    ex.way(z, y**3 * 1.03, en="By eye")
    ex.answer("row", lambda y: [y, 2 * y])
"""


def explained(folder, *answers, settings="", options=("--lang", "en")):
    typed = [piece for answer in answers for piece in ("--answer", answer)]
    return tvex(course_folder(folder, settings, own=CHAIN), "solve", "own", *typed, *options)


@pytest.mark.parametrize(
    ("answers", "lines"),
    [
        (
            ["y=y = 286 cm"],
            [
                "Read as: 286 cm",
                "Tolerance: 1 % relative (the default)",
                "Accepted: 2.8286 to 2.8857 m; rounded, also 2.9 m",
                "the key: 2.8571 m → fits",
                "Verdict: correct Reason: correct",
                "Points: 2 of 2",
            ],
        ),
        (
            ["z=64", "y=4"],
            [
                "named mistake “A week has seven days.”: 4 m → fits",
                "Reason: named-mistake",
                "0.5 absolute (from the answer at",
                "own.py:7); two right digits are not enough",
                "y rounded to three digits: 23.3937 → does not fit",
                "follow-through from y = 4 m: 64 → fits",
                "Reason: follow-through",
            ],
        ),
        (["z=24.02"], ["the key: 23.3236 → does not fit", "other way “By eye”: 24.0233 → fits"]),
        (["y=28.6"], ["slip “used x = 200”: 28.5714 m → fits", "Verdict: wrong"]),
        (["y=0", "z=0"], ["fits, but does not count: trivial or impossible"]),
        (["row=2.86; 9"], ["cell 2: 5.6571 to 5.7714", "fits in 1 of 2 cells", "0.5 of 1"]),
        (["y=\x1b[2Jdunno"], ["y = \ufffd[2Jdunno", "Verdict: review"]),
        (["y="], ["Verdict: blank"]),
    ],
)
def test_a_mark_is_explained(tmp_path, answers, lines):
    printed = " ".join(explained(tmp_path, *answers).out.split())
    assert [line for line in lines if line not in printed] == []


def test_the_courses_tolerance_the_givens_and_the_language_count(tmp_path):
    settings = '[exercises.own.answers.y]\ntolerance = "4%"'
    printed = explained(tmp_path, "y=10,3", settings=settings, options=("--set", "x=70")).out
    assert "4 % relativ (aus course.toml, für diese Antwort)" in printed
    assert "9,6 bis 10,4 m" in printed
    assert "correct (richtig)" in printed


@pytest.mark.parametrize("answers", [["y"], ["q=1"], ["y=1", "y=2"]])
def test_an_unusable_answer_is_one_line(tmp_path, answers):
    outcome = explained(tmp_path, *answers)
    assert outcome.status == 2
    assert "--answer" in outcome.error_line()


@pytest.mark.parametrize("name", ["4.6", "4.10"])
def test_it_gives_the_graders_own_marks(tmp_path, name):
    variant = exercise(name).variant(3)
    typed = {}
    for answer, kind in variant.key.kinds.items():
        text = kind.wrong_examples(variant.key.target(answer), "de")[0]
        typed[answer] = text if isinstance(text, str) else "; ".join(text)
    options = [piece for pair in typed.items() for piece in ("--answer", "=".join(pair))]
    printed = tvex(tmp_path, "solve", name, "--seed", 3, *options).out
    reasons = [line.split()[1] for line in printed.splitlines() if line.startswith("  Grund:")]
    assert reasons == [mark.reason for mark in variant.grade(typed).values()]


@pytest.mark.parametrize(
    ("asked", "typed", "lines"),
    [
        ("n - 4 * I, kind=Complex()", "3+4j", ["real part: 2.9", "Reason: conjugate"]),
        ("[n, -1], kind=NumberSet()", "{3}", ["3: 2.97 to 3.03", "Reason: wrong-elements"]),
        ("[n, 1], kind=Direction()", "(6; 2)", ["any multiple", "Reason: correct"]),
        ("n * t**2, kind=Antiderivative('t', t=Real())", "3t^2", ["Verdict: partial"]),
        ("[n * t, t**n], kind=Formula(t=Real())", "3t; t", ["fits in 1 of 2 cells"]),
        ("t < n, kind=Relation(t=Real())", "t <= 3", ["Key: t < 3", "the key: t < 3 →"]),
        ("4, kind=Satisfying(lambda v, n: v > n)", "9", ["Example: 4", "check → fits"]),
    ],
)
def test_each_kind_is_explained(tmp_path, asked, typed, lines):
    body = f"""
    ex = Exercise(en="Kinds")
    t = Symbol("t")
    n = ex.given("n", steps(2, 3), course=3)
    with ex.part(en="?"):
        ex.answer("y", {asked})
    """
    outcome = tvex(
        course_folder(tmp_path, own=body), "solve", "own", "--lang=en", f"--answer=y={typed}"
    )
    printed = " ".join(outcome.out.split())
    assert [line for line in lines if line not in printed] == []
