"""Fuzzes the kinds that read mathematics. Needs `pip install atheris`; run it from the root:

    python -m tests.fuzz.fuzz_answers -max_total_time=120 -timeout=5 CORPUS_FOLDER

The first byte of an input picks the question and the language. An empty folder is filled with
typings to start from. What it finds belongs in tests/reading/test_limits.py.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["tvex.reading", "tvex.kinds"]):
    from tests.support import mathematical_answers, numeric_answers

QUESTIONS = [*mathematical_answers.QUESTIONS, *numeric_answers.QUESTIONS]


def judge(data):
    if data:
        index, english = divmod(data[0], 2)
        typed = data[1:].decode(errors="ignore")
        question = QUESTIONS[index % len(QUESTIONS)]
        numeric_answers.assert_gets_a_verdict(question, typed, "en" if english else "de")


def seed(corpus):
    if not any(corpus.iterdir()):
        for index, typings in enumerate(mathematical_answers.TYPINGS):
            for place, typed in enumerate(typings):
                (corpus / f"{index}-{place}").write_bytes(bytes([2 * index]) + typed.encode())


if __name__ == "__main__":
    seed(Path(sys.argv[-1]))
    atheris.Setup(sys.argv, judge)
    atheris.Fuzz()
