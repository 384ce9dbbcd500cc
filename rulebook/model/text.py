"""Text as it looks on the page, and text as an edit."""

from dataclasses import dataclass
from enum import Flag, StrEnum, auto


class Style(Flag):
    """What a reader sees. Only a legend says what bold, italic or underline mean."""

    PLAIN = 0
    BOLD = auto()
    ITALIC = auto()
    UNDERLINE = auto()
    STRIKE = auto()
    INSERTED = auto()
    DELETED = auto()


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    style: Style = Style.PLAIN
    #: Set where the text is a mark without a partner: the style that it would have begun or ended.
    stray: Style = Style.PLAIN


@dataclass(frozen=True, slots=True)
class Source:
    """Lines of the file, counted from 1."""

    first_line: int
    last_line: int


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A paragraph, or a line that may prove to be part of one. Tabs separate the cells of a table row."""

    runs: tuple[Run, ...]
    source: Source
    #: It is set off as a heading or a list item, so it cannot continue the text before it.
    set_off: bool = False
    #: No blank line stands between it and the text before it.
    tight: bool = False
    #: It reaches the right margin, so its end may be a mere wrap.
    full: bool = False
    #: INSERTED or DELETED where the break that ends it is itself a tracked change.
    ending: Style = Style.PLAIN

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


class Side(StrEnum):
    BEFORE = "before"
    AFTER = "after"


class Op(StrEnum):
    KEEP = "keep"
    ADD = "add"
    DELETE = "delete"

    def stands(self, side: Side) -> bool:
        return self is not (Op.ADD if side is Side.BEFORE else Op.DELETE)


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of a redline."""

    op: Op
    text: str
    #: The filing has lost this addition's mark, and it is our reading that the words are new.
    inferred: bool = False
