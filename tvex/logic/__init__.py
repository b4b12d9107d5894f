"""Boolean expressions, names and regular languages, read from untrusted text."""
