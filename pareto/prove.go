package pareto

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// ProvenGap is the largest gap at which a point is called optimal.
const ProvenGap = 1e-6

// Proof is what is proven of a front beyond its points' gaps.
type Proof struct {
	// GoalGap, if it is not nil, is the first point's gap on the question alone, or with no question on the least cost.
	GoalGap *float64 `json:"goal_gap,omitempty"`
	// Faults say why a bound is missing that was asked for.
	Faults []string `json:"faults,omitempty"`
}

// goal returns what the first point minimises.
func (s *sweeper) goal() solvers.Goal {
	if s.Question == nil {
		return leastCost
	}

	return *s.Question
}

// claims returns the goals that a point's gap covers. A bound on the cost of all plans,
// or of those under a cap, also covers the plans that emit no more than the point.
func (s *sweeper) claims(front []Point, k int) []solvers.Goal {
	atItsEmission := capped(front[k].Emission).goal

	switch {
	case !s.c.HasEmission():
		return []solvers.Goal{leastCost}
	case s.Question != nil && s.Question.EmissionWeight == 0:
		return []solvers.Goal{*s.Question}
	case s.Question != nil:
		return []solvers.Goal{*s.Question, atItsEmission}
	case len(front) == 1:
		return []solvers.Goal{leastCost, leastEmission}
	case k == 0:
		return []solvers.Goal{leastCost}
	case k == len(front)-1:
		return []solvers.Goal{leastEmission}
	}

	return []solvers.Goal{atItsEmission}
}

// attest writes on a front what the ledger supports, and no more.
func (s *sweeper) attest(f *Front) {
	for k := range f.Points {
		f.Points[k].Gap = finite(s.ledger.gap(f.Points[k].Objectives, s.claims(f.Points, k)...))
	}

	f.Proof = &Proof{Faults: s.faults}
	if len(f.Points) > 0 {
		f.Proof.GoalGap = finite(s.ledger.gap(f.Points[0].Objectives, s.goal()))
	}

	if !s.ledger.refuted {
		return
	}

	f.Proof.Faults = append(f.Proof.Faults, refutedBound)
	for k := range f.Sweep {
		if f.Sweep[k].Stop == solvers.StopProven {
			f.Sweep[k].Stop = solvers.StopConverged
		}
	}
}

func finite(v float64) *float64 {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return nil
	}

	return &v
}

// prepareProver returns the prover's search, or nil if there is no prover or it refuses the case.
func (s *sweeper) prepareProver() (solvers.Search, error) {
	if s.Prover == nil || s.prover != nil || s.faults != nil {
		return s.prover, nil
	}

	var search solvers.Search
	err := accepts(s.Prover, s.c)
	if err == nil {
		search, err = s.Prover.Prepare(s.c, solvers.Settings{})
	}

	if refusal, ok := errors.AsType[*dispatch.InputError](err); ok {
		s.faults = append(s.faults, proverRefused(s.Prover, refusal))
		return nil, nil
	}

	if err != nil {
		return nil, fmt.Errorf("prover %s: %w", s.Prover.Info().Name, err)
	}

	s.prover = search

	return search, nil
}

// prove asks the prover about each point that is not yet shown to be optimal,
// and returns the optima that it finds on the way.
func (s *sweeper) prove(ctx context.Context, front []Point) ([]Objectives, error) {
	if s.openClaims(front) == nil {
		return nil, nil
	}

	if s.solverIsProver() {
		// It has already spent its budget where it fell short.
		starved := slices.ContainsFunc(s.trials, func(t Trial) bool { return t.Stop == solvers.StopBudget })
		if starved || s.pacing.SlowProofs {
			return nil, nil
		}

		_, err := s.runProofs(ctx, s.search, front)

		return nil, err
	}

	prover, err := s.prepareProver()
	if prover == nil {
		return nil, err
	}

	optima, err := s.runProofs(ctx, prover, front)

	return placesOf(nonDominated(optima)), err
}

// openClaims returns a task for each claim that the bounds so far leave open.
func (s *sweeper) openClaims(front []Point) []solvers.Task {
	var tasks []solvers.Task

	for k, p := range front {
		isEnd := k == 0 || k == len(front)-1

		for _, claim := range s.claims(front, k) {
			if s.ledger.gap(p.Objectives, claim) > ProvenGap/10 {
				tasks = append(tasks, solvers.Task{Goal: claim, Starts: []dispatch.Plan{p.Plan()}, Thorough: isEnd})
			}
		}
	}

	return tasks
}

// proofTasks returns the open claims, each with its share of a prover's budget.
func (s *sweeper) proofTasks(prover solvers.Search, front []Point) []solvers.Task {
	tasks := s.openClaims(front)
	for k := range tasks {
		tasks[k].Evaluations = s.proofBudget(prover, len(tasks))
	}

	return tasks
}

// runProofs enters the prover's plans and bounds in the ledger, and returns the plans that are proven optimal.
func (s *sweeper) runProofs(ctx context.Context, prover solvers.Search, front []Point) ([]Point, error) {
	tasks := s.proofTasks(prover, front)
	answers := make([]*answer, len(tasks))

	var unasked []int
	for k, task := range tasks {
		answers[k] = s.earlyAnswer(task)
		if answers[k] == nil {
			unasked = append(unasked, k)
		}
	}

	s.meter.expectOnly(len(unasked), proofSolve)
	kinds := slices.Repeat([]solveKind{proofSolve}, len(unasked))

	err := s.each(ctx, "Proving the gaps", kinds, func(ctx context.Context, n int) (err error) {
		k := unasked[n]
		answers[k], err = s.ask(ctx, s.Prover, prover, tasks[k])

		return err
	})
	s.enter(answers...)

	var optima []Point
	for _, a := range answers {
		if a != nil && a.withinLimit() && s.ledger.proves(a.point.Objectives, a.goal) {
			optima = append(optima, a.point)
		}
	}

	return optima, err
}

// proofsSharing is how many proofs at most divide one budget of the prover's.
const proofsSharing = 4

// proofBudget returns the evaluations for each of so many proofs.
func (s *sweeper) proofBudget(prover solvers.Search, proofs int) int {
	budget := float64(prover.Budget() / min(proofs, proofsSharing))

	// A run that was cut short does not wait for long proofs.
	if pacingOf(prover).SlowProofs {
		budget *= min(1, float64(s.Evaluations)/float64(s.search.Budget()))
	}

	return max(int(budget), leastEvaluations)
}
