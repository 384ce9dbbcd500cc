"""Filings to dated versions. Pure: the same statements give the same versions, in whatever order they came.

Only what it takes to read versions is named here, since to load the code that derives them would slow every answer.
"""

from rulebook.timeline.standing import Family, Standing, history, standing

__all__ = ["Family", "Standing", "history", "standing"]
