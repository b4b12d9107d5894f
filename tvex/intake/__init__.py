"""What comes in from outside: rosters, submitted files and the answers in them."""
