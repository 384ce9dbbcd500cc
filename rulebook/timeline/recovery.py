"""Recovers the marks that a filing lost, from the text that stood before it."""

from dataclasses import replace

from rapidfuzz.distance import Indel

from rulebook import words
from rulebook.model import DoubtKind, Op, Side, Statement, Version
from rulebook.timeline.merge import Token, printed, same, tokens

_LONGEST_REPLACEMENT = 3


def recovered(said: Statement, current: Version) -> Statement:
    """Whatever the filing prints beyond the text on record is new. What it deletes may remain a guess."""
    old = current.wording
    if not (said.damaged and said.before and said.after and old) or any(doubt.grave for doubt in current.doubts):
        return said
    shown = [(token, span.op) for span in said.damaged for token in tokens(span.text)]
    added = _beyond(tokens(old.text), shown)
    lost = [doubt for doubt in said.doubts if doubt.kind is DoubtKind.MARKUP_LOST]
    if added is None or (not lost and same(said.before, old)):
        return said
    others = tuple(doubt for doubt in said.doubts if doubt not in lost)
    both_lost = any(doubt.concerns(Side.AFTER) for doubt in lost)
    after, sure = said.after.text, True
    if both_lost and not said.bracketed:
        after, sure = _without_what_is_replaced(said, shown, added)
    message = f"The filing has lost marks here. They are recovered from the text of {current.filing}."
    if both_lost:
        message += " The new text is our reading." if sure else " What the new words replace is not clear."
    note = replace(said.doubt(DoubtKind.MARKUP_LOST, message, grave=not sure), before=old.text, after=after)
    doubts = others if said.dismisses(note) else (*others, replace(note, side=Side.AFTER if both_lost else Side.BEFORE))
    if not added and not both_lost:
        doubts = others  # the record bears the filing out
    return replace(
        said, before=replace(said.before, text=old.text), after=replace(said.after, text=after), doubts=doubts
    )


def _beyond(old: tuple[Token, ...], shown: list[tuple[Token, Op]]) -> list[range] | None:
    """The stretches of what is shown that the old text lacks, or None if it does not fit that text at all."""
    unmarked = [index for index, (token, op) in enumerate(shown) if op is not Op.ADD and token.text != "\n"]
    wanted = [token.key for token in old if token.text != "\n"]
    codes = Indel.opcodes(wanted, [shown[index][0].key for index in unmarked])
    if any(code.tag in ("delete", "replace") for code in codes):
        return None
    return [range(unmarked[it.dest_start], unmarked[it.dest_end - 1] + 1) for it in codes if it.tag == "insert"]


def _without_what_is_replaced(said: Statement, shown: list[tuple[Token, Op]], added: list[range]) -> tuple[str, bool]:
    """A new figure beside an old one replaces it, and a new sentence replaces nothing. All else is unclear."""
    assert said.after is not None
    gone: set[int] = set()
    sure = bool(added) or any(op is Op.DELETE for _, op in shown)
    for place in added:
        size = len(place)
        beside = (range(place.start - size, place.start), range(place.stop, place.stop + size))
        twin = next((it for it in beside if size <= _LONGEST_REPLACEMENT and _alike(shown, it, place)), None)
        gone.update(twin or ())
        replaces_a_marked_one = any(
            0 <= at < len(shown) and shown[at][1] is Op.DELETE for at in (place.start - 1, place.stop)
        )
        sure &= bool(twin) or replaces_a_marked_one or _is_a_sentence([shown[at][0].text for at in place])
    if not gone:
        return said.after.text, sure
    return printed([token for at, (token, op) in enumerate(shown) if op is not Op.DELETE and at not in gone]), sure


def _alike(shown: list[tuple[Token, Op]], old: range, new: range) -> bool:
    if old.start < 0 or old.stop > len(shown) or any(shown[at][1] is not Op.KEEP for at in old):
        return False
    pairs = [(shown[one][0].text.lower(), shown[other][0].text.lower()) for one, other in zip(old, new, strict=True)]
    return all(one == other or words.alike(one, other) for one, other in pairs)


def _is_a_sentence(found: list[str]) -> bool:
    """The full stop may be matched at either end."""
    found = [word for word in found if word != "\n"]
    return len(found) > 3 and "." in (found[0], found[-1]) and found[found[0] == "."][0].isupper()
