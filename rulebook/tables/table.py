"""What every reader of tables gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from rulebook.errors import RulebookError

#: The header is sought among this many rows, below any title.
HEADER_ROWS = 100


@dataclass(slots=True)
class Batch:
    """Rows that are not empty, each as wide as the header."""

    lines: Sequence[int]
    rows: list[list[str]]
    #: How much of the file has been read, from 0 to 1, if that is known.
    progress: float | None
    #: What is wrong with a row that could not be split into its cells, by its index.
    faults: dict[int, str] = field(default_factory=dict)


class Table(Protocol):
    header: list[str]
    #: Semicolons are what spreadsheets write where the comma is the decimal mark.
    semicolons: bool
    warnings: list[str]

    def batches(self) -> Iterator[Batch]:
        """From the start, each time it is called."""


def no_header() -> RulebookError:
    return RulebookError("No row names the columns. Head them with date, product and the facts, such as price or net.")
