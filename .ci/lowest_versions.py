"""Prints pip constraints that hold each runtime dependency at its lower bound."""

import re
import sys
import tomllib
from pathlib import Path

PROJECT = Path(__file__).parents[1] / "pyproject.toml"

for requirement in tomllib.loads(PROJECT.read_text("utf-8"))["project"]["dependencies"]:
    bound = re.match(r"([\w.-]+)[^;]*?>=\s*([\w.]+)", requirement)
    if bound is None:
        sys.exit(f"pyproject.toml: {requirement} needs a lower bound, written with >=")
    print(f"{bound[1]}=={bound[2]}")
