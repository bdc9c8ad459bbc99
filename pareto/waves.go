package pareto

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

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
	pacing solvers.Pacing

	pool          []Point
	trials        []Trial
	trialJobs     []job
	hints         []solvers.Hint
	penaltyFactor float64
	evaluations   int64
	tasks         uint64 // how many have been given a seed

	ledger       ledger
	prover       solvers.Search // nil until it is prepared
	earlyProofs  []earlyProof
	faults       []string // why the prover could not be asked
	solverBounds bool     // the solver gives bounds of its own

	meter *meter
}

func newSweeper(c *dispatch.Case, cfg Config) (*sweeper, error) {
	if err := cfg.Validate(c); err != nil {
		return nil, err
	}

	search, err := cfg.Solver.Prepare(c, cfg.Settings)
	if err != nil {
		return nil, err
	}

	s := &sweeper{Config: cfg, c: c, search: search, pacing: pacingOf(search)}
	s.Evaluations = cmp.Or(s.Evaluations, search.Budget())
	s.meter = newMeter(cfg.Progress, s.pacing)

	if s.Settings.AsPublished {
		s.Points = 0
	}

	return s, nil
}

func pacingOf(search solvers.Search) solvers.Pacing {
	if paced, ok := search.(solvers.PacedSearch); ok {
		return paced.Pacing()
	}

	return solvers.Pacing{}
}

// effort is how hard a solve works.
type effort int

const (
	usual effort = iota
	draft
	thorough
)

// drafts reports whether the sweep first draws the whole front in drafts.
func (s *sweeper) drafts() bool { return s.pacing.DraftShare > 0 && !s.Settings.AsPublished }

// firstEffort returns the effort of a solve that is not the last word on its goal.
func (s *sweeper) firstEffort() effort {
	if s.drafts() {
		return draft
	}

	return usual
}

// job is a goal and the labels that its point will carry.
type job struct {
	goal   solvers.Goal
	effort effort
	origin Origin
	weight *float64
	// offset is the constant that the goal leaves out of the objective which a history shows.
	offset float64
}

// wave solves the jobs and adds their points to the pool.
func (s *sweeper) wave(ctx context.Context, stage string, jobs []job) ([]Trial, error) {
	trials, err := s.solve(ctx, stage, jobs)

	for _, t := range trials {
		if t.ended() {
			s.pool = append(s.pool, t.Point)
		}
	}

	return trials, err
}

// solve runs the jobs. After an error, some of the trials have not ended.
func (s *sweeper) solve(ctx context.Context, stage string, jobs []job) ([]Trial, error) {
	front := nonDominated(s.pool)

	var tasks []solvers.Task
	var kinds []solveKind
	for _, j := range jobs {
		tasks = append(tasks, s.nextTask(j, front))
		kinds = append(kinds, j.kind())
	}

	trials := make([]Trial, len(jobs))
	answers := make([]*answer, len(jobs))

	err := s.each(ctx, stage, kinds, func(ctx context.Context, k int) error {
		a, err := s.ask(ctx, s.Solver, s.search, tasks[k])
		if err != nil {
			return err
		}

		answers[k] = a
		trials[k] = a.trial(jobs[k])
		s.meter.show(a.point.Objectives)

		return nil
	})

	s.enter(answers...)
	s.learnFrom(answers)

	return trials, err
}

// nextTask gives a job its seed, and what is known so far.
func (s *sweeper) nextTask(j job, front []Point) solvers.Task {
	s.tasks++

	task := solvers.Task{
		Goal:        j.goal,
		Seed:        rand.NewPCG(s.Seed, s.tasks).Uint64(),
		Evaluations: s.Evaluations,
		Thorough:    j.effort == thorough,
		Draft:       j.effort == draft,
	}

	if !s.Settings.AsPublished {
		task.Starts = warmStarts(front, j.goal)
		task.Hints = slices.Clip(s.hints)
	}

	return task
}

// learnFrom notes the work and the hints of the solver's answers. One that is nil did not end.
func (s *sweeper) learnFrom(answers []*answer) {
	for _, a := range answers {
		if a == nil {
			continue
		}

		s.evaluations += int64(a.Evaluations)
		s.solverBounds = s.solverBounds || a.Bound != nil

		if a.Hint != nil {
			outdated := func(h solvers.Hint) bool { return h.Goal() == a.Hint.Goal() }
			s.hints = append(slices.DeleteFunc(s.hints, outdated), a.Hint)
		}
	}
}

// warmStarts returns the points that best meet a goal, and then those that miss its limit least.
func warmStarts(front []Point, goal solvers.Goal) []dispatch.Plan {
	const (
		mostWithin = 8
		mostOver   = 4
	)

	ranked := slices.Clone(front)
	slices.SortStableFunc(ranked, func(a, b Point) int { return compareFor(goal, a.Objectives, b.Objectives) })

	firstOver := slices.IndexFunc(ranked, func(p Point) bool { return goal.Excess(p.Cost, p.Emission) > 0 })
	if firstOver < 0 {
		firstOver = len(ranked)
	}

	within := ranked[:min(firstOver, mostWithin)]
	over := ranked[firstOver:min(firstOver+mostOver, len(ranked))]

	var starts []dispatch.Plan
	for _, p := range slices.Concat(within, over) {
		starts = append(starts, p.Plan())
	}

	return starts
}

// compareFor orders places by how far they are over a goal's limit, and then by its value.
func compareFor(goal solvers.Goal, a, b Objectives) int {
	return cmp.Or(
		cmp.Compare(goal.Excess(a.Cost, a.Emission), goal.Excess(b.Cost, b.Emission)),
		cmp.Compare(goal.Value(a.Cost, a.Emission), goal.Value(b.Cost, b.Emission)))
}

// each calls work with the index of each solve, on the workers.
func (s *sweeper) each(
	ctx context.Context, stage string, kinds []solveKind, work func(context.Context, int) error,
) error {
	s.meter.begin(stage)

	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(s.workers())

	for k, kind := range kinds {
		group.Go(func() error {
			return s.timed(inner, kind, func() error { return work(inner, k) })
		})
	}

	return group.Wait()
}

func (s *sweeper) workers() int { return cmp.Or(s.Workers, runtime.GOMAXPROCS(0)) }

// timed makes one solve, unless ctx has ended, and tells the meter. A panic becomes an error.
func (s *sweeper) timed(ctx context.Context, kind solveKind, solve func() error) (err error) {
	defer recoverInto(&err)

	if err := ctx.Err(); err != nil {
		return err
	}

	began := time.Now()
	if err := solve(); err != nil {
		return err
	}

	s.meter.finish(kind, time.Since(began))

	return nil
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the solver panicked: %v\n%s", cause, debug.Stack())
	}
}
