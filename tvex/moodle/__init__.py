"""Exercises as questions for Moodle's question bank."""
