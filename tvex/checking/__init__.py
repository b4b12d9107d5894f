"""`tvex check`: tries an exercise on many seeds before students do."""
