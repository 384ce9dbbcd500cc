"""Tells a table of specifications, whose rows can be cited, from any other table."""

import re
from itertools import takewhile

from rulebook.parsing import labels

_NAME_ROW = re.compile(r"((product|contract) (name|title)|product|contract|name)\s*:?\t+(?P<name>[^\t]+)", re.I)
_MASTHEAD = re.compile(r"(\w+ ){0,2}(notice|circular|bulletin|memorandum|advisory)( [\d-]+)?", re.I)
_NUMBERED = re.compile(r"(rules? |chapter |§ ?)?\d+([./-]\d|\d\d+\b)", re.I)
_COLUMN_HEADS = re.compile(r"(term|item|field|attribute|specification|parameter|feature)s?\t[^\t\d]{1,30}$", re.I)


def terms_at(lines: list[str], index: int) -> list[str]:
    """If such a table begins at this line, the token for each of its lines. Column heads get none."""
    titled = "\t" not in lines[index]
    start = index + titled
    if not _is_row(lines, start) or (not titled and _is_row(lines, index - 1)):
        return []
    if titled and not _is_table_title(lines[index]):
        return []
    rows = [lines[at] for at in takewhile(lambda at: _is_row(lines, at), range(start, len(lines)))]
    named = [row for row in rows if row.split("\t")[0].strip()]
    pairs = [row for row in named if len([cell for cell in row.split("\t") if cell.strip()]) == 2]
    if len(pairs) < 2 or 2 * len(pairs) <= len(named) or rows[0] != named[0] or not (titled or product_name(rows)):
        return []
    if _is_no_specification(lines[index], [row.partition("\t")[0].strip() for row in named]):
        return []
    kinds = ["TERM" if row.split("\t")[0].strip() else "MORE_CELLS" for row in rows]
    if _COLUMN_HEADS.match(rows[0]) and kinds[1] == "TERM":
        kinds[0] = ""
    return ["TABLE_TITLE"] * titled + kinds


def _is_no_specification(title: str, terms: list[str]) -> bool:
    """A notice's masthead, and a list of rules or of dates, have two columns too."""
    numbered = sum(bool(_NUMBERED.match(term)) for term in terms)
    return bool(_MASTHEAD.fullmatch(title.strip())) or 2 * numbered > len(terms) or "effective date" in title.lower()


def product_name(rows: list[str]) -> str | None:
    return next((match["name"].strip() for row in rows if (match := _NAME_ROW.match(row))), None)


def _is_row(lines: list[str], index: int) -> bool:
    return 0 <= index < len(lines) and "\t" in lines[index].rstrip() and not labels.field_of(lines[index])


def _is_table_title(line: str) -> bool:
    return labels.is_caption(line) and not labels.field_of(line) and not labels.label_of(line)
