"""Makes each export, and writes it. A format's libraries are loaded only when it is asked for."""

from datetime import date
from pathlib import Path

from rulebook import files
from rulebook.answers.provenance import provenance
from rulebook.answers.versions import show
from rulebook.drafting.revision import in_force
from rulebook.exports.answers import ExportedRule, Made
from rulebook.store.record import Number, Record


def of_rule(record: Record, number: Number, day: date, format: str, path: Path | None) -> ExportedRule:
    found, shown = in_force(record, number, day), show(record, number, day)
    if format == "text":
        from rulebook.exports.text import export_text

        document = export_text(shown, found.printed, path)
    else:
        from rulebook.exports.akn.document import akoma_ntoso

        document = _written(akoma_ntoso(record, number, day), path)
    return {**shown, "format": format, "output": path and str(path), "document": document}


def of_events(record: Record, format: str, path: Path | None) -> Made:
    from rulebook.exports.events import events

    found = events(record)
    if format == "atom":
        from rulebook.exports.atom import feed

        document = feed(record, found)
    else:
        from rulebook.exports.ical import calendar

        found = [it for it in found if it.day]
        document = calendar(found)
    unofficial = any(it.filing.unofficial for it in found)
    return {"document": _written(document, path), "events": len(found), **provenance(unofficial=unofficial)}


def _written(document: str, path: Path | None) -> str:
    if path:
        files.write(path, document)
    return document
