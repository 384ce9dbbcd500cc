"""The answer of `review`."""

import hashlib
from dataclasses import replace
from typing import TypedDict

from rulebook.model import Doubt, Filing
from rulebook.store.record import Record


class DoubtAnswer(TypedDict):
    id: str
    kind: str
    filing: str | None
    clause: str | None
    message: str
    severity: str
    side: str | None
    line: int | None
    page: int | None
    unofficial: bool


def doubt_answer(doubt: Doubt, exchange: str | None, *, unofficial: bool) -> DoubtAnswer:
    # No line or file name goes into the id, so another copy of the same filing has the same ids.
    identity = "\0".join((doubt.filing or "", doubt.clause or "", doubt.kind, doubt.message))
    return {
        "id": hashlib.sha256(identity.encode()).hexdigest()[:8],
        "kind": doubt.kind.value,
        "filing": doubt.filing,
        "clause": f"{exchange} {doubt.clause}" if exchange and doubt.clause else doubt.clause,
        "message": doubt.message,
        "severity": "doubtful" if doubt.grave else "note",
        "side": doubt.side.value if doubt.side else None,
        "line": doubt.line,
        "page": doubt.page,
        "unofficial": unofficial,
    }


def doubts_of(filing: Filing, disagreements: list[Doubt]) -> list[DoubtAnswer]:
    """A filing's own doubts, and those that it raises against the rest of the record."""
    name = filing.name if filing.exchange else None
    doubts = [replace(doubt, filing=name) for doubt in filing.doubts]
    doubts += [doubt for doubt in disagreements if doubt.filing == name]
    return [doubt_answer(doubt, filing.exchange, unofficial=filing.unofficial) for doubt in doubts]


def review(record: Record) -> list[DoubtAnswer]:
    """Those that put words in question come first."""
    disagreements = record.disagreements()
    doubts = [doubt for stored in record.filings() for doubt in doubts_of(stored.filing, disagreements)]
    return sorted(doubts, key=lambda doubt: doubt["severity"] == "note")
