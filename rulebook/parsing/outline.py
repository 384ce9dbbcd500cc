"""Finds the clauses in one side of a document, by `chapter.lark`."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from lark import Token, Tree

from rulebook import grammars
from rulebook.grammars import extent
from rulebook.model import Kind
from rulebook.parsing import labels, numbering, referee, tables
from rulebook.parsing.nesting import Marker, Path, nest, with_gaps

COVER_LETTER = "Cover Letter"


@dataclass(frozen=True, slots=True)
class Entry:
    """A clause, as places in a text."""

    kind: Kind
    number: str
    order: str
    label: range
    heading: range
    #: One place, except in a letter that breaks off and resumes.
    text: tuple[range, ...]
    chapter: str | None = None
    #: The numbers of its paragraphs show that some are not printed.
    skips: bool = False
    #: It shares its label with other numbers, as in "15204.-08. Reserved".
    in_range: bool = False

    @property
    def extent(self) -> range:
        stops = [place.stop for place in (self.label, self.heading, *self.text) if place]
        return range(self.label.start, max(stops, default=self.label.stop))

    def moved(self, move: Callable[[range], range]) -> "Entry":
        return replace(self, label=move(self.label), heading=move(self.heading), text=tuple(map(move, self.text)))


@dataclass(frozen=True, slots=True)
class Gap:
    """A place where the filing leaves text out, and the paragraphs that it names."""

    offset: int
    markers: list[Marker]


def outline(text: str, gaps: list[Gap]) -> list[Entry]:
    """Every clause and part of a text that has a paragraph on each line, in the order printed."""
    return _Outliner(text, gaps).entries(grammars.load("chapter", referee.settle).parse(text))


class _Outliner:
    def __init__(self, text: str, gaps: list[Gap]) -> None:
        self._text, self._gaps = text, gaps
        self._letter: list[range] = []

    def entries(self, tree: Tree[Token]) -> list[Entry]:
        entries = [entry for node in _branches(tree) for entry in self._block(node, in_exhibit=False)]
        if not self._letter:
            return entries
        start = self._letter[0][:0]
        return [Entry(Kind.LETTER, COVER_LETTER, "0", start, start, tuple(self._letter)), *entries]

    def _block(self, node: Tree[Token], *, in_exhibit: bool) -> Iterator[Entry]:
        match node.data:
            case "exhibit":
                yield from self._exhibit(node)
            case "chapter":
                yield from self._chapter(node)
            case "rule":
                yield from self._rule(node, None)
            case "note":
                yield self._note(node, None, "")
            case "table":
                yield from self._table(node)
            case "prose" if in_exhibit:
                pass
            case _:
                self._letter.append(range(extent(_leaves(node)[0]).start, _end(node)))

    def _exhibit(self, node: Tree[Token]) -> Iterator[Entry]:
        label = _leaves(node)[0]
        number = numbering.exhibit_number(label)
        yield self._entry(Kind.EXHIBIT, number, numbering.order_of(number), label, _end(node))
        for block in _branches(node):
            yield from self._block(block, in_exhibit=True)

    def _chapter(self, node: Tree[Token]) -> Iterator[Entry]:
        own = _leaves(node)
        number = numbering.chapter_number(own[0])
        yield replace(self._entry(Kind.CHAPTER, number, "", own[0], extent(own[-1]).stop), chapter=number)
        order = ""
        for child in _branches(node):
            entries = list(self._rule(child, number)) if child.data == "rule" else [self._note(child, number, order)]
            order = entries[-1].order
            yield from entries

    def _note(self, node: Tree[Token], chapter: str | None, after: str) -> Entry:
        label = _leaves(node)[0]
        entry = self._entry(Kind.NOTE, "", f"{after} ~", label, _end(node))
        title = self._words(entry.heading).rstrip(".")
        return replace(entry, number=f"{chapter or ''} {label.strip(' :–—')}: {title}".strip(), chapter=chapter)

    def _rule(self, node: Tree[Token], chapter: str | None) -> Iterator[Entry]:
        number, *others = numbering.numbers_in(_leaves(node)[0].strip())
        # The rule and each of its supplements heads a list of paragraphs of its own.
        groups: list[tuple[str, list[Tree[Token]]]] = [(number, [node])]
        for child in _branches(node):
            if child.data == "supplement":
                groups.append((number + _leaves(child)[0].strip().rstrip("."), [child]))
            else:
                groups[-1][1].append(child)
        for head, nodes in groups:
            for entry in self._with_paragraphs(head, nodes):
                for it in _spread(entry, [number, *others] if entry.number == number else []):
                    yield replace(it, chapter=chapter) if chapter else it

    def _with_paragraphs(self, number: str, nodes: list[Tree[Token]]) -> Iterator[Entry]:
        ranges = [_markers(_leaves(node)[0]) for node in nodes[1:]]
        paths, named = self._paths(nodes, ranges)
        incomplete = with_gaps(it for path, own in zip(paths, ranges, strict=True) if path for it in _each(path, own))
        incomplete |= {path[:-1] for path in named}
        starts = [(0, ()), *((index, path) for index, path in enumerate(paths, 1) if path)]
        for (index, path), until in zip(starts, [*(index for index, _ in starts[1:]), len(nodes)], strict=True):
            end = extent(_leaves(nodes[until - 1])[-1]).stop
            above_a_list = until < len(nodes) and len(paths[until - 1] or ()) > len(path)
            entry = self._entry(
                Kind.PARAGRAPH if path else Kind.RULE,
                number + "".join(f"({level.marker})" for level in path),
                numbering.order_of(number + "".join(f"({level.place})" for level in path)),
                _leaves(nodes[index])[0],
                end,
                leads_on=above_a_list or any(gap.offset == end for gap in self._gaps_in(range(end, end))),
            )
            entry = replace(entry, skips=True) if path in incomplete else entry
            above = entry.number.rpartition("(")[0]
            yield from _spread(entry, [f"{above}({marker})" for marker in ranges[index - 1]] if path else [])

    def _paths(self, nodes: list[Tree[Token]], ranges: list[list[str]]) -> tuple[list[Path | None], list[Path]]:
        """Those of the paragraphs that are printed, and of those that omissions only name."""
        markers: list[Marker] = []
        printed: list[int] = []
        named: list[int] = []
        for node, own in zip(nodes, [*ranges, []], strict=True):
            gaps = self._gaps_in(range(extent(_leaves(node)[0]).start, extent(_leaves(node)[-1]).stop))
            unprinted = [marker for gap in gaps for marker in gap.markers]
            named += range(len(markers), len(markers) + len(unprinted))
            markers += unprinted
            printed += [len(markers)] if own else []
            skips = bool(gaps) and not gaps[-1].markers
            end = extent(_leaves(node)[-1]).stop
            joined = node.data == "paragraph" and not node.children[1:] and self._text[end : end + 1] == "("
            markers += [Marker(it, skips and not index, joined and not index) for index, it in enumerate(own)]
        paths = nest(tuple(markers))
        return [paths[index] for index in printed], [path for index in named if (path := paths[index])]

    def _gaps_in(self, place: range) -> list[Gap]:
        stop = place.stop
        while self._text[stop : stop + 1] == "\n":  # the lines of omissions are empty here
            stop += 1
        first, last = (
            bisect_left(self._gaps, at, key=lambda gap: gap.offset) for at in (place.start, max(stop, place.stop + 1))
        )
        return self._gaps[first:last]

    def _table(self, node: Tree[Token]) -> Iterator[Entry]:
        terms = _branches(node)
        rows = [_leaves(term)[0] for term in terms]
        title = extent(_leaves(node)[0]) if _leaves(node) else extent(rows[0])[:0]
        name = self._words(title) or tables.product_name(list(rows)) or ""
        yield Entry(Kind.TABLE, name, name.casefold(), title[:0], title, ())
        for index, (term, row) in enumerate(zip(terms, rows, strict=True)):
            heading = extent(row)[: row.index("\t")]
            number = f"{name}: {self._words(heading).rstrip(':')}"
            text = range(heading.stop + 1, _end(term))
            yield Entry(Kind.TERM, number, f"{name.casefold()}:{index:05}", heading[:0], heading, (text,))

    def _entry(self, kind: Kind, number: str, order: str, label: Token, end: int, *, leads_on: bool = False) -> Entry:
        start = extent(label).stop
        split = start + _heading_length(kind, self._text[start:end], leads_on=leads_on)
        places = (self._trimmed(place) for place in (extent(label), range(start, split), range(split, end)))
        label_place, heading, text = places
        return Entry(kind, number, order, label_place, heading, (text,) if text else ())

    def _trimmed(self, place: range) -> range:
        text = self._text[place.start : place.stop]
        return place[len(text) - len(text.lstrip()) : len(text.rstrip())] if text.strip() else place[:0]

    def _words(self, place: range) -> str:
        return " ".join(self._text[place.start : place.stop].split())


def _markers(label: str) -> list[str]:
    first, *last = re.findall(r"\((\w+)\)", label)
    return numbering.markers_between(first, last[0]) if last else [first]


def _each(path: Path, markers: list[str]) -> list[Path]:
    return [(*path[:-1], path[-1]._replace(place=path[-1].place + index)) for index in range(len(markers))]


def _spread(entry: Entry, numbers: list[str]) -> list[Entry]:
    """An entry for each number of a reserved range."""
    if len(numbers) < 2:
        return [entry]
    return [replace(entry, number=it, order=f"{entry.order} {at:03}", in_range=True) for at, it in enumerate(numbers)]


def _heading_length(kind: Kind, content: str, *, leads_on: bool) -> int:
    """How much of what follows a label is its heading. `leads_on` says that sub-clauses follow the content."""
    own_line, _, below = content.partition("\n")
    if not own_line.strip():
        gap = len(content) - len(content.lstrip())
        line = content[gap:].partition("\n")[0]
        fits = labels.is_caption(line, most=25) if kind is Kind.CHAPTER else labels.is_title(line)
        return gap + len(line) if fits and kind is not Kind.PARAGRAPH and not labels.label_of(line) else 0
    if kind in (Kind.CHAPTER, Kind.EXHIBIT):
        return len(own_line)
    end = labels.first_sentence_length(own_line)
    first, run_in = own_line[:end], own_line[end:].strip()
    more = bool(run_in or below.strip() or leads_on)
    if kind is Kind.PARAGRAPH:
        return end if labels.is_title(first) and more else 0
    unfinished = not first.rstrip().endswith(".")
    captioned = labels.is_caption(first, most=5 if run_in else 12) and (more or unfinished)
    return end if labels.is_title(first) or captioned else 0


def _branches(node: Tree[Token]) -> list[Tree[Token]]:
    return [child for child in node.children if isinstance(child, Tree)]


def _leaves(node: Tree[Token]) -> list[Token]:
    return [child for child in node.children if isinstance(child, Token)]


def _end(node: Tree[Token]) -> int:
    last = node.children[-1]
    return _end(last) if isinstance(last, Tree) else extent(last).stop
