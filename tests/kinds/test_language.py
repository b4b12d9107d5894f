import pytest

from tests.support.discrete import cases, judge, outcome
from tvex.kinds.base import Mistake
from tvex.kinds.language import Automaton, Ebnf
from tvex.logic.ebnf import ebnf_dfa
from tvex.text import Text

INSTRUCTIONS = """
instruction = ("add" | "sub") (" " register "," register | "i " register "," byte) ";" ;
register = "r" (digit | ("1" | "2") digit | "30" | "31") ;
byte = "0x" hex hex ;
hex = digit | "A"..."F" ;
digit = "0"..."9" ;
"""
GRAMMARS = {
    "correct": [
        INSTRUCTIONS.replace(" ;\n", "\r"),
        INSTRUCTIONS.replace(" ;\n", " "),
        INSTRUCTIONS.replace(" ;\n", ".\n").replace("=", "::="),
        INSTRUCTIONS.replace('"', "'").replace("...", "-"),
        INSTRUCTIONS.replace('"add"', "„add“").replace('"sub"', "‚sub‘").replace('"r"', "»r«"),
        INSTRUCTIONS.replace("hex hex", "2 * hex (* one byte *)"),
        INSTRUCTIONS.replace("hex hex", "hex, Hex").replace("...", " | … | "),
        INSTRUCTIONS.replace("hex hex", "[0-9A-F]{2}").replace("hex = digit |", "other ="),
        INSTRUCTIONS.replace("digit", "<one digit>").replace('"0"..."9"', "0|1|2|3|4|5|6|7|8|9"),
        INSTRUCTIONS.replace("digit", "dec-digit").replace('"add"', "add").replace('" "', "space"),
        "\n".join(reversed(INSTRUCTIONS.splitlines())),
        'r = "r0".."r31" s = ("add"|"sub") "␣" r "," r ";" s = ("addi "|"subi ") r "," b ";" '
        'b = "0x00".."0xFF"',
    ],
    "wrong": ['s = "add r0,r1;"', 's = ("add" | "sub") ["i"]', 's = {"a".."z" | "0".."9" | ";"}'],
    "review": [
        INSTRUCTIONS.replace('"31"', '"31" | "32"'),
        INSTRUCTIONS.replace("hex hex", "hex+"),
        INSTRUCTIONS.replace(' ","', ""),
        INSTRUCTIONS.replace('"A"..."F"', '"a"..."f"'),
        INSTRUCTIONS.replace('digit = "0"..."9" ;', ""),
        INSTRUCTIONS.replace('"sub")', '"sub"'),
        INSTRUCTIONS.replace('"0"..."9"', '"9"..."0"'),
        'a = "x" b = "y"',
        "siehe Anhang",
        'a = "x" | ...',
    ],
}

# An "a", digits, then a comma, a semicolon or a space.
MACHINE = 'Start: A\nFinal: C\nA -a-> B\nB -0-9-> B\nB -",", ";", " "-> C'
MACHINES = {
    "correct": [
        MACHINE.replace("\n", "\r"),
        MACHINE.replace("\n", " "),
        MACHINE.replace("\n", "; "),
        MACHINE.replace("\n", ", "),
        "Startzustand: A\nEndzustände: {C}\nA a B\nB 0-9 B\nB , C\nB ; C\nB ␣ C",
        "Start: A Ende: C A a B B 0..9 B B , C B ; C B ' ' C",
        "start A\naccept C D\nA, a -> B\nB, [0-9] -> B\nB, , -> C\nB, ; -> D\nB, space -> C",
        "Start: A Ende: C, D A, a -> B B, 0-9 -> B B, Komma -> C B, ; -> D B, Leerzeichen -> C",
        "δ(q₀,a)=q1; δ(q1,0…9)=q1; δ(q1,,)=q2; δ(q1,;)=q2; δ(q1,„ “)=q2; Start = q0; F = {q2}",
        "-> 0\n0 --a--> 1 -,-> 2\n1 -;-> 2\n1 - -> 2\n1 -0, 1, ..., 9-> 1\nEnde: 2",
        "Start -a-> B; B -(0-9)-> B; B -,|;|␣-> Ende; Start: Start; Ende: Ende",
        "A -> B: a\nB -> B: 0-9\nB -> C: ',' | ';' | ' '\ninitial state: A\naccepting states: C",
        "Start: A\nEnde: C\nA: a → B\nB: 0-9 → B, ',' → C, ';' → C, ' ' → C",
        "Start: A\nEnde: C\n(A, a, B), (B, 0-9, B), (B, comma, C)\nB, ';', C\nB | ' ' | C",
        MACHINE + "\nA -sonst-> Fehler\nFehler -a-z-> Fehler",
        MACHINE.replace("Start: A\n", ""),
        "Zustände: A, B, C\nΣ = {a, 0-9, ';'}\n" + MACHINE.replace("A -a", "Übergänge:\nA -a"),
    ],
    0.5: [MACHINE + "\nA -a-> D\nD -;-> C", MACHINE.replace("-a-> B", "-a-> D\nD -ε-> B")],
    "wrong": ["Start: A; Final: A; A -a-> A", "Start: A; Final: B; A -a-> B; B -0-9-> B"],
    "review": [
        MACHINE.replace("0-9", "1-9"),
        MACHINE + "\nC -a-> C",
        MACHINE + "\nFinal: A",
        MACHINE.replace("Final: C", ""),
        MACHINE.replace("Final: C", "Final: Z"),
        MACHINE.replace("0-9", "Ziffer"),
        MACHINE.replace('" "', "_"),
        MACHINE + "\nA -sonst-> C",
        MACHINE + "\nA -> C",
        MACHINE + " -> B",
        "B -0-9-> B; A -a-> B; B -,|;|␣-> C; Ende: C",
        "siehe Skizze anbei",
    ],
}


@pytest.mark.parametrize(("typed", "expected"), cases(GRAMMARS), ids=lambda _: "")
def test_grammar(typed, expected):
    assert outcome(Ebnf(), INSTRUCTIONS, typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(MACHINES), ids=lambda _: "")
def test_automaton(typed, expected):
    assert outcome(Automaton(), MACHINE, typed) == expected


@pytest.mark.parametrize(
    ("typed", "reason", "message"),
    [
        (INSTRUCTIONS.replace(' | "31"', ""), "nearly-right", "rejects the word “add r0,r31;”"),
        (INSTRUCTIONS.replace('";"', '[";"]'), "nearly-right", "accepts the word “add r0,r0”"),
        ('s = "add r0,r0;"', "wrongly-rejected", "“add r0,r1;”"),
        ('s = {"a"}', "wrongly-accepted", "the empty word"),
        ('s = "a" t; t = [s];', "recursion", "uses itself"),
    ],
    ids=lambda value: value[:16],
)
def test_the_message_teaches(typed, reason, message):
    found = judge(Ebnf(), INSTRUCTIONS, typed)
    assert found.reason == reason
    assert message in found.message


def test_square_brackets_around_a_range_may_be_an_option():
    assert outcome(Ebnf(), '"a" "0".."9"', '"a" [0-9]') == "correct"
    assert outcome(Ebnf(), '"a" ["0".."9"]', '"a" [0-9]') == "review"


def test_words_as_labels_are_tokens_of_a_deterministic_automaton():
    typed = """Start: S; Ende: E
        S -add, sub-> A -" "-> B -r0..r31-> C -,-> D -r0..r31-> Z -;-> E
        S -"addi "|"subi "-> F -r0..r31-> G -",0x"-> H -0-9, A-F-> I -[0-9A-F]-> Z"""
    assert outcome(Automaton(), ebnf_dfa(INSTRUCTIONS).text(), typed) == "correct"


def test_a_named_mistake_is_found_by_its_language():
    mistake = Mistake('{"a"}', Text("Mindestens eins.", "At least one."))
    assert judge(Ebnf(), '"a"+', 's = ["a"+]', mistakes=(mistake,)).message == "At least one."


def test_the_reading_lists_the_shortest_words():
    assert judge(Ebnf(), '"a"', '"a" {"b"}').read_as.endswith('"a", "ab", "abb", …')
