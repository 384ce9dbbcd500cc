"""Where two sequences differ, and which of many possible pairs keep their order."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel

#: The start and stop of a stretch in the old sequence, and of the one that takes its place in the new.
Stretch = tuple[int, int, int, int]

#: An exact alignment needs a bit of memory for each pair of items. Longer sequences are first cut in two.
_MOST_PAIRS = 400_000_000


class Link(NamedTuple):
    old: int
    new: int
    weight: float


def differences(old: Sequence[str], new: Sequence[str]) -> list[Stretch]:
    """In order. Between two of them, at least one item is the same on both sides."""
    found: list[Stretch] = []
    for start, stop, first, last in _differences(old, new):
        if found and found[-1][1] == start:
            found[-1] = (found[-1][0], stop, found[-1][2], last)
        else:
            found.append((start, stop, first, last))
    return found


def between(stretches: Sequence[Stretch], whole: Stretch) -> Iterator[Stretch]:
    """What stands before, between and after some stretches, even where that is nothing."""
    at_old, at_new = whole[0], whole[2]
    for start, stop, first, last in stretches:
        yield at_old, start, at_new, first
        at_old, at_new = stop, last
    yield at_old, whole[1], at_new, whole[3]


def heaviest_chain(links: Sequence[Link]) -> list[Link]:
    """The links that do not cross or share an end, and together weigh the most."""
    # The best chains so far, by where they end. Each outweighs all that end before it.
    ends: list[int] = []
    best: list[tuple[float, Link]] = []
    previous: dict[Link, Link | None] = {}
    for link in sorted(links, key=lambda it: (it.old, -it.new)):
        at = bisect_left(ends, link.new)
        weight, previous[link] = best[at - 1] if at else (0.0, None)
        weight += link.weight
        if at < len(ends) and ends[at] == link.new and best[at][0] >= weight:
            continue
        stop = bisect_right(best, weight, at, key=lambda it: it[0])
        ends[at:stop], best[at:stop] = [link.new], [(weight, link)]
    chain, last = [], best[-1][1] if best else None
    while last:
        chain.append(last)
        last = previous[last]
    return chain[::-1]


def _differences(old: Sequence[str], new: Sequence[str]) -> list[Stretch]:
    if len(old) * len(new) <= _MOST_PAIRS:
        return [code[1:] for code in Indel.opcodes(old, new).as_list() if code[0] != "equal"]
    at, to = _cut(old, new)
    rest = _differences(old[at:], new[to:])
    return _differences(old[:at], new[:to]) + [(a + at, b + at, c + to, d + to) for a, b, c, d in rest]


def _cut(old: Sequence[str], new: Sequence[str]) -> tuple[int, int]:
    """A place near the middle at which the two surely correspond; or, where none does, the middle."""
    here, there = _unique(old), _unique(new)
    chain = heaviest_chain([Link(at, there[key], 1) for key, at in here.items() if key in there and at % 7 == 1])
    size = len(old) + len(new)
    middle = min(chain, key=lambda it: abs(it.old + it.new - size / 2), default=None)
    if middle is None or not size / 10 < middle.old + middle.new < size * 9 / 10:
        return len(old) // 2, len(new) // 2
    return middle.old, middle.new


def _unique(items: Sequence[str]) -> dict[tuple[str, ...], int]:
    runs = list(zip(items, items[1:], items[2:], items[3:], strict=False))
    counts = Counter(runs)
    return {run: at for at, run in enumerate(runs) if counts[run] == 1}
