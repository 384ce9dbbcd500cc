"""The stages of reading a page, in order."""

from rulebook import progress
from rulebook.errors import RulebookError
from rulebook.model import Paragraph
from rulebook.readers.html import cascade, chrome, notes, office
from rulebook.readers.html.building import build_tree
from rulebook.readers.html.counters import Counters
from rulebook.readers.html.flow import read_flow
from rulebook.readers.html.numbering import Numbering
from rulebook.readers.html.sheets import Sheets
from rulebook.readers.html.unpacking import unpack


def read_page(data: bytes) -> list[Paragraph]:
    text, enclosed_sheets = unpack(data)
    root = build_tree(text)
    progress.report("Applying the page's styles")
    sheets = Sheets(root, enclosed_sheets)
    cascade.apply_styles(root, sheets)
    office.tidy(root)
    footnotes = notes.take_linked(root)
    chrome.prune(root)
    paragraphs = read_flow(root, footnotes, Counters(Numbering(sheets.counter_styles)))
    if not paragraphs:
        raise RulebookError(
            "The page has no text of its own: it may be a picture, or be filled by a script or a frame. "
            "Open it in a browser, and save it as a complete page or as PDF."
        )
    return notes.with_unlinked_in_place(paragraphs)
