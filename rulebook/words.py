"""What counts as a word, a figure, and the same wording."""

import hashlib
import re

#: $12.50, 5,000, .0025, 1/8, 6:00, 10¢, 20%
FIGURE = r"[$€£]?(?:\d+|(?<![\w.])(?=\.\d))(?:[.,:/]\d+)*[¼½¾⅛⅜⅝⅞]?[%¢]?"
#: Figures, words with their hyphens and apostrophes, and rule numbers such as 10N01.B.
WORD = rf"(?:(?<![\w)])[-−](?=[$.]?\d))?(?:{FIGURE}(?!\w)|[$€£]?\w+)(?:[-'’./]\w+|,\d{{3}}|-{FIGURE})*[%¢]?"
NUMBER_WORDS = frozenset(
    """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
    eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety hundred thousand million billion half
    quarter first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth fifteenth twentieth
    twice double""".split()  # noqa: SIM905
)

_TOKEN = re.compile(rf"{WORD}|\s+|.")
_WORD = re.compile(WORD)
_STRAIGHT_QUOTES = str.maketrans("‘’“”", "''\"\"")


def tokens(text: str) -> list[str]:
    """Words, spaces and punctuation. Joined, they give the text again."""
    return _TOKEN.findall(text)


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def parts(text: str) -> list[str]:
    """Lower-case words, taken apart at their hyphens."""
    return [part for word in words(text.lower()) for part in re.split(r"(?<=\w)-", word)]


def is_figure(word: str) -> bool:
    return any(character.isnumeric() for character in word) or word.lower() in NUMBER_WORDS


def straighten(text: str) -> str:
    return text.translate(_STRAIGHT_QUOTES)


def essence(heading: str, text: str) -> str:
    """A wording without its typography: spacing, the style of quotes, and the heading's case and full stop."""
    return " ".join(straighten(f"{heading.casefold().rstrip('.')} {text}").split())


def fingerprint(heading: str, text: str) -> str:
    return hashlib.sha256(essence(heading, text).encode()).hexdigest()[:16]
