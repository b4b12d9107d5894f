"""Finds the issued page that a picture shows, and makes sure that it is this student's."""

from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain

from tvex.scanning.alignment import Picture
from tvex.scanning.flaws import flaw, is_white
from tvex.sheets.blanks import Blanks
from tvex.sheets.issued import Register
from tvex.sheets.issued_pages import IssuedPages, Match
from tvex.sheets.page_scans import UnreadPage
from tvex.sheets.scan_codes import Claim, claim_of, footer_claims, qr_claims

SEVERAL = "it shows more than one page; each needs a picture of its own"
_NO_CODE = "no sheet's code was found on it"
_UNLIKE = "it does not look like a page that was issued with the code {}"
# Tiles. With fewer than the first, a fit may rest on what all pages have. With fewer than the
# second, another page may fit better.
_BEYOND_FOOTER, _TELLING = 28, 60
_MOST_PAGES = 3  # that are fitted, if the page's number is not known
_CORNER = 0.25  # share of a page's tiles; less of it is only lying about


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
        shown = [
            match for match in matches if match.fit.found >= _CORNER * match.template.tile_count
        ] or matches
        return shown[0] if len(shown) == 1 else UnreadPage(SEVERAL)

    def _first(self, coded: list[Claim], picture: Picture) -> Match | None:
        claims = chain(coded, footer_claims(picture.level, self._register))
        return next(filter(None, (self._tried(claim, picture) for claim in claims)), None)

    def _tried(self, claim: Claim, picture: Picture) -> Match | None:
        if any((claim.ticket, claim.page) == (old.ticket, old.page) for old in self._failed):
            return None
        for _ in range(2):
            match = self._best(claim, picture)
            if match is None:
                break
            if claim.place is None or match.fit.shows(match.template, picture, claim.place):
                return match
            # That is the same page of another student's sheet, which differs only in digits.
            picture = picture.without(match.fit.outline)
        self._failed.append(claim)
        return None

    def _best(self, claim: Claim, picture: Picture) -> Match | None:
        if claim.cause or claim.issued is None:
            return None
        best = None
        for blank in Blanks(claim.issued, self._closing):
            for match in filter(None, _attempts(IssuedPages(claim.issued, blank, picture), claim)):
                if match.fit.found < _BEYOND_FOOTER and not claim.is_page_certain:
                    continue
                if best is None or match.fit.merit > best.fit.merit:
                    best = match
                if best.fit.is_close and (claim.is_page_certain or best.fit.found >= _TELLING):
                    return best
            if best and not blank.is_recorded:  # Each further one takes seconds.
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


def _attempts(pages: IssuedPages, claim: Claim) -> Iterator[Match | None]:
    """Yields what each way of matching finds, the quickest first."""
    named = [number for number in pages.numbers if number == claim.page]
    if not pages.is_recorded and claim.place and not claim.is_page_certain:
        reflowed = None if claim.page is None else pages.reflowed(claim.page, claim.place)
        if reflowed := reflowed or pages.reflowed(None, claim.place):
            yield reflowed
            return
    yield from (pages.matched(number) for number in named)
    others = [n for n in pages.numbers if n != claim.page and not claim.is_page_certain]
    likeliest = pages.likeliest(others)[:_MOST_PAGES]
    yield from (pages.matched(number) for number in likeliest)
    yield from (pages.matched(number, thorough=True) for number in named or likeliest[:1])
