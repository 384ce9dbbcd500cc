"""Filings to dated versions. Pure: the same statements give the same versions, in whatever order they came."""

from rulebook.timeline.derive import derive
from rulebook.timeline.standing import Family, Standing, history, standing
from rulebook.timeline.statements import statements

__all__ = ["Family", "Standing", "derive", "history", "standing", "statements"]
