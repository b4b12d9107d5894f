"""Tells the logos and icons in a mail's text from photos and screenshots."""

import io
import re
import warnings
from typing import Literal

# "message": among the sender's words. "trimming": a link, or marked as part of the signature.
# "after": below the closing, or in a quote. "unknown": there is no closing, or no text shows it.
Place = Literal["message", "trimming", "after", "unknown"]

_NAMED_AS_LOGO = re.compile(
    r"logo|(?<![a-z])icon|banner|signatur|spacer|emoji|facebook|instagram|linkedin|twitter|youtube",
    re.IGNORECASE,
)
_NAMED_AS_WORK = re.compile(
    r"screen|bildschirm|clip|paste|scan|[pf]h?oto|(?<![a-z])img_|aufgabe|exercise|sung|solution",
    re.IGNORECASE,
)
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_LARGEST_LOGO_BYTES = 500_000
_MOST_PIXELS = {"trimming": 200_000, "after": 90_000, "unknown": 20_000, "message": 200_000}
_LARGEST_ICON = 64  # pixels on each side
_LEAST_LEGIBLE = 8  # pixels on each side
_COLOURFUL = 0.12  # of the area; a pen covers less
_STRONG_COLOUR = 70  # of 255, between the strongest and the weakest of red, green and blue
_PAPER = 200  # of 255; what is lighter may be tinted paper, a form's field or a highlighter


def is_decoration(data: bytes, label: str, place: Place) -> bool:
    """Returns whether a picture surely holds no answer. `label` is its name and description."""
    if len(data) > _LARGEST_LOGO_BYTES or _NAMED_AS_WORK.search(label):
        return False
    if _NAMED_AS_LOGO.search(label):
        return True
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=_FORMATS) as picture,
        ):
            width, height = picture.size
            if width * height > _MOST_PIXELS[place]:
                return False
            colours = picture.convert("RGBA").tobytes()
    except Exception:  # Whatever the library cannot open, a person may.
        return False
    return _looks_like_decoration(colours, width, height, place)


def _looks_like_decoration(colours: bytes, width: int, height: int, place: Place) -> bool:
    import numpy

    pixels = numpy.frombuffer(colours, numpy.uint8).reshape(-1, 4)
    if min(width, height) < _LEAST_LEGIBLE or (pixels == pixels[0]).all() or place == "trimming":
        return True
    rgb, is_opaque = pixels[:, :3], pixels[:, 3] > 127
    is_dark = rgb @ numpy.array([0.3, 0.59, 0.11]) < _PAPER
    is_strong = numpy.ptp(rgb, axis=1) > _STRONG_COLOUR
    is_colourful = bool((is_opaque & is_dark & is_strong).mean() > _COLOURFUL)
    is_icon = width == height <= _LARGEST_ICON
    if place == "message":
        return is_icon and is_colourful
    return is_icon or is_colourful or (place == "after" and not is_opaque.all())
