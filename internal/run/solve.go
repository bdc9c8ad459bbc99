package run

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/version"
	"github.com/wattfront/wattfront/pareto"
)

// Solve computes the run's outcome on so many workers; 0 is one for each core.
// If ctx ends first, the outcome is cancelled and holds the points found so far.
func (r *Run) Solve(ctx context.Context, workers int, progress func(pareto.Progress)) Outcome {
	began := time.Now()
	out := Outcome{Status: Done, Version: version.String()}

	err := r.solveInto(ctx, &out, workers, progress)
	out.Seconds = time.Since(began).Seconds()

	switch {
	case err == nil:
	case ctx.Err() != nil:
		out.Status = Cancelled
	default:
		out.Fail(err)
	}
	if out.Points == nil {
		out.Points = []pareto.Point{}
	}

	out.Overloads = countOverloads(r.Case, &out.Front)

	return out
}

// solveInto sweeps, and finds the baseline. A cut needs that first. Any other question
// goes first, so that one with no answer is refused without the work.
func (r *Run) solveInto(ctx context.Context, out *Outcome, workers int, progress func(pareto.Progress)) (err error) {
	asked := *r
	asked.Outcome = Outcome{}

	// An answer to another run comes with that run's baseline.
	if r.AnswerTo != 0 {
		asked.Baseline = r.Baseline
	}

	if r.Options.Cut != nil {
		if err := asked.solveBaseline(ctx, workers, progress); err != nil {
			return err
		}
	}

	asked.Front, err = asked.sweep(ctx, workers, progress)
	asked.SettleBaseline()

	if err == nil && asked.Baseline == nil {
		err = asked.solveBaseline(ctx, workers, progress)
	}

	out.Front = asked.Front
	if len(out.Points) > 0 {
		out.Baseline = asked.Baseline
	}

	return asked.reword(err)
}

func (r *Run) sweep(ctx context.Context, workers int, progress func(pareto.Progress)) (pareto.Front, error) {
	cfg, err := r.config()
	if err != nil {
		return pareto.Front{}, err
	}

	// The prover soon rules out an impossible limit, on which another solver would spend its whole budget.
	if cfg.Prover != cfg.Solver {
		if err := cfg.CheckLimit(ctx, r.Case); err != nil {
			return pareto.Front{}, err
		}
	}

	cfg.Workers = workers
	cfg.Progress = progress

	return pareto.Sweep(ctx, r.Case, cfg)
}

// CheckLimit solves for the least that the run's cap or budget could be, and refuses one that is lower.
func (r *Run) CheckLimit(ctx context.Context) error {
	cfg, err := r.config()
	if err != nil {
		return err
	}

	return r.reword(cfg.CheckLimit(ctx, r.Case))
}

// SolveAll solves runs side by side, one on each core, and calls ended with the count after each.
func SolveAll(ctx context.Context, runs []*Run, ended func(int)) {
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))

	count := 0
	for _, r := range runs {
		group.Go(func() error {
			r.Outcome = r.Solve(ctx, 1, nil)

			mu.Lock()
			defer mu.Unlock()

			count++
			ended(count)

			return nil
		})
	}

	_ = group.Wait() // a failure is part of its run's outcome
}

// Fail replaces the outcome's points with the reason that there are none.
func (o *Outcome) Fail(err error) {
	o.Status = Failed
	o.Front = pareto.Front{Points: []pareto.Point{}}
	o.Overloads = nil
	o.Baseline = nil

	if fault, ok := errors.AsType[*dispatch.InputError](err); ok {
		o.Error = &Failure{*fault, true}
		return
	}

	slog.Error("run failed", "error", err)
	reason, _, _ := strings.Cut(err.Error(), "\n") // a stack trace belongs in the log
	o.Error = &Failure{InputError: dispatch.InputError{Reason: reason}}
}

// Err returns nil for a run that is done, and otherwise why it is not.
func (o *Outcome) Err() error {
	switch {
	case o.Status == Done:
		return nil
	case o.Error == nil:
		return errors.New("the run is " + string(o.Status))
	case o.Error.Input:
		return &o.Error.InputError
	}
	return errors.New(o.Error.Reason)
}

// Recheck recomputes an outcome that came from another machine.
func (r *Run) Recheck(o *Outcome) error {
	hasEnded := slices.Contains([]Status{Done, Failed, Cancelled}, o.Status)
	lacksPoints := o.Points == nil || o.Status == Done && len(o.Points) == 0

	switch {
	case !hasEnded || lacksPoints:
		return fmt.Errorf("it is %q with %d points", o.Status, len(o.Points))
	case len(o.Points) == 0 && len(o.Sweep) == 0:
		return nil
	}

	return o.verify(r.Case)
}

// verify checks every plan of an outcome from elsewhere, and counts its overloads afresh.
func (o *Outcome) verify(c *dispatch.Case) error {
	if err := o.Verify(c); err != nil {
		return err
	}

	if err := o.verifyBaseline(c); err != nil {
		return err
	}

	o.Overloads = countOverloads(c, &o.Front)

	return nil
}
