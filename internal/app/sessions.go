package app

import (
	"cmp"
	"context"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// Sessions lists the planning sessions, newest first.
func (a *App) Sessions(ctx context.Context) ([]run.Session, error) { return a.store.Sessions(ctx) }

// SessionNames lists only their names.
func (a *App) SessionNames(ctx context.Context) ([]string, error) { return a.store.SessionNames(ctx) }

// Session returns a planning session by its ID.
func (a *App) Session(ctx context.Context, id int64) (run.Session, error) {
	return a.store.Session(ctx, id)
}

// SessionNamed returns a planning session by its name.
func (a *App) SessionNamed(ctx context.Context, name string) (run.Session, error) {
	return a.store.SessionNamed(ctx, name)
}

// DeleteSession removes a session and its notes. Its runs stay, in no session.
func (a *App) DeleteSession(ctx context.Context, id int64) error {
	return a.store.DeleteSession(ctx, id)
}

// SessionRuns lists a session's runs, oldest first.
func (a *App) SessionRuns(ctx context.Context, session run.Session) ([]run.Summary, error) {
	list, _, err := a.store.Runs(ctx, store.Query{Session: session.Name, Sort: "oldest"})

	return list, err
}

// sessionIDs gives the IDs of [App.SessionRuns], and of those that have ended.
func (a *App) sessionIDs(ctx context.Context, session run.Session) (all, ended []int64, err error) {
	list, err := a.SessionRuns(ctx, session)

	for _, r := range list {
		all = append(all, r.ID)

		if r.Status.Ended() {
			ended = append(ended, r.ID)
		}
	}

	return all, ended, err
}

// Bundle returns a session with its runs that have ended, oldest first.
func (a *App) Bundle(ctx context.Context, session run.Session) (*run.Bundle, error) {
	_, ended, err := a.sessionIDs(ctx, session)
	if err != nil {
		return nil, err
	}

	runs, err := a.Runs(ctx, ended)

	return &run.Bundle{Format: run.Format, Session: session, Runs: runs}, err
}

// baselineRunOf returns the run whose baseline is a session's, or nil. It reads no more runs than it must.
func (a *App) baselineRunOf(ctx context.Context, session run.Session) (*run.Run, error) {
	ids, _, err := a.sessionIDs(ctx, session)
	if err != nil {
		return nil, err
	}

	if session.BaselineRun != 0 {
		ids = slices.Insert(ids, 0, session.BaselineRun)
	}

	for _, id := range ids {
		r, err := a.RunToRead(ctx, id)
		if err != nil {
			return nil, err
		}

		if r.Baseline != nil || !r.Status.Ended() {
			return compare.BaselineAmong([]*run.Run{r}), nil
		}
	}

	return nil, nil
}

// SessionBaseline returns the baseline and the target of a run's session, with no scenarios.
// It is nil if the run is in none.
func (a *App) SessionBaseline(ctx context.Context, r *run.Run) (*compare.Standings, error) {
	if r.Session == "" {
		return nil, nil
	}

	session, err := a.store.SessionNamed(ctx, r.Session)
	if err != nil {
		return nil, err
	}

	return a.sessionStandings(ctx, session, nil, Glance)
}

// Standings states a session's runs against its baseline, and ranks them at its target.
func (a *App) Standings(ctx context.Context, session run.Session, patience Patience) (*compare.Standings, error) {
	ids, _, err := a.sessionIDs(ctx, session)
	if err != nil {
		return nil, err
	}

	runs, err := a.Runs(ctx, ids)
	if err != nil {
		return nil, err
	}

	return a.sessionStandings(ctx, session, runs, patience)
}

func (a *App) sessionStandings(
	ctx context.Context, session run.Session, runs []*run.Run, patience Patience,
) (*compare.Standings, error) {
	from, err := a.baselineRunOf(ctx, session)
	if err != nil {
		return nil, err
	}

	return a.standings(ctx, runs, from, session.Target, patience)
}

// standings waits for the plans at the target, but never for a scenario's own run.
func (a *App) standings(
	ctx context.Context, runs []*run.Run, from *run.Run, target run.Target, patience Patience,
) (*compare.Standings, error) {
	answerer := func(r *run.Run, most float64) (*run.Run, error) { return a.answer(ctx, r, most) }

	standings, err := compare.Stand(runs, from, target, answerer)
	if err != nil {
		return nil, err
	}

	isScenario := func(id int64) bool { return slices.Contains(run.IDs(runs), id) }

	answers := slices.DeleteFunc(standings.Awaited(), isScenario)
	if len(answers) == 0 {
		return standings, nil
	}

	if err := a.awaitWith(ctx, patience, answers...); err != nil {
		return nil, err
	}

	return compare.Stand(runs, from, target, answerer)
}

// SaveSession stores a session, unless its target cannot be set against its baseline.
func (a *App) SaveSession(ctx context.Context, session *run.Session) error {
	if err := session.Tidy(); err != nil {
		return err
	}

	if err := a.checkTarget(ctx, *session); err != nil {
		return err
	}

	return a.store.SaveSession(ctx, session)
}

func (a *App) checkTarget(ctx context.Context, session run.Session) error {
	notInSession := dispatch.Invalid("baseline_run", "run %d is not in this session", session.BaselineRun)

	switch {
	case session.ID == 0 && session.BaselineRun != 0:
		return notInSession
	case session.ID == 0:
		return nil
	}

	stored, err := a.store.Session(ctx, session.ID)
	if err != nil {
		return err
	}

	ids, _, err := a.sessionIDs(ctx, stored)
	if err != nil {
		return err
	}

	if session.BaselineRun != 0 && !slices.Contains(ids, session.BaselineRun) {
		return notInSession
	}

	stored.BaselineRun = session.BaselineRun

	from, err := a.baselineRunOf(ctx, stored)

	switch {
	case err != nil:
		return err
	case session.BaselineRun != 0 && (from == nil || from.ID != session.BaselineRun):
		return dispatch.Invalid("baseline_run", "run %d has no cheapest plan to be the baseline", session.BaselineRun)
	case from == nil || session.Target.IsZero():
		return nil
	}

	_, err = session.Target.Level(from)

	return err
}

// selectAtTarget returns a run's plan at the target of its session.
func (a *App) selectAtTarget(ctx context.Context, r *run.Run, patience Patience) (Selection, error) {
	refuse := func(reason string) (Selection, error) {
		return Selection{}, dispatch.Invalid("at_target", "%s", reason)
	}

	if r.SessionID == 0 {
		return refuse("the run is in no session, so it has no target")
	}

	session, err := a.store.Session(ctx, r.SessionID)
	if err != nil {
		return Selection{}, err
	}

	standings, err := a.sessionStandings(ctx, session, []*run.Run{r}, patience)
	if err != nil {
		return Selection{}, err
	}

	switch scenario := standings.Scenarios[0]; {
	case standings.Level == nil:
		return refuse(cmp.Or(standings.Fault, "the run's session has no target"))
	case scenario.Plan != nil:
		return Selection{Answer: scenario.Plan.Answer}, nil
	case scenario.State == compare.Solving && scenario.Awaited != r.ID:
		return a.SelectAnswer(ctx, r, scenario.Awaited, patience)
	case scenario.State == compare.OutOfReach:
		return refuse("this scenario cannot reach the session's target")
	}

	return refuse("no plan of this scenario was found that meets the session's target")
}
