import io
import struct
import zlib

import numpy as np
import pillow_heif
import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfWriter
from pypdf.annotations import Rectangle

from tests.support.paper import as_heic, as_jpeg, as_png
from tvex.errors import InputError
from tvex.scanning.pictures import load_pdf_page, load_photo, photo_pages


def marked(colour="black", size=(96, 128)):
    """Returns a white picture whose top left quarter has the colour."""
    image = Image.new("RGB", size, "white")
    image.paste(colour, (0, 0, size[0] // 2, size[1] // 2))
    return image


def saved(image, kind, **options):
    image.save(stream := io.BytesIO(), kind, **options)
    return stream.getvalue()


def dark_quarters(pixels):
    assert pixels.dtype == np.uint8 and pixels.shape[0] > pixels.shape[1]
    height, width = pixels.shape
    return [pixels[height * y // 4, width * x // 4] < 128 for y in (1, 3) for x in (1, 3)]


def transparent():
    image = Image.new("RGBA", marked().size, "black")
    image.putalpha(marked().convert("L").point(lambda grey: 255 - grey))
    return image


FILES = {
    "jpeg": lambda: as_jpeg(marked()),
    "heic": lambda: as_heic(marked()),
    "webp": lambda: saved(marked(), "WEBP"),
    "cmyk": lambda: saved(marked().convert("CMYK"), "JPEG"),
    "palette": lambda: as_png(marked().convert("P")),
    "alpha": lambda: as_png(transparent()),
    "16 bit": lambda: as_png(Image.fromarray(np.uint16(marked("#222").convert("L")) * 257)),
    "fax": lambda: saved(marked().convert("1"), "TIFF", compression="group4"),
    "huge": lambda: as_jpeg(marked(size=(600, 9000))),
    **{pen: lambda pen=pen: as_png(marked(pen)) for pen in ("#35f", "#f33", "#3c5")},
}


@pytest.mark.parametrize("kind", FILES)
def test_any_kind_of_photo_becomes_dark_on_white(kind):
    pixels = load_photo(FILES[kind]())
    assert dark_quarters(pixels) == [True, False, False, False] and len(pixels) < 5000


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "HEIF"])
def test_a_photo_is_turned_once_as_its_file_says(kind):
    image, exif = marked().rotate(90, expand=True), Image.Exif()
    exif[0x0112] = 6
    if kind == "HEIF":
        pillow_heif.from_pillow(image).save(stream := io.BytesIO(), exif=exif.tobytes())
        data = stream.getvalue()
    else:
        data = saved(image, kind, exif=exif)
    assert dark_quarters(load_photo(data)) == [True, False, False, False]


def test_only_a_tiff_has_pages(tmp_path):
    more = {"save_all": True, "append_images": [marked().rotate(180)]}
    marked().save(path := tmp_path / "stack.tif", **more)
    assert (photo_pages(path), photo_pages(saved(marked(), "MPO", **more))) == (2, 1)
    assert dark_quarters(load_photo(path, 1)) == [False, False, False, True]


@pytest.mark.parametrize("kind", ["jpeg", "heic", "webp", "alpha", "fax"])
def test_a_truncated_photo_is_refused(kind):
    data = FILES[kind]()
    with pytest.raises(InputError, match="damaged"):
        load_photo(data[: len(data) * 3 // 4])


@pytest.mark.parametrize("side", [11_000, 60_000])
def test_too_many_pixels_are_refused_unread(side):
    data = bytearray(as_png(marked()))
    data[16:24] = struct.pack(">II", side, side)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    with pytest.raises(InputError, match="120 million pixels"):
        load_photo(bytes(data))


@pytest.mark.parametrize(("mode", "dpi"), [("RGB", 72), ("1", 1200)])
def test_a_pdf_page_keeps_the_pixels_of_its_scan_whatever_size_it_claims(mode, dpi):
    pdf = saved(marked(size=(1800, 2500)).convert(mode), "PDF", resolution=dpi)
    with pypdfium2.PdfDocument(pdf) as document:
        pixels = load_pdf_page(document[0])
    assert pixels.shape == (2500, 1800) and dark_quarters(pixels) == [True, False, False, False]


def test_a_pdf_page_shows_its_annotations():
    writer = PdfWriter()
    writer.add_blank_page(595, 842)
    writer.add_annotation(0, Rectangle((0, 421, 297, 842), interior_color="ff0000"))
    writer.write(stream := io.BytesIO())
    with pypdfium2.PdfDocument(stream.getvalue()) as document:
        assert dark_quarters(load_pdf_page(document[0])) == [True, False, False, False]
