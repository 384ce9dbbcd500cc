"""Runs a check by the clause of its day, and withholds the verdict wherever that clause cannot be relied on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

from rulebook import words
from rulebook.checks import strikes
from rulebook.checks.facts import Facts, MissingFactError
from rulebook.checks.links import links_for
from rulebook.dates import spell
from rulebook.model import Certainty, Status
from rulebook.timeline import Standing

_KINDS = {"strikes-each-side": strikes.strikes_each_side, "strike-bands": strikes.strike_bands}


@dataclass(frozen=True, slots=True)
class Result:
    verdict: str
    value: object
    reason: str
    clauses: list[str]


def run(
    check: str, product: str, day: date, facts: Mapping[str, object], read: Callable[[str], Standing | None]
) -> Result:
    """`read` gives a cited clause as it stood on the day, or None if it is not on record."""
    links = links_for(check, product)
    if not links:
        return Result("undetermined", None, f"No clause is linked to {check} for {product}.", [])
    citation = links[0].clause

    def withheld(why: str) -> Result:
        return Result("undetermined", None, why, [citation])

    found = read(citation)
    if found is None:
        return withheld(f"{citation} is not on record. Add a filing that prints it.")
    if found.status is not Status.IN_FORCE:
        state = "is unknown: the record does not reach that date" if found.earliest else "was not in force"
        return withheld(f"On {spell(day)}, {citation} {state}.")
    if found.certainty is Certainty.DOUBTFUL:
        return withheld(f"The words of {citation} on {spell(day)} are in doubt. See `rulebook review`.")
    fingerprint = words.fingerprint(found.heading, found.text)
    link = next((link for link in links if fingerprint in link.confirmed), None)
    if link is None:
        return withheld(f"{found.basis.filing} gives {citation} a text that this check was never confirmed against.")
    try:
        value, working = _KINDS[link.kind](link.figures, Facts(facts), day)
    except MissingFactError as missing:
        return withheld(f"The fact {missing} is missing. Give it as {missing}=VALUE.")
    inferred = f"The text is inferred from the old text shown in {found.basis.filing}."
    caveats = (inferred if found.certainty is Certainty.INFERRED else "", link.confirmed[fingerprint])
    return Result("computed", value, " ".join(filter(None, (working, *caveats))), [citation])
