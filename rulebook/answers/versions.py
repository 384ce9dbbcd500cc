"""The answers of `show`, `history` and `list`."""

from datetime import date
from typing import TypedDict

from rulebook import timeline
from rulebook.answers.doubts import DoubtAnswer, doubt_answer
from rulebook.answers.filings import Lines, Provenance, lines, provenance
from rulebook.answers.summaries import Summaries
from rulebook.dates import DAY, iso, spell
from rulebook.model import Certainty, Doubt, DoubtKind, Kind, Status, Version
from rulebook.parsing.numbering import order_of
from rulebook.prose import series
from rulebook.store.record import Number, Record
from rulebook.timeline import Standing

Period = TypedDict("Period", {"from": str | None, "until": str | None})


class VersionAnswer(Period, Provenance):
    citation: str
    certainty: str | None
    heading: str | None
    text: str | None
    filing: str
    filings: list[str]
    source: Lines
    doubts: list[DoubtAnswer]


class Shown(VersionAnswer):
    on: str
    status: str
    reason: str
    on_record_from: str | None
    gaps: list[str]
    complete: bool


class Listed(Period, Provenance):
    citation: str
    number: str
    kind: str
    chapter: str | None
    heading: str | None
    on: str
    status: str
    certainty: str | None
    filing: str
    #: Where it is a summary that a later rule has overtaken, the sentence that says so.
    overtaken: str | None


def show(record: Record, number: Number, day: date) -> Shown:
    found = timeline.standing(record.family(number), day)
    overtaken = Summaries(record).overtaken(number.exchange, found.versions, day)
    return {
        **_version(number, found, overtaken),
        "on": day.isoformat(),
        "status": found.status.value,
        "reason": reason(number, found, overtaken),
        "on_record_from": iso(found.earliest),
        "complete": not found.gaps and not found.abridged,
        "gaps": [f"{number.exchange} {gap}" for gap in found.gaps] if found.status is Status.IN_FORCE else [],
    }


def history(record: Record, number: Number) -> list[VersionAnswer]:
    summaries = Summaries(record)
    return [
        _version(number, found, summaries.overtaken(number.exchange, found.versions, found.last_day))
        for found in timeline.history(record.family(number))
    ]


def contents(record: Record, day: date) -> list[Listed]:
    """All that can be cited, in the order of the rulebook. Each entry speaks of its own text only."""
    numbers, versions = record.numbers(), record.all_versions()
    summaries = Summaries(record)
    chapters = {(it.exchange, it.number.casefold()): it.number for it in numbers if it.kind is Kind.CHAPTER}
    entries: list[tuple[tuple[object, ...], Listed]] = []
    for number in numbers:
        own = versions[number.exchange, number.number.casefold()]
        found = timeline.standing([own], day)
        wording = next(version.wording for version in reversed(own) if version.wording)
        chapter = chapters.get((number.exchange, number.chapter or ""))
        place = (number.kind in (Kind.TABLE, Kind.TERM), order_of(number.chapter or ""), wording.order)
        entry: Listed = {
            "citation": number.citation,
            "number": number.number,
            "kind": number.kind.value,
            "chapter": chapter,
            "heading": found.heading or wording.heading,
            "on": day.isoformat(),
            "status": found.status.value,
            "certainty": _certainty(found),
            "from": iso(found.first_day),
            "until": iso(found.last_day),
            "filing": found.basis.filing,
            "overtaken": next((it.message for it in summaries.overtaken(number.exchange, found.versions, day)), None),
            **provenance(unofficial=found.unofficial),
        }
        entries.append(((number.exchange, number.kind.is_part, *place), entry))
    return [entry for _, entry in sorted(entries, key=lambda pair: pair[0])]


def reason(number: Number, found: Standing, overtaken: list[Doubt]) -> str:
    """Why the answer is what it is, in sentences that can be quoted with it."""
    basis = found.basis
    if found.earliest:
        return f"The record does not reach this date. The earliest text on record is that of {spell(found.earliest)}."
    if found.status is Status.NOT_IN_FORCE:
        return _absence(number, found.head or basis)
    if number.kind.is_part:
        return f"This is a part of {basis.filing}, not a rule."
    sentences = [_grounds(found)]
    if found.last_day:
        sentences.append(f"{found.ended_by} changes it from {spell(found.last_day + DAY)}.")
    elif not overtaken:
        sentences.append("No later change is on record.")
    sentences += [it.message if it.clause == number.number else f"{it.clause}: {it.message}" for it in overtaken]
    if found.gaps:
        sentences.append(f"The record does not reach this date for {series(found.gaps)}, so the text is incomplete.")
    if found.abridged:
        sentences.append(f"No filing on record prints all of {series(found.abridged)}, so the text may be incomplete.")
    if number.kind is Kind.CHAPTER:
        sentences.append("The chapter may have clauses that no filing on record prints.")
    return " ".join(sentences)


def _grounds(found: Standing) -> str:
    weakest = [version for version in found.evidence if version.certainty is found.certainty]
    filings = series(dict.fromkeys(version.filing for version in weakest))
    if found.certainty is Certainty.DOUBTFUL:
        return f"The words are in question: see the doubts, and read {filings} in the original before you rely on them."
    if found.certainty is Certainty.INFERRED:
        if any(DoubtKind.UNMARKED_CHANGE in {it.kind for it in version.doubts} for version in weakest):
            return f"{filings} gives this text, but a later filing suggests that it changed on a day not on record."
        return f"It rests on the old text shown in {filings}; no filing on record says when that began."
    if found.first_day:
        supplied = ", a date that was supplied when it was added" if found.basis.date_supplied else ""
        return f"{found.basis.filing} gives this text from {spell(found.first_day)}{supplied}."
    return f"It stands in {filings}; no filing on record says when it began."


def _absence(number: Number, version: Version) -> str:
    if version.start is None:
        assert version.end is not None
        return f"It was not yet adopted: {version.filing} adds it from {spell(version.end + DAY)}."
    fate = f"renumbered it as {number.exchange} {version.renumbered_as}" if version.renumbered_as else "repealed it"
    return f"{version.filing} {fate} from {spell(version.start)}."


def _certainty(found: Standing) -> str | None:
    return None if found.status is Status.UNKNOWN else found.certainty.value


def _version(number: Number, found: Standing, notes: list[Doubt]) -> VersionAnswer:
    worded = bool(found.in_force)
    return {
        "citation": number.citation,
        "certainty": _certainty(found),
        "heading": found.heading if worded else None,
        "text": found.text if worded else None,
        "from": iso(found.first_day),
        "until": iso(found.last_day),
        "filing": found.basis.filing,
        "filings": sorted({version.filing for version in found.evidence}),
        "source": lines(found.source),
        "doubts": [doubt_answer(doubt, number.exchange, unofficial=found.unofficial) for doubt in found.doubts + notes],
        **provenance(unofficial=found.unofficial),
    }
