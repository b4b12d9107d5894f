from itertools import combinations

from tvex.authoring import Exercise, Lang, Rng, Table, Text, Whole, several, steps

from ..subject.codes import (
    CHECK_POSITIONS,
    DATA_POSITIONS,
    HAMMING_POSITIONS,
    binary,
    corrected_data,
    hamming_code,
    ones_of,
    syndrome,
    with_ones,
)

ex = Exercise(de="Hamming-Code mit 8 von 12 Bit", en="Hamming code with 8 of 12 bits")

BYTE, CODE_WORD = Whole(base=16, width=8), Whole(base=16, width=12)
POSITION = Text("Position", "Position")
BIT_NAMES = [
    f"$q_{place}$" if place in CHECK_POSITIONS else f"$x_{7 - DATA_POSITIONS.index(place)}$"
    for place in HAMMING_POSITIONS
]
UNCORRECTABLE = [pair for pair in combinations(HAMMING_POSITIONS, 2) if pair[0] ^ pair[1] > 12]


def corrupted_codes(rng: Rng) -> list[int]:
    first, second, third = rng.sample(DATA_POSITIONS, 3)
    harmless = rng.choice([(), *((place,) for place in CHECK_POSITIONS)])
    flips = [
        (first,),
        (second,) if rng.chance(0.5) else harmless,
        rng.choice(UNCORRECTABLE) if rng.chance(0.7) else (third,),
    ]
    return [hamming_code(rng.integer(16, 255)) ^ with_ones(places) for places in rng.shuffled(flips)]


def bit_table(heads: list[str], codes: list[int], lang: Lang) -> Table:
    rows = [[head, *binary(code, 12)] for head, code in zip(heads, codes, strict=True)]
    return Table(
        [[POSITION[lang], *map(str, HAMMING_POSITIONS)], ["Bit", *BIT_NAMES], *rows], header_rows=2 if rows else 1
    )


def check_equations() -> str:
    names = dict(zip(HAMMING_POSITIONS, (name.strip("$") for name in BIT_NAMES), strict=True))
    sums = {
        check: r" \oplus ".join(names[place] for place in DATA_POSITIONS if place & check) for check in CHECK_POSITIONS
    }
    return "\n".join(f"- $q_{check} = {terms}$" for check, terms in sums.items())


def syndrome_table(received: list[int], lang: Lang) -> Table:
    heads = Text(
        "empfangen|Einsen an den Positionen|Syndrom, binär|Folgerung",
        "Received|Ones at the positions|Syndrome, in binary|Conclusion",
    )
    rows = [
        [
            f"`0x{code:03X}`",
            ", ".join(map(str, ones_of(code))),
            f"`{binary(syndrome(code), 4)}`",
            conclusion(syndrome(code))[lang],
        ]
        for code in received
    ]
    return Table([heads[lang].split("|"), *rows], align="lwcl")


def conclusion(place: int) -> Text:
    if place not in HAMMING_POSITIONS:
        return Text("nicht korrigierbar", "not correctable") if place else Text("unverfälscht", "intact")
    bit = BIT_NAMES[HAMMING_POSITIONS.index(place)]
    return Text(f"{bit} invertieren", f"invert {bit}")


def decode(received: list[int], syndromes: list[int]) -> list[int | None]:
    # A wrong syndrome above 12 would spare all the work, so it is not followed through.
    return [
        corrected_data(code, own if own in range(13) else syndrome(code))
        for code, own in zip(received, syndromes, strict=True)
    ]


ex.given("words", several(steps(17, 254), 3, distinct=True), course=[115, 29, 214], tex="")
ex.given("received", corrupted_codes, course=[2596, 1494, 321], tex="")
sent = ex.step("sent", lambda words: words, kind=BYTE, tex="", de="Datenbyte", en="data byte")
arrived = ex.step("arrived", lambda received: received, kind=CODE_WORD, tex="", de="empfangen", en="received")
ex.story(
    de="Ein Codewort enthält die Bits $x_7 \\dots x_0$ eines Datenbytes und vier Prüfbits $q_k$; Position 12 ist das "
    "höchstwertige Bit. Zu $q_k$ gehören alle Positionen, deren Nummer in Binärdarstellung die Zweierpotenz $k$ "
    "enthält. Das Prüfbit macht die Anzahl der Einsen in dieser Gruppe gerade.",
    en="A code word holds the bits $x_7 \\dots x_0$ of a data byte and four check bits $q_k$; position 12 is the most "
    "significant bit. The group of $q_k$ is all positions whose number, written in binary, contains the power of two "
    "$k$. The check bit makes the number of ones in this group even.",
)
ex.show(lambda lang: bit_table([], [], lang))

ODD_PARITY = Text(
    "Das gilt für ungerade Parität; die Prüfbits ergänzen hier auf gerade.",
    "That holds for odd parity; here the check bits give even parity.",
)

with ex.part(de="Codieren Sie die Datenbytes.", en="Encode the data bytes."):
    ex.explain(
        de="Man trägt die Datenbits ein und bildet jedes Prüfbit als XOR der Datenbits seiner Gruppe:",
        en="Enter the data bits, and form each check bit as the XOR of the data bits in its group:",
    )
    ex.work(check_equations)
    ex.work(
        lambda words, lang: bit_table(
            [f"`0x{word:02X}`" for word in words], [hamming_code(word) for word in words], lang
        )
    )
    codes = ex.answer(
        "codes",
        lambda words: [hamming_code(word) for word in words],
        kind=CODE_WORD,
        over=sent,
        points=3,
        tex="c",
        de="Codewort",
        en="code word",
    )
    ex.mistake(
        codes, lambda codes: [code ^ with_ones(CHECK_POSITIONS) for code in codes], de=ODD_PARITY.de, en=ODD_PARITY.en
    )

with ex.part(
    de="Bestimmen Sie für jedes empfangene Wort das Syndrom, also die Summe der $k$ aller Gruppen mit ungerader "
    "Parität, als Dezimalzahl.",
    en="For each received word, find the syndrome, which is the sum of the $k$ of all groups with odd parity, as a "
    "decimal number.",
):
    ex.explain(
        de="Ein gekipptes Bit stört genau die Gruppen, aus denen sich seine Position zusammensetzt; das Syndrom nennt "
        "also diese Position. Am schnellsten erhält man es als XOR der Positionsnummern aller Einsen.",
        en="A flipped bit upsets exactly the groups that make up its position, so the syndrome names that position. "
        "The quickest way to get it is to XOR the position numbers of all ones.",
    )
    ex.work(syndrome_table)
    syndromes = ex.answer(
        "syndromes",
        lambda received: [syndrome(code) for code in received],
        kind=Whole(width=4),
        over=arrived,
        points=1.5,
        tex="s",
        de="Syndrom",
        en="syndrome",
    )
    ex.mistake(syndromes, lambda syndromes: [15 - each for each in syndromes], de=ODD_PARITY.de, en=ODD_PARITY.en)

with ex.part(
    de="Welches Datenbyte liefert jeweils ein Decoder, der Einzelbitfehler korrigiert? Schreiben Sie „keiner“, wenn "
    "er keinen Wert liefern kann.",
    en="Which data byte does a decoder that corrects single-bit errors deliver for each? Write “none” if it cannot "
    "deliver a value.",
):
    ex.explain(
        de="Der Decoder invertiert das Bit, das das Syndrom nennt, und lässt die Prüfbits weg.",
        en="The decoder inverts the bit that the syndrome names, and drops the check bits.",
    )
    decoded = ex.answer(
        "decoded",
        decode,
        kind=Whole(base=16, width=8, optional=True),
        over=arrived,
        points=1.5,
        tex="x",
        de="decodiertes Datenbyte",
        en="decoded data byte",
    )
    ex.mistake(
        decoded,
        lambda received, decoded: [
            value if value is None else corrected_data(code, 0) for code, value in zip(received, decoded, strict=True)
        ],
        de="Das sind die Datenbits wie empfangen; das vom Syndrom genannte Bit ist noch zu invertieren.",
        en="These are the data bits as received; the bit that the syndrome names has yet to be inverted.",
    )
    ex.explain(
        de="Ein Syndrom über 12 nennt keine Position; dann sind mehrere Bits gekippt. Mehrere gekippte Bits können "
        "aber auch eine gültige Position vortäuschen, und der Decoder korrigiert dann falsch.",
        en="A syndrome above 12 names no position; several bits have flipped then. But several flipped bits can also "
        "feign a valid position, and the decoder then makes a wrong correction.",
    )
