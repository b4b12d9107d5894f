from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from tvex.authoring import Exercise, Lang, Rng, Satisfying, Table, Text, Whole, one_of

from ..subject.adequacy import SPARE_TESTS, Criterion, Finding, as_code, headed, listing, numbered, one_test, up_to
from ..subject.programs import Inputs, Program, parse_program
from ..subject.software_kinds import BoundaryValues

ex = Exercise(de="Äquivalenzklassen und Grenzwerte", en="Equivalence classes and boundary values")

INVALID = -1
MOST_CLASS_TESTS = 11


class Task(NamedTuple):
    graded: str  # the input that sets the price
    counted: str
    limits: range
    purpose: Text


TASKS = {
    "fare": Task(
        "age",
        "tickets",
        range(3, 100, 3),
        Text(
            "eine Buchung: `age` ist das Alter der Reisenden, `tickets` die Anzahl der Fahrkarten",
            "a booking: `age` is the travellers' age, and `tickets` is the number of tickets",
        ),
    ),
    "postage": Task(
        "weight",
        "parcels",
        range(2, 64, 2),
        Text(
            "eine Sendung: `weight` ist das Gewicht je Paket in Kilogramm, `parcels` die Anzahl der Pakete",
            "a shipment: `weight` is each parcel's weight in kilograms, and `parcels` is the number of parcels",
        ),
    ),
    "parking": Task(
        "minutes",
        "cars",
        range(10, 310, 10),
        Text(
            "das Parken: `minutes` ist die Parkdauer in Minuten, `cars` die Anzahl der Autos",
            "parking: `minutes` is the length of the stay, and `cars` is the number of cars",
        ),
    ),
}


@dataclass(frozen=True)
class Tariff:
    """An input's classes are numbered from 0, too small, to the one after its last start, too large."""

    name: str
    starts: dict[str, list[int]]  # for each input, the smallest value of each class after the first
    prices: list[int]

    @property
    def graded(self) -> str:
        return TASKS[self.name].graded

    def classes_of(self, test: Inputs) -> list[tuple[str, int]]:
        return [(name, bisect_right(self.starts[name], value)) for name, value in zip(self.starts, test, strict=True)]

    def invalid(self, test: Inputs) -> list[tuple[str, int]]:
        return [(name, place) for name, place in self.classes_of(test) if place in (0, len(self.starts[name]))]

    def expected(self, test: Inputs) -> int:
        return INVALID if self.invalid(test) else self.prices[self.classes_of(test)[0][1] - 1] * test[1]

    def boundaries(self, name: str) -> list[int]:
        return [value for start in self.starts[name] for value in (start - 1, start)]


def random_limits(rng: Rng, function: str) -> list[tuple[int, bool]]:
    """Draws where the classes meet: each number as printed, and whether it belongs to the class above."""
    limits = TASKS[function].limits
    numbers = [rng.choice(limits[:2]), *sorted(rng.sample(limits[3::2], rng.integer(3, 5)))]
    return [(number, rng.chance(0.5)) for number in numbers]


def tariff_of(function: str, limits: list[list[int]], prices: list[int], most_items: int) -> Tariff:
    task, starts = TASKS[function], [number + (not is_above) for number, is_above in limits]
    return Tariff(function, {task.graded: starts, task.counted: [1, most_items + 1]}, prices)


def faulty_program(rng: Rng, tariff: Tariff) -> list[str]:
    """Draws an implementation in which one comparison of the graded input is off by one."""
    (graded, starts), (counted, (_, too_many)) = tariff.starts.items()
    shifted = list(starts)
    shifted[rng.integer(0, len(starts) - 1)] += rng.choice((-1, 1))
    below = [rng.choice((f"{graded} < {start}", f"{graded} <= {start - 1}")) for start in shifted]
    steps = [(f"{counted} < 1 or {counted} > {too_many - 1}", str(INVALID)), (below[0], str(INVALID))]
    steps += [(test, f"{price} * {counted}") for test, price in zip(below[1:], tariff.prices, strict=True)]
    body = [line for test, result in steps for line in (f"    if {test}:", f"        return {result}")]
    return [f"def {tariff.name}({graded}, {counted}):", *body, f"    return {INVALID}"]


def specification(tariff: Tariff, limits: list[list[int]], most_items: int, lang: Lang) -> list[str | Table]:
    graded, counted, _, purpose = TASKS[tariff.name]
    call = f"`{tariff.name}({graded}, {counted})`"
    intro = Text(
        f"Die Funktion {call} erhält zwei ganze Zahlen und liefert den Preis für {purpose.de}. Der Preis ist der "
        f"Einzelpreis aus der Tabelle mal `{counted}`. Zulässig sind für `{counted}` die Werte 1 bis einschließlich "
        f"{most_items} und für `{graded}` die Bereiche der Tabelle. Ist eine Eingabe unzulässig, liefert die Funktion "
        "$-1$.",
        f"The function {call} takes two whole numbers and returns the price of {purpose.en}. The price is the unit "
        f"price from the table times `{counted}`. The valid values are 1 up to and including {most_items} for "
        f"`{counted}`, and the ranges in the table for `{graded}`. If an input is invalid, the function returns $-1$.",
    )
    lower = Text("über|mindestens", "more than|at least")[lang].split("|")
    upper = Text("und höchstens|und unter", "and at most|and less than")[lang].split("|")
    rows = [
        [f"{lower[low[1]]} {low[0]} {upper[high[1]]} {high[0]}", str(price)]
        for (low, high), price in zip(pairwise(limits), tariff.prices, strict=True)
    ]
    return [intro[lang], headed(Text(f"`{graded}`|Einzelpreis", f"`{graded}`|Unit price"), rows, lang)]


def class_criterion(tariff: Tariff) -> Criterion:
    names: dict[tuple[str, int], str] = {}
    typical = []
    for name, starts in tariff.starts.items():
        inner = [f"{low} ≤ {name} ≤ {high - 1}" for low, high in pairwise(starts)]
        ranges = [f"{name} ≤ {starts[0] - 1}", *inner, f"{name} ≥ {starts[-1]}"]
        names |= {(name, place): text for place, text in enumerate(ranges)}
        typical.append([*((low + high) // 2 for low, high in pairwise(starts)), starts[0] - 2, starts[-1] + 5])

    def covered_by(test: Inputs) -> list[tuple[str, int]]:
        invalid = tariff.invalid(test)
        return [] if len(invalid) > 1 else invalid or tariff.classes_of(test)

    graded, counted = typical
    candidates = [(value, count) for count in counted for value in graded]
    return Criterion(names, covered_by, candidates, Text("Nicht abgedeckt", "Not covered"))


def class_tests(tariff: Tariff, classes: Criterion) -> Satisfying:
    masked = Text(
        "Zählt nicht, weil eine unzulässige Eingabe die andere verdeckt",
        "Does not count, because one invalid input masks the other",
    )

    def check(tests: list[Inputs]) -> Finding:
        return classes.check(tests, listing(masked, numbered(tests, lambda test: len(tariff.invalid(test)) > 1)))

    return up_to(MOST_CLASS_TESTS, check, tariff.starts)


def class_table(tariff: Tariff, classes: Criterion, lang: Lang) -> Table:
    rows = [
        [f"`{tariff.name}{test}`", f"${tariff.expected(test)}$", classes.names(classes.covers(test), lang)]
        for test in classes.key
    ]
    return headed(Text("Test|Sollwert|deckt ab", "Test|Expected|Covers"), rows, lang, "lrl")


def boundary_values(tariff: Tariff) -> Satisfying:
    values = tariff.boundaries(tariff.graded)
    missing = Text("Diese Grenzwerte fehlen", "These boundary values are missing")
    criterion = Criterion({value: str(value) for value in values}, lambda value: [value], values, missing, free=0)
    return BoundaryValues(lambda own: criterion.check(own), most=len(values) + SPARE_TESTS, whole=True)


def revealing_test(tariff: Tariff, code: Program) -> Inputs:
    tests = ((value, 2) for value in tariff.boundaries(tariff.graded))
    return next(test for test in tests if code.run(test).result != tariff.expected(test))


def reveals_fault(test: Inputs, tariff: Tariff, code: Program) -> bool | Text:
    if (expected := tariff.expected(test)) != code.run(test).result:
        return True
    return Text(
        f"Hier liefert das Programm den Sollwert {expected}; der Fehler bleibt verborgen.",
        f"Here the program returns the expected {expected}, so the fault stays hidden.",
    )


def the_fault(tariff: Tariff, code: Program, revealing: Inputs, lang: Lang) -> str:
    call, found, expected = code.call(revealing), code.run(revealing).result, tariff.expected(revealing)
    return Text(
        f"Ein Vergleich ist um eins verschoben: `{call}` liefert ${found}$ statt ${expected}$. Das zeigt nur dieser "
        f"eine Wert von `{tariff.graded}`. Tests aus der Mitte der Klassen übersehen den Fehler, die Grenzwerte nicht.",
        f"One comparison is off by one: `{call}` returns ${found}$ instead of ${expected}$. Only this one value of "
        f"`{tariff.graded}` shows it. Tests from the middle of the classes miss the fault; the boundary values do not.",
    )[lang]


ex.given("function", one_of(*TASKS), tex="")
ex.given("limits", random_limits, tex="")
ex.given("prices", lambda rng, limits: sorted(rng.sample(range(2, 30), len(limits) - 1)), tex="")
ex.given("most_items", lambda rng: rng.integer(6, 20), tex="")
ex.step("tariff", tariff_of, tex="")
ex.given("program", faulty_program, tex="")
ex.given(
    "samples",
    lambda rng, limits, most_items: [[at, rng.integer(2, most_items)] for at, _ in rng.sample(limits[1:], 3)],
    tex="",
)
ex.step("code", lambda program: parse_program(program), tex="")
ex.step("classes", class_criterion, tex="")
ex.show(specification)

with ex.part(de="Welche Sollwerte haben diese Aufrufe?", en="What are the expected results of these calls?"):
    ex.explain(
        de="Sollwerte kommen aus der Spezifikation, nie aus dem Programm. An einer Grenze entscheidet ihr Wortlaut.",
        en="Expected results come from the specification, never from the program. At a boundary, the wording decides.",
    )
    ex.answer(
        "expected",
        lambda tariff, samples: [tariff.expected(test) for test in samples],
        kind=Whole(),
        over=ex.step(
            "calls", lambda function, samples: [as_code(f"{function}{tuple(test)}") for test in samples], tex=""
        ),
        tex="",
        de="Sollwert",
        en="expected result",
    )

with ex.part(
    de="Jeder zulässige Bereich einer Eingabe ist eine Äquivalenzklasse; ihre zu kleinen und ihre zu großen Werte sind "
    "je eine weitere. Wie viele Klassen haben beide Eingaben zusammen? Decken Sie alle mit Tests ab. Ein Test mit "
    "zwei zulässigen Werten deckt die Klassen beider ab, einer mit einem unzulässigen Wert nur dessen Klasse, einer "
    "mit zwei unzulässigen keine.",
    en="Each valid range of an input is an equivalence class; the values that are too small form another, and so do "
    "those that are too large. How many classes do the two inputs have in total? Cover them all with tests. A test "
    "with two valid values covers the classes of both. A test with one invalid value covers only that value's class, "
    "and a test with two invalid values covers none.",
):
    ex.explain(
        de="Zu den Zeilen der Tabelle kommen der zulässige Bereich der zweiten Eingabe und vier unzulässige Klassen.",
        en="Besides the table's rows, there are the valid range of the second input and four invalid classes.",
    )
    n = ex.answer(
        "n_classes",
        lambda classes: len(classes.goals),
        kind=Whole(),
        points=0.5,
        tex="n",
        de="Anzahl der Äquivalenzklassen",
        en="number of equivalence classes",
    )
    ex.mistake(
        n,
        lambda n_classes: n_classes - 4,
        de="Auch die unzulässigen Werte bilden Klassen.",
        en="The invalid values form classes too.",
    )
    ex.mistake(
        n,
        lambda n_classes: n_classes - 2,
        de="Jede der beiden Eingaben hat zwei unzulässige Klassen: zu klein und zu groß.",
        en="Each of the two inputs has two invalid classes: too small and too large.",
    )
    ex.explain(
        de="Ein beliebiger Wert vertritt seine Klasse. Jede unzulässige Klasse braucht einen eigenen Test, denn nach "
        "der ersten Zurückweisung sähe man nicht, ob auch die zweite Prüfung funktioniert.",
        en="Any value can represent its class. Each invalid class needs a test of its own: after the first rejection, "
        "nobody would see whether the second check works too.",
    )
    ex.work(class_table)
    ex.answer("class_tests", lambda classes: classes.key, kind=class_tests, points=2, tex="", de="Tests", en="tests")

with ex.part(
    de="Nennen Sie die Grenzwerte der ersten Eingabe: an jeder Grenze zwischen zwei ihrer Klassen den größten Wert der "
    "unteren und den kleinsten der oberen Klasse.",
    en="Give the boundary values of the first input: wherever two of its classes meet, the largest value of the lower "
    "class and the smallest of the upper one.",
):
    ex.explain(
        de="Die Zahl aus der Tabelle ist immer ein Grenzwert. Der andere ist ihr Nachbar in der Klasse, zu der sie "
        "nicht gehört. Auch zu den unzulässigen Klassen gibt es Grenzen.",
        en="The number in the table is always a boundary value. The other is its neighbour in the class that it does "
        "not belong to. The invalid classes have boundaries too.",
    )
    boundaries = ex.answer(
        "boundaries",
        lambda tariff: tariff.boundaries(tariff.graded),
        kind=boundary_values,
        points=2,
        tex="",
        de="Grenzwerte",
        en="boundary values",
    )
    ex.mistake(
        boundaries,
        lambda boundaries: boundaries[1:-1],
        de="Es fehlen die beiden unzulässigen Werte direkt unter und über dem zulässigen Bereich.",
        en="The two invalid values just below and just above the valid range are missing.",
        credit=0.8,
    )

with ex.part(
    de="Diese Implementierung in Python hat einen Fehler. Geben Sie einen Test an, der ihn nachweist.",
    en="This implementation in Python has a fault. Give a test that detects it.",
):
    ex.show(lambda code: code.listing())
    ex.answer(
        "revealing",
        revealing_test,
        kind=lambda tariff: one_test(reveals_fault, tariff.starts),
        tex="",
        de="Test",
        en="test",
    )
    ex.work(the_fault)
