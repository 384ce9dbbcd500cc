"""The lines in which a filing says that it leaves text out."""

import re

from rulebook.parsing import labels
from rulebook.parsing.manuscript import Manuscript

_UNCHANGED = (
    r"(?:same|no (?:further |other )?(?:changes?|amendments?)(?: (?:is|are) (?:proposed|made))?(?: to this \w+)?"
    r"|(?:text )?(?:unchanged|(?:is |are |remains? )(?:unchanged|the same)|not (?:changed|amended)))"
)
_NUMBER = r"(?:(?:\(\w{1,4}\))+|\.?\d[\w.]*(?:\(\w{1,4}\))*)"
_NUMBERS = rf"(?:(?:rules?|(?:sub)?paragraphs?|sections?) )?{_NUMBER}(?:(?:,| and| through| to| ?[-–]) ?{_NUMBER})*"
_REMAINDER = (
    r"(?:the )?(?:remainder|rest|balance) of (?:the |this )?(?:rule|chapter|section|text)(?: \d[\w.]*)?"
    r"|all other (?:rules|text|paragraphs|provisions)"
)
_OMISSION = re.compile(
    rf"\s*(?:(?:\* *){{3,}}|(?:\. *){{3,}}|…"
    rf"|[\[(]?(?:(?:{_NUMBERS}|{_REMAINDER}):? [\[(]?)?{_UNCHANGED}\.?[\])]?\.?)\s*",
    re.IGNORECASE,
)
_AFTER_A_HEADING = re.compile(r"( [-–—])? ([\[(]?(No [Cc]hanges?|Unchanged)\.?[\])]?\.?|(\* *){3,})$")


def find_omissions(manuscript: Manuscript) -> list[range]:
    found = []
    for line, _ in manuscript.lines(manuscript.whole):
        text = manuscript[line]
        if len(text) > 160:
            continue
        if _OMISSION.fullmatch(text):
            found.append(line)
        elif (tail := _AFTER_A_HEADING.search(text)) and (label := labels.label_of(text[: tail.start()])):
            found += [line[tail.start() :]] if labels.is_title(label.rest) else []
    return found
