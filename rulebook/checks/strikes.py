"""Which strikes must be listed."""

from collections.abc import Mapping
from datetime import date
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any

from rulebook.checks import calendar
from rulebook.checks.facts import Facts
from rulebook.dates import add_months, spell_month
from rulebook.errors import RulebookError

#: March, May, July, September and December. Any other month is a serial month.
_STANDARD_MONTHS = (3, 5, 7, 9, 12)
_HIGHEST_SETTLEMENT = 200


def strikes_each_side(figures: Mapping[str, Any], facts: Facts, day: date) -> tuple[list[str], str]:
    """A fixed number of strikes above and below the money, down to a floor."""
    facts.allow("settlement", "month")
    step, each_side, floor = figures["step"], figures["each_side"], figures["floor"]
    money, working = _at_the_money(_settlement(facts), step)
    strikes = [strike for n in range(-each_side, each_side + 1) if (strike := money + n * step) >= floor]
    working += f" There are {each_side} strikes on each side of it, {_cents(step)} apart, but none below ${floor}."
    return _answer(set(strikes), working)


def strike_bands(figures: Mapping[str, Any], facts: Facts, day: date) -> tuple[list[str], str]:
    """A wide band of strikes for standard months, and a finer one for serial months and the nearest months."""
    facts.allow("settlement", "month")
    settlement, month = _settlement(facts), facts.month("month")
    front, nearest = calendar.front_option_month(day), figures["nearest_months"]
    if month.month not in _STANDARD_MONTHS:
        bands, kind = ["fine"], "a serial month, which is read as having the finer band only"
    elif front <= month < add_months(front, nearest):
        bands, kind = (
            ["wide", "fine"],
            f"a standard month among the first {nearest} listed, and so read as having both bands",
        )
    else:
        bands, kind = ["wide"], f"a standard month that is not among the first {nearest} listed"
    expired = " Its option had expired by this date." if month < front else ""
    working = [f"{spell_month(month)} is {kind}.{expired}"]
    strikes: set[Decimal] = set()
    for band in bands:
        step, percent = figures[f"{band}_step"], figures[f"{band}_percent"]
        money, found = _at_the_money(settlement, step)
        low, high = money * (100 - percent) / 100, money * (100 + percent) / 100
        first, last = _steps(low, step, ROUND_CEILING), _steps(high, step, ROUND_FLOOR)
        strikes.update(n * step for n in range(max(first, 1), last + 1))
        inward = ", which is read as rounding inward to the grid" if low % step or high % step else ""
        working.append(f"{found} Within {percent} percent of it is {_dollars(low)} to {_dollars(high)}{inward}.")
    return _answer(strikes, " ".join(working))


def _settlement(facts: Facts) -> Decimal:
    settlement = facts.price("settlement")
    if not 0 < settlement <= _HIGHEST_SETTLEMENT:
        raise RulebookError(
            f"settlement={settlement} is no price of wheat. Give dollars a bushel, as in settlement=7.10."
        )
    return settlement


def _at_the_money(settlement: Decimal, step: Decimal) -> tuple[Decimal, str]:
    # Neither round() nor ROUND_HALF_UP sends every tie to the larger strike.
    money = _steps(settlement + step / 2, step, ROUND_FLOOR) * step
    tie = ", since a tie goes to the larger strike" if money - settlement == step / 2 else ""
    return (
        money,
        f"On the {_cents(step)} grid, a settlement of {_dollars(settlement)} puts {_dollars(money)} at the money{tie}.",
    )


def _answer(strikes: set[Decimal], working: str) -> tuple[list[str], str]:
    listed = [f"{strike:.2f}" for strike in sorted(strikes)]
    result = (
        f"{len(listed)} strikes are required, from ${listed[0]} to ${listed[-1]}."
        if listed
        else "No strike is required."
    )
    return listed, f"{result} {working}"


def _steps(amount: Decimal, step: Decimal, rounding: str) -> int:
    return int((amount / step).to_integral_value(rounding))


def _cents(amount: Decimal) -> str:
    return f"{(amount * 100).normalize():f}¢"


def _dollars(amount: Decimal) -> str:
    return f"${amount:.2f}" if amount == round(amount, 2) else f"${amount.normalize():f}"
