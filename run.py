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
# With this variable set, `tvex grade` stops with that status if it has scans and cannot read them.
CAN_INSTALL, WANTS_EXTRA = "TVEX_CAN_INSTALL_SCAN", 75


def install(extras: str) -> bool:
    """Installs again only when `pyproject.toml` has changed. Returns whether all went well."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return True
    print(f"Installing tvex{extras} into {VENV} ...", file=sys.stderr)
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
            print(f"run.py: this step failed: {' '.join(step)}", file=sys.stderr)
            return False
    stamp.write_text(wanted)
    return True


def module(*arguments: str, folder: Path = ROOT, **variables: str) -> int:
    return subprocess.call(
        [str(PYTHON), "-m", *arguments], cwd=folder, env={**os.environ, **variables}
    )


def tvex(arguments: "list[str]") -> int:
    status = module("tvex", *arguments, folder=Path.cwd(), **{CAN_INSTALL: "1"})
    if status != WANTS_EXTRA:
        return status
    install("[scan]")  # If that fails, the scans wait, and all else is graded.
    return module("tvex", *arguments, folder=Path.cwd(), **{CAN_INSTALL: ""})


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - any Python may start this file
        sys.exit("run.py: tvex needs Python 3.11 or later")
    command = arguments[0] if arguments else ""
    if not install("[dev]" if command in ("test", "lint") else ""):
        return 1
    if command == "test":
        return module("pytest", "-n", "auto", "--dist", "worksteal", *arguments[1:])
    if command == "lint":
        return max(module(*linter) for linter in LINTERS)
    return tvex(arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
