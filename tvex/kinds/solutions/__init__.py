"""Finds and compares the solutions of statements, numerically and within a limit of effort."""
