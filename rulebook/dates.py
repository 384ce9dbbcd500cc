"""Dates as people write them."""

import re
from datetime import date, datetime, timedelta

from rulebook.errors import RulebookError

DAY = timedelta(days=1)
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_MONTH = "(?:" + "|".join(f"{name}|{name[:3]}" for name in MONTHS) + r"|Sept)\b\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th)?"
_YEAR = r"[12]\d{3}"
_SPELLINGS = (
    rf"(?P<m>{_MONTH}) ?(?P<d>{_DAY})(?:, ?| )(?P<y>{_YEAR})",
    rf"(?P<d>{_DAY})(?: day of | of |[ -])(?P<m>{_MONTH}),?[ -](?P<y>{_YEAR})",
    rf"(?P<y>{_YEAR})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
    rf"(?P<m>\d\d?)[-/](?P<d>\d\d?)[-/](?P<y>{_YEAR})",
    r"(?P<m>\d\d?)/(?P<d>\d\d?)/(?P<y>\d\d)",
)
_WEEKDAY = r"(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day,? )?"

#: Matches anything shaped like a date, whether or not there is such a day.
WRITTEN_DATE = re.compile(
    r"\b" + _WEEKDAY + "(?:" + re.sub(r"\?P<\w>", "?:", "|".join(_SPELLINGS)) + r")(?!\d)", re.IGNORECASE
)


def parse_date(written: str | date) -> date:
    """Read `2013-07-01`, `July 1, 2013`, `1 Jul 2013` or `7/1/2013` (US order)."""
    if isinstance(written, date):
        return written.date() if isinstance(written, datetime) else written
    text = " ".join(written.split())
    for spelling in _SPELLINGS:
        if match := re.fullmatch(rf"{_WEEKDAY}{spelling}\.?", text, re.IGNORECASE):
            try:
                return date(_year(match["y"]), _month_number(match["m"]), int(re.sub(r"\D", "", match["d"])))
            except ValueError:
                raise RulebookError(
                    f'There is no such day as "{text}". Check the day and the month; in 7/1/2013 the month comes first.'
                ) from None
    raise RulebookError(f'"{text}" is not a date. Write it as 2013-07-01, "July 1, 2013", "1 Jul 2013" or 7/1/2013.')


def parse_month(written: str) -> date:
    """The first day of a month written as `2014-07`, `July 2014` or `7/2014`."""
    text = " ".join(written.split())
    for spelling in (rf"(?P<y>{_YEAR})[-/](?P<m>\d\d?)", rf"(?P<m>{_MONTH}|\d\d?),?[ /-]?(?P<y>{_YEAR})"):
        if (match := re.fullmatch(spelling, text, re.IGNORECASE)) and 1 <= _month_number(match["m"]) <= 12:
            return date(int(match["y"]), _month_number(match["m"]), 1)
    raise RulebookError(f'"{text}" is not a month. Write it as 2014-07 or "July 2014".')


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def spell(day: date | str) -> str:
    """`July 1, 2013`, which no reader can take for another day."""
    day = date.fromisoformat(day) if isinstance(day, str) else day
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def spell_month(month: date) -> str:
    return f"{MONTHS[month.month - 1]} {month.year}"


def iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _year(written: str) -> int:
    return datetime.strptime(written, "%Y" if len(written) == 4 else "%y").year


def _month_number(written: str) -> int:
    if written.isdigit():
        return int(written)
    return [name[:3] for name in MONTHS].index(written[:3].title()) + 1
