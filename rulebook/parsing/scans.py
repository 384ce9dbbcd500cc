"""A scanned page cannot show us its marks, so nothing on it is taken for clean."""

from collections.abc import Sequence

from rulebook.model import Doubt, DoubtKind
from rulebook.parsing.manuscript import Finding, Manuscript
from rulebook.prose import series

_REMEDY = "Ask for the original PDF or Word file."
_MOST_NAMED = 8


def find_scans(manuscript: Manuscript, pages: Sequence[int]) -> None:
    if not pages:
        return
    scanned, read = set(pages), set()
    for line, paragraph in manuscript.lines(manuscript.whole):
        source = paragraph.source
        if here := scanned.intersection(range(source.first_page or 0, (source.last_page or 0) + 1)):
            read |= here
            message = f"Page {min(here)} is a scan, or its text is not what it shows. Its marks cannot be seen."
            manuscript.find(line, Doubt(DoubtKind.SCANNED_PAGE, f"{message} {_REMEDY}", grave=True))
    if blind := sorted(scanned - read):
        names = [*map(str, blind[:_MOST_NAMED]), *["more"] * (len(blind) > _MOST_NAMED)]
        subject = f"Pages {series(names)} are scans" if blind[1:] else f"Page {blind[0]} is a scan"
        message = f"{subject}, with no text that can be read. Any rule may go on there, or be changed there. {_REMEDY}"
        # It stands in no clause, and so concerns them all.
        manuscript.findings.append(Finding(range(0), Doubt(DoubtKind.SCANNED_PAGE, message, grave=True, page=blind[0])))
