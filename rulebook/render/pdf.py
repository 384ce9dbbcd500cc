"""A paper as an archival, tagged PDF. This module measures and marks; `templates/paper.typ` sets."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
from typing import Any, cast

import typst

from rulebook import resources
from rulebook.errors import RulebookError
from rulebook.model import Op, Span, Style
from rulebook.model.paper import BLANK, Block, Front, HouseStyle, Paper, Role, Table
from rulebook.readers.pdf.tags import KEYWORD
from rulebook.render.styles.inking import Ink, Inked

Json = dict[str, Any]

#: In points: the text column, its type, and the sizes that a table may take.
_WIDTH, _SIZE, _TABLE_SIZES = 432, 12, (10.5, 9.5, 8.5, 7.5, 6.5)
#: In ems: one level of indent, the space at each side of a cell, and the least room within one.
_STEP, _PADDING, _NARROWEST = 2.2, 0.5, 1.1
_DEEPEST = 6
_HEADING_SCALES = (1.3, 1.17, 1.06)
#: In ems: a longer word may be broken to make a table fit.
_LONG_WORD = 12
#: A row of more lines than this may go on overleaf.
_TALL = 10
_HEAD_LENGTH = 90
#: Where a line may break. It prints nothing, and is not kept in the file.
_BREAK = "\u200b"
#: Text with no sure place for a break. There is none before punctuation, even after a space.
_UNBROKEN = re.compile(r"\S(?:\S|(?<![\w.,;:)\]]) +| +(?![\w(\[]))*")
_BLANKS = re.compile(f"{BLANK[0]}[^{BLANK}]*{BLANK[1]}")
#: What a private character looks like depends on the font, so any glyph for it may be the wrong one.
_PRIVATE = re.compile("[\ud800-\uf8ff\U000f0000-\U0010ffff]")
_NO_GLYPH = re.compile(r'the text `"(?:\\u\{(\w+)\}|(.)).*could not be displayed', re.DOTALL)


def write(paper: Paper, style: HouseStyle) -> bytes:
    data = json.dumps(_paper(paper, style), ensure_ascii=False)
    if private := _PRIVATE.search(data):
        raise _unprintable(private[0], "It has no standard meaning. Replace it in the text")
    # PDF/A forbids the box that stands for a missing glyph, so the typesetter reports each one.
    typeset = partial(
        typst.compile,
        (resources.folder("templates") / "paper.typ").read_bytes(),
        sys_inputs={"paper": data},
        pdf_standards="a-2u",
        timestamp=int(paper.made.timestamp()),
    )
    # The machine's own fonts are a last resort, so that a paper looks the same everywhere.
    for embedded_only in (True, False):
        try:
            return cast(bytes, typeset(ignore_system_fonts=embedded_only))
        except typst.TypstError as error:
            if not (missing := _NO_GLYPH.search(error.message)):
                raise RulebookError(f"The PDF cannot be set: {error.message}. Write .docx or .html.") from error
    assert missing
    raise _unprintable(missing[2] or chr(int(missing[1], 16)), "No font on this machine has it. Install one that does")


def _unprintable(character: str, advice: str) -> RulebookError:
    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    return RulebookError(f"A PDF cannot show the character {name}. {advice}, or write .docx or .html.")


def _paper(paper: Paper, style: HouseStyle) -> Json:
    ink = Ink(style, paper)
    markings = filter(None, (style.additions, style.deletions, style.moved_to, style.moved_from))
    depths = sorted({it.depth for it in paper.body if isinstance(it, Block) and it.role is Role.HEADING})
    return {
        "title": paper.title,
        "head": paper.title if len(paper.title) <= _HEAD_LENGTH else f"{paper.title[:_HEAD_LENGTH]}…",
        "author": paper.author,
        "keyword": KEYWORD,
        "width": _WIDTH,
        "size": _SIZE,
        "step": _STEP,
        "padding": _PADDING,
        "bold_is_a_mark": any(Style.BOLD in marking.style for marking in markings),
        "legend": ink.legend,
        "front": paper.front and _front(paper.front),
        "body": [
            _table(item, ink) if isinstance(item, Table) else _block(item, above, depths, ink)
            for above, item in pairwise((None, *paper.body))
            if item
        ],
    }


def _front(front: Front) -> Json:
    def fitted(text: str, room: float = 32) -> str:
        return _breakable([Inked(text)], room)[0].text

    return {
        "kicker": front.kicker,
        "title": fitted(front.title, _WIDTH / 19),
        "facts": [(name, fitted(value)) for name, value in front.facts],
        "cautions": list(map(fitted, front.cautions)),
        "summary": list(map(fitted, front.summary)),
    }


def _block(block: Block, above: Block | Table | None, heading_depths: list[int], ink: Ink) -> Json:
    is_heading = block.role is Role.HEADING
    depth = min(block.depth, len(_HEADING_SCALES) - 1 if is_heading else _DEEPEST)
    room = _WIDTH / _SIZE / _HEADING_SCALES[depth] if is_heading else _WIDTH / _SIZE - (depth + 1) * _STEP
    words = _breakable(ink(block.spans), room)
    return {
        "role": block.role,
        "depth": depth,
        "label": _runs(_breakable(ink(block.label), room)),
        "runs": _with_blanks(words) if block.role in (Role.LETTER, Role.LINE) else _runs(words),
        "changed": _changed((*block.label, *block.spans)),
        "close": isinstance(above, Block) and above.role is Role.LINE,
        "new_page": block.new_page,
    } | ({"level": heading_depths.index(block.depth) + 1, "scale": _HEADING_SCALES[depth]} if is_heading else {})


def _changed(spans: Iterable[Span]) -> bool:
    return any(span.op is not Op.KEEP for span in spans)


def _runs(pieces: Iterable[Inked], *more: str) -> list[str | Json]:
    return [
        {"text": it.text, "colour": it.colour, "marks": [*(str(mark.name).lower() for mark in it.style), *more]}
        if it.style or it.colour or more
        else it.text
        for it in pieces
        if it.text
    ]


def _with_blanks(pieces: list[Inked]) -> list[str | Json]:
    runs = []
    for piece in pieces:
        for index, text in enumerate(re.split(f"({_BLANKS.pattern})", piece.text)):
            runs += _runs([replace(piece, text=text)], *["blank"] * (index % 2))
    return runs


def _table(table: Table, ink: Ink) -> Json:
    inked = [[ink(cell) for cell in row.cells or ((),)] for row in table.rows]
    size, rooms = _columns([[_text(cell) for cell in row] for row in inked])
    rows = []
    for row, cells in zip(table.rows, inked, strict=True):
        # The last cell of a short row takes up the rest of it.
        own = [*rooms[: len(cells) - 1], sum(rooms[len(cells) - 1 :])]
        rows.append(
            {
                "cells": [_runs(_breakable(cell, room)) for cell, room in zip(cells, own, strict=True)],
                "changed": any(map(_changed, row.cells)),
                "tall": any(_ems(_text(cell)) > _TALL * room for cell, room in zip(cells, own, strict=True)),
            }
        )
    return {"role": "table", "size": size, "widths": [room + 2 * _PADDING for room in rooms], "rows": rows}


def _columns(rows: list[list[str]]) -> tuple[float, list[float]]:
    """The largest type that leaves words whole, and the room within each column, in ems."""
    count = max(map(len, rows), default=1)
    least, most = [_NARROWEST] * count, [_NARROWEST] * count
    for row in rows:
        for index, text in enumerate(row if len(row) == count else row[:-1]):
            longest = max(map(_ems, _UNBROKEN.findall(text)), default=0)
            least[index] = max(least[index], min(longest, _LONG_WORD))
            most[index] = max(most[index], least[index], min(_ems(text), 5 * _LONG_WORD))
    spaces = {size: _WIDTH / size - 2 * _PADDING * count for size in _TABLE_SIZES}
    size = next((size for size, space in spaces.items() if space >= sum(least)), _TABLE_SIZES[-1])
    if spaces[size] < _NARROWEST * count:
        raise RulebookError(f"A table of {count} columns is too wide for a PDF's page. Write .docx or .html.")
    if spaces[size] < sum(least):
        least, most = [_NARROWEST] * count, least
    elif spaces[size] >= sum(most):
        least, most = most, [2 * room for room in most]
    share = (spaces[size] - sum(least)) / (sum(most) - sum(least))
    return size, [low + share * (high - low) for low, high in zip(least, most, strict=True)]


def _text(pieces: list[Inked]) -> str:
    return "".join(piece.text for piece in pieces)


def _breakable(pieces: list[Inked], room: float) -> list[Inked]:
    """With a place to break each word that is wider than `room` ems, which would else run off the page."""
    breaks = set(_breaks(_text(pieces), room))
    if not breaks:
        return pieces
    result, start = [], 0
    for piece in pieces:
        text = "".join(_BREAK * (at in breaks) + character for at, character in enumerate(piece.text, start))
        result.append(replace(piece, text=text))
        start += len(piece.text)
    return result


def _breaks(text: str, room: float) -> Iterator[int]:
    for word in _UNBROKEN.finditer(text):
        if len(word[0]) * _NARROWEST > room:
            used = 0.0
            for at, character in enumerate(word[0], word.start()):
                used += _em(character)
                if used > room + 0.01 and _em(character) and character != " ":
                    yield at
                    used = _em(character)


def _ems(text: str) -> float:
    return sum(map(_em, text))


@cache
def _em(character: str) -> float:
    """About the most that a character's width can be, even in bold."""
    if unicodedata.category(character) in ("Mn", "Mc", "Cf"):
        return 0
    if character in " fijlrt.,:;!'’()[]-/":
        return 0.42
    if character in "mwMW%@&" or not character.isascii():
        return _NARROWEST
    return 0.82 if character.isupper() else 0.6
