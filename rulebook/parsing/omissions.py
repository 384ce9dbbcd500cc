"""The lines in which a filing says that it leaves text out."""

import re

from rulebook.parsing import labels
from rulebook.parsing.manuscript import Manuscript
from rulebook.parsing.nesting import Marker

_UNCHANGED = (
    r"(?:same|no (?:further |other )?(?:changes?|amendments?)(?: (?:is|are) (?:proposed|made))?(?: to this \w+)?"
    r"|(?:text )?(?:(?:is |are |(?:shall |will )?remains? )?(?:unchanged|unamended)|(?:is |are |remains? )the same"
    r"|(?:is |are )?not (?:changed|amended|reproduced|shown)))"
)
_NUMBER = r"(?:(?:\(\w{1,4}\))+|\.?\d[\w.]*(?:\(\w{1,4}\))*|[A-Z]\.)"
_NOUN = r"(?:rules?|(?:sub)?(?:paragraph|section)s?|supplementary material|commentary|interpretations?)"
_NUMBERS = rf"(?:{_NOUN} )?{_NUMBER}\.?(?:(?:,? and|,| through| thru| to| ?(?:[-–—]|--)) ?{_NUMBER}\.?)*"
_REMAINDER = (
    r"(?:the )?(?:remainder|rest|balance)(?: of (?:the |this )?(?:rule|chapter|section|text|paragraph)"
    r"(?: \d[\w.()]*)?)?"
    r"|(?:all other|(?:the )?remaining) (?:rules|text|paragraphs|provisions)"
)
_OMISSION = re.compile(
    rf"\s*(?:(?:\* *){{3,}}|(?:\. *){{3,}}|…|\[(?:…|\.\.\.)\]"
    rf"|(?:\* ?)*[\[(]?(?:(?:{_NUMBERS}|{_REMAINDER})(?::| ?[-–—])? [\[(]?)?{_UNCHANGED}\.?[\])]?\.?(?: ?\*)*"
    rf"|[\[(]?no changes? (?:to|in) (?:{_NUMBERS}|{_REMAINDER})\.?[\])]?|(?:\(\w{{1,4}}\))+ (?:\* *){{3,}})\s*",
    re.IGNORECASE,
)
_AFTER_A_HEADING = re.compile(r"( [-–—])? ([\[(]?(No [Cc]hanges?|Unchanged)\.?[\])]?\.?|(\* *){3,})$")
_MARKER = re.compile(r"(through|thru|to|[-–—])? ?\((\w{1,4})\)")
#: An omission within a paragraph.
ELLIPSIS = re.compile(r"\* \* \*(?: \*)*|(?<![\w.])(?:\. ?\. ?\.(?: ?\.)?|…)")


def find_omissions(manuscript: Manuscript) -> list[range]:
    found = []
    for line, _ in manuscript.lines(manuscript.whole):
        text = manuscript[line]
        if len(text) > 160:
            continue
        if _OMISSION.fullmatch(text):
            found.append(line)
        elif (tail := _AFTER_A_HEADING.search(text)) and (label := labels.label_of(text[: tail.start()])):
            only_numbers = not re.sub(r"\(\w{1,4}\)|[\s.]", "", label.rest)
            found += [line[tail.start() :]] if only_numbers or labels.is_title(label.rest) else []
    return found


def markers_in(omission: str) -> list[Marker]:
    """The paragraphs that an omission names. They are not printed, but they show where the next one stands."""
    if re.search(r"\d\(", omission):  # it cites a rule, and so may speak of another than the one it stands in
        return []
    return [Marker(it[2], bool(it[1]), omission[: it.start(2)].endswith(")(")) for it in _MARKER.finditer(omission)]


def ends_the_text(omission: str) -> bool:
    """Whether it says that the clause above it goes on, as against merely parting that from the next."""
    return bool(re.search(r"(?i)\b(remainder|rest|balance|remaining)\b(?! of (the |this )?chapter)", omission))
