"""Bytes to styled paragraphs. A reader knows fonts and lines, and nothing of law."""

import re

from rulebook.errors import RulebookError
from rulebook.model import Paragraph
from rulebook.readers.decoding import decode
from rulebook.readers.markdown import read_markdown

_SIGNATURES = {
    b"%PDF-": "a PDF file",
    b"PK\x03\x04": "a Word file or another zip archive",
    b"\xd0\xcf\x11\xe0": "an old Word or Office file",
    b"{\\rtf": "an RTF file",
    b"SQLite format 3": "a database",
}
_WEB_PAGE = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html|head|body|p|div|h[1-6]|table)[\s>]", re.IGNORECASE)


def read(data: bytes) -> list[Paragraph]:
    """The paragraphs of a file. Its format is told from its content, never from its name."""
    for signature, description in _SIGNATURES.items():
        if data.startswith(signature):
            raise _unreadable(description)
    text = decode(data)
    if _WEB_PAGE.match(text):
        raise _unreadable("a web page")
    paragraphs = read_markdown(text)
    if not paragraphs:
        raise RulebookError("The file is empty. Check that it was saved or downloaded whole.")
    return paragraphs


def _unreadable(description: str) -> RulebookError:
    return RulebookError(
        f"This is {description}, and only plain text, Markdown and CriticMarkup can be read. "
        "Convert it to Markdown that keeps its underlines and strikes."
    )
