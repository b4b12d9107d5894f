"""A course: its exercises, its sheets and its settings."""
