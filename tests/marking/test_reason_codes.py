import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from tvex.kinds.verdicts import WRONG, Reason, Verdict, reason_codes
from tvex.text import Text

ROOT = Path(__file__).parents[2]
LIST_THE_CODES = """
import importlib, json, pathlib
from tvex.kinds.verdicts import reason_codes
for path in pathlib.Path("tvex").rglob("[!_]*.py"):
    importlib.import_module(".".join(path.with_suffix("").parts))
print(json.dumps(list(reason_codes())))
"""


def bundled_codes():
    """A fresh interpreter knows none of the reasons that other tests' kinds have made."""
    listed = subprocess.check_output([sys.executable, "-c", LIST_THE_CODES], cwd=ROOT)
    return {(code, verdict) for code, verdict in json.loads(listed)}


def documented_codes():
    page = (ROOT / "docs" / "marking.md").read_text(encoding="utf-8")
    table = page.partition("## Reason codes")[2].partition("|---")[2].partition("\n\n")[0]
    verdicts = []
    for row in table.splitlines()[1:]:
        named, _, codes = (re.findall(r"`([a-z-]+)`", cell) for cell in row.split("|")[1:-1])
        verdicts = named or verdicts
        yield from ((code, verdict) for verdict in verdicts for code in codes or [verdict])


def test_the_docs_list_every_reason_code_under_its_verdict_and_no_other():
    assert set(documented_codes()) == bundled_codes()


def test_reasons_may_share_a_code():
    before = reason_codes()
    first, second = (Reason("own-code", Verdict.WRONG, Text(text, text)) for text in "ab")
    variant = replace(WRONG, message=Text("c", "c"))
    assert [reason("en").message for reason in (first, second, variant)] == ["a", "b", "c"]
    assert reason_codes() == before | {("own-code", Verdict.WRONG)}
