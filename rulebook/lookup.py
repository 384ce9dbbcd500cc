"""Finds the clause or the filing that a typed citation means, or says what comes nearest."""

import re
from collections.abc import Iterable

from rulebook.errors import RulebookError
from rulebook.model import Citation, Kind
from rulebook.prose import series
from rulebook.store.record import Number, Record, Stored

_NAMED = (Kind.NOTE, Kind.TABLE, Kind.TERM, Kind.LETTER, Kind.EXHIBIT)
_MOST_LISTED = 6


def find_clause(record: Record, typed: str, own_exchange: str | None = None) -> Number:
    exchange, _, rest = " ".join(typed.split()).partition(" ")
    own = [it for it in record.numbered(typed) if it.exchange == own_exchange]
    if exact := own or [it for it in record.numbered(rest) if it.exchange == exchange.upper()]:
        return exact[0]
    if len(bare := record.numbered(typed)) == 1 and bare[0].kind not in _NAMED:
        return bare[0]
    citation = _parsed(typed)
    if citation.number and not citation.name and (found := _by_number(record, citation)):
        return _only(typed, found)
    if stored := record.filing(_filing_name(record, typed, citation) or ""):
        filing = stored.filing
        rule = next(clause for clause in filing.clauses if not clause.kind.is_part)
        examples = [
            f'"{filing.exchange} {clause.number}"'
            for clause in (rule, *filing.clauses)
            if clause is rule or clause.kind.is_part
        ]
        raise RulebookError(
            f'{filing.name} is a filing. Read it with `rulebook report "{filing.name}"`, '
            f"or cite something in it, such as {series(dict.fromkeys(examples[:3]), 'or')}."
        )
    if found := _by_name(record, typed, citation):
        return _only(typed, found)
    nearest = citation.number if citation.number and record.numbered(citation.number) else typed
    raise RulebookError(
        f'"{typed}" is not on record. {_suggestion(nearest, record.citations())}'
        "`rulebook list` shows what can be cited."
    )


def find_filing(record: Record, typed: str) -> Stored:
    """By its name or, since some filings have no number, by a rule that no other filing prints."""
    citation = _parsed(typed)
    if stored := record.filing(_filing_name(record, typed, citation) or ""):
        return stored
    numbers = _by_number(record, citation) if citation.number and not citation.name else []
    found = [stored for number in numbers for stored in record.filings_with(number)]
    if len(found) == 1:
        return found[0]
    if found:
        raise _ambiguous(typed, [stored.filing.name for stored in found])
    names = [name.upper() for name in record.filing_names()]
    raise RulebookError(f'No filing "{typed}" is on record. {_suggestion(typed, names)}`rulebook filings` lists them.')


def _parsed(typed: str) -> Citation:
    """The grammar takes long to load, and a citation in the standard spelling does not need it."""
    from rulebook.parsing.citations import parse_citation

    return parse_citation(typed)


def _by_number(record: Record, citation: Citation) -> list[Number]:
    # Rule 2413.00 is also called Rule 2413, and Chapter 10N is also called 10N.
    for number in (f"{citation.number}", f"{citation.number}.00", f"Chapter {citation.number}"):
        if found := [it for it in record.numbered(number) if citation.lead.upper() in ("", it.exchange)]:
            return found
    return []


def _filing_name(record: Record, typed: str, citation: Citation) -> str | None:
    plain = f"{citation.lead} {citation.filing}" if citation.filing and not citation.name else typed
    wanted = " ".join(plain.casefold().split()).rstrip(".")
    found = record.filing_names(wanted)
    if len(found) > 1:
        raise _ambiguous(typed, [name.upper() for name in found])
    return found[0] if found else None


def _by_name(record: Record, typed: str, citation: Citation) -> list[Number]:
    """A name may be shortened to any of its words that tell it from the rest, and may be led by its filing."""
    named = record.named(_NAMED)
    wanted = _words(typed)
    if citation.filing and citation.name:
        stored = record.filing(_filing_name(record, typed, Citation(citation.lead, filing=citation.filing)) or "")
        own = {f"{stored.filing.exchange} {clause.number}" for clause in stored.filing.clauses} if stored else set()
        named, wanted = [number for number in named if number.citation in own], _words(citation.name)
    elif citation.number and not citation.name and not citation.lead.count(" "):
        return []
    fitting = [number for number in named if wanted and wanted <= _words(number.citation)]
    exact = [number for number in fitting if wanted >= _words(number.number)]
    # "Futures: Delivery" is that row, and not also "Futures: Delivery Months".
    whole = [number for number in fitting if wanted >= _words(number.number.rpartition(":")[2])]
    tables = [number for number in fitting if number.kind is Kind.TABLE]
    return exact or whole or tables or fitting


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+(?:[-.@]\w+)*", text.casefold()))


def _only(typed: str, found: list[Number]) -> Number:
    if len(found) > 1:
        raise _ambiguous(typed, [number.citation for number in found])
    return found[0]


def _ambiguous(typed: str, names: list[str]) -> RulebookError:
    listed = [f'"{name}"' for name in names[:_MOST_LISTED]]
    listed += [f"{len(names) - _MOST_LISTED} more"] if len(names) > _MOST_LISTED else []
    return RulebookError(f'"{typed}" could be {series(listed, "or")}. Cite the one you mean in full.')


def _suggestion(typed: str, names: Iterable[str]) -> str:
    from rapidfuzz import fuzz

    wanted = re.sub(r"\brule ", "", typed.casefold())

    def likeness(name: str) -> float:
        bare = name.casefold().partition(" ")[2]
        return max(fuzz.ratio(wanted, name.casefold()), fuzz.ratio(wanted, bare), 99 * wanted.endswith(f" {bare}"))

    scores = {name: likeness(name) for name in names}
    least = max(65, max(scores.values(), default=0) - 2)
    near = [f'"{name}"' for name, score in scores.items() if score >= least]
    return f"Did you mean {series(near[:3], 'or')}? " if near else ""
