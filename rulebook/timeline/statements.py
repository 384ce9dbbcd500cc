"""What a filing says of each number."""

from collections import defaultdict
from dataclasses import replace

from rulebook.model import Doubt, Filing, Kind, Side, Statement


def statements(filing: Filing) -> list[Statement]:
    """A renumbered clause speaks twice: its old text under its old number, and its new text under the new."""
    assert filing.effective is not None
    doubts: defaultdict[str | None, list[Doubt]] = defaultdict(list)
    for doubt in filing.doubts:
        doubts[doubt.clause].append(replace(doubt, filing=filing.name))
    old, new = (
        {wording.number.casefold(): clause for clause in filing.clauses if (wording := clause.on(side))}
        for side in Side
    )
    result = []
    for key in {**new, **old}:
        was, becomes = old.get(key), new.get(key)
        clause = becomes or was
        assert clause is not None
        wording = clause.after if becomes else clause.before
        assert wording is not None
        holders = dict.fromkeys(holder.number for holder in (was, becomes) if holder)
        result.append(
            Statement(
                number=wording.number,
                kind=clause.kind,
                chapter=clause.chapter,
                filing=filing.name,
                unofficial=filing.unofficial,
                dated=filing.dated,
                effective=(filing.dated if clause.kind is Kind.LETTER else None)
                or clause.effective
                or filing.effective,
                before=was.before if was else None,
                after=becomes.after if becomes else None,
                clean=clause.clean and was is None,
                signpost=clause.signpost and (was is clause or clause.clean),
                abridged=clause.abridged,
                date_supplied=filing.date_supplied,
                source=clause.source,
                doubts=tuple(doubt for number in (*holders, None) for doubt in doubts[number]),
                excerpts=clause.excerpts if was is becomes or clause.clean else (),
                renumbered_as=was.number if was and was.number.casefold() != key else None,
            )
        )
    return result
