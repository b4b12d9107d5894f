"""Tells who sends a request, and what they are allowed.

A class may sit behind one address, so whoever has a valid key is a client of their own. The others
count by address, and apart for each area, so that practice never holds up a launch.
"""

import ipaddress
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from fastapi import Request

from tvex.course.web_settings import WebSettings
from tvex.web.areas import area_of, key_in
from tvex.web.guard import MOST_BODY_BYTES
from tvex.web.homework.visits import Door
from tvex.web.pages import Refusal

_PHOTOS = re.compile(r"/homework/[^/]+/[^/]+/photos(/.*)?")
_WORKSHEET = "/tutor/platform"
_MOST_WORKSHEET_BYTES = 4_000_000


@dataclass(frozen=True)
class Client:
    kind: str  # "student", "signed-in", or the area that a stranger asks for
    name: str
    per_minute: int | None  # None if it is not counted
    most_bytes: int = MOST_BODY_BYTES
    not_let_in: Refusal | None = None  # why it may not upload


class Clients:
    def __init__(
        self, web: WebSettings, door: Door | None, is_tutor: Callable[[Request], bool] | None
    ) -> None:
        self._web, self._door, self._is_tutor = web, door, is_tutor

    async def of(self, request: Request) -> Client:
        path, web = request.scope["path"], self._web
        area = area_of(path)
        address = _network(request.client and request.client.host)
        stranger = Client(area, address, web.requests_per_address)
        if area in ("static", "health"):
            # A refusal would cost as much, and leave the address's other students without scripts.
            return replace(stranger, per_minute=None)
        if area == "homework" and self._door:
            try:
                student = await self._door.holder(key_in(path))
            except Refusal as refusal:
                return replace(stranger, per_minute=web.requests_per_student, not_let_in=refusal)
            most = web.upload_bytes if _PHOTOS.fullmatch(path) else MOST_BODY_BYTES
            return Client("student", student.id, web.requests_per_student, most)
        if area == "tutor" and self._is_tutor:
            if self._is_tutor(request):
                most = _MOST_WORKSHEET_BYTES if path == _WORKSHEET else MOST_BODY_BYTES
                return Client("signed-in", address, None, most)
            from tvex.web.desk.access import SignedOut

            return replace(stranger, not_let_in=SignedOut())
        return stranger


@lru_cache(1024)
def _network(host: str | None) -> str:
    """Returns what stands for one subscriber, who gets a whole network of IPv6 addresses."""
    try:
        address = ipaddress.ip_address(host or "")
    except ValueError:
        return ""
    if isinstance(address, ipaddress.IPv4Address):
        return str(address)
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
