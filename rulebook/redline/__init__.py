"""Two texts to changes, and changes to a summary. Pure."""
