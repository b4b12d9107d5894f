"""One exercise with its givens: drawn, passed in or restored."""
