"""Reads a legend: the sentence in which a filing says how it marks additions and deletions."""

import re
from dataclasses import dataclass
from functools import reduce
from operator import or_

from rulebook.errors import RulebookError
from rulebook.model import Style
from rulebook.parsing.key import Key, key_in


@dataclass(frozen=True, slots=True)
class Convention:
    """How one kind of edit is marked."""

    styles: Style = Style.PLAIN
    #: The opening brackets that enclose it: `[` or `((`.
    brackets: frozenset[str] = frozenset()
    #: The legend names a convention, even if it is one that text cannot show, such as a colour.
    named: bool = False
    capitals: bool = False


@dataclass(frozen=True, slots=True)
class Legend:
    words: str = ""
    additions: Convention = Convention()
    deletions: Convention = Convention()
    #: In place of conventions, where the legend is our own.
    key: Key | None = None

    def __bool__(self) -> bool:
        return self.additions.named or self.deletions.named or self.key is not None


_TEXT = r"(?:text|language|matter|material|words|wording)"
_STYLES = {
    r"doubl[ey][ -]?under(?:lin|scor)\w+": Style.UNDERLINE | Style.DOUBLE,
    r"under(?:lin|scor)\w+": Style.UNDERLINE,
    r"bold(?:ed|ing|[ -]?faced?)?": Style.BOLD,
    r"italic\w*": Style.ITALIC,
    # "Strike" alone is the price of an option.
    r"(?:strike|striking|struck|stricken|lined?|crossed)[ -]?(?:through|thru|out)s?"
    r"|overstr\w+|struck|stricken": Style.STRIKE,
}
_BRACKETS = {r"(?:square[ -])?bracket\w*": "[", r"double[ -]parenthes\w+": "(("}
_CAPITALS = r"capitals|capital letters|all[ -]caps|capitali[sz]ed|upper[ -]?case"
_UNSEEN = r"red|blue|green|highlight\w*|shad(?:ed|ing)"

# A sentence is reduced to one letter for each word that matters, and the two orders of a legend are patterns on those.
_VOCABULARY = {
    "A": rf"additions?|insertions?|added|inserted|new {_TEXT}|(?<=is )new|(?<=are )new",
    "D": r"deletions?|deleted|removed|removals?|repealed|omitted|eliminated",
    "y": "|".join([*_STYLES, *_BRACKETS, _CAPITALS, _UNSEEN]),
    "f": rf"{_TEXT}|is|are|be|being|been|has|have|to|in|by|as|an?|the|all|any|both|either|or|of|this|that|it|rules?"
    r"|will|shall|which|proposed|shown?|shows|marked|marks?|indicate[sd]?|denote[sd]?|appears?|printed|set|enclosed"
    r"|placed|within|inside|represent(?:s|ed)?|reflect(?:s|ed)?|identifie[sd]|means?|using|type|font|print|below|single"
    r"|existing|current|old|law|noted|displayed|presented|signif(?:y|ies)|through",
    "&": r"and|with|while|whereas",
}
_TOKEN = re.compile(
    "|".join(rf"\b({pattern})\b" for pattern in _VOCABULARY.values()) + r"|([,/])|([;.])|(\w+)", re.IGNORECASE
)
_LETTERS = [*_VOCABULARY, "&", "|", "x"]
_STYLE_LIST = r"y(?:[f&]*y)*"
_EDIT_FIRST = re.compile(rf"(?P<edit>[AD])(?:f|&(?=y))*(?P<styles>{_STYLE_LIST})")
_STYLE_FIRST = re.compile(rf"(?P<styles>{_STYLE_LIST})f*(?P<edit>[AD])(?!f*x)")
_HINT = re.compile(rf"\b(?:{_VOCABULARY['y']})\b", re.IGNORECASE)
# Every legend speaks of an edit and of a mark, and few other paragraphs do.
_EDIT_STEMS = ("add", "insert", "new", "delet", "remov", "repeal", "omit", "elimin")
_MARK_STEMS = (
    "underl", "undersc", "bold", "italic", "strik", "struck", "stricken", "line", "crossed", "overstr", "bracket",
    "parenthes", "capital", "caps", "upper", "blue", "green", "highlight", "shad",
)  # fmt: skip
_RED = re.compile(r"red\b(?<!\wred)")
_RUN_TOGETHER = re.compile(r"(?<![A-Za-z])[A-Za-z]{8,120}(?![A-Za-z])")
_WORDS = frozenset(
    """additions addition added insertions inserted new deletions deletion deleted removed proposed text language matter
    material words is are in by and with the to be as shown indicated marked appear appears enclosed bold bolded italic
    italics italicized underlined underline underlining underscored double bracketed brackets square parentheses struck
    stricken strike strikethrough strikeout through out lined overstruck capitals""".split()  # noqa: SIM905
)
_OTHER_MEANING = re.compile(
    rf"\b(?:{'|'.join(_STYLES)})\b[^.]{{0,60}}"
    r"\b(indicates?|denotes?|shows?|marks?|represents?|identif(y|ies)|means?)\b",
    re.IGNORECASE,
)


def legend_in(paragraph: str) -> Legend:
    """The legend that a paragraph states. It is empty, and false, if the paragraph states none."""
    if key := key_in(paragraph):
        return Legend(paragraph, key=key)
    lower = paragraph.lower()
    if not (_mentions(lower, _EDIT_STEMS) and (_mentions(lower, _MARK_STEMS) or _RED.search(lower))):
        return Legend()
    paragraph = _RUN_TOGETHER.sub(lambda match: _respaced(match[0]), paragraph)
    if not _HINT.search(paragraph):
        return Legend()
    sentences = [(sentence, _conventions(sentence)) for sentence in re.split(r"(?<=\.)\s*(?=[A-Z][a-z])", paragraph)]
    found = {edit: convention for _, conventions in sentences for edit, convention in conventions.items()}
    words = " ".join(sentence for sentence, conventions in sentences if conventions)
    return Legend(words, found.get("A", Convention()), found.get("D", Convention()))


def _mentions(text: str, stems: tuple[str, ...]) -> bool:
    return any(map(text.__contains__, stems))


def legend_from_user(words: str) -> Legend:
    if legend := legend_in(words):
        return legend
    raise RulebookError(
        f'--legend "{words}" does not say how edits are marked. '
        'Write it as a filing would: --legend "additions are underlined; deletions are bracketed".'
    )


def explains_other_marks(paragraph: str) -> bool:
    """Whether a paragraph that is no legend of edits gives bold or underline some other meaning."""
    return bool(_HINT.search(paragraph) and _OTHER_MEANING.search(paragraph))


def _respaced(letters: str) -> str:
    """A legend that has lost its spaces is made of few enough words to be taken apart again."""
    splits: dict[int, list[str]] = {0: []}
    for start in range(len(letters)):
        for stop in range(start + 1, min(start + 14, len(letters)) + 1) if start in splits else ():
            if letters[start:stop].lower() in _WORDS and len(splits.get(stop, letters)) > len(splits[start]):
                splits[stop] = [*splits[start], letters[start:stop]]
    return " ".join(splits.get(len(letters), [letters]))


def _conventions(sentence: str) -> dict[str, Convention]:
    # A legend may show its brackets without naming them: "deletions are [struck]".
    sentence = re.sub(rf"\[(?=(?:{'|'.join(_STYLES)}))", "bracketed ", sentence, flags=re.IGNORECASE)
    tokens = list(_TOKEN.finditer(sentence))
    letters = "".join(_LETTERS[(token.lastindex or 0) - 1] for token in tokens)
    # Where a legend names both edits, its halves meet at a semicolon, or else at an "and" or a comma.
    joints = [at for joint in "|&" for at in reversed(range(len(letters))) if letters[at] == joint]
    readings = [[_half(letters, 0, at), _half(letters, at, len(letters))] for at in joints]
    readings += [list(order.finditer(letters)) for order in (_EDIT_FIRST, _STYLE_FIRST)]
    best = max(({half["edit"]: half for half in reading if half} for reading in readings), key=len)
    return {
        edit: _convention([token[0] for token in tokens[slice(*half.span("styles"))]]) for edit, half in best.items()
    }


def _half(letters: str, start: int, end: int) -> re.Match[str] | None:
    return _EDIT_FIRST.search(letters, start, end) or _STYLE_FIRST.search(letters, start, end)


def _convention(words: list[str]) -> Convention:
    def named(pattern: str) -> bool:
        return any(re.fullmatch(pattern, word, re.IGNORECASE) for word in words)

    styles = reduce(or_, (style for pattern, style in _STYLES.items() if named(pattern)), Style.PLAIN)
    brackets = frozenset(sign for pattern, sign in _BRACKETS.items() if named(pattern))
    return Convention(styles, brackets, named=True, capitals=named(_CAPITALS))
