from collections.abc import Sequence

from tvex.authoring import Bits, Exercise, Lang, Rng, Table, Text, Whole

from ..subject.codes import binary, column_parities, inverted, row_parities

ex = Exercise(de="Kreuzparität", en="Cross parity")

COURSE = [
    "1011001001101000",
    "1100001110010011",
    "0110010010101101",
    "1000100001100101",
    "1101001011010011",
    "1101000010011110",
    "1010011000010101",
    "1011010010100110",
]
ODD = Text(
    "Das ist die ungerade Parität; verlangt ist die gerade.", "That is odd parity; the question asks for even parity."
)


def random_block(rng: Rng, height: int, width: int) -> list[str]:
    return [binary(rng.integer(0, 2**width - 1), width) for _ in range(height)]


def with_parities(block: Sequence[str]) -> list[str]:
    """Returns the block with a parity bit at the end of each row, and a last row with those of the columns."""
    return [*(row + bit for row, bit in zip(block, row_parities(block), strict=True)), column_parities(block)]


def corrupted_block(rng: Rng) -> list[str]:
    height, width = rng.integer(6, 8), rng.integer(8, 12)
    block = with_parities(random_block(rng, height, width))
    row, column = rng.integer(0, height - 1), rng.integer(0, width - 1)
    block[row] = block[row][:column] + inverted(block[row][column]) + block[row][column + 1 :]
    return block


def only_odd(parities: str) -> int:
    if parities.count("1") != 1:
        raise ValueError("the received block must have exactly one flipped data bit")
    return parities.index("1") + 1


def block_table(block: Sequence[str], lang: Lang, *, protected: bool = True) -> Table:
    height, width = len(block) - protected, len(block[-1])
    rows = [[Text("Zeile / Spalte", "Row / column")[lang], *(str(column + 1) for column in range(width))]]
    rows += [[str(place + 1), *(f"`{bit}`" for bit in row[:width])] for place, row in enumerate(block[:height])]
    if protected:
        for row, end in zip(rows, ["$p$", *(f"**{row[-1]}**" for row in block[:-1])], strict=True):
            row.append(end)
        rows.append(["$q$", *(f"**{bit}**" for bit in block[-1]), ""])
    return Table(rows, align="c" * len(rows[0]))


ex.given("rows", lambda rng: random_block(rng, rng.integer(6, 8), rng.choice((12, 16))), course=COURSE, tex="")
ex.given("received", corrupted_block, tex="")
ex.story(
    de="Bei der Kreuzparität erhält jede Zeile und jede Spalte eines Bitblocks ein Paritätsbit, das die Anzahl ihrer "
    "Einsen gerade macht.",
    en="With cross parity, each row and each column of a block of bits gets a parity bit that makes its number of "
    "ones even.",
)

with ex.part(
    de="Bestimmen Sie für diesen Block die Paritätsbits $p$ der Zeilen von oben nach unten und die Paritätsbits $q$ "
    "der Spalten von links nach rechts.",
    en="For this block, find the parity bits $p$ of the rows from top to bottom, and the parity bits $q$ of the "
    "columns from left to right.",
):
    ex.show(lambda rows, lang: block_table(rows, lang, protected=False))
    ex.explain(
        de="Ein Paritätsbit ist 1, wenn seine Zeile oder Spalte eine ungerade Anzahl von Einsen hat:",
        en="A parity bit is 1 if its row or column has an odd number of ones:",
    )
    ex.work(lambda rows, lang: block_table(with_parities(rows), lang))
    p = ex.answer(
        "row_parity", lambda rows: row_parities(rows), kind=Bits(), tex="p", de="Zeilenparitäten", en="row parities"
    )
    ex.mistake(p, lambda row_parity: inverted(row_parity), de=ODD.de, en=ODD.en)
    q = ex.answer(
        "column_parity",
        lambda rows: column_parities(rows),
        kind=Bits(),
        points=1.5,
        tex="q",
        de="Spaltenparitäten",
        en="column parities",
    )
    ex.mistake(q, lambda column_parity: inverted(column_parity), de=ODD.de, en=ODD.en)

with ex.part(
    de="Ein anderer Block kommt samt Paritätsbits so an. Genau ein Datenbit ist gekippt. In welcher Zeile und in "
    "welcher Spalte steht es?",
    en="Another block arrives like this, with its parity bits. Exactly one data bit has flipped. In which row and in "
    "which column is it?",
):
    ex.show(lambda received, lang: block_table(received, lang))
    ex.explain(
        de="Gesucht sind die Zeile und die Spalte, die samt Paritätsbit eine ungerade Anzahl von Einsen haben.",
        en="Look for the row and the column that have an odd number of ones, their parity bit included.",
    )
    ex.answer(
        "error_row",
        lambda received: only_odd(row_parities(received[:-1])),
        kind=Whole(),
        points=0.75,
        tex="",
        de="Zeile",
        en="row",
    )
    ex.answer(
        "error_column",
        lambda received: only_odd(column_parities([row[: len(received[-1])] for row in received])),
        kind=Whole(),
        points=0.75,
        tex="",
        de="Spalte",
        en="column",
    )
    ex.explain(
        de="Invertieren des Bits in Zeile {error_row} und Spalte {error_column} korrigiert den Block. Zwei gekippte "
        "Datenbits fielen noch auf, ließen sich aber nicht mehr eindeutig orten.",
        en="Inverting the bit in row {error_row} and column {error_column} corrects the block. Two flipped data bits "
        "would still show, but could no longer be located for certain.",
    )
