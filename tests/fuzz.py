"""Fuzzes the readers and grammars with atheris: any input must give an answer or a RulebookError, and soon.

Run it with `make fuzz`. It takes libFuzzer's options, and leaves a failing input in the current folder.

Compression would hide a file's structure from the fuzzer, so an input's first byte says how to wrap the rest.
"""

import io
import re
import sys
import tempfile
import zipfile
import zlib
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["rulebook"]):
    import rulebook.readers.html
    import rulebook.readers.pdf
    import rulebook.readers.word  # noqa: F401
    from rulebook import Rulebook, RulebookError

ROOT = Path(__file__).resolve().parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
WORD = zipfile.ZipFile(next(FIXTURES.glob("*.docx")))
PARTS = [name for name in WORD.namelist() if re.fullmatch(r"word/(document|styles|numbering)\.xml", name)]
PAGE = b"""%%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F1 5 0 R>>>>>> endobj
4 0 obj <</Length %d>> stream
%s
endstream endobj
5 0 obj <</Type/Font/Subtype/Type1/BaseFont/Times-Roman>> endobj
"""
DRAWING = b"""BT /F1 12 Tf 14 TL 72 700 Td (101.01 Fee.) Tj T* [(Pay five) -300 (ten dol-)] TJ T* (lars now.) Tj ET
92 690 m 112 690 l S 116 684 14 0.6 re f q 1 0 0 1 0 -60 cm 72 600 200 40 re S
BT 80 610 Td (A) Tj 90 0 Td (B) Tj ET Q"""
PIECES = """{++ ++} {-- --} {~~ ~> ~~} ** ~~ <u> </u> [ ] (( )) | (a) (i) (1) .01 101.01 Rule Chapter Exhibit Reserved
effective except unchanged through <table> <tr> <td> <ol> <li> <pre> <ins> <del> <style> <br> <w:ins> </w:ins> <w:del>
</w:del> <w:p> </w:p> <w:tbl> <w:tr> <w:tc> <w:numPr> <w:strike/> <w:vanish/>""".split()  # noqa: SIM905


def as_word(body, part):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in WORD.namelist():
            archive.writestr(name, body if name == part else WORD.read(name))
    return packed.getvalue()


def with_index(objects):
    """A PDF needs the offset of each of its objects."""
    starts = {int(match[1]): match.start() for match in re.finditer(rb"(?m)^(\d{1,3}) 0 obj", objects)}
    rows = b"".join(b"%d 1\n%010d 00000 n \n" % pair for pair in sorted(starts.items()))
    trailer = b"trailer <</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (max(starts, default=0) + 1, len(objects))
    return objects + b"xref\n0 1\n0000000000 65535 f \n" + rows + trailer


WRAPPERS = [
    lambda body: body,
    lambda body: body.decode(errors="ignore").replace("\0", "").encode(),
    lambda body: b"<!doctype html>" + body.decode(errors="ignore").replace("\0", "").encode(),
    lambda body: with_index(PAGE % (len(body), body)),
    with_index,
    *(lambda body, part=part: as_word(body, part) for part in PARTS),
]


def seeds():
    samples = [*(ROOT / "filings").iterdir(), *FIXTURES.glob("*.txt"), *FIXTURES.glob("sources/*")]
    yield from (b"\1" + path.read_bytes()[at : at + 1500] for path in samples for at in range(0, 6000, 1200))
    yield from (b"\2" + path.read_bytes() for path in FIXTURES.glob("*.html"))
    yield from (b"\0" + path.read_bytes() for path in (*FIXTURES.glob("*.docx"), *FIXTURES.glob("*.pdf")))
    yield from (b"\3" + DRAWING, b"\4" + PAGE % (len(DRAWING), DRAWING))
    yield from (bytes([5 + index]) + WORD.read(part) for index, part in enumerate(PARTS))


def try_one(data):
    if not data:
        return
    path = Path(SCRATCH.name) / "input"
    path.write_bytes(WRAPPERS[data[0] % len(WRAPPERS)](data[1:]))
    try:
        if len(data) % 8:
            Rulebook.parse(path, legend="Additions are underlined; deletions are bracketed." if len(data) % 2 else None)
        else:
            with Rulebook(database := path.with_suffix(".db")) as book:
                database.unlink(missing_ok=True)
                (added,) = book.add(path, exchange="XMEX", effective="2020-01-02")
                book.report(added["filing"], output=path.with_suffix(".html"))
            Rulebook.text(path, side="before")
    except RulebookError:
        pass


if __name__ == "__main__":
    SCRATCH = tempfile.TemporaryDirectory()
    (corpus := Path(SCRATCH.name) / "corpus").mkdir()
    for seed in seeds():
        (corpus / f"{zlib.crc32(seed):08x}").write_bytes(seed)
    (words := Path(SCRATCH.name) / "words").write_text("".join(f'"{piece}"\n' for piece in PIECES))
    atheris.Setup([sys.argv[0], "-timeout=20", f"-dict={words}", *sys.argv[1:], str(corpus)], try_one)
    atheris.Fuzz()
