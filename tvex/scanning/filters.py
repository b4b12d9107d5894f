"""Operations on pixels that several steps of reading a page use."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import cv2
import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from tvex.scanning.model import Grey, Mask

# Pages are read side by side in processes, where the libraries' threads would only compete.
cv2.setNumThreads(1)
_POOLS = ThreadpoolController()
_Function = TypeVar("_Function", bound=Callable[..., Any])


def one_thread(function: _Function) -> _Function:
    """Returns the function with NumPy's algebra on one thread. More spin when cores are busy."""
    return cast(_Function, _POOLS.wrap(limits=1)(function))


def resized(pixels: NDArray[Any], scale: float) -> NDArray[Any]:
    height, width = pixels.shape
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    # Averaging areas is slow unless it halves, and interpolating skips pixels beyond a half.
    while pixels.shape[1] >= 2 * size[0] and pixels.shape[0] >= 2 * size[1]:
        even = pixels[: pixels.shape[0] // 2 * 2, : pixels.shape[1] // 2 * 2]
        pixels = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return cv2.resize(pixels, size)


def stretched(pixels: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return cv2.resize(pixels, (shape[1], shape[0]))


def square(side: int) -> Grey:
    return np.ones((side, side), np.uint8)


def disc(side: int) -> NDArray[Any]:
    return cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))


def grown(mask: Mask, shape: Grey) -> Mask:
    return cv2.dilate(mask.view(np.uint8), shape).view(np.bool_)


def closed(mask: Mask, shape: Grey) -> Mask:
    return cv2.morphologyEx(mask.view(np.uint8), cv2.MORPH_CLOSE, shape).view(np.bool_)


def opened(mask: Mask, shape: Grey) -> Mask:
    return cv2.morphologyEx(mask.view(np.uint8), cv2.MORPH_OPEN, shape).view(np.bool_)


def mapped(matrix: NDArray[Any], points: NDArray[Any]) -> NDArray[Any]:
    """Returns where a homography takes points, which are rows of x and y."""
    return np.asarray(cv2.perspectiveTransform(np.asarray(points, np.float32)[None], matrix)[0])


def corners(shape: tuple[int, ...]) -> NDArray[np.float32]:
    height, width = shape
    return np.array([[0, 0], [width, 0], [width, height], [0, height]], np.float32)
