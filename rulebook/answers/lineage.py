"""The history of a clause, through its changes of number."""

from collections.abc import Iterator
from datetime import date

from rulebook import timeline
from rulebook.model import Version
from rulebook.store.record import Number, Record
from rulebook.timeline import Standing


def lineage(record: Record, number: Number) -> list[tuple[Number, Standing]]:
    """Of the last clause to have had a number: each text, oldest first, under the number that it then had."""
    worded = [version for version in record.family(number)[0] if version.wording]
    stays = [(number, _stay(record, number, (worded[-1].start or date.min) if worded else date.max))]
    while (arrival := stays[0][1][0]) and (old := _other(record, stays[0][0], arrival.renumbered_from)):
        stays.insert(0, (old, _stay(record, old, date.fromordinal((arrival.start or date.max).toordinal() - 1))))
    while (leaving := stays[-1][1][1]) and (new := _other(record, stays[-1][0], leaving.renumbered_as)):
        stays.append((new, _stay(record, new, leaving.start or date.max)))
    return [(own, found) for own, stay in stays for found in _within(record, own, *stay)]


def number_on(record: Record, number: Number, day: date) -> Number:
    """What the last clause to have had a number was numbered on a day."""
    found = lineage(record, number)
    return next((own for own, it in found if day <= (it.last_day or date.max)), found[-1][0] if found else number)


def _stay(record: Record, number: Number, day: date) -> tuple[Version | None, Version | None]:
    """The last time, up to a day, that a number changed hands; and the next time."""
    changes = [it for it in record.family(number)[0] if it.start and (it.renumbered_from or it.renumbered_as)]
    earlier = [it for it in changes if (it.start or date.min) <= day]
    return (earlier[-1] if earlier else None), next(iter(changes[len(earlier) :]), None)


def _other(record: Record, number: Number, other: str | None) -> Number | None:
    return record.cited(f"{number.exchange} {other}") if other else None


def _within(record: Record, number: Number, first: Version | None, following: Version | None) -> Iterator[Standing]:
    start, stop = (first.start if first else None) or date.min, following.start if following else None
    for found in timeline.history(record.family(number)):
        last = found.last_day or date.max
        if start <= last and (stop is None or last < stop):
            yield found
