"""Lines that stand among the rules and speak about them: "Rule 14 is amended to read as follows"."""

import re
from dataclasses import dataclass, field

from rulebook import grammars
from rulebook.parsing.manuscript import Manuscript

_SUBJECT = r"(?:\d+\. )?(?:\w+ )?(?:Rules?|Chapter|Section) \d\S*(?:(?:,| and| through) \d\S*)*(?: \([^()]+\))?"
_AMENDS = re.compile(
    rf"{_SUBJECT} (?:is|are|shall be) (?:hereby )?(?:amended|revised|added|adopted)\b.{{0,50}}follows[:.]"
)
_REPEALS = r" (?:is|shall be) (?:hereby )?(?:deleted|repealed|rescinded|removed)(?: in (?:its entirety|full))?\.?\]?"
_RULEBOOK = re.compile(r"([A-Z]{2,8}) (?:Rulebook|RULEBOOK|Rule Book)")


@dataclass(frozen=True, slots=True)
class Instructions:
    #: The lines that are part of no clause.
    asides: list[range] = field(default_factory=list)
    #: Of each line that repeals a rule without printing it, the words that name the rule.
    repeals: list[range] = field(default_factory=list)
    #: Where each title such as "CBOT Rulebook" stands, and whose rulebook it names.
    rulebooks: dict[int, str] = field(default_factory=dict)


def find_instructions(manuscript: Manuscript) -> Instructions:
    found = Instructions()
    repeal = re.compile(rf"\[?(Rule (?:{grammars.terminal('citation', 'RULE_NUMBER').pattern})){_REPEALS}")
    for line, _ in manuscript.lines(manuscript.whole):
        text = manuscript[line]
        if match := repeal.fullmatch(text):
            found.repeals.append(line[slice(*match.span(1))])
        elif match := _RULEBOOK.fullmatch(text):
            found.rulebooks[line.start] = match[1]
        if match or _AMENDS.fullmatch(text):
            found.asides.append(line)
    return found
