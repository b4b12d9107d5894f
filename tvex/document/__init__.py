"""The document model that LaTeX, Typst, HTML and the terminal all render."""
