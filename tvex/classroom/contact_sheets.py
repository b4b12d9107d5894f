"""Many students' answers to one question in one picture, each above its reading."""

from collections.abc import Iterator, Sequence

from PIL import Image, ImageDraw, ImageFont

from tvex.classroom.confirming import Crop
from tvex.classroom.crop_pictures import CropPictures
from tvex.classroom.crop_typing import read_as
from tvex.classroom.room import Classroom

_MOST_CROPS = 120  # in a picture
_WIDTH = 1600  # pixels, like all that follows
_LARGEST = (_WIDTH // 2, 600)
_LEAST_WIDTH = 300
_CAPTION, _GAP = 22, 20
_GROUND = 225  # a grey, so that each crop's edge shows


def contact_sheets(room: Classroom, crops: Sequence[Crop]) -> Iterator[Image.Image]:
    """Yields one picture, or several for a large class."""
    pictures = CropPictures(room)
    for start in range(0, len(crops), _MOST_CROPS):
        yield _in_rows([_cell(pictures, crop) for crop in crops[start : start + _MOST_CROPS]])


def _cell(pictures: CropPictures, crop: Crop) -> Image.Image:
    picture = pictures.image(crop.readings, crop.pages)
    picture.thumbnail(_LARGEST)
    caption = f"{crop.case.student.id}:   {' '.join(read_as(crop).split()) or '-'}"
    font = ImageFont.load_default(_CAPTION)
    width = max(picture.width, min(round(font.getlength(caption)), _WIDTH), _LEAST_WIDTH)
    cell = Image.new("L", (width + _GAP, picture.height + _CAPTION + _GAP + 4), _GROUND)
    cell.paste(picture)
    ImageDraw.Draw(cell).text((0, picture.height + 2), caption, fill=0, font=font)
    return cell


def _in_rows(cells: Sequence[Image.Image]) -> Image.Image:
    rows: list[list[Image.Image]] = [[]]
    for cell in cells:
        if rows[-1] and sum(each.width for each in rows[-1]) + cell.width > _WIDTH + 2 * _GAP:
            rows.append([])
        rows[-1].append(cell)
    heights = [max(cell.height for cell in row) for row in rows]
    width = max(sum(cell.width for cell in row) for row in rows)
    sheet = Image.new("L", (width + _GAP, sum(heights) + _GAP), _GROUND)
    for place, row in enumerate(rows):
        left = _GAP
        for cell in row:
            sheet.paste(cell, (left, _GAP + sum(heights[:place])))
            left += cell.width
    return sheet
