"""Takes uneven light and shadows out of a picture."""

import cv2
import numpy as np

from tvex.scanning.filters import resized, square, stretched
from tvex.scanning.model import Grey

_SIDE = 600  # pixels along the longer side of the map of light
_WIDEST_INK = 21  # of these pixels: 10 mm on A4. What is dark and wider is a shadow.
_DEEPEST_SHADOW = 0.3  # of the paper's brightness; what is darker stays dark


def paper_light(pixels: Grey) -> Grey:
    """Returns a small map of how bright the paper is at each place, without what is on it."""
    small = cv2.blur(resized(pixels, _SIDE / max(pixels.shape)), (3, 3))
    return np.asarray(cv2.morphologyEx(small, cv2.MORPH_CLOSE, square(_WIDEST_INK)), np.uint8)


def darkest_paper(light: Grey) -> int:
    return max(round(_DEEPEST_SHADOW * np.percentile(light[::4, ::4], 90)), 1)


def levelled(pixels: Grey, light: Grey | None = None) -> Grey:
    """Returns the picture with white paper."""
    light = paper_light(pixels) if light is None else light
    divisor = stretched(np.maximum(light, darkest_paper(light)), pixels.shape)
    return np.asarray(cv2.divide(pixels, divisor, scale=255), np.uint8)
