"""Finds the issued page that a picture shows, and makes sure that it is this student's."""

from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, islice, zip_longest

from tvex.scanning.alignment import Picture
from tvex.scanning.flaws import flaw, is_white
from tvex.sheets.blanks import Blanks
from tvex.sheets.issued import Register
from tvex.sheets.issued_pages import IssuedPages, Match
from tvex.sheets.page_scans import UnreadPage
from tvex.sheets.scan_codes import Claim, claim_of, footer_claims, qr_claims

TWO_CODES = "it shows the codes of two sheets, {} and {}"
_SEVERAL = "it shows more than one page; each needs a picture of its own"
_NO_CODE = "no sheet's code was found on it"
_STRAY = "it shows only a corner of the page whose code it has"
_UNLIKE = "it does not look like a page that was issued with the code {}"
# Tiles. With fewer than the first, a fit may rest on what all pages have. With fewer than the
# second, another page may fit better. The third fix the perspective down to the page's code.
_BEYOND_FOOTER, _TELLING, _AMPLE = 30, 60, 220
_LINES, _LINES_BESIDE = 8, 2  # that are read in search of a footer, and of a second page's
_MOST_PAGES = 3  # that are fitted, if the page's number is not known
_ENGINES = 2  # One look from each will do, since only its lines are used.
_CORNER = 0.25  # share of a page's tiles


class Matcher:
    """Matches one picture. The blank forms stay open as long as `closing` does."""

    def __init__(self, register: Register, closing: ExitStack) -> None:
        self._register, self._closing = register, closing
        self._tried: set[tuple[str, int | None]] = set()
        self._failed: list[Claim] = []  # for which no page was found
        self._has_stray_code = False  # one of a sheet that is mostly hidden

    def match(self, picture: Picture, ticket: str) -> Match | UnreadPage:
        """Returns the one page that the picture shows. `ticket` counts if it shows no code."""
        # This comes first, since even a code that only shows through the paper can be read.
        if is_white(picture.pixels, picture.level):
            return UnreadPage("")
        coded = list(qr_claims(picture.level, self._register))
        match = self._first(coded, picture, _LINES)
        if match is None and ticket and not self._failed:
            match = self._matched(claim_of(ticket, self._register), picture)
        if match is None:
            return self._unread(picture)
        others = [claim for claim in coded if claim.ticket != match.issued.ticket]
        if covered := [claim for claim in others if match.fit.covers(claim.place)]:
            return UnreadPage(TWO_CODES.format(match.issued.ticket, covered[0].ticket))
        rest = picture.without(match.fit.outline)
        others = [claim for claim in coded if not match.fit.covers(claim.place)]
        if not rest.has_print(match.fit.dpi):
            return match
        self._tried.clear()
        return UnreadPage(_SEVERAL) if self._first(others, rest, _LINES_BESIDE) else match

    def _first(self, coded: list[Claim], picture: Picture, lines: int) -> Match | None:
        claims = chain(coded, footer_claims(picture.level, self._register, lines))
        return next(filter(None, (self._matched(claim, picture) for claim in claims)), None)

    def _matched(self, claim: Claim, picture: Picture) -> Match | None:
        if (claim.ticket, claim.page) in self._tried:
            return None
        self._tried.add((claim.ticket, claim.page))
        if (match := self._best(claim, picture)) is None:
            self._failed.append(claim)
            return None
        if not _bears(match, claim, picture):
            # That is the same page of another student's sheet, which differs only in digits.
            picture = picture.without(match.fit.outline)
            match = self._best(claim, picture)
        if match and _bears(match, claim, picture) and not _is_corner(match):
            return match
        self._has_stray_code = True
        return None

    def _best(self, claim: Claim, picture: Picture) -> Match | None:
        if claim.cause or claim.issued is None:
            return None
        blanks, best = Blanks(claim.issued, self._closing), None
        # Recorded printings take turns. Each further one takes seconds, so it is a last resort.
        known, count = [*blanks.recorded, *blanks.kept], len(blanks.recorded)
        further = ([blank] for blank in islice(blanks, count, count + _ENGINES))
        for group in chain([known], further):
            ways = [_attempts(IssuedPages(claim.issued, blank, picture), claim) for blank in group]
            for match in filter(None, chain.from_iterable(zip_longest(*ways))):
                if match.fit.found < _BEYOND_FOOTER and not claim.is_page_certain:
                    continue
                if best is None or match.fit.merit > best.fit.merit:
                    best = match
                if _is_final(best, claim, picture):
                    return best
            if best and group is not known and best.fit.found >= _AMPLE and not _is_corner(best):
                break
        return best

    def _unread(self, picture: Picture) -> UnreadPage:
        cause = flaw(picture.pixels, picture.level)
        if not self._failed or self._has_stray_code:
            return UnreadPage(cause or (_STRAY if self._has_stray_code else _NO_CODE))
        claim = self._failed[0]
        is_sure = len({failed.ticket for failed in self._failed}) == 1
        cause = claim.cause or cause or _UNLIKE.format(claim.ticket)
        return UnreadPage(cause, claim.ticket if is_sure else "")


def _is_final(match: Match, claim: Claim, picture: Picture) -> bool:
    """Tells that no other page, printing or way of matching can change the outcome."""
    is_telling = claim.is_page_certain or match.fit.found >= _TELLING
    is_ample = match.fit.found >= _AMPLE
    return match.fit.is_close and is_telling and (is_ample or _bears(match, claim, picture))


def _bears(match: Match, claim: Claim, picture: Picture) -> bool:
    """Tells that the claim's code is printed on the page that was matched."""
    return claim.place is None or match.fit.shows(match.template, picture, claim.place)


def _is_corner(match: Match) -> bool:
    return match.fit.found < _CORNER * match.fit.wanted


def _attempts(pages: IssuedPages, claim: Claim) -> Iterator[Match | None]:
    """Yields what each way of matching finds, the quickest first."""
    named = [number for number in pages.numbers if number == claim.page]
    if not pages.is_recorded and claim.place and not claim.is_page_certain:
        reflowed = None if claim.page is None else pages.reflowed(claim.page, claim.place)
        if reflowed := reflowed or pages.reflowed(None, claim.place):
            yield reflowed
            return
    yield from (pages.matched(number) for number in named)
    if claim.is_page_certain:
        for code, thorough in ((claim.corners, False), (None, True), (claim.corners, True)):
            yield from (pages.matched(number, code, thorough=thorough) for number in named)
        return
    likeliest = pages.likeliest([n for n in pages.numbers if n != claim.page])[:_MOST_PAGES]
    yield from (pages.matched(number) for number in likeliest)
    yield from (pages.matched(number, thorough=True) for number in named or likeliest[:1])
