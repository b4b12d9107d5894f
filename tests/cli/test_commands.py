import subprocess
import sys

import pytest

import tvex as package
from tests.support.running import tvex
from tvex.intake.filled_pdf import page_texts


def test_help_loads_no_engine():
    script = (
        "import sys; from tvex.cli import app; app(['--help'], "
        "standalone_mode=False);print(sorted({'sympy', 'mpmath', 'pint', 'pypdf', 'jinja2', "
        "'pydantic'} & set(sys.modules)))"
    )
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "generate" in out.stdout
    assert out.stdout.splitlines()[-1] == "[]"


def test_version(tmp_path):
    assert tvex(tmp_path, "--version").out == f"tvex {package.__version__}\n"


def test_list_shows_exercises_in_the_language_asked_for(tmp_path):
    lines = tvex(tmp_path, "list", "--sheet", 2, "--lang", "en").out.splitlines()
    assert len([line for line in lines if line.startswith("2.")]) == 18
    assert any(line.startswith("2.2") and "Exhaustive test" in line for line in lines)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (
            "generate --sheet 9 --seed 1",
            "no exercises for a sheet 9; its sheets are 1, 2, 3, 4, 5, 6, 7, 8",
        ),
        ("generate --sheet 2 --seed 1 --only 2.4,3.1", "sheet 2 has no exercise 3.1"),
        ("generate --sheet 2 --seed 1 --only 2.4 --out file/below", "cannot write to this folder"),
        ("grade nothing.pdf", "nothing.pdf: there is no such file"),
        ("solve 2.99", "there is no exercise 2.99"),
        ("solve 2.4 --set Z=1", "the names of exercise 2.4 are Y, DL, DL_max"),
        ("solve 2.4 --set Y=viel", "cannot read this"),
        ("solve 2.6 --set N2=1e5", "K is undefined"),
        ("check 9", "no exercises for a sheet 9"),
    ],
)
def test_an_unusable_call_gets_one_line(tmp_path, arguments, cause):
    (tmp_path / "file").touch()
    outcome = tvex(tmp_path, *arguments.split())
    assert outcome.status == 2
    assert cause in outcome.error_line()


def test_without_tex_typst_takes_over(tmp_path):
    command = [
        sys.executable,
        "-m",
        "tvex",
        "generate",
        "--sheet",
        "2",
        "--only",
        "2.4",
        "--original",
    ]
    environment = {"PATH": str(tmp_path), "PYTHONPATH": str(package.BUNDLED)}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "Typeset with Typst" in run.stdout
    page = page_texts((tmp_path / "build" / "sheet-2-original" / "sheet.pdf").read_bytes())[0]
    assert "500dpm" in "".join(page.split())


def test_solve_takes_givens_as_students_type_them(tmp_path):
    assert "1 − 9,277·10⁻⁴" in tvex(tmp_path, "solve", "2.4", "--set", "Y=65%").out
    assert "t₀ = 14 d" in " ".join(
        tvex(tmp_path, "solve", "2.8", "--set", "t0=2 Wochen").out.split()
    )
    assert "K = (0,25; 1)" in tvex(tmp_path, "solve", "2.15", "--set", "K=0,25;1").out


def test_try_asks_and_marks(tmp_path):
    key = package.exercise("2.4").variant(seed=7).solution
    outcome = tvex(tmp_path, "try", "2.4", "--seed", 7, "--lang", "en", typing=f"{key['DC']}\n12\n")
    assert "correct (2/2)" in outcome.out
    assert "Result: 2 of 4 points" in outcome.out
    assert "Ergebnis: 0 von 4" in tvex(tmp_path, "try", "2.4").out


def test_the_formula_book_prints(tmp_path, engine):
    assert tvex(tmp_path, "formulas", "--engine", engine).status == 0
    text = " ".join(page_texts((tmp_path / "build" / "formulas.pdf").read_bytes()))
    assert "Defektanteil nach dem Test" in text
    assert "(2.1)" in text
