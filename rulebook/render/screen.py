"""What all terminal output shares."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator

from click import style

from rulebook.answers.doubts import DoubtAnswer
from rulebook.answers.filings import PARAPHRASE, Provenance
from rulebook.answers.redlines import Change, spans_of
from rulebook.answers.versions import VersionAnswer
from rulebook.model import Op, Span
from rulebook.render import captions
from rulebook.spans import paragraphs

Lines = Iterator[str]
_WIDEST = 100


def title(version: VersionAnswer) -> str:
    heading = version["heading"] or ""
    return style(version["citation"] + ("" if heading in version["citation"] else f"  {heading}"), bold=True)


def text(version: VersionAnswer) -> Lines:
    in_table = False
    for line in (version["text"] or "").splitlines():
        is_row = "\t" in line
        yield ("" if is_row and in_table else "\n") + (line if is_row else wrap(line))
        in_table = is_row
    if version["text"] == "":
        yield "\n(No text under this heading is on record.)"


def doubts(found: list[DoubtAnswer]) -> Lines:
    for group in captions.grouped(found):
        first = group.first
        where = f" in {first['filing']}" if first["filing"] else ""
        yield "\n" + style(f"{first['severity'].title()} ({first['kind']}){where}", fg="yellow", bold=True)
        yield wrap(first["message"], indent="  ")
        for doubt in group.members:
            line = f", {spot}" if (spot := captions.spot(doubt)) else ""
            yield style(f"  {doubt['id']}  {doubt['clause'] or 'the whole filing'}{line}", dim=True)


def notice(answers: Iterable[Provenance | DoubtAnswer]) -> Lines:
    if any(answer["unofficial"] for answer in answers):
        yield "\n" + style(wrap(PARAPHRASE), fg="yellow")


def marked(changes: list[Change], *, only_edited: bool = False) -> Lines:
    for paragraph in paragraphs(spans_of(changes)):
        if not only_edited or any(span.op is not Op.KEEP for span in paragraph):
            yield "\n" + "".join(map(_marked, paragraph))


def wrap(text: str, indent: str = "") -> str:
    """Only on a screen: a program that reads the output gets each paragraph on one line."""
    if not sys.stdout.isatty():
        return indent + text
    width = min(shutil.get_terminal_size().columns - 1, _WIDEST)
    return textwrap.fill(
        text, width, initial_indent=indent, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _marked(span: Span) -> str:
    """The signs stay, so that colour is never the only signal."""
    if span.op is Op.ADD:
        return style(f"{{+{span.text}+}}", fg="blue", underline=True)
    return style(f"[-{span.text}-]", fg="red", strikethrough=True) if span.op is Op.DELETE else span.text
