"""Runs tvex or its tests from a checkout, in a virtual environment that it makes by itself.

python3 run.py generate --sheet 2 --seed 42
python3 run.py test [pytest options]
python3 run.py lint
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LINTERS = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",))


def install(extras: str) -> None:
    """Installs again only when `pyproject.toml` has changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {VENV} ...", file=sys.stderr)
    steps = (
        [sys.executable, "-m", "venv", str(VENV)],
        [
            str(PYTHON),
            "-m",
            "pip",
            "install",
            "-q",
            "--disable-pip-version-check",
            "-e",
            f".{extras}",
        ],
    )
    for step in steps:
        if subprocess.call(step, cwd=ROOT, stdout=sys.stderr):
            sys.exit(f"run.py: this step failed: {' '.join(step)}")
    stamp.write_text(wanted)


def module(*arguments: str, folder: Path = ROOT) -> int:
    return subprocess.call([str(PYTHON), "-m", *arguments], cwd=folder)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - any Python may start this file
        sys.exit("run.py: tvex needs Python 3.11 or later")
    command = arguments[0] if arguments else ""
    install("[dev]" if command in ("test", "lint") else "")
    if command == "test":
        return module("pytest", "-n", "auto", *arguments[1:])
    if command == "lint":
        return max(module(*linter) for linter in LINTERS)
    return module("tvex", *arguments, folder=Path.cwd())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
