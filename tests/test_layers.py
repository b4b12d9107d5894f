import re
from pathlib import Path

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
