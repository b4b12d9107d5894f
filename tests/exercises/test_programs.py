"""The model of programs, against Python itself."""

import json
import random

import pytest
from tvex.exercises.subject.mutants import Mutant, mutants_of
from tvex.exercises.subject.programs import MOST_ROUNDS, parse_program
from tvex.exercises.subject.random_programs import random_program

from tests.support.python_oracle import Oracle
from tvex.authoring import Rng

LOOP = [
    "def f(x, y):",
    "    r = 1",
    "    while x > 0:",
    "        if not (y < 0 or y == 7):",
    "            r = r + y",
    "        else:",
    "            r = -2",
    "        x = x - 1",
    "    return r",
]
CAPPED = ["def f(x):", "    if x > 9:", "        x = 9", "    return x"]


def test_the_graph_and_the_pairs_of_a_loop():
    program = parse_program(LOOP)
    assert program.edges == [(2, 3), (3, 4), (3, 9), (4, 5), (4, 7), (5, 8), (7, 8), (8, 3)]
    assert program.def_use_pairs("r") == [(2, 5), (2, 9), (5, 5), (5, 9), (7, 5), (7, 9)]
    assert program.pairs_on(program.run((2, 3)), "r") == {(2, 5), (5, 5), (5, 9)}
    assert program.run((1, 7)).result == -2


def test_a_run_stops_after_the_stated_rounds():
    program = parse_program(LOOP)
    assert program.run((MOST_ROUNDS, 1)).result == MOST_ROUNDS + 1
    assert program.run((MOST_ROUNDS + 1, 1)).path == ()


@pytest.mark.parametrize("seed", range(20))
def test_random_programs_run_as_in_python(seed):
    lines = random_program(Rng(seed), 2 + seed % 4, parameters=3, loop=seed % 2, capped=seed % 3)
    program, oracle = parse_program(json.loads(json.dumps(lines))), Oracle(lines)
    chance = random.Random(seed)
    for _ in range(20):
        test = [chance.randint(-20, 130) for _ in range(3)]
        run = program.run(test)
        assert (list(run.path), run.result) == (oracle.path(test), oracle.result(test))
    assert set(program.edges) == oracle.edges(program.samples)


def test_programs_differ_in_structure():
    graphs = {tuple(parse_program(random_program(Rng(seed), 4)).edges) for seed in range(40)}
    assert len(graphs) > 30


@pytest.mark.parametrize(
    "line",
    [
        "    x = x * x",
        "    x = print(x)",
        "    x = x ** 9",
        "    import os",
        "    x = 1; x = 2",
        "    x = 'a'",
        "    x = (",
        "    x = " + "-" * 200 + "1",
    ],
)
def test_anything_beyond_the_small_language_is_refused(line):
    with pytest.raises(ValueError, match="program"):
        parse_program(["def f(x):", line, "    return x"])


@pytest.mark.parametrize(
    ("text", "equivalent"),
    [
        ("if x >= 10:", True),
        ("if x >= 9:", True),
        ("if x > 8:", True),
        ("if x >= 8:", False),
        ("if x > 10:", False),
        ("if x <= 9:", False),
        ("if x == 9:", False),
    ],
)
def test_which_mutants_of_a_cap_are_equivalent(text, equivalent):
    mutant = Mutant(parse_program(CAPPED), 2, text)
    assert mutant in mutants_of(mutant.original)
    assert mutant.is_equivalent == equivalent
    assert any(mutant.is_killed_by([x]) for x in range(20)) != equivalent
