"""Answer files of an earlier format, filled in with that release's key."""

import json
from pathlib import Path

import pytest

from tests.support.running import tvex

FROZEN = sorted((Path(__file__).parents[1] / "data" / "answers-format-1").glob("*.txt"))


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_they_still_earn_every_point(tmp_path, path):
    outcome = tvex(tmp_path, "grade", path, "--json", "--no-feedback")
    (submission,) = json.loads(outcome.out)["submissions"]
    lines = path.read_text(encoding="utf-8").splitlines()
    typed = {line.split("_")[0].replace("-", ".") for line in lines if line[0].isdigit()}
    marks = [answer for answer in submission["answers"] if answer["verdict"] != "blank"]
    assert {answer["verdict"] for answer in marks} == {"correct"}
    assert {answer["exercise"] for answer in marks} == typed
