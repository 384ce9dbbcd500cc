"""Doubts and decisions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rulebook.book.connection import Connection, Day
from rulebook.dates import parse_date

if TYPE_CHECKING:
    from sqlite_utils import Database

    from rulebook.answers.review import Decided, Reviewed
    from rulebook.model import Decision


class Deciding(Connection):
    def review(self) -> list[Reviewed]:
        """The open doubts, with their source lines and any proposed reading."""
        from rulebook.answers import review

        with self._record() as record:
            return review.review(record)

    def resolve(
        self,
        target: str | None = None,
        *,
        accept: bool = False,
        dismiss: bool = False,
        before: str | Path | None = None,
        after: str | Path | None = None,
        number: str | None = None,
        since: Day | None = None,
        undo: int | None = None,
        filing: str | None = None,
        by: str | None = None,
        why: str | None = None,
    ) -> Decided:
        """Decide on a doubt, by its id, or on a cited clause. A corrected text is a string, or the `Path` of a file."""
        from rulebook import deciding
        from rulebook.answers import review
        from rulebook.deciding import Author

        day = None if since is None else parse_date(since)
        request = deciding.Resolution(target, accept, dismiss, before, after, number, day, undo, filing)
        if not request.decides:
            with self._record() as record:
                return review.undecided(deciding.subject(record, target or "", filing))
        return self._decide(lambda db: deciding.resolve(db, request, Author(by, why)))

    def reschedule(
        self, filing: str, day: Day, *, clauses: Sequence[str] = (), by: str | None = None, why: str | None = None
    ) -> Decided:
        """Give a filing a new effective date; or only some of its clauses, chapters or exhibits."""
        from rulebook import deciding
        from rulebook.deciding import Author

        return self._decide(lambda db: deciding.reschedule(db, filing, parse_date(day), clauses, Author(by, why)))

    def withdraw(
        self, filing: str, *, clauses: Sequence[str] = (), by: str | None = None, why: str | None = None
    ) -> Decided:
        """Record that a filing never takes effect; or only some of its clauses, chapters or exhibits."""
        from rulebook import deciding
        from rulebook.deciding import Author

        return self._decide(lambda db: deciding.withdraw(db, filing, clauses, Author(by, why)))

    def _decide(self, decide: Callable[[Database], Decision]) -> Decided:
        from rulebook.answers import review
        from rulebook.store.database import explained, writing
        from rulebook.store.record import Record

        record = Record(db := self._connection())
        with explained(self.path), writing(db):
            were_open = record.doubt_ids()
            decided = review.decided(record, decide(db), were_open)
        self._prepare()
        return decided
