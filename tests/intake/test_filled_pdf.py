import logging
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    TextStringObject,
)

from tests.support.filling import editable, fill, fill_with_pdfium, like_preview, saved, widgets
from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.filled_pdf import read_pdf
from tvex.intake.pdf_pages import read_pages

# The form of conftest.py, filled with its `typed` by tests/support/fill_with_pdfjs.mjs.
PDFJS = Path(__file__).parents[1] / "data" / "viewers" / "pdfjs.pdf"
V = NameObject("/V")


def widget_of(writer, name):
    return next(widget for widget, field in widgets(writer) if field["/T"] == name)


def test_a_blank_sheet(blank, expected):
    content = read_pdf(blank)
    assert content.fields == dict.fromkeys(expected, "") | {"tvex_ticket": "abc"}
    assert (content.has_form, content.pages, content.annotations) == (True, 2, [])
    assert content.info["tvex_ticket"] == "abc"


@pytest.mark.parametrize(
    "save",
    [
        pytest.param(fill, id="pypdf"),
        pytest.param(fill_with_pdfium, id="pdfium"),
        pytest.param(lambda *given: fill_with_pdfium(*given, incremental=True), id="appended"),
        pytest.param(lambda *given: like_preview(fill(*given)), id="preview"),
        pytest.param(lambda *given: PDFJS.read_bytes(), id="pdfjs"),
    ],
)
def test_forms_as_viewers_save_them(blank, typed, expected, save):
    content = read_pdf(save(blank, typed))
    assert content.fields == expected | {"tvex_ticket": "abc"}
    assert (content.conflicts, content.annotations) == ([], [])


def test_the_last_of_two_viewers_counts():
    changed = fill_with_pdfium(PDFJS.read_bytes(), {"2-4_one": "/c", "2-4_DC": "ζ ≈ 10⁻³"}, True)
    content = read_pdf(changed)
    assert (content.fields["2-4_one"], content.fields["2-4_DC"]) == ("c", "ζ ≈ 10⁻³")
    assert content.conflicts == []


@pytest.mark.parametrize("dropped", ["/V", "/AS"])
def test_a_tick_counts_from_value_or_appearance_alone(blank, typed, dropped):
    writer = editable(fill(blank, typed))
    for widget, field in widgets(writer):
        widget.pop(dropped, None)
        field.pop(dropped, None)
    fields = read_pdf(saved(writer)).fields
    assert [fields[name] for name in ("2-4_one", "2-5_many_a", "2-5_many_b")] == ["b", "Yes", ""]


@pytest.mark.parametrize(
    "raw",
    [
        "\ufeff3 € ü\r2".encode("utf-16-be"),
        "3 € ü\r\n2".encode("utf-8-sig"),
        "3 € ü\n2".encode(),
        b"3 \xa0 \xfc\r2",
    ],
    ids=["utf-16", "utf-8", "bare-utf-8", "pdfdoc"],
)
def test_strings_and_streams_in_every_encoding(blank, raw):
    writer = editable(blank)
    stream = DecodedStreamObject()
    stream.set_data(raw)
    widget_of(writer, "2-4_DC")[V] = ByteStringObject(raw)
    widget_of(writer, "2-4_n")[V] = writer._add_object(stream)
    fields = read_pdf(saved(writer)).fields
    assert fields["2-4_DC"] == fields["2-4_n"] == "3 € ü\n2"


@pytest.mark.parametrize(
    ("in_tree", "on_page", "value", "conflicts"),
    [("1", "", "1", []), ("", "2", "2", []), ("2", "2", "2", []), ("1", "2", "2", ["2-4_DC"])],
)
def test_a_field_that_is_stored_twice(blank, in_tree, on_page, value, conflicts):
    writer = editable(fill(blank, {"2-4_DC": on_page}))
    copy = DictionaryObject({**widget_of(writer, "2-4_DC"), V: TextStringObject(in_tree)})
    writer.root_object["/AcroForm"][NameObject("/Fields")] = ArrayObject([copy])
    content = read_pdf(saved(writer))
    assert (content.fields["2-4_DC"], content.conflicts) == (value, conflicts)


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (rb"(a(b)c)", "a(b)c"),
        (rb"(\)/AP>>)", ")/AP>>"),
        (b"%)\n(1)", "1"),
        (b"<31 32>", "12"),
        (b"/F", "/F"),
    ],
)
def test_skipping_a_widgets_look_changes_no_value(blank, written, value):
    data = fill(blank, {"2-4_DC": "x" * 20}).replace(b"(%s)" % (b"x" * 20), written.ljust(22))
    assert read_pdf(data).fields["2-4_DC"] == value


def test_writing_on_top_of_the_form_is_noticed(blank):
    writer = editable(blank)
    writer.add_annotation(1, FreeText(text="0,35", rect=(50, 50, 99, 70)))
    assert read_pdf(saved(writer)).annotations == ["page 2: FreeText: 0,35"]


def test_encryption_matters_only_with_a_password(blank, typed):
    def encrypted(password):
        writer = editable(fill(blank, typed))
        writer.encrypt(password, "owner")
        return saved(writer)

    assert read_pdf(encrypted("")).fields["2-5_why"] == typed["2-5_why"]
    with pytest.raises(InputError, match="password"):
        read_pdf(encrypted("secret"))


def test_a_cut_off_file_does_not_read_as_the_blank_form():
    data = PDFJS.read_bytes()
    with pytest.raises(InputError, match="cut off"):
        read_pdf(data[: data.index(b"%%EOF") + 300])


def test_foreign_and_oversized_files(monkeypatch):
    writer = PdfWriter()
    writer.add_blank_page(99, 99)
    writer.add_blank_page(99, 99)
    assert not read_pdf(saved(writer)).has_form
    monkeypatch.setattr(limits, "PAGES", 1)
    with pytest.raises(InputError, match="limit of 1 pages"):
        read_pdf(saved(writer))
    with pytest.raises(InputError, match="not a PDF"):
        read_pdf(b"hello")
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(InputError, match="larger"):
        read_pdf(saved(writer))


def test_a_damaged_file_makes_no_noise(capsys, monkeypatch):
    monkeypatch.setattr(logging.root, "handlers", [])
    with pytest.raises(InputError, match="damaged"):
        read_pdf(b"%PDF-1.7\nnonsense\nstartxref\n3\n%%EOF")
    assert capsys.readouterr().err == ""


@settings(max_examples=25)
@given(st.floats(0, 1), st.binary(min_size=1, max_size=30))
def test_damage_anywhere_raises_nothing_but_an_input_error(share, noise):
    data = PDFJS.read_bytes()
    at = int(share * len(data))
    with suppress(InputError):
        assert read_pdf(data[:at] + noise + data[at + len(noise) :]).pages >= 1


def test_a_parent_that_is_another_box_lends_neither_name_nor_value(blank, typed):
    writer = editable(fill(blank, typed))
    other = next(w for w, field in widgets(writer) if field.get("/FT") == "/Tx" and w.get("/V"))
    for widget, field in list(widgets(writer)):
        if field is not widget:
            widget[NameObject("/Parent")] = other.indirect_reference
    pages = read_pages(saved(writer)).pages
    assert [w.name for page in pages for w in page.widgets].count(other["/T"]) == 1
    assert any(w.state and not w.name for page in pages for w in page.widgets)
