from collections.abc import Iterable

from tvex.authoring import Exercise, Lang, NameSet, Ratio, Rng, Table, Text

from ..formulas.software import mutation_score
from ..subject.adequacy import Criterion, Finding, headed, listing, up_to
from ..subject.blind_tests import blind_suites
from ..subject.mutants import Mutant, mutants_of
from ..subject.program_texts import TESTS, ask_for_results, calls, existing_tests
from ..subject.programs import Inputs, Program, parse_program
from ..subject.random_programs import random_program
from ..subject.software_kinds import GoalSet, set_hint

ex = Exercise(de="Mutationstest", en="Mutation testing")

MOST_TESTS = 6
MOST_MISJUDGED = 2  # mutants, beyond which a student's lists are no basis to go on from
Mutants = dict[str, Mutant]


def draw_suite(rng: Rng, code: Program) -> list[Inputs]:
    first, *others = rng.shuffled(code.samples)
    return [first, next(test for test in others if code.samples[test].path != code.samples[first].path)]


def takes_thought(mutant: Mutant) -> bool:
    """Returns whether a sample kills it, and no blind test does."""
    blind = (test for suite in blind_suites(len(mutant.original.parameters)) for test in suite)
    return not any(map(mutant.is_killed_by, blind)) and any(map(mutant.is_killed_by, mutant.original.samples))


def draw_changes(rng: Rng, code: Program, suite: list[Inputs]) -> list[tuple[int, str]]:
    """Draws mutants that the suite kills, that survive it, and that are equivalent, few of them in one line.

    A survivor is taken only if it is proved equivalent, or if killing it is possible and takes thought.
    """
    wanted = {"equivalent": rng.integer(1, 2), "killed": rng.integer(1, 5), "alive": rng.integer(2, 3)}
    chosen: list[Mutant] = []
    pool = rng.shuffled(mutants_of(code))
    for most_in_a_line in (1, 2):
        for mutant in pool:
            if mutant in chosen or sum(each.line == mutant.line for each in chosen) >= most_in_a_line:
                continue
            fate = (
                "equivalent" if mutant.is_equivalent else "killed" if any(map(mutant.is_killed_by, suite)) else "alive"
            )
            if wanted[fate] and (fate != "alive" or takes_thought(mutant)):
                wanted[fate] -= 1
                chosen.append(mutant)
    return sorted((mutant.line, mutant.text) for mutant in chosen)


def named_mutants(code: Program, changes: list[tuple[int, str]]) -> Mutants:
    return {f"M{place}": Mutant(code, line, text) for place, (line, text) in enumerate(changes, 1)}


def mutant_table(mutants: Mutants, lang: Lang) -> Table:
    rows = [[name, str(mutant.line), f"`{mutant.text}`"] for name, mutant in mutants.items()]
    return headed(Text("Mutant|Zeile|geändert zu", "Mutant|Line|Changed to"), rows, lang, "lrl")


def mutant_set(mutants: Mutants) -> NameSet:
    aliases = {f"{word}{name[1:]}": name for name in mutants for word in ("", "Mutant ", "Mutanten ", "mutants ")}
    aliases |= {f"Mutant {name}": name for name in mutants}
    return GoalSet(list(mutants), aliases, hint=set_hint(Text("Mutanten", "Mutants")))


def kill_table(code: Program, mutants: Mutants, names: Iterable[str], tests: list[Inputs]) -> Table:
    """Returns what the original and these mutants return, with the results that differ in bold."""

    def cell(mutant: Mutant, test: Inputs) -> str:
        result = mutant.program.run(test).result
        return rf"$\mathbf{{{result}}}$" if mutant.is_killed_by(test) else f"${result}$"

    shown = {name: mutants[name] for name in names}
    rows = [
        [call, f"${code.run(test).result}$", *(cell(mutant, test) for mutant in shown.values())]
        for call, test in zip(calls(code, tests), tests, strict=True)
    ]
    return Table([["Test", "Original", *shown], *rows])


def why_equivalent(mutants: Mutants, equivalent: list[str], lang: Lang) -> list[str]:
    def reason(mutant: Mutant) -> Text:
        new, old = (text.removeprefix("if ").rstrip(":") for text in (mutant.text, mutant.original_text))
        if not mutant.disputed:
            return Text(
                f"Für ganze Zahlen bedeutet `{new}` dasselbe wie `{old}`.",
                f"For whole numbers, `{new}` means the same as `{old}`.",
            )
        return Text(
            f"Nur beim Wert {mutant.disputed[0]} entscheidet er anders, und dann ändert die Zuweisung nichts.",
            f"It decides differently only for the value {mutant.disputed[0]}, and then the assignment changes nothing.",
        )

    return [f"{name}: {reason(mutants[name])[lang]}" for name in equivalent]


def survivor_criterion(
    code: Program, mutants: Mutants, suite: list[Inputs], killed: list[str], equivalent: list[str]
) -> Criterion:
    """Returns the criterion to kill the survivors.

    A student whose lists are nearly right need only kill those that they leave, if these are at least half.
    """
    dead = {name for name, each in mutants.items() if any(map(each.is_killed_by, suite))}
    immortal = {name for name, each in mutants.items() if each.is_equivalent}
    alive = [name for name in mutants if name not in dead | immortal]
    left = [name for name in alive if name not in (*killed, *equivalent)]
    misjudged = dead.symmetric_difference(killed) | immortal.symmetric_difference(equivalent)
    goals = left if len(misjudged) <= MOST_MISJUDGED and 2 * len(left) >= len(alive) else alive
    return Criterion(
        {name: name for name in goals},
        lambda test: [name for name in goals if mutants[name].is_killed_by(test)],
        code.samples,
        Text("Nicht getötet", "Not killed"),
        free=0,
    )


def unnoticed(mutants: Mutants, survivors: Criterion, tests: list[Inputs]) -> Text | None:
    """Returns the survivors whose changed line a test reaches."""
    reached = [
        name
        for name in survivors.missed(tests)
        if any(mutants[name].line in mutants[name].original.run(test).path for test in tests)
    ]
    heading = Text(
        "Die geänderte Zeile wird erreicht, aber der Rückgabewert bleibt gleich bei",
        "The changed line is reached, but the return value stays the same for",
    )
    return listing(heading, reached)


def kills_survivors(tests: list[Inputs], mutants: Mutants, survivors: Criterion) -> Finding:
    return survivors.check(tests, unnoticed(mutants, survivors, tests))


ex.given("program", lambda rng: random_program(rng, 3, capped=True), tex="")
ex.step("code", lambda program: parse_program(program), tex="")
ex.given("suite", draw_suite, tex="")
ex.given("changes", draw_changes, tex="")
ex.step("mutants", named_mutants, tex="")
ex.story(
    de=f"{TESTS.de} Jeder Mutant in der Tabelle ändert eine Zeile. Ein Test *tötet* einen Mutanten, wenn dieser "
    "für die Eingaben des Tests einen anderen Wert liefert als das Original. Ein Mutant, den kein Test töten "
    "kann, ist *äquivalent*.",
    en=f"{TESTS.en} Each mutant in the table changes one line. A test *kills* a mutant if the mutant and the "
    "original return different values for it. A mutant that no test can kill is *equivalent*.",
)
ex.show(lambda code: code.listing())
ex.show(mutant_table)
ex.show(existing_tests)

with ex.part(
    de="Was liefert das Original für die vorhandenen Tests? Welche Mutanten werden von mindestens einem getötet?",
    en="What does the original return for the existing tests? Which mutants are killed by at least one test?",
):
    ask_for_results(ex)
    ex.explain(
        de="Der Test muss die geänderte Zeile erreichen, dort etwas anderes bewirken, und der Unterschied muss bis zum "
        "`return` erhalten bleiben. Abweichende Rückgabewerte sind fett:",
        en="The test must reach the changed line, have a different effect there, and the difference must last until "
        "`return`. Return values that differ are in bold:",
    )
    ex.work(lambda code, mutants, suite: kill_table(code, mutants, mutants, suite))
    ex.answer(
        "killed",
        lambda mutants, suite: [name for name, each in mutants.items() if any(map(each.is_killed_by, suite))],
        kind=mutant_set,
        points=1.5,
        tex="",
        de="getötet",
        en="killed",
    )
    ex.require(lambda killed: len(killed) > 0)

with ex.part(
    de="Welche Mutanten sind äquivalent? Welchen Mutations-Score erreichen die vorhandenen Tests, also welchen Anteil "
    "der nicht äquivalenten Mutanten töten sie?",
    en="Which mutants are equivalent? What mutation score do the existing tests achieve, that is, what share of "
    "the non-equivalent mutants do they kill?",
):
    ex.answer(
        "equivalent",
        lambda mutants: [name for name, mutant in mutants.items() if mutant.is_equivalent],
        kind=mutant_set,
        tex="",
        de="äquivalent",
        en="equivalent",
    )
    ex.work(why_equivalent)
    M = ex.step("M", lambda mutants: len(mutants))
    M_K = ex.step("M_K", lambda killed: len(killed))
    ex.step("M_E", lambda equivalent: len(equivalent))
    MS = ex.answer("MS", mutation_score(), kind=Ratio(), percent=True)
    ex.mistake(
        MS,
        M_K / M,
        de="Äquivalente Mutanten zählen im Nenner nicht mit, denn kein Test kann sie töten.",
        en="Equivalent mutants are left out of the denominator, since no test can kill them.",
    )

with ex.part(
    de="Geben Sie weitere Tests an, die den Mutations-Score auf 100 % bringen.",
    en="Give further tests that raise the mutation score to 100 %.",
):
    ex.step("survivors", survivor_criterion, tex="")
    ex.require(lambda survivors: len(survivors.key) > 1)
    ex.explain(
        de="Zuerst sucht man Eingaben, die alle Bedingungen auf dem Weg zur geänderten Zeile erfüllen. Einen "
        "verschobenen Vergleich tötet nur ein Wert an seiner Grenze. Außerdem darf die Obergrenze am Ende "
        "den Unterschied nicht wieder verdecken.",
        en="First find inputs that meet all conditions on the way to the changed line. Only a value at its boundary "
        "kills a shifted comparison. Also, the cap at the end must not hide the difference again.",
    )
    ex.answer(
        "tests",
        lambda survivors: survivors.key,
        kind=lambda code: up_to(MOST_TESTS, kills_survivors, code.parameters),
        points=2.5,
        tex="",
        de="Tests",
        en="tests",
    )
    ex.work(lambda code, mutants, survivors: kill_table(code, mutants, survivors.goals, survivors.key))
    ex.explain(
        de="Mutanten sind Modellfehler für Software, wie Haftfehler für Schaltungen. Der Mutations-Score schätzt die "
        "Fehlerabdeckung, und äquivalente Mutanten entsprechen den redundanten Fehlern.",
        en="Mutants are a fault model for software, as stuck-at faults are for circuits. The mutation score "
        "estimates the fault coverage, and equivalent mutants correspond to redundant faults.",
    )
