"""A small class on paper, through `tvex grade`, against the same answers typed."""

from tests.support.handwritten_class import compare


def test_paper_gives_the_marks_of_the_typed_answers(tmp_path, monkeypatch):
    monkeypatch.setattr("tvex.parallel.cores", lambda: 1)
    counts, findings = compare(tmp_path, "2", 4, 1, exercises=["2.1", "2.4", "2.6"])
    assert counts["pages that reached their student"] == counts["pages"] >= 4
    assert counts["wrong answers"] >= 5
    assert not [name for name in counts if "lost" in name or "gained" in name], findings
    assert counts["right numbers that need no person"] >= 0.8 * counts["right numbers"] > 8
    assert counts["ticks that need no person"] == counts["ticks"] > 4
