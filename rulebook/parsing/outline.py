"""Finds the clauses in one side of a document, by `chapter.lark`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from lark import Token, Tree

from rulebook import grammars
from rulebook.grammars import extent
from rulebook.model import Kind
from rulebook.numbers import order_of
from rulebook.parsing import labels, numbering, referee, tables
from rulebook.parsing.paragraphs import Gap, Item, place_paragraphs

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
        yield self._entry(Kind.EXHIBIT, number, order_of(number), label, _end(node))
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
        leaves = [_leaves(node) for node in nodes]
        items = [Item(own[0], range(extent(own[0]).start, extent(own[-1]).stop)) for own in leaves]
        for placing in place_paragraphs(self._text, self._gaps, items):
            entry = self._entry(
                Kind.PARAGRAPH if placing.path else Kind.RULE,
                number + "".join(f"({level.marker})" for level in placing.path),
                order_of(number + "".join(f"({level.place})" for level in placing.path)),
                leaves[placing.index][0],
                placing.place.stop,
                leads_on=placing.leads_on,
            )
            numbers = [f"{entry.number.rpartition('(')[0]}({marker})" for marker in placing.markers]
            yield from _spread(replace(entry, skips=True) if placing.skips else entry, numbers)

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
