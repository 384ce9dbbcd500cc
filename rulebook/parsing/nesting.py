"""How deep each numbered paragraph stands, from the order of the numbers alone. Indents cannot be trusted."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rulebook.parsing.numbering import readings

_DEEPEST = 12
#: (h)(i)(j) are letters and (h)(i)(ii) are not: a reading wins if this many markers after it fit it better.
_AHEAD = 4
#: How surprising it is for a list to end at its first item, to skip a number, or to begin past its first.
_ONE_ITEM, _SKIP, _LATE_START, _NO_PLACE = 1.5, 2, 3, 9


class Marker(NamedTuple):
    text: str
    #: Something is left out just before it, so a number that is skipped is no surprise.
    after_gap: bool = False
    #: It is joined to the marker before it, as in (c)(ii), and so stands under that.
    joined: bool = False


class Level(NamedTuple):
    marker: str
    style: str
    place: int


Path = tuple[Level, ...]


@lru_cache(1024)
def nest(markers: tuple[Marker, ...]) -> Sequence[Path | None]:
    """For each marker, the markers above it and itself; None for one that belongs to no list and is mere text."""
    paths: list[Path | None] = []
    path: Path = ()
    restarted = False
    for index, marker in enumerate(markers):
        options, ahead = _options(path, marker), markers[index + 1 : index + 1 + _AHEAD]
        if len(path) == 1 and (path[0].style, 1) in readings(marker.text) and not options:
            return [None] * len(markers)  # a rule with several lists of its own: "(a)" would cite two things
        if options[1:]:
            options = [min(options, key=lambda option: option[0] + _least_cost(option[1], ahead))]
        # Likewise, a deeper list that starts again stays in the text, until a level above it goes on.
        restarted = not options or (restarted and (options[0][0] > _ONE_ITEM or len(options[0][1]) >= len(path)))
        if restarted:
            paths.append(None)
            restarted = bool(readings(marker.text))
        else:
            paths.append(path := options[0][1])
    return paths


def with_gaps(paths: Iterable[Path]) -> set[Path]:
    """The paths, from the rule's own empty one down, under which some list skips a number."""
    last: dict[Path, int] = {}
    found = set()
    for path in paths:
        if path[-1].place != last.get(path[:-1], 0) + 1:
            found.add(path[:-1])
        last[path[:-1]] = path[-1].place
    return found


def _least_cost(path: Path, ahead: Sequence[Marker]) -> float:
    if not ahead:
        return 0
    return min((cost + _least_cost(it, ahead[1:]) for cost, it in _options(path, ahead[0])), default=_NO_PLACE)


def _options(path: Path, marker: Marker) -> list[tuple[float, Path]]:
    """Each place where a marker could well stand, deepest first, with how surprising it would be there."""
    options: list[tuple[float, Path]] = []
    for style, place in readings(marker.text):
        level = Level(marker.text, style, place)
        for depth in reversed(range(0 if marker.joined else len(path))):
            if path[depth].style == style and (step := place - path[depth].place) > 0:
                cost = 0 if step == 1 else step / 100 + (0.15 if marker.after_gap else _SKIP)
                ends_early = not marker.after_gap and any(it.place == 1 for it in path[depth + 1 :])
                options.append((cost + _ONE_ITEM * ends_early, (*path[:depth], level)))
        if len(path) < _DEEPEST and not (path and path[-1].style == style):
            is_open = any(above.style == style for above in path)
            if place == 1:
                options.append((1 if is_open else 0.1 + 0.2 * marker.after_gap, (*path, level)))
            elif not is_open:
                options.append((place / 100 + (0.5 if marker.after_gap else _LATE_START), (*path, level)))
    least = min((cost for cost, _ in options), default=0)
    return [option for option in options if option[0] <= least + _LATE_START]
