"""Times the PDF reader beside pdfplumber's extraction of the same pages' characters and lines.

Give it PDF files. Each figure is the best of three reads in this process; the two take turns.
"""

import argparse
import logging
import time
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

import pdfplumber

from rulebook.readers.pdf import read_pdf


def extract(data: bytes) -> None:
    """Only the raw material: pdfplumber makes no words, marks or paragraphs of it here."""
    with pdfplumber.open(BytesIO(data)) as document:
        for page in document.pages:
            _ = page.chars, page.lines, page.rects
            page.close()


def seconds(read: Callable[[bytes], object], data: bytes) -> float:
    start = time.process_time()
    read(data)
    return time.process_time() - start


def compare(path: Path) -> None:
    data = path.read_bytes()
    with pdfplumber.open(BytesIO(data)) as document:
        pages = len(document.pages)
    runs = [(seconds(read_pdf, data), seconds(extract, data)) for _ in range(3)]
    ours, theirs = map(min, zip(*runs, strict=True))
    times = f"{1000 * ours / pages:.1f} ms | {1000 * theirs / pages:.1f} ms | {ours / theirs:.2f}"
    print(f"| {path.name} | {pages} | {times} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    files = parser.parse_args().files
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    print("| File | Pages | rulebook, CPU time a page | pdfplumber | Ratio |\n|---|---|---|---|---|")
    for path in files:
        compare(path)


if __name__ == "__main__":
    main()
