"""The two texts that the comparisons are timed on: those given, or else a seeded megabyte and its amended self."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from exchange import FIRST_DAY, Exchange


@contextmanager
def given_pair(description: str | None) -> Iterator[list[Path]]:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("texts", nargs="*", type=Path, metavar="OLD NEW")
    if len(given := parser.parse_args().texts) not in (0, 2):
        parser.error("give two text files, or none")
    with TemporaryDirectory() as folder:
        yield given or _seeded(Path(folder, "old.txt"), Path(folder, "new.txt"))


def _seeded(old: Path, new: Path) -> list[Path]:
    exchange = Exchange(3_200)
    old.write_text(exchange.text(), encoding="utf-8")
    for chapter in exchange.chapters:
        exchange.amendment(chapter, FIRST_DAY, list(range(1, 21, 2)))
    new.write_text(exchange.text(), encoding="utf-8")
    return [old, new]
