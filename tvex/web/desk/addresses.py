"""How the desk's links and forms name an answer."""

import re
from collections.abc import Sequence

from tvex.classroom import AnswerRef, Case, Crop, CropRef
from tvex.web.pages import link

ADDRESS = re.compile(r"([0-9]{1,18})/[^/]+/[^/]+")


def address(ref: AnswerRef | CropRef) -> str:
    """Names an answer in a URL, whatever its version."""
    return f"{ref.file}/{ref.exercise}/{ref.name}"


def question_of(crop: Crop) -> str:
    return f"{crop.ref.exercise}/{crop.ref.name}"


def answers_link(cases: Sequence[Case], **query: object) -> str:
    return link("/tutor/answers", a=[address(case.ref) for case in cases], **query)
