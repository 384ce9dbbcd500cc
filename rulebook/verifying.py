"""The answer of `verify`: whether the files, the ledger and all that is derived from them are as they were written."""

import json
from collections.abc import Iterator
from typing import TypedDict

from sqlite_utils import Database

from rulebook import readers
from rulebook.errors import RulebookError
from rulebook.model import Filing, Overrides
from rulebook.parsing.filing import parse_filing
from rulebook.store import integrity, replay


class Fault(TypedDict):
    kind: str
    message: str


class Verified(TypedDict):
    ok: bool
    files: int
    entries: int
    versions: int
    #: The hash of the last entry. Kept elsewhere, it proves later that the ledger up to here was not rewritten.
    head: str | None
    faults: list[Fault]


def verify(db: Database) -> Verified:
    faults: list[Fault] = [{"kind": kind, "message": message} for kind, message in _faults(db)]
    files, entries, versions, head = integrity.sizes(db)
    return {"ok": not faults, "files": files, "entries": entries, "versions": versions, "head": head, "faults": faults}


def _faults(db: Database) -> Iterator[tuple[str, str]]:
    stored = [
        *(("database", f"SQLite finds damage: {it}") for it in integrity.damage(db)),
        *(("file", f"The stored copy of {it} is missing or altered.") for it in integrity.altered_files(db)),
        *(("ledger", f"Entry {it} is altered, or the one before it is.") for it in integrity.broken_links(db)),
    ]
    yield from stored
    if stored:
        return  # a rebuild from a damaged ledger would prove nothing
    try:
        rebuilt = replay.from_the_files(db, _read)
    except (RulebookError, json.JSONDecodeError) as error:
        yield "derived", f"The rulebook cannot be rebuilt from its files: {error}"
        return
    differing: dict[str, list[str]] = {}
    for table, name in replay.differences(db, rebuilt):
        differing.setdefault(name, []).append(table)
    rebuilt.close()
    for name, tables in differing.items():
        yield "derived", f"A rebuild gives another result for {name}, in: {', '.join(tables)}."


def _read(content: bytes, overrides: Overrides) -> Filing:
    return parse_filing(readers.read(content), overrides)
