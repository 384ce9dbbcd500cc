"""Flaws in a clause's wording. They are pointed out, and never repaired."""

import re
from collections.abc import Iterator

from rulebook import spans, words
from rulebook.model import Clause, Doubt, DoubtKind, Kind, Op, Side
from rulebook.parsing import labels
from rulebook.prose import quote

_EMPTY_PAIR = re.compile(r"\(\s*\)|“\s*”")
_ANYWHERE = {
    re.compile(rf"(?:\b\w{{1,40}} )?(?<!\w)(?:{_EMPTY_PAIR.pattern})"): "has an empty pair of marks",
    re.compile(r"\b((?:[a-z]{1,30} ){3,5}[a-z]{1,30}?)s? \1s?\b"): "repeats a phrase",
}
_LEFT_BY_AN_EDIT = {
    re.compile(r"\b\w{1,40}(?:[,;] ?[,;.](?![.\d])|(?<=[a-z]{4})\. ?[,;])"): "has doubled punctuation",
    re.compile(r"\b(?!that|had)([a-z]+) \1\b(?!-)"): "repeats a word",
}
_STRANGE_RULE = re.compile(r"(Rule|RULE|Article|ARTICLE) [A-Z\d][A-Z\d.-]*[.:]? ")
_RESERVED = re.compile(r"\[?reserved\.?\]?\.?\n", re.IGNORECASE)
#: An unmarked paragraph that shares this many words in a row with an addition was probably drafted with it.
_ECHO = 12


def blemishes(clause: Clause) -> Iterator[tuple[Doubt, str]]:
    """Each doubt, with the paragraph that it is about."""
    if clause.kind.is_part:
        return
    texts = {side: wording.text for side in Side if (wording := clause.on(side))}
    found = {side: list(_flaws(text, texts.get(_other(side)), clause.kind)) for side, text in texts.items()}
    for side, flaws in found.items():
        for kind, flaw, paragraph in flaws:
            shared = clause.clean or any(flaw == other for _, other, _ in found.get(_other(side), ()))
            subject = "The text" if shared else "The old text" if side is Side.BEFORE else "The new text"
            yield Doubt(kind, f"{subject} {flaw}", side=None if shared else side), paragraph
    yield from _echoes(clause)
    for line in clause.latest.text.split("\n"):
        if (match := _STRANGE_RULE.match(line)) and labels.is_title(line[match.end() :]):
            message = f"{quote(line)} looks like another rule, but is numbered in an unknown style and read as text."
            yield Doubt(DoubtKind.UNCLEAR_OUTLINE, message, grave=True), line


def _other(side: Side) -> Side:
    return Side.AFTER if side is Side.BEFORE else Side.BEFORE


def _flaws(text: str, other: str | None, kind: Kind) -> Iterator[tuple[DoubtKind, str, str]]:
    lines = text.split("\n")
    amended = other is not None and other != text
    for line in lines:
        patterns = (_ANYWHERE if _may_be_flawed(line) else {}) | (_LEFT_BY_AN_EDIT if amended else {})
        for pattern, flaw in patterns.items():
            if (match := pattern.search(line)) and (pattern in _ANYWHERE or match[0] not in (other or "")):
                yield DoubtKind.LEFTOVER, f"{flaw}, in {quote(match[0])}. It is left as filed.", line
    if kind is not Kind.PARAGRAPH and text.endswith((",", ";")) and (other or "").endswith("."):
        yield (
            DoubtKind.LEFTOVER,
            f"ends with {quote(text.split()[-1])} in mid-sentence. It is left as filed.",
            lines[-1],
        )
    if amended and _RESERVED.match(text):
        flaw = "says “Reserved” and then goes on. That word may be an edit that lost its mark."
        yield DoubtKind.MARKUP_LOST, flaw, lines[0]
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        split = above[-1].islower() and below[0].islower() and not labels.starts_afresh(below)
        if split and "\t" not in above + line and not line[0].islower() and not labels.starts_afresh(line):
            yield DoubtKind.LEFTOVER, f"has {quote(line)} in the middle of a sentence. It may belong to the page.", line
    numbers = [labels.list_number(line) or "" for line in lines]
    for above, own, below, line in zip(numbers, numbers[1:], numbers[2:], lines[1:], strict=False):
        if above.isdecimal() and not own and below == str(int(above) + 2):
            yield (
                DoubtKind.LEFTOVER,
                f"has a list that goes from {above} to {below}; the item between has no number.",
                line,
            )


def _may_be_flawed(line: str) -> bool:
    """A quick test that spares most lines the slow ones: a phrase that repeats has three words that recur."""
    found = line.split(" ")
    return len(set(zip(found, found[1:], found[2:], strict=False))) < len(found) - 2 or bool(_EMPTY_PAIR.search(line))


def _echoes(clause: Clause) -> Iterator[tuple[Doubt, str]]:
    added = {run for span in clause.text_marks if span.op is Op.ADD for run in _runs_of_words(span.text)}
    for paragraph in spans.paragraphs(clause.text_marks) if added else ():
        text = paragraph[0].text
        if len(paragraph) == 1 and paragraph[0].op is Op.KEEP and not added.isdisjoint(_runs_of_words(text)):
            message = (
                f"The paragraph {quote(text, 16)} is unmarked, so it stands in the old text. But it repeats words "
                "that this filing adds, and may itself be an addition that lost its marks."
            )
            old = clause.before.text.split("\n") if clause.before else []
            without = "\n".join(line for line in old if line != spans.evened(text))
            yield Doubt(DoubtKind.MARKUP_LOST, message, side=Side.BEFORE, before=without), text


def _runs_of_words(text: str) -> set[tuple[str, ...]]:
    found = ["#" if words.is_figure(word) else word for word in words.words(text.lower())]
    return {tuple(found[at : at + _ECHO]) for at in range(len(found) - _ECHO + 1)}
