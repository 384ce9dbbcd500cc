"""Which clauses only restate others. `show` asks this, and must not pay for loading every kind of check."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rulebook.checks.entries import LINK, Entries


@dataclass(frozen=True, slots=True)
class Summary:
    """A clause that only restates another, and is overtaken when that one changes."""

    clause: str
    of: str


def summaries(entries: Entries) -> list[Summary]:
    """Those that are shipped, and then those in the ledger."""
    own = (it for action, details in entries if action == LINK for it in details["links"]["summary"])
    return [Summary(**it) for it in (*_shipped(), *own)]


@cache
def _shipped() -> list[dict[str, str]]:
    text = (Path(__file__).with_name("shipped") / "summaries.toml").read_text(encoding="utf-8")
    return list(tomllib.loads(text)["summary"])
