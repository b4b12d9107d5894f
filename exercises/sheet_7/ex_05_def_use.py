from collections.abc import Iterable

from tvex.authoring import Exercise, Lang, Ratio, Rng, Satisfying, Table, Text, Whole

from ..formulas.software import coverage
from ..subject.adequacy import Criterion, LinePairs, arrow, as_code, headed
from ..subject.program_texts import TESTS_WITH_LOOP, flow_graph, needs_table, path_of, tests_for
from ..subject.programs import Inputs, LinePair, Program, parse_program
from ..subject.random_programs import random_program

ex = Exercise(de="Def-Use-Paare", en="Def-use pairs")

MOST_TESTS = 8


def variable_of(code: Program) -> str:
    return code.statements[code.entry].defines


def pair_criterion(code: Program, pairs: Iterable[LinePair]) -> Criterion:
    return Criterion(
        {pair: arrow(pair) for pair in pairs},
        lambda test: code.pairs_on(code.run(test), variable_of(code)),
        code.samples,
        Text("Nicht abgedeckte Paare", "Pairs not covered"),
        inputs=len(code.parameters),
    )


def draw_program(rng: Rng) -> list[str]:
    def suits(code: Program) -> bool:
        pairs = code.def_use_pairs(variable_of(code))
        if not 7 <= len(pairs) <= 12:
            return False
        criterion = pair_criterion(code, pairs)
        return criterion.is_feasible and criterion.most <= MOST_TESTS and criterion.takes_thought

    return random_program(rng, 3, loop=True, suits=suits)


def draw_test(rng: Rng, code: Program) -> Inputs:
    """Draws a test that enters the loop, and whose path is among the shorter half of those."""
    looping = [test for test, run in code.samples.items() if len(set(run.path)) < len(run.path)]
    looping.sort(key=lambda test: len(code.samples[test].path))
    return rng.choice(looping[: len(looping) // 2 + 1])


def pair_list(code: Program) -> LinePairs:
    hint = Text(
        "Schreiben Sie `d->v; d->v; …` mit den Zeilen von Definition und Verwendung. Jedes falsche Paar hebt ein "
        "richtiges auf.",
        "Write `d->u; d->u; …` with the lines of the definition and the use. Each wrong pair cancels a right one.",
    )
    variable = variable_of(code)
    pairs = code.def_use_pairs(variable)

    def advise(pair: tuple[int, ...]) -> Text | None:
        if pair in pairs:
            round_the_loop = Text(
                "Über die Schleife verwendet der nächste Durchlauf den Wert aus dem vorigen.",
                "In a loop, each pass uses the value from the pass before.",
            )
            return round_the_loop if pair[0] >= pair[1] else None
        definition, use = map(code.statements.get, pair)
        if not (definition and use and definition.defines == variable and variable in use.uses):
            return Text(
                f"Die erste Zeile eines Paars muss {variable} definieren, die zweite verwenden.",
                f"A pair's first line must define {variable}, and its second must use it.",
            )
        return Text(
            "Ein Paar braucht einen Weg, auf dem keine andere Definition den Wert überschreibt.",
            "A pair needs a path on which no other definition overwrites the value.",
        )

    return LinePairs(pairs, hint, advise=advise)


def use_table(code: Program, pairs: list[LinePair], lang: Lang) -> Table:
    rows = [
        [str(line), f"`{code.lines[line - 1].strip()}`", ", ".join(str(use) for start, use in pairs if start == line)]
        for line in dict(pairs)
    ]
    return headed(
        Text("Zeile|Definition|erreicht die Verwendung in", "Line|Definition|Reaches the use in"), rows, lang, "rll"
    )


def covered_pairs(code: Program, test: Inputs) -> list[LinePair]:
    return sorted(code.pairs_on(code.run(test), variable_of(code)))


def trace(code: Program, test: Inputs, lang: Lang) -> str:
    path, pairs = path_of(code, test), ", ".join(map(arrow, covered_pairs(code, test)))
    return Text(
        f"Der Test durchläuft die Zeilen {path}. Zu jeder Verwendung gehört die letzte Definition davor: {pairs}.",
        f"The test goes through the lines {path}. Each use goes with the last definition before it: {pairs}.",
    )[lang]


def own_criterion(code: Program, pairs: list[LinePair]) -> Criterion:
    """Returns the criterion for the real ones among a student's pairs.

    It is that for all pairs if they are under two thirds, or leave under half of the work that takes thought.
    """
    real = pair_criterion(code, code.def_use_pairs(variable_of(code)))
    own = pair_criterion(code, [pair for pair in real.goals if pair in pairs])
    return own if 3 * len(own.goals) >= 2 * len(real.goals) and 2 * own.beyond_chance >= real.beyond_chance else real


def own_count(code: Program, pairs: list[LinePair]) -> int:
    """Returns how many pairs a student has listed, unless they hold under half of the real ones."""
    real = code.def_use_pairs(variable_of(code))
    if 2 * len(set(pairs).intersection(real)) < len(real):
        raise ArithmeticError("the pairs are far from the program's")
    return len(set(pairs))


def covering_tests(code: Program, all_uses: Criterion) -> Satisfying:
    return tests_for(code, all_uses, MOST_TESTS)


ex.given("program", draw_program, tex="")
ex.step("code", lambda program: parse_program(program), tex="")
ex.given("test", draw_test, tex="")
ex.step("name", lambda code: as_code(variable_of(code)), tex="")
ex.step("call", lambda code, test: as_code(code.call(test)), tex="")
ex.story(de=TESTS_WITH_LOOP.de, en=TESTS_WITH_LOOP.en)
ex.show(lambda code: code.listing())
ex.story(
    de="Eine Zeile *definiert* die Variable {name}, wenn sie ihr einen Wert zuweist. Sie *verwendet* sie, wenn sie "
    "ihren Wert liest: in einer Rechnung, einer Bedingung oder bei `return`. Tut sie beides, liest sie zuerst. Eine "
    "Definition und eine Verwendung bilden ein Def-Use-Paar, wenn ein Weg von der einen zur anderen führt, auf dem "
    "dazwischen keine Definition liegt. Ein Test deckt das Paar ab, wenn er einen solchen Weg durchläuft. Eine "
    "Bedingung zählt als eine einzige Verwendung, ob sie wahr oder falsch ist.",
    en="A line *defines* the variable {name} if it assigns a value to it. It *uses* it if it reads its value: in a "
    "calculation, in a condition or at `return`. If it does both, it reads first. A definition and a use form a "
    "def-use pair if a path leads from one to the other with no definition in between. A test covers the pair if "
    "it takes such a path. A condition counts as a single use, whether it is true or false.",
)

with ex.part(
    de="Nennen Sie alle Def-Use-Paare von {name} mit ihren Zeilennummern.",
    en="List all def-use pairs of {name} by their line numbers.",
):
    ex.explain(
        de="Von jeder Definition aus folgt man allen Kanten des Kontrollflussgraphen bis zur nächsten Definition. Über "
        "die Schleife kann eine Zeile auch sich selbst oder eine frühere erreichen.",
        en="From each definition, follow all edges of the control flow graph as far as the next definition. Through "
        "the loop, a line can also reach itself or an earlier one.",
    )
    ex.work(lambda code: flow_graph(code))
    ex.answer(
        "pairs",
        lambda code: code.def_use_pairs(variable_of(code)),
        kind=pair_list,
        points=2.5,
        tex="",
        de="Paare",
        en="pairs",
    )
    ex.work(use_table)

with ex.part(
    de="Was liefert der Test {call}, und welchen Anteil der Paare deckt er ab?",
    en="What does the test {call} return, and what share of the pairs does it cover?",
):
    ex.work(trace)
    ex.answer(
        "result",
        lambda code, test: code.run(test).result,
        kind=Whole(),
        points=0.5,
        tex="",
        de="Rückgabewert",
        en="return value",
    )
    k = ex.step(
        "k",
        lambda code, test, pairs: len(set(pairs).intersection(covered_pairs(code, test))),
        de="abgedeckte Paare",
        en="pairs covered",
    )
    n = ex.step("n", own_count, de="Anzahl der Paare", en="number of pairs")
    ex.answer(
        "C_DU",
        coverage(covered=k, goals=n),
        kind=Ratio(),
        percent=True,
        de="Abdeckung der Def-Use-Paare",
        en="coverage of the def-use pairs",
    )

with ex.part(
    de="Geben Sie Tests an, die für sich allein alle Def-Use-Paare von {name} abdecken.",
    en="Give tests that, by themselves, cover all def-use pairs of {name}.",
):
    ex.step("all_uses", own_criterion, tex="")
    ex.answer("tests", lambda all_uses: all_uses.key, kind=covering_tests, points=2, tex="", de="Tests", en="tests")
    ex.work(lambda code, all_uses, lang: needs_table(code, all_uses, all_uses.key, lang))
    ex.explain(
        de="So kommt jeder zugewiesene Wert an jeder Stelle an, die ihn lesen kann. Das verlangt bestimmte Folgen von "
        "Zweigen, etwa einen zweiten Schleifendurchlauf, die eine Zweigabdeckung nicht braucht.",
        en="This way, each assigned value reaches every place that can read it. That takes certain sequences of "
        "branches, such as a second pass through the loop, which branch coverage does not need.",
    )
