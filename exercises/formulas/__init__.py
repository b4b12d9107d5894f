"""The formula book, a chapter to a file. New formulas go at the end, to keep the numbers."""
