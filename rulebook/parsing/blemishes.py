"""Flaws in a clause's wording. They are pointed out and never repaired, and they leave its certainty alone."""

import re
from collections.abc import Iterator
from itertools import pairwise

from rulebook import spans, words
from rulebook.model import Clause, Doubt, DoubtKind, Kind, Op, Side
from rulebook.parsing import labels
from rulebook.prose import quote

_LEFTOVERS = {
    r"(?:\S+ )?(?:\(\s*\)|“\s*”)": "has an empty pair of marks",
    r"\w+(?:[,;] ?[,;.](?![.\d])|(?<=[a-z]{4})\. ?[,;])": "has doubled punctuation",
    r"\b(?!that|had)([a-z]+) \1\b(?!-)": "repeats a word",
}
_REPEATED_PHRASE = re.compile(r"\b((?:[a-z]+ ){3,5}[a-z]+?)s? \1s?\b")
_RESERVED = re.compile(r"\[?reserved\.?\]?\.?\n", re.IGNORECASE)
#: An unmarked paragraph that shares this many words in a row with an addition was probably drafted with it.
_ECHO = 8


def blemishes(clause: Clause) -> Iterator[Doubt]:
    if clause.kind.is_part:
        return
    texts = {side: wording.text for side in Side if (wording := clause.on(side))}
    found = {side: list(_flaws(text, texts.get(_other(side)), clause.kind)) for side, text in texts.items()}
    for side, flaws in found.items():
        for kind, flaw in flaws:
            shared = clause.clean or (kind, flaw) in found.get(_other(side), ())
            subject = "The text" if shared else "The old text" if side is Side.BEFORE else "The new text"
            yield Doubt(kind, f"{subject} {flaw}", side=None if shared else side)
    yield from _echoes(clause)


def _other(side: Side) -> Side:
    return Side.AFTER if side is Side.BEFORE else Side.BEFORE


def _flaws(text: str, other: str | None, kind: Kind) -> Iterator[tuple[DoubtKind, str]]:
    if other is not None and other != text:
        for pattern, flaw in _LEFTOVERS.items():
            if (match := re.search(pattern, text)) and match[0] not in other:
                yield DoubtKind.LEFTOVER, f"{flaw}, in {quote(match[0])}. It is left as filed."
        if kind is not Kind.PARAGRAPH and text.endswith((",", ";")) and other.endswith("."):
            yield (
                DoubtKind.LEFTOVER,
                f"ends in the middle of a sentence, at {quote(text.split()[-1])}. It is left as filed.",
            )
        if _RESERVED.match(text):
            yield (
                DoubtKind.MARKUP_LOST,
                "says “Reserved” and then goes on. That word may be an edit that lost its mark.",
            )
    elif match := re.search(r"(?:\S+ )\(\s*\)", text):
        yield DoubtKind.LEFTOVER, f"has an empty pair of marks, in {quote(match[0])}. It is left as filed."
    if match := _REPEATED_PHRASE.search(text):
        yield DoubtKind.LEFTOVER, f"repeats a phrase, in {quote(match[0])}. It is left as filed."
    items = [
        (at, int(n)) for at, line in enumerate(text.split("\n")) if (n := labels.list_number(line) or "").isdigit()
    ]
    for (at, number), (later, following) in pairwise(items):
        if following == number + 2 and later == at + 2:
            yield (
                DoubtKind.LEFTOVER,
                f"has a list that goes from {number} to {following}; the item between has no number.",
            )


def _echoes(clause: Clause) -> Iterator[Doubt]:
    added = {run for span in clause.text_marks if span.op is Op.ADD for run in _runs_of_words(span.text)}
    for paragraph in spans.paragraphs(clause.text_marks) if added else ():
        text = paragraph[0].text
        if len(paragraph) == 1 and paragraph[0].op is Op.KEEP and not added.isdisjoint(_runs_of_words(text)):
            message = (
                f"The paragraph {quote(text, 16)} is unmarked, so it stands in the old text. But it repeats words "
                "that this filing adds, and may itself be an addition that lost its marks."
            )
            yield Doubt(DoubtKind.MARKUP_LOST, message, side=Side.BEFORE)


def _runs_of_words(text: str) -> set[tuple[str, ...]]:
    found = ["#" if words.is_figure(word) else word for word in words.words(text.lower())]
    return {tuple(found[at : at + _ECHO]) for at in range(len(found) - _ECHO + 1)}
