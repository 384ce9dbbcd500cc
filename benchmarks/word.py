"""Times a comparison of two Word files, written as a third with tracked changes, beside python-redlines.

The files are made from two texts. Each figure is the best wall time of three whole calls; the two take turns.
"""

import re
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from docx import Document
from measuring import seconds, table
from pairs import given_pair
from python_redlines import DocxodusEngine

from rulebook import Rulebook

_MARKED = re.compile(r"<w:(ins|del|moveFrom|moveTo) [^>]*(?<!/)>(.*?)</w:\1>", re.DOTALL)


def in_word(text: Path, path: Path) -> Path:
    document = Document()
    for line in filter(str.strip, text.read_text("utf-8").splitlines()):
        document.add_paragraph(line)
    document.save(path)
    return path


def marked_words(path: Path) -> int:
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("word/document.xml").decode()
    return sum(len(re.sub("<[^>]*>", "", inside).split()) for _, inside in _MARKED.findall(xml))


def main() -> None:
    with given_pair(__doc__) as pair, TemporaryDirectory() as folder:
        old, new = map(in_word, pair, (Path(folder, "old.docx"), Path(folder, "new.docx")))
        engine, ours, theirs = DocxodusEngine(folder), Path(folder, "ours.docx"), Path(folder, "theirs.docx")
        calls = (
            lambda: Rulebook.compare(old, new, output=ours),
            lambda: theirs.write_bytes(engine.run_redline("Comparison", old, new)[0]),
        )
        best = [min(times) for times in zip(*([*map(seconds, calls)] for _ in range(3)), strict=True)]
        rows = zip(("rulebook", "python-redlines"), best, (ours, theirs), strict=True)
        table(
            ["Word to Word", "Time", "Times rulebook", "Marked words"],
            ([name, f"{took:.2f} s", f"{took / best[0]:.1f}", f"{marked_words(path):,}"] for name, took, path in rows),
        )


if __name__ == "__main__":
    main()
