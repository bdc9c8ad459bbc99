-- +goose Up

-- A study is a batch of ordinary runs. The body is JSON: what varies, and which run is which.
CREATE TABLE studies (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    body TEXT NOT NULL
) STRICT;

ALTER TABLE runs ADD COLUMN study_id INTEGER REFERENCES studies;

CREATE INDEX runs_by_study ON runs (study_id, deleted, id);
