"""Which column holds what."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rulebook.errors import RulebookError
from rulebook.prose import quote, series

DATE, PRODUCT, CHECK = "date", "product", "check"
#: Other headings for a column, the likeliest first.
_ALIASES = {
    DATE: "trade_date tradedate trading_date position_date business_date as_of as_of_date on day trade_day timestamp",
    PRODUCT: "product_code product_name symbol instrument ticker contract",
    CHECK: "check_name",
    "price": "trade_price premium px",
    "month": "contract_month delivery_month option_month",
    "net": "net_position position net_contracts",
    "previous": "previous_settlement prior_settlement",
    "spreads": "spread_positions",
}
#: Only a unit that the checks assume may be passed over. "Price (cents)" must not be read as dollars.
_DOLLARS = re.compile(r"[(\[] ?(in )?(us\$|\$|usd|dollars)( ?(/|per |a )(bu|bushel)\.?)? ?[)\]]")


@dataclass(frozen=True, slots=True)
class Columns:
    at: dict[str, int]
    #: The headings that mean nothing to any check.
    unused: list[str]


class Headings:
    def __init__(self, facts: Iterable[str]) -> None:
        names = {DATE, PRODUCT, CHECK, *facts}
        self._meanings = {alias: (name, 1) for name, aliases in _ALIASES.items() for alias in aliases.split()}
        self._meanings |= {name: (name, 0) for name in names}

    def likeness(self, cells: list[str]) -> int:
        """How many columns a row would name, if it were the header."""
        return len({self._meanings[key][0] for cell in cells if (key := _key(cell)) in self._meanings})

    def columns(self, header: list[str]) -> Columns:
        claims: dict[str, list[tuple[int, int]]] = {}
        for index, heading in enumerate(header):
            if (key := _key(heading)) in self._meanings:
                name, rank = self._meanings[key]
                claims.setdefault(name, []).append((rank, index))
        at = {}
        for name, rivals in claims.items():
            best = [index for rank, index in rivals if rank == min(rivals)[0]]
            if best[1:]:
                headings = series(quote(header[index]) for index in best)
                raise RulebookError(f"The columns {headings} could each be the {name}. Rename all but one.")
            at[name] = best[0]
        return Columns(at, [it.strip() for index, it in enumerate(header) if index not in at.values() and it.strip()])


def _key(heading: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", _DOLLARS.sub("", heading[:200].casefold())))
