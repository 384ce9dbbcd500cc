"""Follows clauses through changes of number."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rulebook.model import Statement, Wording
from rulebook.numbers import is_under
from rulebook.timeline.merge import same
from rulebook.timeline.tracks import Tracks


def source_of(said: Statement) -> str:
    """The number under which the clause stands until the filing takes effect."""
    return said.before.number if said.before else said.number


def is_move(said: Statement) -> bool:
    return bool(said.before and said.after and said.before.number.casefold() != said.after.number.casefold())


def redirected(said: Statement, tracks: Tracks) -> Statement:
    """A filing that was drafted before another renumbered its clause still means that clause."""
    for _ in range(len(tracks)):
        if not said.before or is_move(said) or not (versions := tracks.get(said.before.number.casefold())):
            break
        # It cannot mean the clause that has the number now unless it shows that one's words.
        if same(said.before, versions[-1].wording):
            break
        at = next((at for at in reversed(range(len(versions))) if same(said.before, versions[at].wording)), None)
        moved = (
            next((it.renumbered_as for it in versions[at + 1 :] if it.renumbered_as), None) if at is not None else None
        )
        there = (
            next((it.wording for it in tracks.get(moved.casefold(), ()) if it.renumbered_from), None) if moved else None
        )
        if there is None:
            break
        before, after = (it and _numbered_like(it, there) for it in (said.before, said.after))
        said = replace(said, number=there.number, before=before, after=after)
    return said


def carried_along(batch: Sequence[Statement], tracks: Tracks) -> Iterator[Statement]:
    """The paragraphs that a filing does not print go with the clause above them."""
    moves = [(said, said.before, said.after) for said in batch if said.before and said.after and is_move(said)]
    printed = {source_of(said).casefold() for said in batch if said.before}
    for key in sorted(tracks.keys() - printed) if moves else ():
        version = tracks[key][-1]
        above = [move for move in moves if is_under(key, move[1].number.casefold())]
        if (own := version.wording) and above:
            said, old, new = max(above, key=lambda move: len(move[1].number))
            number = new.number + own.number[len(old.number) :]
            after = replace(own, number=number, order=new.order + own.order[len(old.order) :])
            yield replace(
                said, number=number, kind=version.kind, before=own, after=after, signpost=True, excerpts=(), damaged=()
            )


def _numbered_like(wording: Wording, other: Wording) -> Wording:
    return replace(wording, number=other.number, label=other.label, order=other.order)
