"""Homework in the browser: links, saved answers, their way into the gradebook, and the release."""
