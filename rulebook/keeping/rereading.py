"""Reads the stored files again, with today's parser and the options that they were added with."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sqlite_utils import Database

from rulebook import intake, progress, readers
from rulebook.errors import RulebookError
from rulebook.model import Filing, Overrides
from rulebook.parsing.filing import parse_filing
from rulebook.store import readings
from rulebook.store.record import Record


@dataclass(frozen=True, slots=True)
class Reread:
    #: The ledger's entry that added the file.
    seq: int
    file: str
    #: Both are as read, before any decision.
    old: Filing
    new: Filing
    warning: str | None


def reread(db: Database) -> Iterator[Reread]:
    """The filings that now read otherwise, or about which there is something to say."""
    for key in readings.keys(db):
        stored = readings.as_read(db, key)
        progress.report(f"Reading {stored.file}")
        old = stored.filing
        try:
            new, warning = _read(Record(db).content(stored.sha256), readings.options(db, stored.seq), old)
        except RulebookError as error:
            new, warning = old, f"{old.name} keeps its stored reading, since this release would refuse it: {error}"
        if warning or new != old:
            yield Reread(stored.seq, stored.file, old, new, warning)


def _read(data: bytes, options: Overrides, old: Filing) -> tuple[Filing, str | None]:
    new, warning = parse_filing(content := readers.read(data), options), None
    if new.name != old.name:
        # Decisions, links and people's own papers cite a filing by its name.
        warning = f"{old.name} keeps its name, though this release would call it {new.name}."
        new = replace(parse_filing(content, replace(options, exchange=old.exchange, id=old.reference)), id=old.id)
    intake.require_complete(new, pending=options.pending)
    return new, warning
