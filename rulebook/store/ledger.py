"""Appends to the ledger, and brings the derived tables up to date with what was appended."""

import hashlib
from datetime import UTC, datetime

from sqlite_utils import Database

from rulebook import timeline
from rulebook.dates import iso
from rulebook.model import Filing, Overrides, Statement
from rulebook.parsing.numbering import parents
from rulebook.store.codec import decode, encode
from rulebook.store.record import Record


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def append(db: Database, action: str, details: object) -> int:
    """Add an entry, chained to the one before it, and return its number. Call it inside `writing`."""
    last = db.execute("SELECT seq, hash FROM ledger ORDER BY seq DESC LIMIT 1").fetchone()
    seq, previous = (last[0] + 1, last[1]) if last else (1, "")
    entry = {"seq": seq, "recorded_at": datetime.now(UTC).isoformat(), "action": action, "details": encode(details)}
    db.table("ledger").insert(entry | {"hash": digest(encode([previous, *entry.values()]).encode())})
    return int(seq)


def keep_file(db: Database, content: bytes) -> str:
    sha256 = digest(content)
    db.table("files").insert({"sha256": sha256, "content": content}, ignore=True)
    return sha256


def add_filing(db: Database, filing: Filing, file: str, content: bytes, overrides: Overrides) -> None:
    """Record a file and the user's options. The filing takes the place of any other of its name."""
    sha256, key = keep_file(db, content), filing.name.casefold()
    seq = append(db, "add", {"file": file, "sha256": sha256, "options": overrides})

    touched = {row[0] for row in db.execute("SELECT key FROM statements WHERE filing = ?", [key])}
    db.table("statements").delete_where("filing = ?", [key])
    db.table("filings").insert(
        {"key": key, "seq": seq, "sha256": sha256, "file": file, "body": encode(filing)}, replace=True
    )
    exchange, statements = str(filing.exchange), timeline.statements(filing)
    db.table("statements").insert_all(
        {
            "exchange": exchange,
            "key": said.number.casefold(),
            "filing": key,
            "ends": not said.after,
            "body": encode(said),
        }
        for said in statements
    )
    record = Record(db)
    for said in statements:
        touched.add(said.number.casefold())
        if not said.after:
            touched.update(record.keys_under(exchange, said.number.casefold(), said.kind))
    _derive(db, exchange, touched)


def _derive(db: Database, exchange: str, keys: set[str]) -> None:
    def said_of(key: str, where: str = "1") -> list[Statement]:
        rows = db.execute(f"SELECT body FROM statements WHERE exchange = ? AND key = ? AND {where}", [exchange, key])
        return [decode(Statement, body) for (body,) in rows]

    tables: dict[str, list[dict[str, object]]] = {"clauses": [], "versions": [], "disagreements": []}
    for key in sorted(keys):
        for table in tables:
            db.execute(f"DELETE FROM {table} WHERE exchange = ? AND key = ?", [exchange, key])
        if not (statements := said_of(key)):
            continue
        latest = max(statements, key=lambda said: (said.chapter is not None, said.effective, said.filing))
        chapter = latest.chapter.casefold() if latest.chapter else None
        above = {*parents(key), chapter or key}
        versions = timeline.derive(statements, [said for it in sorted(above - {key}) for said in said_of(it, "ends")])
        own = {doubt for said in statements for doubt in said.doubts}
        raised = dict.fromkeys(doubt for version in versions for doubt in version.doubts if doubt not in own)
        at = {"exchange": exchange, "key": key}
        tables["clauses"].append({**at, "number": latest.number, "kind": latest.kind.value, "chapter": chapter})
        tables["versions"] += [
            {**at, "first_day": iso(version.start), "last_day": iso(version.end), "body": encode(version)}
            for version in versions
        ]
        tables["disagreements"] += [{**at, "body": encode(doubt)} for doubt in raised]
    for table, new_rows in tables.items():
        db.table(table).insert_all(new_rows)
