"""Runs the stages that decide, for every character of a document, which text it belongs to."""

import re
from bisect import bisect_right
from dataclasses import dataclass

from rulebook import progress
from rulebook.model import Content, Kind, Paragraph, Side
from rulebook.parsing import exact, lost, marks
from rulebook.parsing.front import without_front
from rulebook.parsing.instructions import find_instructions, find_unapplied
from rulebook.parsing.key import TRACKED, TRACKED_COMMENT, Key
from rulebook.parsing.legend import legend_from_user
from rulebook.parsing.manuscript import Manuscript, Mark, Projection, overlap
from rulebook.parsing.omissions import find_omissions, is_remainder, markers_in
from rulebook.parsing.outline import Entry, outline
from rulebook.parsing.paragraphs import Gap
from rulebook.parsing.reflow import reflow
from rulebook.parsing.scans import find_scans
from rulebook.parsing.scopes import Legends, Scope, find_legends
from rulebook.parsing.strays import paint_strays
from rulebook.parsing.typography import unmark_headings
from rulebook.parsing.unexplained import find_unexplained

_SPEAKS_OF_AMENDING = re.compile(r"\b(amend|revis|blackline|redline)|\bchanges? to\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Reading:
    manuscript: Manuscript
    #: The entries of each side, at their places in the manuscript.
    outlines: dict[Side, list[Entry]]
    scopes: list[Scope]
    omissions: list[range]
    rulebooks: dict[int, str]
    #: The places that show edits, and so give an old text. All else is a clean copy.
    amending: list[range]
    #: It has instructions such as "Rule 14 is amended to read as follows".
    revises: bool

    def amends(self, entry: Entry) -> bool:
        return not entry.kind.is_part and any(entry.label.start in place for place in self.amending)


def read_marks(content: Content, legend: str | None, *, verbatim: bool = False) -> Reading:
    """`verbatim` takes marks that need no legend to cover just what they cover, as the program that made them does."""
    paragraphs, legend = _body(content, legend)
    manuscript = Manuscript(paragraphs)
    legends = find_legends(manuscript, legend_from_user(legend) if legend is not None else None)
    for scope in legends.scopes:
        progress.report("Reading the marks")
        if scope.key:
            exact.paint_exactly(manuscript, scope.place, scope.key)
        else:
            marks.paint_scope(manuscript, scope)
    omissions = [it for it in find_omissions(manuscript) if not manuscript.is_exact(it) or manuscript.is_unmarked(it)]
    instructions = find_instructions(manuscript)
    asides = legends.statements + omissions + instructions.asides
    if verbatim and not any(scope.legend for scope in legends.scopes):
        asides = [it for it in asides if it in legends.statements or manuscript.is_unmarked(it)]
        _paint(manuscript, asides, Mark.ASIDE)
    else:
        _paint(manuscript, asides, Mark.ASIDE)
        _paint(manuscript, instructions.repeals, Mark.DELETED)
        paint_strays(manuscript)

    outlined = _Outlines(manuscript, omissions)
    outlines = outlined()
    entries = [entry for side in Side for entry in outlines[side]]
    texts = _texts(entries)
    letter = _letter(manuscript, outlines) if texts else []
    for line in letter:
        marks.paint_plainly(manuscript, line)
    for line in set(letter).intersection(asides):
        manuscript.paint(line, Mark.KEPT)
    no_rule = _disjoint(letter + asides)
    manuscript.findings = [finding for finding in manuscript.findings if not _holds(no_rule, finding.place.start)]
    unmark_headings(manuscript, [it for it in outlines[Side.AFTER] if not manuscript.is_exact(it.label)])

    amending = _amending(manuscript, outlines[Side.AFTER], legends, texts)
    _doubt_marks(manuscript, legends, entries, amending, letter)
    find_unapplied(manuscript, instructions, omissions)
    find_scans(manuscript, content.scanned_pages)
    return Reading(
        manuscript, outlined(), legends.scopes, omissions, instructions.rulebooks, amending, instructions.revises
    )


def _paint(manuscript: Manuscript, places: list[range], mark: Mark) -> None:
    for place in places:
        manuscript.paint(place, mark)


def _body(content: Content, legend: str | None) -> tuple[list[Paragraph], str | None]:
    """Whole paragraphs, and the legend that governs them all: the user's, or else that of our own front."""
    content, own = without_front(content)
    paragraphs = content.paragraphs
    if len(paragraphs) > 1 and paragraphs[0].text == TRACKED_COMMENT:
        paragraphs, own = paragraphs[1:], TRACKED
    return paragraphs if exact.is_as_written(paragraphs, own) else reflow(paragraphs), own if legend is None else legend


def _doubt_marks(
    manuscript: Manuscript, legends: Legends, entries: list[Entry], amending: list[range], letter: list[range]
) -> None:
    """Marks that seem to be lost, and marks that no legend explains."""
    texts = _texts(entries)
    says_so = any(_SPEAKS_OF_AMENDING.search(manuscript[place]) for place in letter)
    bodies = [text for entry in entries if entry.kind in (Kind.RULE, Kind.PARAGRAPH, Kind.NOTE) for text in entry.text]
    for scope in legends.scopes:
        governed = [text for text in texts if text.start in scope.place and any(text.start in at for at in amending)]
        if scope.legend and (governed or not texts):
            lost.examine(manuscript, scope, governed or [scope.place])
        if scope.key:
            exact.find_lost(manuscript, scope.place, scope.key, governed or [scope.place])
        if not scope.explained:
            within = _disjoint([body for body in bodies if body.start in scope.place]) if texts else [scope.place]
            find_unexplained(manuscript, scope, within, amends=says_so)


class _Outlines:
    """Both sides are outlined twice, and seldom differ from a text that was outlined already."""

    def __init__(self, manuscript: Manuscript, omissions: list[range]) -> None:
        self._manuscript, self._omissions = manuscript, omissions
        self._known: dict[tuple[range, ...], list[Entry]] = {}

    def __call__(self) -> dict[Side, list[Entry]]:
        progress.report("Finding the clauses")
        return {side: self._of(self._manuscript.side(side)) for side in Side}

    def _of(self, side: Projection) -> list[Entry]:
        if side.pieces not in self._known:
            said = ((it.start, self._manuscript[it]) for it in self._omissions)
            gaps = [Gap(side.offset(start), markers_in(words), is_remainder(words)) for start, words in said]
            entries = outline(side.text, gaps)
            whole = side.pieces == (self._manuscript.whole,)
            self._known[side.pieces] = entries if whole else [entry.moved(side.origin) for entry in entries]
        return self._known[side.pieces]


def _texts(entries: list[Entry]) -> list[range]:
    """The places of the rules, on either side."""
    return _disjoint([entry.extent for entry in entries if not entry.kind.is_part])


def _disjoint(places: list[range]) -> list[range]:
    result: list[range] = []
    for place in sorted(places, key=lambda place: place.start):
        if result and place.start < result[-1].stop:
            place = range(result[-1].start, max(result.pop().stop, place.stop))
        result.append(place)
    return result


def _holds(disjoint: list[range], offset: int) -> bool:
    at = bisect_right(disjoint, offset, key=lambda place: place.start)
    return at > 0 and offset in disjoint[at - 1]


def _letter(manuscript: Manuscript, outlines: dict[Side, list[Entry]]) -> list[range]:
    """The paragraphs of the cover letter, where bold is mere emphasis: those outside every clause on both sides."""
    entries = [entry for side in Side for entry in outlines[side] if entry.kind is not Kind.LETTER]
    taken = {
        line.start for place in _disjoint([entry.extent for entry in entries]) for line, _ in manuscript.lines(place)
    }
    lines = [line for line, _ in manuscript.lines(manuscript.whole)]
    parts = [place for side in Side for entry in outlines[side] if entry.kind is Kind.LETTER for place in entry.text]
    first = min(taken)
    return [
        line
        for line in lines
        if line.start not in taken and (line.start < first or any(overlap(line, part) for part in parts))
        if not manuscript.is_exact(line)
    ]


def _amending(manuscript: Manuscript, entries: list[Entry], legends: Legends, texts: list[range]) -> list[range]:
    """The exhibits that show edits. Beside those, one with no edits and no legend of its own is a clean copy."""
    starts = sorted({0, *(entry.label.start for entry in entries if entry.kind is Kind.EXHIBIT)})
    sections = [range(start, stop) for start, stop in zip(starts, [*starts[1:], manuscript.whole.stop], strict=True)]
    edited = [at for at in sections if any(text.start in at and manuscript.is_edited(text) for text in texts)]
    if edited:
        return [at for at in sections if at in edited or any(own.start in at for own in legends.statements)]
    return [scope.place for scope in legends.scopes if scope.legend or (scope.key and scope.key != Key())]
