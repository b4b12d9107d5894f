"""All scanned answers to one question on one page, to be checked at a glance."""

from collections.abc import Sequence

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import Crop
from tvex.classroom.crop_typing import read_as
from tvex.classroom.decisions import DECIDED
from tvex.web.desk.addresses import question_of
from tvex.web.desk.context import Desk
from tvex.web.desk.group_filter import group_of


def contact_routes(desk: Desk) -> APIRouter:
    router, room = APIRouter(), desk.room

    @router.get("/crops")
    def contact_sheet(request: Request, sheet: str = "", question: str = "") -> Response:
        """Shows one question's crops, or else lists the questions."""
        questions = classroom.crops(room, sheet or None, group=group_of(request))
        piles = [(crops[0], _piles(crops)) for crops in questions]
        asked = (n for n, crops in enumerate(questions) if question_of(crops[0]) == question)
        return desk.page(
            *(request, "crops"),
            sheet=sheet or None,
            is_counted=False,
            questions=piles,
            place=next(asked, None),
            read_as=read_as,
        )

    return router


def _piles(crops: Sequence[Crop]) -> dict[str, list[Crop]]:
    piles: dict[str, list[Crop]] = {"accepted": [], "open": [], "confirmed": [], "blank": []}
    for crop in crops:
        piles[_pile(crop)].append(crop)
    return piles


def _pile(crop: Crop) -> str:
    if crop.is_open:
        return "open"
    if crop.is_confirmed or crop.case.mark.reason == DECIDED:
        return "confirmed"
    # A right reading that waits for another one is as unchecked as one that has its points.
    return "accepted" if any(crop.fields.values()) else "blank"
