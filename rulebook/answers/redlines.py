"""The answer of `redline`."""

from dataclasses import replace
from datetime import date
from typing import TypedDict

from rulebook import timeline
from rulebook.answers.lineage import number_on
from rulebook.answers.marks import Marked, marked
from rulebook.answers.provenance import Provenance, provenance
from rulebook.answers.versions import Shown, show
from rulebook.dates import require_order, spell
from rulebook.errors import RulebookError
from rulebook.redline.compare import Manner, compare
from rulebook.store.record import Number, Record

Dates = TypedDict("Dates", {"from": str, "to": str})


class Redline(Dates, Marked, Provenance):
    citation: str
    old: Shown
    new: Shown
    #: Clauses that the record reaches on only one of the two days. They are left out, not shown as edits.
    gaps: list[str]


def redline(record: Record, number: Number, start: date, end: date) -> Redline:
    require_order(start, end)
    was, now = (number_on(record, number, day) for day in (start, end))
    old, new = timeline.standing(record.family(was), start), timeline.standing(record.family(now), end)
    if old.earliest:
        raise RulebookError(
            f"The text of {number.citation} on {spell(start)} is unknown, so there is nothing to compare with. "
            f"The record begins on {spell(old.earliest)}: give that date or a later one, or add an earlier filing."
        )
    members = tuple(version for version in new.members if version.number not in old.gaps)
    new = replace(new, head=old.head and new.head, members=members)
    return {
        "citation": number.citation,
        "from": start.isoformat(),
        "to": end.isoformat(),
        **marked(compare(old.printed, new.printed, manner=Manner(columns=True))),
        "old": show(record, was, start),
        "new": show(record, now, end),
        "gaps": [f"{number.exchange} {gap}" for gap in old.gaps],
        **provenance(unofficial=old.unofficial or new.unofficial),
    }
