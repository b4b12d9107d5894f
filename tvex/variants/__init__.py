"""One exercise with its figures: drawn, given or restored."""
