from functools import lru_cache

from tvex.authoring import Exercise, Lang, Rng, Table, Text, Whole

from ..formulas.software import cyclomatic_by_decisions, cyclomatic_number
from ..subject.adequacy import Finding, LinePairs, arrow, headed, listing, sentences, up_to
from ..subject.blind_tests import LEAST_BEYOND, blind_suites
from ..subject.program_texts import TESTS_WITH_LOOP, flow_graph, path_of, stopped
from ..subject.programs import Inputs, LinePair, Program, parse_program
from ..subject.random_programs import random_program

ex = Exercise(de="Kontrollflussgraph und zyklomatische Zahl", en="Control flow graph and cyclomatic number")

MOST_TESTS = 8
NO_NODES = Text("Die Zeilen mit def und else sind keine Knoten.", "The lines with def and else are not nodes.")


@lru_cache(maxsize=16)  # Follow-through judges the same tests several times.
def independent(code: Program, tests: tuple[Inputs, ...]) -> list[Inputs]:
    """Returns the tests whose paths are no linear combination of those before, by Gaussian elimination."""
    found, rows = [], dict[int, list[int]]()
    for test in tests:
        counts = code.run(test).edges
        row = [counts[edge] for edge in code.edges]
        for column, earlier in rows.items():
            if factor := row[column]:
                row = [own * earlier[column] - other * factor for own, other in zip(row, earlier, strict=True)]
        if any(row):
            rows[next(column for column, count in enumerate(row) if count)] = row
            found.append(test)
    return found


@lru_cache(maxsize=16)
def basis_of(code: Program) -> list[Inputs]:
    """Returns independent tests, of which as many as possible each add a few new edges."""
    by_path = {run.path: test for test, run in reversed(code.samples.items())}
    tests = [by_path[path] for path in sorted(by_path, key=len)]
    edges = {test: set(code.samples[test].edges) for test in tests}
    first, taken = [], set[LinePair]()
    while adding := [test for test in tests if edges[test] - taken]:
        first.append(min(adding, key=lambda test: len(edges[test] - taken)))
        taken |= edges[first[-1]]
    return independent(code, (*first, *tests))


@lru_cache(maxsize=16)
def blind_paths(code: Program) -> int:
    """Returns how many independent paths the best blind test set takes."""
    return max(len(independent(code, tuple(suite))) for suite in blind_suites(len(code.parameters)))


def draw_program(rng: Rng) -> list[str]:
    decisions = rng.integer(3, 5)

    def suits(code: Program) -> bool:
        return blind_paths(code) + LEAST_BEYOND <= decisions + 1 == len(basis_of(code))

    return random_program(rng, decisions, parameters=3, loop=True, hidden=True, suits=suits)


def own_graph(code: Program, edges: list[LinePair]) -> set[LinePair]:
    """Returns a student's own edges to count on, unless they are far fewer, or mostly not the program's."""
    own = set(edges)
    if 3 * len(own) < 2 * len(code.edges) or 2 * len(own.intersection(code.edges)) < len(code.edges):
        raise ArithmeticError("the graph is far from the program's")
    return own


def edge_list(code: Program) -> LinePairs:
    hint = Text(
        "Schreiben Sie `2->3; 3->4; …`. Jede falsche Kante hebt eine richtige auf.",
        "Write `2->3; 3->4; …`. Each wrong edge cancels a right one.",
    )

    def advise(edge: tuple[int, ...]) -> Text | None:
        if not code.statements.keys() >= set(edge):
            return Text("Knoten sind nur Zeilen ohne def und else.", "Only lines without def and else are nodes.")
        if any(source == edge[0] and target < source for source, target in code.edges):
            return Text("Nach dem Schleifenrumpf kommt immer while.", "The loop's body always leads back to while.")
        if edge in code.edges and edge[1] == code.statements[edge[0]].otherwise:
            return Text("Jede Entscheidung hat auch eine Kante für falsch.", "Each decision has an edge for false too.")
        return None

    return LinePairs(code.edges, hint, len(code.edges) // 3, advise)


def paths_needed(code: Program, V: int) -> int:
    """Returns the student's own cyclomatic number if it is one too small, and else the right one."""
    return len(code.decisions) + (len(code.decisions) != V)


def basis_key(code: Program, V: int) -> list[Inputs]:
    if len(basis := basis_of(code)) <= len(code.decisions):
        raise ArithmeticError("no inputs were found for enough independent paths")
    return basis[: paths_needed(code, V)]


def has_enough_paths(tests: list[Inputs], code: Program, V: int) -> Finding:
    counting, needed = independent(code, tuple(tests)), paths_needed(code, V)
    if len(counting) >= needed:
        return True
    taken = {edge for test in tests for edge in code.run(test).edges}
    idle = [
        f"Test {place + 1}"
        for place, test in enumerate(tests)
        if code.run(test).path and (test not in counting or test in tests[:place])
    ]
    free = blind_paths(code) if blind_paths(code) < needed else 1
    return max(0, len(counting) - free) / (needed - free), sentences(
        Text(f"Unabhängige Wege: {len(counting)} von {needed}.", f"Independent paths: {len(counting)} of {needed}."),
        listing(Text("Nicht durchlaufen", "Not taken"), [arrow(edge) for edge in code.edges if edge not in taken]),
        listing(Text("Ergibt sich aus den Wegen davor", "A combination of the paths before it"), idle),
        stopped(code, tests),
    )


def basis_table(code: Program, basis: list[Inputs], lang: Lang) -> Table:
    rows, taken = [], set[LinePair]()
    for test in basis:
        new = [edge for edge in code.run(test).edges if edge not in taken]
        branches = ", ".join(arrow(edge) for edge in new if code.statements[edge[0]].otherwise)
        taken.update(new)
        otherwise = Text("keine, aber neu kombiniert", "none, but newly combined")[lang]
        rows.append([f"`{code.call(test)}`", path_of(code, test), branches or otherwise])
    return headed(Text("Test|Weg (Zeilen)|neue Zweige", "Test|Path (lines)|New branches"), rows, lang, "lww")


ex.given("program", draw_program, tex="")
ex.step("code", lambda program: parse_program(program), tex="")
ex.story(
    de="Im Kontrollflussgraphen dieser Python-Funktion ist jede Zeile ein Knoten, außer denen mit `def` und `else`. "
    "Eine Kante führt zu jeder Zeile, die direkt danach an der Reihe sein kann. Eigene Knoten für Anfang und Ende "
    "gibt es nicht.",
    en="In the control flow graph of this Python function, each line is a node, except those with `def` and `else`. "
    "An edge leads to each line that can come directly after it. There are no extra nodes for the start and the end.",
)
ex.show(lambda code: code.listing())

with ex.part(
    de="Skizzieren Sie den Graphen auf einem eigenen Blatt und nennen Sie alle seine Kanten.",
    en="Sketch the graph on scrap paper and list all its edges.",
):
    ex.explain(
        de="Eine Entscheidung (eckig) hat zwei Kanten, T für wahr und F für falsch. Vom Ende des Schleifenrumpfs geht "
        "es zurück zu `while`; nur dort wird die Schleife verlassen.",
        en="A decision (square) has two edges, T for true and F for false. The end of the loop's body leads back to "
        "`while`, the loop's only exit.",
    )
    ex.work(lambda code: flow_graph(code))
    ex.answer("edges", lambda code: code.edges, kind=edge_list, points=2, tex="", de="Kanten", en="edges")

with ex.part(
    de="Wie viele Knoten und Kanten hat der Graph, und wie groß ist seine zyklomatische Zahl?",
    en="How many nodes and edges does the graph have, and what is its cyclomatic number?",
):
    N = ex.answer("N", lambda code: len(code.statements), kind=Whole(), points=0.75)
    E = ex.answer("E", lambda code, edges: len(own_graph(code, edges)), kind=Whole(), points=0.75)
    ex.follows(N, lambda code, edges: len({line for edge in own_graph(code, edges) for line in edge}))
    # Each such line adds a node and an edge. The same advice makes them one mistake.
    for count, with_extra_lines in (
        (N, lambda code: len(code.lines)),
        (E, lambda code: len(code.edges) + len(code.lines) - len(code.statements)),
        (N, lambda code: len(code.statements) + 1),
        (E, lambda code: len(code.edges) + 1),
    ):
        ex.mistake(count, with_extra_lines, de=NO_NODES.de, en=NO_NODES.en)
    V = ex.answer("V", cyclomatic_number(), kind=Whole(), points=0.5)
    ex.mistake(
        V,
        E - N + 1,
        de="Das ist die Anzahl der Entscheidungen. Die zyklomatische Zahl ist um eins größer.",
        en="That is the number of decisions. The cyclomatic number is one more.",
    )
    ex.explain(de="Zur Probe zählt man `if` und `while`:", en="As a check, count the `if` and `while` statements:")
    ex.step("D", lambda code: len(code.decisions), kind=Whole())
    ex.step(
        "V_check", cyclomatic_by_decisions(), kind=Whole(), tex="V", de="zyklomatische Zahl", en="cyclomatic number"
    )

with ex.part(
    de="Geben Sie Tests an, die $V$ linear unabhängige Wege durchlaufen (Basispfadtest). Ein Weg gilt dabei als "
    f"Vektor, der zählt, wie oft er jede Kante durchläuft. {TESTS_WITH_LOOP.de}",
    en="Give tests that take $V$ linearly independent paths (basis path testing). Here a path is the vector "
    f"that counts how often it takes each edge. {TESTS_WITH_LOOP.en}",
):
    ex.explain(
        de="Man beginnt mit einem kurzen Weg und ändert möglichst nur eine Entscheidung auf einmal. Ein Weg mit einer "
        "neuen Kante ist sicher unabhängig von denen davor.",
        en="Start with a short path, and change one decision at a time where that is possible. A path with a new edge "
        "is always independent of those before it.",
    )
    ex.answer(
        "basis",
        basis_key,
        kind=lambda code: up_to(MOST_TESTS, has_enough_paths, code.parameters),
        points=2,
        tex="",
        de="Tests",
        en="tests",
    )
    ex.work(basis_table)
    ex.explain(
        de="Jeder weitere Weg ist eine Linearkombination dieser {V}. Die zyklomatische Zahl misst so den Testaufwand: "
        "Wer Funktionen mit wenigen Entscheidungen schreibt, vermeidet Fehler und braucht weniger Tests.",
        en="Every other path is a linear combination of these {V}. So the cyclomatic number measures the testing "
        "effort: functions with few decisions avoid faults and need fewer tests.",
    )
