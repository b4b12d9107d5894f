"""Whole sheets: drawn, printed, found again from their ticket, and marked."""

RECORD_FORMAT = 1  # of `Sheet.record`
