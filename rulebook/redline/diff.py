"""A redline of two texts, by whole words."""

from collections.abc import Iterator, Sequence

from diff_match_patch import diff_match_patch
from rapidfuzz import fuzz, process
from rapidfuzz.distance import Indel

from rulebook import spans, words
from rulebook.model import Op, Side, Span

#: Paragraphs less alike than this, in percent of their words, are shown as a replacement.
_ALIKE = 45
#: diff-match-patch is quadratic on unrelated text, so beyond this many tokens rapidfuzz does its work.
_MOST_TOKENS = 4000
#: How many paragraphs ahead a changed paragraph's counterpart is sought.
_WINDOW = 200
#: More marked words than this around a kept word make a rewritten passage.
_PHRASE = 5
_SMALL_WORDS = frozenset(("a", "an", "the", "of", "to", "in", "is", "for", "by", "at", "and", "or", "that"))


def diff(old: str, new: str) -> tuple[Span, ...]:
    """Exact: the kept and deleted spans give `old`, and the kept and added spans give `new`."""
    # Every paragraph is given its line end, so that no edit within the last one can take in a break.
    before, after = ([f"{line}\n" for line in text.split("\n")] if text else [] for text in (old, new))
    keys = ([line.rstrip("\n") for line in lines] for lines in (before, after))
    result: list[Span] = []
    for gone, come, equal in _blocks(*keys):
        olds, news = before[gone], after[come]
        for one, other in zip(olds, news, strict=True) if equal else _counterparts(olds, news):
            result += _by_words(one, other)
    return spans.merged(_unterminated(list(spans.merged(result))))


def _unterminated(redline: list[Span]) -> list[Span]:
    """Take the last line end off each side."""
    for side, other in ((Side.BEFORE, Op.ADD), (Side.AFTER, Op.DELETE)):
        last = max((index for index, span in enumerate(redline) if span.op.stands(side)), default=None)
        if last is not None:
            span = redline[last]
            redline[last : last + 1] = [Span(span.op, span.text[:-1]), *[Span(other, "\n")] * (span.op is Op.KEEP)]
    return redline


def _blocks(old: Sequence[object], new: Sequence[object]) -> Iterator[tuple[slice, slice, bool]]:
    """Alternate stretches that differ and that are equal."""
    at_old = at_new = 0
    for block in Indel.editops(*_numbered(old, new)).as_matching_blocks():
        yield slice(at_old, block.a), slice(at_new, block.b), False
        at_old, at_new = block.a + block.size, block.b + block.size
        yield slice(block.a, at_old), slice(block.b, at_new), True


def _numbered(old: Sequence[object], new: Sequence[object]) -> tuple[list[int], list[int]]:
    numbers: dict[object, int] = {}
    one, other = ([numbers.setdefault(item, len(numbers)) for item in items] for items in (old, new))
    return one, other


def _counterparts(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    """Pair changed paragraphs in order. One without a counterpart is paired with nothing."""
    if len(old) == len(new) == 1:
        yield old[0], new[0]
        return
    old_words, new_words = ([words.words(line.lower()) for line in lines] for lines in (old, new))
    at = 0
    for index, line in enumerate(old):
        window = new_words[at : at + _WINDOW]
        best = process.extractOne(old_words[index], window, scorer=fuzz.ratio, score_cutoff=_ALIKE)
        # A later paragraph may be the better match for the same one.
        rivals = old_words[index + 1 : index + _WINDOW]
        if best is None or any(fuzz.ratio(rival, best[0]) > best[1] for rival in rivals):
            yield line, ""
            continue
        yield "", "".join(new[at : at + best[2]])
        yield line, new[at + best[2]]
        at += best[2] + 1
    yield "", "".join(new[at:])


def _by_words(old: str, new: str) -> list[Span]:
    if old == new or not old or not new:
        return [Span(Op.KEEP, old)] if old == new else [Span(Op.DELETE, old), Span(Op.ADD, new)]
    before, after = words.tokens(old), words.tokens(new)
    if len(before) + len(after) <= _MOST_TOKENS:
        return _readable(_diff_tokens(before, after))
    pieces = []
    for gone, come, equal in _blocks(before, after):
        one, other = "".join(before[gone]), "".join(after[come])
        pieces += [Span(Op.KEEP, one)] if equal else [Span(Op.DELETE, one), Span(Op.ADD, other)]
    return _readable(pieces)


def _diff_tokens(old: list[str], new: list[str]) -> list[Span]:
    """diff-match-patch compares characters, so each token travels as one: no word or figure can be split."""
    one, other = _numbered(old, new)
    token_of = {chr(number): token for number, token in zip(one + other, old + new, strict=True)}
    engine = diff_match_patch()
    engine.Diff_Timeout = 0  # with a time limit it gives up in silence and marks everything
    changes = engine.diff_main("".join(map(chr, one)), "".join(map(chr, other)), False)
    ops = {engine.DIFF_EQUAL: Op.KEEP, engine.DIFF_INSERT: Op.ADD, engine.DIFF_DELETE: Op.DELETE}
    return [Span(ops[op], "".join(token_of[code] for code in codes)) for op, codes in changes]


def _readable(pieces: list[Span]) -> list[Span]:
    """Join edits that only a coincidence parts. Joining makes edits longer, and so can show more coincidences."""
    redline = spans.merged(pieces)
    while (joined := spans.merged(_joined(redline))) != redline:
        redline = joined
    return list(redline)


def _joined(merged: Sequence[Span]) -> Iterator[Span]:
    old = new = ""
    for index, span in enumerate(merged):
        bridge = 0 < index < len(merged) - 1 and _is_coincidence(span, merged[max(index - 2, 0) : index + 3])
        if span.op is Op.KEEP and not bridge:
            yield from _replacement(old, new)
            yield span
            old = new = ""
        else:
            old += span.text if span.op is not Op.ADD else ""
            new += span.text if span.op is not Op.DELETE else ""
    yield from _replacement(old, new)


def _is_coincidence(kept: Span, around: Sequence[Span]) -> bool:
    """Whether kept text is a mere space or comma, or a word that happens to recur in a rewritten passage."""
    rewritten = sum(len(span.text.split()) for span in around if span.op is not Op.KEEP) > _PHRASE
    weighty = [word for word in words.words(kept.text) if word not in _SMALL_WORDS]
    return not kept.text.strip(" ,") or (rewritten and len(weighty) <= 1 and len(kept.text.split()) <= 3)


def _replacement(old: str, new: str) -> list[Span]:
    lead = " " if old[:1] == new[:1] == " " else ""
    old, new = old.removeprefix(lead), new.removeprefix(lead)
    tail = " " if old[-1:] == new[-1:] == " " else ""
    old, new = old.removesuffix(tail), new.removesuffix(tail)
    return [Span(Op.KEEP, lead), Span(Op.DELETE, old), Span(Op.ADD, new), Span(Op.KEEP, tail)]
