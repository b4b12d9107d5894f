from functools import reduce
from operator import or_
from typing import TypeVar

from tvex.authoring import Exercise, Lang, Matching, Rng, Table, Text, Whole

from ..subject.codes import binary, byte_sum, xor_sum

ex = Exercise(de="Prüfsummen", en="Checksums")

Line = TypeVar("Line")
BYTE = Whole(base=16, width=8)
# By whether the sum and the XOR sum change.
OUTCOMES = {
    (True, True): Text("beide Prüfsummen", "both checksums"),
    (True, False): Text("nur die arithmetische Summe", "only the arithmetic sum"),
    (False, True): Text("nur die XOR-Summe", "only the XOR sum"),
    (False, False): Text("keine der beiden", "neither of them"),
}


def sequences(rng: Rng) -> list[list[int]]:
    right = rng.sample(range(1, 256), rng.integer(4, 6))
    rows = [right]
    for how in rng.sample(range(5), 3):
        i, j = rng.sample(range(len(right)), 2)
        a, b, bit, shift = right[i], right[j], 1 << rng.integer(0, 6), rng.integer(1, 40)
        swapped, one_bit, same_bit = (b, a), (a ^ bit, b), (a ^ bit, b ^ bit)
        balanced, same_bits = ((a + shift) % 256, (b - shift) % 256), (a ^ shift, b ^ shift)
        rows.append(list(right))
        rows[-1][i], rows[-1][j] = (swapped, one_bit, same_bit, balanced, same_bits)[how]
    return rows


def compared(lines: list[Line]) -> list[Line]:
    """Returns the lines to compare with the original: those after it, or itself if it stands alone."""
    return lines[1:] or lines


def changes(sums: list[int], xors: list[int]) -> list[tuple[bool, bool]]:
    return [(added != sums[0], xored != xors[0]) for added, xored in compared(list(zip(sums, xors, strict=True)))]


def name_of(place: int) -> Text:
    return Text(f"Folge {place}", f"sequence {place}") if place else Text("Original", "original")


def byte_table(rows: list[list[int]], lang: Lang) -> Table:
    width = max(map(len, rows))
    lines = [
        [name_of(place)[lang], *(f"`0x{byte:02X}`" for byte in row), *[""] * (width - len(row))]
        for place, row in enumerate(rows)
    ]
    return Table([["Byte", *(str(place + 1) for place in range(width))], *lines])


def full_sums(rows: list[list[int]], lang: Lang) -> Table:
    heads = Text("|volle Summe|XOR-Summe, binär", "|Full sum|XOR sum, in binary")
    lines = [
        [name_of(place)[lang], f"{sum(row)} = `0x{sum(row):03X}`", f"`{binary(xor_sum(row), 8)}`"]
        for place, row in enumerate(rows)
    ]
    return Table([heads[lang].split("|"), *lines])


ex.given(
    "rows", sequences, course=[[19, 242, 51, 230], [19, 51, 242, 230], [19, 242, 55, 230], [19, 241, 144, 86]], tex=""
)
names = ex.step("names", lambda rows: [name_of(place) for place in range(len(rows))], tex="")
ex.story(
    de="Die Tabelle zeigt eine Bytefolge und verfälschte Fassungen davon. Eine Prüfsumme deckt eine Verfälschung auf, "
    "wenn sie von der des Originals abweicht.",
    en="The table shows a sequence of bytes and corrupted versions of it. A checksum reveals a corruption if it "
    "differs from that of the original.",
)
ex.show(byte_table)

with ex.part(
    de="Berechnen Sie für jede Zeile die arithmetische Summe der Bytes modulo 256 und ihre bitweise XOR-Summe, beide "
    "hexadezimal.",
    en="For each row, compute the arithmetic sum of the bytes modulo 256, and their bitwise XOR sum, both in "
    "hexadecimal.",
):
    ex.explain(
        de="Modulo 256 bleiben von der vollen Summe die letzten beiden Hexadezimalziffern. Die XOR-Summe hat dort "
        "eine Eins, wo eine ungerade Anzahl von Bytes eine Eins hat.",
        en="Modulo 256, the last two hexadecimal digits of the full sum remain. The XOR sum has a one wherever an odd "
        "number of bytes have a one.",
    )
    ex.work(full_sums)
    sums = ex.answer(
        "sums",
        lambda rows: [byte_sum(row) for row in rows],
        kind=BYTE,
        over=names,
        points=2,
        tex="S_{+}",
        de="Summe modulo 256",
        en="sum modulo 256",
    )
    ex.mistake(
        sums,
        lambda rows: [sum(row) for row in rows],
        de="Der Übertrag aus dem Byte entfällt: Gerechnet wird modulo 256.",
        en="The carry out of the byte is dropped: the sum is taken modulo 256.",
    )
    xors = ex.answer(
        "xors",
        lambda rows: [xor_sum(row) for row in rows],
        kind=BYTE,
        over=names,
        points=2,
        tex=r"S_{\oplus}",
        de="XOR-Summe",
        en="XOR sum",
    )
    ex.mistake(
        xors,
        lambda rows: [reduce(or_, row) for row in rows],
        credit=0,
        de="Das ist das bitweise ODER; beim XOR heben sich zwei Einsen auf.",
        en="That is the bitwise OR; with XOR, two ones cancel.",
    )
    ex.require(
        lambda sums, xors: any(a != b for a, b in changes(sums, xors)),
        lambda rows: len(set(map(tuple, rows))) == len(rows),
    )

with ex.part(
    de="Welche Prüfsumme deckt welche Verfälschung auf? Ein Buchstabe darf mehrfach vorkommen.",
    en="Which checksum reveals which corruption? A letter may be used more than once.",
):
    ex.answer(
        "revealed",
        lambda sums, xors: ["abcd"[list(OUTCOMES).index(change)] for change in changes(sums, xors)],
        kind=lambda names: Matching(tuple(compared(names)), tuple(OUTCOMES.values())),
        points=1.5,
        tex="",
    )
    ex.explain(
        de="Ein einzelnes falsches Byte ändert beide Prüfsummen, vertauschte Bytes ändern keine. Die Summe übersieht "
        "außerdem Änderungen, die sich zu null addieren, die XOR-Summe solche, bei denen an jeder Bitstelle eine "
        "gerade Anzahl von Bits kippt.",
        en="A single wrong byte changes both checksums, and swapped bytes change neither. The sum also misses changes "
        "that add up to zero, and the XOR sum those that flip an even number of bits in each bit position.",
    )
