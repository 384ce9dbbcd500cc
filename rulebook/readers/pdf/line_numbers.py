"""Removes the numbers that bills and pleadings print in the margin beside their lines."""

import re
from itertools import pairwise

from rulebook.readers.pdf.lines import Line, Page, Word

_NUMBER = re.compile(r"[0-9]{1,5}")
#: In points: the usual margin.
_MARGIN = 70


def remove_line_numbers(pages: list[Page]) -> None:
    """Pages that leave no doubt show where the numbers stand; a page of tables or a short one may not."""
    for end in (0, -1):
        found = [(page, _in_margin(page, end)) for page in pages]
        places = {round(lines[-1].words[end].x1) for page, lines in found if _count_lines(page, lines, end)}
        for page, lines in found:
            if lines and any(abs(lines[-1].words[end].x1 - place) < 8 for place in places) and _rise(lines, end):
                numbered = set(map(id, lines))
                page.lines = [
                    line.part(line.words[1:] if end == 0 else line.words[:-1]) if id(line) in numbered else line
                    for line in page.lines
                    if id(line) not in numbered or len(line.words) > 1
                ]


def _in_margin(page: Page, end: int) -> list[Line]:
    """The lines that begin, or end, with a number that stands clear of all the text beside the numbers."""

    def span(word: Word) -> tuple[float, float]:
        return (word.x0, word.x1) if end == 0 else (-word.x1, -word.x0)

    lines = [line for line in page.lines if _NUMBER.fullmatch(line.words[end].text)]
    if not lines:
        return []
    outermost = min(span(line.words[end])[1] for line in lines)
    lines = [line for line in lines if span(line.words[end])[0] < outermost + line.size / 2]
    numbers = {id(line.words[end]) for line in lines}
    edge = max(span(line.words[end])[1] for line in lines)
    text = (word for line in page.lines for word in line.words if id(word) not in numbers)
    intruders = sum(span(word)[0] < edge + 0.4 * word.size for word in text)
    return lines if intruders <= len(lines) // 12 else []


def _rise(lines: list[Line], end: int) -> bool:
    values = [int(line.words[end].text) for line in lines]
    return sum(later <= value and later != 1 for value, later in pairwise(values)) <= len(values) // 12


def _count_lines(page: Page, lines: list[Line], end: int) -> bool:
    """Whether numbers count lines, and not the rows of a table or whole paragraphs."""
    if len(lines) < 2:
        return False
    values = [int(line.words[end].text) for line in lines]
    steps = [later - value for value, later in pairwise(values)]
    step = max(set(steps), key=steps.count)
    beside = sum(lines[0].y <= line.y <= lines[-1].y for line in page.lines)
    if step < 1 or steps.count(step) < 0.8 * len(steps):
        return False
    if step > 1:
        return step <= 10 and values[0] % step == 0 and 0.5 < (beside - 1) / (step * len(steps)) < 1.3
    rests = [line.part(line.words[1:] if end == 0 else line.words[:-1]) for line in lines if len(line.words) > 1]
    if len(lines) - len(rests) > 2 and len(lines) > 9:  # they are set at their own spacing, or beside blank lines
        return True
    running_on = sum(not line.ended and len(line.words) > 4 and after.lower for line, after in pairwise(rests))
    in_margin = (
        end == 0
        and lines[-1].words[0].x1 - page.box.x0 < _MARGIN < min(rest.x0 for rest in rests or lines) - page.box.x0 + 1
    )
    plain = sum(len(rest.cells()) == 1 for rest in rests) > len(rests) / 2
    return len(lines) > 2 and beside < 1.25 * len(lines) and plain and (running_on > 0 or in_margin)
