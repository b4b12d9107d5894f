"""Prints pip constraints that hold each dependency, or those of an extra, at its lower bound."""

import re
import sys
import tomllib
from pathlib import Path

PROJECT = Path(__file__).parents[1] / "pyproject.toml"

project = tomllib.loads(PROJECT.read_text("utf-8"))["project"]
listed = project["optional-dependencies"][sys.argv[1]] if sys.argv[1:] else project["dependencies"]
for requirement in listed:
    bound = re.match(r"([\w.-]+)[^;]*?>=\s*([\w.]+)", requirement)
    if bound is None:
        sys.exit(f"pyproject.toml: {requirement} needs a lower bound, written with >=")
    print(f"{bound[1]}=={bound[2]}")
