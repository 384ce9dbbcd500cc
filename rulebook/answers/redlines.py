"""The answer of `redline`."""

from collections.abc import Iterable
from datetime import date
from typing import TypedDict

from rulebook import timeline
from rulebook.answers.filings import Provenance, provenance
from rulebook.answers.versions import Shown, show
from rulebook.dates import spell
from rulebook.errors import RulebookError
from rulebook.model import Kind, Op, Span, Wording
from rulebook.redline.diff import diff
from rulebook.spans import merged
from rulebook.store.record import Number, Record


class Change(TypedDict):
    op: str
    text: str
    inferred: bool


class ClauseRedline(TypedDict):
    number: str
    kind: str
    label: list[Change]
    heading: list[Change]
    text: list[Change]
    changed: bool


Dates = TypedDict("Dates", {"from": str, "to": str})


class Redline(Dates, Provenance):
    citation: str
    changed: bool
    old: Shown
    new: Shown
    changes: list[Change]
    clauses: list[ClauseRedline]
    #: Clauses that the record reaches on only one of the two days. They are left out, not shown as edits.
    gaps: list[str]


def redline(record: Record, number: Number, start: date, end: date) -> Redline:
    if start > end:
        raise RulebookError(f"--from ({spell(start)}) is later than --to ({spell(end)}). Give the earlier date first.")
    family = record.family(number)
    old, new = timeline.standing(family, start), timeline.standing(family, end)
    if old.earliest:
        raise RulebookError(
            f"The text of {number.citation} on {spell(start)} is unknown, so there is nothing to compare with. "
            f"The record begins on {spell(old.earliest)}: give that date or a later one, or add an earlier filing."
        )
    before, after = (
        {version.number: wording for version, wording in found.in_force if version.number not in old.gaps}
        for found in (old, new)
    )
    kinds = {version.number: version.kind for found in (old, new) for version, _ in found.in_force}
    wordings = before | after
    order = sorted(wordings, key=lambda own: (own.casefold() != number.number.casefold(), wordings[own].order))
    clauses = [_clause(own, kinds[own], before.get(own), after.get(own)) for own in order]
    return {
        "citation": number.citation,
        "from": start.isoformat(),
        "to": end.isoformat(),
        "changed": any(clause["changed"] for clause in clauses),
        "old": show(record, number, start),
        "new": show(record, number, end),
        "changes": changes(merged(span for clause in clauses for span in _printed(clause))),
        "clauses": clauses,
        "gaps": [f"{number.exchange} {gap}" for gap in old.gaps],
        **provenance(unofficial=old.unofficial or new.unofficial),
    }


def changes(spans: Iterable[Span]) -> list[Change]:
    return [{"op": span.op.value, "text": span.text, "inferred": span.inferred} for span in spans]


def spans_of(found: Iterable[Change]) -> list[Span]:
    return [Span(Op(change["op"]), change["text"], change["inferred"]) for change in found]


def _clause(number: str, kind: Kind, before: Wording | None, after: Wording | None) -> ClauseRedline:
    label, heading, text = (
        diff(getattr(before, part, ""), getattr(after, part, "")) for part in ("label", "heading", "text")
    )
    if before and after:  # a label is typography: "10N06" and "10N06." are one number
        label = (Span(Op.KEEP, after.label),)
    return {
        "number": number,
        "kind": kind.value,
        "label": changes(label),
        "heading": changes(heading),
        "text": changes(text),
        "changed": any(span.op is not Op.KEEP for span in (*label, *heading, *text)),
    }


def _printed(clause: ClauseRedline) -> list[Span]:
    label, heading, text = spans_of(clause["label"]), spans_of(clause["heading"]), spans_of(clause["text"])
    ops = {span.op for span in label + heading + text}
    whole = ops.pop() if len(ops) == 1 else Op.KEEP
    joint = "\t" if clause["kind"] == Kind.TERM else "\n" if heading else " "
    after_label, after_heading = " " if label and heading else "", joint if text and (label or heading) else ""
    return [*label, Span(whole, after_label), *heading, Span(whole, after_heading), *text, Span(whole, "\n")]
