"""The pages of a blank form as pictures, and one of them laid over a scan."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from tvex.intake import boxes
from tvex.intake.findings import Box
from tvex.intake.places import Place
from tvex.scanning.alignment import (
    Fit,
    Picture,
    Points,
    Template,
    fit_from_code,
    fit_of,
    guesses,
    likeness,
)
from tvex.scanning.model import DPI
from tvex.scanning.pictures import rendered
from tvex.scanning.recogniser import read_printed
from tvex.scanning.reflow import Run, bands_of, rebuilt
from tvex.sheets.blanks import Blank
from tvex.sheets.issued import Issued

_PIXELS = DPI / 72  # to a point
_DRIFT = 2  # pages by which an exercise may have moved since its sheet was printed
_FOOTER = 20  # pixels above and below the middle of its line


@dataclass(frozen=True)
class Match:
    """An issued page in a picture."""

    issued: Issued
    number: int  # of the page, from 0
    size: tuple[float, float]
    places: Sequence[Place]  # of the whole form
    code_box: Box | None  # in the footer
    template: Template
    fit: Fit
    pages: int = 0  # of the form, if it is on record
    head: Box | None = None  # the code under the printed name, on the first page


class IssuedPages:
    def __init__(self, issued: Issued, blank: Blank, picture: Picture) -> None:
        self._issued, self._blank, self._picture = issued, blank, picture
        self._templates: dict[int, Template] = {}
        self.numbers = range(len(blank.pages))
        self.is_recorded = blank.is_recorded

    def likeliest(self, numbers: Sequence[int]) -> list[int]:
        """Returns these pages, the one that has most in common with the picture first."""
        return sorted(numbers, key=lambda n: -likeness(self._template(n), self._picture))

    def matched(
        self, number: int, code: Points | None = None, *, thorough: bool = False
    ) -> Match | None:
        """Fits a page by its print, or else from the corners of the picture's `code`."""
        template = self._template(number)
        if code is None:
            fit = fit_of(template, self._picture, thorough=thorough)
        else:
            fit = fit_from_code(template, self._picture, code, thorough)
        if fit is None or not fit.is_sound:
            return None
        places = [place for page in self._blank.pages for place in page.places]
        size = self._blank.pages[number].size
        code_box, pages = self._code_box(number), len(self.numbers) * self._blank.is_recorded
        head = None if number else self._code_box(number, 0)
        head = None if head == code_box else head
        return Match(self._issued, number, size, places, code_box, template, fit, pages, head)

    def reflowed(self, near: int | None, footer: tuple[float, float]) -> Match | None:
        """Rebuilds the picture's page from this form's lines, wherever the form has them.

        `footer` is a place in the picture's footer, and `near` is about its page's number.
        """
        numbers = [n for n in self.numbers if near is None or abs(n - near) <= _DRIFT]
        main = next(iter(self.likeliest(numbers)), None)
        if main is None or (code := self._code_box(main)) is None:
            return None
        size = self._blank.pages[main].size
        row = round((size[1] - (code[1] + code[3]) / 2) * _PIXELS)
        foot = Run(near if near in numbers else main, row - _FOOTER, row + _FOOTER, 0, False)
        pages = {n: self._template(n).pixels for n in self.numbers if abs(n - main) <= 1}
        body = [band for n in pages for band in bands_of(n, pages[n]) if band.bottom < foot.top]
        pages[foot.page] = self._template(foot.page).pixels
        for guess in guesses(self._template(main), self._picture) if body else ():
            rough = Fit(pages[main].shape, guess).moved_to(footer, row)
            if found := rebuilt(self._picture, rough, pages, body, foot):
                runs, template, fit = found
                number = self._printed_number(fit, foot)
                places = list(self._moved(runs, number))
                return Match(self._issued, number, size, places, code, template, fit)
        return None

    def _printed_number(self, fit: Fit, foot: Run) -> int:
        """Reads the number at the right end of the footer, or else takes that of `foot`."""
        rows = slice(foot.top - _FOOTER // 2, foot.bottom + _FOOTER // 2)
        printed = self._template(foot.page).pixels[foot.top : foot.bottom]
        right = np.flatnonzero(printed.min(axis=0) < 200)[-1]
        text = read_printed(fit.laid_over(self._picture.level)[rows, right - 70 : right + 30])
        number = int(text) - 1 if text.isascii() and text.isdigit() else foot.page
        return number if number >= 0 and abs(number - foot.page) <= _DRIFT else foot.page

    def _moved(self, runs: Sequence[Run], number: int) -> Iterator[Place]:
        """Yields the form's places. Those that are in no run get pages before or behind."""
        for page in self._blank.pages:
            for place in page.places:
                row = (page.size[1] - place.top) * _PIXELS + 3
                own = (r for r in runs if r.page == place.page and r.top <= row < r.bottom)
                if (run := next(own, None)) and run.is_telling:
                    down = run.shift / _PIXELS
                    yield replace(
                        place, page=number, top=place.top - down, bottom=place.bottom - down
                    )
                elif (place.page, row) < (runs[0].page, runs[0].top):
                    yield replace(place, page=place.page - len(self.numbers))
                else:
                    yield replace(place, page=place.page + number + 1)

    def _template(self, number: int) -> Template:
        if number not in self._templates:
            with closing(self._blank.view.document[number]) as page:
                self._templates[number] = Template(rendered(page, _PIXELS))
        return self._templates[number]

    def _code_box(self, number: int, which: int = -1) -> Box | None:
        """Returns where the page prints its sheet's code, by default for the last time."""
        with closing(self._blank.view.document[number]) as page:
            text = page.get_textpage()
            found = list(iter(text.search(self._issued.ticket).get_next, None))
            if not found or not (count := text.count_rects(*found[which])):
                return None
            return boxes.around(text.get_rect(index) for index in range(count))
