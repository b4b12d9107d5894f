"""Loads photos and the pages of PDFs as grey pixels."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pi_heif
import pypdfium2
from PIL import Image, ImageChops, ImageOps

from tvex.errors import InputError
from tvex.scanning.model import Grey

MOST_PIXELS = 120_000_000  # phones take 108 million
_TOO_LARGE = f"the picture has more than the limit of {MOST_PIXELS // 10**6} million pixels"
_DAMAGED = "the picture is damaged and cannot be read"
_FORMATS = ("JPEG", "PNG", "HEIF", "WEBP", "TIFF")
# Of the longer side. The least is 200 dpi on A4; beyond the most, pixels only cost time.
_LEAST_SIDE, _MOST_SIDE = 2339, 4400
_STRIP = 256  # rows that are converted at once, in the reduced picture

pi_heif.register_heif_opener()


def photo_pages(data: bytes | Path) -> int:
    """Returns the number of pages. Other frames than a TIFF's are previews or depth maps."""
    with _opened(data) as image:
        return int(getattr(image, "n_frames", 1)) if image.format == "TIFF" else 1


def load_photo(data: bytes | Path, page: int = 0) -> Grey:
    """Returns a page, counted from 0, upright as its file says and reduced if it is huge."""
    with _opened(data) as image:
        if page:
            image.seek(page)
        _check_size(*image.size)
        if (factor := _reduction(image)) > 1:
            image.draft(None, (max(image.width // factor, 1), max(image.height // factor, 1)))
        image.load()
        grey = _reduced_grey(image)
        grey.getexif()[0x0112] = image.getexif().get(0x0112, 1)  # the orientation
        return np.array(ImageOps.exif_transpose(grey))


def load_pdf_page(page: Any) -> Grey:
    """Returns a `pypdfium2.PdfPage` with its annotations, about as fine as the scan on it.

    The size that the page claims does not count: some programs make a point of each pixel.
    """
    try:
        images = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        sizes = [image.get_px_size() for image in images]
        for size in sizes:
            _check_size(*size)
        side = max([_LEAST_SIDE, *map(max, sizes)])
        side /= math.ceil(side / _MOST_SIDE)
        # PDFium rounds up, and one pixel more would blur the scan.
        scale = (side - 0.01) / max(*page.get_size(), 1)
        return rendered(page, scale)
    except pypdfium2.PdfiumError as error:
        raise InputError("the page is damaged and cannot be read") from error


def rendered(page: Any, scale: float) -> Grey:
    """Returns a PDF's page with `scale` pixels to a point, its colours as dark as in a photo."""
    with closing(page.render(scale=scale, rev_byteorder=True)) as bitmap:
        return np.array(_grey(bitmap.to_pil()))


@contextmanager
def _opened(data: bytes | Path) -> Iterator[Image.Image]:
    source = data if isinstance(data, Path) else io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about odd metadata, and sizes that are checked here
            with closing(Image.open(source, formats=_FORMATS)) as image:
                yield image
    except InputError:
        raise
    except (Image.DecompressionBombError, MemoryError) as error:
        raise InputError(_TOO_LARGE) from error
    except Exception as error:  # Each decoder has errors of its own.
        raise InputError(_DAMAGED) from error


def _check_size(width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        raise InputError(_TOO_LARGE)


def _reduction(image: Image.Image) -> int:
    return math.ceil(max(image.size) / _MOST_SIDE)


def _reduced_grey(image: Image.Image) -> Image.Image:
    """Converts strip by strip, so that a huge picture is in memory only once."""
    factor = _reduction(image)
    grey = Image.new("L", (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    for top in range(0, image.height, _STRIP * factor):
        strip = image.crop((0, top, image.width, min(top + _STRIP * factor, image.height)))
        grey.paste(_grey(strip).reduce(factor), (0, top // factor))
    return grey


def _grey(image: Image.Image) -> Image.Image:
    """Returns a grey in which a pen of any colour is dark, on white where it is transparent."""
    if image.mode.startswith("I"):
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    if image.mode in ("1", "L"):
        return image.convert("L")
    red, green, blue = image.convert("RGB").split()
    # Blue counts half, since lamplight has little of it.
    return ImageChops.darker(ImageChops.darker(red, green), ImageChops.add(green, blue, 2))
