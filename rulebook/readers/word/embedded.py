"""Drawings and other files within a document. Their words are either read, or the document is refused."""

import re
from collections.abc import Iterator

from rulebook.errors import RulebookError
from rulebook.readers.word.elements import Element, W, local_name

DRAWINGS = (W + "drawing", W + "pict", W + "object")
OTHER_DOCUMENTS = (W + "altChunk", W + "subDoc")
#: Objects that show words or figures. Any other is taken for a picture, as a letterhead's logo is.
_PROGRAMS = {"equation": "an old-style equation", "excel": "an Excel table", "word.document": "another Word document"}
_PROGRAM = re.compile("|".join(map(re.escape, _PROGRAMS)))


def unread_document() -> RulebookError:
    return RulebookError(
        "Part of the text is in another document, which Word merges in only on opening this one. "
        "Open it in Word, and save a new copy as .docx or PDF."
    )


def text_boxes(drawing: Element) -> Iterator[Element]:
    """The outermost text boxes of a drawing."""
    for element in drawing:
        kind = local_name(element)
        if kind == "txbxContent":
            yield element
            continue
        if kind in ("OLEObject", "objectEmbed"):
            _check_object(element)
        elif kind == "graphicData" and element.get("uri", "").endswith("/diagram"):
            raise _unread("a SmartArt diagram")
        yield from text_boxes(element)


def _check_object(element: Element) -> None:
    attributes = {key.rpartition("}")[2].lower(): text.lower() for key, text in element.items()}
    if attributes.get("drawaspect") != "icon" and (match := _PROGRAM.match(attributes.get("progid", ""))):
        raise _unread(_PROGRAMS[match[0]])


def _unread(what: str) -> RulebookError:
    return RulebookError(
        f"The document has {what} embedded in it, whose words we cannot read. "
        "Type them in as text, or save the document as PDF."
    )
