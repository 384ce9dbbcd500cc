"""Commands that ask what is on record."""

import sys
from pathlib import Path

import click

from rulebook.cli.options import PATH, book, citation_argument, db_option, emit, json_option, known_at_option, on_option
from rulebook.files import page_name
from rulebook.render import html, terminal, terminal_record


@click.command("list")
@on_option
@db_option
@json_option
def list_(on: str | None, db: Path | None, as_json: bool) -> None:
    """List the chapters and clauses on a date."""
    emit(book(db).list(on=on), as_json, terminal.contents)


@click.command()
@db_option
@json_option
def filings(db: Path | None, as_json: bool) -> None:
    """List the documents on record."""
    emit(book(db).filings(), as_json, terminal.filings)


@click.command()
@citation_argument
@on_option
@known_at_option
@db_option
@json_option
def show(citation: str, on: str | None, known_at: str | None, db: Path | None, as_json: bool) -> None:
    """Show a clause or a chapter as it stood on a date."""
    emit(book(db).show(citation, on=on, known_at=known_at), as_json, terminal.shown)


@click.command()
@citation_argument
@db_option
@json_option
def history(citation: str, db: Path | None, as_json: bool) -> None:
    """Show each version of a clause or a chapter."""
    emit(book(db).history(citation), as_json, terminal.history)


@click.command()
@citation_argument
@click.option("--from", "start", metavar="DATE", required=True, help="The earlier date.")
@click.option("--to", "end", metavar="DATE", required=True, help="The later date.")
@click.option("-o", "--output", metavar="FILE", type=PATH, help="Write it to a .html or .md (CriticMarkup) file.")
@db_option
@json_option
def redline(citation: str, start: str, end: str, output: Path | None, db: Path | None, as_json: bool) -> None:
    """Show what changed between two dates."""
    answer = book(db).redline(citation, start, end, output=output)
    emit(answer, as_json, (lambda answer: terminal.wrote(output, answer)) if output else terminal.redline)


@click.command()
@click.argument("filing", nargs=-1, required=True)
@click.option("-o", "--output", metavar="FILE", type=PATH, help="The .html file to write. Default: standard output.")
@db_option
@json_option
def report(filing: tuple[str, ...], output: Path | None, db: Path | None, as_json: bool) -> None:
    """Write the HTML report of one submission.

    On a terminal, and without -o, the report goes to a file that is named after the filing.
    """
    rulebook, name = book(db), " ".join(filing)
    if output is None and not as_json and sys.stdout.isatty():
        output = Path(page_name(rulebook.report(name)["filing"]))
    answer = rulebook.report(name, output=output)
    if output or as_json:
        emit(answer, as_json, lambda answer: terminal.wrote(output, answer))
    else:
        click.echo(html.report(answer).encode())


@click.command()
@click.option("--from", "start", metavar="DATE", help="The first day of the period.")
@click.option("--to", "end", metavar="DATE", help="Its last day.")
@db_option
@json_option
def changes(start: str | None, end: str | None, db: Path | None, as_json: bool) -> None:
    """List what takes effect in a period, and the checks that it touches."""
    emit(book(db).changes(start, end), as_json, terminal_record.changes)


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("words", nargs=-1, required=True)
@on_option
@db_option
@json_option
def search(words: tuple[str, ...], on: str | None, db: Path | None, as_json: bool) -> None:
    """Search the text in force on a date. Put a phrase in double quotes: search '"strike price" delisted'."""
    emit(book(db).search(" ".join(words), on=on), as_json, terminal_record.hits)


COMMANDS = (list_, filings, show, history, changes, search, redline, report)
