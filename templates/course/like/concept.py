from tvex.authoring import Exercise, Text, right, wrong

ex = Exercise(de="Das Paritätsbit", en="The parity bit")
odd = Text("Die Parität ändert sich.", "The parity changes.")
even = Text("Die Parität bleibt gleich.", "The parity stays the same.")
one_bit = Text("Ein Bit unterscheidet nur zwei Fälle.", "One bit tells only two cases apart.")

# Each variant shows a few entries of a pool, in random order. Sheets remember the keys.
with ex.part(de="Was erkennt ein Paritätsbit?", en="What does a parity bit detect?"):
    ex.choose(
        "detects",
        right("one", de="ein gekipptes Bit", en="one flipped bit", why=odd),
        right("three", de="drei gekippte Bits", en="three flipped bits", why=odd),
        wrong("two", de="zwei gekippte Bits", en="two flipped bits", why=even),
        wrong("four", de="vier gekippte Bits", en="four flipped bits", why=even),
        wrong("swap", de="zwei vertauschte Bits", en="two swapped bits", why=even),
        shown=3,
    )

with ex.part(de="Was kann der Empfänger damit?", en="What can the receiver do with it?"):
    ex.select(
        "can",
        right("notice", de="jeden Einzelfehler bemerken", en="notice any single error", why=odd),
        right("triple", de="Dreifachfehler bemerken", en="notice triple errors", why=odd),
        wrong("locate", de="das falsche Bit finden", en="locate the wrong bit", why=one_bit),
        wrong("count", de="die Fehler zählen", en="count the errors", why=one_bit),
        wrong("all", de="jeden Fehler bemerken", en="notice every error", why=even),
        shown=4,
    )
