"""Fuzzes the numeric kinds. Needs `pip install atheris`; run it from the project's root:

    python -m tests.fuzz.fuzz_numeric_answers -max_total_time=120 -timeout=2 CORPUS_FOLDER

The first byte of an input picks the question and the language. What it finds belongs in
tests/reading/test_limits.py.
"""

import sys

import atheris

with atheris.instrument_imports(include=["tvex.reading", "tvex.kinds"]):
    from tests.support.numeric_answers import QUESTIONS, assert_gets_a_verdict


def judge(data):
    if data:
        index, english = divmod(data[0], 2)
        typed = data[1:].decode(errors="ignore")
        assert_gets_a_verdict(QUESTIONS[index % len(QUESTIONS)], typed, "en" if english else "de")


if __name__ == "__main__":
    atheris.Setup(sys.argv, judge)
    atheris.Fuzz()
