"""Takes footnotes from the foot of a page, so that the text can run on to the next."""

import re
from dataclasses import replace
from statistics import median

from rulebook.readers.blocks import raised
from rulebook.readers.pdf.lines import Line, Page

REFERENCE = re.compile("[⁰¹²³⁴-⁹]+")
_PLAIN_NUMBER = re.compile(r"""([0-9]{1,3})[.)/]?(?= ?[A-Z“"(\[§]| \d| http)""")
_SYMBOL = re.compile(r"[*†‡]{1,2}(?! ?\*)")


def take_footnotes(page: Page, notes: list[list[Line]]) -> None:
    """Moves a page's notes to the end of `notes`. The first of its lines may continue the last note there."""
    lines = page.lines
    cited: set[str] = set()
    for index, line in enumerate(lines):
        if index and len(lines) - index < 80 and _begins_the_notes(page, index, cited, notes):
            page.lines = lines[:index]
            for part in lines[index:]:
                if (opening := _opening(part, cited)) or not notes:
                    notes.append([opening or part])
                else:
                    notes[-1].append(part)
            return
        cited.update(REFERENCE.findall(line.text, 1), re.findall(r"(?<=[\w.,)])[*†‡]+", line.text))


def _begins_the_notes(page: Page, index: int, cited: set[str], notes: list[list[Line]]) -> bool:
    line, above = page.lines[index], page.lines[index - 1]
    opens = _opening(line, cited) is not None
    carried = bool(notes) and notes[-1][-1].page == page.number - 1 and abs(notes[-1][-1].size - line.size) < 0.3
    if not opens and not carried:
        return False
    rules = page.rules.between(above.y, line.y - 0.5 * line.size)
    ruled_off = any(rule.x0 < line.x0 + 1 and rule.width > 30 and not page.rules.meeting(rule) for rule in rules)
    body = median(other.size for other in page.lines[:index])
    small = all(other.size < 0.95 * body for other in page.lines[index:] if len(other.words) > 1)
    if not opens:
        return small and ruled_off
    same_size = all(other.size < 1.05 * max(line.size, 0.9 * body) for other in page.lines[index:])
    return small or (ruled_off and same_size and bool(REFERENCE.match(line.text)))


def _opening(line: Line, cited: set[str]) -> Line | None:
    """The line as the first of a note, with its number raised and set apart, if the page cites that number."""
    first, *rest = line.words
    if match := _PLAIN_NUMBER.match(line.text):
        number, end = raised(match[1]), match.end()
    elif match := REFERENCE.match(first.text) or _SYMBOL.match(line.text):
        number, end = match[0], match.end()
    if not match or number not in cited:
        return None
    run_in = [replace(first, text=first.text[end:], styles=first.styles[end:])] if first.text[end:] else []
    return line.part([replace(first, text=number, styles=first.styles[: len(number)]), *run_in, *rest])
