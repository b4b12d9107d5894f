from itertools import combinations

from tvex.authoring import Automaton, Ebnf, Exercise, Lang, Text, one_of

from ..subject.syntax import alternatives, as_key, automaton_figure, comparable, grammar_automaton, numbers_up_to

ex = Exercise(de="Syntaxtest für Maschinenbefehle", en="Syntax check for instructions")

MNEMONICS = ("add", "sub", "and", "or", "xor", "mul", "div", "cmp", "mov", "shl")


def constant(value: int, width: int) -> str:
    return f"0x{value:0{-(-width // 4)}X}"


def rules(mnemonics: list[str], registers: int, width: int) -> str:
    if registers < 1 or width < 1 or not mnemonics or not all(word.isascii() and word.isalnum() for word in mnemonics):
        raise ValueError("the format needs a register, a constant's bit, and mnemonics of letters and digits")
    number = numbers_up_to(registers - 1, 10)
    value = numbers_up_to(2**width - 1, 16, width=-(-width // 4))
    lines = [
        'instruction = name (" " reg "," reg | "i " reg "," const) ";";',
        f"name = {alternatives(mnemonics)[1:-1]};",
        f'reg = "r" {number};',
        f'const = "0x" {value};',
        *['digit = "0"..."9";'] * ("digit" in number),
        *['hex = "0"..."9" | "A"..."F";'] * ("hex" in value),
    ]
    return "\n".join(lines)


def format_text(mnemonics: list[str], registers: int, width: int, lang: Lang) -> str:
    plain, immediate = (", ".join(f"`{word}{suffix}`" for word in mnemonics) for suffix in ("", "i"))
    last, low, high = f"r{registers - 1}", constant(0, width), constant(2**width - 1, width)
    examples = (
        f"`{mnemonics[0]} r0,{last};`",
        f"`{mnemonics[-1]}i r{registers // 3},{constant(2**width * 2 // 3, width)};`",
    )
    return Text(
        f"- {plain}: Beide Operanden sind Register.\n- {immediate}: Der erste Operand ist ein Register, der zweite "
        f"eine Konstante.\n- Die Register heißen `r0` bis `{last}`, ohne führende Nullen.\n- Die Konstanten reichen "
        f"von `{low}` bis `{high}`, immer mit dieser Stellenzahl und mit `A` bis `F` als Großbuchstaben.\n\nGültig "
        f"sind zum Beispiel {examples[0]} und {examples[1]}",
        f"- {plain}: both operands are registers.\n- {immediate}: the first operand is a register, the second a "
        f"constant.\n- The registers are `r0` to `{last}`, without leading zeros.\n- The constants run from `{low}` "
        f"to `{high}`, always with this many digits and with `A` to `F` in capitals.\n\nValid examples are "
        f"{examples[0]} and {examples[1]}",
    )[lang]


ex.given("mnemonics", one_of(*combinations(MNEMONICS, 2)), course=["add", "sub"], tex="")
ex.given("registers", one_of(8, 12, 16, 20, 24, 32), course=32, tex="")
ex.given("width", one_of(4, 6, 7, 8, 10, 12), course=8, tex="")
ex.story(
    de="Ein Befehl besteht aus seinem Namen, genau einem Leerzeichen, zwei Operanden mit einem Komma dazwischen und "
    "einem Semikolon. Weitere Leerzeichen sind nicht erlaubt; Groß- und Kleinschreibung zählt.",
    en="An instruction consists of its mnemonic, exactly one space, two comma-separated operands, and a "
    "semicolon. No further spaces are allowed, and case matters.",
)
ex.show(format_text)

with ex.part(
    de="Beschreiben Sie das Format eines einzelnen Befehls in EBNF, ohne Rekursion.",
    en="Describe the format of a single instruction in EBNF, without recursion.",
):
    ex.explain(
        de="Der Name legt die Art des zweiten Operanden fest, deshalb braucht die erste Regel zwei Zweige. "
        "Zahlenbereiche zerlegt man nach ihren Ziffern. Jede Grammatik für dieselben Befehle ist richtig.",
        en="The mnemonic decides the kind of the second operand, so the first rule needs two branches. Ranges of "
        "numbers are split up by their digits. Any grammar for the same instructions is right.",
    )
    grammar = ex.answer("ebnf", rules, kind=Ebnf(), points=3, tex="", de="Grammatik", en="grammar")
    ex.mistake(
        grammar,
        lambda ebnf: ebnf.replace('(" " reg "," reg | "i " reg "," const)', '["i"] " " reg "," (reg | const)'),
        de="So passt jeder zweite Operand zu jedem Namen; eine Konstante gehört aber genau zu den Namen mit „i“.",
        en="This lets any second operand go with any mnemonic, but a constant belongs to exactly those with an “i”.",
    )
    ex.mistake(
        grammar,
        lambda ebnf: ebnf.replace('(" " reg', "(reg").replace('"i "', '"i"'),
        de="Das Leerzeichen nach dem Namen fehlt.",
        en="The space after the mnemonic is missing.",
    )

with ex.part(
    de="Entwerfen Sie einen deterministischen Automaten, der Zeichen für Zeichen liest und genau die gültigen Befehle "
    "akzeptiert, jeweils einen einzelnen. Er muss nicht minimal sein.",
    en="Design a deterministic automaton that reads character by character and accepts exactly the valid "
    "instructions, a single one at a time. It need not be minimal.",
):
    ex.explain(
        de="Jeder Zustand steht für das, was noch folgen darf. Das erste Register kommt zweimal vor, weil sich der "
        "Automat nur so merken kann, ob der Name auf „i“ endete. Jedes Zeichen ohne Pfeil führt in den nicht "
        "gezeichneten Fehlerzustand.",
        en="Each state stands for what may still follow. The first register appears twice, because that is the "
        "automaton's only way to remember whether the mnemonic ended in “i”. Any character without an arrow leads to "
        "the error state, which is not drawn.",
    )
    ex.work(lambda ebnf: automaton_figure(grammar_automaton(ebnf)))
    ex.answer(
        "automaton",
        lambda ebnf, mnemonics, registers, width: as_key(
            comparable(grammar_automaton(ebnf), grammar_automaton(rules(mnemonics, registers, width)))
        ),
        kind=Automaton(),
        points=3,
        tex="",
        de="Automat",
        en="automaton",
    )
    ex.explain(
        de="Von allen Zeichenfolgen sind nur sehr wenige gültig. Eine zufällige Verfälschung fällt deshalb meist auf, "
        "außer sie macht aus einem gültigen Befehl einen anderen.",
        en="Very few of all strings are valid. So a random corruption usually shows, unless it turns one valid "
        "instruction into another.",
    )
