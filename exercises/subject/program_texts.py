"""What the exercises on programs share: their wording, tables of runs, and the control flow graph."""

from collections.abc import Iterable, Sequence

from tvex.authoring import Exercise, Figure, Lang, NameSet, Satisfying, Table, Text, Whole
from tvex.figures import Edge, Node, state_graph

from .adequacy import Criterion, as_code, headed, listing, numbered, up_to
from .programs import MOST_ROUNDS, Inputs, Program
from .software_kinds import GoalSet, set_hint

TESTS = Text(
    "Ein Test ruft diese Python-Funktion mit beliebigen ganzen Zahlen auf.",
    "A test calls this Python function with arbitrary whole numbers.",
)
TESTS_WITH_LOOP = Text(
    f"{TESTS.de} Er zählt nur, wenn er die Schleife höchstens {MOST_ROUNDS}-mal durchläuft.",
    f"{TESTS.en} It counts only if it goes round the loop at most {MOST_ROUNDS} times.",
)


def tests_for(program: Program, criterion: Criterion, most: int) -> Satisfying:
    """Returns the kind of answer for at `most` so many tests that meet the criterion."""
    return up_to(most, lambda tests: criterion.check(tests, stopped(program, tests)), program.parameters)


def stopped(program: Program, tests: Iterable[Inputs]) -> Text | None:
    """Returns which tests do not count because they run too long."""
    heading = Text(
        f"Zählt nicht, weil die Schleife öfter als {MOST_ROUNDS}-mal läuft",
        f"Does not count, because it goes round the loop more than {MOST_ROUNDS} times",
    )
    return listing(heading, numbered(tests, lambda test: not program.run(test).path))


def line_set(code: Program) -> NameSet:
    """Returns the kind of answer for a set of line numbers."""
    lines = [str(line) for line in range(2, len(code.lines) + 1)]
    aliases = {f"{word} {line}": line for line in lines for word in ("Zeile", "Zeilen", "Z", "line", "lines")}
    return GoalSet(lines, aliases, hint=set_hint(Text("Zeilennummern", "Line numbers")), spanned=list(code.statements))


def calls(program: Program, tests: Iterable[Sequence[int]]) -> list[str]:
    return [f"`{program.call(test)}`" for test in tests]


def existing_tests(code: Program, suite: Iterable[Inputs], lang: Lang) -> str:
    return f"{Text('Vorhandene Tests', 'Existing tests')[lang]}: {', '.join(calls(code, suite))}"


def ask_for_results(ex: Exercise) -> None:
    """Asks what the program `code` returns for each test of `suite`."""
    ex.answer(
        "results",
        lambda code, suite: [code.run(test).result for test in suite],
        kind=Whole(),
        over=ex.step("calls", lambda code, suite: [as_code(code.call(test)) for test in suite], tex=""),
        tex="",
        de="Rückgabewert",
        en="return value",
    )


def path_of(program: Program, test: Sequence[int]) -> str:
    return ", ".join(map(str, program.run(test).path))


def needs_table(program: Program, criterion: Criterion, tests: Sequence[Inputs], lang: Lang) -> Table:
    """Returns each test with its path, and with the goals that no other test covers."""
    rows = [
        [f"`{program.call(test)}`", path_of(program, test), criterion.names(criterion.only_by(tests, place), lang)]
        for place, test in enumerate(tests)
    ]
    return headed(Text("Test|Weg (Zeilen)|nötig für", "Test|Path (lines)|Needed for"), rows, lang, "lww")


def flow_graph(program: Program) -> Figure:
    """Draws the control flow graph, with T and F on the branches of a decision."""
    nodes = [Node(str(line), shape="box" if each.otherwise else "circle") for line, each in program.statements.items()]
    edges = [
        Edge(str(each.line), str(line), label if each.otherwise else "")
        for each in program.statements.values()
        for line, label in zip(each.successors, "TF", strict=False)
    ]
    return state_graph(nodes, edges, start=str(program.entry))
