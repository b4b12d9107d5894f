"""What the exercises of the course share: circuits, codes, chains and their drawings."""
