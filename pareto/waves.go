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

	pool        []Point
	trials      []Trial
	evaluations int64
	tasks       uint64 // how many have been given a seed

	mu       sync.Mutex // guards progress and live
	progress Progress
	live     []Point
}

// job is a goal and the labels that its point will carry.
type job struct {
	goal   solvers.Goal
	origin Origin
	weight *float64
}

// wave solves the jobs and adds their points to the pool.
func (s *sweeper) wave(ctx context.Context, stage string, jobs []job) ([]Trial, error) {
	tasks := make([]solvers.Task, len(jobs))
	for k, j := range jobs {
		s.tasks++
		tasks[k] = solvers.Task{Goal: j.goal, Seed: rand.NewPCG(s.Seed, s.tasks).Uint64(), Evaluations: s.Evaluations}
	}
	trials := make([]Trial, len(jobs))
	err := s.each(ctx, stage, len(jobs), func(ctx context.Context, k int) error {
		result, err := s.search.Solve(ctx, tasks[k])
		if err != nil {
			return err
		}
		point, err := s.checked(result.Plan)
		if err != nil {
			return err
		}
		point.Origin, point.Weight = jobs[k].origin, jobs[k].weight
		trials[k] = Trial{Point: point, Evaluations: result.Evaluations, Stop: result.Stop, History: result.History}
		s.show(point)
		return nil
	})
	for _, t := range trials {
		if t.Output.Rows != nil {
			s.pool = append(s.pool, t.Point)
			s.evaluations += int64(t.Evaluations)
		}
	}
	return trials, err
}

// checked recomputes a solver's plan from the plain formulas.
func (s *sweeper) checked(plan dispatch.Plan) (Point, error) {
	figures, err := dispatch.Check(s.c, plan)
	if err != nil {
		return Point{}, fmt.Errorf("solver %s: %s", s.Solver.Info().Name, err.Error())
	}
	return Point{
		Objectives: Objectives{figures.Cost, figures.Emission}, Loss: figures.Loss,
		Output: Output{plan.Output, s.c.IsDayPlan()}, On: plan.On,
	}, nil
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
