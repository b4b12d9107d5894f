"""The pdflatex engine."""
