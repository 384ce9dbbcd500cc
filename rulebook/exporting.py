"""A rule as it stands, written out for a person to edit."""

from datetime import date
from pathlib import Path

from rulebook import files
from rulebook.answers.versions import Shown, show
from rulebook.drafting.revision import in_force
from rulebook.errors import RulebookError
from rulebook.prose import series
from rulebook.render import output, papers
from rulebook.store.record import Number, Record


class Exported(Shown):
    #: With its own number and heading too, and a blank line between paragraphs.
    document: str


def export_text(record: Record, number: Number, day: date, path: Path | None) -> Exported:
    endings = (".txt", *output.ENDINGS)
    if path and path.suffix.lower() not in endings:
        raise RulebookError(f"{path} names no format that can be written. End the name in {series(endings, 'or')}.")
    text, shown = in_force(record, number, day).printed, show(record, number, day)
    matter = papers.of_text(shown, text)
    notice = [span.text for span in papers.PARAPHRASED.spans if shown["unofficial"]]
    document = "\n\n".join([*notice, *text.split("\n")[:-1]]) + "\n"
    if path and path.suffix.lower() == ".txt":
        files.write(path, document)
    elif path:
        output.target(path, None, None, False).write(matter)
    return {**shown, "document": document}
