import ast
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from tvex.authoring import Exercise, Lang, Ratio, Rng, Table, Text

from ..formulas.software import coverage
from ..subject.adequacy import SPARE_TESTS, Finding, as_code, headed, listing, sentences, up_to
from ..subject.program_texts import TESTS, existing_tests
from ..subject.programs import Inputs, Program, parse_program
from ..subject.random_programs import random_comparison
from ..subject.software_kinds import GoalSet, TruthValues, set_hint

ex = Exercise(de="Modifizierte Bedingungs-/Entscheidungsabdeckung", en="Modified condition/decision coverage")

NAMES = "ABCD"
CONDITION = ("Bedingung", "Bedingungen", "condition", "conditions")
MOST_TESTS = len(NAMES) + 1 + SPARE_TESTS
THEMES = {
    "brake": {"speed": range(30, 130, 10), "gap": range(10, 60, 5), "grip": range(2, 9), "load": range(20, 90, 10)},
    "vent": {"temp": range(20, 45, 5), "damp": range(40, 90, 10), "wind": range(3, 10), "hour": range(6, 22, 2)},
    "approve": {"age": range(18, 70, 4), "income": range(20, 90, 10), "debts": range(2, 9), "years": range(2, 12)},
    "shut_off": {"level": range(20, 95, 5), "flow": range(4, 30, 2), "temp": range(50, 100, 10), "bar": range(2, 9)},
}


@dataclass(frozen=True)
class Decision:
    """A program's one decision. Truth values are words of bits, one for each condition."""

    code: Program

    def bits(self, test: Inputs) -> str:
        return self.code.truth_values(self.code.decisions[0], test)

    @cached_property
    def inputs(self) -> dict[str, Inputs]:
        found = {self.bits(test): test for test in self.code.samples}
        if len(found) != 2 ** len(NAMES):
            raise ArithmeticError(f"the decision needs {len(NAMES)} conditions that can be set independently")
        return dict(sorted(found.items()))

    def outcome(self, bits: str) -> int | None:
        return self.code.samples[self.inputs[bits]].result

    def pairs(self, place: int, words: Iterable[str]) -> list[tuple[str, str]]:
        """Returns the pairs among `words` that differ in just this condition, and in the outcome."""
        present = sorted(set(words))
        flipped = ((bits, f"{bits[:place]}1{bits[place + 1 :]}") for bits in present if bits[place] == "0")
        return [(off, on) for off, on in flipped if on in present and self.outcome(off) != self.outcome(on)]

    def shown_by(self, words: list[str]) -> list[str]:
        return [name for place, name in enumerate(NAMES) if self.pairs(place, words)]

    def shown_with_masking(self, words: list[str]) -> list[str]:
        """Returns the conditions that decide the outcome once as true and once as false, whatever the others do."""
        sides = ((name, zip(*self.pairs(place, self.inputs), strict=True)) for place, name in enumerate(NAMES))
        return [name for name, both in sides if all(set(side) & set(words) for side in both)]

    @cached_property
    def fewest(self) -> list[str]:
        """Returns the smallest set of words with a pair for each condition."""
        choices = product(*(self.pairs(place, self.inputs) for place in range(len(NAMES))))
        return min((sorted({bits for pair in pairs for bits in pair}) for pairs in choices), key=len)


def random_expression(rng: Rng, conditions: list[str], junction: str) -> str:
    """Draws an expression with brackets wherever `and` and `or` meet, and with each condition once."""
    cuts = sorted(rng.sample(range(1, len(conditions)), rng.integer(1, min(2, len(conditions) - 1))))
    groups = [conditions[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    other = "or" if junction == "and" else "and"
    parts = [f"({random_expression(rng, group, other)})" if group[1:] else group[0] for group in groups]
    return f" {junction} ".join(parts)


def draw_program(rng: Rng) -> list[str]:
    name = rng.choice(list(THEMES))
    parameters = rng.shuffled(THEMES[name])
    conditions = [random_comparison(rng, parameter, THEMES[name][parameter]) for parameter in parameters]
    decision = random_expression(rng, conditions, rng.choice(("and", "or")))
    return [f"def {name}({', '.join(parameters)}):", f"    if {decision}:", "        return 1", "    return 0"]


def draw_suite(rng: Rng, decision: Decision) -> list[Inputs]:
    """Draws four tests with different truth values, which show some conditions but not all."""
    pair = rng.choice(decision.pairs(rng.integer(0, len(NAMES) - 1), decision.inputs))
    others = rng.sample((bits for bits in decision.inputs if bits not in pair), 2)
    tests = rng.shuffled(decision.code.samples)
    return [next(test for test in tests if decision.bits(test) == bits) for bits in rng.shuffled([*pair, *others])]


def conditions_text(code: Program, lang: Lang) -> str:
    conditions = zip(NAMES, code.decisions[0].conditions, strict=True)
    named = ", ".join(f"{name}: `{ast.unparse(condition)}`" for name, condition in conditions)
    return Text(f"Die Bedingungen heißen {named}.", f"The conditions are called {named}.")[lang]


def truth_table(decision: Decision, tests: list[Inputs], lang: Lang) -> Table:
    words = list(map(decision.bits, tests))
    pairs = {name: decision.pairs(place, words) for place, name in enumerate(NAMES)}

    def partners(bits: str) -> str:
        own = ((name, other) for name in NAMES for pair in pairs[name] if bits in pair for other in pair)
        return ", ".join(f"{name}: {words.index(other) + 1}" for name, other in own if other != bits) or "–"

    rows = [
        [str(place), f"`{decision.code.call(test)}`", *bits, str(decision.outcome(bits)), partners(bits)]
        for place, (test, bits) in enumerate(zip(tests, words, strict=True), 1)
    ]
    heads = Text("Nr.|Test|A|B|C|D|Ergebnis|Paar mit Nr.", "No.|Test|A|B|C|D|Result|Pair with no.")
    return headed(heads, rows, lang, "rlcccccl")


def meets_mcdc(tests: list[Inputs], decision: Decision) -> Finding:
    words = list(map(decision.bits, tests))
    shown = decision.shown_by(words)
    if len(shown) == len(NAMES):
        return True
    if {value for test in tests for value in test} <= {0, 1}:
        return 0.5 * len(decision.shown_by(["".join(map(str, test)) for test in tests])) / len(NAMES), Text(
            "Das sind Wahrheitswerte. Ein Test braucht Eingaben, die zu ihnen führen.",
            "These are truth values. A test needs inputs that lead to them.",
        )
    masked = [name for name in decision.shown_with_masking(words) if name not in shown]
    only_masking = Text(
        "Nur nach der schwächeren Variante mit Maskierung gezeigt, bei der sich weitere Bedingungen ändern dürfen",
        "Shown only by the weaker variant with masking, in which further conditions may change",
    )
    return (len(shown) + len(masked) / 2) / len(NAMES), sentences(
        listing(Text("Ein Paar fehlt für", "There is no pair for"), [name for name in NAMES if name not in shown]),
        listing(only_masking, masked),
        Text(f"Ihre Tests ergeben für ABCD: {', '.join(words)}.", f"For ABCD, your tests give {', '.join(words)}."),
    )


ex.given("program", draw_program, tex="")
ex.step("code", lambda program: parse_program(program), tex="")
ex.step("decision", lambda code: Decision(code), tex="")
ex.given("suite", draw_suite, tex="")
ex.story(
    de=f"{TESTS.de} MC/DC verlangt für jede Bedingung ein Paar von Tests, bei denen sich ihr Wahrheitswert und das "
    "Ergebnis unterscheiden, während alle anderen Bedingungen ihren Wahrheitswert behalten (Unique-Cause-MC/DC). Dabei "
    "hat jede Bedingung in jedem Test einen Wahrheitswert, auch wenn Python sie nicht mehr auswerten muss.",
    en=f"{TESTS.en} For each condition, MC/DC asks for a pair of tests that differ in its truth value and in the "
    "result, while all other conditions keep their truth values (unique-cause MC/DC). Each condition has a truth "
    "value in each test, even where Python's short-circuit evaluation skips it.",
)
ex.show(lambda code: code.listing())
ex.show(conditions_text)
ex.show(existing_tests)

with ex.part(
    de="Welche Wahrheitswerte haben die Bedingungen in den vorhandenen Tests? Schreiben Sie je vier Bits in der "
    "Reihenfolge ABCD, mit 1 für wahr.",
    en="What truth values do the conditions have in the existing tests? Write four bits for each, in the order "
    "ABCD, with 1 for true.",
):
    ex.answer(
        "truth_values",
        lambda decision, suite: [int(decision.bits(test), 2) for test in suite],
        kind=TruthValues(width=len(NAMES)),
        over=ex.step("calls", lambda suite: [as_code(str(tuple(test))) for test in suite], tex=""),
        points=1.5,
        tex="",
        de="ABCD",
        en="ABCD",
    )

with ex.part(
    de="Für welche Bedingungen enthalten diese Tests ein solches Paar? Welcher Anteil der Bedingungen ist das?",
    en="For which conditions do these tests contain such a pair? What share of the conditions is that?",
):
    ex.explain(
        de="Gesucht sind zwei Zeilen, die sich in genau einem Bit und im Ergebnis unterscheiden.",
        en="Look for two rows that differ in exactly one bit, and in the result.",
    )
    ex.work(lambda decision, suite, lang: truth_table(decision, suite, lang))
    ex.answer(
        "shown",
        lambda decision, truth_values: decision.shown_by([f"{bits:04b}" for bits in truth_values]),
        kind=GoalSet(
            list(NAMES),
            {f"{word} {name}": name for name in NAMES for word in CONDITION},
            hint=set_hint(Text("Buchstaben", "Letters")),
        ),
        tex="",
        de="Bedingungen",
        en="conditions",
    )
    k = ex.step("k", lambda shown: len(shown), de="Bedingungen mit einem Paar", en="conditions with a pair")
    n = ex.step("n", lambda: len(NAMES), de="Anzahl der Bedingungen", en="number of conditions")
    ex.answer(
        "C_MCDC",
        coverage(covered=k, goals=n),
        kind=Ratio(),
        percent=True,
        points=0.5,
        tex=r"C_{\mathrm{MC/DC}}",
        de="MC/DC-Abdeckung",
        en="MC/DC coverage",
    )

with ex.part(
    de="Geben Sie Tests an, die für sich allein MC/DC erfüllen. Gefragt sind die Eingaben, nicht die Wahrheitswerte.",
    en="Give tests that meet MC/DC by themselves. Give their inputs, not their truth values.",
):
    ex.explain(
        de="Eine Bedingung bestimmt das Ergebnis, wenn alles wahr ist, was mit ihr durch `and` verknüpft ist, und "
        "alles falsch, was durch `or` verknüpft ist. Man wählt die Paare so, dass sie sich Tests teilen, und sucht "
        "dann passende Eingaben.",
        en="A condition decides the result if everything joined to it by `and` is true and everything joined by "
        "`or` is false. Choose the pairs so that they share tests, and then find inputs for them.",
    )
    ex.answer(
        "tests",
        lambda decision: [decision.inputs[bits] for bits in decision.fewest],
        kind=lambda code: up_to(MOST_TESTS, meets_mcdc, code.parameters),
        points=3,
        tex="",
        de="Tests",
        en="tests",
    )
    ex.work(truth_table)
    ex.explain(
        de="Für $n$ Bedingungen genügen hier $n + 1 = 5$ Tests statt aller $2^n = 16$ Kombinationen. Trotzdem fällt "
        "jede Bedingung auf, die fehlt oder negiert ist. Für die Zweigabdeckung hätten zwei Tests gereicht.",
        en="For $n$ conditions, $n + 1 = 5$ tests are enough here, instead of all $2^n = 16$ combinations. Still, any "
        "condition that is missing or negated is detected. Two tests would have sufficed for branch coverage.",
    )
