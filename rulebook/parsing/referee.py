"""Decides which of the labels that `chapter.lark` sees really begin something, and where a cover letter resumes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lark import Token

from rulebook.grammars import extent, retype
from rulebook.parsing import labels, numbering, tables
from rulebook.parsing.labels import Label

_SALUTATION = re.compile(r"\s*(Dear\b|Ladies and Gentlemen|To whom it may)", re.IGNORECASE)
_CLOSING = re.compile(
    r"\s*(((yours )?(very )?(sincerely|truly|faithfully)( yours)?|respectfully( submitted| yours)?"
    r"|((best|kind) )?regards),?\s*$|/s/|sincerely, )",
    re.IGNORECASE,
)
_LETTER_SPEAK = re.compile(
    r"\b(hereby certif|certif(y|ies) (to the \w+ )?that|opposing views|this (submission|letter|filing)\b"
    r"|(if|should) you (have|require|need)|(please|hesitate to) (contact|call))",
    re.IGNORECASE,
)
# What a publisher prints after a rule is no part of it.
_BACK_MATTER = re.compile(
    r"(Amended|Adopted|Added|Renumbered)( by SR-| by .{0,60}\beff\.| eff\.)|Selected Notices?( to Members)?:"
    r"|Issued in [A-Z].{0,40} on [A-Z]\w+ \d|By (order of )?the Commission\.|\[FR Doc\.|BILLING CODE \d"
    r"|(?i:\(?End (of )?Chapter \w+\.?\)?$)"
)
_SUPPLEMENTS = re.compile(
    r"\W*(supplementary material|interpretations? (and|&) polic(y|ies)|commentary)\W*", re.IGNORECASE
)
_ITEM = re.compile(r"\s*\(?(\d{1,2}|[A-Z]|[IVX]{2,4})[.)]\s")
_FIRST_PARAGRAPH = re.compile(r" +\([1aAi]\)(?= +\S)")


@dataclass(slots=True)
class _Line:
    tokens: list[Token] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.tokens)

    @property
    def label(self) -> Label:
        return Label(self.tokens[0].type, self.tokens[0].strip(), "".join(self.tokens[1:]))

    def as_one(self, kind: str, skip: int = 0) -> list[Token]:
        """The line, less its first `skip` tokens, as one token."""
        rest = self.tokens[skip:]
        return [retype(rest[0], kind).update(value="".join(rest))] if "".join(rest).strip() else []

    def as_labelled(self) -> list[Token]:
        """Its label, the paragraph numbers that follow at once, and the rest as text."""
        count = 1
        if self.tokens[0].type in ("RULE", "MARKER"):
            while count < len(self.tokens) and self.tokens[count].type == "MARKER":
                count += 1
        rest = self.as_one("TEXT", count)
        if rest and self.tokens[0].type in ("RULE", "MARKER"):
            rest = _with_run_in_paragraph(rest[0])
        return [*self.tokens[:count], *rest]


def _with_run_in_paragraph(text: Token, depth: int = 4) -> list[Token]:
    """A first paragraph may share the line of its heading: "(b) Holidays. (1) There are none"."""
    end = labels.first_sentence_length(text)
    end = end if labels.is_caption(text[:end], most=10) else 0
    first = _FIRST_PARAGRAPH.match(text, end)
    if not (end and first and depth):
        return [text]
    pieces = (("TEXT", 0, end), ("MARKER", end, first.end()), ("TEXT", first.end(), len(text)))
    *head, rest = (Token(kind, text[start:stop], extent(text).start + start) for kind, start, stop in pieces)
    return [*head, *_with_run_in_paragraph(rest, depth - 1)]


def settle(tokens: list[Token]) -> Iterator[Token]:
    lines = _lines(tokens)
    return _Referee(lines).tokens()


def _lines(tokens: list[Token]) -> list[_Line]:
    lines: list[_Line] = []
    end = -1
    for token in tokens:
        if extent(token).start != end:
            lines.append(_Line())
        lines[-1].tokens.append(token)
        end = extent(token).stop
    return [line for line in lines if line.text.strip()]


class _Referee:
    def __init__(self, lines: list[_Line]) -> None:
        self._lines = lines
        self._texts = [line.text for line in lines]
        self._exhibits = _real_exhibits(lines)
        self._quoting = _letter_with_rules_attached(lines)
        self._chapter: str | None = None
        self._rule: str | None = None
        self._in_clause = False
        self._closing = next((index for index, text in enumerate(self._texts) if _CLOSING.match(text)), -1)
        self._in_letter = self._closing >= 0
        self._in_exhibit = False
        #: The last numbered item of the letter, and of the open clause.
        self._letter_item = self._clause_item = ""

    def tokens(self) -> Iterator[Token]:
        index = 0
        while index < len(self._lines):
            kinds = [] if self._in_clause or index in self._exhibits else tables.terms_at(self._texts, index)
            if kinds:
                for line, kind in zip(self._lines[index:], kinds, strict=False):
                    yield from line.as_one(kind) if kind else ()
            else:
                yield from self._judge(index)
            index += len(kinds) or 1

    def _judge(self, index: int) -> list[Token]:
        line, text = self._lines[index], self._texts[index]
        if index in self._exhibits:
            self._chapter = self._rule = None
            self._in_clause = False
            self._in_letter = self._in_letter and index < self._closing
            self._in_exhibit = True
            return line.as_labelled()
        if index not in self._quoting and not self._in_a_table(index) and self._begins_clause(line.label):
            self._in_clause, self._clause_item = True, ""
            return line.as_labelled()
        resumes = self._in_clause and self._resumes_letter(text)
        if resumes:
            self._chapter = self._rule = None
            self._in_clause = False
        self._follow_letter(text)
        if self._in_clause and _SUPPLEMENTS.fullmatch(text):
            return []
        if line.label.kind in ("MARKER", "SUPPLEMENT") and not resumes and labels.looks_right(line.label):
            return line.as_labelled()
        return line.as_one("RESUMPTION" if resumes else "TEXT")

    def _in_a_table(self, index: int) -> bool:
        """Outside the rules, a row that follows another only lists a rule."""
        above = self._texts[index - 1] if index else ""
        return not self._in_clause and "\t" in self._texts[index] and "\t" in above and not labels.field_of(above)

    def _begins_clause(self, label: Label) -> bool:
        if label.kind == "CHAPTER" and labels.looks_right(label):
            self._chapter, self._rule = numbering.chapter_number(label.text), None
            return True
        if label.kind == "RULE" and self._is_rule(label):
            self._rule = numbering.rule_number(label.text)
            return True
        # Within a rule, a note that runs into its text is that rule's own.
        alone = labels.is_title(label.rest) and labels.first_sentence_length(label.rest) == len(label.rest)
        return label.kind == "NOTE" and labels.looks_right(label) and (alone or not self._rule) and self._among_rules

    @property
    def _among_rules(self) -> bool:
        return self._in_clause or self._in_exhibit

    def _is_rule(self, label: Label) -> bool:
        number, rest = numbering.rule_number(label.text), label.rest.strip()
        follows = numbering.follows(number, self._rule, self._chapter)
        if not labels.looks_right(label):
            joins_on = re.match(r"(or|and|through|to|of|is|shall)\b|.*\t", rest)
            return follows and not joins_on and (not number.isdigit() or labels.is_title(rest))
        if self._rule is None or follows:
            return True
        # A figure that begins a row of the open rule's table, and a "Section 2" within a rule, are that rule's text.
        if label.rest.startswith("\t") or label.text.lower().startswith("sec"):
            return numbering.same_shape(number, self._rule) or numbering.is_next(self._rule, number)
        return labels.heading_length(rest) > 0 or (bool(rest) and numbering.same_shape(number, self._rule))

    def _resumes_letter(self, text: str) -> bool:
        if _CLOSING.match(text) or _BACK_MATTER.match(text):
            return True
        if not self._in_exhibit and (item := _ITEM.match(text)) and numbering.is_next(self._letter_item, item[1]):
            return not numbering.is_next(self._clause_item, item[1])
        return self._in_letter and bool(_LETTER_SPEAK.search(text))

    def _follow_letter(self, text: str) -> None:
        if item := _ITEM.match(text):
            if self._in_clause:
                self._clause_item = item[1]
            else:
                self._letter_item = item[1]
        if _CLOSING.match(text):
            self._in_letter, self._letter_item = False, ""
        elif not self._among_rules and (_SALUTATION.match(text) or labels.field_of(text)):
            self._in_letter = True


def _real_exhibits(lines: list[_Line]) -> set[int]:
    """Of the lines that name one exhibit, the one that begins it. A letter lists its enclosures in the same form."""
    named = {
        index: numbering.exhibit_number(line.label.text)
        for index, line in enumerate(lines)
        if line.label.kind == "EXHIBIT" and labels.looks_right(line.label)
    }
    ruled = [index for index, line in enumerate(lines) if line.label.kind == "RULE" and labels.looks_right(line.label)]
    chosen: dict[str, int] = {}
    for index, name in named.items():
        earlier = chosen.get(name)
        if (
            earlier is None
            or {earlier - 1, earlier + 1} & named.keys()
            or not any(earlier < at < index for at in ruled)
        ):
            chosen[name] = index
    # An enclosure that is listed and not attached has nothing under it, and no rule before it.
    empty = {index for index in named if index + 1 in named or index + 1 == len(lines)}
    return {index for index in chosen.values() if index not in empty or (ruled and ruled[0] < index)}


def _letter_with_rules_attached(lines: list[_Line]) -> range:
    """The lines of a letter whose rules follow its signature. Such a letter only mentions or quotes rules."""
    closing = next((index for index, line in enumerate(lines) if _CLOSING.match(line.text)), len(lines))
    attached = any(line.label.kind == "RULE" and labels.looks_right(line.label) for line in lines[closing:])
    return range(closing if attached else 0)
