from itertools import combinations, product
from math import prod

from tvex.authoring import Exercise, Lang, Rng, Satisfying, Table, Text, Whole

from ..subject.adequacy import Criterion, Finding, headed, listing, numbered, one_test, up_to
from ..subject.programs import COMPARISONS, Inputs

ex = Exercise(de="Entscheidungstabelle und paarweiser Test", en="Decision table and pairwise testing")

INPUTS = {"total": range(50, 250, 25), "items": range(3, 12), "years": range(2, 9), "returns": range(2, 7)}
SETTINGS = (
    ("Browser", "Firefox", "Chrome", "Edge", "Opera"),
    ("System", "Linux", "Windows", "macOS"),
    ("Server", "Apache", "Nginx", "Caddy"),
    ("Format", "HTML", "PDF", "CSV"),
)
SIZES = ((3, 2, 2), (3, 3, 2), (3, 3, 3), (4, 2, 2), (2, 2, 2, 2), (3, 2, 2, 2), (3, 3, 2, 2), (4, 2, 2, 2), (4, 3, 2))

Configuration = tuple[str, ...]


def draw_conditions(rng: Rng) -> list[str]:
    """Draws conditions that speak for a discount if they are true."""
    signs = {name: "<" if name == "returns" else ">" for name in INPUTS}
    return [f"{name} {signs[name]}{rng.choice(('', '='))} {rng.choice(limits)}" for name, limits in INPUTS.items()]


def draw_rules(rng: Rng) -> list[str]:
    """Draws the leaves of a decision tree but one. A rule has T, F or - for each condition."""
    rules = ["-" * len(INPUTS)]
    for _ in range(rng.integer(5, 6)):
        rule = rng.choice([rule for rule in rules if "-" in rule])
        place = rng.choice([place for place, entry in enumerate(rule) if entry == "-"][:2])
        at = rules.index(rule)
        rules[at : at + 1] = [f"{rule[:place]}{entry}{rule[place + 1 :]}" for entry in "TF"]
    rules.remove(rng.choice([rule for rule in rules if rule.count("-") < len(INPUTS) - 1]))
    return rules if all(set(column) != {"-"} for column in zip(*rules, strict=True)) else draw_rules(rng)


def truth_values(conditions: list[str], test: Inputs) -> str:
    parts = zip(map(str.split, conditions), test, strict=True)
    return "".join("T" if COMPARISONS[sign](value, int(limit)) else "F" for (_, sign, limit), value in parts)


def rule_criterion(conditions: list[str], rules: list[str]) -> Criterion:
    def applying(test: Inputs) -> list[str]:
        values = truth_values(conditions, test)
        return [rule for rule in rules if all(entry in ("-", value) for entry, value in zip(rule, values, strict=True))]

    limits = [int(condition.split()[-1]) for condition in conditions]
    return Criterion(
        {rule: f"R{place}" for place, rule in enumerate(rules, 1)},
        applying,
        list(product(*((limit - 1, limit + 1) for limit in limits))),
        Text("Ohne Test", "Without a test"),
    )


def decision_table(conditions: list[str], rules: list[str], discounts: list[int], lang: Lang) -> Table:
    rows = [
        [f"`{condition}`", *(rule[place].replace("-", "–") for rule in rules)]
        for place, condition in enumerate(conditions)
    ]
    heads = [Text("Regel", "Rule")[lang], *(f"R{place + 1}" for place in range(len(rules)))]
    return Table([heads, *rows, [Text("Rabatt in %", "Discount in %")[lang], *map(str, discounts)]])


def counted_combinations(rules: list[str], lang: Lang) -> str:
    terms = " + ".join(str(2 ** rule.count("-")) for rule in rules)
    return Text(
        f"Jeder Strich verdoppelt die Kombinationen einer Regel, und keine zwei Regeln überschneiden sich: ${terms}$.",
        f"Each dash doubles a rule's combinations, and no two rules overlap: ${terms}$.",
    )[lang]


def is_in_the_gap(test: Inputs, by_rules: Criterion) -> bool | Text:
    if not (rules := by_rules.covers(test)):
        return True
    name = by_rules.names(rules, "en")
    return Text(f"Für diese Eingabe gilt die Regel {name}.", f"Rule {name} applies to this input.")


def the_gap(conditions: list[str], by_rules: Criterion, lang: Lang) -> str:
    words = ", ".join(truth_values(conditions, test) for test in by_rules.candidates if not by_rules.covers(test))
    return Text(
        f"Es fehlt (Bedingungen von oben nach unten): {words}. Die Tabelle zeigt diese Lücke der Spezifikation, "
        "bevor daraus ein Fehler im Programm wird.",
        f"Missing, with the conditions from top to bottom: {words}. The table shows this gap in the specification "
        "before it becomes a fault in the program.",
    )[lang]


def rule_table(conditions: list[str], by_rules: Criterion, lang: Lang) -> Table:
    tests = sorted(by_rules.key, key=lambda test: by_rules.names(by_rules.covers(test), lang))
    rows = [
        [by_rules.names(by_rules.covers(test), lang), *map(str, test), truth_values(conditions, test)] for test in tests
    ]
    inputs = "|".join(f"`{name}`" for name in INPUTS)
    return headed(Text(f"Regel|{inputs}|Bedingungen", f"Rule|{inputs}|Conditions"), rows, lang)


def draw_settings(rng: Rng) -> list[list[str]]:
    """Draws each setting as its name and its values."""
    first, *others = rng.choice(SIZES)
    chosen = [SETTINGS[0], *rng.sample(SETTINGS[1:], len(others))]
    return [[name, *rng.sample(values, size)] for (name, *values), size in zip(chosen, (first, *others), strict=True)]


def pair_criterion(settings: list[list[str]]) -> Criterion:
    values = [setting[1:] for setting in settings]
    pairs = {frozenset(pair): " + ".join(pair) for two in combinations(values, 2) for pair in product(*two)}
    return Criterion(
        pairs,
        lambda test: map(frozenset, combinations(test, 2)) if is_configuration(settings, test) else (),
        list(product(*values)),
        Text("Diese Paare fehlen", "These pairs are missing"),
        free=2 * len(pairs) // 3,  # Tests that are picked blindly cover as many.
    )


def is_configuration(settings: list[list[str]], test: Configuration) -> bool:
    """Returns whether the test has one value of each setting, in any order."""
    return all(sum(value in setting[1:] for value in test) == 1 for setting in settings)


def configurations(settings: list[list[str]], pairwise: Criterion) -> Satisfying:
    heading = Text(
        "Zählt nicht, weil nicht jede Einstellung genau einen Wert hat",
        "Does not count, because not every setting has exactly one value",
    )

    def check(tests: list[Configuration]) -> Finding:
        return pairwise.check(tests, listing(heading, numbered(tests, lambda test: not pairwise.covers(test))))

    words = [value for setting in settings for value in setting[1:]]
    return up_to(pairwise.most, check, [setting[0] for setting in settings], words)


def counted_pairs(settings: list[list[str]], lang: Lang) -> str:
    sizes = [len(setting) - 1 for setting in settings]
    every = r" \cdot ".join(map(str, sizes))
    pairs = " + ".join(rf"{first} \cdot {second}" for first, second in combinations(sizes, 2))
    return Text(
        f"Es gibt ${every}$ Konfigurationen. Je zwei Einstellungen tragen das Produkt ihrer Wertanzahlen zu den Paaren "
        f"bei: ${pairs}$.",
        f"There are ${every}$ configurations. Any two settings contribute the product of their numbers of values to "
        f"the pairs: ${pairs}$.",
    )[lang]


def pairwise_table(settings: list[list[str]], pairwise: Criterion, lang: Lang) -> list[Table | str]:
    tests, names = sorted(pairwise.key), "|".join(setting[0] for setting in settings)
    rows = [[*test, str(len(pairwise.only_by(tests, place)))] for place, test in enumerate(tests)]
    fewest = prod(sorted(len(setting) - 1 for setting in settings)[-2:])
    meaning = Text(
        f"Die beiden Einstellungen mit den meisten Werten verlangen allein schon {fewest} Tests; die übrigen Werte "
        f"verteilt man darauf. Diese {len(tests)} Tests regen jeden Fehler an, der nur von einem oder zwei Werten "
        "abhängt. Einer, der drei braucht, kann ihnen entgehen.",
        f"The two settings with the most values alone require {fewest} tests, over which the other values are spread. "
        f"These {len(tests)} tests trigger every fault that depends on just one or two values. One that needs three "
        "may escape them.",
    )
    heads = Text(f"{names}|Paare nur in diesem Test", f"{names}|Pairs in this test only")
    return [headed(heads, rows, lang, "l" * len(settings) + "c"), meaning[lang]]


ex.given("conditions", draw_conditions, tex="")
ex.given("rules", draw_rules, tex="")
ex.given("discounts", lambda rng, rules: sorted(rng.sample(range(0, 22, 2), len(rules)), reverse=True), tex="")
ex.given("settings", draw_settings, tex="")
ex.step("by_rules", rule_criterion, tex="")
ex.step("pairwise", pair_criterion, tex="")
ex.story(
    de="Ein Webshop bestimmt den Rabatt aus vier ganzen Zahlen: Bestellwert `total`, Artikelanzahl `items`, Jahre als "
    "Kunde `years` und Rücksendungen `returns`. Jede Spalte der Entscheidungstabelle ist eine Regel. T heißt, dass die "
    "Bedingung wahr sein muss, F, dass sie falsch sein muss; bei einem Strich ist sie gleichgültig.",
    en="A web shop works out a discount from four whole numbers: the order value `total`, the number of `items`, the "
    "`years` as a customer and the number of `returns`. Each column of the decision table is a rule. T "
    "means that the condition must be true, and F that it must be false; with a dash it does not matter.",
)
ex.show(decision_table)

with ex.part(
    de="Für wie viele der 16 Kombinationen von Wahrheitswerten gibt es eine Regel? Geben Sie eine Eingabe an, für die "
    "keine Regel gilt.",
    en="For how many of the 16 combinations of truth values is there a rule? Give an input to which no rule applies.",
):
    ex.work(counted_combinations)
    ruled = ex.answer(
        "n_ruled",
        lambda rules: sum(2 ** rule.count("-") for rule in rules),
        kind=Whole(),
        points=0.5,
        tex="n_R",
        de="Kombinationen mit einer Regel",
        en="combinations with a rule",
    )
    ex.mistake(
        ruled,
        lambda rules: len(rules),
        de="Das ist die Anzahl der Regeln. Eine Regel mit Strichen steht für mehrere Kombinationen.",
        en="That is the number of rules. A rule with dashes stands for several combinations.",
        credit=0,
    )
    ex.work(the_gap)
    ex.answer(
        "gap",
        lambda by_rules: next(test for test in by_rules.candidates if not by_rules.covers(test)),
        kind=one_test(is_in_the_gap, INPUTS),
        tex="",
        de="Eingabe",
        en="input",
    )

with ex.part(
    de="Geben Sie Eingaben an, mit denen jede Regel mindestens einmal gilt.",
    en="Give inputs so that each rule applies at least once.",
):
    ex.explain(
        de="Jede Regel braucht einen eigenen Test. Wo ein Strich steht, ist der Wert frei.",
        en="Each rule needs a test of its own. Where there is a dash, the value is free.",
    )
    ex.work(rule_table)
    ex.answer(
        "rule_tests",
        lambda by_rules: by_rules.key,
        kind=lambda by_rules: up_to(by_rules.most, lambda tests: by_rules.check(tests), INPUTS),
        points=1.5,
        tex="",
        de="Tests",
        en="tests",
    )

with ex.part(
    de="Der Shop soll in jeder Konfiguration aus diesen Einstellungen laufen. Wie viele Konfigurationen gibt es, und "
    "wie viele Paare aus Werten zweier verschiedener Einstellungen? Die Reihenfolge in einem Paar zählt nicht.",
    en="The shop has to run in each configuration of these settings. How many configurations are there, and how many "
    "pairs of values from two different settings? The order within a pair does not count.",
):
    ex.show(lambda settings: "\n".join(f"- {name}: {', '.join(values)}" for name, *values in settings))
    ex.work(counted_pairs)
    ex.answer(
        "n_configurations",
        lambda pairwise: len(pairwise.candidates),
        kind=Whole(),
        points=0.5,
        tex="n_C",
        de="Anzahl der Konfigurationen",
        en="number of configurations",
    )
    n_pairs = ex.answer(
        "n_pairs",
        lambda pairwise: len(pairwise.goals),
        kind=Whole(),
        tex="n_P",
        de="Anzahl der Paare",
        en="number of pairs",
    )
    ex.mistake(
        n_pairs,
        2 * n_pairs,
        de="So ist jedes Paar doppelt gezählt, einmal in jeder Reihenfolge.",
        en="This counts each pair twice, once in each order.",
    )

with ex.part(
    de="Geben Sie Konfigurationen an, in denen jedes dieser Paare mindestens einmal vorkommt.",
    en="Give configurations in which each of these pairs occurs at least once.",
):
    ex.work(pairwise_table)
    ex.answer(
        "pairwise_tests",
        lambda pairwise: sorted(pairwise.key),
        kind=configurations,
        points=2.5,
        tex="",
        de="Konfigurationen",
        en="configurations",
    )
