"""Reads what students type into values. Nothing here runs their text."""
