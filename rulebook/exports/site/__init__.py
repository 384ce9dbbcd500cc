"""A static site of the whole rulebook."""
