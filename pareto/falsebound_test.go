package pareto_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/bsa"
	"github.com/wattfront/wattfront/solvers/exact"
)

func inflated(share float64) solvers.Solver {
	return fleettest.Tampered(exact.Solver{}, func(_ solvers.Task, r *solvers.Result) { *r.Bound *= 1 + share })
}

func TestAFalseBoundIsDroppedAndLogged(t *testing.T) {
	for name, cfg := range map[string]pareto.Config{
		"the solver's":         {Solver: inflated(1e-4), Weights: 5, Points: 8},
		"the prover's":         {Solver: bsa.Solver{}, Prover: inflated(1e-4), Weights: 5, Points: 8, Evaluations: 3000},
		"on a cap":             {Solver: inflated(1e-4), Question: &solvers.Goal{CostWeight: 1, MaxEmission: new(1300.0)}},
		"just beyond rounding": {Solver: inflated(5e-7), Question: &solvers.Goal{CostWeight: 1}},
	} {
		log := fleettest.CaptureLog(t)
		front := sweep(t, fleettest.Builtin(t, "eed-6"), cfg)

		for k, p := range front.Points {
			if p.Gap != nil {
				t.Errorf("%s: point %d keeps a gap of %g", name, k, *p.Gap)
			}
		}

		for _, trial := range front.Sweep {
			if trial.Stop == solvers.StopProven {
				t.Errorf("%s: a trial is still marked as proven", name)
			}
		}

		if front.Proof.GoalGap != nil || len(front.Proven) > 0 || len(front.Proof.Faults) != 1 {
			t.Errorf("%s: the proof is %+v, with %d proven points", name, front.Proof, len(front.Proven))
		}

		if !strings.Contains(log(), solvers.ErrFalseBound.Error()) {
			t.Errorf("%s: the log holds %q", name, log())
		}
	}
}

// The solver calls a dear plan the cheapest, and its own answer to the next question shows that it is not.
func TestALaterPlanRefutesAnEarlierBound(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")
	dear := sweep(t, c, pareto.Config{Solver: exact.Solver{}, Weights: 3}).Points[1]

	boaster := fleettest.Tampered(exact.Solver{}, func(task solvers.Task, r *solvers.Result) {
		if task.Goal == (solvers.Goal{CostWeight: 1}) {
			r.Plan = dear.Plan()
			r.Bound = &dear.Cost
		}
	})

	log := fleettest.CaptureLog(t)
	front := sweep(t, c, pareto.Config{Solver: boaster, Weights: 3})
	first := front.Points[0]

	if first.Cost >= dear.Cost || first.Gap != nil || front.Points[1].Gap == nil || log() == "" {
		t.Errorf("the first point is %+v, and the log holds %q", first, log())
	}
}

func TestAFalseBoundRulesOutNoCap(t *testing.T) {
	fleettest.CaptureLog(t)

	cfg := pareto.Config{
		Solver: bsa.Solver{}, Prover: inflated(0.1), Question: &solvers.Goal{CostWeight: 1, MaxEmission: new(1240.0)},
	}
	if err := cfg.CheckLimit(t.Context(), fleettest.Builtin(t, "eed-6")); err != nil {
		t.Errorf("a bound that its own plan refutes gave %v", err)
	}
}

// unprepared is a prover that cannot be prepared.
type unprepared struct {
	exact.Solver
	err error
}

func (u unprepared) Prepare(*dispatch.Case, solvers.Settings) (solvers.Search, error) {
	return nil, u.err
}

func TestNoErrorOfTheProverIsSwallowed(t *testing.T) {
	c := fleettest.Builtin(t, "eed-6")
	cfg := quickBSA()
	capped := cfg
	capped.Question = &solvers.Goal{CostWeight: 1, MaxEmission: new(1300.0)}

	for want, prover := range map[string]solvers.Solver{
		"out of memory": unprepared{err: errors.New("out of memory")},
		"infeasible": fleettest.Tampered(exact.Solver{},
			func(_ solvers.Task, r *solvers.Result) { r.Plan.Output[0][0]++ }),
	} {
		cfg.Prover = prover
		capped.Prover = prover
		_, err := pareto.Sweep(t.Context(), c, cfg)

		for _, err := range []error{err, capped.CheckLimit(t.Context(), c)} {
			_, input := errors.AsType[*dispatch.InputError](err)
			if err == nil || input || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want a failure with %q", err, want)
			}
		}
	}

	cfg.Prover = unprepared{err: dispatch.Invalid("solver", "it has too many valve points")}

	front := sweep(t, c, cfg)
	if front.Points[0].Gap != nil || len(front.Proof.Faults) != 1 ||
		!strings.Contains(front.Proof.Faults[0], "too many valve points") {
		t.Errorf("a refused case has the proof %+v", front.Proof)
	}
}

func TestAMissedLimitSaysWhatIsKnownOfIt(t *testing.T) {
	const optimum = 121412.5355
	loose := solvers.Settings{Params: solvers.Params{{Name: "tolerance", Value: 0.1}}}

	for _, test := range []struct {
		cfg    pareto.Config
		budget float64
		want   string
	}{
		{
			pareto.Config{Solver: bsa.Solver{}, Prover: exact.Solver{}, Evaluations: 100},
			optimum + 1,
			"the exact solver reaches 121,412.54 $/h. Choose it",
		},
		{
			pareto.Config{Solver: bsa.Solver{}, Prover: exact.Solver{}, Evaluations: 100},
			optimum - 1,
			"the least possible cost is 121,412.54 $/h",
		},
		{pareto.Config{Solver: bsa.Solver{}, Evaluations: 100}, 1000, "none is proven impossible"},
		{pareto.Config{Solver: exact.Solver{}, Settings: loose}, optimum - 1, "none is proven impossible"},
		{pareto.Config{Solver: exact.Solver{}, Settings: loose}, 1000, "out of reach: no plan's cost is below"},
	} {
		test.cfg.Question = &solvers.Goal{EmissionWeight: 1, MaxCost: &test.budget}

		front, err := pareto.Sweep(t.Context(), fleettest.Builtin(t, "eed-40"), test.cfg)
		_, input := errors.AsType[*dispatch.InputError](err)

		if !input || !strings.Contains(err.Error(), test.want) || len(front.Points) > 0 {
			t.Errorf("got %d points and %v, want %q", len(front.Points), err, test.want)
		}
	}
}

func TestACancelledQuestionKeepsNoPlanOverItsLimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()

	cfg := pareto.Config{
		Solver: bsa.Solver{}, Evaluations: 100, Question: &solvers.Goal{EmissionWeight: 1, MaxCost: new(121413.0)},
	}

	cfg.Progress = func(p pareto.Progress) {
		if p.Stage == "Solving" {
			cancel()
		}
	}

	front, err := pareto.Sweep(ctx, fleettest.Builtin(t, "eed-40"), cfg)
	if !errors.Is(err, context.Canceled) || len(front.Points) > 0 {
		t.Errorf("%d points, %v", len(front.Points), err)
	}
}
