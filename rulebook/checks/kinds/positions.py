"""Position limits."""

from decimal import Decimal
from typing import Literal

from rulebook.checks.facts import Contracts
from rulebook.checks.finding import FAIL, PASS, Finding

_SCOPES = {"spot": "in the spot month", "single": "in a single month", "all": "in all months"}


def position_limit(
    corn_spot: int,
    corn_single: int,
    corn_all: int,
    wheat_spot: int,
    wheat_single: int,
    wheat_all: int,
    *,
    commodity: Literal["wheat", "corn"],
    scope: Literal["spot", "single", "all"],
    net: Contracts,
    spreads: Contracts = Decimal(0),
) -> Finding:
    """Whether a net position, and any spreads that are held besides, keep within the limit."""
    spot, single, total = (
        (wheat_spot, wheat_single, wheat_all) if commodity == "wheat" else (corn_spot, corn_single, corn_all)
    )
    limit = spot if scope == "spot" else single if scope == "single" else total
    outright = abs(net)
    held = f"Net {'short' if net < 0 else 'long'} {outright:,f}"
    bound = f"the {commodity} limit of {limit:,} {_SCOPES[scope]}"
    if outright > limit:
        return Finding(FAIL, f"{held} is over {bound}, before any exemption.", limit)
    if not spreads:
        return Finding(PASS, f"{held} is within {bound}.", limit)
    # Only the limit for a single month makes room for spreads, and then only up to the limit for all months.
    together, cap = outright + abs(spreads), total if scope == "single" else limit
    room = f"the limit of {total:,} in all months" if scope == "single" else "that limit, which makes no room for them"
    working = f"{held} is within {bound}. With {abs(spreads):,f} more in spreads within a crop year, {together:,f} is"
    if together > cap:
        return Finding(FAIL, f"{working} over {room}, before any exemption.", limit)
    return Finding(PASS, f"{working} within {room}.", limit)
