"""Single rules of reading a PDF, on sheets from a seed and from a gradebook."""

import io
import zlib
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
from pypdf import PdfReader
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    NameObject,
    NullObject,
    NumberObject,
    StreamObject,
    TextStringObject,
)

from tests.support import treatments
from tests.support.filling import editable, fill, fill_with_pdfium, like_preview, saved, widgets
from tests.support.treatments import WRITERS, drawn_pages, flatten_page, pages_by_pypdf
from tvex.course.course import Course
from tvex.errors import InputError
from tvex.intake.filled_pdf import page_texts, read_pdf
from tvex.intake.pdfium import place_png
from tvex.intake.places import field_places, layout_from_json, layout_json, read_layout
from tvex.sheets import page_findings
from tvex.sheets.filled import NoSheetError, Unread
from tvex.sheets.grading import SeedGrader
from tvex.sheets.issued import Printing
from tvex.sheets.pdf_parts import read_pdf_parts
from tvex.sheets.sheet import Sheet
from tvex.sheets.tickets import ticket_for


class Seeds:
    """A register of two sheets of two pages, which counts its runs of the typesetter."""

    def __init__(self, folder):
        exercises = '[sheets.2]\nexercises = ["2.1", "2.4", "1.2", "3.7"]\n'
        (folder / "course.toml").write_text(exercises)
        course = Course(folder)
        self._grader, self.runs, self.is_recorded = SeedGrader(course), 0, False
        sheets = {seed: Sheet.draw(course, course.sheet("2"), "de", seed) for seed in (1, 12)}
        self.tickets = [ticket_for(course, sheet, seed) for seed, sheet in sheets.items()]
        self.blanks = [self._grader.issued(ticket).typeset("typst") for ticket in self.tickets]
        self.blank = self.blanks[0]

    def issued(self, ticket):
        issued, blank = self._grader.issued(ticket), self.blanks[self.tickets.index(ticket)]

        def typeset(_):
            self.runs += 1
            return blank

        if self.is_recorded:
            printing = Printing(layout_json(read_layout(blank)), "", lambda: blank)
            issued = replace(issued, printings=[printing], unrecorded=False)
        return replace(issued, typeset=typeset)

    def codes_in(self, text):
        return []

    def read(self, pdf):
        [part] = read_pdf_parts(pdf, self)
        return part

    def place(self, name):
        return field_places(self.blank)[name][0]


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    return Seeds(tmp_path_factory.mktemp("seeds"))


@pytest.fixture(params=[True, False], ids=["recorded", "unrecorded"])
def seeds(both, request):
    both.runs, both.is_recorded = 0, request.param
    return both


def phrases(part):
    return [finding.what for finding in part.findings]


def test_a_clean_form_is_read_without_a_typesetter(seeds):
    typed = {"2-4_DC": "99,9 (±µ) λ", "2-1_removing": "/b", "1-2_t_fix": "1234567890 " * 9}
    for pdf in (fill_with_pdfium(seeds.blank, typed), like_preview(fill(seeds.blank, typed))):
        part = seeds.read(pdf)
        values = {name: value for name, value in part.fields.items() if value}
        assert values == typed | {"2-1_removing": "b"}
        assert not (part.findings or part.missing or part.conflicts or part.pages or seeds.runs)


def test_a_form_from_firefox_raises_nothing():
    filled = (Path(__file__).parents[1] / "data" / "viewers" / "pdfjs.pdf").read_bytes()
    blank = b"".join(filled.partition(b"%%EOF")[:2])  # pdf.js appends its changes
    printing = Printing(layout_json(read_layout(blank)), "", lambda: blank)
    sheet = SimpleNamespace(slots=[], field_names=set())
    issued = SimpleNamespace(ticket="abc", sheet=sheet, printings=[printing], unrecorded=False)
    [part] = read_pdf_parts(filled, SimpleNamespace(issued=lambda _: issued))
    assert (part.fields["2-4_one"], part.fields["2-4_row_2"]) == ("b", "0,25")
    assert (part.findings, part.conflicts) == ([], [])


def test_shuffled_pages_go_to_their_own_sheets(seeds):
    one, two = (
        fill(b, {"2-4_DC": t, "1-2_t_fix": t}) for b, t in zip(seeds.blanks, "12", strict=True)
    )
    order = [(two, 0), (one, 0), (two, 1), (one, 1)]
    merged = pages_by_pypdf(*(pages_by_pypdf(pdf, pages=[page]) for pdf, page in order))
    parts = read_pdf_parts(merged, seeds)
    found = [(p.ticket, p.pages, p.fields["2-4_DC"], p.fields["1-2_t_fix"]) for p in parts]
    assert found == [(seeds.tickets[1], (0, 2), "2", "2"), (seeds.tickets[0], (1, 3), "1", "1")]


def test_the_page_of_an_unnamed_sheet_does_not_pass_as_its_neighbours(seeds):
    other = pages_by_pypdf(fill(seeds.blanks[1], {"1-2_t_fix": "2"}), pages=[1])
    part = seeds.read(pages_by_pypdf(pages_by_pypdf(seeds.blank, pages=[0]), other))
    assert any("1-2_t_fix" in finding.fields for finding in part.findings)


def test_a_value_that_two_sheets_share_is_given_to_neither(seeds):
    writer = editable(pages_by_pypdf(*seeds.blanks))
    entries = {"/T": "2-4_DC", "/V": "0,5"}
    field = DictionaryObject({NameObject(k): TextStringObject(v) for k, v in entries.items()})
    parent = writer._add_object(field)
    for page in writer.pages:
        for widget in (annotation.get_object() for annotation in page["/Annots"]):
            if widget.get("/T") == "2-4_DC":
                del widget["/T"], widget["/V"]
                widget[NameObject("/Parent")] = parent
    parts = read_pdf_parts(saved(writer), seeds)
    assert [(part.fields["2-4_DC"], part.conflicts) for part in parts] == 2 * [("", ["2-4_DC"])]


@pytest.mark.parametrize(
    ("second", "conflicts"),
    [
        ({}, []),
        ({"2-4_DC": "1", "2-4_Y_min": "3"}, []),
        ({"2-4_DC": "2"}, ["2-4_DC"]),
        ({"2-1_correcting_b": "/Yes"}, ["2-1_correcting_a", "2-1_correcting_b"]),
    ],
)
def test_a_second_copy_conflicts_only_where_it_answers_otherwise(seeds, second, conflicts):
    first = fill(seeds.blank, {"2-4_DC": "1", "2-1_correcting_a": "/Yes"})
    part = seeds.read(pages_by_pypdf(first, fill(seeds.blank, second)))
    assert (part.conflicts, part.fields["2-4_DC"], part.findings) == (conflicts, "1", [])


def test_a_missing_page_lists_its_fields(seeds):
    part = seeds.read(pages_by_pypdf(seeds.blank, pages=[0]))
    second = {name for name, places in field_places(seeds.blank).items() if places[0].page == 1}
    assert set(part.missing) == second


def test_a_flattened_page_is_one_finding_with_its_text(seeds):
    pdf = pages_by_pypdf(flatten_page(fill_with_pdfium(seeds.blank, {"1-2_t_fix": "4711"}), 1))
    [finding] = seeds.read(pdf).findings
    assert (finding.what, finding.page, finding.text) == (page_findings.LOST_FIELDS, 1, "4711")
    assert "1-2_t_fix" in finding.fields


def test_a_flattened_sheet_beside_a_filled_one_is_left_to_a_person(seeds):
    writer = editable(seeds.blanks[1])
    for page in writer.pages:
        kept = (a for a in page["/Annots"] if a.get_object().get("/T") == "tvex_ticket")
        page[NameObject("/Annots")] = ArrayObject(kept)
    filled, unread = read_pdf_parts(pages_by_pypdf(seeds.blank, saved(writer)), seeds)
    assert (filled.pages, filled.findings) == ((0, 1), [])
    assert isinstance(unread, Unread)
    assert (unread.ticket, unread.pages) == (seeds.tickets[1], (2, 3))


@pytest.mark.parametrize("stored", ["", "0,5"])
def test_a_field_that_shows_what_it_does_not_store(seeds, stored):
    pdf = fill(seeds.blank, {"2-4_DC": stored})
    [finding] = seeds.read(treatments.displayed_only(pdf, seeds.place("2-4_DC"), "0,35")).findings
    assert (finding.text, finding.fields) == ("0,35", ("2-4_DC",))


@pytest.mark.parametrize(("few", "first"), [(4, ["1", "2"]), (1, ["1"])])
def test_an_added_page_is_shown_with_all_whose_it_may_be(seeds, monkeypatch, few, first):
    monkeypatch.setattr("tvex.sheets.pdf_parts._FEW_SHEETS", few)
    one, two = map(treatments.working_page, "12")
    parts = read_pdf_parts(pages_by_pypdf(seeds.blanks[0], one, seeds.blanks[1], two), seeds)
    assert [[finding.text for finding in part.findings] for part in parts] == [first, ["1", "2"]]


def test_a_gap_among_the_annotations_is_a_finding(seeds):
    writer = editable(seeds.blank)
    writer.pages[0]["/Annots"].append(NullObject())
    assert phrases(seeds.read(saved(writer))) == [page_findings.LOST_NOTE]


def test_a_white_page_is_nothing_but_a_stroke_and_an_attachment_are_found(seeds):
    added = drawn_pages("1 g 0 0 600 850 re f", "0.3 w 100 100 m 106 106 l S")
    part = seeds.read(treatments.with_attachment(pages_by_pypdf(seeds.blank, added)))
    found = [str(finding) for finding in part.findings]
    assert found == ["page 4: an added page", "an attached file: answers.txt"]


def test_many_strokes_are_one_finding(seeds):
    pdf = seeds.blank
    for name in 3 * ["2-4_DC", "2-4_Y_min"]:
        pdf = WRITERS["ink"](pdf, seeds.place(name), "")
    assert [finding.fields for finding in seeds.read(pdf).findings] == [("2-4_DC", "2-4_Y_min")]


def test_an_unrecorded_page_whose_lines_have_moved_shows_only_what_was_added(both):
    both.is_recorded = False
    reader, writer = PdfReader(io.BytesIO(both.blank)), editable(pages_by_pypdf(both.blank))
    gap = both.place("2-4_DC").bottom - 3
    content = reader.pages[0].get_contents().get_data()
    halves = [(f"0 {gap} 600 900", 0), (f"0 0 600 {gap}", -7.3)]
    moved = b"".join(
        f"q 1 0 0 1 0 {shift} cm {clip} re W n\n".encode() + content + b"\nQ\n"
        for clip, shift in halves
    )
    writer.pages[0][NameObject("/Contents")] = writer._add_object(packed_stream(moved))
    assert both.read(saved(writer)).findings == []
    typed = WRITERS["typed by pypdf"](saved(writer), both.place("2-4_DC"), "0,35")
    assert [finding.fields for finding in both.read(typed).findings] == [("2-4_DC",)]


def packed_stream(data, **entries):
    stream = StreamObject()
    stream.set_data(zlib.compress(data))
    entries["Filter"] = NameObject("/FlateDecode")
    stream.update({NameObject(f"/{key}"): value for key, value in entries.items()})
    return stream


def endless(writer, page):
    """Each drawing calls the next one fifty times."""
    resources = DictionaryObject()
    for _ in range(9):
        form = packed_stream(b"/X Do " * 50, Subtype=NameObject("/Form"), Resources=resources)
        named = DictionaryObject({NameObject("/X"): writer._add_object(form)})
        resources = DictionaryObject({NameObject("/XObject"): named})
    page[NameObject("/Resources")] = resources
    page[NameObject("/Contents")] = writer._add_object(packed_stream(b"/X Do"))


def bloated(writer, page):
    page[NameObject("/Contents")] = writer._add_object(packed_stream(b"0 0 9 9 re f\n" * 10**6))


def huge(writer, page):
    page[NameObject("/MediaBox")] = ArrayObject(map(NumberObject, (0, 0, 10**6, 10**6)))
    page[NameObject("/Contents")] = writer._add_object(packed_stream(b"0 0 9 9 re f"))


@pytest.mark.parametrize("spoil", [endless, bloated, huge])
def test_a_page_that_cannot_be_drawn_goes_to_a_person(seeds, spoil):
    writer = editable(seeds.blank)
    spoil(writer, writer.pages[1])
    spoil(writer, writer.add_blank_page())
    assert phrases(seeds.read(saved(writer))) == [page_findings.UNCOMPARED, "an added page"]
    assert page_texts(saved(writer))[1:] == ["", ""]


def test_annotations_are_limited_over_all_pages(seeds, monkeypatch):
    count = len(list(widgets(editable(seeds.blank))))
    monkeypatch.setattr("tvex.intake.limits.PDF_NODES", count + 5)
    with pytest.raises(InputError, match="limit"):
        read_pdf(pages_by_pypdf(*seeds.blanks))


def test_a_foreign_file_names_no_sheet(seeds):
    with pytest.raises(NoSheetError):
        seeds.read(treatments.working_page())


def test_a_stored_layout_is_checked(both):
    stored = layout_json(read_layout(both.blank))
    assert layout_json(layout_from_json(stored)) == stored
    with pytest.raises(InputError, match="newer"):
        layout_from_json(stored | {"format": 2})
    with pytest.raises(InputError, match="damaged"):
        layout_from_json(stored | {"pages": [{}]})


def test_the_picture_of_a_place_is_a_strip_with_an_outline(both):
    from PIL import Image

    place = both.place("2-4_DC")
    strip, page, off = (
        Image.open(io.BytesIO(place_png(both.blank, place.page, box)))
        for box in (place.box, None, (-90, -90, -50, -50))
    )
    assert strip.width == page.width
    assert strip.height < page.height / 3 < off.height
    colours = [{colour for _, colour in image.getcolors(10**6)} for image in (strip, page)]
    assert (220, 40, 40) in colours[0] - colours[1]
