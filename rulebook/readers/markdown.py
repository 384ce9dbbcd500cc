"""Plain text, Markdown and CriticMarkup. One reader serves all three, since converters mix them freely."""

import re
from dataclasses import replace
from itertools import pairwise

from rulebook.model import Paragraph, Run, Source, Style
from rulebook.readers.inline import UNHIDE, Line, styled_lines
from rulebook.runs import substitute

_TRACKED = Style.INSERTED | Style.DELETED
_RULED_LINE = re.compile(r"\s*(([-=_] ?){3,}|```\w*)\s*")
_HEADER_RULE = re.compile(r"(?=.*\|)(?=.*-)[-:| ]+")
_QUOTATION = re.compile(r"^ *(> (?!\s*[\d$]))+")
_HEADING = re.compile(r"^ *#{1,6} +| #+ *$")
# A row of stars is an omission and "- 3 -" a page number: neither is a list item.
_BULLET = re.compile(r"^\s*(?!\* +\*|- *\d+ *-\s*$)[-*+•▪◦\uf0b7][ \t]+")
_OUTER_BORDER = re.compile(r"^ *\||\| *$")
_CELL_BORDER = re.compile(r"\|")
_INDENT = re.compile(r"^\s+")
_TAB_AFTER_LIST_NUMBER = re.compile(r"(?<=^\w[.)])\t(?=[^\t]+$)|(?<=^\d\d[.)])\t(?=[^\t]+$)")
_PADDING = re.compile(r"^ +|(?<=\t) +|(?<! ) +(?=\t)")
_TRAILING = re.compile(r"(?<!\s)\s+$")
#: No page is wider than this many characters, so a longer line is a whole paragraph.
_WIDEST_PAGE = 140


def read_markdown(text: str) -> list[Paragraph]:
    """A paragraph for each line that has text. Whether one continues another is left to the parser."""
    lines = styled_lines(text)
    full = _full_lines(text.split("\n"))
    piped = _piped_lines(lines)
    paragraphs: list[Paragraph] = []
    tight = False
    for line in lines:
        if _HEADER_RULE.fullmatch(line.text):
            continue
        in_table = bool(paragraphs) and "\t" in paragraphs[-1].text
        runs, set_off = _content(line, piped=line.number in piped, in_table=in_table)
        if runs:
            heading = set_off and bool(_HEADING.match(line.text))
            source = Source(line.number, line.number)
            paragraphs.append(Paragraph(runs, source, set_off, tight, line.number in full, line.ending & _TRACKED))
            tight = not heading
        else:
            tight = False
            if paragraphs and paragraphs[-1].ending & ~line.ending:
                paragraphs[-1] = replace(paragraphs[-1], ending=Style.PLAIN)
    return paragraphs


def _content(line: Line, *, piped: bool, in_table: bool) -> tuple[tuple[Run, ...], bool]:
    """A line without its block syntax, and whether that syntax set it off."""
    text = line.text
    if not text.strip() or _RULED_LINE.fullmatch(text):
        return (), False
    runs = substitute(line.runs, _QUOTATION)
    prefix = next((pattern for pattern in (_HEADING, _BULLET) if pattern.match(text)), None)
    if piped:
        runs = substitute(substitute(runs, _OUTER_BORDER), _CELL_BORDER, "\t")
    elif prefix:
        runs = substitute(runs, prefix)
    elif not in_table:  # in a table, a leading tab is an empty first cell
        runs = substitute(runs, _INDENT)
    runs = substitute(substitute(runs, _TAB_AFTER_LIST_NUMBER, " "), _PADDING)
    if not line.ending & _TRACKED:  # where the break is an edit, the line goes on in one of the two texts
        runs = substitute(runs, _TRAILING)
    return tuple(Run(run.text.translate(UNHIDE), run.style, run.stray) for run in runs), prefix is not None


def _piped_lines(lines: list[Line]) -> set[int]:
    """The rows of tables that are drawn with `|`."""
    piped, within = set(), False
    for line, following in pairwise([*lines, Line(0)]):
        text = line.text.strip()
        within = "|" in text and (within or bool(_HEADER_RULE.fullmatch(following.text)))
        if within or (len(text) > 1 and text[0] == text[-1] == "|"):
            piped.add(line.number)
    return piped


def _full_lines(lines: list[str]) -> set[int]:
    """In hard-wrapped text, the lines that had no room for the next word."""
    pairs = [(line.rstrip(), following.split(maxsplit=1)) for line, following in pairwise(lines)]
    wraps = sorted(
        len(line)
        for line, words in pairs
        if words and words[0][0].islower() and "\t" not in line and 20 < len(line) <= _WIDEST_PAGE
    )
    if not wraps:
        return set()
    # Lines set in a proportional font are full at lengths that differ by a tenth or so.
    margin = 0.88 * wraps[len(wraps) * 3 // 4]
    return {
        number
        for number, (line, words) in enumerate(pairs, 1)
        if words and len(line) <= _WIDEST_PAGE and len(line) + 1 + len(words[0]) > margin
    }
