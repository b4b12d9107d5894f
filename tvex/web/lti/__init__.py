"""Where a learning platform sends its users."""
