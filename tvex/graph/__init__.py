"""An exercise as one graph of named quantities, and how its given ones are drawn."""
