"""Cross-references, resolved by date."""

from collections.abc import Iterable
from datetime import date
from typing import TypedDict

from rulebook import timeline, words
from rulebook.model import Clause, Filing, Status, Version
from rulebook.numbers import parents
from rulebook.parsing.references import find_references
from rulebook.store.record import Number, Record

#: A rule that is merely not on record is no fault.
_BROKEN = ("reserved", "repealed", "renumbered", "not-yet-adopted")


class ReferenceAnswer(TypedDict):
    #: The clause that has the reference, and what it cites.
    clause: str
    cites: str
    #: `in-force`, `not-on-record`, `unknown`, or one of those that make it broken.
    status: str
    broken: bool
    renumbered_as: str | None


def references(record: Record, exchange: str, versions: list[Version], day: date) -> list[ReferenceAnswer]:
    cited = cited_in(exchange, versions)
    return [resolved(record, f"{exchange} {own}", owner, number, day) for own, owner, number in cited]


def cited_in(exchange: str, versions: Iterable[Version]) -> list[tuple[str, str, str]]:
    """The number of each clause that has a reference, and the exchange and number that it cites."""
    cited = (
        (version.number, found.exchange or exchange, found.number)
        for version in versions
        if version.wording and not version.kind.is_part
        for found in find_references(version.wording.text, version.number)
    )
    return list(dict.fromkeys(cited))


def of_filing(record: Record, filing: Filing) -> tuple[list[ReferenceAnswer], list[ReferenceAnswer]]:
    """From its date: the references to what it changes; and the broken ones among those and in its own text."""
    exchange, incoming, own = str(filing.exchange), [], []
    days = {filing.effective_for(clause) or date.max for clause in filing.clauses}
    for day in sorted(days):
        clauses = [it for it in filing.clauses if (filing.effective_for(it) or date.max) == day and not it.kind.is_part]
        moves = _moves(record, exchange, clauses, day)
        changed = {it.number for one in clauses if one.before != one.after for it in (one.before, one.after) if it}
        # To cite a rule is to cite its paragraphs.
        numbers = changed | moves.keys() | {above for number in changed for above in parents(number)}
        wanted = {f"{exchange} {number}".casefold() for number in numbers}
        for owner, version in record.citing(exchange, numbers | {it.removesuffix(".00") for it in numbers}, day):
            found = (it for it in references(record, owner, [version], day) if it["cites"].casefold() in wanted)
            amended = next((it for it in clauses if it.number == version.number and owner == exchange), None)
            incoming += [_left_behind(it, exchange, moves, amended) for it in found]
        printed = (cited_number(record, exchange, it.after.number) for it in clauses if it.after)
        heads = (timeline.standing([record.versions(number)], day) for number in printed if number)
        own += references(record, exchange, [it.head for it in heads if it.head and not it.earliest], day)
    broken = {(it["clause"], it["cites"]): it for it in incoming + own if it["broken"]}
    return incoming, list(broken.values())


def _moves(record: Record, exchange: str, clauses: list[Clause], day: date) -> dict[str, str]:
    """Each old number with its new one, the paragraphs that are not printed included."""
    moved = (cited_number(record, exchange, it.number) for it in clauses if it.before and it.before.number != it.number)
    versions = (version for number in moved if number for own in record.family(number) for version in own)
    return {it.renumbered_from: it.number for it in versions if it.renumbered_from and it.start == day}


def _left_behind(
    found: ReferenceAnswer, exchange: str, moves: dict[str, str], amended: Clause | None
) -> ReferenceAnswer:
    """Broken if it is unchanged while its clause moves, even though another clause now has that number."""
    old = found["cites"].removeprefix(f"{exchange} ")
    if old not in moves:
        return found
    if amended:
        before, after = (
            {it.number for it in find_references(side.text, side.number)} if side else set()
            for side in (amended.before, amended.after)
        )
        if old not in before or moves[old] in after - before:
            return found
    return {**found, "status": "renumbered", "broken": True, "renumbered_as": f"{exchange} {moves[old]}"}


def cited_number(record: Record, exchange: str, number: str) -> Number | None:
    return record.cited(f"{exchange} {number}") or next(
        (it for spelling in (number, f"{number}.00") for it in record.numbered(spelling) if it.exchange == exchange),
        None,
    )


def resolved(record: Record, clause: str, exchange: str, cited: str, day: date) -> ReferenceAnswer:
    number = cited_number(record, exchange, cited)
    found = timeline.standing(record.family(number), day) if number else None
    head = found.head if found else None
    if found is None or found.status is Status.UNKNOWN:
        status = "unknown" if found else "not-on-record"
    elif found.status is Status.IN_FORCE:
        status = "reserved" if words.is_reserved(found.heading, found.text) else "in-force"
    else:
        status = "not-yet-adopted" if not (head and head.start) else "renumbered" if head.renumbered_as else "repealed"
    moved = f"{exchange} {head.renumbered_as}" if head and status == "renumbered" else None
    cites = number.citation if number else f"{exchange} {cited}"
    return {"clause": clause, "cites": cites, "status": status, "broken": status in _BROKEN, "renumbered_as": moved}
