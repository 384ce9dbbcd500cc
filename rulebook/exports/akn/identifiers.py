"""The eIds of clauses, and the IRIs of works."""

import re
from collections import Counter
from datetime import date

from rulebook.exports.names import slug
from rulebook.model import Kind
from rulebook.timeline import Family

#: The record does not say where an exchange is, and the filings that it reads are made to US regulators.
COUNTRY = "us"


def element_ids(family: Family) -> dict[str, str]:
    """By number in lower case. A clause that is not in force has one too, so that no eId depends on the date."""
    found, seen = {}, Counter[str]()
    for latest in (versions[-1] for versions in family):
        seen[wanted := _element_id(latest.kind, latest.number)] += 1
        found[latest.number.casefold()] = wanted if seen[wanted] == 1 else f"{wanted}_{seen[wanted]}"
    return found


def work(subtype: str, exchange: str, day: date, name: str) -> str:
    actor = re.sub(r"^(?=\d)", "x", _word(exchange).lower())  # a digit there would be taken for the date
    return f"/akn/{COUNTRY}/act/{subtype}/{actor}/{day}/{slug(name)}"


def _element_id(kind: Kind, number: str) -> str:
    if kind is Kind.CHAPTER:
        return f"chp_{_word(number.partition(' ')[2])}"
    if kind in (Kind.RULE, Kind.PARAGRAPH):
        rule, *markers = number.split("(")
        return "__".join([f"rule_{_word(rule)}", *(f"para_{_word(it)}" for it in markers)])
    return f"hcontainer_{_word(number).lower()}"


def _word(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9.]+", "-", text).strip("-.") or "nn"
