"""Self-contained HTML pages, from the Jinja templates."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING

from rulebook import prose, resources
from rulebook.answers.filings import PARAPHRASE
from rulebook.answers.redlines import Change, Redline, spans_of
from rulebook.answers.reports import Report
from rulebook.dates import spell
from rulebook.model import Span
from rulebook.render import captions
from rulebook.spans import merged, paragraphs

if TYPE_CHECKING:
    from jinja2 import Environment

_Paragraph = tuple[Span, ...]


def report(answer: Report) -> str:
    return _environment().get_template("report.html").render(report=answer)


def redline(answer: Redline) -> str:
    return _environment().get_template("redline.html").render(redline=answer)


def index(reports: Sequence[tuple[str, Report]]) -> str:
    """Each report is given with the name of its file."""
    return _environment().get_template("index.html").render(reports=reports, notice=PARAPHRASE)


def stream(template: str, **values: object) -> Iterable[str]:
    """A long page, piece by piece."""
    return _environment().get_template(template).generate(values)


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(resources.folder("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "anchor": _anchor,
        "blocks": _blocks,
        "counted": prose.count,
        "decision": captions.decision,
        "effect": captions.effect,
        "depth": lambda number: len(re.findall(r"(?<! )\(", number)),
        "facts": captions.facts,
        "verdict_counts": captions.verdict_counts,
        "grouped": captions.grouped,
        "highlights": captions.highlights,
        "plain": lambda text: [{"op": "keep", "text": text, "inferred": False}],
        "place": captions.place,
        "spot": captions.spot,
        "scope": captions.scope,
        "series": prose.series,
        "shortened": lambda text: prose.shortened(text, 22),
        "spell": spell,
        "standing": captions.standing,
    }
    return environment


def _anchor(number: str) -> str:
    return "c-" + re.sub(r"[^\w.()]+", "-", number.lower())


def _blocks(changes: Iterable[Change]) -> list[tuple[str, list[_Paragraph] | list[list[_Paragraph]]]]:
    """Text as runs of `paragraphs`, and `table`s of rows of cells."""
    result: list[tuple[str, list[_Paragraph] | list[list[_Paragraph]]]] = []
    for is_row, group in groupby(paragraphs(spans_of(changes)), lambda line: any("\t" in span.text for span in line)):
        lines = list(group)
        result.append(("table", _rows(lines)) if is_row else ("paragraphs", lines))
    return result


def _rows(lines: list[_Paragraph]) -> list[list[_Paragraph]]:
    rows = []
    for line in lines:
        cells: list[list[Span]] = [[]]
        for span in line:
            for at, text in enumerate(span.text.split("\t")):
                cells += [[]] if at else []
                cells[-1].append(Span(span.op, text, span.inferred))
        rows.append([merged(cell) for cell in cells])
    # A term's further rows begin with the empty cell that stood under its name.
    if len(rows) > 1 and not any(row[0] for row in rows[1:]) and len(rows[0]) < len(rows[1]):
        return [rows[0], *(row[1:] for row in rows[1:])]
    return rows
