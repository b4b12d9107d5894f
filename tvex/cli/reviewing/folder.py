"""`build/review/`: copies for the tutor's viewer, and typing that the gradebook has not taken."""

import io
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath

from PIL import Image

from tvex import classroom
from tvex.classroom import Classroom, Crop
from tvex.classroom.codes import digest
from tvex.classroom.contact_sheets import contact_sheets
from tvex.classroom.crop_pictures import CropPictures, scan_picture
from tvex.classroom.previews import finding_picture
from tvex.cli.options import build_path
from tvex.files import write_file
from tvex.intake.mails import readable
from tvex.intake.readings import ScannedPage

# Any other ending could make a double click run the file.
_SAFE_ENDINGS = ("jpg", "jpeg", "png", "gif", "heic", "tif", "tiff", "webp", "bmp", "docx", "odt")


class Folder:
    def __init__(self, room: Classroom) -> None:
        self._room = room
        self._path = build_path("review")

    def original(self, file: int) -> Path:
        """Copies the original to where a viewer can open it, and returns that path."""
        stored, data = classroom.original(self._room, file)
        own = PurePosixPath(stored.arrival.name).suffix.lower().removeprefix(".")
        other = own if own in _SAFE_ENDINGS else f"{own if own.isalnum() and len(own) < 6 else ''}_"
        ending = {"pdf": "pdf", "text": "txt"}.get(stored.arrival.kind, other)
        if stored.arrival.kind == "other" and (text := readable(data)):
            ending, data = "txt", text.encode(errors="replace")
        path = self._path / f"file-{file}.{ending}"
        write_file(path, data)
        return path

    def picture(self, file: int, index: int) -> Path:
        """Draws the place of a finding on its page, and returns the picture's path."""
        path = self._path / f"file-{file}-place-{index + 1}.png"
        write_file(path, finding_picture(self._room, file, index))
        return path

    def crop(self, crop: Crop) -> Path:
        """Cuts a handwritten answer out of its page, and returns the picture's path."""
        picture, ref = CropPictures(self._room).image(crop.readings, crop.pages), crop.ref
        return self._png(picture, "file", ref.file, ref.exercise, ref.name)

    def page(self, page: ScannedPage) -> Path:
        path = self._path / f"page-{page.number + 1}-{digest(page.key)[:10]}.jpg"
        write_file(path, scan_picture(self._room, page.key))
        return path

    def contact_sheets(self, kind: str, question: Sequence[Crop]) -> list[Path]:
        """Draws answers to one question side by side, and returns the pictures' paths."""
        return [
            self._png(picture, kind, case.sheet, case.ref.exercise, case.ref.name, number)
            for case in (crop.case for crop in question[:1])
            for number, picture in enumerate(contact_sheets(self._room, question), 1)
        ]

    def kept(self, name: str) -> dict[str, str]:
        """Returns what was last kept under this name."""
        with suppress(OSError, ValueError):
            typed = json.loads(self._kept_path(name).read_bytes())
            if isinstance(typed, dict) and all(isinstance(text, str) for text in typed.values()):
                return typed
        return {}

    def keep(self, name: str, typed: dict[str, str]) -> None:
        """Keeps typing safe from a kill or a locked gradebook. Keeping nothing forgets it."""
        if typed:
            write_file(self._kept_path(name), json.dumps(typed))
        else:
            with suppress(OSError):
                self._kept_path(name).unlink()

    def _png(self, picture: Image.Image, *name: object) -> Path:
        path = self._path / (re.sub(r"[^\w.-]", "_", "-".join(map(str, name))) + ".png")
        picture.save(stream := io.BytesIO(), "PNG", compress_level=1)
        write_file(path, stream.getvalue())
        return path

    def _kept_path(self, name: str) -> Path:
        # A new gradebook in the same folder has the same names for other cases.
        return self._path / "typed" / f"{digest(self._room.pseudonym(name))}.json"
