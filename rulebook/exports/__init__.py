"""The rulebook, or a rule of it, in formats that other programs read."""
