"""Flags a summary that a later rule has overtaken."""

from datetime import date

from rulebook.checks.entries import LINK
from rulebook.checks.summaries import summaries
from rulebook.dates import spell
from rulebook.model import Doubt, DoubtKind, Version
from rulebook.store.record import Record


class Summaries:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._rules = {it.clause: it.of for it in summaries(record.entries(LINK))}

    def rule_of(self, exchange: str, number: str) -> str | None:
        """What a clause is a summary of."""
        return self._rules.get(f"{exchange} {number}")

    def overtaken(self, exchange: str, versions: list[Version], day: date | None = None) -> list[Doubt]:
        """A note for each of some versions that is overtaken by a day, or at any time while it stands."""
        found = []
        for version in versions:
            rule = self.rule_of(exchange, version.number)
            number = self._record.cited(rule) if rule and version.wording else None
            first, last = version.start or date.min, day or version.end or date.max
            later = [
                (it.start, it.filing)
                for versions in (self._record.family(number) if number else ())
                for it in versions
                if it.takes_effect and it.start and first < it.start <= last
            ]
            if later:
                start, filing = min(later)
                source = rule if filing in str(rule) else f"{rule}, as amended by {filing}"
                message = f"This summary is overtaken from {spell(start)}. Rely on {source}."
                found.append(Doubt(DoubtKind.OVERTAKEN, message, clause=version.number, filing=version.filing))
        return found
