import ast
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from tvex import classroom

ROOT = Path(__file__).parents[1]


def test_a_package_imports_only_from_those_listed_before_it():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    rows = page.partition("| In `tvex/` |")[2].partition("\n\n")[0].splitlines()[2:]
    order = [name for row in rows for name in re.findall(r"`(\w+)`", row.split("|")[1])]
    assert set(order) == {path.parent.name for path in ROOT.glob("tvex/*/__init__.py")}
    for place, package in enumerate(order):
        for path in (ROOT / "tvex" / package).rglob("*.py"):
            imported = re.findall(r"(?:from|import) tvex\.(\w+)", path.read_text(encoding="utf-8"))
            assert set(imported).isdisjoint([*order[place + 1 :], "exercises"]), path


def test_the_classroom_offers_each_name_from_its_own_module():
    source = (ROOT / "tvex" / "classroom" / "__init__.py").read_text(encoding="utf-8")
    imports = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom)]
    homes = {each.name: node.module for node in imports for each in node.names}
    for name in classroom.__all__:
        assert getattr(classroom, name) is getattr(import_module(homes[name]), name)


def test_reports_and_exceptions_load_no_engine():
    names = "copy_flags, exam_grades, overview, reports, student_record, waiting_files, excuse"
    script = f"import sys; from tvex.classroom import {names}; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
