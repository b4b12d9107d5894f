"""What happens to a filled PDF on its way to the lecturer, done by the real programs."""

import io
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import pypdfium2
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText, Link, Rectangle
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    TextStringObject,
)
from pypdfium2 import raw

from tests.support.filling import editable, print_to_pdf, saved, widgets

PROGRAMS = ("gs", "pdfseparate", "pdftk", "pdftocairo", "pdfunite", "qpdf")
A4 = (595.28, 841.89)


def run(command, *pdfs):
    """Runs a command on the PDFs (IN; or FIRST and LAST), and returns the file OUT."""
    with tempfile.TemporaryDirectory() as folder:
        inputs = [Path(folder, f"{number}.pdf") for number in range(len(pdfs))]
        for path, pdf in zip(inputs, pdfs, strict=True):
            path.write_bytes(pdf)
        output = Path(folder, "out.pdf")
        words = {"IN": inputs, "FIRST": inputs[:1], "LAST": inputs[-1:], "OUT": [output]}
        words["NOTHING"] = [""]
        call = [part for word in command.split() for part in words.get(word, [word])]
        done = subprocess.run(call, capture_output=True, check=False)
        assert done.returncode in (0, 3), done.stderr  # qpdf's 3 is for warnings
        return output.read_bytes()


def _command(command):
    return lambda *pdfs: run(command, *pdfs)


def page_count(pdf):
    return len(PdfReader(io.BytesIO(pdf)).pages)


def _by_pdfium(pdf, change=lambda document: None):
    stream = io.BytesIO()
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        change(document)
        document.save(stream)
    return stream.getvalue()


def rewritten(pdf, command="gs -q -sDEVICE=pdfwrite -dAutoRotatePages=/None -o OUT IN"):
    """Has each page's content written anew, and keeps the fields, as macOS Preview does."""
    bare, writer = editable(pdf), editable(pdf)
    for page in bare.pages:
        page.pop("/Annots", None)
        page.pop("/Rotate", None)
    bare.root_object.pop("/AcroForm", None)
    redrawn = PdfReader(io.BytesIO(run(command, saved(bare))))
    for page, new in zip(writer.pages, redrawn.pages, strict=True):
        for key in ("/Contents", "/Resources"):
            page[NameObject(key)] = new.raw_get(key).clone(writer)
    return saved(writer)


def _with_link_and_empty_notes(pdf):
    writer = editable(pdf)
    writer.add_annotation(0, Link(rect=(70, 700, 200, 720), url="https://example.org"))
    for kind in ("/Popup", "/Text", "/FreeText"):
        writer.add_annotation(0, _annotation(kind, (300, 700, 330, 720)))
    return saved(writer)


def _with_empty_page(pdf):
    writer = editable(pdf)
    writer.add_blank_page(*A4)
    return saved(writer)


def _scaled(pdf):
    writer = editable(pages_by_pypdf(pdf))
    for page in writer.pages:
        listed = page.get("/Annots", ArrayObject()).get_object()
        gaps = [entry for entry in listed if not isinstance(entry.get_object(), dict)]
        listed[:] = [entry for entry in listed if isinstance(entry.get_object(), dict)]
        page.scale_by(0.94)  # It stumbles over gaps.
        listed += gaps
    return saved(writer)


def _is_widget(annotation):
    return isinstance(annotation, dict) and annotation.get("/Subtype") == "/Widget"


def anonymous(pdf):
    """Removes the form's tree, the ticket and the metadata, and calls the fields Text1, Text2."""
    writer = editable(pages_by_pypdf(pdf))
    annotations = (each.get_object() for page in writer.pages for each in page.get("/Annots", []))
    for number, widget in enumerate(a for a in annotations if _is_widget(a)):
        if "tvex_ticket" in widget.get("/T", ""):
            widget[NameObject("/V")] = TextStringObject("")
        widget[NameObject("/T")] = TextStringObject(f"Text{number}")
    return saved(writer)


def pages_by_pypdf(*pdfs, pages=None):
    writer = PdfWriter()
    for pdf in pdfs:
        for index, page in enumerate(PdfReader(io.BytesIO(pdf)).pages):
            if pages is None or index in pages:
                writer.add_page(page)
    return saved(writer)


def _appended_by_pypdf(*pdfs):
    writer = PdfWriter()
    try:
        for pdf in pdfs:
            writer.append(io.BytesIO(pdf))
    except AttributeError:  # It stumbles over the gaps that Poppler leaves among annotations.
        return pages_by_pypdf(*pdfs)
    return saved(writer)


def _imported_by_pdfium(*pdfs):
    stream = io.BytesIO()
    with closing(pypdfium2.PdfDocument.new()) as merged:
        for pdf in pdfs:
            with closing(pypdfium2.PdfDocument(pdf)) as document:
                merged.import_pages(document)
        merged.save(stream)
    return stream.getvalue()


def rasterised(pdf):
    return run("gs -q -sDEVICE=pdfimage8 -r50 -o OUT IN", pdf)


def _numbers(pages):
    return ",".join(str(page + 1) for page in pages)


# These change nothing that a reader sees, and keep the fields.
RESAVINGS = {
    "pdfium": _by_pdfium,
    "ghostscript's content": rewritten,
    "cairo's content": lambda pdf: rewritten(pdf, "pdftocairo -pdf IN OUT"),
    "linearised": _command("qpdf --linearize --object-streams=generate --recompress-flate IN OUT"),
    "normalised": _command("qpdf --qdf IN OUT"),
    "redrawn fields": _command("qpdf --generate-appearances IN OUT"),
    "turned": _command("qpdf --rotate=+90 IN OUT"),
    "turned for good": _command("qpdf --rotate=+90 --flatten-rotation IN OUT"),
    "encrypted": _command("qpdf --encrypt NOTHING owner 256 -- IN OUT"),
    "pdftk": _command("pdftk IN output OUT"),
    "poppler": _command("pdfunite IN OUT"),
    "scaled": _scaled,
    "link and empty notes": _with_link_and_empty_notes,
    "empty page": _with_empty_page,
    "anonymous": anonymous,
}
MERGERS = {
    "pdfunite": _command("pdfunite IN OUT"),
    "qpdf": _command("qpdf --empty --pages IN -- OUT"),
    "pdftk": _command("pdftk IN cat output OUT"),
    "add_page": pages_by_pypdf,
    "append": _appended_by_pypdf,
    "pdfium": _imported_by_pdfium,
}
# These take a PDF and the pages to keep, from 0.
EXTRACTORS = {
    "qpdf": lambda pdf, pages: run(f"qpdf IN --pages . {_numbers(pages)} -- OUT", pdf),
    "pdftk": lambda pdf, pages: run(
        f"pdftk IN cat {_numbers(pages).replace(',', ' ')} output OUT", pdf
    ),
    "pdfseparate": lambda pdf, pages: run(
        "pdfunite IN OUT", *(run(f"pdfseparate -f {p + 1} -l {p + 1} IN OUT", pdf) for p in pages)
    ),
    "add_page": lambda pdf, pages: pages_by_pypdf(pdf, pages=pages),
}
FLATTENERS = {
    "ghostscript": _command("gs -q -sDEVICE=pdfwrite -o OUT IN"),
    "cairo": _command("pdftocairo -pdf IN OUT"),
    "flattened by qpdf": _command("qpdf --flatten-annotations=all IN OUT"),
    "flattened by pdftk": _command("pdftk IN output OUT flatten"),
    "print dialog": lambda pdf: print_to_pdf(pdf, scale=0.95),
    "scanner": rasterised,
}


def _annotation(kind, box, **entries):
    entries |= {"Type": NameObject("/Annot"), "Subtype": NameObject(kind)}
    entries["Rect"] = ArrayObject(map(FloatObject, box))
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _stream(instructions):
    stream = DecodedStreamObject()
    stream.set_data(instructions.encode("cp1252", "replace"))
    return stream


def _font(name):
    entries = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    font = DictionaryObject({NameObject(key): NameObject(value) for key, value in entries.items()})
    return DictionaryObject({NameObject("/Font"): DictionaryObject({NameObject(name): font})})


def _typing(box, text, font="/Typed"):
    return f"BT {font} 9 Tf {box[0] + 2} {box[1] + 2} Td <{text.encode('cp1252').hex()}> Tj ET"


def drawn_pages(*instructions):
    """Returns a PDF with a page for each string of drawing instructions."""
    writer = PdfWriter()
    for each in instructions:
        page = writer.add_blank_page(*A4)
        page[NameObject("/Resources")] = _font("/Typed")
        page[NameObject("/Contents")] = writer._add_object(_stream(each))
    return saved(writer)


def working_page(text="Y = 0,35"):
    return drawn_pages(_typing((70, 700), text))


def _annotated(make):
    def write(pdf, place, text):
        writer = editable(pdf)
        writer.add_annotation(place.page, make(place.box, text))
        return saved(writer)

    return write


def _ink(box, _):
    stroke = ArrayObject(map(FloatObject, box))
    return _annotation("/Ink", box, InkList=ArrayObject([stroke]))


def _stroke(box, _):
    return f"0 0 1 RG 0.6 w {box[0] + 2} {box[1] + 2} m {box[0] + 8} {box[1] + 8} l S"


def _picture(box, _):
    return f"q 8 0 0 8 {box[0]} {box[1]} cm BI /W 2 /H 1 /BPC 8 /CS /G /F /AHx ID 0080> EI Q"


def _stamped(command, draw):
    def write(pdf, place, text):
        pages = [draw(place.box, text) * (n == place.page) for n in range(page_count(pdf))]
        return run(command, pdf, drawn_pages(*pages))

    return write


def _merged_in(pdf, place, text):
    writer = editable(pdf)
    layer = PdfReader(io.BytesIO(drawn_pages(_typing(place.box, text)))).pages[0]
    writer.pages[place.page].merge_page(layer)
    return saved(writer)


def _in_the_same_stream(pdf, place, text):
    writer = editable(pdf)
    page = writer.pages[place.page]
    stream = DecodedStreamObject()
    stream.set_data(page.get_contents().get_data() + b"\n" + _stroke(place.box, text).encode())
    page[NameObject("/Contents")] = writer._add_object(stream)
    return saved(writer)


def displayed_only(pdf, place, text):
    """Makes a text field display what it does not store."""
    writer = editable(pdf)
    look = _stream(_typing((0, 0), text, "/Helv"))
    size = (0, 0, place.right - place.left, place.top - place.bottom)
    look[NameObject("/Subtype")] = NameObject("/Form")
    look[NameObject("/BBox")] = ArrayObject(map(FloatObject, size))
    look[NameObject("/Resources")] = _font("/Helv")
    widget = next(widget for widget, field in widgets(writer) if field["/T"] == place.name)
    widget[NameObject("/AP")] = DictionaryObject({NameObject("/N"): writer._add_object(look)})
    return saved(writer)


def _foreign_field(box, text):
    beside = (box[0] + 4, box[1] + 4, box[2] + 30, box[3])
    name, value = TextStringObject("Text1"), TextStringObject(text)
    return _annotation("/Widget", beside, FT=NameObject("/Tx"), T=name, V=value)


# These take a PDF, a field's `Place` and a text, and put something on that place.
WRITERS = {
    "note": _annotated(lambda box, text: FreeText(text=text, rect=box)),
    "ink": _annotated(_ink),
    "white-out": _annotated(lambda box, _: Rectangle(box, interior_color="ffffff")),
    "foreign field": _annotated(_foreign_field),
    "typed by qpdf": _stamped("qpdf FIRST --overlay LAST -- OUT", _typing),
    "typed by pypdf": _merged_in,
    "stroke by pdftk": _stamped("pdftk FIRST multistamp LAST output OUT", _stroke),
    "stroke in the stream": _in_the_same_stream,
    "picture": _stamped("qpdf FIRST --overlay LAST -- OUT", _picture),
}


def flatten_page(pdf, index):
    return _by_pdfium(pdf, lambda document: raw.FPDFPage_Flatten(document[index], raw.FLAT_PRINT))


def with_attachment(pdf):
    writer = editable(pdf)
    writer.add_attachment("answers.txt", b"Y = 0,35")
    return saved(writer)
