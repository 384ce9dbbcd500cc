"""How deep each numbered paragraph stands, from the order of the numbers alone. Indents cannot be trusted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rulebook.parsing.numbering import readings

_DEEPEST = 12


@dataclass(frozen=True, slots=True)
class Level:
    marker: str
    style: str
    place: int


Path = tuple[Level, ...]


def nest(markers: Sequence[str]) -> list[Path | None]:
    """For each marker, the markers above it and itself; None for one that belongs to no list and is mere text."""
    paths: list[Path | None] = []
    path: Path = ()
    restarted = False
    for index, marker in enumerate(markers):
        if path and (path[0].style, 1) in readings(marker) and len(path) == 1:
            return [None] * len(markers)  # a rule with several lists of its own: "(a)" would cite two things
        ahead = markers[index + 1 : index + 2]
        # (h)(i)(j) are letters and (h)(i)(ii) are not: a reading wins if the next marker fits it better.
        best = min(_options(path, marker), key=lambda option: option[0] + _best_cost(option[1], ahead), default=None)
        # Likewise, a deeper list that starts again stays in the text, until a level above it goes on.
        restarted = best is None or (restarted and (best[0] > 0 or len(best[1]) >= len(path)))
        if best is None or restarted:
            paths.append(None)
            restarted = bool(readings(marker))
        else:
            paths.append(path := best[1])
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


def _best_cost(path: Path, ahead: Sequence[str]) -> float:
    return min((cost for marker in ahead for cost, _ in _options(path, marker)), default=0 if not ahead else 9)


def _options(path: Path, marker: str) -> list[tuple[float, Path]]:
    """Each place where a marker could stand, deepest first, with how surprising it would be there."""
    options: list[tuple[float, Path]] = []
    for style, place in readings(marker):
        level = Level(marker, style, place)
        for depth in reversed(range(len(path))):
            if path[depth].style == style and (step := place - path[depth].place) > 0:
                options.append((0 if step == 1 else 2 + step / 100, (*path[:depth], level)))
        if len(path) < _DEEPEST and not (path and path[-1].style == style):
            is_open = any(above.style == style for above in path)
            if place == 1:
                options.append((1 if is_open else 0.1, (*path, level)))
            elif not is_open:
                options.append((3 + place / 100, (*path, level)))
    return options
