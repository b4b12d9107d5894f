"""What the desk's pages share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import Depends, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import AnswerRef, Case, Classroom, ConflictError, Queue
from tvex.errors import InputError
from tvex.web.desk.access import Access, author
from tvex.web.desk.language import language, translator
from tvex.web.desk.responses import asked_page, own_page
from tvex.web.pages import Pages, link
from tvex.web.posts import Form, posted

Posted = Annotated[Form, Depends(posted)]
_ISO_DAY = re.compile(r"^(\d{4})-(\d\d)-(\d\d) ")


@dataclass(frozen=True)
class Desk:
    room: Classroom
    pages: Pages
    access: Access

    def page(
        self,
        request: Request,
        name: str,
        status: int = 200,
        /,
        *,
        sheet: str | None = None,
        queue: Queue | None = None,
        here: str = "",
        **values: object,
    ) -> Response:
        """Returns a page that counts the queue of this sheet. It reads the gradebook.

        `here` is the address that shows the page again, if a posted form has led to it.
        """
        room, lang = self.room, language(request)
        exists, seen = room.book.exists(), request.query_params.get("seen")

        def local_time(moment: datetime) -> str:
            time = room.local_time(moment)
            return _ISO_DAY.sub(r"\3.\2.\1 ", time) if lang == "de" else time

        return self.pages.page(
            *(f"desk/{name}", lang, status),
            csrf=self.access.csrf,
            author=author(request),
            here=here or asked_page(request),
            # Browsers keep drafts by address, and another course may be served there tomorrow.
            book=room.pseudonym("") if exists else "",
            seen=seen
            and own_page(seen),  # the look that has led here, so that a slip can be mended
            sheet=sheet,
            sheets=room.sheets() if exists else {},
            queue=queue or (classroom.queue(room, sheet) if exists else None),
            local_time=local_time,
            tell=translator(lang),
            address=address,
            answers_link=answers_link,
            **values,
        )


def address(ref: AnswerRef) -> str:
    """Names an answer in a URL, whatever its version."""
    return f"{ref.file}/{ref.exercise}/{ref.name}"


def answers_link(cases: Sequence[Case], **query: object) -> str:
    return link("/tutor/answers", a=[address(case.ref) for case in cases], **query)


def status_of(error: ConflictError | InputError) -> int:
    return 409 if isinstance(error, ConflictError) else 422
