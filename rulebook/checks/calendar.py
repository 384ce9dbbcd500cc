"""The business days of the Chicago and Kansas City grain markets: holiday rules, plus special closures."""

from datetime import date, timedelta
from functools import cache

from rulebook.dates import DAY, add_months

MONDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = 0, 3, 4, 5, 6
#: Days of mourning for Presidents Reagan and Ford. The grain markets traded on later ones.
_SPECIAL_CLOSURES = frozenset({date(2004, 6, 11), date(2007, 1, 2)})


def is_open(day: date) -> bool:
    return day.weekday() < SATURDAY and day not in _holidays(day.year) and day not in _SPECIAL_CLOSURES


def business_day(day: date, offset: int) -> date:
    """The business day that is `offset` of them after a day, or before it if negative."""
    step = DAY if offset > 0 else -DAY
    for _ in range(abs(offset)):
        day += step
        while not is_open(day):
            day += step
    return day


def option_expiry(month: date, days_after: int = 2) -> date:
    """In the month before the option's own, the last Friday that has enough business days after it."""
    friday = _weekday_by(business_day(month, -days_after) - DAY, FRIDAY)
    return friday if is_open(friday) else business_day(friday, -1)


def front_option_month(day: date) -> date:
    """The nearest month whose option has not expired."""
    month = add_months(day, 1)
    return month if option_expiry(month) >= day else add_months(month, 1)


@cache
def _holidays(year: int) -> frozenset[date]:
    fixed = [date(year, 1, 1), date(year, 7, 4), date(year, 12, 25), *([date(year, 6, 19)] if year >= 2022 else [])]
    # New Year's Day on a Saturday moves into the old year, and so is not kept at all.
    observed = [day + {SATURDAY: -DAY, SUNDAY: DAY}.get(day.weekday(), 0 * DAY) for day in fixed]
    moving = [
        _weekday_by(date(year, 1, 21), MONDAY),  # Martin Luther King Jr. Day
        _weekday_by(date(year, 2, 21), MONDAY),  # Presidents' Day
        _easter(year) - 2 * DAY,
        _weekday_by(date(year, 5, 31), MONDAY),  # Memorial Day
        _weekday_by(date(year, 9, 7), MONDAY),  # Labor Day
        _weekday_by(date(year, 11, 28), THURSDAY),  # Thanksgiving
    ]
    return frozenset(observed + moving)


def _weekday_by(day: date, weekday: int) -> date:
    return day - timedelta((day.weekday() - weekday) % 7)


def _easter(year: int) -> date:
    """The Sunday after the Paschal full moon of the Gregorian calendar."""
    golden, century = year % 19, year // 100
    age = (century - century // 4 - (8 * century + 13) // 25 + 19 * golden + 15) % 30
    age -= age == 29 or (age == 28 and golden > 10)
    return _weekday_by(date(year, 3, 21) + timedelta(age + 7), SUNDAY)
