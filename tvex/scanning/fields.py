"""What the fields of an aligned page hold."""

from collections.abc import Sequence

from tvex.intake.readings import NOT_READ, Caution
from tvex.scanning.model import Aligned, Asked, PageWriting, Written
from tvex.scanning.recogniser import read_printed


def read_fields(page: Aligned, asked: Sequence[Asked]) -> PageWriting:
    """Returns what is written in each field, and where the page has other ink."""
    fields: dict[str, Written] = {}
    for one in asked:
        place = one.place
        crop = page.ink[page.window(place.box)]
        if (crop < 160).sum() < 12:
            fields.setdefault(place.name, Written("", False))
        elif place.state:
            fields[place.name] = Written(f"/{place.state}", True)
        else:
            caution = Caution.NOT_LEGIBLE if one.script == "other" else None
            fields[place.name] = Written(read_printed(crop) or NOT_READ, True, caution)
    return PageWriting(fields, [])
