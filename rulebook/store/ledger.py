"""The ledger: entries are appended, each chained to the one before, and never changed."""

import hashlib
from datetime import UTC, datetime

from sqlite_utils import Database

from rulebook.model import Decision, Filing, Overrides
from rulebook.store import derived, readings
from rulebook.store.codec import encode

ADD, DECIDE = "add", "decide"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def append(db: Database, action: str, details: object) -> int:
    """Add an entry, and return its number. Call it inside `writing`."""
    last = db.execute("SELECT seq, hash FROM ledger ORDER BY seq DESC LIMIT 1").fetchone()
    seq, previous = (last[0] + 1, last[1]) if last else (1, "")
    entry = {"seq": seq, "recorded_at": datetime.now(UTC).isoformat(), "action": action, "details": encode(details)}
    db.table("ledger").insert(entry | {"hash": chained(previous, *entry.values())})
    return int(seq)


def keep_file(db: Database, content: bytes) -> str:
    sha256 = digest(content)
    db.table("files").insert({"sha256": sha256, "content": content}, ignore=True)
    return sha256


def add_filing(db: Database, filing: Filing, file: str, content: bytes, overrides: Overrides) -> None:
    """Record a file and the user's options. The filing takes the place of any other of its name."""
    seq = append(db, ADD, {"file": file, "sha256": keep_file(db, content), "options": overrides})
    readings.keep_reading(db, seq, filing)
    derived.refresh(db, [filing.name])


def decide(db: Database, decision: Decision) -> int:
    seq = append(db, DECIDE, decision)
    derived.refresh(db, [decision.filing])
    return seq


def chained(previous: str, *entry: object) -> str:
    return digest(encode([previous, *entry]).encode())
