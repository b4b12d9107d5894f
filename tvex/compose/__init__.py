"""Turns variants and marks into documents."""
