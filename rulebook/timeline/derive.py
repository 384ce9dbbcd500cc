"""The versions of one number, from everything that filings say of it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from rulebook import words
from rulebook.dates import DAY
from rulebook.model import Certainty, DoubtKind, Side, Statement, Version, Wording
from rulebook.prose import quote
from rulebook.redline.diff import diff
from rulebook.redline.edits import edits_in
from rulebook.timeline.splice import spliced


def derive(statements: Iterable[Statement], endings_above: Iterable[Statement] = ()) -> list[Version]:
    """Versions in order of date, without gaps or overlaps. Before the first, the record is silent.

    `endings_above` are the statements that repeal or renumber a clause under which this one stands.
    """
    own = list(statements)
    unprinted = [ending for ending in endings_above if all(ending.filing != said.filing for said in own)]
    ordered = sorted(own + unprinted, key=lambda said: (said.effective, said.dated or said.effective, said.filing))
    versions: list[Version] = []
    for index, said in enumerate(ordered):
        if said in unprinted:
            _orphan(versions, said)
            continue
        if said.signpost:
            said = _filled_in(said, versions, [later for later in ordered[index + 1 :] if later in own])
        elif said.excerpts and versions:
            said = spliced(said, versions[-1])
        if not versions:
            versions += [] if said.clean else [_before(said)]
            _begin(versions, _after(said, takes_effect=said.clean or not _same(said.before, said.after)))
        else:
            _follow(versions, said)
    return versions


def _orphan(versions: list[Version], ending: Statement) -> None:
    if versions and (current := versions[-1]).wording:
        fate = (
            f"renumbers {ending.number} as {ending.renumbered_as}"
            if ending.renumbered_as
            else f"repeals {ending.number}"
        )
        message = f"{ending.filing} {fate}, and does not print this clause under it. It has probably gone with it."
        doubt = replace(ending.doubt(DoubtKind.OMITTED_TEXT, message, grave=True), clause=current.number)
        doubted = replace(current, certainty=Certainty.DOUBTFUL, doubts=(*current.doubts, doubt))
        _begin(versions, replace(doubted, start=ending.effective, takes_effect=False))


def _follow(versions: list[Version], said: Statement) -> None:
    current = versions[-1]
    new = replace(_after(said, takes_effect=True), abridged=said.abridged and (current.abridged or not current.wording))
    if _same(said.after, current.wording):
        # A reprint adds nothing, unless it settles a text that was in doubt or completes one that was abridged.
        settles = current.certainty is Certainty.DOUBTFUL and new.certainty is Certainty.STATED
        if settles or current.abridged > new.abridged:
            _begin(versions, replace(new, takes_effect=False))
        return
    if said.clean:
        overtaken = current.start == said.effective
    elif _same(said.before, current.wording):
        overtaken = False
    elif current.start == said.effective or _drafted_against_earlier_text(said, versions):
        if _same(said.before, said.after) and current.takes_effect:
            return  # it only prints, unamended, a text that another filing was about to change
        overtaken = True
    else:
        overtaken = False
        new = _with_unmarked_change(versions, said, new)
    if overtaken:
        message = (
            f"{current.filing} and {said.filing} each give this clause a new text, and neither allows for the other: "
            f"{_difference(current.wording, said.after)} The text of {said.filing} is shown."
        )
        conflict = said.doubt(DoubtKind.CONFLICT, message, grave=True)
        new = replace(new, certainty=Certainty.DOUBTFUL, doubts=(*new.doubts, conflict))
    _begin(versions, new)


def _drafted_against_earlier_text(said: Statement, versions: list[Version]) -> bool:
    """Whether the filing's old text is one that still stood, on record, when the filing was written."""
    written = said.dated or date.min
    return any(_same(said.before, old.wording) and (old.end or date.max) >= written for old in versions[:-1])


def _with_unmarked_change(versions: list[Version], said: Statement, new: Version) -> Version:
    """The filing's old text is not the text on record, which may therefore have ended on some unknown day."""
    current = versions[-1]
    message = (
        f"The old text in {said.filing} is not the text on record from {current.filing}: "
        f"{_difference(current.wording, said.before)} Either the filing hides an edit, or the record lacks one."
    )
    doubt = said.doubt(DoubtKind.UNMARKED_CHANGE, message)
    certainty = Certainty.INFERRED if current.certainty is Certainty.STATED else current.certainty
    versions[-1] = replace(current, certainty=certainty, doubts=(*current.doubts, doubt))
    return replace(new, doubts=(*new.doubts, doubt))


def _begin(versions: list[Version], new: Version) -> None:
    start = new.start
    assert start is not None
    if versions and versions[-1].start == start:
        replaced = versions.pop()
        new = replace(new, takes_effect=new.takes_effect or replaced.takes_effect)
    elif versions:
        versions[-1] = replace(versions[-1], end=start - DAY)
    versions.append(new)


def _reach(said: Statement) -> date:
    """The first day for which a filing vouches for its old text."""
    return min(said.dated or date.max, said.effective - DAY)


def _before(said: Statement) -> Version:
    start = _reach(said) if said.before else None
    return _version(said, Side.BEFORE, start, Certainty.INFERRED, takes_effect=False)


def _after(said: Statement, *, takes_effect: bool) -> Version:
    return _version(said, Side.AFTER, said.effective, Certainty.STATED, takes_effect=takes_effect)


def _version(said: Statement, side: Side, start: date | None, certainty: Certainty, *, takes_effect: bool) -> Version:
    doubts = tuple(doubt for doubt in said.doubts if doubt.concerns(side))
    return Version(
        number=said.number,
        kind=said.kind,
        wording=said.before if side is Side.BEFORE else said.after,
        start=start,
        end=None,
        takes_effect=takes_effect,
        certainty=Certainty.DOUBTFUL if any(doubt.grave for doubt in doubts) else certainty,
        filing=said.filing,
        unofficial=said.unofficial,
        source=said.source,
        doubts=doubts,
        abridged=said.abridged,
        date_supplied=said.date_supplied,
        renumbered_as=said.renumbered_as if side is Side.AFTER else None,
    )


def _filled_in(said: Statement, versions: list[Version], later: list[Statement]) -> Statement:
    """A heading printed alone deletes nothing: it takes what it leaves out from the nearest full printing."""
    known = versions[-1].wording if versions else next((other.before for other in later if not other.signpost), None)
    if known is None:
        return said
    before, after = (
        wording and replace(wording, heading=wording.heading or known.heading, text=known.text)
        for wording in (said.before, said.after)
    )
    return replace(said, before=before, after=after)


def _same(one: Wording | None, other: Wording | None) -> bool:
    if one is None or other is None:
        return one is other
    return words.essence(one.heading, one.text) == words.essence(other.heading, other.text)


def _difference(one: Wording | None, other: Wording | None) -> str:
    if one is None or other is None:
        return "one has the clause and the other does not."
    found = edits_in(diff(f"{one.heading}\n{one.text}", f"{other.heading}\n{other.text}"))
    pairs = [" against ".join(quote(text) if text else "nothing" for text in (edit.old, edit.new)) for edit in found]
    return "; ".join(pairs[:3] or ["they differ in spacing"]) + ("; and more." if len(pairs) > 3 else ".")
