"""How a text came to be: the filings, their dates, what each changed, and the period of each clause."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cache

from rulebook.exports.akn import SOURCE, akn
from rulebook.exports.akn.identifiers import work
from rulebook.exports.names import slug
from rulebook.exports.xml import Element
from rulebook.model import Filing, Version
from rulebook.store.record import Record
from rulebook.timeline import Family

#: A day, and the filing that speaks of it.
_Event = tuple[date, str]


class Lifecycle:
    """The events are all those on record. The modifications are those that the text of the day has had."""

    def __init__(self, record: Record, exchange: str, family: Family, day: date) -> None:
        self._record, self._exchange, self._family, self._day = record, exchange, family, day
        self._filing = cache(self._read)
        #: What each event does to the cited clause itself, and to any clause.
        self._own: dict[_Event, str | None] = {}
        self._changes: defaultdict[_Event, list[tuple[str | None, Version]]] = defaultdict(list)
        for versions in family:
            for earlier, version in zip([None, *versions], versions, strict=False):
                for event in self._events_of(version):
                    self._changes[event].append((change := _change(earlier, version), version))
                    if versions is family[0]:
                        self._own[event] = change
        spans = {versions[0].number.casefold(): _span(versions, day) for versions in family}
        self._spans = {number: span for number, span in spans.items() if span}
        self._periods = {span: f"period_{at}" for at, span in enumerate(dict.fromkeys(self._spans.values()), 1)}
        events = {*self._changes, *(event for span in self._periods for event in span if event)}
        self._events = {event: f"event_{at}" for at, event in enumerate(sorted(events), 1)}

    @property
    def periods(self) -> dict[str, str]:
        """Of each clause in force, by its number in lower case."""
        return {number: f"#{self._periods[span]}" for number, span in self._spans.items()}

    def elements(self, addresses: Mapping[str, str]) -> list[Element]:
        """`addresses` has that of each clause, by its number in lower case."""
        modifications = akn.if_any("passiveModifications", self._modifications(addresses))
        return [
            *akn.if_any("lifecycle", map(self._event, self._events), source=SOURCE),
            *akn.if_any("analysis", modifications, source=SOURCE),
            *akn.if_any("temporalData", self._groups(), source=SOURCE),
        ]

    def references(self) -> Iterator[Element]:
        versions = (version for versions in self._family for version in versions if version.start)
        for name in sorted({name for it in versions for name in (it.filing, *it.merged_with)}):
            filing = self._filing(name)
            address = work("filing", self._exchange, filing.dated or filing.effective or self._day, name)
            yield akn("passiveRef", eId=_filing_id(name), href=address, showAs=name)

    def _read(self, name: str) -> Filing:
        stored = self._record.filing(name)
        assert stored is not None
        return stored.filing

    def _events_of(self, version: Version) -> Iterator[_Event]:
        if version.takes_effect and version.start:
            yield version.start, version.filing
            for filing in map(self._filing, version.merged_with):
                if any(
                    filing.effective_for(it) == version.start for it in filing.clauses if it.number == version.number
                ):
                    yield version.start, filing.name

    def _event(self, event: _Event) -> Element:
        amends = any(change for change, _ in self._changes.get(event, ()))
        kind = {"insertion": "generation", "repeal": "repeal"}.get(self._own.get(event) or "", "amendment")
        return akn(
            "eventRef",
            eId=self._events[event],
            date=event[0].isoformat(),
            source=f"#{_filing_id(event[1])}",
            type=kind if amends else None,
            refersTo=None if amends else "#onRecord",
        )

    def _modifications(self, addresses: Mapping[str, str]) -> Iterator[Element]:
        past = (event for event in self._events if event[0] <= self._day)
        changes = ((event, *it) for event in past for it in self._changes.get(event, ()) if it[0])
        for at, (event, change, version) in enumerate(changes, 1):
            was = addresses.get((version.renumbered_from or "").casefold())
            yield akn(
                "textualMod",
                akn("source", href=f"#{_filing_id(event[1])}"),
                akn("destination", href=addresses[version.number.casefold()]),
                *([akn("previous", href=was)] if was else []),
                eId=f"pmod_{at}",
                type=change,
                period=f"#since_{self._events[event]}",
            )

    def _groups(self) -> Iterator[Element]:
        for span, name in self._periods.items():
            yield self._group(name, *span)
        for event, name in self._events.items():
            if event[0] <= self._day and any(change for change, _ in self._changes.get(event, ())):
                yield self._group(f"since_{name}", event, None)

    def _group(self, name: str, *span: _Event | None) -> Element:
        start, end = (event and f"#{self._events[event]}" for event in span)
        return akn("temporalGroup", akn("timeInterval", start=start, end=end, refersTo="#inForce"), eId=name)


def _filing_id(name: str) -> str:
    return f"filing_{slug(name)}"


def _change(earlier: Version | None, version: Version) -> str | None:
    """None where a filing only shows a text, and not what stood before it."""
    if version.renumbered_from or (version.renumbered_as and not version.wording):
        return "renumbering"
    if version.wording is None:
        return "repeal"
    if earlier is None:
        return None
    return "substitution" if earlier.wording and not version.renumbered_as else "insertion"


def _span(versions: Sequence[Version], day: date) -> tuple[_Event | None, _Event | None] | None:
    """The events that begin and end the wording of a day. If its beginning is not on record, its evidence begins it."""
    at = next((at for at, it in enumerate(versions) if it.covers(day) and it.wording), None)
    if at is None:
        return None
    edges = [
        index
        for index, it in enumerate(versions)
        if not index or it.takes_effect or it.wording != versions[index - 1].wording
    ]
    first = versions[max(it for it in edges if it <= at)]
    following = next((versions[it] for it in edges if it > at), None)
    start, end = ((it.start, it.filing) if it and it.start else None for it in (first, following))
    return start, end
