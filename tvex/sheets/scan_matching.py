"""Finds the issued page that a picture shows, and makes sure that it is this student's."""

from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import chain

import numpy as np

from tvex.intake import pdfium
from tvex.intake.findings import Box
from tvex.scanning.alignment import Fit, Picture, Template, fit_of
from tvex.scanning.flaws import flaw, is_white
from tvex.scanning.model import DPI, Aligned
from tvex.scanning.recogniser import read_printed
from tvex.sheets.blanks import Blank, Blanks
from tvex.sheets.issued import Issued, Register
from tvex.sheets.page_scans import UnreadPage
from tvex.sheets.scan_codes import Claim, claim_in, claim_of, footer_claims, qr_claims

SEVERAL = "it shows more than one page; each needs a picture of its own"
_NO_CODE = "no sheet's code was found on it"
_UNLIKE = "it does not look like a page that was issued with the code {}"
_TELLING = 50  # tiles; with fewer, a fit may rest on what all pages have
_CORNER = 0.25  # share of a page's tiles; less of it is only lying about


@dataclass(frozen=True)
class Match:
    issued: Issued
    blank: Blank
    number: int  # of the page, from 0
    template: Template
    fit: Fit

    @property
    def is_mostly_hidden(self) -> bool:
        return self.fit.found < _CORNER * self.template.tile_count


class Matcher:
    """Matches one picture. The blank forms stay open as long as `closing` does."""

    def __init__(self, register: Register, closing: ExitStack) -> None:
        self._register, self._closing = register, closing
        self._failed: list[Claim] = []

    def match(self, picture: Picture, ticket: str) -> Match | UnreadPage:
        """Returns the one page that the picture shows. `ticket` counts if it shows no code."""
        coded = list(qr_claims(picture.level, self._register))
        if not coded and is_white(picture.pixels, picture.level):
            return UnreadPage("")
        first = self._first(coded, picture)
        if first is None and ticket and not self._failed:
            first = self._tried(claim_of(ticket, self._register), picture)
        if first is None:
            return self._unread(picture)
        matches = [first]
        rest = picture.without(first.fit.outline)
        if rest.has_print(first.fit.dpi):
            others = [claim for claim in coded if not first.fit.covers(claim.place)]
            matches += filter(None, [self._first(others, rest)])
        shown = [match for match in matches if not match.is_mostly_hidden] or matches
        return shown[0] if len(shown) == 1 else UnreadPage(SEVERAL)

    def footer_claim(self, match: Match, page: Aligned) -> Claim | None:
        """Reads the code in the aligned footer, which is easier than finding it in a picture."""
        box = _code_box(match)
        text = read_printed(page.pixels[page.window(box, 3)]) if box else ""
        return claim_in(text, self._register)

    def _first(self, coded: list[Claim], picture: Picture) -> Match | None:
        claims = chain(coded, footer_claims(picture.level, self._register))
        return next(filter(None, (self._tried(claim, picture) for claim in claims)), None)

    def _tried(self, claim: Claim, picture: Picture) -> Match | None:
        match = self._best(claim, picture)
        if match and not _bears(match, claim, picture):
            # That is the same page of another student's sheet, which differs only in digits.
            picture = picture.without(match.fit.outline)
            match = self._best(claim, picture)
        if match and _bears(match, claim, picture):
            return match
        self._failed.append(claim)
        return None

    def _best(self, claim: Claim, picture: Picture) -> Match | None:
        if claim.cause or claim.issued is None:
            return None
        blanks, best = Blanks(claim.issued, self._closing), None
        for thorough in (False, True):
            for blank, number in _pages(blanks, claim):
                template = _template(blank, number)
                fit = fit_of(template, picture, thorough=thorough)
                if fit and (best is None or fit.merit > best.fit.merit):
                    best = Match(claim.issued, blank, number, template, fit)
                    if fit.is_close and (claim.is_page_certain or fit.found >= _TELLING):
                        return best
            if best and (claim.is_page_certain or best.fit.found >= _TELLING):
                break
        return best

    def _unread(self, picture: Picture) -> UnreadPage:
        if not self._failed:
            return UnreadPage(flaw(picture.pixels, picture.level) or _NO_CODE)
        claim = self._failed[0]
        cause = claim.cause or flaw(picture.pixels, picture.level) or _UNLIKE.format(claim.ticket)
        # A code that lies beside the page may be another student's.
        is_sure = len({failed.ticket for failed in self._failed}) == 1
        return UnreadPage(cause, claim.ticket if is_sure else "")


def _pages(blanks: Blanks, claim: Claim) -> Iterator[tuple[Blank, int]]:
    """Yields the pages that the claim may be of, the likeliest first."""
    if claim.page is not None:
        yield from ((blank, claim.page) for blank in blanks if claim.page < len(blank.pages))
    if not claim.is_page_certain:
        for blank in blanks:
            yield from ((blank, n) for n in range(len(blank.pages)) if n != claim.page)


def _template(blank: Blank, number: int) -> Template:
    with closing(blank.view.document[number]) as page:
        pixels = pdfium.render(page, DPI, grayscale=True).to_numpy()
        return Template(np.array(pixels).reshape(pixels.shape[:2]))


def _bears(match: Match, claim: Claim, picture: Picture) -> bool:
    """Tells that the claim's code is part of the page that was matched."""
    return claim.place is None or match.fit.shows(match.template, picture, claim.place)


def _code_box(match: Match) -> Box | None:
    """Returns where the page last prints its sheet's code."""
    with closing(match.blank.view.document[match.number]) as page:
        text = page.get_textpage()
        places = list(iter(text.search(match.issued.ticket).get_next, None))
        if not places or not text.count_rects(*places[-1]):
            return None
        left, bottom, right, top = text.get_rect(0)
        return left, bottom, right, top
