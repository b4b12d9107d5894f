"""The review desk. All that it shows and stores goes through `tvex.classroom`."""
