"""Filings to dated versions. Pure: the same statements give the same versions, in whatever order they came."""

from rulebook.timeline.decisions import decided
from rulebook.timeline.derive import Derived, derive
from rulebook.timeline.standing import Family, Standing, history, standing
from rulebook.timeline.statements import statements

__all__ = ["Derived", "Family", "Standing", "decided", "derive", "history", "standing", "statements"]
