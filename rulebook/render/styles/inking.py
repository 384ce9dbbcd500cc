"""A house style, applied to one paper."""

from collections.abc import Iterable
from dataclasses import dataclass

from rulebook.model import Op, Span, Style
from rulebook.model.paper import HouseStyle, Marking, Paper
from rulebook.prose import series

_WORDS = {Style.BOLD: "bold", Style.ITALIC: "italic", Style.UNDERLINE: "underlined", Style.STRIKE: "struck through"}


@dataclass(frozen=True, slots=True)
class Inked:
    """Text, and just how it is printed."""

    text: str
    op: Op = Op.KEEP
    style: Style = Style.PLAIN
    colour: str | None = None


class Ink:
    def __init__(self, style: HouseStyle, paper: Paper) -> None:
        self._markings = {
            Op.KEEP: Marking(),
            Op.ADD: style.additions,
            Op.DELETE: style.deletions,
            Op.MOVE_TO: style.moved_to or style.additions,
            Op.MOVE_FROM: style.moved_from or style.deletions,
        }

    @property
    def legend(self) -> str:
        added, deleted = (_described(self._markings[op]) for op in (Op.ADD, Op.DELETE))
        return f"Legend: Additions are {added}; deletions are {deleted}."

    def __call__(self, spans: Iterable[Span]) -> list[Inked]:
        """A label, the rest of a paragraph, or a cell."""
        result = []
        for span in spans:
            marking = self._markings[span.op]
            opening, closing = (Inked(sign, span.op, colour=marking.colour) for sign in marking.brackets)
            result += [opening, Inked(span.text, span.op, marking.style, marking.colour), closing]
        return [it for it in result if it.text]


def _described(marking: Marking) -> str:
    return series(
        [*["bracketed"] * any(marking.brackets), *(it for style, it in _WORDS.items() if style in marking.style)]
    )
