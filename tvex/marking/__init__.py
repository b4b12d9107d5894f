"""Typed text in, marks out: against the key first, then against the own earlier answers."""
