from collections.abc import Iterable, Sequence
from functools import lru_cache

from tvex.authoring import Exercise, Figure, InNotation, Lang, Ratio, Rng, Table, Text, Whole
from tvex.figures import Node, state_graph

from ..formulas.software import coverage
from ..subject.adequacy import SPARE_TESTS, Criterion, Finding, as_code, headed, sentences

ex = Exercise(de="Übergangsabdeckung eines Automaten", en="Transition coverage of a state machine")

EVENTS = "abc"
START = "S0"
# Where the states are drawn. Transitions join only neighbours, so that no two cross.
PLACES = {"S0": (0, 1), "S1": (1, 0), "S2": (2, 1), "S3": (3, 0), "S4": (4, 1)}
MOST_TESTS = 4
SPARE_EVENTS = 6

Transition = tuple[str, str]  # a state and an event
Machine = dict[Transition, str]
Events = Sequence[str]


def taken_by(machine: Machine, events: Events) -> list[Transition]:
    taken, state = [], START
    for event in events:
        if (state, event) in machine:
            taken.append((state, event))
            state = machine[state, event]
    return taken


def tours(machine: Machine) -> list[tuple[str, ...]]:
    """Returns tests that each go on to the nearest new transition, for as long as one can be reached."""
    tests, left = [], set(machine)
    while left:
        test, state = list[Transition](), START
        while way := way_to(machine, state, left):
            test += way
            left.difference_update(way)
            state = machine[way[-1]]
        if not test:
            raise ArithmeticError("a transition cannot be reached")
        tests.append(tuple(event for _, event in test))
    return tests


def shortest_tours(machine: Machine) -> list[tuple[str, ...]]:
    """Returns tests that take every transition with the fewest events, and then the fewest tests."""
    return [tuple(test) for test in _shortest(tuple(machine.items())).split(";")]


@lru_cache(maxsize=16)
def _shortest(transitions: tuple[tuple[Transition, str], ...]) -> str:
    """Searches breadth first. A place is a state, a bit for each transition taken, and the restarts so far."""
    moves: dict[str, list[tuple[str, str, int]]] = {}
    for number, ((source, event), target) in enumerate(transitions):
        moves.setdefault(source, []).append((event, target, 1 << number))
    layer, fewest = {(START, 0, 0): ""}, dict[tuple[str, int], int]()
    while layer:
        if done := [tests for (_, taken, _), tests in layer.items() if taken.bit_count() == len(transitions)]:
            return min(done, key=len)
        restarted = {(START, taken, n + 1): f"{tests};" for (_, taken, n), tests in layer.items() if n + 1 < MOST_TESTS}
        starts, layer = layer | restarted, {}
        for (state, taken, restarts), tests in starts.items():
            for event, target, bit in moves.get(state, ()):
                if restarts < fewest.get((target, taken | bit), MOST_TESTS):
                    fewest[target, taken | bit] = restarts
                    layer[target, taken | bit, restarts] = tests + event
    raise ArithmeticError(f"{MOST_TESTS} tests cannot take every transition")


def way_to(machine: Machine, start: str, wanted: set[Transition]) -> list[Transition]:
    """Returns a shortest way that ends with a wanted transition, or an empty one if there is none."""
    ways, reached = {start: list[Transition]()}, [start]
    for state in reached:
        for transition in (each for each in machine if each[0] == state):
            if transition in wanted:
                return [*ways[state], transition]
            if (target := machine[transition]) not in ways:
                ways[target] = [*ways[state], transition]
                reached.append(target)
    return []


def draw_transitions(rng: Rng) -> list[tuple[str, str, str]]:
    """Draws a machine whose states can all be reached, and which one or two tests cover."""
    states = list(PLACES)
    neighbours = [(a, b) for i, a in enumerate(states) for j, b in enumerate(states) if abs(i - j) <= 2]
    while True:
        free = {state: rng.shuffled(EVENTS) for state in states}
        arrows = rng.sample(neighbours, rng.integer(8, 11))
        machine = dict(sorted(((source, free[source].pop()), target) for source, target in arrows if free[source]))
        is_connected = {*machine.values(), START} == set(states) and all(way_to(machine, START, {t}) for t in machine)
        if is_connected and len(machine) >= 8 and len(tours(machine)) <= MOST_TESTS - SPARE_TESTS:
            return [(*transition, target) for transition, target in machine.items()]


def draw_events(rng: Rng, machine: Machine) -> str:
    """Draws a test that mostly follows the arrows, and is too short to take them all."""
    events, state = "", START
    for _ in range(len(machine) - 1):
        possible = [event for event in EVENTS if (state, event) in machine]
        events += rng.choice(possible if possible and (not events or rng.chance(0.8)) else EVENTS)
        state = machine.get((state, events[-1]), state)
    return events


def diagram(machine: Machine) -> Figure:
    nodes = [Node(state, at=place) for state, place in PLACES.items()]
    return state_graph(nodes, [(source, target, event) for (source, event), target in machine.items()], start=START)


def transition_criterion(machine: Machine) -> Criterion:
    names = {
        (source, event): Text(f"{source}→{target} mit {event}", f"{source}→{target} on {event}")
        for (source, event), target in machine.items()
    }
    missing = Text("Nicht durchlaufene Übergänge", "Transitions not taken")
    return Criterion(names, lambda test: taken_by(machine, test), tours(machine), missing, free=len(machine) // 2)


def walk_table(machine: Machine, tests: Iterable[Events], lang: Lang) -> list[Table]:
    """Returns each test event by event, with a running count of the transitions that it is the first to take."""
    tables, seen = [], set[Transition]()
    for test in tests:
        state, states, counts = START, [START], [""]
        for event in test:
            is_new = (state, event) in machine.keys() - seen
            seen.update([(state, event)] * is_new)
            state = machine.get((state, event), state)
            states.append(state)
            counts.append(str(len(seen)) if is_new else "–")
        heads = Text("Ereignis|Zustand|neu, Nr.", "Event|State|New, no.")[lang].split("|")
        tables.append(Table([[head, *row] for head, row in zip(heads, (["", *test], states, counts), strict=True)]))
    return tables


def takes_all(tests: list[Events], by_transitions: Criterion, most_events: int) -> Finding:
    found, length = by_transitions.check(tests), sum(map(len, tests))
    restart = Text(f"Jeder Test beginnt wieder in {START}.", f"Each test starts in {START} again.")
    share, why = found if isinstance(found, tuple) else (1.0, None)
    if length <= most_events:
        return found is True or (share, sentences(why, restart if len(tests) > 1 else None))
    too_long = Text(
        f"Erlaubt sind {most_events} Ereignisse, hier stehen {length}.",
        f"{most_events} events are allowed, and there are {length}.",
    )
    return share * most_events / length, sentences(too_long, why)


def degrees(machine: Machine) -> dict[str, tuple[int, int]]:
    """Returns how many transitions enter and leave each state."""
    sources, targets = [source for source, _ in machine], list(machine.values())
    return {state: (targets.count(state), sources.count(state)) for state in PLACES}


def degree_table(machine: Machine, lang: Lang) -> Table:
    rows = [[state, str(ins), str(outs), str(ins * outs)] for state, (ins, outs) in degrees(machine).items()]
    return headed(Text("Zustand|hinein|hinaus|Paare", "State|In|Out|Pairs"), rows, lang)


ex.given("transitions", draw_transitions, tex="")
ex.step("machine", lambda transitions: {(source, event): target for source, event, target in transitions}, tex="")
ex.given("events", draw_events, tex="")
ex.step("by_transitions", transition_criterion, tex="")
ex.step("test", lambda events: as_code(events), tex="")
ex.given("most_events", lambda machine: sum(map(len, tours(machine))) + SPARE_EVENTS, tex="")
ex.story(
    de="Das Menü eines Geräts hat die Tasten a, b und c und verhält sich wie dieser Automat. Jeder Pfeil mit einer "
    "Taste ist ein Übergang. Eine Taste, für die der Zustand keinen Pfeil hat, bewirkt nichts. Ein Test ist eine Folge "
    "von Tastendrücken (Ereignissen) und beginnt immer in S0.",
    en="A device's menu has the keys a, b and c, and behaves like this state machine. Each arrow with a key is a "
    "transition. A key for which the state has no arrow does nothing. A test is a sequence of key presses (events), "
    "and always starts in S0.",
)
ex.show(diagram)

with ex.part(
    de="Wie viele verschiedene Übergänge durchläuft der Test {test}, und welche Übergangsabdeckung erreicht er?",
    en="How many different transitions does the test {test} take, and what transition coverage does it achieve?",
):
    ex.work(lambda machine, events, lang: walk_table(machine, [events], lang))
    k = ex.answer(
        "k",
        lambda machine, events: len(set(taken_by(machine, events))),
        kind=Whole(),
        points=0.5,
        de="durchlaufene Übergänge",
        en="transitions taken",
    )
    ex.mistake(
        k,
        lambda machine, events: len(taken_by(machine, events)),
        de="Ein Übergang zählt nur einmal, auch wenn der Test ihn mehrmals durchläuft.",
        en="A transition counts only once, even if the test takes it several times.",
    )
    n = ex.step("n", lambda machine: len(machine), de="Anzahl der Übergänge", en="number of transitions")
    ex.answer(
        "C_T",
        coverage(covered=k, goals=n),
        kind=Ratio(),
        percent=True,
        de="Übergangsabdeckung",
        en="transition coverage",
    )

with ex.part(
    de="Geben Sie Tests mit zusammen höchstens {most_events} Ereignissen an, die für sich allein jeden Übergang "
    "durchlaufen.",
    en="Give tests with at most {most_events} events in total that, by themselves, take every transition.",
):
    ex.explain(
        de="Man geht jeweils auf kürzestem Weg zu einem Übergang, der noch fehlt. Ist keiner mehr erreichbar, beginnt "
        "ein neuer Test in S0. Das genügt hier; mit etwas Vorausschau geht es manchmal kürzer. Eine kürzeste Lösung:",
        en="Always take the shortest way to a transition that is still missing. When none can be reached any more, a "
        "new test starts in S0. That is enough here, though looking ahead may save events. A shortest solution:",
    )
    ex.work(lambda machine, lang: walk_table(machine, shortest_tours(machine), lang))
    ex.answer(
        "tests",
        shortest_tours,
        kind=InNotation(
            takes_all,
            pattern="abca; bb; …",
            written="".join,
            most=MOST_TESTS,
            words=list(EVENTS),
            sequences=True,
            hint=Text(
                f"Ein Test je Zeile oder mit `;` getrennt, etwa `abca; bb`. Höchstens {MOST_TESTS} Tests.",
                f"One test per line, or separated by `;`, such as `abca; bb`. At most {MOST_TESTS} tests.",
            ),
        ),
        points=3,
        tex="",
        de="Tests",
        en="tests",
    )

with ex.part(
    de="Ein strengeres Kriterium verlangt jedes Paar von Übergängen, die direkt aufeinander folgen können. Ein "
    "Übergang, der zum selben Zustand zurückführt, kann auch auf sich selbst folgen. Wie viele solche Paare gibt es?",
    en="A stricter criterion asks for each pair of transitions that can follow one another directly. A transition "
    "that leads back to the same state can also follow itself. How many such pairs are there?",
):
    ex.explain(
        de="In jedem Zustand kann auf jeden eingehenden Übergang jeder ausgehende folgen.",
        en="In each state, any incoming transition can be followed by any outgoing one.",
    )
    ex.work(degree_table)
    ex.answer(
        "n_pairs",
        lambda machine: sum(ins * outs for ins, outs in degrees(machine).values()),
        kind=Whole(),
        points=1.5,
        tex="n_P",
        de="Anzahl der Übergangspaare",
        en="number of transition pairs",
    )
    ex.explain(
        de="Die Übergangsabdeckung probiert jeden Pfeil einmal aus. Die Paare zeigen auch Fehler, die davon abhängen, "
        "wie ein Zustand erreicht wurde.",
        en="Transition coverage tries each arrow once. The pairs also show faults that depend on how a state was "
        "reached.",
    )
