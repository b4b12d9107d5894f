import pytest

from tvex.document.model import (
    Choices,
    Document,
    Entries,
    Entry,
    Field,
    Option,
    Paragraph,
    Part,
    Problem,
    Table,
)
from tvex.typeset import Typesetter


@pytest.fixture(scope="session")
def blank():
    """Two pages with a field of every kind."""
    options = [Option("a", "Erstens"), Option("b", "Zweitens"), Option("c", "Drittens")]
    numbers = [Entry("Abdeckung", Field("2-4_DC"), "%"), Entry("Anzahl", Field("2-4_n"))]
    cells = [Field(f"2-4_row_{number}", "cell") for number in (1, 2, 3)]
    first = [
        Part("a)", "Welche Abdeckung ist nötig?", "2 P.", [Entries(numbers)]),
        Part("b)", "Füllen Sie die Tabelle aus.", "2 P.", [Table([["x", "y", "z"], cells])]),
        Part("c)", "Was trifft zu?", "1 P.", [Choices(options, name="2-4_one")]),
    ]
    second = [
        *(Paragraph(f"Messung {n} ergab {n**3 + 17} Fehlfunktionen.") for n in range(40)),
        Part("a)", "Welche Aussagen stimmen?", "1 P.", [Choices(options, True, "2-5_many")]),
        Part("b)", "Begründen Sie.", "3 P.", [Entries([Entry("", Field("2-5_why", "full", 3))])]),
    ]
    problems = [
        Problem("2.4", "Aufgabe 2.4: Ausbeute", "5 Punkte", first),
        Problem("2.5", "Aufgabe 2.5: Messreihe", "4 Punkte", second),
    ]
    document = Document("de", "Kurs", "Übungsblatt 2", problems, hidden={"tvex_ticket": "abc"})
    return Typesetter("typst").render(document).pdf


@pytest.fixture(scope="session")
def typed():
    return {
        "2-4_DC": "99,97 (3·10^-4)",
        "2-4_row_1": "1",
        "2-4_row_2": "0,25",
        "2-4_one": "/b",
        "2-5_many_a": "/Yes",
        "2-5_many_c": "/Yes",
        "2-5_why": "Größer als 5 µs,\nalso zu spät.",
    }


@pytest.fixture(scope="session")
def expected(typed):
    """The visible fields as they should be read."""
    empty = dict.fromkeys(["2-4_n", "2-4_row_3", "2-5_many_b"], "")
    return empty | {name: value.removeprefix("/") for name, value in typed.items()}
