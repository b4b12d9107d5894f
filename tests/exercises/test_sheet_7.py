"""Sheet 7's marks, against oracles that run the programs in Python and try everything."""

import random
import re
from collections import Counter
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np
import pytest

import tvex
from tests.support.python_oracle import Oracle
from tvex.compose.problems import ProblemComposer
from tvex.sheets.generating import variant_label
from tvex.sheets.sheet import Sheet
from tvex.typeset.terminal import to_text

SEEDS = (None, 1, 2)
each_seed = pytest.mark.parametrize("seed", SEEDS)


@cache
def variant_of(exercise, seed):
    return tvex.exercise(exercise).variant(seed)


def typed(tests):
    return "; ".join(f"({', '.join(map(str, test))})" for test in tests)


def holds(value, comparison):
    sign, limit = comparison.split()[-2:]
    return "=" in sign if value == int(limit) else (value < int(limit)) == ("<" in sign)


def mark(variant, name, text, **earlier):
    return variant.grade({**earlier, name: text}, "en")[name]


def assert_marked_like(variant, name, is_adequate, pools=None, trials=14):
    """Changes the key at random, and expects full points exactly where the oracle does."""
    chance, key = random.Random(name), variant.key.values[name]
    most = variant.key.kinds[name].most
    pools = pools or [
        [*{value + step for value in column for step in (-1, 0, 1)}, -(10**6), 0, 150]
        for column in zip(*key, strict=True)
    ]
    sets = [key, key[1:] or [tuple(pool[-1] for pool in pools)]]
    for _ in range(trials):
        tests = [list(test) for test in chance.sample(key, len(key))]
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(pools))
            chance.choice(tests)[place] = chance.choice(pools[place])
        extra = [list(map(chance.choice, pools)) for _ in range(chance.randint(0, most - len(key)))]
        sets.append(list(map(tuple, tests + extra)))
    marks = [mark(variant, name, typed(tests)) for tests in sets]
    expected = list(map(is_adequate, sets))
    assert expected[:2] == [True, False]
    assert [each.points == each.max_points for each in marks] == expected
    assert {each.verdict for each in marks} <= {"correct", "partial", "wrong"}


def price_by_the_text(variant):
    """Reads the specification off the English sheet."""
    text = " ".join(to_text([ProblemComposer(variant, "en").task()]).split())
    rows = re.findall(r"(more than|at least) (\d+) and (at most|less than) (\d+) (\d+)", text)
    most = int(re.search(r"up to and including (\d+)", text)[1])
    prices = {
        value: int(price)
        for lower, low, upper, high, price in rows
        for value in range(int(low) + (lower == "more than"), int(high) + (upper == "at most"))
    }
    return prices, most


@each_seed
def test_classes_and_boundaries(seed):
    variant = variant_of("7.1", seed)
    prices, most = price_by_the_text(variant)

    def graded(value):
        return prices.get(value, "low" if value < min(prices) else "high")

    def expected(value, count):
        return prices[value] * count if value in prices and 1 <= count <= most else -1

    def is_adequate(tests):
        alone = {
            count > most for value, count in tests if value in prices and not 0 < count <= most
        }
        met = {graded(value) for value, count in tests if 1 <= count <= most}
        return met == {"low", "high", *prices.values()} and alone == {True, False}

    assert_marked_like(variant, "class_tests", is_adequate)
    values = range(-5, 400)
    edges = [v for v in values if len({graded(v - 1), graded(v), graded(v + 1)}) > 1]
    assert variant.key.values["boundaries"] == edges
    assert variant.key.values["n_classes"] == len(set(prices.values())) + 5
    assert variant.key.values["expected"] == [expected(*test) for test in variant.given["samples"]]
    program = Oracle(variant.given["program"])
    assert len([v for v in values if program.result((v, 1)) != expected(v, 1)]) == 1
    for test in product(edges, (0, most)):
        reveals = program.result(test) != expected(*test)
        assert mark(variant, "revealing", typed([test])).points == reveals


@each_seed
def test_graph_and_basis_paths(seed):
    variant = variant_of("7.2", seed)
    program, solution = Oracle(variant.given["program"]), variant.key.values
    edges = sorted(program.edges(solution["basis"]))
    decisions = sum(line.split()[0] in ("if", "while") for line in program.lines)
    assert sorted(solution["edges"]) == edges
    assert [solution[n] for n in "NEV"] == [len(program.statements), len(edges), decisions + 1]

    def is_adequate(tests):
        counts = [Counter(pairwise(program.path(test))) for test in tests]
        return np.linalg.matrix_rank([[c[edge] for edge in edges] for c in counts]) > decisions

    assert_marked_like(variant, "basis", is_adequate)


@each_seed
def test_statements_and_branches(seed):
    variant = variant_of("7.3", seed)
    program, suite = Oracle(variant.given["program"]), variant.given["suite"]
    decisions = {n for n, line in enumerate(program.lines, 1) if line.split()[0] == "if"}

    def lines_missed(tests):
        return program.statements - {line for test in tests for line in program.path(test)}

    def branches_missed(tests):
        taken = {f"{a}{'T' if b == a + 1 else 'F'}" for a, b in program.edges(tests)}
        return {f"{line}{outcome}" for line in decisions for outcome in "TF"} - taken

    solution = variant.key.values
    assert solution["results"] == list(map(program.result, suite))
    assert set(map(int, solution["not_executed"])) == lines_missed(suite)
    assert set(solution["not_taken"]) == branches_missed(suite)
    assert variant.solution["C0"] == pytest.approx(
        1 - len(lines_missed(suite)) / len(program.statements)
    )
    assert variant.solution["C1"] == pytest.approx(
        1 - len(branches_missed(suite)) / len(decisions) / 2
    )
    assert_marked_like(variant, "branch_tests", lambda tests: not branches_missed(tests))
    assert_marked_like(
        variant, "statement_tests", lambda t: bool(branches_missed(t)) and not lines_missed(t)
    )
    own = solution["statement_tests"][:1]
    left_out = mark(
        variant, "left_out", ", ".join(branches_missed(own)), statement_tests=typed(own)
    )
    assert left_out.verdict == "correct"


@each_seed
def test_mcdc(seed):
    variant = variant_of("7.4", seed)
    program = Oracle(variant.given["program"])
    conditions = re.findall(r"\w+ ([<>]=? \d+)", program.lines[1])

    def truth(test):
        return [holds(value, c) for value, c in zip(test, conditions, strict=True)]

    def shown(tests):
        differing = (
            [name for name, a, b in zip("ABCD", truth(one), truth(other), strict=True) if a != b]
            for one, other in combinations(tests, 2)
            if program.result(one) != program.result(other)
        )
        return sorted({names[0] for names in differing if len(names) == 1})

    assert variant.key.values["shown"] == shown(variant.given["suite"])
    assert len(variant.key.values["tests"]) == 5
    assert_marked_like(variant, "tests", lambda tests: len(shown(tests)) == 4)


@each_seed
def test_def_use_pairs(seed):
    variant = variant_of("7.5", seed)
    program = Oracle(variant.given["program"])
    name = program.lines[1].split()[0]
    defines = {n for n, line in enumerate(program.lines, 1) if line.split()[:2] == [name, "="]}
    uses = {n for n, line in enumerate(program.lines, 1) if name in line.split()[1:]}

    def covered(tests):
        return {
            (next(line for line in reversed(path[:place]) if line in defines), use)
            for path in map(program.path, tests)
            for place, use in enumerate(path)
            if use in uses
        }

    grid = product([*range(12), *range(13, 140, 9)], repeat=2)
    pairs = covered([*variant.key.values["tests"], *grid])
    assert set(variant.key.values["pairs"]) == pairs
    assert variant.solution["C_DU"] == pytest.approx(
        len(covered([variant.given["test"]])) / len(pairs)
    )
    assert_marked_like(variant, "tests", lambda tests: covered(tests) == pairs)


@each_seed
def test_mutants(seed):
    variant = variant_of("7.6", seed)
    program, suite = Oracle(variant.given["program"]), variant.given["suite"]
    mutants = {
        f"M{n}": program.changed(*each) for n, each in enumerate(variant.given["changes"], 1)
    }

    def killed(tests):
        return [
            n for n, m in mutants.items() if any(m.result(t) != program.result(t) for t in tests)
        ]

    killable = killed(list(product([-(10**9), *range(-5, 135), 10**9], repeat=2)))
    assert variant.key.values["equivalent"] == [name for name in mutants if name not in killable]
    assert variant.key.values["killed"] == killed(suite) != []
    assert variant.solution["MS"] == pytest.approx(len(killed(suite)) / len(killable))
    assert_marked_like(variant, "tests", lambda tests: killed([*suite, *tests]) == killable)


@each_seed
def test_rules_and_pairs(seed):
    variant = variant_of("7.7", seed)
    given, solution = variant.given, variant.key.values
    patterns = [rule.replace("-", ".") for rule in given["rules"]]

    def applying(test):
        tests = zip(test, given["conditions"], strict=True)
        word = "".join(str(holds(v, c))[0] for v, c in tests)
        return [pattern for pattern in patterns if re.fullmatch(pattern, word)]

    words = map("".join, product("TF", repeat=4))
    assert solution["n_ruled"] == sum(bool(re.fullmatch("|".join(patterns), w)) for w in words)
    for test in product((0, 1000), repeat=4):
        assert mark(variant, "gap", typed([test])).points == (not applying(test))
    assert_marked_like(
        variant, "rule_tests", lambda t: {r for test in t for r in applying(test)} == set(patterns)
    )

    def pairs(tests):
        return {pair for test in tests for pair in combinations(test, 2)}

    values = [setting[1:] for setting in given["settings"]]
    every = list(product(*values))
    assert (solution["n_configurations"], solution["n_pairs"]) == (len(every), len(pairs(every)))
    assert_marked_like(variant, "pairwise_tests", lambda t: pairs(t) == pairs(every), values)
    assert variant.key.kinds["pairwise_tests"].most < len(every)


@each_seed
def test_transitions(seed):
    variant = variant_of("7.8", seed)
    arrows, most = variant.given["transitions"], variant.given["most_events"]

    def taken(tests):
        found = set()
        for test in tests:
            state = "S0"
            for event in test:
                for number, arrow in enumerate(arrows):
                    if arrow[:2] == [state, event]:
                        state = arrow[2]
                        found.add(number)
                        break
        return found

    assert variant.key.values["k"] == len(taken([variant.given["events"]]))
    assert variant.key.values["n_pairs"] == sum(a[2] == b[0] for a in arrows for b in arrows)
    chance = random.Random(seed)
    key = list(map("".join, variant.key.values["tests"]))
    assert mark(variant, "tests", "; ".join(key)).verdict == "correct"
    for _ in range(30):
        place, put = chance.randrange(len(key[0])), chance.choices("abc", k=chance.randint(0, 8))
        tests = [key[0][:place] + "".join(put) + key[0][place + chance.randint(0, 1) :], *key[1:]]
        is_adequate = len(taken(tests)) == len(arrows) and len("".join(tests)) <= most
        assert (mark(variant, "tests", "\n".join(tests)).verdict == "correct") == is_adequate


def test_the_solution_takes_the_fewest_events():
    arrows = [["S0", "a", "S1"], ["S0", "b", "S0"], ["S1", "a", "S1"]]
    variant = tvex.exercise("7.8").variant(given={"transitions": arrows})
    assert variant.key.kinds["tests"].show(variant.key.values["tests"], "de") == "`baa`"


@pytest.mark.parametrize(
    ("exercise", "name"),
    [
        ("7.2", "basis"),
        ("7.3", "statement_tests"),
        ("7.3", "branch_tests"),
        ("7.5", "tests"),
        ("7.6", "tests"),
    ],
)
def test_tests_chosen_without_reading_earn_little(exercise, name):
    chance, shares = random.Random(0), []
    for seed, pool in product(SEEDS, ((0, 100), range(40), range(0, 150, 5))):
        variant = variant_of(exercise, seed)
        width = len(variant.key.values[name][0])
        marked = mark(variant, name, typed(chance.choices(pool, k=width) for _ in range(6)))
        shares.append(marked.points / marked.max_points)
    assert max(shares) < 1
    assert np.mean(shares) < 0.2


@pytest.mark.parametrize("words", ["10", "TF", "wf", ("True, ", "False, "), ("wahr ", "falsch ")])
def test_truth_values_in_letters(words):
    variant = variant_of("7.4", 1)
    rows = [f"{bits:04b}" for bits in variant.key.values["truth_values"]]
    cells = ["".join(words[bit == "0"] for bit in row).strip(", ") for row in rows]
    assert mark(variant, "truth_values", cells).verdict == "correct"
    assert mark(variant, "truth_values", [cells[1], *cells[1:]]).verdict == "partial"


@pytest.mark.parametrize(("exercise", "label"), [("7.8", "Feste Variante"), ("2.2", "Vorlesung")])
def test_only_the_courses_givens_are_labelled_so(exercise, label):
    sheet = Sheet(None, "de", (variant_of(exercise, None),))
    assert label in variant_label(None, sheet)


LOOP = [
    "def f(x, y):",
    "    r = 1",
    "    if y > 5:",
    "        r = r + 2",
    "    while x > 0:",
    "        r = r + 3",
    "        x = x - 1",
    "    return r",
]
BRANCHING = [
    *LOOP[:4],
    "    if x < 3:",
    "        r = 7",
    "    else:",
    "        r = 8",
    "    return r",
]
DECISION = [
    "def f(a, b, c, d):",
    "    if (a > 5 or b > 5) and (c > 5 or d > 5):",
    "        return 1",
    "    return 0",
]
GIVEN = {
    "7.1": {
        "function": "fare",
        "limits": [[3, True], [18, True], [65, False]],
        "prices": [2, 5],
        "most_items": 9,
        "samples": [[18, 2]],
    },
    "7.2": {"program": LOOP},
    "7.3": {"program": BRANCHING, "suite": [[0, 0], [0, 9]]},
    "7.4": {"program": DECISION},
    "7.5": {"program": LOOP, "test": [1, 0]},
    "7.6": {
        "program": [*LOOP[:4], "    if x > 2:", "        r = r + 4", "    return r"],
        "suite": [[0, 0], [9, 9]],
        "changes": [[2, "r = 2"], [3, "if y >= 5:"], [3, "if y >= 6:"], [5, "if x > 3:"]],
    },
    "7.8": {"transitions": [["S0", "a", "S1"], ["S0", "b", "S0"], ["S1", "a", "S1"]]},
}
EDGES = "2->3; 3->4; 3->5; 4->5; 5->6; 5->8; 6->7"
PAIRS = "2->4, 2->6, 2->8, 4->6, 4->8, 6->8"
MASKING = "(9,0,9,0); (0,9,0,9); (0,0,9,9); (9,9,0,0)"


@pytest.mark.parametrize(
    ("exercise", "answers", "verdict", "share", "words"),
    [
        ("7.1", {"class_tests": "(5, 1); (30, 1); (0, 0)"}, "partial", 3 / 7, "masks the other"),
        ("7.1", {"boundaries": "3, 18, 65"}, "partial", 0.5, "missing: 2, 17, 66."),
        ("7.1", {"boundaries": "3; 17; 18; 65"}, "partial", 0.8, "two invalid values"),
        ("7.2", {"edges": EDGES}, "partial", 5 / 6, "always leads back"),
        ("7.2", {"edges": EDGES + "; 7->8"}, "partial", 2 / 3, "always leads back"),
        ("7.2", {"edges": EDGES, "E": "7"}, "follow-through", 1, ""),
        ("7.1", {"boundaries": "2-3, 17–18, 65 - 66"}, "correct", 1, ""),
        ("7.1", {"boundaries": "2-3, 17-65, 66"}, "review", 0, ""),
        ("7.1", {"revealing": "3"}, "review", 0, "(age, tickets)"),
        ("7.2", {"edges": "2->3->4->5->6->7->5; 3->5->8"}, "correct", 1, ""),
        ("7.2", {"edges": "2→3, 3→4,5, 4→5, 5→{6, 8}\n6→7→5"}, "correct", 1, ""),
        ("7.2", {"edges": "2->3->4"}, "wrong", 0, "Missing: 3→5"),
        ("7.2", {"edges": "2 3 4"}, "review", 0, "2->3; 3->4"),
        ("7.2", {"edges": "2->3; 3->4; 2->4", "N": "3"}, "wrong", 0, ""),
        ("7.2", {"edges": "2->3; 3->4; 2->4", "N": "3", "E": "3"}, "wrong", 0, ""),
        ("7.2", {"N": "8", "E": "9"}, "follow-through", 1, "same error"),
        ("7.2", {"edges": EDGES, "E": "8"}, "correct", 1, ""),
        ("7.2", {"basis": "(0, 0); (1, 0); (2, 0)"}, "partial", 0.5, "before it: Test 3."),
        ("7.2", {"basis": "(0, 0); (0, 9); (999, 0)"}, "partial", 0.5, "200 times: Test 3."),
        ("7.2", {"V": "2", "basis": "(0, 0); (1, 0)"}, "follow-through", 1, ""),
        ("7.2", {"V": "1", "basis": "(0, 0)"}, "wrong", 0, "1 of 3"),
        ("7.3", {"not_executed": "Zeile 8"}, "correct", 1, ""),
        ("7.3", {"not_executed": "4 und 8", "C0": "5/7"}, "follow-through", 1, ""),
        ("7.3", {"not_executed": "4-8"}, "wrong", 0, "belong: 4, 5, 6."),
        ("7.3", {"not_executed": "6-8", "C0": "5/7"}, "follow-through", 1, ""),
        ("7.3", {"not_executed": "keine", "C0": "100 %"}, "wrong", 0, ""),
        ("7.3", {"C0": "86 %"}, "correct", 1, ""),
        ("7.3", {"C0": "0.857"}, "correct", 1, ""),
        ("7.3", {"C0": "13/15"}, "wrong", 0, "numerator"),
        ("7.3", {"C0": "85 %"}, "wrong", 0, "numerator"),
        ("7.3", {"not_taken": "line 5 false"}, "correct", 1, ""),
        ("7.3", {"branch_tests": "(0, 9); (5, 9)"}, "partial", 0.5, "not taken: 3F."),
        ("7.3", {"branch_tests": "(0, 9)"}, "wrong", 0, "3F, 5F"),
        ("7.3", {"statement_tests": "(0, 9); (5, 0)"}, "partial", 0.5, "also take every branch"),
        ("7.3", {"statement_tests": "(0, 9); (5, 0)", "left_out": "3F"}, "wrong", 0, ""),
        ("7.4", {"tests": MASKING}, "partial", 0.5, "may change: A, B, C, D."),
        ("7.4", {"tests": "(9,0,9,0); (0,0,0,9)"}, "partial", 1 / 8, "may change: A."),
        ("7.4", {"tests": "(1,0,1,0); (0,0,1,0)"}, "partial", 1 / 8, "truth values"),
        ("7.5", {"pairs": PAIRS}, "partial", 6 / 7, "the pass before"),
        ("7.5", {"pairs": PAIRS + ", 6->6, 2->3"}, "partial", 6 / 7, "must use it"),
        ("7.5", {"pairs": PAIRS, "C_DU": "2/6"}, "follow-through", 1, ""),
        ("7.5", {"tests": "(0,0); (1,0); (0,9); (1,9)"}, "partial", 5 / 6, "covered: 6→6."),
        ("7.5", {"pairs": PAIRS, "tests": "(0,0); (1,0); (0,9); (1,9)"}, "follow-through", 1, ""),
        ("7.5", {"pairs": "2->4,6,8; 4->6,8; 6->6,8"}, "correct", 1, ""),
        ("7.5", {"pairs": "2->6; 2->3", "C_DU": "1/2"}, "wrong", 0, ""),
        ("7.5", {"pairs": "2->8", "tests": "(0,0)"}, "wrong", 0, "not covered"),
        ("7.6", {"MS": "25 %"}, "partial", 0.5, "denominator"),
        ("7.6", {"killed": "1, 2", "MS": "2/3"}, "follow-through", 1, ""),
        ("7.6", {"tests": "(0, 5)"}, "partial", 0.5, "Not killed: M4."),
        ("7.6", {"killed": "M1, M4", "tests": "(0, 5)"}, "follow-through", 1, ""),
        (
            "7.6",
            {"killed": "M3, M4", "equivalent": "none", "tests": "(0, 5)"},
            "partial",
            0.5,
            "M4",
        ),
        ("7.6", {"killed": "1, 2, 3, 4", "equivalent": "none", "MS": "1"}, "wrong", 0, ""),
        ("7.6", {"killed": "M1, M2, M4", "tests": "(0, 0)"}, "wrong", 0, "M2, M4"),
        ("7.8", {"tests": "b, c, a, a"}, "correct", 1, ""),
        ("7.8", {"tests": "ba; ac"}, "partial", 0.5, "S1→S1 on a. Each test starts in S0"),
        ("7.8", {"tests": "baa" + "c" * 15}, "partial", 0.5, "9 events are allowed"),
    ],
)
def test_what_a_student_is_told(exercise, answers, verdict, share, words):
    variant = tvex.exercise(exercise).variant(given=GIVEN[exercise])
    last = variant.grade(answers, "en")[list(answers)[-1]]
    assert last.verdict == verdict
    assert last.points == pytest.approx(share * last.max_points, abs=1e-3)
    assert words in last.message
