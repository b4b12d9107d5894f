"""The course "Test und Verlässlichkeit": its sheets, its formula book and its subject."""
