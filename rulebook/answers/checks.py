"""The answer of `check`."""

from collections.abc import Mapping
from datetime import date

from rulebook import timeline
from rulebook.answers.filings import Provenance, provenance
from rulebook.answers.versions import Shown, show
from rulebook.checks import engine
from rulebook.store.record import Number, Record


class Checked(Provenance):
    check: str
    product: str
    on: str
    verdict: str
    value: object
    reason: str
    clauses: list[str]
    #: Each of those clauses that is on record, as it then stood.
    texts: list[Shown]


def check(record: Record, name: str, product: str, day: date, facts: Mapping[str, object]) -> Checked:
    def read(citation: str) -> timeline.Standing | None:
        number = _cited(record, citation)
        return timeline.standing(record.family(number), day) if number else None

    result = engine.run(name, product, day, facts, read)
    texts = [show(record, number, day) for citation in result.clauses if (number := _cited(record, citation))]
    return {
        "check": name,
        "product": product,
        "on": day.isoformat(),
        "verdict": result.verdict,
        "value": result.value,
        "reason": result.reason,
        "clauses": result.clauses,
        "texts": texts,
        **provenance(unofficial=any(text["unofficial"] for text in texts)),
    }


def _cited(record: Record, citation: str) -> Number | None:
    return next((it for it in record.numbered(citation.partition(" ")[2]) if it.citation == citation), None)
