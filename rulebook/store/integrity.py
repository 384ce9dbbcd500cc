"""Checks what is stored against its hashes."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing

from sqlite_utils import Database

from rulebook.store.ledger import chained, digest
from rulebook.store.replay import copy_of


def damage(db: Database) -> list[str]:
    found = [line for (line,) in db.execute("PRAGMA integrity_check(5)") if line != "ok"]
    # The search index is checked by writing to it.
    with closing(copy_of(db)) as copy:
        try:
            copy.execute("INSERT INTO words (words) VALUES ('integrity-check')")
        except sqlite3.DatabaseError:
            found.append("the search index does not match its texts")
    return found


def altered_files(db: Database) -> Iterator[str]:
    sql = """SELECT json_extract(details, '$.file'), json_extract(details, '$.sha256') AS named, CAST(content AS BLOB)
             FROM (SELECT details FROM ledger WHERE json_valid(details)) LEFT JOIN files ON sha256 = named
             WHERE named IS NOT NULL"""
    return (str(file) for file, sha256, content in db.execute(sql) if content is None or digest(content) != sha256)


def broken_links(db: Database) -> Iterator[int]:
    """The entries that are not as they were written, or whose predecessor is gone."""
    previous = ""
    for seq, *rest, stored in db.execute("SELECT seq, recorded_at, action, details, hash FROM ledger ORDER BY seq"):
        if chained(previous, seq, *map(str, rest)) != stored:
            yield seq
        previous = str(stored)


def sizes(db: Database) -> tuple[int, int, int, str | None]:
    """How many files, entries and versions there are, and the hash of the last entry."""
    files, entries, versions = (db.table(name).count for name in ("files", "ledger", "versions"))
    head = db.execute("SELECT hash FROM ledger ORDER BY seq DESC").fetchone()
    return files, entries, versions, head and str(head[0])
