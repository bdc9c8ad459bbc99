package store

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/study"
)

// AddStudy stores a study with its runs, queued or ended, and sets their IDs.
func (s *Store) AddStudy(ctx context.Context, x *study.Study, runs []*run.Run) error {
	const insertStudy = `INSERT INTO studies (body) VALUES (?) RETURNING id`

	return s.change(ctx, func(tx *sql.Tx) error {
		if err := tx.QueryRowContext(ctx, insertStudy, inJSON(x)).Scan(&x.ID); err != nil {
			return err
		}

		for _, r := range runs {
			r.Study = x.ID
		}

		return addRuns(ctx, tx, runs)
	})
}

const selectStudies = `
	SELECT body, id, (SELECT count(*) FROM runs WHERE study_id = s.id AND status NOT IN ('queued', 'running'))
	FROM studies s`

func (s *Store) studies(ctx context.Context, where string, args ...any) ([]study.Study, error) {
	scan := func(rows *sql.Rows, x *study.Study) error { return rows.Scan(inJSON(x), &x.ID, &x.Ended) }

	return collect(ctx, s.read, scan, selectStudies+` WHERE `+where+` ORDER BY id DESC`, args...)
}

// Studies lists the studies, newest first.
func (s *Store) Studies(ctx context.Context) ([]study.Study, error) { return s.studies(ctx, "true") }

// Study returns a study.
func (s *Store) Study(ctx context.Context, id int64) (study.Study, error) {
	found, err := s.studies(ctx, "id = ?", id)

	return first(found, err, fmt.Sprintf("study %d", id))
}

// StudyRuns returns the IDs of a study's runs in the order that they were made, deleted ones too.
func (s *Store) StudyRuns(ctx context.Context, id int64) ([]int64, error) {
	return collect(ctx, s.read, scanID, `SELECT id FROM runs WHERE study_id = ? ORDER BY id`, id)
}

func scanID(rows *sql.Rows, id *int64) error { return rows.Scan(id) }

// CancelQueued cancels those of a study's runs that have not begun, and returns those that have.
func (s *Store) CancelQueued(ctx context.Context, id int64) (running []int64, err error) {
	err = s.updateAny(ctx, `UPDATE runs SET status = 'cancelled' WHERE study_id = ? AND status = 'queued'`, id)
	if err != nil {
		return nil, err
	}

	return collect(ctx, s.read, scanID, `SELECT id FROM runs WHERE study_id = ? AND status = 'running'`, id)
}
