"""Takes an erased student out of the originals, scans and blank forms that stay with others."""

import hashlib
import io
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property

from PIL import Image

from tvex.classroom.personal.account import (
    Account,
    answers_in,
    json_of,
    piece_names,
    printed_pdf,
    scan_keys,
)
from tvex.classroom.personal.books import Row
from tvex.classroom.personal.contents import has_scanned_page
from tvex.classroom.personal.painting import as_pdf, painted_scan
from tvex.classroom.personal.redacting import Redaction
from tvex.classroom.personal.traces import IN_PROSE, IN_TEXT

_CANNOT_CUT = "the erased student's part cannot be taken out of it"
_SHOWS_NAME = "its pictures may show the erased student's name"


class KeptDocuments:
    """Make it while the student's printings are still stored: they tell where the name stands.

    `inherited` are the files that the student has left to a team.
    """

    def __init__(self, account: Account, inherited: Collection[int], mask: str) -> None:
        self._account, self._tables, self._mask = account, account.tables, mask
        self.changed: set[int] = set()
        self.problems: list[str] = []
        self.with_their_pages: list[Row] = []  # which name no sheet, and so may be either's
        # A person may have given a copy with their name on it to another.
        self._swapped = [
            row
            for row in account.all_issues
            if row.get("printed_for") == account.student and row["student"] not in account.holders
        ]
        self._on_their_copy: dict[int, Row] = {}  # for a file that stays, the issue with the name
        for file in account.all_files:
            own = account.issues if file["id"] in inherited else self._swapped
            for issue in (each for each in own if file["sheet"] in (each["sheet"], None)):
                if file["id"] in inherited or file["student"] == issue["student"]:
                    self._on_their_copy[file["id"]] = issue
        self._blanks = {
            code: [printed_pdf(self._tables, p) for p in self._tables.rows("printings", code=code)]
            for code in {issue["code"] for issue in self._on_their_copy.values()}
        }

    def clean(self, kept: Sequence[Row], touched: Collection[int]) -> None:
        """Cleans what belongs to these files. The rows of those `touched` named the student."""
        account = self._account
        users: dict[str, list[Row]] = defaultdict(list)
        for row in kept:
            users[row["digest"]].append(row)
        for digest, files in users.items():
            theirs = [row for row in account.files if row["digest"] == digest]
            data = self._tables.original(digest)
            is_tied = bool(theirs) or any(
                row["id"] in touched or account.is_a_mates(row) for row in files
            )
            if is_tied or not all(map(_is_plain_form, files)) or self._stands_in(data):
                self._clean_original(data, files, theirs, is_tied)
        self._clean_printings()

    def _clean_original(
        self, data: bytes, files: list[Row], theirs: list[Row], is_tied: bool
    ) -> None:
        account, first = self._account, files[0]
        named = [row for row in files if row["id"] in self._on_their_copy]
        kept = [json_of(row, "pages") for row in files]
        pages = {page for row in theirs for page in json_of(row, "pages")}
        gone = pages.difference(*kept) if all(kept) else set()
        self.with_their_pages += files * (gone != pages)
        redaction = Redaction(
            *(account.own, IN_PROSE if is_tied else IN_TEXT, self._mask),
            pages=gone,
            codes=account.person.codes - {self._on_their_copy[row["id"]]["code"] for row in named},
            answers=answers_in(files),
        )
        scans = [self._paint_scans(row) for row in named]
        cleaned = redaction.applied(data, first["kind"], anew=self._stands_in(data))
        if cleaned is None:
            self._note(files, _CANNOT_CUT)
        elif named and data and (first["kind"] == "other" or has_scanned_page(data)):
            if all(map(_is_wholly_read, files)) and all(map(self._blanks_of, named)) and scans[0]:
                cleaned = as_pdf([Image.open(io.BytesIO(jpeg)) for jpeg in scans[0]])
                for row in files:
                    self._tables.change("files", row, {"kind": "pdf"})
            else:
                self._note(named, _SHOWS_NAME)
        if cleaned is not None and cleaned != data:
            digest = hashlib.sha256(cleaned).hexdigest()
            self._tables.add("originals", {"digest": digest, "data": cleaned})
            self._tables.remove("originals", {"digest": first["digest"]})
            for row in files:
                self._tables.change("files", row, {"digest": digest})
                self.changed.add(row["id"])

    def _stands_in(self, data: bytes) -> bool:
        """Tells whether the bytes spell the student out, even where no viewer shows it."""
        return any(each in data for each in self._spellings)

    @cached_property
    def _spellings(self) -> set[bytes]:
        person = self._account.person
        texts = [*person.addresses, *person.codes, *map(" ".join, person.names)]
        own = filter(self._account.own.are_in, texts)  # A namesake's is not theirs alone.
        return {text.encode(encoding) for text in own for encoding in ("utf-8", "utf-16-be")}

    def _paint_scans(self, file: Row) -> list[bytes]:
        """Paints the name out of the file's aligned pages, and returns them."""
        pictures = []
        for key, number, *_ in json_of(file, "marking").get("scans", ()):
            for row in self._tables.rows("scans", key=key):
                new = painted_scan(row["picture"], self._blanks_of(file), number, self._account.own)
                self._tables.change("scans", row, {"picture": new})
                pictures.append(new)
        return pictures

    def _blanks_of(self, file: Row) -> list[bytes]:
        return list(filter(None, self._blanks[self._on_their_copy[file["id"]]["code"]]))

    def _clean_printings(self) -> None:
        """Removes another's blank form that has their name. Today's look then stands in for it."""
        tables, redaction = self._tables, Redaction(self._account.own, IN_PROSE, self._mask)
        freed: set[str] = set()
        for issue in [*self._account.in_named_teams, *self._swapped]:
            for row in tables.rows("printings", code=issue["code"]):
                forms = (row["answer_file"].encode(), printed_pdf(tables, row))
                if any(map(redaction.finds, forms)):
                    tables.remove("printings", row)
                    freed |= piece_names(row["pdf"])
        for row in self._account.pieces_only_in(freed, ()):
            tables.remove("pieces", row)

    def _note(self, files: Sequence[Row], cause: str) -> None:
        for row in files:
            stays = f"stays with {row['student']}" if row["student"] else "may be another's"
            self.problems.append(f"file {row['id']} {stays}, and {cause}")


def _is_plain_form(file: Row) -> bool:
    """Tells a PDF that was found to hold nothing but an issued sheet and its answers."""
    is_whole = file["kind"] == "pdf" and not json_of(file, "pages") and file.get("format") != 1
    return is_whole and '"findings":[]' in (file["marking"] or "")


def _is_wholly_read(file: Row) -> bool:
    """Tells whether the aligned pages show all that the original does."""
    marking = json_of(file, "marking")
    if not any(scan_keys(file)) or marking["findings"] or json_of(file, "pages"):
        return False
    return bool(marking["fields"].keys() <= marking["readings"].keys())
