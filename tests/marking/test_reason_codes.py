import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
DEFINITION = re.compile(r'(?:\bReason|\bProblem|\bquoting|= _wrong|= \w*review\w*)\(\s*"([a-z-]+)"')


def test_the_docs_list_every_reason_code_and_no_other():
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "tvex").rglob("*.py"))
    defined = {code for source in sources for code in DEFINITION.findall(source)}
    page = (ROOT / "docs" / "marking.md").read_text(encoding="utf-8")
    table = page.partition("## Reason codes")[2].partition("|---")[2].partition("\n\n")[0]
    assert set(re.findall(r"`([a-z-]+)`", table)) - {"partial", "review"} == defined
