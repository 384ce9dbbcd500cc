"""Who filed a document, under what number, about what, and when: read from its cover letter."""

import re
from contextlib import suppress
from datetime import date

from rulebook.dates import WRITTEN_DATE, parse_date
from rulebook.errors import RulebookError
from rulebook.parsing import labels

_ACRONYM = r"(?!(?:CFTC|SEC|CEA|CFR|DCM|SEF|DCO|RE|THE|THIS|RULE|NEW)\b)[A-Z][A-Za-z]?[A-Z]{1,8}\b"
_NUMBER = r"SR-[A-Za-z]+-\d{2,4}-\d{1,4}|\d{2,4}-\d{1,4}[A-Z]{0,3}(?![\d-])"
_NUMBERED = re.compile(
    rf"(?:\b(?P<exchange>{_ACRONYM}) )?(?i:(?:rule )?(?:submission|filing|file|(?:regulatory |advisory )?notice"
    rf"|advisory|circular|self-certification)(?: (?:no\.?|number|id))?)[ :#]*(?P<id>{_NUMBER})"
)
_ORGANISATION = r"(?:Board of Trade|Exchange|Market|Authority|Association|Corporation|Clearing|Futures|Inc\b|LLC)"
_SHORT_NAME = re.compile(rf"""{_ORGANISATION}[^()]{{0,50}}\((?:the )?["“]?({_ACRONYM})""")
_OWNER = re.compile(rf"\b({_ACRONYM})(?:['’]s)? (?i:rulebook|rules?\b|hereby|submits|certifies|amends|is amending)")
_PARAPHRASE = re.compile(r"\W*unofficial paraphrase\b", re.IGNORECASE)
#: The letterhead and the address take up no more paragraphs than this.
_HEAD = 25


def read_exchange(letter: list[str]) -> str | None:
    text = "\n".join(letter)
    own = _own_number(letter)
    candidates = (
        next((field[1] for field in map(labels.field_of, letter[:_HEAD]) if field and field[0] == "exchange"), None),
        own and (own["exchange"] or (own["id"].startswith("SR-") and own["id"].split("-")[1])),
        (match := _SHORT_NAME.search(text)) and match[1],
        len(owners := set(_OWNER.findall(text))) == 1 and owners.pop(),
    )
    found = next((candidate for candidate in candidates if candidate), None)
    short = re.search(rf"""\(["“]?({_ACRONYM})""", found or "")
    return (short[1] if short else found).upper() if found else None


def read_id(letter: list[str]) -> str | None:
    if own := _own_number(letter):
        return own["id"]
    return next((line.strip() for line in letter[:_HEAD] if re.fullmatch(_NUMBER, line.strip())), None)


def _own_number(letter: list[str]) -> re.Match[str] | None:
    """The filing's number stands in its heading. One in a sentence is its own only if the sentence says so."""
    for line in letter:
        for match in _NUMBERED.finditer(line):
            before, heading = line[: match.start()], labels.field_of(line) or labels.is_caption(line, most=30)
            earlier = re.search(r"(?i)\b(previous|earlier|prior|original|supersed|replac|see)\w*\b[^.]{0,30}$", before)
            if not earlier and (heading or re.search(r"(?i)\b(this|reference|refer to|cite|quote) \(?$", before)):
                return match
    return None


def read_subject(letter: list[str]) -> str | None:
    for line, following in zip(letter[:_HEAD], [*letter[1:], ""], strict=False):
        if (field := labels.field_of(line)) and field[0] in ("re", "subject"):
            subject = field[1] or following
            return " ".join(_NUMBERED.sub("", subject).split()).strip(" -–—,;:") or subject
    return None


def read_dated(letter: list[str]) -> date | None:
    """A date that has a line to itself, above the first sentence. A receipt stamp does not count."""
    for previous, line in zip(["", *letter], letter[:_HEAD], strict=False):
        written = re.sub(r"(?i)^dated?\b:?\s*", "", line.strip()).rstrip(".")
        if WRITTEN_DATE.fullmatch(written) and not re.match(r"(?i)\s*(received|effective( date)?:?$)", previous):
            with suppress(RulebookError):
                return parse_date(written)
    return None


def declares_paraphrase(letter: list[str]) -> bool:
    return any(_PARAPHRASE.match(line) for line in letter)
