"""Where a text names a student."""

import pytest

from tvex.classroom.personal.traces import IN_PROSE, Person, Traces, signs_in_answer


def person(student, first, last, address="", code=""):
    return Person(*map(frozenset, ([student], [(first, last)], [address], [code])))


WANTED = person("012345", "Jörg Uwe", "Berg", "jb@example.org", "T1-4FHE-72GS-6SQV")
OTHERS = [person("0123456", "Jörg", "Berg-Roth", "a.jb@example.org"), person("s012345", "A", "B")]


@pytest.mark.parametrize(
    ("text", "hidden"),
    [
        ("Jörg Berg, BERG, JOERG; jorg_berg2", "#, #; #2"),
        ("Jo\u0308rg Uwe Berg und JoergBerg", "# und #"),
        ("Uwes Blatt, uwe", "# Blatt, uwe"),
        ("012345,12345;blatt_012345.pdf", "#,12345;blatt_#.pdf"),
        ("<JB@example.org> t14fhe72gs6sqv", "<#> #"),
        ("Jörg Berg-Roth, Jörg, Berg", "Jörg Berg-Roth, #"),
        *(
            (text, text)
            for text in (
                "0123456 s012345 a.jb@example.org",
                "0,012345 12345.6 123 45 Herr Berg",
                "ab012345cdef0123456789abcdef",
            )
        ),
    ],
)
def test_only_what_names_them_is_hidden(text, hidden):
    assert Traces([WANTED], OTHERS).hidden(text, "#", IN_PROSE) == hidden


def test_a_short_id_counts_only_where_tvex_puts_one():
    traces = Traces([person("7", "", "")], [])
    text = "file 7 now belongs to 7, sheet 7"
    assert traces.hidden(text, "#", IN_PROSE) == "file 7 now belongs to #, sheet 7"


@pytest.mark.parametrize(("typed", "found"), [("12345 km", False), ("wie 12345 sagt", True)])
def test_a_number_that_is_an_answer_is_no_id(typed, found):
    assert Traces([WANTED], []).are_in(typed, signs_in_answer(typed)) == found
