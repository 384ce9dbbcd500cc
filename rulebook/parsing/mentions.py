"""The dates in a cover letter that may be effective dates, and the rules that each is said of."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

from rulebook.dates import MONTHS, WRITTEN_DATE

#: Gives the clauses, chapters and exhibits of the filing that some words cite.
Cites = Callable[[str], frozenset[str]]


class Cue(IntEnum):
    """How plainly the words before a date say that rules take effect on it."""

    BEGINNING = 1
    EFFECTIVE = 2
    #: A change may be effective on filing, and yet bind nobody until it is implemented.
    OPERATIVE = 3
    TRADE_DATE = 4


_CUES = {
    Cue.TRADE_DATE: re.compile(r"(?i)\btrad(e|ing) da(te|y)\b[^.;]{0,15}$"),
    Cue.OPERATIVE: re.compile(r"(?i)\b(implement\w+|operative)\b((?!effect)[^;]){0,90}$"),
    Cue.EFFECTIVE: re.compile(r"(?i)\b(effective|(takes?|taking|took|into|with|in) (effect|force))\b[^;]{0,110}$"),
    Cue.BEGINNING: re.compile(r"(?i)\b(as of|begin\w*|commenc\w+|start\w*|appl(y|ies) from)\b[^.;]{0,70}$"),
}
_CUE_AFTER = re.compile(r",? [^.;]{0,60}\b(takes? effect|(becomes?|be) effective)\b(?! on| as of| [A-Z\d])")
_ANOTHER_EVENT = re.compile(
    r"(?i)\b(dated|(held|approved|filed|published|issued|submitted) on|until|through|by|since) $"
)
_INDIRECT = re.compile(
    r"(?i)(\b(days?|weeks?|months?) from|(?<!on and )\b(after|following|before|prior to|preceding)"
    r"( the (close|end)( of \w+)? on)?|\bexpir\w+ (on|in)|\bnot (be(come)? )?(effective|take effect) on) $"
)
_TRADE_DATE_WITHOUT_YEAR = re.compile(
    rf"(\d{{4}})(\W+(?:for )?trade date (?:\w+day,? )?(?:{'|'.join(MONTHS)}) \d\d?)\b(?!,? \d{{4}})"
)
_SENTENCE_BREAK = re.compile(
    r"(?<=[a-z)]{3}[.!?])\s+(?=[A-Z])|(?<=\d{4}\.)\s+(?=[A-Z])|(?<=\.\d\d\.)\s+(?=[A-Z][a-z]+ [a-z])"
)
_ANNOUNCES_A_LIST = re.compile(r"(?i)\b(effect\w*|implement\w+|operative)\b.*(:$|\t)|\t.*\b(effect|implement)")
_EXCEPT = re.compile(r"(?i)\b(except(ing)?|with the exception of|other than|apart from)\b")
_JOINT = re.compile(r"(?i)^\W*(and|but|while|whereas)\b|;|, (and|but|while|whereas)\b| and (?=th(e|ose|at)\b)")
_FOOTNOTE = re.compile("[⁰¹²³⁴-⁹]+ ")


@dataclass(frozen=True, slots=True)
class Mention:
    written: str
    cue: Cue
    sentence: str
    #: The rules take effect at some distance from it, or not on it at all.
    indirect: bool = False
    #: What it is said of, if the sentence says; and what it is said not to hold for.
    subjects: frozenset[str] = frozenset()
    excepted: frozenset[str] = frozenset()


def sentences(paragraphs: list[str]) -> Iterator[tuple[str, bool]]:
    """Each with whether it stands in a list or table of effective dates."""
    text = "\n".join(paragraph for paragraph in paragraphs if not _FOOTNOTE.match(paragraph))
    text = re.sub(r"(?im)^(\W*(?:\w+\. )?(?:effective|implementation) date\W*)\n", r"\1 ", text)
    listed = False
    for paragraph in _TRADE_DATE_WITHOUT_YEAR.sub(r"\1\2, \1", text).split("\n"):
        listed = listed and len(paragraph) < 200 and bool(WRITTEN_DATE.search(paragraph))
        yield from ((sentence, listed) for sentence in _SENTENCE_BREAK.split(paragraph))
        listed = listed or bool(_ANNOUNCES_A_LIST.search(paragraph[-200:]))


def mentions_in(sentence: str, cites: Cites, *, listed: bool) -> list[Mention]:
    found: list[tuple[Mention, re.Match[str]]] = []
    start = 0
    for match in WRITTEN_DATE.finditer(sentence):
        lead, start = sentence[start : match.start()], match.end()
        cue = next((cue for cue, pattern in _CUES.items() if pattern.search(lead[-160:])), None)
        if listed or (lead.strip() == "On" and _CUE_AFTER.match(sentence, start)):
            cue = cue or Cue.EFFECTIVE
        if cue is None and found and (re.search(r"\b(and|or|except)\b", lead) or cites(lead)):
            cue = found[-1][0].cue  # "effective May 1 for futures and June 1 for options"
        if cue is None or _ANOTHER_EVENT.search(lead):
            continue
        if cue is Cue.TRADE_DATE and found and len(lead) < 40 and not re.search(r";|\band\b", lead) and not cites(lead):
            found.pop()  # "effective Sunday … for trade date Monday …"
        found.append((Mention(match[0], cue, sentence, bool(_INDIRECT.search(lead[-80:]))), match))
    return _with_subjects(sentence, found, cites)


def _with_subjects(sentence: str, found: list[tuple[Mention, re.Match[str]]], cites: Cites) -> list[Mention]:
    """The words between two dates are shared out between them."""
    result: list[Mention] = []
    lead = sentence[: found[0][1].start()] if found else ""
    for index, (mention, match) in enumerate(found):
        last = index + 1 == len(found)
        tail = sentence[match.end() : None if last else found[index + 1][1].start()]
        cut = len(tail) if last else _cut(tail, subject_first=bool(cites(lead)))
        subjects, excepted = frozenset[str](), frozenset[str]()
        for words, opens in ((lead, index > 0 or bool(re.search(r"\b(which|whose)\b", lead))), (tail[:cut], False)):
            # "All but Rule 2 on May 1" leaves Rule 2 out, and "except that Rule 2 on June 1" is said of it.
            exception = _EXCEPT.search(words)
            at = exception.start() if exception else len(words)
            if exception and opens and (index == 0 or not words[:at].strip(" ,;(")):
                subjects |= cites(words[at:])
            else:
                subjects, excepted = cites(words[:at]) or subjects, excepted | cites(words[at:])
        if not subjects and result and len(lead.split()) <= 2 and not _EXCEPT.search(lead):
            subjects = result[-1].subjects  # "Rule 2 on May 1 for futures and June 1 for options"
        result.append(replace(mention, subjects=subjects - excepted, excepted=excepted))
        lead = tail[cut:]
    return result


def _cut(between: str, *, subject_first: bool) -> int:
    joints = [match.start() for pattern in (_JOINT, _EXCEPT) if (match := pattern.search(between))]
    if again := re.search(r"(?i)\beffective date\b", between):
        joints.append(again.start())
    return min(joints, default=0 if subject_first and between.startswith(",") else len(between))
