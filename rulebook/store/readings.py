"""Each filing as it was read when it was recorded, and as people's decisions leave it."""

import json
from dataclasses import dataclass, replace

from sqlite_utils import Database

from rulebook import timeline
from rulebook.model import Decision, Filing
from rulebook.store.codec import decode, encode


@dataclass(frozen=True, slots=True)
class Current:
    filing: Filing
    #: The ledger's entry that added it.
    seq: int
    sha256: str
    file: str


def keep_reading(db: Database, seq: int, filing: Filing) -> None:
    db.execute("INSERT INTO readings VALUES (?, ?, ?)", [seq, filing.name.casefold(), encode(filing)])


def current(db: Database, key: str) -> Current:
    sql = "SELECT seq, body, details FROM readings JOIN ledger USING (seq) WHERE key = ? ORDER BY seq DESC"
    seq, body, details = db.execute(sql, [key]).fetchone()
    filing, entry = decode(Filing, body), json.loads(details)
    # A decision on a sample does not carry over to the real filing that takes its place.
    sql = """SELECT seq, recorded_at, details FROM ledger
             WHERE action = 'decide' AND seq > ? AND json_extract(details, '$.filing') = ? ORDER BY seq"""
    made = db.execute(sql, [seq, filing.name])
    filing = timeline.decided(filing, [replace(decode(Decision, it), number=number, at=at) for number, at, it in made])
    return Current(filing, seq, entry["sha256"], entry["file"])
