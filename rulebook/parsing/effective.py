"""Picks the effective date out of the many dates that a cover letter mentions."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from enum import IntEnum

from rulebook.dates import MONTHS, WRITTEN_DATE, parse_date, spell
from rulebook.errors import RulebookError
from rulebook.model import Doubt, DoubtKind
from rulebook.prose import quote, series


class _Cue(IntEnum):
    """How plainly the words before a date say that rules take effect on it."""

    BEGINNING = 1
    EFFECTIVE = 2
    TRADE_DATE = 3


_CUES = {
    _Cue.TRADE_DATE: r"\btrad(e|ing) da(te|y)\b[^.;]{0,15}$",
    _Cue.EFFECTIVE: r"\b(effective|(takes?|taking|took|into|with|in) (effect|force)|implement\w+|operative)\b"
    r"[^;]{0,70}$",
    _Cue.BEGINNING: r"\b(as of|begin\w*|commenc\w+|start\w*|appl(y|ies) from)\b[^.;]{0,70}$",
}
_CUE_AFTER = re.compile(r",? [^.;]{0,60}\b(takes? effect|(becomes?|be) effective)\b(?! on| as of| [A-Z\d])")
_ANOTHER_EVENT = re.compile(
    r"(?i)\b(dated|(held|approved|filed|published|issued|submitted) on|until|through|by|since) $"
)
_LOOKS_BACK = re.compile(
    r"(?i)\b(previous(ly)?|earlier|prior|current|existing|last amended|which|delisting of|w(as|ere) listed)\b"
)
_HEDGE = re.compile(
    r"(?i)\b(no (earlier|later|sooner) than|on or (about|after|before)|originally|postponed|delayed|instead of"
    r"|to be (announced|determined)|whichever)\b"
)
_TRADE_DATE_WITHOUT_YEAR = re.compile(
    rf"(\d{{4}})(\W+(?:for )?trade date (?:\w+day,? )?(?:{'|'.join(MONTHS)}) \d\d?)\b(?!,? \d{{4}})"
)
_SENTENCE_BREAK = re.compile(r"(?<=[a-z)]{3}[.!?])\s+(?=[A-Z])|(?<=\d{4}\.)\s+")
#: A letter may report a change just made. An older date is more likely that of some other change.
_RECENT = timedelta(days=62)


@dataclass(frozen=True, slots=True)
class _Mention:
    written: str
    cue: _Cue
    sentence: str


def read_effective(paragraphs: list[str], dated: date | None) -> tuple[date | None, Doubt | None]:
    """The date, or else None and why not. No date is chosen among several that are stated equally well."""
    text = re.sub(r"(?im)^(\W*(?:\w+\. )?(?:effective|implementation) date\W*)\n", r"\1 ", "\n".join(paragraphs))
    text = _TRADE_DATE_WITHOUT_YEAR.sub(r"\1\2, \1", text)
    sentences = [sentence for paragraph in text.split("\n") for sentence in _SENTENCE_BREAK.split(paragraph)]
    days: dict[_Mention, date] = {}
    for mention in (mention for sentence in sentences for mention in _mentions(sentence)):
        try:
            days[mention] = parse_date(mention.written)
        except RulebookError:
            return None, _unclear(f"The effective date is given as {quote(mention.written)}, and there is no such day.")
    # A letter also recounts what took effect before it was written.
    ahead = [mention for mention, day in days.items() if day >= (dated or date.min)]
    past = [mention for mention in days if mention.cue > _Cue.BEGINNING and not _LOOKS_BACK.search(mention.sentence)]
    mentions = [mention for mention in ahead if mention.cue > _Cue.BEGINNING] or ahead or past
    found = sorted({days[mention] for mention in mentions})
    if len(found) > 1:
        return None, _unclear(f"The document gives more than one effective date: {series(map(spell, found))}.")
    if hedged := next((mention for mention in mentions if _HEDGE.search(mention.sentence)), None):
        return None, _unclear(f"The effective date is not firm: {quote(hedged.sentence, 30)}")
    if found and dated and dated - found[0] > _RECENT:
        return None, _unclear(f"The only effective date given, {spell(found[0])}, is long before the letter's own.")
    return (found[0] if found else None), None


def _mentions(sentence: str) -> list[_Mention]:
    found: list[_Mention] = []
    start = 0
    for match in WRITTEN_DATE.finditer(sentence):
        lead, start = sentence[start : match.start()], match.end()
        cue = next((cue for cue, pattern in _CUES.items() if re.search(pattern, lead, re.IGNORECASE)), None)
        if lead.strip() == "On" and _CUE_AFTER.match(sentence, start):
            cue = _Cue.EFFECTIVE
        if cue is None and found and re.search(r"\b(and|or|except)\b", lead):
            cue = found[-1].cue  # "effective May 1 for futures and June 1 for options"
        if cue is None or _ANOTHER_EVENT.search(lead):
            continue
        if cue is _Cue.TRADE_DATE and found and len(lead) < 40:
            found.pop()  # "effective Sunday … for trade date Monday …"
        found.append(_Mention(match[0], cue, sentence))
    return found


def _unclear(message: str) -> Doubt:
    return Doubt(DoubtKind.UNCLEAR_DATE, message)
