-- +goose Up

-- Users' own cases. Runs never point here: each keeps its own snapshot.
CREATE TABLE cases (
    name    TEXT PRIMARY KEY,
    summary TEXT NOT NULL,
    body    TEXT NOT NULL
) STRICT;
