-- +goose Up

-- A case exactly as a run used it. Runs with the same inputs share a row.
CREATE TABLE snapshots (
    id     INTEGER PRIMARY KEY,
    sha256 BLOB NOT NULL UNIQUE,
    body   TEXT NOT NULL
) STRICT;

-- One narrow row for each run, so that lists read nothing large. It is also the queue.
CREATE TABLE runs (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    status        TEXT NOT NULL CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    created_at    TEXT NOT NULL,
    snapshot_id   INTEGER NOT NULL REFERENCES snapshots,
    case_name     TEXT NOT NULL,
    solver        TEXT NOT NULL,
    demand_mw     REAL NOT NULL,
    hours         INTEGER NOT NULL,
    cost_unit     TEXT NOT NULL,
    emission_unit TEXT NOT NULL,
    points        INTEGER NOT NULL DEFAULT 0,
    seconds       REAL NOT NULL DEFAULT 0,
    cost          REAL,
    emission      REAL,
    gap           REAL
) STRICT;

CREATE INDEX runs_by_status ON runs (status, id);

-- The JSON of what was asked and, once the run has ended, of what came out.
CREATE TABLE run_bodies (
    run_id  INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    input   TEXT NOT NULL,
    outcome TEXT
) STRICT;
