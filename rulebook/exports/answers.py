"""The answers of `export`."""

from typing import NotRequired, TypedDict

from rulebook.answers.provenance import Provenance
from rulebook.answers.versions import Shown


class Written(TypedDict):
    format: str
    output: str | None


class ExportedRule(Shown, Written):
    #: Akoma Ntoso; or else its text, with its own number and heading too, and a blank line between paragraphs.
    document: str


class Made(Provenance):
    #: Of a feed or a calendar.
    document: NotRequired[str]
    events: NotRequired[int]
    #: Of a site.
    on: NotRequired[str]
    index: NotRequired[str]
    pages: NotRequired[int]
    #: Of the ledger.
    archive: NotRequired[dict[str, object]]


class ExportedBook(Made, Written):
    pass
