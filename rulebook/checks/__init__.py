"""Executable checks, and the links that tie each one to the words of a clause."""
