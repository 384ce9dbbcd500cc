-- The ledger is the truth. Its rows are appended and never changed.

CREATE TABLE files (
    sha256  TEXT PRIMARY KEY,
    content BLOB NOT NULL
);

CREATE TABLE ledger (
    seq         INTEGER PRIMARY KEY,
    recorded_at TEXT NOT NULL,  -- UTC, ISO 8601
    action      TEXT NOT NULL,
    details     TEXT NOT NULL,  -- JSON
    hash        TEXT NOT NULL   -- SHA-256 of this entry and the hash of the one before
);

CREATE INDEX ledger_by_action ON ledger (action);

CREATE TRIGGER files_never_change BEFORE UPDATE ON files BEGIN SELECT raise(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER files_never_go BEFORE DELETE ON files BEGIN SELECT raise(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER ledger_never_changes BEFORE UPDATE ON ledger BEGIN SELECT raise(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER ledger_never_goes BEFORE DELETE ON ledger BEGIN SELECT raise(ABORT, 'the ledger is append-only'); END;

-- Everything below is derived from the ledger. A `key` is a name or number in lower case, and a `body` is a value of
-- rulebook.model as JSON.

CREATE TABLE filings (
    key     TEXT PRIMARY KEY,
    seq     INTEGER NOT NULL REFERENCES ledger,
    sha256  TEXT NOT NULL REFERENCES files,
    file    TEXT NOT NULL,
    body    TEXT NOT NULL
);
CREATE INDEX filings_by_file ON filings (sha256);

CREATE TABLE statements (
    exchange TEXT NOT NULL,
    key      TEXT NOT NULL,
    filing   TEXT NOT NULL REFERENCES filings,
    ends     INTEGER NOT NULL,  -- it repeals the clause, or takes its number away
    body     TEXT NOT NULL,
    PRIMARY KEY (exchange, key, filing)
);
CREATE INDEX statements_by_filing ON statements (filing);

CREATE TABLE clauses (
    exchange TEXT NOT NULL,
    key      TEXT NOT NULL,
    number   TEXT NOT NULL,
    kind     TEXT NOT NULL,
    chapter  TEXT,  -- the key of its chapter
    PRIMARY KEY (key, exchange)
);
CREATE INDEX clauses_by_chapter ON clauses (exchange, chapter);

CREATE TABLE versions (
    exchange  TEXT NOT NULL,
    key       TEXT NOT NULL,
    first_day TEXT,
    last_day  TEXT,
    body      TEXT NOT NULL
);
CREATE INDEX versions_by_day ON versions (exchange, key, first_day);

-- The doubts that only the comparison of filings raises. A filing's own are in its body.
CREATE TABLE disagreements (
    exchange TEXT NOT NULL,
    key      TEXT NOT NULL,
    body     TEXT NOT NULL
);
CREATE INDEX disagreements_by_clause ON disagreements (exchange, key);
