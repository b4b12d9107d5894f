"""A student's list of sheets, and a sheet once it is released."""

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tvex.web.homework.visits import Door, Visit
from tvex.web.pages import NOT_FOUND, Refusal


def result_routes(door: Door) -> APIRouter:
    return APIRouter()


async def released_page(door: Door, visit: Visit, sheet: str, request: Request) -> Response:
    raise Refusal(404, NOT_FOUND)
