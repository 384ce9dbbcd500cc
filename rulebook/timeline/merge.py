"""Combines two sets of edits to one text, word by word. No edit is applied to words that merely resemble its own."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Indel

from rulebook import words
from rulebook.model import Wording

#: Within an edit of more words than this, a small word that happens to recur is part of the edit.
_PHRASE = 5
_SMALL_WORDS = frozenset(("a", "an", "the", "of", "to", "in", "is", "for", "by", "at", "and", "or", ","))


class Token(NamedTuple):
    text: str
    #: The space before it. A line end is a token of its own.
    lead: str

    @property
    def key(self) -> str:
        return words.straighten(self.text)


@dataclass(frozen=True, slots=True)
class _Hunk:
    start: int
    stop: int
    tokens: tuple[Token, ...]
    #: The space before the word that follows it.
    trail: str

    def clashes(self, other: "_Hunk") -> bool:
        both_insert_here = self.start == self.stop == other.start == other.stop
        return both_insert_here or (self.start < other.stop and other.start < self.stop)

    def equals(self, other: "_Hunk") -> bool:
        return (self.start, self.stop, _keys(self.tokens)) == (other.start, other.stop, _keys(other.tokens))


def same(one: Wording | None, other: Wording | None) -> bool:
    if one is None or other is None:
        return one is other
    return words.essence(one.heading, one.text) == words.essence(other.heading, other.text)


def distance(one: Wording, other: Wording) -> int:
    return Indel.distance(*(_keys(tokens(f"{_title(it)}\n{it.text}")) for it in (one, other)))


def merge(base: Wording, ours: Wording, theirs: Wording) -> tuple[Wording, bool]:
    """Both sets of edits, and whether they touch the same words. Where they do, ours are taken."""
    text, clash = _merge_text(base.text, ours.text, theirs.text)
    heading = ours.heading
    if _title(theirs) not in (_title(base), _title(ours)):
        own = base.heading if _title(ours) == _title(base) else ours.heading
        heading, clash_above = _merge_text(base.heading, own, theirs.heading)
        clash |= clash_above
    return replace(ours, heading=heading, text=text), clash


@lru_cache(256)
def tokens(text: str) -> tuple[Token, ...]:
    found, lead = [], " "
    for piece in words.tokens(text):
        if "\n" in piece:
            found.append(Token("\n", ""))
        elif not piece.isspace():
            found.append(Token(piece, lead))
        lead = ("\t" if "\t" in piece else " ") if piece.isspace() else ""
    return tuple(found)


def printed(found: list[Token]) -> str:
    lines = "".join(token.lead + token.text for token in found).split("\n")
    return "\n".join(line.strip(" ") for line in lines if line.strip())


def _merge_text(base: str, ours: str, theirs: str) -> tuple[str, bool]:
    old = tokens(base)
    own, others = _hunks(old, tokens(ours)), _hunks(old, tokens(theirs))
    others = [hunk for hunk in others if not any(map(hunk.equals, own))]
    apart = [hunk for hunk in others if not any(map(hunk.clashes, own))]
    if not apart:
        return ours, bool(others)
    result: list[Token] = []
    at, trail = 0, None
    for hunk in [*sorted(own + apart, key=lambda it: (it.start, it.stop)), _Hunk(len(old), len(old), (), "")]:
        kept = list(old[at : hunk.start])
        if kept and trail is not None:
            kept[0] = kept[0]._replace(lead=trail)
        result += [*kept, *hunk.tokens]
        at, trail = hunk.stop, hunk.trail
    return printed(result), len(apart) < len(others)


def _hunks(old: tuple[Token, ...], new: tuple[Token, ...]) -> list[_Hunk]:
    edges: list[list[int]] = []
    at_old = at_new = 0
    for block in Indel.editops(_keys(old), _keys(new)).as_matching_blocks():
        if (block.a, block.b) != (at_old, at_new):
            if edges and _is_coincidence(old[edges[-1][1] : at_old], block.a - edges[-1][0] + block.b - edges[-1][2]):
                edges[-1][1], edges[-1][3] = block.a, block.b
            else:
                edges.append([at_old, block.a, at_new, block.b])
        at_old, at_new = block.a + block.size, block.b + block.size
    return [
        _Hunk(start, stop, new[first:last], new[last].lead if last < len(new) else "")
        for start, stop, first, last in edges
    ]


def _is_coincidence(kept: tuple[Token, ...], size: int) -> bool:
    return len(kept) <= 2 and size - 2 * len(kept) > _PHRASE and all(it.text in _SMALL_WORDS for it in kept)


def _keys(found: tuple[Token, ...]) -> list[str]:
    return [token.key for token in found]


def _title(wording: Wording) -> str:
    return words.essence(wording.heading, "")
