"""Homework: a student's own sheets behind their link, saved as they are typed, and the feedback."""
