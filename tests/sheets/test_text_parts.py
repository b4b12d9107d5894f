"""Answer files and mails' texts, compared with what was issued."""

import re
import unicodedata
from dataclasses import replace

import pytest

from tests.support.mailing import OUTLOOK, as_html, quoted, rewrapped
from tvex.classroom.codes import find_codes, sheet_code
from tvex.intake.collect import Received
from tvex.intake.html_text import read_html
from tvex.intake.small_talk import CODE
from tvex.sheets.filled import NoSheetError, Unread
from tvex.sheets.issued import Issued, Printing
from tvex.sheets.text_parts import read_text_parts

ERIKA, MAX, NOBODY = (sheet_code(b"", name, {}) for name in "abc")
BLANK = """\
# Übungsblatt 2, Code {0}
# Die Aufgaben stehen im PDF. Schreiben Sie jede Antwort hinter das
# Gleichheitszeichen; lange Antworten dürfen über mehrere Zeilen gehen.

# --- 1 Ausbeute und Fehlergröße ---
# a) μ₂ in %, mittlere Wiederherstellungszeit
2-4_DC =
# b) ein x bei allem, was zutrifft
2-1_correcting_a =
2-1_correcting_b =
2-1_correcting_c =
2-1_correcting_d =
# c) Schreiben Sie eine Grammatik.
5-10_ebnf =
# d) Y_min, Mindestausbeute
2-4_Y_min =

tvex_ticket = {0}
"""


@pytest.fixture(scope="module")
def read():
    from tvex.course.course import Course, Listing
    from tvex.sheets.documents import SheetDocuments, Stamp
    from tvex.sheets.sheet import Sheet

    course = Course()
    listings = tuple(Listing(name, name) for name in ("2.4", "2.1", "5.10"))
    sheet = Sheet.draw(course, replace(course.sheet("2"), listings=listings), "de", None)

    class Register:
        codes_in = staticmethod(find_codes)

        def __init__(self, unrecorded):
            self.unrecorded = unrecorded

        def issued(self, ticket):
            code = ticket.upper()
            if code not in (ERIKA, MAX):
                raise NoSheetError("unknown", ticket)
            documents = SheetDocuments(course, sheet, Stamp(f"Code {code}", code, "Jo Quendel"))
            printings = [Printing({}, BLANK.format(code), bytes)]
            return Issued(code, sheet, printings, self.unrecorded, lambda: documents, None, "")

    def read(text, is_body=False, unrecorded=False, several=False):
        data = text if isinstance(text, bytes) else text.encode()
        received = Received("a", data, "text", hints=("Erika Mustermann",), is_body=is_body)
        parts = read_text_parts(received, Register(unrecorded))
        assert several or len(parts) == 1
        return parts if several else parts[0]

    return read


def filled(code=ERIKA, **values):
    text = BLANK.format(code)
    for name, value in ({"DC": "0,9"} | values).items():
        text = re.sub(rf"(?m)(_{name} =)$", rf"\1 {value}", text)
    return text


def given(part):
    fields = part.fields.items()
    return {n.split("_", 1)[1]: value for n, value in fields if value and not CODE.match(value)}


def findings(part):
    return [(finding.what, finding.text, finding.fields) for finding in part.findings]


CLEAN = {
    "as issued": lambda text: text,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252", "replace"),
    "best fit": lambda text: text.replace("₂", "2").replace("μ", "µ").encode("cp1252"),
    "ASCII": lambda text: text.encode("ascii", "replace"),
    "letters lost": lambda text: text.encode("ascii", "ignore"),
    "UTF-8 read as Latin-1": lambda text: text.encode().decode("cp1252", "replace"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "spelled out": lambda text: text.replace("ü", "ue").replace("öß", "oess"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "broken lines": lambda text: rewrapped(text, 40),
    "joined lines": lambda text: text.replace("das\n#", "das"),
    "long dashes": lambda text: text.replace("---", "—"),
    "indented": lambda text: text.replace("\n", "\n  "),
    "double-spaced": lambda text: text.replace("\n", "\n\n"),
    "no comments": lambda text: re.sub(r"#.*\n", "", text),
    "no blank answers": lambda text: re.sub(r".*=\n", "", rewrapped(text, 40)),
    "blank answers commented out": lambda text: re.sub(r"(.*=\n)", r"# \1", text),
    "no ticket line": lambda text: text.partition("tvex_ticket")[0],
    "twice": lambda text: rewrapped(text, 40) + text.replace(f"= {ERIKA}", f"= {ERIKA.lower()}"),
    "named": lambda text: f"# Jo Quendel, 0100001\nJo Quendel\n{text}# Danke!\n",
    "a rule": lambda text: text.replace("# d)", "# ------\n#\n# d)"),
    "greetings": lambda text: f"Hallo,\nanbei Blatt 2.\n\n{text}Viele Grüße\nErika\n0171 23456",
}


@pytest.mark.parametrize("treatment", CLEAN.values(), ids=CLEAN)
def test_a_clean_file_raises_nothing(read, treatment):
    part = read(treatment(filled()))
    assert (given(part), findings(part), part.conflicts, part.quoted) == ({"DC": "0,9"}, [], [], [])


@pytest.mark.parametrize("unrecorded", [False, True])
@pytest.mark.parametrize("width", [200, 40])
@pytest.mark.parametrize(
    ("old", "new", "text", "field"),
    [
        ("Mindestausbeute", "Mindestausbeute = 0,23", "d) Y_min, Mindestausbeute = 0,23", "Y_min"),
        ("was zutrifft", "was zutrifft: c", "b) ein x bei allem, was zutrifft: c", "correcting_a"),
        ("was zutrifft", "was zutrifft ✓", "b) ein x bei allem, was zutrifft ✓", "correcting_a"),
        ("Mindestausbeute", "0,23", "d) Y_min, 0,23", "Y_min"),
        ("ein x bei allem, was zutrifft", "a und c", "b) a und c", None),
        ("2-4_Y_min =", "# 2-4_Y_min = 0,23", "2-4_Y_min = 0,23", "Y_min"),
        ("2-4_Y_min =", "2-4_Y_min = #0,23", "0,23", "Y_min"),
        ("2-4_Y_min =", "2-4_Y_min =\n#0,23", "0,23", None),
        ("2-4_Y_min =", "# x\n2-4_Y_min =", "x", None),
        ("= 0,9", "= 0,9 # oder 0,8", "oder 0,8", "DC"),
        ("= 0,9", "= 0,9\n# b)", "b)", None),
        ("5-10_ebnf =", "5-10_ebnf =\n# a = b;", "a = b;", None),
        ("# Übung", "# 2b ist 0,35\n# Übung", "2b ist 0,35", None),
        (f"= {ERIKA}", f"= {ERIKA} # 2b ist 0,35", "2b ist 0,35", None),
    ],
)
def test_what_stands_behind_a_hash_is_found(read, old, new, text, field, width, unrecorded):
    typed = filled().replace(old, new)
    part = read(rewrapped(typed, width + 10 * (old == f"= {ERIKA}")), unrecorded=unrecorded)
    [found] = part.findings
    assert (found.what, found.text, given(part)) == ("text behind a #", text, {"DC": "0,9"})
    assert [name.split("_", 1)[1] for name in found.fields] == [field] * bool(field)
    assert width == 40 or text in typed.split("\n")[found.line - 1]


def test_other_words_pass_only_where_the_issued_ones_are_unknown(read):
    older = filled().replace("μ₂ in %, mittlere Wiederherstellungszeit", "t_W in %, mittlere Dauer")
    assert findings(read(older, unrecorded=True)) == []
    assert len(read(older).findings) == 1
    assert len(read(older.replace("Dauer", "Dauer kurz"), unrecorded=True).findings) == 1


@pytest.mark.parametrize(
    "program", ["a = b;\n# why\nb = c;", "# head\na = b;", "a = b; # why\n\n#\n# end", "a = '#';"]
)
@pytest.mark.parametrize("comment", ["Y_min, Mindestausbeute", "Y_min,\nMindestausbeute"])
def test_a_program_keeps_its_hashes_but_not_the_next_comment(read, program, comment):
    part = read(filled(ebnf=f"\n{program}").replace("Y_min, Mindestausbeute", comment))
    assert (part.fields["5-10_ebnf"], findings(part)) == (program, [])


def test_a_count_is_no_comment(read):
    assert given(read(filled(DC="1 - #MF / #DS"))) == {"DC": "1 - #MF / #DS"}


@pytest.mark.parametrize("text", ["keine", "b", "Poissonverteilung", "0,23"])
def test_a_word_under_a_comment_is_found(read, text):
    typed = filled().replace("Mindestausbeute", f"Mindestausbeute\n{text}")
    for version in (typed, quoted(typed), quoted(typed, "Am 1.1.2020 schrieb Prof. X:")):
        assert findings(read(version, is_body=True)) == [("text outside the answers", text, ())]


QUOTES = {
    "marks": quoted,
    "Outlook": lambda text: f"{OUTLOOK}\n{text}",
    "banner": lambda text: f"-----Original Message-----\n{text}",
    "no marks": lambda text: f"On Tue, Jan 14, 2020 at 9:30 AM Erika\n<e@x.org> wrote:\n\n{text}",
    "HTML": lambda text: read_html(f"<blockquote>{as_html(text)}</blockquote>").text,
}


@pytest.mark.parametrize("quote", QUOTES.values(), ids=QUOTES)
def test_the_least_deeply_quoted_value_counts(read, quote):
    oldest = quote(filled(DC="0,1", Y_min="0,2", ebnf="a = b;"))
    older = quote(f"2-4_DC = 0,3\n2-4_Y_min = 0,4\n\n{oldest}")
    part = read(f"Hallo,\n2-4_DC = 0,5\nViele Grüße\nErika\n\n{older}", is_body=True)
    assert given(part) == {"DC": "0,5", "Y_min": "0,4", "ebnf": "a = b;"}
    assert (sorted(part.quoted), part.conflicts, findings(part)) == (
        ["2-4_Y_min", "5-10_ebnf"],
        [],
        [],
    )


@pytest.mark.parametrize("quote", QUOTES.values(), ids=QUOTES)
def test_a_correction_in_words_is_found(read, quote):
    part = read(f"Hallo,\nbei 1a meinte ich 0,35.\n\n{quote(filled())}", is_body=True)
    assert findings(part) == [("text outside the answers", "bei 1a meinte ich 0,35.", ())]
    assert (part.findings[0].line, part.quoted) == (2, ["2-4_DC"])


def test_answers_typed_between_quoted_lines(read):
    text = quoted(filled()).replace("Y_min =", "Y_min =\n0,23").replace("0,9", "0,9\n\nnein, 0,8")
    part = read(text, is_body=True)
    assert (given(part), part.quoted) == ({"DC": "0,9", "Y_min": "0,23"}, ["2-4_DC"])
    assert findings(part) == [("text outside the answers", "nein, 0,8", ("2-4_DC",))]


def test_a_header_in_an_attached_file_quotes_nothing(read):
    assert read(f"Von: Erika\nDatum: 14.01.2020\n\n{filled()}").quoted == []


@pytest.mark.parametrize(
    ("newer", "ticks", "is_open"),
    [
        (filled(correcting_b="x"), {"correcting_b": "x"}, False),
        ("2-1_correcting = b", {"correcting": "b"}, False),
        (filled(), {"correcting_a": "x"}, False),
        ("2-1_correcting_a = x", {"correcting_a": "x"}, False),
        ("2-1_correcting_b = x", {"correcting_a": "x", "correcting_b": "x"}, True),
        ("2-1_correcting_a =", {"correcting_a": "x"}, True),
    ],
    ids=range(6),
)
def test_old_and_new_ticks_do_not_add_up(read, newer, ticks, is_open):
    part = read(f"{newer}\n\n{quoted(filled(correcting_a='x'))}", is_body=True)
    assert (given(part), bool(part.conflicts)) == ({"DC": "0,9"} | ticks, is_open)


def test_two_values_at_one_depth_are_a_conflict(read):
    part = read(f"2-4_DC = 0,8\n{filled()}")
    assert part.conflicts == ["2-4_DC"]
    assert findings(part) == [("a second value", "2-4_DC = 0,9", ("2-4_DC",))]


@pytest.mark.parametrize(
    "treatment",
    [
        CLEAN["as issued"],
        CLEAN["no comments"],
        CLEAN["no ticket line"],
        lambda text: "\n".join(reversed(CLEAN["no comments"](text).split("\n"))),
    ],
)
def test_each_students_file_is_a_part(read, treatment):
    files = [filled(ERIKA), filled(MAX, DC="", Y_min="0,2"), filled(NOBODY)]
    erika, other, unknown = read("\n".join(map(treatment, files)), several=True)
    assert (erika.ticket, given(erika), findings(erika)) == (ERIKA, {"DC": "0,9"}, [])
    assert (other.ticket, given(other), findings(other)) == (MAX, {"Y_min": "0,2"}, [])
    assert unknown == Unread(NOBODY, "unknown")


def test_what_stands_between_two_files_is_shown_with_both(read):
    parts = read(f"{filled(ERIKA)}\n2-4_Y_min = 0,2\n\n{filled(MAX)}", several=True)
    assert [(given(part), len(part.findings)) for part in parts] == [({"DC": "0,9"}, 1)] * 2


def test_a_code_in_the_text_stands_for_the_ticket(read):
    part = read(f"Hallo, mein Code ist {ERIKA}.\n2.4 DC = 0,9", is_body=True)
    assert (part.ticket, given(part), findings(part)) == (ERIKA, {"DC": "0,9"}, [])
    assert read(f"{ERIKA}: 1a ist 0,9", is_body=True).cause == "this message may hold answers"
    with pytest.raises(NoSheetError, match="may hold answers"):
        read("1a ist 0,9", is_body=True)


def test_findings_are_few_and_short_whatever_the_text(read):
    part = read(filled(Y_min="1" + "\n# 5\nx = 5" * 500))
    assert len(part.findings) == 50
    assert max(len(finding.text) for finding in part.findings) <= 2_000
