"""Bounds on incoming files, far above what a course needs and far below what hurts a laptop."""

MB = 1_000_000

FILE_BYTES = 50 * MB  # one PDF, photo or other document
TEXT_BYTES = 1 * MB  # one answer file
MAIL_BYTES = 100 * MB  # one mail with its attachments
MAIL_PARTS = 1_000
PAGES = 200  # of one PDF
PDF_NODES = 20_000  # fields, widgets and annotations of one PDF
PRINTED_CHARACTERS = 300_000  # of a PDF that is read by the places of its text
IMAGE_PIXELS = 25_000_000  # of one rendered page

STACK_BYTES = 20_000 * MB  # one PDF or TIFF of scanned pages, which is never held in memory
STACK_PAGES = 5_000
PIECE_BYTES = 200 * MB  # the pages that are cut out of it for one student

ARCHIVE_ENTRIES = 20_000  # of a ZIP and all ZIPs inside it
UNPACKED_BYTES = 8_000 * MB  # of a ZIP and all ZIPs inside it
UNPACKED_RATIO = 200  # unpacked to packed size, once more than FILE_BYTES come out
INNER_ARCHIVE_BYTES = 200 * MB  # an archive inside another one is held in memory
NESTING = 5  # archives and mails inside each other

TABLE_BYTES = 20 * MB  # a roster or a worksheet
TABLE_UNPACKED_BYTES = 100 * MB
TABLE_ROWS = 100_000
TABLE_COLUMNS = 1_000


def too_large(limit: int) -> str:
    return f"the file is larger than the limit of {limit // MB} MB"


def too_many_parts() -> str:
    return f"the mail has more than the limit of {MAIL_PARTS} parts"
