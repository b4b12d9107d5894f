"""Lecturers copy exercise files, so these import only what later releases keep."""

import ast
import math
import re
import runpy
from importlib import import_module
from importlib.util import find_spec, resolve_name
from pathlib import Path

import pytest
import sympy

from tests.support.running import course_folder
from tvex.course.course import Course

ROOT = Path(__file__).parents[2]
FILES = [
    path
    for folder in ("exercises", "examples", "templates/course")
    for path in sorted((ROOT / folder).rglob("*.py"))
]
PUBLIC = re.compile(
    r"tvex\.(authoring|figures|kinds\.(base|forms|verdicts)|exercises\.(formulas|subject)(\.\w+)?)"
)


def imports(source, package):
    """Yields each module of tvex with a name that is taken from it, or with None."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found = [(alias.name, None) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            found = [(module, alias.name) for alias in node.names]
        else:
            continue
        yield from (pair for pair in found if pair[0].partition(".")[0] == "tvex")


def resolves(module, name):
    try:
        return hasattr(import_module(module), name) or bool(find_spec(f"{module}.{name}"))
    except ImportError:
        return False


def is_public(module, name):
    if not PUBLIC.fullmatch(module):
        return False
    if name is None:
        return True
    own = vars(import_module(module))
    if (exported := own.get("_offered", own.get("__all__"))) is not None:
        return name in exported
    # What a module merely imports is not its own to offer.
    source = Path(import_module(module).__file__).read_text(encoding="utf-8")
    borrowed = {taken for _, taken in imports(source, module.rpartition(".")[0])}
    return not name.startswith("_") and name not in borrowed and resolves(module, name)


def internal(source, package):
    return [pair for pair in imports(source, package) if not is_public(*pair)]


def test_exercise_files_import_only_public_names():
    found = {}
    for path in FILES:
        place = path.relative_to(ROOT)
        package = ".".join(["tvex", *place.parent.parts])
        if names := internal(path.read_text(encoding="utf-8"), package):
            found[place.as_posix()] = names
    assert len(FILES) > len(Course().exercise_ids)
    assert found == {}


@pytest.mark.parametrize(
    "line",
    [
        "import tvex.numeric.units",
        "from tvex.authoring.pools import right",
        "from tvex.authoring import pools",
        "from ..subject.normal import _cdf",
        "from ..subject.normal import real",
        "from ...numeric.precision import real",
        "def late():\n    from tvex.text import Text",
    ],
)
def test_an_internal_import_is_found(line):
    assert len(internal(line, "tvex.exercises.sheet_1")) == 1


def test_what_exercise_files_have_ever_imported_still_resolves():
    frozen = (ROOT / "tests" / "data" / "exercise-imports.txt").read_text(encoding="utf-8")
    pairs = [line.split() for line in frozen.splitlines() if not line.startswith("#")]
    assert ["tvex.numeric.latex", "with_figures"] in pairs
    assert [pair for pair in pairs if not resolves(*pair)] == []


def test_a_bundled_exercise_works_when_copied_as_the_guide_says(tmp_path):
    source = (ROOT / "exercises" / "sheet_4" / "ex_16_mixed_resistors.py").read_text("utf-8")
    course = Course(course_folder(tmp_path, own=source.replace("from ..", "from tvex.exercises.")))
    assert course.exercise("own").variant().solution == course.exercise("4.16").variant().solution


def test_importing_everything_replaces_no_name_that_it_once_left_alone(tmp_path):
    (tmp_path / "own.py").write_text(
        "import re\nfrom math import exp, sin\nI = 0.5\nfrom tvex.authoring import *\n"
    )
    names = runpy.run_path(tmp_path / "own.py")
    assert (names["re"], names["sin"], names["I"]) == (re, math.sin, 0.5)
    assert (names["exp"], names["cos"]) == (sympy.exp, sympy.cos)
