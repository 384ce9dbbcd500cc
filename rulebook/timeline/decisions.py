"""A filing as people's decisions leave it."""

from collections.abc import Sequence
from dataclasses import replace

from rulebook.model import Action, Clause, Decision, Doubt, Filing, Side
from rulebook.redline.diff import diff


def decided(filing: Filing, decisions: Sequence[Decision]) -> Filing:
    """In the order that they were made. One that is undone stays on record, and has no effect."""
    undone = {it.undoes: it.number for it in decisions if it.action is Action.UNDO}
    decisions = [replace(it, undone_by=undone.get(it.number)) for it in decisions]
    for decision in decisions:
        if decision.undone_by is None:
            filing = _apply(filing, decision)
    return replace(filing, decisions=tuple(decisions))


def with_texts(clause: Clause, before: str | None, after: str | None) -> Clause:
    """With other words on either side, and marks to match."""
    old = clause.before if before is None else replace(clause.before or clause.latest, text=before)
    new = clause.after if after is None else replace(clause.after or clause.latest, text=after)
    clean = clause.clean and old is None
    marks = diff(*(it.text if it else "" for it in (new if clean else old, new)))
    return replace(clause, before=old, after=new, text_marks=marks, clean=clean, signpost=False, excerpts=())


def _apply(filing: Filing, decision: Decision) -> Filing:
    match decision.action:
        case Action.WITHDRAW:
            return replace(filing, withdrawn=True)
        case Action.RESCHEDULE:
            return _rescheduled(filing, decision)
        case Action.CORRECT | Action.ACCEPT:
            filing = _corrected(filing, decision)
    return replace(
        filing, doubts=tuple(it for it in filing.doubts if replace(it, filing=filing.name).id != decision.doubt)
    )


def _rescheduled(filing: Filing, decision: Decision) -> Filing:
    def moved(clause: Clause) -> Clause:
        planned = clause.planned or filing.effective_for(clause)
        return replace(clause, planned=planned, effective=decision.day if decision.clauses else None)

    clauses = tuple(moved(it) if decision.concerns(it.number) else it for it in filing.clauses)
    return replace(filing, clauses=clauses, effective=filing.effective if decision.clauses else decision.day)


def _corrected(filing: Filing, decision: Decision) -> Filing:
    def corrected(clause: Clause) -> Clause:
        against = decision.against if decision.after is not None else clause.against
        return replace(with_texts(clause, decision.before, decision.after), against=against)

    sides = {side for side, text in zip(Side, (decision.before, decision.after), strict=True) if text is not None}
    clean = any(it.clean for it in filing.clauses if it.number in decision.clauses)
    left = (
        _left_open(it, set(Side) if clean else sides) if it.clause in decision.clauses else it for it in filing.doubts
    )
    clauses = tuple(corrected(it) if it.number in decision.clauses else it for it in filing.clauses)
    return replace(filing, clauses=clauses, doubts=tuple(filter(None, left)))


def _left_open(doubt: Doubt, corrected: set[Side]) -> Doubt | None:
    """A doubt about both texts stays with the one that is not corrected."""
    sides = [side for side in Side if doubt.concerns(side) and side not in corrected]
    return replace(doubt, side=sides[0]) if sides else None
