package app

import (
	"context"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/run"
)

// Terms say at what runs are compared. With neither, runs of one session are compared at its target.
type Terms struct {
	// Level is an emission in the first run's own unit, at which costs are read off the fronts.
	Level *float64
	// Target is where each run is solved, and ranked.
	Target run.Target
}

// Compare compares saved runs.
func (a *App) Compare(ctx context.Context, ids []int64, terms Terms) (*compare.Comparison, error) {
	if err := compare.CheckIDs(ids); err != nil {
		return nil, err
	}

	runs, err := a.Runs(ctx, ids)
	if err != nil {
		return nil, err
	}

	return a.CompareRuns(ctx, runs, terms, UntilDone)
}

// CompareRuns compares runs that have points. Their baseline is their session's if they share one, or else the first's.
func (a *App) CompareRuns(
	ctx context.Context, runs []*run.Run, terms Terms, patience Patience,
) (*compare.Comparison, error) {
	if err := terms.Target.Check(); err != nil {
		return nil, err
	}

	if terms.Level != nil && !terms.Target.IsZero() {
		return nil, dispatch.Invalid("emission", "give an emission level or a target, not both")
	}

	comparison, err := compare.New(runs, terms.Level)
	if err != nil {
		return nil, err
	}

	from, target, err := a.sharedSession(ctx, runs)
	if err != nil {
		return nil, err
	}

	if from == nil {
		from = compare.BaselineAmong(runs)
	}

	if terms != (Terms{}) {
		target = terms.Target
	}

	if from != nil && !terms.Target.IsZero() {
		if _, err := target.Level(from); err != nil {
			return nil, err
		}
	}

	comparison.Standings, err = a.standings(ctx, runs, from, target, patience)

	return comparison, err
}

// sharedSession returns the baseline and the target of the session that all the runs are in,
// if there is one and its baseline is of their kind.
func (a *App) sharedSession(ctx context.Context, runs []*run.Run) (*run.Run, run.Target, error) {
	isElsewhere := func(r *run.Run) bool { return r.SessionID != runs[0].SessionID }
	if slices.ContainsFunc(runs, isElsewhere) {
		return nil, run.Target{}, nil
	}

	session, err := a.SessionBaseline(ctx, runs[0])
	if err != nil || session == nil || session.Obstacle(runs[0]) != "" {
		return nil, run.Target{}, err
	}

	return session.From.AsSolved(), session.Target, nil
}
