package pareto

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// sweeper runs solves in waves. A wave's tasks depend only on the waves before
// it, so the points do not depend on how many run at once.
type sweeper struct {
	Config
	c      *dispatch.Case
	search solvers.Search

	pool          []Point
	trials        []Trial
	penaltyFactor float64
	evaluations   int64
	tasks         uint64 // how many have been given a seed

	ledger       ledger
	faults       []string // why the prover could not be asked
	solverBounds bool     // the solver gives bounds of its own

	mu       sync.Mutex // guards progress and live
	progress Progress
	live     []Point
}

// job is a goal and the labels that its point will carry.
type job struct {
	goal     solvers.Goal
	origin   Origin
	weight   *float64
	thorough bool
}

// wave solves the jobs and adds their points to the pool.
func (s *sweeper) wave(ctx context.Context, stage string, jobs []job) ([]Trial, error) {
	trials, err := s.solve(ctx, stage, jobs)
	for _, t := range trials {
		if t.Output.Rows != nil {
			s.pool = append(s.pool, t.Point)
		}
	}
	return trials, err
}

// solve runs the jobs. After an error, some of the trials are empty.
func (s *sweeper) solve(ctx context.Context, stage string, jobs []job) ([]Trial, error) {
	tasks, front := make([]solvers.Task, len(jobs)), nonDominated(s.pool)
	for k, j := range jobs {
		s.tasks++
		tasks[k] = solvers.Task{Goal: j.goal, Seed: rand.NewPCG(s.Seed, s.tasks).Uint64(), Evaluations: s.Evaluations, Thorough: j.thorough}
		if !s.Settings.AsPublished {
			tasks[k].Starts = warmStarts(front, j.goal)
		}
	}

	trials := make([]Trial, len(jobs))
	answers := make([]*answer, len(jobs))
	err := s.each(ctx, stage, len(jobs), func(ctx context.Context, k int) error {
		a, err := s.ask(ctx, s.Solver, s.search, tasks[k])
		if err != nil {
			return err
		}

		answers[k] = a
		trials[k] = a.trial(jobs[k])
		s.show(a.point)

		return nil
	})
	s.enter(answers...)

	for _, a := range answers {
		if a != nil {
			s.evaluations += int64(a.Evaluations)
			s.solverBounds = s.solverBounds || a.Bound != nil
		}
	}

	return trials, err
}

// warmStarts returns the points that best meet a goal, and then those that miss its limit least.
func warmStarts(front []Point, goal solvers.Goal) []dispatch.Plan {
	const mostWithin, mostOver = 8, 4
	ranked := slices.Clone(front)
	slices.SortStableFunc(ranked, func(a, b Point) int { return compareFor(goal, a.Objectives, b.Objectives) })
	over := slices.IndexFunc(ranked, func(p Point) bool { return goal.Excess(p.Cost, p.Emission) > 0 })
	if over < 0 {
		over = len(ranked)
	}
	var starts []dispatch.Plan
	for _, p := range slices.Concat(ranked[:min(over, mostWithin)], ranked[over:min(over+mostOver, len(ranked))]) {
		starts = append(starts, p.Plan())
	}
	return starts
}

// compareFor orders places by how far they are over a goal's limit, and then by its value.
func compareFor(goal solvers.Goal, a, b Objectives) int {
	return cmp.Or(cmp.Compare(goal.Excess(a.Cost, a.Emission), goal.Excess(b.Cost, b.Emission)),
		cmp.Compare(goal.Value(a.Cost, a.Emission), goal.Value(b.Cost, b.Emission)))
}

// each calls work for 0 to count-1 on the workers. A panic becomes an error.
func (s *sweeper) each(ctx context.Context, stage string, count int, work func(context.Context, int) error) error {
	s.report(stage, 0)
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(s.Workers, runtime.GOMAXPROCS(0)))
	for k := range count {
		group.Go(func() (err error) {
			defer recoverInto(&err)
			if err := inner.Err(); err != nil {
				return err
			}
			if err = work(inner, k); err == nil {
				s.report(stage, 1)
			}
			return err
		})
	}
	return group.Wait()
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the solver panicked: %v\n%s", cause, debug.Stack())
	}
}

// show adds a point to the front that progress reports carry.
func (s *sweeper) show(p Point) {
	if s.Progress == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.live = nonDominated(append(slices.Clip(s.live), Point{Objectives: p.Objectives}))
	s.progress.Front = (&Front{Points: s.live}).Places()
}

func (s *sweeper) report(stage string, done int) {
	if s.Progress == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.progress.Stage = stage
	s.progress.Done += done
	s.progress.Total = max(s.progress.Total, s.progress.Done)
	s.Progress(s.progress)
}
