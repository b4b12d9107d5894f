"""Numbers: their precision, their units and how they are printed."""
