"""What filings say of a clause, and what follows from that."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from rulebook.model.doubt import Doubt, DoubtKind
from rulebook.model.filing import Excerpt, Kind, Wording
from rulebook.model.text import Source


class Status(StrEnum):
    IN_FORCE = "in-force"
    NOT_IN_FORCE = "not-in-force"
    UNKNOWN = "unknown"


class Certainty(StrEnum):
    """From the most certain to the least."""

    STATED = "stated"
    INFERRED = "inferred"
    DOUBTFUL = "doubtful"


@dataclass(frozen=True, slots=True)
class Statement:
    """What one filing says stood under one number, before and after its effective date."""

    number: str
    kind: Kind
    chapter: str | None
    filing: str
    unofficial: bool
    dated: date | None
    effective: date
    before: Wording | None
    after: Wording | None
    clean: bool
    signpost: bool
    abridged: bool
    #: The effective date is the user's, and not the document's.
    date_supplied: bool
    source: Source
    doubts: tuple[Doubt, ...]
    #: The number that the filing gives to the text which stood under this one.
    renumbered_as: str | None = None
    excerpts: tuple[Excerpt, ...] = ()

    def doubt(self, kind: DoubtKind, message: str, *, grave: bool = False) -> Doubt:
        source = self.source
        return Doubt(kind, message, grave, None, self.number, source.first_line, self.filing, source.first_page)


@dataclass(frozen=True, slots=True)
class Version:
    """A stretch of days for which the record gives one answer about one number."""

    number: str
    kind: Kind
    #: None while the clause is not in force.
    wording: Wording | None
    #: The first and last day of the stretch; None where it is open.
    start: date | None
    end: date | None
    #: The wording took effect, or was repealed, on `start`. Otherwise that is only where the evidence changes.
    takes_effect: bool
    certainty: Certainty
    filing: str
    unofficial: bool
    source: Source
    doubts: tuple[Doubt, ...]
    #: No filing so far has printed all that stands under it.
    abridged: bool
    date_supplied: bool
    renumbered_as: str | None = None

    def covers(self, day: date) -> bool:
        return (self.start or date.min) <= day <= (self.end or date.max)
