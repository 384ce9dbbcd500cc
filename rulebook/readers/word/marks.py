"""Where the formatting of a run is not quite the drafter's mark: on links, on spaces and on automatic numbers."""

import re
from dataclasses import dataclass
from itertools import groupby

from rulebook.model import Run, Style
from rulebook.readers.word.lines import TRACKED, Annex, shared_style

_UNDERLINES = Style.UNDERLINE | Style.DOUBLE
_CLOSES_A_SENTENCE = re.compile(r"[.,;:)\s]*")


@dataclass(slots=True)
class Piece:
    """A run while its paragraph is being read."""

    text: str
    style: Style
    #: It has a single underline, and is part of a link.
    link: bool = False
    underlined_directly: bool = False
    annex: Annex | None = None


def unmark_links(pieces: list[Piece]) -> None:
    """Take a link's underline away, unless the drafter's underline runs on through it."""
    groups = [list(group) for _, group in groupby((it for it in pieces if it.text), lambda it: it.link)]
    drawn = [_is_drawn_through(groups, at) for at in range(len(groups))]
    for group, keep in zip(groups, drawn, strict=True):
        for piece in group if group[0].link and not keep else ():
            piece.style &= ~Style.UNDERLINE


def _is_drawn_through(groups: list[list[Piece]], at: int) -> bool:
    """Word saves nothing where a link's style already underlines it, so only the link's neighbours can tell."""
    if not groups[at][0].link:
        return False
    before = groups[at - 1] if at else []
    after = groups[at + 1] if at + 1 < len(groups) else []
    left, right = _begins_underlined(before[::-1]), _begins_underlined(after)
    if all(piece.underlined_directly for piece in groups[at]):
        return left or right
    at_start = at <= 1 and not any(piece.text.strip() for piece in before)
    at_end = at + 2 >= len(groups) and bool(_CLOSES_A_SENTENCE.fullmatch("".join(piece.text for piece in after)))
    return (left and (right or at_end)) or (right and at_start)


def _begins_underlined(pieces: list[Piece]) -> bool:
    """Whether an underline reaches from the edge to a word."""
    for piece in pieces:
        if Style.UNDERLINE not in piece.style:
            break
        if piece.text.strip():
            return True
    return False


def with_marked_spaces(runs: list[Run]) -> list[Run]:
    """A space between two words with one mark has it too. A tracked change is exact, and is left alone."""
    groups = [list(group) for _, group in groupby(runs, lambda run: not run.text.strip(" \xa0"))]
    for before, gap, after in zip(groups, groups[1:], groups[2:], strict=False):
        if not gap[0].text.strip(" \xa0") and (shared := before[-1].style & after[0].style & ~TRACKED):
            gap[:] = [Run(run.text, run.style | shared) for run in gap]
    return [run for group in groups for run in group]


def without_spilled_underline(mark: Style, runs: list[Run]) -> Style:
    """Underlining a paragraph's last words often catches its mark too. That says nothing of its automatic number."""
    last = next((run.style for run in reversed(runs) if run.text.strip()), Style.PLAIN)
    spilled = Style.UNDERLINE in last and Style.UNDERLINE not in shared_style(runs)
    return mark & ~_UNDERLINES if spilled else mark
