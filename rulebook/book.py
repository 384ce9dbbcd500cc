"""The public Python API. Each method is the twin of a command, and returns what that command prints with --json."""

import builtins
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path
from typing import Self

from sqlite_utils import Database

from rulebook import auditing, deciding, files, intake, linking, lookup, readers, resources, verifying
from rulebook.answers import changes, checks, coverage, links, redlines, reports, review, search, texts, versions
from rulebook.answers.audits import Audited
from rulebook.answers.changes import Event
from rulebook.answers.filings import Added, FilingAnswer, Parsed, batch_message, filing_answer, parsed
from rulebook.answers.review import Decided, Reviewed
from rulebook.answers.search import Hit
from rulebook.audit.job import Job, Options
from rulebook.dates import parse_date, parse_moment
from rulebook.deciding import Author
from rulebook.demo import Demo, prepare_demo, publish_demo
from rulebook.errors import RulebookError
from rulebook.files import AnyPath
from rulebook.model import Decision, Overrides
from rulebook.render import output as outputs
from rulebook.store import replay
from rulebook.store.database import connect, explained, writing
from rulebook.store.record import Record

Day = str | date


class Rulebook:
    """The rulebook at `path`, else at `$RULEBOOK_DB`, else at `./rulebook.db`. Only `add` creates it.

    Bad input raises `RulebookError`. Use it as a context manager, or call `close`.
    """

    def __init__(self, path: AnyPath | None = None) -> None:
        self.path = Path(path or os.environ.get("RULEBOOK_DB") or "rulebook.db")
        self._db: Database | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if self._db is not None:
            self._db.close()
            self._db = None

    @classmethod
    def demo(cls, folder: AnyPath = "demo") -> Demo:
        """Build a rulebook, an index and a report for each sample filing in a folder."""
        with cls(prepare_demo(Path(folder))) as book:
            book.add(resources.folder("filings"))
            return publish_demo(book.path, [book.report(filing["filing"]) for filing in book.filings()])

    def add(
        self,
        *paths: AnyPath,
        exchange: str | None = None,
        id: str | None = None,
        effective: Day | None = None,
        legend: str | None = None,
        pending: bool = False,
    ) -> builtins.list[Added]:
        """Record files, or folders of them. Each is stored whole or not at all, and one that fails stops no other."""
        overrides = intake.overrides(exchange, id, effective, legend, pending)
        found = files.expand(paths, but=self.path)
        if id and len(found) > 1:
            raise RulebookError(f"--id names one filing, but {len(found)} files were given. Add them one at a time.")
        if self.path.is_file() and self.path.stat().st_size:
            self._connection()  # a file that is no rulebook is refused once, and before any work
        results, failures = [], []
        for path in found:
            try:
                with files.about(path), explained(self.path):
                    results.append(self._add(path, overrides))
            except RulebookError as error:
                failures.append(str(error))
        if failures:
            raise RulebookError(batch_message(results, failures))
        return results

    @staticmethod
    def parse(
        path: AnyPath,
        *,
        exchange: str | None = None,
        id: str | None = None,
        effective: Day | None = None,
        legend: str | None = None,
        pending: bool = False,
    ) -> Parsed:
        """What `add` would record. It stores nothing, and needs no date."""
        overrides = intake.overrides(exchange, id, effective, legend, pending)
        with files.about(Path(path)):
            filing = intake.read_document(Path(path), overrides).filing
        return parsed(filing, intake.warnings(filing))

    @staticmethod
    def text(path: AnyPath, *, side: str = "after", legend: str | None = None) -> texts.Text:
        """The plain text of a file, before or after its edits: a paragraph a line, tabs between cells."""
        with files.about(Path(path)):
            content = readers.read(intake.read_bytes(Path(path)))
        return texts.text(content, side, legend)

    def list(self, *, on: Day | None = None) -> builtins.list[versions.Listed]:
        """All that can be cited, each with its status on a date."""
        with self._record() as record:
            return versions.contents(record, _day(on))

    def filings(self) -> builtins.list[FilingAnswer]:
        """The documents on record, in order of effective date."""
        with self._record() as record:
            return [filing_answer(stored, record.doubts(stored.filing.name)) for stored in record.filings()]

    def show(self, citation: str, *, on: Day | None = None, known_at: Day | None = None) -> versions.Shown:
        """A clause or a chapter as it stood on a date, by default today. `known_at` asks the record as it then was."""
        with self._record(known_at) as record:
            try:
                return versions.show(record, lookup.find_clause(record, citation), _day(on))
            except RulebookError:
                if known_at is None:
                    raise
        with self._record() as record:
            return versions.not_yet_on_record(lookup.find_clause(record, citation), _day(on))

    def history(self, citation: str) -> builtins.list[versions.VersionAnswer]:
        """Each text that a clause or a chapter has had, oldest first, through any change of number."""
        with self._record() as record:
            return versions.history(record, lookup.find_clause(record, citation))

    def changes(self, start: Day | None = None, end: Day | None = None) -> builtins.list[Event]:
        """What takes effect in a period, what has no date yet, and the checks that each touches."""
        with self._record() as record:
            return changes.changes(record, *(None if day is None else parse_date(day) for day in (start, end)))

    def search(self, words: str, *, on: Day | None = None) -> builtins.list[Hit]:
        """The clauses in force on a date that have all of some words and quoted phrases, the best first."""
        with self._record() as record:
            return search.search(record, words, _day(on))

    def review(self) -> builtins.list[Reviewed]:
        """The open doubts, with their source lines and any proposed reading."""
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
        since: Day | None = None,
        undo: int | None = None,
        filing: str | None = None,
        by: str | None = None,
        why: str | None = None,
    ) -> Decided:
        """Decide on a doubt, by its id, or on a cited clause. A corrected text is a string, or the `Path` of a file."""
        day = None if since is None else parse_date(since)
        request = deciding.Resolution(target, accept, dismiss, before, after, day, undo, filing)
        if not request.decides:
            with self._record() as record:
                return review.undecided(deciding.subject(record, target or "", filing))
        return self._decide(lambda db: deciding.resolve(db, request, Author(by, why)))

    def reschedule(
        self, filing: str, day: Day, *, clauses: Sequence[str] = (), by: str | None = None, why: str | None = None
    ) -> Decided:
        """Give a filing a new effective date; or only some of its clauses, chapters or exhibits."""
        return self._decide(lambda db: deciding.reschedule(db, filing, parse_date(day), clauses, Author(by, why)))

    def withdraw(self, filing: str, *, by: str | None = None, why: str | None = None) -> Decided:
        """Record that a filing never takes effect."""
        return self._decide(lambda db: deciding.withdraw(db, filing, Author(by, why)))

    def verify(self) -> verifying.Verified:
        """Check the stored files, the ledger's chain, and that a rebuild gives the same versions."""
        with self._record():
            return verifying.verify(self._connection())

    def redline(self, citation: str, start: Day, end: Day, *, output: AnyPath | None = None) -> redlines.Redline:
        """What changed between two dates. `output` is a `.html` or `.md` file to write it to."""
        with self._record() as record:
            answer = redlines.redline(record, lookup.find_clause(record, citation), parse_date(start), parse_date(end))
        if output is not None:
            outputs.write_redline(answer, Path(output))
        return answer

    def report(self, filing: str, *, output: AnyPath | None = None) -> reports.Report:
        """What a submission changes. `output` is a `.html` file to write the report to."""
        with self._record() as record:
            answer = reports.report(record, lookup.find_filing(record, filing))
        if output is not None:
            outputs.write_report(answer, Path(output))
        return answer

    def check(
        self, check: str, product: str, /, *, on: Day | None = None, known_at: Day | None = None, **facts: object
    ) -> checks.Checked:
        """Run one check by the rules of a date, by default today."""
        with self._record(known_at) as record:
            return checks.check(record, check, product, _day(on), facts)

    def checks(self, *, on: Day | None = None) -> builtins.list[coverage.Covered]:
        """Each clause in force on a date, as checked, stale, not checkable or unlinked."""
        with self._record() as record:
            return coverage.coverage(record, _day(on))

    def link(
        self,
        target: AnyPath | None = None,
        *,
        on: Day | None = None,
        dry_run: bool = False,
        confirm: bool = False,
        figures: Mapping[str, object] | None = None,
        derived: Mapping[str, str] | None = None,
        retract: bool = False,
        check: str | None = None,
        by: str | None = None,
        why: str | None = None,
    ) -> links.Linked:
        """Record a TOML file of links; show, confirm or retract those of a cited clause; or show all stale ones."""
        day = None if on is None else parse_date(on)
        request = linking.Request(
            target, day, dry_run, confirm, figures or {}, derived or {}, retract, check, Author(by, why)
        )
        db = self._connection()
        with explained(self.path), writing(db) if request.writes else db.atomic():
            return linking.link(db, request)

    def audit(
        self,
        path: AnyPath,
        *,
        output: AnyPath | None = None,
        on: Day | None = None,
        product: str | None = None,
        check: str | None = None,
        sheet: str | None = None,
        date_order: str | None = None,
        decimal: str | None = None,
        known_at: Day | None = None,
        progress: auditing.Progress | None = None,
    ) -> Audited:
        """Judge each row of a table by the rules of its own date. `output` is a `.csv`, `.xlsx` or `.html` file."""
        with self._record(known_at) as record:
            checker = checks.checker_of(record)
            checker.texts.load(citation for link in checker.catalog.links for citation in link.clauses)
        # The rules are now in memory, so a long audit keeps no writer waiting.
        options = Options(None if on is None else parse_date(on), product, check, sheet, date_order, decimal)
        return auditing.audit(Job(checker, Path(path), options), None if output is None else Path(output), progress)

    def _add(self, path: Path, overrides: Overrides) -> Added:
        document = intake.read_document(path, overrides)
        stored = None if self._db is None else intake.earlier_record(Record(self._db), document)
        added = False
        if stored is None:
            intake.require_complete(document.filing, pending=overrides.pending)
            stored, added = intake.record_document(self._connection(create=True), document)
        with self._record() as record:
            warnings = intake.warnings(stored.filing, record.filings_of_file(stored.sha256)) if added else []
            return {**filing_answer(stored, record.doubts(stored.filing.name)), "added": added, "warnings": warnings}

    def _decide(self, decide: Callable[[Database], Decision]) -> Decided:
        record = Record(db := self._connection())
        with explained(self.path), writing(db):
            were_open = {doubt.id for doubt in record.doubts()}
            return review.decided(record, decide(db), were_open)

    def _connection(self, *, create: bool = False) -> Database:
        if self._db is None:
            self._db = connect(self.path, create=create)
        return self._db

    @contextmanager
    def _record(self, known_at: Day | None = None) -> Iterator[Record]:
        db, moment = self._connection(), None if known_at is None else parse_moment(known_at)
        with explained(self.path), db.atomic():  # one transaction, so that an answer never sees half an `add`
            if moment and (past := replay.as_known_at(db, moment)):
                with closing(past):
                    yield Record(past)
            else:
                yield Record(db)


def _day(on: Day | None) -> date:
    return date.today() if on is None else parse_date(on)
