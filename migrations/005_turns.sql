-- +goose Up

-- A run's place in the study or list that it came with, from 1; 0 for a run on its own.
-- The queue goes by turn, so a short batch does not wait for a long one to end.
ALTER TABLE runs ADD COLUMN turn INTEGER NOT NULL DEFAULT 0;

CREATE INDEX runs_by_turn ON runs (status, turn, id);
DROP INDEX runs_by_status;
