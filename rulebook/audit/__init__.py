"""Judges each row of a table by the rules of its own date."""
