"""A paper as a fresh Word file."""

from rulebook.model.paper import HouseStyle, Paper
from rulebook.render.styles.inking import Ink
from rulebook.render.word.body import body
from rulebook.render.word.package import packed
from rulebook.render.word.pens import FixedPen, TrackingPen


def write(paper: Paper, style: HouseStyle | None) -> bytes:
    """With no style, the changes are tracked."""
    return packed(paper, body(paper, FixedPen(Ink(style, paper)) if style else TrackingPen(paper)))
