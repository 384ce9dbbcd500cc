"""Reads the result back, so that a file that says something else than its two sources is never handed out."""

from itertools import zip_longest

from rulebook.model import Paragraph, Side
from rulebook.prose import quote
from rulebook.readers.word import read_word
from rulebook.readers.word.lines import stands, text_on
from rulebook.render.revising.markup import InexactError
from rulebook.spans import evened


def prove_tracked(result: bytes, old: bytes, new: bytes) -> None:
    paragraphs = read_word(result)
    for side, source in ((Side.BEFORE, old), (Side.AFTER, new)):
        _require_same(_text(paragraphs, side), _text(read_word(source), Side.AFTER))


def _text(paragraphs: list[Paragraph], side: Side) -> str:
    return evened("".join([text_on(side, it.runs) + "\n" * stands(it.ending, side) for it in paragraphs]))


def _require_same(found: str, wanted: str) -> None:
    for one, other in zip_longest(found.split("\n"), wanted.split("\n"), fillvalue=""):
        if one != other:
            raise InexactError(f"the text at {quote(other or one)} would not come out exactly")
