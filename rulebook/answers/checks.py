"""The answer of `check`."""

from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from typing import Any, TypedDict

from rulebook.answers.provenance import Provenance, provenance
from rulebook.answers.versions import Shown, show
from rulebook.checks.catalog import Catalog
from rulebook.checks.engine import Checker, Result
from rulebook.checks.entries import LINK, RETRACT
from rulebook.checks.texts import Texts
from rulebook.model import Certainty
from rulebook.store.record import Record


class Outcome(TypedDict):
    verdict: str
    value: Any
    reason: str


class Checked(Outcome, Provenance):
    check: str
    product: str
    on: str
    details: dict[str, Any]
    clauses: list[str]
    #: That of the least certain of those clauses.
    certainty: str | None
    #: Each of them that is on record, as it then stood.
    texts: list[Shown]


def checker_of(record: Record) -> Checker:
    texts = Texts(lambda citation: record.family(number) if (number := record.cited(citation)) else None)
    return Checker(Catalog(record.entries(LINK, RETRACT)), texts)


def check(record: Record, name: str, product: str, day: date, facts: Mapping[str, object]) -> Checked:
    checker = checker_of(record)
    name, product = checker.catalog.check(name), checker.catalog.product(product)
    result = checker.check(name, product, day, facts)
    texts = []
    for text in result.texts:
        if text.standing and (number := record.cited(text.citation)):
            # A letter that tells of earlier days is shown as of its own.
            texts.append(show(record, number, max(day, text.standing.first_day or day) if text.in_force else day))
    certainties = [Certainty(text["certainty"]) for text in texts if text["certainty"]]
    known = texts and len(certainties) == len(result.texts)
    return {
        "check": name,
        "product": product,
        "on": day.isoformat(),
        **outcome(result),
        "details": _json(result.finding.details or {}),
        "clauses": [text.citation for text in result.texts],
        "certainty": max(certainties, key=list(Certainty).index).value if known else None,
        "texts": texts,
        **provenance(unofficial=any(text.unofficial for text in result.texts)),
    }


def outcome(result: Result) -> Outcome:
    finding = result.finding
    return {"verdict": finding.verdict, "value": _json(finding.value), "reason": finding.reason}


def _json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(name): _json(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json(item) for item in value]
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value if value is None or isinstance(value, int) else str(value)
