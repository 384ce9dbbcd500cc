"""The standard spelling of numbers, and their order."""

import re
from functools import lru_cache

from rulebook import grammars
from rulebook.numbers import order_of

_LONGEST_RANGE = 100
_RANGE_END = re.compile(r"(?:[-–]|THROUGH) ?([\w.]+?)\.?$")
_LAST_PLACE = re.compile(r"(.*?)(\d+|[A-Z])")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN_TENS = ("", "x", "xx", "xxx", "xl", "l")
_ROMAN = {tens + unit: 10 * t + u for t, tens in enumerate(_ROMAN_TENS) for u, unit in enumerate(_ROMAN_UNITS)}


def rule_number(label: str) -> str:
    """`10202.D` from `Rule 10202. D.`; of a range, its first number."""
    match = grammars.terminal("citation", "RULE_NUMBER").search(label)
    assert match, label
    return match[0] if re.search(r"\.\d+[A-Za-z]+\d*-\d", match[0]) else match[0].replace(" ", "").upper()


def chapter_number(label: str) -> str:
    return f"Chapter {label.split()[1].rstrip('.:–—').upper()}"


def exhibit_number(label: str) -> str:
    word, number = label.split()[:2]
    return f"{word.title()} {number.rstrip('.:–—').upper()}"


def implied_chapter(number: str) -> str | None:
    """Rule 14M05 is in Chapter 14M, whether or not a filing prints the chapter's title."""
    match = re.match(r"(\d+[A-Z]*)\d\d(?!\d)", number)
    return f"Chapter {match[1]}" if match else None


def follows(number: str, rule: str | None, chapter: str | None) -> bool:
    """Whether a number could come next, after this rule and in this chapter."""
    if rule and order_of(number) <= order_of(rule):
        return False
    if rule and "." in number and number.partition(".")[0] == rule.partition(".")[0]:
        return True
    return chapter is not None and chapter in (implied_chapter(number), f"Chapter {number.rpartition('.')[0]}")


def same_shape(one: str, other: str) -> bool:
    return re.sub(r"\d", "9", one) == re.sub(r"\d", "9", other)


@lru_cache(1024)
def readings(marker: str) -> list[tuple[str, int]]:
    """Each style in which a paragraph's number can be read, with its place in that style: `i` is 9th, or first."""
    if marker.isdecimal():
        return [("1", int(marker))]
    if not marker.isalpha():
        return []
    found = []
    letter, numeral = "ai" if marker.islower() else "AI"
    if len(set(marker)) == 1:
        found.append((letter, 26 * (len(marker) - 1) + ord(marker[0].lower()) - ord("a") + 1))
    if place := _ROMAN.get(marker.lower()):
        found.append((numeral, place))
    return found


def is_next(one: str, other: str) -> bool:
    return any((style, place + 1) in readings(other) for style, place in readings(one))


def numbers_in(label: str) -> list[str]:
    """Each rule of a range such as `15204.-08.` or `15203.B. - H.`; of any other label, its one rule."""
    first = rule_number(label)
    end = _RANGE_END.search(label.upper().partition(first.upper())[2])
    if end is None:
        return [first]
    # The last number may be cut down to the part that differs.
    low, high = _LAST_PLACE.fullmatch(first), _LAST_PLACE.fullmatch(first[: -len(end[1])] + end[1])
    if not low or not high or low[1] != high[1] or low[2].isdigit() != high[2].isdigit():
        return [first]
    places = range(int(low[2]), int(high[2]) + 1) if low[2].isdigit() else range(ord(low[2]), ord(high[2]) + 1)
    if not 1 < len(places) <= _LONGEST_RANGE:
        return [first]
    return [low[1] + (str(place).zfill(len(low[2])) if low[2].isdigit() else chr(place)) for place in places]


def markers_between(first: str, last: str) -> list[str]:
    """Each paragraph of a range such as (d) to (f)."""
    for style, low in readings(first):
        for high in (place for its, place in readings(last) if its == style and 0 < place - low <= _LONGEST_RANGE):
            return [_spelled(style, place) for place in range(low, high + 1)]
    return [first]


def _spelled(style: str, place: int) -> str:
    if style == "1":
        return str(place)
    if style in "iI":
        marker = next(numeral for numeral, value in _ROMAN.items() if value == place)
    else:
        marker = chr(ord("a") + (place - 1) % 26) * ((place - 1) // 26 + 1)
    return marker.upper() if style.isupper() else marker
