"""A checked copy of a database that may be in use."""

from pathlib import Path

from sqlite_utils import Database

from rulebook import progress
from rulebook.archive import Archived, summary
from rulebook.errors import RulebookError
from rulebook.store import copies, integrity


def back_up(db: Database, original: Path, path: Path) -> Archived:
    progress.report("Copying the rulebook")
    with copies.saved(db, original, path) as copy:
        progress.report("Checking the copy")
        for damage in integrity.damage(copy):
            raise RulebookError(f"SQLite finds damage: {damage}. No backup was written. Run `rulebook verify`.")
        integrity.require_intact(copy, "No backup was written.")
        return summary(copy, path)
