"""The versions of one number, from everything that filings say of it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from rulebook import words
from rulebook.dates import DAY
from rulebook.model import Certainty, Doubt, DoubtKind, Side, Statement, Version, Wording
from rulebook.prose import quote
from rulebook.redline.diff import diff
from rulebook.redline.edits import edits_in


def derive(statements: Iterable[Statement]) -> list[Version]:
    """Versions in order of date, without gaps or overlaps. Before the first, the record is silent."""
    ordered = sorted(statements, key=lambda said: (said.effective, said.dated or said.effective, said.filing))
    versions: list[Version] = []
    for index, said in enumerate(ordered):
        if said.signpost:
            said = _filled_in(said, versions, ordered[index + 1 :])
        if not versions:
            versions += [] if said.clean else [_before(said)]
            _begin(versions, _after(said, takes_effect=said.clean or not _same(said.before, said.after)))
        else:
            _follow(versions, said)
    return versions


def _follow(versions: list[Version], said: Statement) -> None:
    current = versions[-1]
    if _same(said.after, current.wording):
        # A reprint adds nothing, unless it settles a text that was in doubt.
        reprint = _after(said, takes_effect=False)
        if current.certainty is Certainty.DOUBTFUL and reprint.certainty is Certainty.STATED:
            _begin(versions, replace(reprint, takes_effect=current.takes_effect and current.start == reprint.start))
        return
    new = _after(said, takes_effect=True)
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
        conflict = Doubt(DoubtKind.CONFLICT, message, True, None, said.number, said.source.first_line, said.filing)
        new = replace(new, certainty=Certainty.DOUBTFUL, doubts=(*new.doubts, conflict))
    _begin(versions, new)


def _drafted_against_earlier_text(said: Statement, versions: list[Version]) -> bool:
    """Whether the filing's old text is one that still stood, on record, when the filing was written."""
    written = said.dated or date.min
    return any(_same(said.before, old.wording) and (old.end or date.max) >= written for old in versions[:-1])


def _with_unmarked_change(versions: list[Version], said: Statement, new: Version) -> Version:
    """The filing's old text is not the text on record. From the filing's own date, we cannot say which stood."""
    current = versions[-1]
    message = (
        f"The old text in {said.filing} is not the text on record from {current.filing}: "
        f"{_difference(current.wording, said.before)} Either the filing hides an edit, or the record lacks one."
    )
    doubt = Doubt(DoubtKind.UNMARKED_CHANGE, message, False, None, said.number, said.source.first_line, said.filing)
    versions[-1] = current = replace(current, doubts=(*current.doubts, doubt))
    start = max(_reach(said), current.start or date.min)
    takes_effect = current.takes_effect and start == current.start
    _begin(versions, replace(current, start=start, takes_effect=takes_effect, certainty=Certainty.DOUBTFUL))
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
        renumbered_as=said.renumbered_as if side is Side.AFTER else None,
    )


def _filled_in(said: Statement, versions: list[Version], later: list[Statement]) -> Statement:
    """A heading printed alone deletes nothing: it takes what it leaves out from the nearest full printing."""
    known = versions[-1].wording if versions else next((other.before for other in later if not other.signpost), None)
    if known is None or said.before is None or said.after is None:
        return said
    before, after = (
        replace(wording, heading=wording.heading or known.heading, text=known.text)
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
