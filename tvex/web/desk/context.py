"""What the desk's pages share."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from fastapi.responses import Response

from tvex.classroom import AnswerRef, Classroom
from tvex.web.desk.access import Access, author
from tvex.web.pages import Pages
from tvex.web.posts import Form, posted

Posted = Annotated[Form, Depends(posted)]


@dataclass(frozen=True)
class Desk:
    room: Classroom
    pages: Pages
    access: Access

    def page(self, request: Request, name: str, status: int = 200, /, **values: object) -> Response:
        return self.pages.page(
            f"desk/{name}",
            "en",
            status,
            csrf=self.access.csrf,
            author=author(request),
            local_time=self.room.local_time,
            address=address,
            **values,
        )


def address(ref: AnswerRef) -> str:
    """Names an answer in a URL, whatever its version."""
    return f"{ref.file}/{ref.exercise}/{ref.name}"
