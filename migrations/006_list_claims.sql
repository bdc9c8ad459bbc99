-- +goose Up

-- What a list of runs must know to describe each one truly, without reading its body.

-- 1 if the first point's gap may cover only the plans that emit no more than it does.
ALTER TABLE runs ADD COLUMN narrow_gap INTEGER NOT NULL DEFAULT 0;
UPDATE runs SET narrow_gap = 1 WHERE points > 0 AND emission_unit != '';

ALTER TABLE runs ADD COLUMN as_published INTEGER NOT NULL DEFAULT 0;
UPDATE runs SET as_published = 1
WHERE id IN (SELECT run_id FROM run_bodies WHERE input ->> '$.options.as_published');
