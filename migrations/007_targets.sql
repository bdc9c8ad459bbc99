-- +goose Up

-- An answer is a run that solves another run's case under an emission cap. It is in no list and no session,
-- and takes its labels from the run that it answers.
ALTER TABLE runs ADD COLUMN answer_to INTEGER REFERENCES runs;
ALTER TABLE runs ADD COLUMN answer_cap REAL;

CREATE INDEX runs_by_answer ON runs (answer_to, answer_cap) WHERE answer_to IS NOT NULL;

-- What a list calls the plan whose figures it shows, where that is not a compromise: "cut 20%", for one.
ALTER TABLE runs ADD COLUMN question TEXT NOT NULL DEFAULT '';
UPDATE runs SET question = coalesce((
    SELECT CASE
        WHEN input ->> '$.options.max_emission' IS NOT NULL THEN 'under a cap'
        WHEN input ->> '$.options.max_cost' IS NOT NULL THEN 'within a budget'
        WHEN input ->> '$.options.carbon_price' IS NOT NULL THEN 'at a carbon price'
        WHEN input ->> '$.options.objective' = 'emission' THEN 'least emission'
        WHEN input ->> '$.options.objective' = 'cost' OR runs.emission_unit = '' THEN 'least cost'
    END
    FROM run_bodies WHERE run_id = runs.id), '');

ALTER TABLE sessions ADD COLUMN baseline_run INTEGER REFERENCES runs;
-- JSON: a cut, or a cap in tonnes.
ALTER TABLE sessions ADD COLUMN target TEXT;
