"""A redline, as answers give it."""

from collections.abc import Iterable, Sequence
from typing import TypedDict

from rulebook.model import Op, Span
from rulebook.redline.tokens import coarse


class Change(TypedDict):
    op: str
    text: str
    inferred: bool
    #: Both ends of a move have one number, and so have the edits within it.
    move: int | None


class Tally(TypedDict):
    #: Neighbouring deletions and additions count as one.
    edits: int
    moves: int
    words_added: int
    words_deleted: int
    words_moved: int


class Marked(TypedDict):
    changed: bool
    changes: list[Change]
    summary: Tally


def marked(spans: Sequence[Span]) -> Marked:
    words = dict.fromkeys(Op, 0)
    edits, editing = 0, False
    for span in spans:
        if span.op is not Op.KEEP:
            words[span.op] += len(coarse(span.text))
        edits += not editing and span.op in (Op.ADD, Op.DELETE)
        editing = span.op in (Op.ADD, Op.DELETE)
    moves = len({span.move for span in spans if span.move})
    summary: Tally = {
        "edits": edits,
        "moves": moves,
        "words_added": words[Op.ADD],
        "words_deleted": words[Op.DELETE],
        "words_moved": words[Op.MOVE_TO],
    }
    return {"changed": bool(edits or moves), "changes": changes(spans), "summary": summary}


def changes(spans: Iterable[Span]) -> list[Change]:
    return [{"op": str(it.op), "text": it.text, "inferred": it.inferred, "move": it.move or None} for it in spans]


def spans_of(found: Iterable[Change]) -> list[Span]:
    return [Span(Op(it["op"]), it["text"], it["inferred"], it["move"] or 0) for it in found]
