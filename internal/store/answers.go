package store

import (
	"context"
	"database/sql"
	"errors"

	"github.com/wattfront/wattfront/internal/run"
)

// findAnswer passes over one that was cancelled, so that asking again solves it.
const findAnswer = `
	SELECT id FROM runs
	WHERE answer_to = ?1 AND abs(answer_cap - ?2) <= 1e-12 * abs(?2) AND (status != 'cancelled' OR decision IS NOT NULL)
	ORDER BY id DESC LIMIT 1`

// Answer returns the ID of the answer to a run under an emission cap, or 0 if there is none.
func (s *Store) Answer(ctx context.Context, to int64, most float64) (id int64, err error) {
	err = s.read.QueryRowContext(ctx, findAnswer, to, most).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, nil
	}

	return id, err
}

// AddAnswer stores an answer and returns its ID, or that of the same answer if another request stored it first.
func (s *Store) AddAnswer(ctx context.Context, answer *run.Run) (id int64, err error) {
	err = s.change(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, findAnswer, answer.AnswerTo, answer.Options.MaxEmission).Scan(&id)
		if !errors.Is(err, sql.ErrNoRows) {
			return err
		}

		err = addRuns(ctx, tx, []*run.Run{answer})
		id = answer.ID

		return err
	})

	return id, err
}

// loadDecidedAnswer gives a run the answer to it that holds its decision, if one does.
func (s *Store) loadDecidedAnswer(ctx context.Context, r *run.Run) error {
	r.DecidedAnswer = nil

	var id int64

	err := s.read.QueryRowContext(ctx,
		`SELECT id FROM runs WHERE answer_to = ? AND decision IS NOT NULL`, r.ID).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}

	if err != nil {
		return err
	}

	r.DecidedAnswer, err = s.Run(ctx, id)

	return err
}
