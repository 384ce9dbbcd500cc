"""Each filing as it was read when it was added or last rebuilt, and as people's decisions leave it."""

import json
from dataclasses import dataclass, replace

from sqlite_utils import Database

from rulebook.model import Decision, Filing, Overrides
from rulebook.store.codec import decode
from rulebook.timeline.decisions import decided


@dataclass(frozen=True, slots=True)
class Current:
    filing: Filing
    #: The ledger's entry that added it.
    seq: int
    sha256: str
    file: str


def keep(db: Database, seq: int, key: str, body: str) -> None:
    db.execute("INSERT INTO readings VALUES (?, ?, ?)", [seq, key, body])


def body_of(db: Database, seq: int) -> bytes:
    """As it is hashed."""
    return bytes(db.execute("SELECT CAST(body AS BLOB) FROM readings WHERE seq = ?", [seq]).fetchone()[0])


def key_of(body: bytes) -> str:
    return decode(Filing, body.decode()).name.casefold()


def keys(db: Database) -> list[str]:
    return [key for (key,) in db.execute("SELECT DISTINCT key FROM readings ORDER BY key")]


def options(db: Database, seq: int) -> Overrides:
    """Those that a file was added with."""
    sql = "SELECT json_extract(details, '$.options') FROM ledger WHERE seq = ?"
    return decode(Overrides, db.execute(sql, [seq]).fetchone()[0])


def as_read(db: Database, key: str) -> Current:
    """Before any decision."""
    sql = """SELECT ledger.seq, body, ledger.details FROM readings JOIN ledger own ON own.seq = readings.seq
             JOIN ledger ON ledger.seq = coalesce(json_extract(own.details, '$.of'), own.seq)
             WHERE key = ? ORDER BY readings.seq DESC LIMIT 1"""
    seq, body, details = db.execute(sql, [key]).fetchone()
    entry = json.loads(details)
    return Current(decode(Filing, body), seq, entry["sha256"], entry["file"])


def current(db: Database, key: str) -> Current:
    found = as_read(db, key)
    # A decision on a sample does not carry over to the real filing that takes its place.
    sql = """SELECT seq, recorded_at, details FROM ledger
             WHERE action = 'decide' AND seq > ? AND json_extract(details, '$.filing') = ? ORDER BY seq"""
    made = db.execute(sql, [found.seq, found.filing.name])
    decisions = [replace(decode(Decision, it), number=number, at=at) for number, at, it in made]
    return replace(found, filing=decided(found.filing, decisions))
