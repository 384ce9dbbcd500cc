"""Who filed a document, under what number, about what, and when: read from its cover letter."""

import re
from contextlib import suppress
from datetime import date

from rulebook.dates import WRITTEN_DATE, parse_date
from rulebook.errors import RulebookError
from rulebook.parsing import labels

_ACRONYM = r"(?!(?:CFTC|SEC|CEA|CFR|DCM|SEF|DCO|RE|THE|THIS|RULE|NEW)\b)[A-Z][A-Za-z]?[A-Z]{1,8}\b"
_NUMBER = r"(?:SR-)?(?:[A-Z][A-Za-z]{1,9}-)?\d{2,4}-\d{1,4}[A-Z]{0,3}(?![\d-])"
_NUMBERED = re.compile(
    rf"(?:\b(?P<exchange>{_ACRONYM}) )?(?i:(?:rule )?(?:submission|filing|file|(?:regulatory |advisory )?notice"
    rf"|advisory|circular|self-certification|our ref(?:erence|\.)?)(?: (?:no\.?|number|id))?)[ :#]*(?P<id>{_NUMBER})"
)
_ANOTHER_FILING = re.compile(
    r"\b(CFTC|SEC|Commission|(?i:see|to|of|in|by|under|with|from|(amend|supersed|replac)\w*)) \(?$"
)
_THIS_FILING = re.compile(r"(?i)\b(this|reference|refer to|cite|quote) \(?$")
_ORGANISATION = r"(?:Board of Trade|Exchange|Market|Authority|Association|Corporation|Clearing|Futures|Inc\b|LLC)"
_SHORT_NAME = re.compile(rf"""{_ORGANISATION}[^()]{{0,50}}\((?:the )?["“]?({_ACRONYM})[^()]{{0,60}}\)""")
_FILES = re.compile(r"(,[^.]{0,120},)? (hereby|submits|certifies|self-|notifies|amends|proposes|is \w+ing|will|has)")
_OWNER = re.compile(rf"\b({_ACRONYM})(?:['’]s)? (?i:rulebook|rules?\b)")
_ACTS = re.compile(rf"\b({_ACRONYM}) (?i:hereby|submits|certifies|amends|proposes|is (?:amending|filing)|has filed)")
_PARAPHRASE = re.compile(r"\W*unofficial paraphrase\b", re.IGNORECASE)
#: The letterhead and the address take up no more paragraphs than this.
_HEAD = 25


def read_exchange(letter: list[str]) -> str | None:
    """From the first kind of evidence that there is. If that names several exchanges, none is chosen."""
    text = "\n".join(letter)
    own = _own_number(letter)
    fields = [field[1] for field in map(labels.field_of, letter[:_HEAD]) if field and field[0] == "exchange"]
    defined = list(_SHORT_NAME.finditer(text))
    evidence = (
        [(re.findall(rf"""\(["“]?({_ACRONYM})""", field) or [field])[0] for field in fields],
        [own["exchange"]] if own else [],
        re.findall(r"^(?:SR-)?(?!S[ER]R?-)([A-Za-z]{3,})-", own["id"]) if own else [],
        [match[1] for match in defined if _FILES.match(text, match.end())],
        [match[1] for match in defined],
        _ACTS.findall(text),
        re.findall(r"\bSR-([A-Za-z]{3,})-\d", text),
        _OWNER.findall(text),
    )
    names = next((found for names in evidence if (found := {name.upper() for name in names if name})), set())
    return names.pop() if len(names) == 1 else None


def read_id(letter: list[str]) -> str | None:
    if own := _own_number(letter):
        return own["id"]
    return next((line.strip() for line in letter[:_HEAD] if re.fullmatch(_NUMBER, line.strip())), None)


def _own_number(letter: list[str]) -> re.Match[str] | None:
    """The filing's number ends a line of its heading. One in a sentence is its own only if the sentence says so."""
    found = [(match, line) for line in letter for match in _NUMBERED.finditer(line)]
    for match, line in found:
        before, after = line[: match.start()], line[match.end() :]
        in_heading = labels.field_of(line) or not before.strip(" (") or not after.strip(" )")
        if in_heading and not re.match(r" [a-z]", after) and not _ANOTHER_FILING.search(before):
            return match
    return next((match for match, line in found if _THIS_FILING.search(line[: match.start()])), None)


def read_subject(letter: list[str]) -> str | None:
    for line, following in zip(letter[:_HEAD], [*letter[1:], ""], strict=False):
        if (field := labels.field_of(line)) and field[0] in ("re", "subject"):
            subject = field[1] or following
            return " ".join(_NUMBERED.sub("", subject).split()).strip(" -–—,;:") or subject
    # A notice has its title under its number.
    title = letter[1] if letter[1:] and _NUMBERED.fullmatch(letter[0]) else ""
    return title if len(title.split()) > 3 and labels.is_title(title) and not labels.field_of(title) else None


def read_dated(letter: list[str]) -> date | None:
    """A date that has a line to itself, above the first sentence. A receipt stamp does not count."""
    for previous, line in zip(["", *letter], letter[:_HEAD], strict=False):
        written = re.sub(r"(?i)^((publi(cation|shed)|issue|filing|notice) )?dated?\b:?\s*", "", line.strip()).rstrip(
            "."
        )
        if WRITTEN_DATE.fullmatch(written) and not re.match(r"(?i)\s*(received|effective( date)?:?$)", previous):
            with suppress(RulebookError):
                return parse_date(written)
    return None


def declares_paraphrase(letter: list[str]) -> bool:
    return any(_PARAPHRASE.match(line) for line in letter)
