"""Links: the data that ties a check to a clause, and to the exact texts that it was confirmed against."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from rulebook.errors import RulebookError
from rulebook.prose import series


@dataclass(frozen=True, slots=True)
class Link:
    check: str
    product: str
    clause: str
    kind: str
    figures: Mapping[str, Any]
    #: The fingerprint of each confirmed text, with whatever an answer from that text must add.
    confirmed: Mapping[str, str]


def links_for(check: str, product: str) -> list[Link]:
    data = _shipped()
    links = [Link(**link) for link in data["link"]]
    names = {alias.casefold(): name for name, aliases in data["products"].items() for alias in (name, *aliases)}
    if product.casefold() not in names:
        raise RulebookError(f'There is no product "{product}". Name one of {series(data["products"], "or")}.')
    if not (links := [link for link in links if link.check == check.casefold()]):
        raise RulebookError(
            f'There is no check "{check}". Name {series({link["check"] for link in data["link"]}, "or")}.'
        )
    return [link for link in links if link.product == names[product.casefold()]]


@cache
def _shipped() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("links.toml").read_text(encoding="utf-8"), parse_float=Decimal)
