"""Practice: a fresh variant, a live reading of what is typed, marks, and the worked solution."""
