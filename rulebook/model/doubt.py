"""What the product cannot be sure of."""

import hashlib
from dataclasses import dataclass
from enum import StrEnum

from rulebook.model.text import Side


class DoubtKind(StrEnum):
    MARKUP_LOST = "markup-lost"
    UNBALANCED_MARK = "unbalanced-mark"
    UNCLEAR_MARK = "unclear-mark"
    NO_LEGEND = "no-legend"
    LEFTOVER = "leftover"
    OMITTED_TEXT = "omitted-text"
    UNCLEAR_OUTLINE = "unclear-outline"
    UNCLEAR_DATE = "unclear-date"
    UNMARKED_CHANGE = "unmarked-change"
    CONFLICT = "conflict"
    SCANNED_PAGE = "scanned-page"
    OVERTAKEN = "overtaken"


@dataclass(frozen=True, slots=True)
class Doubt:
    kind: DoubtKind
    message: str
    #: The words themselves are in question. Any other doubt is a note, and leaves certainty alone.
    grave: bool = False
    #: The one text that it concerns, if not both.
    side: Side | None = None
    #: The number of its clause, if it is not about the whole filing.
    clause: str | None = None
    line: int | None = None
    filing: str | None = None
    page: int | None = None
    #: The reading that it proposes for its clause's texts.
    before: str | None = None
    after: str | None = None

    @property
    def id(self) -> str:
        # No line or file name goes into it, so another copy of the same filing has the same ids.
        identity = "\0".join((self.filing or "", self.clause or "", self.kind, self.message))
        return hashlib.sha256(identity.encode()).hexdigest()[:8]

    def concerns(self, side: Side) -> bool:
        return self.side in (None, side)
