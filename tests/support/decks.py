"""Ways to read a deck back."""

import io

import pypdf
import pypdfium2
import pytest


def assert_within_the_slides(pdf):
    for page in pypdfium2.PdfDocument(pdf):
        width, height = page.get_size()
        assert width / height == pytest.approx(16 / 9, abs=0.001)
        text = page.get_textpage()
        for left, bottom, right, top in map(text.get_rect, range(text.count_rects())):
            assert 18 < left < right < width - 18
            assert 3 < bottom < top < height - 3


def outline(pdf):
    reader = pypdf.PdfReader(io.BytesIO(pdf))

    def walk(entries, level):
        for entry in entries:
            if isinstance(entry, list):
                yield from walk(entry, level + 1)
            else:
                yield level, entry.title, reader.get_destination_page_number(entry)

    return list(walk(reader.outline, 1))
