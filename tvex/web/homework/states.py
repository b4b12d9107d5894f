"""What the server holds of a sheet, as its page and its receipt tell it."""

import time
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from tvex.classroom.online.saves import Save, Saved, SaveLog
from tvex.text import Lang, Text
from tvex.web.homework.visits import Door, Visit
from tvex.web.pages import link

_TIME = Text("{:%d.%m.%Y, %H:%M:%S %Z}", "{:%Y-%m-%d, %H:%M:%S %Z}")
_CLOCK = "{:%H:%M:%S}"


@dataclass(frozen=True)
class Holding:
    latest: Saved
    on_time: Saved
    is_whole: bool = True  # or else it has only the fields that the page does not know yet

    @property
    def late_fields(self) -> dict[str, Save]:
        """Returns the fields that differ from what they were at the deadline."""
        then, now = self.on_time.fields, self.latest.of_kind("field")
        return {name: save for name, save in now.items() if save.text != then.get(name, "")}

    @property
    def late_photos(self) -> list[Save]:
        then = {photo.name for photo in self.on_time.photos}
        return [photo for photo in self.latest.photos if photo.name not in then]


@dataclass(frozen=True)
class Place:
    """A student's visit to one sheet."""

    door: Door
    visit: Visit
    sheet: str
    lang: Lang

    def holding(self, log: SaveLog, since: int = 0) -> Holding:
        """Returns what is saved. With `since`, it may leave out all up to that save."""
        own = self.visit.assignment(self.sheet)
        is_open = own.phase(self.visit.now) == "open"
        if since and is_open:
            news = log.changed(own.team_codes, since)
            if all(save.kind == "field" for save in news.saves):
                return Holding(news, news, is_whole=False)
        latest, end = log.changed(own.team_codes, 0), own.deadline or own.released
        return Holding(latest, latest if is_open else log.saved(own.team_codes, end))

    def read(self) -> Holding:
        with self.door.saves.reading() as log:
            return self.holding(log)

    def url(self, below: str = "", **query: object) -> str:
        return link(self.visit.path(self.sheet) + below, **query)

    def time(self, moment: datetime) -> str:
        """Returns the moment in the course's time zone, which it names."""
        return _TIME[self.lang].format(self._local(moment))

    def short_time(self, moment: datetime) -> str:
        is_today = self._local(moment).date() == self._local(self.visit.now).date()
        return _CLOCK.format(self._local(moment)) if is_today else self.time(moment)

    def state(self, holding: Holding) -> dict[str, Any]:
        """Returns what the page's script needs to be up to date, as JSON."""
        own, latest = self.visit.assignment(self.sheet), holding.latest
        state = {
            "now": time.time(),
            "phase": own.phase(self.visit.now),
            "deadline": own.deadline and own.deadline.timestamp(),
            "due": own.deadline and self.time(own.deadline),
            "since": latest.saves[-1].id if latest.saves else 0,
            "fields": {name: [s.id, s.text] for name, s in latest.of_kind("field").items()},
            "saved_at": latest.last_change and self.short_time(latest.last_change.time),
            "whole": holding.is_whole,
        }
        if not holding.is_whole:
            return state
        handed_in = holding.on_time.of_kind("hand-in").get("")
        late = holding.late_photos
        return state | {
            "late": list(holding.late_fields),
            "is_late": bool(holding.late_fields or late),
            "handed_in": handed_in and self.time(handed_in.time),
            "photos": [self.photo(each, is_late=each in late) for each in latest.photos],
        }

    def photo(self, photo: Save, *, is_late: bool = False) -> dict[str, Any]:
        return {
            "digest": photo.name,
            "name": photo.text,
            "url": self.url(f"/photos/{photo.name}"),
            "is_picture": photo.text.lower().endswith((".jpg", ".jpeg", ".png", ".webp")),
            "is_late": is_late,
        }

    def _local(self, moment: datetime) -> datetime:
        return self.door.room.course.settings.local(moment)
