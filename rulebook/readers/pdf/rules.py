"""The thin lines of a page, with their pieces put together."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import islice

from rulebook.readers.pdf.geometry import Box

#: In points: rules this close to each other meet.
NEAR = 2.0


class Rules:
    def __init__(self, boxes: Iterable[Box]) -> None:
        boxes = list(boxes)
        #: From top to bottom.
        self.level = sorted(_merged(box for box in boxes if box.width >= box.height), key=lambda box: box.y)
        upright = _merged(box.turned(1) for box in boxes if box.width <= box.height)
        #: From left to right.
        self.upright = sorted((box.turned(-1) for box in upright if box.width > 5), key=lambda box: box.x)
        self._ys, self._xs = [box.y for box in self.level], [box.x for box in self.upright]

    def between(self, top: float, bottom: float) -> list[Box]:
        return self.level[bisect_left(self._ys, top) : bisect_right(self._ys, bottom)]

    def meeting(self, rule: Box) -> list[Box]:
        """The upright rules that a level one touches or crosses."""
        nearby = islice(self.upright, bisect_left(self._xs, rule.x0 - NEAR), bisect_right(self._xs, rule.x1 + NEAR))
        return [upright for upright in nearby if upright.y0 - NEAR <= rule.y <= upright.y1 + NEAR]


def _merged(boxes: Iterable[Box]) -> list[Box]:
    """Level pieces that lie end to end, as one. The gaps of a dotted line are closed too."""
    tiers: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box.y):
        if tiers and box.y - tiers[-1][0].y < 0.2:
            tiers[-1].append(box)
        else:
            tiers.append([box])
    merged: list[Box] = []
    for tier in tiers:
        first = len(merged)
        for box in sorted(tier):
            if len(merged) > first and box.x0 <= merged[-1].x1 + (2.0 if box.width < 2.5 else 1.0):
                merged[-1] = merged[-1]._replace(x1=max(merged[-1].x1, box.x1))
            else:
                merged.append(box)
    return [box for box in merged if box.width > 1.2 and box.width > box.height]
