"""Whole sheets: drawn, printed, found again from their ticket, and marked."""
