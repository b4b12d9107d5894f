import cmath

import pytest
import sympy

from tests.support.filling import fill
from tests.support.moodle import read_cloze
from tests.support.running import course_folder, tvex
from tests.support.small_exercises import with_givens
from tvex import exercise
from tvex.authoring import Abs, Complex, I, Number, Tolerance, arg, conjugate, exp, im, re, sqrt
from tvex.checking.dimensions import clashes
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import slots
from tvex.errors import InputError
from tvex.moodle.answers import convert
from tvex.typeset.terminal import to_text


@pytest.fixture(scope="module")
def circuit():
    ex, (U, R, omega, L) = with_givens(
        U=(12, "V"), R=(47, "ohm"), omega=(2500, "1/s"), L=(33, "mH")
    )
    with ex.part(de="?", en="?"):
        Z = ex.answer("Z", R + 1j * omega * L, kind=Complex(), unit="ohm")
        ex.mistake(Z, R + omega * L, de="Das j fehlt.", en="The j is missing.")
        ex.answer("phi", arg(Z), unit="°")
        current = ex.answer("J", U / Z, kind=Complex(polar=True), unit="mA")
        ex.answer("P", re(U * conjugate(current)), unit="W")
    return ex


def asking(how, kind, **options):
    ex, symbols = with_givens(a=(3, ""), b=(4, ""), z=(1 - 2j, ""), items=([1, 2], ""))
    with ex.part(de="?", en="?"):
        ex.answer("y", how(*symbols), kind=kind, **options)
    return ex


def solution_text(variant, lang="en"):
    return " ".join(to_text([ProblemComposer(variant, lang).solution()]).split())


def test_the_solution_has_pythons_numbers(circuit):
    current = 12 / (47 + 82.5j)
    expected = {"Z": 47 + 82.5j, "phi": 60.33, "J": 1000 * current, "P": 12 * current.real}
    assert circuit.variant().solution == pytest.approx(expected, rel=1e-4)
    assert list(clashes(circuit.script)) == []


def test_the_worked_solution_has_formula_numbers_and_result(circuit):
    text = solution_text(circuit.variant())
    assert "Z = R + j·ω·L = 47 Ω + j·2500 s⁻¹·33 mH = (47 + j 82.5) Ω" in text
    assert "(62.6 − j 110) mA ≈ 126 mA ∠" in text


@pytest.mark.parametrize(
    ("typed", "reasons"),
    [
        ("94.9∠60.3° | 60.3 | 126∠-60.3° | 0.749", "correct correct correct correct"),
        ("47-82.5j | -60.3 | 62.6+110j | 0.751", "conjugate follow-through follow-through correct"),
        (
            "20+50j | 68.2 | 223∠-68.2° | 0.994",
            "wrong follow-through follow-through follow-through",
        ),
        ("129.5 | | 92.7 |", "named-mistake blank follow-through blank"),
        ("47+825j | | 0.826-14.5j |", "misread-given blank follow-through blank"),
        ("| | 6.26-11.0j | 0.0751", "blank blank power-of-ten follow-through"),
        ("| | | 0.250", "blank blank blank wrong"),
        ("20+50j | | 223∠-68.2 |", "wrong blank ambiguous blank"),
        ("47 und j82.5 | 12 | |", "several-answers earlier-answer-open blank blank"),
    ],
)
def test_errors_cost_once_and_get_their_cause(circuit, typed, reasons):
    answers = dict(zip(("Z", "phi", "J", "P"), typed.split("|"), strict=True))
    marks = circuit.variant().grade(answers, "en")
    assert [mark.reason for mark in marks.values()] == reasons.split()


@pytest.mark.parametrize(
    ("how", "typed"),
    [
        (lambda a, b, z, items: sqrt(a - b**2 + 9), "2j"),
        (lambda a, b, z, items: a * exp(I * b), "3∠229°"),
        (lambda a, b, z, items: a * z, "3-6j"),
        (lambda a, b, z, items: a + b, "7"),
        (lambda a, b, z, items: lambda a, z: cmath.sqrt(-a) * z, "3.46+1.73j"),
        (lambda a, b, z, items: lambda a, b: a / (1 + b * sympy.I), "3/17 - 12/17 i"),
        (lambda a, b, z, items: 3 - 4j, "3-4j"),
        (lambda a, b, z, items: a + I * items, "3+j; 3+2j"),
        (lambda a, b, z, items: lambda a: [a * 1j, -a], "[3j, -3]"),
    ],
)
def test_a_key_is_written_in_any_natural_way(how, typed):
    variant = asking(how, Complex()).variant()
    assert variant.grade({"y": typed}, "en")["y"].verdict == "correct"
    assert variant.grade({"y": variant.solution["y"]}, "en")["y"].verdict == "correct"


@pytest.mark.parametrize(
    ("how", "said"),
    [
        (lambda a, b, z, items: Abs(sqrt(a - b)), "no finite real value"),
        (lambda a, b, z, items: a * z, r"kind=Complex\(\)"),
    ],
)
def test_a_real_answer_needs_a_real_value(how, said):
    with pytest.raises(InputError, match=said):
        asking(how, Number()).variant()


def test_a_real_answer_has_no_key_where_own_values_make_it_complex():
    ex, (z,) = with_givens(z=(1 - 2j, ""))
    with ex.part(de="?", en="?"):
        ex.answer("y", z * ex.answer("w", conjugate(z), kind=Complex()))
    assert ex.variant().grade({"w": "1+7j", "y": "123"})["y"].reason == "wrong"


def test_the_letter_holds_for_the_whole_solution():
    text = solution_text(asking(lambda a, b, z, items: z + I * b, Complex("i")).variant())
    assert "y = z + i·b = (1 − 2 i) + i·4 = 1 + 2 i" in text


def test_a_tight_tolerance_asks_for_its_digits():
    ex = asking(lambda a, b, z, items: z / a, Complex(), tolerance=Tolerance(relative=1e-6))
    (slot,) = slots(ex.variant())
    assert "7 significant" in slot.digits_note("en")
    assert ex.variant().grade({"y": slot.typed(slot.key("de"))})["y"].points == 1
    assert ex.variant().grade({"y": "0,333 - 0,667j"})["y"].reason == "too-few-digits"


def test_parts_and_angles_have_dimensions():
    ex, (R, L) = with_givens(R=(47, "ohm"), L=(33, "mH"))
    ex.step("phi", arg(R + I * L), unit="°")
    ex.step("X", im(ex.step("Z", R * I, unit="ohm")), unit="V")
    assert len(list(clashes(ex.script))) == 2


def test_moodle_has_a_gap_for_each_part(circuit):
    slot = slots(circuit.variant())[0]
    converted = convert(slot, "en", str)
    real, imaginary = (read_cloze(gap.source(1))[1][0] for gap in converted.gaps[slot.name])
    assert [real.credit(text) for text in ("47", "47.9", "49", "129.5")] == [1, 1, 0, 0.5]
    assert [imaginary.credit(text) for text in ("82.5", "83", "-82.5", "0")] == [1, 1, 0, 0.5]
    assert "each part of a complex number" in converted.differences[0]


SOURCE = """
ex = Exercise(de="Zeiger", en="Phasor")
z = ex.given("z", lambda rng: complex(rng.integer(1, 9), rng.integer(1, 9)))
with ex.part(de="Quadrat?", en="Square?"):
    ex.answer("w", z**2, kind=Complex())
"""


def test_a_sheet_with_a_complex_given_comes_back_and_is_marked(tmp_path):
    course_folder(tmp_path, '[sheets.s]\nexercises = ["own"]', own=SOURCE)
    made = tvex(tmp_path, "generate", "--sheet", "s", "--seed", 1, "--engine", "typst")
    assert made.status == 0
    (form,) = (path for path in tmp_path.rglob("*.pdf") if "sol" not in path.name)
    z = exercise("own", tmp_path).variant(seed=1).solution["w"]
    form.write_bytes(fill(form.read_bytes(), {"own_w": str(z.conjugate())}))
    assert '"reason": "conjugate"' in tvex(tmp_path, "grade", form, "--json").out
