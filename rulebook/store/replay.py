"""Builds the derived tables again, in memory, from a ledger or from its first entries."""

import json
import sqlite3
from collections.abc import Callable, Iterator
from datetime import datetime

from sqlite_utils import Database

from rulebook.model import Filing, Overrides
from rulebook.store import derived
from rulebook.store.codec import decode
from rulebook.store.database import create_tables
from rulebook.store.ledger import ADD
from rulebook.store.readings import keep_reading

#: What of each derived table must come out the same. Row ids need not.
_COMPARED = {
    "filings": "SELECT '', key, seq, sha256, file, first_day, last_day, body FROM filings",
    "statements": "SELECT exchange, key, filing, body FROM statements",
    "clauses": "SELECT exchange, key, number, kind, chapter, place FROM clauses",
    "versions": "SELECT exchange, key, first_day, last_day, body FROM versions",
    "doubts": "SELECT '', filing, id, body FROM doubts",
    "search index": "SELECT exchange, key, first_day, words.* FROM words JOIN versions ON id = words.rowid",
    "cross-references": "SELECT v.exchange, key, first_day, cited FROM citations JOIN versions v ON id = version",
}


def as_known_at(db: Database, moment: datetime) -> Database | None:
    """The record as it then stood, with each file as it was then read. None if it has not changed since."""
    times = db.execute("SELECT seq, recorded_at FROM ledger ORDER BY seq").fetchall()
    later = next((seq for seq, at in times if datetime.fromisoformat(at) > moment), None)
    if later is None:
        return None
    readings = db.execute("SELECT seq, body FROM readings WHERE seq < ?", [later])
    return _rebuilt(db, later, [(seq, decode(Filing, body)) for seq, body in readings])


def from_the_files(db: Database, read: Callable[[bytes, Overrides], Filing]) -> Database:
    sql = """SELECT seq, details, content FROM ledger JOIN files ON sha256 = json_extract(details, '$.sha256')
             WHERE action = ?"""
    readings = [
        (seq, read(content, decode(Overrides, json.dumps(json.loads(details)["options"]))))
        for seq, details, content in db.execute(sql, [ADD])
    ]
    return _rebuilt(db, None, readings)


def copy_of(db: Database) -> Database:
    """To try something on."""
    db.conn.backup((copy := _in_memory()).conn)
    return copy


def differences(db: Database, rebuilt: Database) -> Iterator[tuple[str, str]]:
    """Each table that differs, with the filing or clause at which it does."""
    for table, sql in _COMPARED.items():
        rows = set(db.execute(sql)) ^ set(rebuilt.execute(sql))
        yield from ((table, name) for name in sorted({f"{row[0]} {row[1]}".strip().upper() for row in rows}))
    sql = "SELECT seq, key, body FROM readings"
    yield from (("readings", str(key).upper()) for _, key, _ in set(db.execute(sql)) - set(rebuilt.execute(sql)))


def _rebuilt(db: Database, stop: int | None, readings: list[tuple[int, Filing]]) -> Database:
    fresh = _in_memory()
    create_tables(fresh)
    entries = db.execute("SELECT * FROM ledger WHERE ?1 IS NULL OR seq < ?1", [stop])
    fresh.conn.executemany("INSERT INTO ledger VALUES (?, ?, ?, ?, ?)", entries)
    for seq, filing in readings:
        keep_reading(fresh, seq, filing)
    derived.refresh(fresh, {filing.name for _, filing in readings})
    return fresh


def _in_memory() -> Database:
    return Database(sqlite3.connect(":memory:", isolation_level=None), execute_plugins=False)
