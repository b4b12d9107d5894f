"""Reads scans and photos. Its modules need the extra `tvex[scan]`, so import them late."""

from functools import cache
from importlib.util import find_spec

_MODULES = ("cv2", "onnxruntime", "pi_heif", "rapidocr", "threadpoolctl", "zxingcpp")


@cache
def is_installed() -> bool:
    return all(map(find_spec, _MODULES))
