"""The code on a student's receipt, and the text in which the gradebook keeps what they saved."""

from collections.abc import Iterator, Sequence

from tvex.classroom import codes
from tvex.classroom.online.saves import Saved
from tvex.classroom.room import Classroom
from tvex.intake.answer_file import write_answer_file
from tvex.text import Lang, Text

_TITLE = Text("Im Browser gespeichert", "Saved in the browser")
_RECEIPT = Text("Quittung", "Receipt")
_HANDED_IN = Text("Abgegeben", "Handed in")
_PHOTO = Text("Foto", "Photo")


def receipt_code(secret: bytes, saved: Saved) -> str:
    """Returns a code that vouches for these answers and photos, and for their time.

    It is empty if nothing was ever saved.
    """
    if not (last := saved.last_change):
        return ""
    photos = sorted(photo.name for photo in saved.photos)
    return codes.receipt(secret, last.code, int(last.time.timestamp()), saved.fields, photos)


def saved_as_text(room: Classroom, saved: Saved, handed_in: Sequence[Saved], lang: Lang) -> str:
    """Returns the answers with their times, and the receipts for them and for each hand-in."""

    secret, local_time = room.book.secret, room.local_time

    def items() -> Iterator[str | tuple[str, str]]:
        yield _TITLE[lang]
        yield f"{_RECEIPT[lang]}: {receipt_code(secret, saved)}"
        for then in handed_in:
            time = local_time(then.saves[-1].time)
            yield f"{_HANDED_IN[lang]}: {time}, {receipt_code(secret, then)}"
        for photo in saved.photos:
            yield f"{_PHOTO[lang]}: {local_time(photo.time)}, {photo.text}"
        for name, save in sorted(saved.of_kind("field").items()):
            if save.text:
                yield from ("", local_time(save.time), (name, save.text))

    return write_answer_file(items())
