"""Times a comparison of two Word files, written as a third with tracked changes, beside python-redlines.

Give it the old file and the new. Each figure is the best wall time of some whole calls; the two take turns.
"""

import argparse
import re
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from python_redlines import DocxodusEngine

from rulebook import Rulebook

_MARKED = re.compile(r"<w:(ins|del|moveFrom|moveTo) [^>]*(?<!/)>(.*?)</w:\1>", re.DOTALL)


def seconds(compare: Callable[[], object]) -> float:
    start = time.perf_counter()
    compare()
    return time.perf_counter() - start


def marked_words(path: Path) -> int:
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("word/document.xml").decode()
    return sum(len(re.sub("<[^>]*>", "", inside).split()) for _, inside in _MARKED.findall(xml))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    given = parser.parse_args()
    with TemporaryDirectory() as folder:
        engine, ours, theirs = DocxodusEngine(folder), Path(folder, "ours.docx"), Path(folder, "theirs.docx")
        calls = (
            lambda: Rulebook.compare(given.old, given.new, output=ours),
            lambda: theirs.write_bytes(engine.run_redline("Comparison", given.old, given.new)[0]),
        )
        best = [min(times) for times in zip(*([*map(seconds, calls)] for _ in range(given.runs)), strict=True)]
        print("| Program | Time | Ratio | Marked words |\n|---|---|---|---|")
        for name, taken, path in zip(("rulebook", "python-redlines"), best, (ours, theirs), strict=True):
            print(f"| {name} | {taken:.2f} s | {taken / best[0]:.1f} | {marked_words(path):,} |")


if __name__ == "__main__":
    main()
