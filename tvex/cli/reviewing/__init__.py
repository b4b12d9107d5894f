"""The dialogues of `tvex review`: a module for each kind of case, and the walk through them."""
