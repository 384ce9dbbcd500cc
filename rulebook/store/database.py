"""Opens a database, makes sure that it is a rulebook, and turns SQLite's errors into messages."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlite_utils import Database

from rulebook.errors import RulebookError

#: Stored as SQLite's `user_version`. Raise it, with a migration, whenever a released layout changes.
FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"RULE")
_SECONDS_TO_WAIT_FOR_A_WRITER = 30


def connect(path: Path, *, create: bool = False, read_only: bool = False) -> Database:
    if path.is_dir():
        raise RulebookError(f"{path} is a folder, not a rulebook. Give --db a file, such as {path / 'rulebook.db'}.")
    if not create and not path.exists():
        raise _missing(path)
    if not path.parent.is_dir():
        raise RulebookError(f"There is no folder {path.parent}. Create it, or give --db another path.")
    with explained(path):
        uri = f"{path.resolve().as_uri()}?mode={'ro' if read_only else 'rwc' if create else 'rw'}"
        connection = sqlite3.connect(uri, uri=True, timeout=_SECONDS_TO_WAIT_FOR_A_WRITER, isolation_level=None)
        try:
            db = Database(connection, execute_plugins=False)
            _prepare(db, path, create=create)
        except BaseException:
            connection.close()
            raise
    return db


@contextmanager
def writing(db: Database) -> Iterator[None]:
    """All or nothing. The lock is taken at once, so that what a writer has checked still holds when it writes."""
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
    except BaseException:
        db.rollback()
        raise
    db.commit()


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if name == "SQLITE_NOTADB":
            raise _foreign(path) from None
        remedies = {
            "SQLITE_BUSY": "Another program is writing to it; try again.",
            "SQLITE_FULL": "Free some disk space and try again.",
            "SQLITE_READONLY": "Check that you may write to the file and its folder.",
            "SQLITE_CANTOPEN": "Check that you may use the file and its folder.",
        }
        remedy = next((text for code, text in remedies.items() if name.startswith(code)), "Restore it from a backup.")
        raise RulebookError(f"The rulebook {path} cannot be used: {error}. {remedy}") from None


def _prepare(db: Database, path: Path, *, create: bool) -> None:
    db.execute("PRAGMA foreign_keys = ON")
    if _is_blank(db):
        if not create:
            raise _missing(path)
        with writing(db):
            if _is_blank(db):
                create_tables(db)
    if _pragma(db, "application_id") != _APPLICATION_ID:
        raise _foreign(path)
    if (version := _pragma(db, "user_version")) > FORMAT_VERSION:
        raise RulebookError(
            f"{path} has format {version}, from a newer release; this one reads format {FORMAT_VERSION}. "
            "Upgrade rulebook-tracker. The file was not changed."
        )


def create_tables(db: Database) -> None:
    # One statement at a time, because executescript would commit the transaction.
    for statement in Path(__file__).with_name("schema.sql").read_text(encoding="utf-8").split(";\n"):
        db.execute(statement)
    db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _is_blank(db: Database) -> bool:
    return not db.table_names() and not _pragma(db, "application_id")


def _pragma(db: Database, name: str) -> int:
    return int(db.execute(f"PRAGMA {name}").fetchone()[0])


def _missing(path: Path) -> RulebookError:
    return RulebookError(
        f"There is no rulebook at {path}. Start one with `rulebook add FILE` or `rulebook demo`, or name one with --db."
    )


def _foreign(path: Path) -> RulebookError:
    return RulebookError(f"{path} is not a rulebook database, and was left as it is. Give --db another path.")
