"""A redline as CriticMarkup, which reads back to the same two texts."""

import re

from rulebook.answers.redlines import Redline, spans_of
from rulebook.dates import spell
from rulebook.model import Op, Span
from rulebook.render.captions import redline_notes
from rulebook.spans import paragraphs

_MARKS = {Op.KEEP: ("", ""), Op.ADD: ("{++", "++}"), Op.DELETE: ("{--", "--}")}
_SYNTAX = re.compile(r"[\\*_~{}|]|<(?=[/!a-zA-Z])|&(?=#?\w+;)|(?<=\])\(|^[-+#>](?=[ #])")


def redline(answer: Redline) -> str:
    title = f"{answer['citation']}, from {spell(answer['from'])} to {spell(answer['to'])}."
    comments = [f"{{>>{note.replace('<<}', '<< }')}<<}}" for note in (title, *redline_notes(answer))]
    text = ["".join(map(_marked, paragraph)) for paragraph in paragraphs(spans_of(answer["changes"]))]
    # Not a comment, so that it stays with the text and marks it as a sample if the file is added.
    notice = ["Unofficial paraphrase."] if answer["unofficial"] else []
    return "\n\n".join(comments + notice + text) + "\n"


def _marked(span: Span) -> str:
    opening, closing = _MARKS[span.op]
    return opening + _SYNTAX.sub(lambda match: "\\" + match[0], span.text) + closing
