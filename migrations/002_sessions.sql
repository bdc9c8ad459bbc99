-- +goose Up

CREATE TABLE sessions (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    name       TEXT NOT NULL UNIQUE,
    notes      TEXT NOT NULL DEFAULT '',
    created_at TEXT NOT NULL
) STRICT;

ALTER TABLE runs ADD COLUMN name TEXT NOT NULL DEFAULT '';
ALTER TABLE runs ADD COLUMN notes TEXT NOT NULL DEFAULT '';
ALTER TABLE runs ADD COLUMN session_id INTEGER REFERENCES sessions ON DELETE SET NULL;
-- JSON: the chosen point and the reason.
ALTER TABLE runs ADD COLUMN decision TEXT;
-- The case before a what-if changed its units.
ALTER TABLE runs ADD COLUMN base_snapshot_id INTEGER REFERENCES snapshots;
-- A short account of those changes, for lists.
ALTER TABLE runs ADD COLUMN changes TEXT NOT NULL DEFAULT '';
ALTER TABLE runs ADD COLUMN imported INTEGER NOT NULL DEFAULT 0;
-- A deleted run is only hidden, so that it can be restored.
ALTER TABLE runs ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;

CREATE INDEX runs_by_session ON runs (session_id, id) WHERE session_id IS NOT NULL;
