"""Excel workbooks. Formulas are never run: a cell gives the value that was saved with it."""

import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from rulebook.errors import RulebookError
from rulebook.prose import quote, series
from rulebook.tables.table import HEADER_ROWS, Batch, no_header

_BATCH_ROWS = 2000
_MOST_UNPACKED = 2 << 30


class Workbook:
    semicolons = False

    def __init__(self, path: Path, likeness: Callable[[list[str]], int], sheet: str | None) -> None:
        self._path = path
        with self._open() as book:
            sheets = [it for it in book.worksheets if sheet is None or it.title.casefold() == sheet.casefold()]
            if not sheets:
                names = series(map(quote, book.sheetnames), "or")
                raise RulebookError(f"There is no sheet {quote(sheet or '')}. Name {names}.")
            found = []
            for it in sorted(sheets, key=lambda it: it.sheet_state != "visible"):
                head = list(enumerate(islice(_rows(it), HEADER_ROWS), 1))
                line, cells = max(head, key=lambda row: likeness(row[1]), default=(0, []))
                found += [(it.title, line, cells)] if likeness(cells) else []
        if not found:
            raise no_header()
        self._sheet, self._skipped, self.header = found[0]
        others = [quote(title) for title, _, _ in found[1:]]
        unread = f"Only the sheet {quote(self._sheet)} was read. For {series(others or [''], 'or')}, give --sheet."
        self.warnings = [unread] if others else []

    def batches(self) -> Iterator[Batch]:
        width = len(self.header)
        with self._open() as book:
            total = book[self._sheet].max_row
            rows = islice(enumerate(_rows(book[self._sheet]), 1), self._skipped, None)
            while chunk := list(islice(rows, _BATCH_ROWS)):
                kept = [(line, cells) for line, cells in chunk if "".join(cells).strip() and cells != self.header]
                batch = Batch.of_rows([at for at, _ in kept], [(it + [""] * width)[:width] for _, it in kept], width)
                batch.progress = chunk[-1][0] / total if total and total >= chunk[-1][0] else None
                yield batch

    @contextmanager
    def _open(self) -> Iterator[Any]:
        try:
            with self._path.open("rb") as file, warnings.catch_warnings(action="ignore"):
                if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > _MOST_UNPACKED:
                    raise RulebookError("The workbook unpacks to more than 2 GB. Save the sheet as .csv.")
                yield openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        except RulebookError:
            raise
        except Exception:  # openpyxl lets through whatever zipfile or the XML parser raises
            raise RulebookError("This is a damaged workbook, or not one. Save it again as .xlsx or .csv.") from None


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # many programs state them wrongly, and rows would be lost in silence
    for values in sheet.iter_rows(values_only=True):
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time.min:
        value = value.date()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, float):
        # Excel keeps 15 digits; any beyond are binary noise. A fourth decimal shows that the point marks no thousands.
        text = f"{float(f'{value:.15g}'):.12f}".rstrip("0").rstrip(".")
        return f"{text}0" if len(text.partition(".")[2]) == 3 else text
    return "" if value is None else str(value)
