from dataclasses import replace

from tvex.authoring import Exercise, Lang, NameSet, Ratio, Rng, Table, Text

from ..formulas.software import coverage
from ..subject.adequacy import Criterion, Finding, headed, up_to
from ..subject.program_texts import (
    TESTS,
    ask_for_results,
    calls,
    existing_tests,
    line_set,
    needs_table,
    path_of,
    tests_for,
)
from ..subject.programs import Inputs, LinePair, Program, parse_program
from ..subject.random_programs import random_program
from ..subject.software_kinds import GoalSet, set_hint

ex = Exercise(de="Anweisungs- und Zweigabdeckung", en="Statement and branch coverage")

MOST_TESTS = 6
OUTCOMES = {"T": ("true", "wahr", "w", "ja", "yes", "then"), "F": ("false", "falsch", "nein", "no", "else")}


def statement_criterion(code: Program) -> Criterion:
    return Criterion(
        {line: str(line) for line in code.statements},
        lambda test: code.run(test).path,
        code.samples,
        Text("Nicht ausgeführte Zeilen", "Lines not executed"),
        inputs=len(code.parameters),
    )


def branch_criterion(code: Program) -> Criterion:
    return Criterion(
        {
            (each.line, line): f"{each.line}{outcome}"
            for each in code.decisions
            for line, outcome in zip(each.successors, OUTCOMES, strict=True)
        },
        lambda test: code.run(test).edges,
        code.samples,
        Text("Nicht durchlaufene Zweige", "Branches not taken"),
        inputs=len(code.parameters),
    )


def sparing_a_branch(code: Program) -> Criterion | None:
    """Returns statement coverage with only the candidates that avoid one branch, if that can be met."""
    statements = statement_criterion(code)
    for edge in [(each.line, each.otherwise) for each in code.decisions]:
        avoiding = replace(statements, candidates=[test for test, run in code.samples.items() if edge not in run.edges])
        if avoiding.is_feasible:
            return avoiding
    return None


def draw_program(rng: Rng) -> list[str]:
    def suits(code: Program) -> bool:
        sparing = statement_criterion(code).takes_thought and sparing_a_branch(code)
        if not sparing or not 1 < len(sparing.key) < MOST_TESTS - 1 or branch_criterion(code).most > MOST_TESTS:
            return False
        return any(len(run.path) < len(code.statements) - 1 for run in code.samples.values())

    return random_program(rng, rng.integer(4, 5), parameters=3, hidden=True, suits=suits)


def draw_suite(rng: Rng, code: Program) -> list[Inputs]:
    """Draws two tests with different paths that leave a statement out, or one where no two do."""
    first, *others = rng.shuffled(code.samples)
    path = code.samples[first].path
    for second in others:
        other = code.samples[second].path
        if other != path and len({*path, *other}) < len(code.statements):
            return [first, second]
    return [first]


def sparing_key(code: Program) -> list[Inputs]:
    if not (sparing := sparing_a_branch(code)):
        raise ArithmeticError("no tests were found that execute every statement and leave a branch out")
    return sparing.key


def branch_set(branches: Criterion) -> NameSet:
    names = list(map(str, branches.goals.values()))
    aliases = {
        f"{before}{name[:-1]} {word}": name
        for name in names
        for word in (name[-1], *OUTCOMES[name[-1]])
        for before in ("", "Zeile ", "line ", "Zweig ", "branch ")
    }
    aliases |= {f"{name[-1]}{name[:-1]}": name for name in names}
    return GoalSet(names, aliases, hint=set_hint(Text("Zweige", "Branches")))


def missed_branches(branches: Criterion, tests: list[Inputs]) -> list[Text | str]:
    return [branches.goals[edge] for edge in branches.missed(tests)]


def has_own_statement(code: Program, branch: LinePair) -> bool:
    return sum(target == branch[1] for _, target in code.edges) == 1


def spares_a_branch(tests: list[Inputs], statements: Criterion, branches: Criterion) -> Finding:
    if branches.missed(tests):
        return statements.check(tests)
    return 0.5, Text(
        "Diese Tests führen jede Anweisung aus, durchlaufen aber auch jeden Zweig.",
        "These tests execute every statement, but they also take every branch.",
    )


def suite_table(code: Program, branches: Criterion, suite: list[Inputs], lang: Lang) -> Table:
    rows = [
        [call, path_of(code, test), branches.names(branches.covers(test), lang)]
        for call, test in zip(calls(code, suite), suite, strict=True)
    ]
    return headed(Text("Test|Weg (Zeilen)|Zweige", "Test|Path (lines)|Branches"), rows, lang, "lww")


ex.given("program", draw_program, tex="")
ex.step("code", lambda program: parse_program(program), tex="")
ex.given("suite", draw_suite, tex="")
ex.require(lambda suite: len(suite) == 2)
ex.step("statements", statement_criterion, tex="")
ex.step("branches", branch_criterion, tex="")
ex.story(
    de=f"{TESTS.de} Als Anweisung zählt jede Zeile außer denen mit `def` und `else`. Jedes `if` hat zwei Zweige, auch "
    "ohne `else`. Steht es in Zeile 3, heißen sie `3T` (wahr) und `3F` (falsch).",
    en=f"{TESTS.en} Each line counts as a statement, except those with `def` and `else`. Each `if` has two branches, "
    "even without an `else`. For an `if` in line 3, they are called `3T` (true) and `3F` (false).",
)
ex.show(lambda code: code.listing())
ex.show(existing_tests)

with ex.part(
    de="Was liefern die vorhandenen Tests? Welche Zeilen führt keiner von ihnen aus, und welche "
    "Anweisungsabdeckung erreichen sie zusammen?",
    en="What do the existing tests return? Which lines are not executed by any of them, and what "
    "statement coverage do they achieve together?",
):
    ex.work(suite_table)
    ask_for_results(ex)
    ex.answer(
        "not_executed",
        lambda statements, suite: list(map(str, statements.missed(suite))),
        kind=line_set,
        points=0.5,
        tex="",
        de="nicht ausgeführte Zeilen",
        en="lines not executed",
    )
    n_S = ex.step("n_S", lambda code: len(code.statements), de="Anweisungen", en="statements")
    k_S = ex.step(
        "k_S", lambda n_S, not_executed: n_S - len(not_executed), de="ausgeführte Anweisungen", en="statements executed"
    )
    ex.answer(
        "C0",
        coverage(covered=k_S, goals=n_S),
        kind=Ratio(),
        percent=True,
        points=0.5,
        de="Anweisungsabdeckung",
        en="statement coverage",
    )

with ex.part(
    de="Welche Zweige durchläuft keiner dieser Tests, und welche Zweigabdeckung erreichen sie?",
    en="Which branches are not taken by any of these tests, and what branch coverage do they achieve?",
):
    not_taken = ex.answer(
        "not_taken",
        lambda branches, suite: missed_branches(branches, suite),
        kind=branch_set,
        points=0.5,
        tex="",
        de="nicht durchlaufene Zweige",
        en="branches not taken",
    )
    ex.mistake(
        not_taken,
        lambda code, branches, suite: [
            branches.goals[edge] for edge in branches.missed(suite) if has_own_statement(code, edge)
        ],
        de="Auch ein if ohne else hat einen F-Zweig.",
        en="An if without an else has an F branch too.",
    )
    n_B = ex.step("n_B", lambda code: 2 * len(code.decisions), de="Zweige", en="branches")
    k_B = ex.step("k_B", lambda n_B, not_taken: n_B - len(not_taken), de="durchlaufene Zweige", en="branches taken")
    ex.answer(
        "C1",
        coverage(covered=k_B, goals=n_B),
        kind=Ratio(),
        percent=True,
        points=0.5,
        de="Zweigabdeckung",
        en="branch coverage",
    )

with ex.part(
    de="Geben Sie Tests an, die für sich allein jede Anweisung ausführen, aber nicht jeden Zweig durchlaufen. Welche "
    "Zweige lassen Ihre Tests aus?",
    en="Give tests that, by themselves, execute every statement but do not take every branch. Which branches do your "
    "tests leave out?",
):
    ex.explain(
        de="Auslassen lässt sich nur ein Zweig ohne eigene Anweisung, also der F-Zweig eines `if` ohne `else`.",
        en="Only a branch without a statement of its own can be left out: the F branch of an `if` without an `else`.",
    )
    ex.answer(
        "statement_tests",
        sparing_key,
        kind=lambda code: up_to(MOST_TESTS, spares_a_branch, code.parameters),
        points=1.5,
        tex="",
        de="Tests",
        en="tests",
    )
    ex.work(lambda code, statements, statement_tests, lang: needs_table(code, statements, statement_tests, lang))
    ex.answer(
        "left_out",
        lambda branches, statement_tests: missed_branches(branches, statement_tests),
        kind=branch_set,
        points=0.5,
        tex="",
        de="ausgelassene Zweige",
        en="branches left out",
    )

with ex.part(
    de="Geben Sie Tests an, die für sich allein jeden Zweig durchlaufen.",
    en="Give tests that, by themselves, take every branch.",
):
    ex.answer(
        "branch_tests",
        lambda branches: branches.key,
        kind=lambda code, branches: tests_for(code, branches, MOST_TESTS),
        points=2,
        tex="",
        de="Tests",
        en="tests",
    )
    ex.work(lambda code, branches, lang: needs_table(code, branches, branches.key, lang))
    ex.explain(
        de="Volle Zweigabdeckung schließt volle Anweisungsabdeckung ein, aber nicht umgekehrt. Nur sie prüft auch die "
        "Fälle, in denen das Programm nichts tut und vielleicht etwas tun müsste.",
        en="Full branch coverage implies full statement coverage, but not vice versa. Only branch coverage also "
        "tests the cases in which the program does nothing but perhaps ought to do something.",
    )
