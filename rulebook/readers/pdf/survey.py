"""Counts a PDF's text without drawing it, since to draw as much as the limit takes minutes."""

import re

from rulebook.readers import limits
from rulebook.readers.pdf.document import Entries, entries_of, name_of, refusing_damage
from rulebook.readers.pdf.drawing import contents

_ESCAPE = re.compile(rb"\\(?:[0-7]{1,3}|\r\n|.)", re.DOTALL)
_LITERAL, _HEXADECIMAL = re.compile(rb"\(([^()]*+)\)"), re.compile(rb"<([0-9A-Fa-f]*+)>")
#: The bytes of a picture may look like strings.
_PICTURE = re.compile(rb"\sID\s")


def refuse_too_much_text(pages: list[Entries]) -> None:
    """The count errs low. What it misses, such as the text of forms, is counted when it is drawn."""
    streams = []
    for number, page in enumerate(pages, 1):
        with refusing_damage(number):
            streams += [(content, page) for content in contents(page)]
    if (size := sum(len(content) for content, _ in streams)) > limits.UNPACKED_BYTES:
        raise limits.unpacks_too_large()
    characters = 0
    for content, page in streams if size > limits.CHARACTERS else ():
        if (characters := characters + _string_bytes(content) // _widest_code(page)) > limits.CHARACTERS:
            raise limits.too_much_text()


def _string_bytes(content: bytes) -> int:
    plain = _ESCAPE.sub(b".", _PICTURE.split(content, 1)[0])
    return sum(map(len, _LITERAL.findall(plain))) + sum(map(len, _HEXADECIMAL.findall(plain))) // 2


def _widest_code(page: Entries) -> int:
    """A composite font takes two bytes for a character."""
    fonts = entries_of(entries_of(page.get("Resources")).get("Font")).values()
    return 2 if any(name_of(entries_of(font).get("Subtype")) == "Type0" for font in fonts) else 1
