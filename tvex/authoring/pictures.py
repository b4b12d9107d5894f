"""A picture file beside an exercise, as a figure.

Each format becomes one SVG without fonts, scripts or links, which both engines, the browser and
the Moodle export take like any other figure.
"""

import base64
import io
import re
import tempfile
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tvex.document.model import Figure
from tvex.errors import AuthorError
from tvex.graph.blame import caller

if TYPE_CHECKING:
    from PIL.Image import Image

_POINTS_PER_CM = 72 / 2.54
_WIDEST, _HIGHEST = 14.5 * _POINTS_PER_CM, 20 * _POINTS_PER_CM  # what a part's page has room for
_USUAL_HEIGHT = 9 * _POINTS_PER_CM  # at most, unless the author gives a width
_SCREEN_DPI = 96
_PRINT_DPI = 220  # Further pixels would only swell 300 sheets.
_LOSSLESS_BYTES = 400_000  # A larger drawing becomes pixels, and a larger PNG a JPEG.
_PAGE = "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
_SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="{0:.2f}pt" height="{1:.2f}pt" '
    'viewBox="{2:.2f} {3:.2f} {4:.2f} {5:.2f}">{6}</svg>'
)
_PAPER = '<rect x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" fill="#fff"/>'


class _View(NamedTuple):
    left: float
    top: float
    width: float
    height: float


def picture(
    file: str | Path, description: str = "", *, width: float | None = None, page: int = 1
) -> Figure:
    """Returns a PNG, JPEG, SVG or PDF file as a figure. Its name counts from the calling file.

    `description` is for screen readers, `width` is in cm, and `page` picks one of a PDF's pages.
    """
    path = Path(caller().rpartition(":")[0]).parent / file
    if width is not None and not 0 < width * _POINTS_PER_CM <= _WIDEST:
        raise AuthorError(f"the width of {file} is in cm; give one of at most 14.5, not {width!r}")
    try:
        content = path.read_bytes()
    except OSError as error:
        raise AuthorError(
            f"the picture {path} cannot be read ({error.strerror}); put it beside the exercise"
        ) from None
    return Figure(_as_svg(path, content, width, page), description)


@lru_cache(maxsize=64)
def _as_svg(path: Path, content: bytes, width: float | None, page: int) -> str:
    if b"%PDF-" in content[:1024]:
        return _from_pdf(path, content, width, page)
    if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return _from_pdf(path, _svg_as_pdf(path), width, 1)
    return _from_pixels(path, content, width)


def _framed(view: _View, natural: float, width: float | None, content: str) -> str:
    wide = _printed_width(view, natural, width)
    return _SVG.format(wide, wide * view.height / view.width, *view, _PAPER.format(*view) + content)


def _printed_width(view: _View, natural: float, width: float | None) -> float:
    ratio = view.width / view.height
    if width is None:
        return min(natural, _WIDEST, _USUAL_HEIGHT * ratio)
    return min(width * _POINTS_PER_CM, _HIGHEST * ratio)


def _from_pixels(path: Path, content: bytes, width: float | None) -> str:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content)) as opened:
            is_photo = opened.format in ("JPEG", "MPO")
            dpi = max(float(opened.info.get("dpi", (0,))[0]), _SCREEN_DPI)
            upright = ImageOps.exif_transpose(opened) or opened
            if upright.mode.startswith("I"):  # 16 bits of grey
                upright = upright.point(lambda grey: grey * (1 / 257))
            coloured = upright.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise AuthorError(
            f"{path.name} is damaged, or no picture; save it as PNG, JPEG, SVG or PDF"
        ) from None
    return _as_pixels(coloured, coloured.width * 72 / dpi, width, is_photo=is_photo)


def _as_pixels(coloured: "Image", natural: float, width: float | None, *, is_photo: bool) -> str:
    from PIL.Image import Resampling

    image, view = _on_paper(coloured), _View(0, 0, *coloured.size)
    across = round(_printed_width(view, natural, width) / 72 * _PRINT_DPI)
    image.thumbnail((max(across, 1), image.height), Resampling.LANCZOS)
    for kind in ("jpeg",) if is_photo else ("png", "jpeg"):
        image.save(saved := io.BytesIO(), kind, quality=90)
        if saved.tell() <= _LOSSLESS_BYTES:
            break
    data = f"data:image/{kind};base64,{base64.b64encode(saved.getvalue()).decode()}"
    size = f'width="{view.width}" height="{view.height}" preserveAspectRatio="none"'
    return _framed(view, natural, width, f'<image {size} href="{data}"/>')


def _on_paper(coloured: "Image") -> "Image":
    """Returns the picture on white, without a photo's metadata, such as where it was taken."""
    from PIL import Image

    paper = Image.new("RGB", coloured.size, "white")
    paper.paste(coloured, mask=coloured)
    return paper


def _svg_as_pdf(path: Path) -> bytes:
    """Sets the labels in this machine's fonts, and takes in the pictures that the file links."""
    import typst

    source = f'{_PAGE}#image(sys.inputs.file, format: "svg")'.encode()
    try:
        compiler = typst.Compiler(root=path.parent, sys_inputs={"file": path.name})
        pdf, warnings = compiler.compile_with_warnings(source, format="pdf")
    except typst.TypstError as error:
        raise AuthorError(
            f"the picture {path.name} cannot be drawn: {error.message}; export it as PDF or PNG"
        ) from None
    if any("foreign object" in warning.message for warning in warnings):
        raise AuthorError(
            f"the picture {path.name} has labels in HTML, which only a browser draws; "
            "export it as PDF or PNG"
        )
    assert isinstance(pdf, bytes)
    return pdf


def _from_pdf(path: Path, content: bytes, width: float | None, page: int) -> str:
    """Cuts off the white margins, because a drawing often comes on a whole sheet."""
    from PIL import Image, ImageOps

    svg, png = _converted(path, content, page)
    coloured = Image.open(io.BytesIO(png)).convert("RGBA")
    inked = ImageOps.invert(_on_paper(coloured)).getbbox()
    if inked is None:
        raise AuthorError(f"the picture {path.name} is empty; check the file and the page")
    left, top, right, bottom = (edge * 72 / _PRINT_DPI for edge in inked)
    if len(drawing := _drawing(svg)) > _LOSSLESS_BYTES:
        return _as_pixels(coloured.crop(inked), right - left, width, is_photo=False)
    view = _View(left - 1, top - 1, right - left + 2, bottom - top + 2)
    return _framed(view, view.width, width, drawing)


def _converted(path: Path, pdf: bytes, page: int) -> tuple[bytes, bytes]:
    """Returns one page as SVG and as PNG."""
    import typst

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "picture.pdf").write_bytes(pdf)
        source = f'{_PAGE}#image("picture.pdf", page: {int(page)})'.encode()
        compiler = typst.Compiler(root=folder, ignore_system_fonts=True)
        try:
            svg = compiler.compile(source, format="svg")
            png = compiler.compile(source, format="png", ppi=_PRINT_DPI)
        except typst.TypstError as error:
            raise AuthorError(
                f"the picture {path.name} cannot be drawn: {error.message}; "
                "check the page, or export it again"
            ) from None
    assert isinstance(svg, bytes) and isinstance(png, bytes)
    return svg, png


def _drawing(svg: bytes) -> str:
    """Typst wraps the page in a picture of its own, in which not every viewer draws photos."""
    wrapped = re.findall(rb'href="data:image/svg\+xml;base64,([^"]*)"', svg)
    text = (base64.b64decode(wrapped[0]) if len(wrapped) == 1 else svg).decode()
    return text[text.index("<svg") :]
