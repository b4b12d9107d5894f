from dataclasses import replace

from tvex.authoring import Automaton, Dfa, Exercise, Figure, Lang, Table, Text, Whole, one_of, steps

from ..subject.syntax import (
    as_key,
    automaton_figure,
    comparable,
    roman,
    roman_automaton,
    transition_table,
    typed_automaton,
)

ex = Exercise(de="Syntaxtest für römische Zahlen", en="Syntax check for Roman numerals")

FEW_ARROWS, MOST_ARROWS = 14, 40


def numeral_tables(highest: int, lower_case: bool, lang: Lang) -> list[Table | str]:
    def written(number: int) -> str:
        return f"`{roman(number).lower() if lower_case else roman(number)}`" if number <= highest else ""

    places = Text("Einer Zehner Hunderter Tausender", "units tens hundreds thousands")[lang].split()
    rows = [
        [name, *(written(digit * 10**power) for digit in range(1, 10))]
        for power, name in enumerate(places)
        if 10**power <= highest
    ]
    last = Text(
        f"Die größte erlaubte Zahl ist also {written(highest)}.",
        f"So the highest numeral allowed is {written(highest)}.",
    )
    return [Table([[Text("Ziffer", "Digit")[lang], *"123456789"], *rows]), last[lang]]


def drawing(dfa: Dfa, units: str, lang: Lang) -> list[Figure | str]:
    """Draws the automaton; in a large one, a note replaces the arrows that repeat the start's.

    Most states begin the units as the start does; with all those arrows, the drawing would be a tangle.
    """
    shared = {letter: dfa.moves[0][letter] for letter in units if letter in dfa.moves[0]}
    alike = [state for state, moves in enumerate(dfa.moves) if state and shared.items() <= moves.items()]
    if len(dfa.transitions) <= FEW_ARROWS or not alike:
        return [automaton_figure(dfa)]
    moves = tuple(
        {letter: target for letter, target in row.items() if state not in alike or letter not in shared}
        for state, row in enumerate(dfa.moves)
    )
    states = ", ".join(f"$q_{{{state}}}$" for state in alike)
    note = Text(
        f"Nicht gezeichnet: Auch von {states} führen `{units[0]}` und `{units[1]}` dorthin, wohin sie von $q_0$ "
        f"führen. Die Tabelle enthält alle Übergänge.",
        f"Not drawn: from {states} too, `{units[0]}` and `{units[1]}` lead where they lead from $q_0$. The table has "
        f"all transitions.",
    )
    return [automaton_figure(replace(dfa, moves=moves)), note[lang]]


def worked(highest: int, lower_case: bool, lang: Lang) -> list[Figure | Table | str]:
    dfa, letters = roman_automaton(highest, lower_case), "ivxlcdm" if lower_case else "IVXLCDM"
    table = transition_table(dfa, [letter for letter in letters if dfa.has_part(letter)], lang)
    return [*drawing(dfa, letters[:2], lang), table] if len(dfa.transitions) <= MOST_ARROWS else [table]


def with_empty_word(highest: int, lower_case: bool) -> str:
    dfa = roman_automaton(highest, lower_case)
    return as_key(replace(dfa, finals=dfa.finals | {0}))


ex.given("highest", steps(24, 139), course=39, tex="n", de="größte erlaubte Zahl", en="highest number allowed")
ex.given("lower_case", one_of(False, True), course=False, tex="")
ex.story(
    de="Ein Eingabefeld erlaubt die römischen Zahlen von 1 bis {highest}. Jede Dezimalstelle wird genau wie in der "
    "Tabelle geschrieben, die höchste zuerst; eine Null entfällt. Andere Schreibweisen und die leere Eingabe sind "
    "ungültig, und Groß- und Kleinschreibung zählt.",
    en="An input field allows the Roman numerals from 1 to {highest}. Each decimal place is written exactly as in the "
    "table, the highest first; a zero is left out. Other spellings and the empty input are invalid, and case matters.",
)
ex.show(numeral_tables)

with ex.part(
    de="Entwerfen Sie einen deterministischen Automaten, der Zeichen für Zeichen liest und genau diese Zahlen "
    "akzeptiert.",
    en="Design a deterministic automaton that reads character by character and accepts exactly these numerals.",
):
    ex.explain(
        de="Zwei Anfänge einer Zahl führen in denselben Zustand, wenn nach beiden dieselben Fortsetzungen erlaubt "
        "sind. Jeder Anfang einer erlaubten Zahl ist selbst erlaubt, daher akzeptieren alle Zustände außer dem Start. "
        "Fehlende Übergänge führen in den Fehlerzustand.",
        en="Two beginnings of a numeral lead to the same state if the same continuations are allowed after both. Each "
        "beginning of an allowed numeral is allowed itself, so all states but the start accept. Missing transitions "
        "lead to the error state.",
    )
    ex.work(worked)
    automaton = ex.answer(
        "automaton",
        lambda highest, lower_case: as_key(roman_automaton(highest, lower_case)),
        kind=Automaton(),
        points=3,
        tex="",
        de="Automat",
        en="automaton",
    )
    ex.mistake(
        automaton,
        with_empty_word,
        de="Der Startzustand darf kein Endzustand sein: Die leere Eingabe ist keine Zahl.",
        en="The start state must not accept: the empty input is no numeral.",
    )
    ex.mistake(
        automaton,
        lambda highest, lower_case: as_key(roman_automaton(highest, not lower_case)),
        credit=0.75,
        de="Der Aufbau stimmt, aber die Groß- und Kleinschreibung weicht von der Tabelle ab.",
        en="The structure is right, but the case of the letters differs from the table.",
    )

with ex.part(
    de="Wie viele Zustände hat der kleinste solche Automat? Zählen Sie den Startzustand mit, den Fehlerzustand nicht.",
    en="How many states does the smallest such automaton have? Count the start state, but not the error state.",
):
    ex.explain(
        de="Je zwei Zustände oben unterscheiden sich in mindestens einer erlaubten Fortsetzung. Keine zwei lassen "
        "sich also zusammenlegen, und der Automat ist minimal.",
        en="Any two of the states above differ in at least one allowed continuation. So no two can be merged, and the "
        "automaton is minimal.",
    )
    states = ex.answer(
        "states",
        lambda automaton, highest, lower_case: len(
            comparable(typed_automaton(automaton), roman_automaton(highest, lower_case)).states
        ),
        kind=Whole(),
        tex="z",
        de="Anzahl der Zustände",
        en="number of states",
    )
    ex.mistake(
        states,
        states + 1,
        credit=0.25,
        de="Das ist einer zu viel: Der Fehlerzustand zählt nicht, und Zustände mit denselben Fortsetzungen fallen "
        "zusammen.",
        en="That is one too many: the error state does not count, and states with the same continuations merge.",
    )
