"""The facts that a user gives to a check, as `settlement=7.10 month=2014-07`."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from rulebook.dates import parse_month
from rulebook.errors import RulebookError
from rulebook.prose import series

_PRICE = re.compile(r"(?P<sign>[-+]?)\$?(?P<amount>\d{1,9}(\.\d{0,12})?|\.\d{1,12})( (?P<eighths>[0-7])/8)?")


class MissingFactError(Exception):
    """Not bad input: without the fact, the verdict is undetermined."""


class Facts:
    def __init__(self, given: Mapping[str, object]) -> None:
        self._given = {name.lower(): " ".join(str(value).split()) for name, value in given.items()}

    def allow(self, *names: str) -> None:
        if unknown := [name for name in self._given if name not in names]:
            raise RulebookError(f"This check has no fact called {series(unknown, 'or')}. It takes {series(names)}.")

    def price(self, name: str) -> Decimal:
        """Dollars, as `7.1575`, or with eighths of a cent, as `7.15 6/8`."""
        match = _PRICE.fullmatch(text := self._text(name))
        if not match:
            raise RulebookError(f"{name}={text} is not a price. Write dollars, as in {name}=7.1575.")
        amount = Decimal(match["amount"]) + Decimal(match["eighths"] or 0) / 800
        return -amount if match["sign"] == "-" else amount

    def month(self, name: str) -> date:
        return parse_month(self._text(name))

    def _text(self, name: str) -> str:
        if not self._given.get(name):
            raise MissingFactError(name)
        return self._given[name]
