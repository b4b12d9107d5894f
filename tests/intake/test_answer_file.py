import pytest
from hypothesis import given
from hypothesis import strategies as st

from tvex.intake.answer_file import (
    TICKET,
    holds_answers,
    read_answer_file,
    write_answer_file,
)

KNOWN = ["student_id", "2-4_DC", "2-4_n", "2-4_N", "2-9_time_for_faults_1", "5-1_grammar"]


def read(text, **options):
    return read_answer_file(text.encode(), KNOWN, **options)


def find_ticket(data):
    return read_answer_file(data, known=()).fields.get(TICKET)


def stray(found):
    lines = [each.line for each in found.stray if each.kind != "comment"]
    return [(line.number, line.text) for line in lines if line.text]


def test_a_written_file_reads_back():
    values = {TICKET: "1.aB-c_9", "2-4_DC": "", "5-1_grammar": "a = b;\n\n# c\n  d_e = f;"}
    text = write_answer_file(["Blatt 2\nzweite Zeile", "", *values.items()])
    assert text.startswith("# Blatt 2\n# zweite Zeile\n\ntvex_ticket = 1.aB-c_9\n2-4_DC = \n")
    assert (read(text).fields, stray(read(text))) == (values, [])
    assert find_ticket(text.encode("utf-16")) == "1.aB-c_9"


@pytest.mark.parametrize("known", [KNOWN, None])
@pytest.mark.parametrize(
    "line",
    [
        "2-4_DC=0,9",
        "2-4_DC: 0,9",
        "2-4_DC := 0,9",
        "2.4_DC = 0,9",
        "2.4 DC = 0,9",
        "  2–4_DC\xa0=\t0,9 ",
        "> 2-4_DC = 0,9",
        ">> 2-4_DC =\n0,9",
        "2-4_DC =\n\n  0,9",
    ],
)
def test_spellings_of_an_entry(line, known):
    assert read_answer_file(line.encode(), known).fields == {"2-4_DC": "0,9"}


def test_case_counts_only_where_it_tells_fields_apart():
    found = read("2.4 dc = 1\n2.4 n = 2\n2.4 N = 3\nStudent ID: 4")
    assert found.fields == {"2-4_DC": "1", "2-4_n": "2", "2-4_N": "3", "student_id": "4"}


@pytest.mark.parametrize(
    "value", ["3 # of them", "digit_list = digit;\ndigit = '0';", "because\n#MF = 3", "a\n> 5"]
)
def test_a_value_keeps_its_own_signs(value):
    assert read(f"5-1_grammar = {value}\n# next\n2-4_DC = 1").fields["5-1_grammar"] == value


@pytest.mark.parametrize("line", ["2-4_DX = 7", "2.4 DX: 7", "2-4_n 7"])
def test_a_mistyped_entry_is_stray_and_spoils_no_neighbour(line):
    found = read(f"2-4_DC = 1\n{line}")
    assert (found.fields, stray(found)) == ({"2-4_DC": "1"}, [(2, line)])


def test_text_under_a_comment_is_stray():
    assert stray(read("2-4_DC =\n# b) How many?\n42\n2-4_n =")) == [(3, "42")]


def test_a_second_value_is_reported_but_a_blank_or_equal_one_is_not():
    found = read("2-4_DC =\n2-4_DC = 1\n2-4_DC = 1\n2-4_DC =\n2-4_DC = 2")
    assert found.fields == {"2-4_DC": "1"}
    assert (stray(found), found.conflicts) == ([(5, "2-4_DC = 2")], ["2-4_DC"])


def test_a_greeting_stays_out_of_a_one_line_answer():
    found = read("5-1_grammar = a\n\nb\n2-4_DC = 1\n\nViele Grüße", multiline=["5-1_grammar"])
    assert found.fields == {"5-1_grammar": "a\n\nb", "2-4_DC": "1"}
    assert stray(found) == [(6, "Viele Grüße")]
    assert read("2-4_DC = 1\n-- \nErika").fields == {"2-4_DC": "1"}


def test_a_ticket_that_a_mail_program_broke_is_joined():
    token = "Ab3-" * 25
    assert find_ticket(f"> tvex_ticket =\n> {token[:72]}\n> {token[72:]}\nDanke".encode()) == token
    assert find_ticket(b"2-4_DC = 1") is None


def test_only_filled_answers_count_as_answers():
    assert holds_answers(b"Sorry, a correction:\n2.4 DC = 0,9")
    assert holds_answers(b"tvex_ticket = x\nohm_R = 5")
    assert not holds_answers(b"> tvex_ticket = x\n> student_id = 1\n> 2-4_DC =")
    assert not holds_answers(b"my_phone: 12345")


@given(st.lists(st.sampled_from(["2-4_DC = ", "2-4_n:", "5-1_x = ", "  ", "", "a = "]), max_size=8))
def test_no_typed_line_is_lost(starts):
    found = read("\n".join(f"{start}<{number}>" for number, start in enumerate(starts)))
    kept = " ".join([*found.fields.values(), *(each.line.text for each in found.stray)])
    assert all(kept.count(f"<{number}>") == 1 for number in range(len(starts)))
