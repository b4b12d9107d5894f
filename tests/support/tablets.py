"""The ways in which note apps put a pen's ink into a PDF."""

import math
import zlib

from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    StreamObject,
)

from tests.support import pens
from tests.support.filling import editable, saved
from tvex.intake.places import read_layout


def _arc(x, y, wide, high, start, stop):
    angles = (math.radians(start + (stop - start) * step / 16) for step in range(17))
    return [(x + wide * math.cos(angle), y + high * math.sin(angle)) for angle in angles]


# Strokes in digit heights, upwards from the baseline.
_STROKES = {
    "0": [_arc(0.28, 0.5, 0.28, 0.5, 90, 455)],
    "1": [[(0.05, 0.75), (0.32, 1), (0.3, 0)]],
    "2": [[*_arc(0.28, 0.75, 0.26, 0.25, 165, -30), (0, 0), (0.58, 0.02)]],
    "3": [[*_arc(0.26, 0.76, 0.25, 0.24, 150, -90), *_arc(0.26, 0.26, 0.29, 0.26, 90, -155)]],
    "4": [[(0.42, 0), (0.44, 1), (0, 0.3), (0.6, 0.31)]],
    "5": [[(0.52, 1), (0.1, 1), *_arc(0.25, 0.31, 0.3, 0.31, 125, -150)]],
    "6": [[*_arc(0.45, 0.35, 0.45, 0.65, 90, 180), *_arc(0.28, 0.29, 0.28, 0.29, 180, 520)]],
    "7": [[(0, 1), (0.56, 1), (0.18, 0)]],
    "8": [_arc(0.28, 0.77, 0.23, 0.23, 0, 360), _arc(0.28, 0.27, 0.28, 0.27, 0, 360)],
    "9": [[*_arc(0.28, 0.71, 0.28, 0.29, 20, 380), *_arc(0.11, 0.65, 0.45, 0.65, 0, -90)]],
    ",": [[(0.25, 0.08), (0.22, -0.08), (0.12, -0.25)]],
    "x": [[(0, 0), (0.8, 0.8)], [(0, 0.8), (0.8, 0)]],
}


def strokes_at(left, bottom, text, height=11):
    return [
        [(left + height * (0.8 * place + x + 0.1 * y), bottom + height * y) for x, y in stroke]
        for place, character in enumerate(text)
        for stroke in _STROKES[character]
    ]


def strokes_of(blank, fields):
    """Returns for each page's number the strokes that write `fields` into its boxes."""
    return {
        number: [
            stroke
            for place in page.places
            if (text := fields.get(place.name)) and (not place.state or text == f"/{place.state}")
            for stroke in (
                strokes_at(place.left + 0.5, place.bottom + 0.5, "x")
                if place.state
                else strokes_at(place.left + 6, place.top - 16, text)
            )
        ]
        for number, page in enumerate(read_layout(blank))
    }


def ink_annotations(pdf, strokes, *, appearance=False, colour=(0, 0, 0.6), width=1.1):
    """Adds an annotation for each stroke, as Acrobat and Firefox do."""
    writer = editable(pdf)
    for number, stroke in ((number, each) for number, own in strokes.items() for each in own):
        xs, ys = zip(*stroke, strict=True)
        box = min(xs) - width, min(ys) - width, max(xs) + width, max(ys) + width
        entries = {"InkList": [[edge for point in stroke for edge in point]], "C": colour}
        entries["BS"] = {"W": width}
        if appearance:
            entries["AP"] = {"N": _form(writer, box, _paths([stroke], colour, width))}
        writer.add_annotation(number, _pdf({"Subtype": "/Ink", "Rect": box, "F": 4, **entries}))
    return saved(writer)


def paths(pdf, strokes, colour=(0, 0, 0.6), width=1.1):
    """Draws the strokes into the pages, as Xournal++ and GoodNotes do."""
    return drawn_over(pdf, {n: _paths(own, colour, width) for n, own in strokes.items() if own})


def drawn_over(pdf, instructions):
    """Adds drawing instructions to pages, by number. The font /F is Helvetica."""
    writer = editable(pdf)
    for number, own in instructions.items():
        page = writer.pages[number]
        _call(writer, page, _form(writer, tuple(page.mediabox), own))
    return saved(writer)


def mnist_ink(pdf, blank, fields, seed, *, as_stamps, **options):
    """Adds `pens.ink_layers` as images: in Stamp annotations as Preview does, or in the pages."""
    writer = editable(pdf)
    for number, layer in pens.ink_layers(blank, fields, seed, **options).items():
        if not (edges := layer.getchannel("A").getbbox()):
            continue
        page = writer.pages[number]
        left, top, right, bottom = (edge * 72 / 200 for edge in edges)
        box = left, page.mediabox.top - bottom, right, page.mediabox.top - top
        placed = f"{right - left} 0 0 {bottom - top} {box[0]} {box[1]} cm /I Do"
        form = _form(writer, box, placed, XObject={"I": _image(writer, layer.crop(edges))})
        if as_stamps:
            stamp = {"Subtype": "/Stamp", "Rect": box, "F": 4, "AP": {"N": form}}
            writer.add_annotation(number, _pdf(stamp))
        else:
            _call(writer, page, form)
    return saved(writer)


def exported(pdf, scale=1.0, margin=0):
    """Drops the form, and wraps each page in a form XObject on other paper."""
    writer = editable(pdf)
    del writer.root_object["/AcroForm"]
    writer.metadata = None
    for page in writer.pages:
        data, box = page.get_contents().get_data(), tuple(page.mediabox)
        inner = _stream(writer, data, Subtype="/Form", BBox=box, Resources=page["/Resources"])
        placed = f"{scale} 0 0 {scale} {margin} {margin} cm /Page Do".encode()
        paper = [0, 0, *(side * scale + 2 * margin for side in box[2:])]
        resources = {"XObject": {"Page": inner}}
        page.update(
            _pdf({"Contents": _stream(writer, placed), "Resources": resources, "MediaBox": paper})
        )
        page.pop("/Annots", None)
    return saved(writer)


def rasterised_below_its_fields(pdf, images):
    writer = editable(pdf)
    for page, image in zip(writer.pages, images, strict=True):
        placed = f"{page.mediabox.width} 0 0 {page.mediabox.height} 0 0 cm /I Do".encode()
        resources = {"XObject": {"I": _image(writer, image)}}
        page.update(_pdf({"Contents": _stream(writer, placed), "Resources": resources}))
    return saved(writer)


def _paths(strokes, colour, width):
    lines = (
        " ".join(f"{x:.2f} {y:.2f} {'l' if n else 'm'}" for n, (x, y) in enumerate(stroke)) + " S"
        for stroke in strokes
    )
    return "\n".join([f"{' '.join(map(str, colour))} RG {width} w 1 J 1 j", *lines])


def _call(writer, page, form):
    drawings = page["/Resources"].setdefault(NameObject("/XObject"), _pdf({})).get_object()
    name = f"/Pen{len(drawings)}"
    drawings[NameObject(name)] = form
    data = b"q\n" + page.get_contents().get_data() + f"\nQ {name} Do".encode()
    page[NameObject("/Contents")] = _stream(writer, data)


def _form(writer, box, instructions, **resources):
    resources["Font"] = {"F": {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}}
    return _stream(writer, instructions.encode(), Subtype="/Form", BBox=box, Resources=resources)


def _image(writer, image):
    entries = {"Subtype": "/Image", "Width": image.width, "Height": image.height}
    if image.mode == "RGBA":
        entries["SMask"], image = _image(writer, image.getchannel("A")), image.convert("RGB")
    space = "/DeviceRGB" if image.mode == "RGB" else "/DeviceGray"
    data = zlib.compress(image.tobytes(), 1)
    entries |= {"BitsPerComponent": 8, "ColorSpace": space, "Filter": "/FlateDecode"}
    return _stream(writer, data, **entries)


def _stream(writer, data, **entries):
    stream = StreamObject.initialize_from_dictionary({"__streamdata__": data, **_pdf(entries)})
    return writer._add_object(stream)


def _pdf(value):
    if hasattr(value, "get_object"):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): _pdf(each) for key, each in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(_pdf, value))
    return {str: NameObject, int: NumberObject, float: FloatObject}[type(value)](value)
