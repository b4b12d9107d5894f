"""Runs the text recogniser that comes in RapidOCR's wheel, on one line at a time."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeAlias

import cv2
import numpy as np
import onnxruntime
from numpy.typing import NDArray

from tvex.errors import InputError
from tvex.scanning.model import Grey

HEIGHT = 48  # pixels of a line, as the model takes it
STEP = 8  # it answers once for so many columns
_WIDEST = 1600  # bounds time and memory

# A row for each step, with the probability of each of `characters()`.
Steps: TypeAlias = NDArray[np.float32]


def read_printed(line: Grey) -> str:
    """Returns the text of one line of print."""
    return likeliest(recognise(line)) if line.size else ""


def recognise(line: Grey) -> Steps:
    width = min(max(round(line.shape[1] * HEIGHT / line.shape[0]), 2 * STEP), _WIDEST)
    method = cv2.INTER_AREA if line.shape[0] > HEIGHT else cv2.INTER_CUBIC
    scaled = cv2.resize(line, (width, HEIGHT), interpolation=method).astype(np.float32)
    steps: Steps = _session().run(None, {"x": np.tile(scaled / 127.5 - 1, (1, 3, 1, 1))})[0][0]
    return steps


def likeliest(steps: Steps) -> str:
    """Returns the text that the steps spell, in any characters at all."""
    best = steps.argmax(axis=1)
    return "".join(characters()[n] for n in best[np.diff(best, prepend=0) != 0]).strip()


@cache
def characters() -> list[str]:
    """Returns what the model can read. The first is the gap between two characters."""
    listed = _session().get_modelmeta().custom_metadata_map["character"]
    return ["", *listed.removesuffix("\n").split("\n"), " "]


@cache
def _session() -> Any:
    # Importing rapidocr would set up its logging and its downloads.
    spec = find_spec("rapidocr")
    models = (
        sorted(Path(spec.origin).parent.glob("models/*_rec_*.onnx")) if spec and spec.origin else []
    )
    if not models:
        raise InputError("the package rapidocr lacks its recogniser; install tvex[scan] again")
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    options.enable_mem_pattern = False  # It would keep a plan for each width.
    return onnxruntime.InferenceSession(str(models[-1]), options, ["CPUExecutionProvider"])
