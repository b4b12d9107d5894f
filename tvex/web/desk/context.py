"""What the desk's pages share."""

import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request
from fastapi.responses import Response

from tvex import classroom
from tvex.classroom import Classroom, ConflictError, Queue
from tvex.classroom.stand_ins import is_erased, is_spare
from tvex.compose.overruled import OVERRULED, SHARED_OUT
from tvex.errors import InputError
from tvex.intake.roster import team_title
from tvex.lti.doubts import doubts
from tvex.web.desk.access import Access, author
from tvex.web.desk.addresses import address, answers_link, question_of
from tvex.web.desk.group_filter import group_of
from tvex.web.desk.jobs import Jobs
from tvex.web.desk.language import language, translator
from tvex.web.desk.responses import asked_page, own_page
from tvex.web.desk.runs import crops_at
from tvex.web.pages import Pages, link
from tvex.web.posts import Form, posted

Posted = Annotated[Form, Depends(posted)]
_ISO_DAY = re.compile(r"^(\d{4})-(\d\d)-(\d\d) ")


@dataclass(frozen=True)
class Desk:
    room: Classroom
    pages: Pages
    access: Access
    jobs: Jobs

    def queue(self, request: Request, sheet: str | None) -> Queue:
        """Returns the open work of this sheet, in the tutor's group."""
        return classroom.queue(self.room, sheet, group=group_of(request))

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
        is_counted: bool = True,
        **values: object,
    ) -> Response:
        """Returns a page that counts the queue of this sheet. It reads the gradebook.

        `here` is the address that shows the page again, if a posted form has led to it. Counting
        reads the whole class, which a page that has to be quick can leave out.
        """
        room, lang = self.room, language(request)
        exists, seen = room.book.exists(), request.query_params.get("seen")
        read = request.query_params.getlist("read") if exists else []

        def local_time(moment: datetime) -> str:
            time = room.local_time(moment)
            return _ISO_DAY.sub(r"\3.\2.\1 ", time) if lang == "de" else time

        return self.pages.page(
            *(f"desk/{name}", lang, status),
            csrf=self.access.csrf,
            author=author(request),
            here=link(here) or asked_page(request),
            # Browsers keep drafts by address, and another course may be served there tomorrow.
            book=room.pseudonym("") if exists else "",
            seen=seen
            and own_page(seen),  # the look that has led here, so that a slip can be mended
            just_read=[crop for crop, _ in crops_at(room, read)],
            course_warnings=getattr(request.state, "warnings", []),
            running=self.jobs.running,
            sheet=sheet,
            group=group_of(request),
            sheets=room.sheets() if exists else {},
            queue=queue or (self.queue(request, sheet) if exists and is_counted else None),
            doubts=doubts(room) if queue or is_counted else [],
            local_time=local_time,
            tell=translator(lang),
            address=address,
            overruled=OVERRULED,
            shared_out=SHARED_OUT,
            team_title=team_title,
            is_stand_in=lambda student: is_spare(student) or is_erased(student),
            answers_link=answers_link,
            question_of=question_of,
            **values,
        )


def feedback_folder(room: Classroom) -> Path:
    """Returns where the commands write feedback by default."""
    return room.course.folder / "build" / "feedback"


def status_of(error: ConflictError | InputError) -> int:
    return 409 if isinstance(error, ConflictError) else 422
