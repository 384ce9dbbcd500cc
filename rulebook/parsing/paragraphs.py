"""The numbered paragraphs of one rule: where each stands, counting those that the filing only names or reserves."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

from rulebook.parsing import numbering
from rulebook.parsing.nesting import Marker, Path, nest, with_gaps


class Gap(NamedTuple):
    """A place where the filing leaves text out."""

    offset: int
    #: The paragraphs that it names.
    markers: list[Marker]
    #: It stands for the rest of the rule.
    remainder: bool


class Item(NamedTuple):
    """A label, and the place of it and of the text up to the next."""

    label: str
    place: range


@dataclass(frozen=True, slots=True)
class Placing:
    #: Its item, and the place of that with any later items that are mere text of it.
    index: int
    place: range
    #: Empty for the rule itself.
    path: Path
    #: Each paragraph of its range, as in "(d)-(f) Reserved"; else only its own.
    markers: list[str]
    #: Something stands under it or is left out straight after it, so a lone title is its heading.
    leads_on: bool
    #: Some of the paragraphs under it are not printed.
    skips: bool


def place_paragraphs(text: str, gaps: list[Gap], items: list[Item]) -> list[Placing]:
    """The first item is the rule, and the rest are what look like its paragraphs."""
    ranges = [[], *(_markers(item.label) for item in items[1:])]
    after = [_gaps_in(text, gaps, item.place) for item in items]
    paths, named = _paths(text, items, ranges, after)
    incomplete = with_gaps(it for path, own in zip(paths, ranges, strict=True) if path for it in _each(path, own))
    incomplete |= {path[:-1] for path in named} | {() for found in after for gap in found if gap.remainder}
    starts = [(index, path) for index, path in enumerate(paths) if path is not None]
    placings = []
    for (index, path), (until, following) in zip(starts, [*starts[1:], (len(items), ())], strict=True):
        place = range(items[index].place.start, items[until - 1].place.stop)
        leads_on = len(following) > len(path) or any(gap.offset == place.stop for gap in after[until - 1])
        placings.append(Placing(index, place, path, ranges[index], leads_on, path in incomplete))
    return placings


def _paths(
    text: str, items: list[Item], ranges: list[list[str]], after: list[list[Gap]]
) -> tuple[list[Path | None], list[Path]]:
    """That of each item, and those of the paragraphs that omissions only name."""
    markers: list[Marker] = []
    printed: list[int] = []
    named: list[int] = []
    for index, (item, gaps, own) in enumerate(zip(items, after, [*ranges[1:], []], strict=True)):
        unprinted = [marker for gap in gaps for marker in gap.markers]
        named += range(len(markers), len(markers) + len(unprinted))
        markers += unprinted
        if own:
            printed.append(len(markers))
            joined = index > 0 and len(item.place) == len(item.label) and text.startswith("(", item.place.stop)
            markers += [Marker(own[0], bool(gaps) and not gaps[-1].markers, joined), *map(Marker, own[1:])]
    paths = nest(tuple(markers))
    return [(), *(paths[index] for index in printed)], [path for index in named if (path := paths[index])]


def _gaps_in(text: str, gaps: list[Gap], place: range) -> list[Gap]:
    """Those within a place, or between it and the next line that has words: an omission's own line is empty here."""
    stop = place.stop + 1
    while gaps and text.startswith("\n", stop):
        stop += 1
    first, last = (bisect_left(gaps, at, key=lambda gap: gap.offset) for at in (place.start, stop))
    return gaps[first:last]


def _markers(label: str) -> list[str]:
    first, *last = re.findall(r"\((\w+)\)", label)
    return numbering.markers_between(first, last[0]) if last else [first]


def _each(path: Path, markers: list[str]) -> list[Path]:
    return [(*path[:-1], path[-1]._replace(place=path[-1].place + index)) for index in range(len(markers))]
