package evidence_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

var (
	leastCost     = solvers.Goal{CostWeight: 1}
	leastEmission = solvers.Goal{EmissionWeight: 1}
)

func TestEveryClaimHoldsAgainstBruteForce(t *testing.T) {
	for _, solver := range []string{"bsa", "ecga", "exact", "nsga2"} {
		t.Run(solver, func(t *testing.T) {
			t.Parallel()

			rapid.Check(t, func(t *rapid.T) {
				c := fleettest.Awkward(4).Draw(t, "case")
				a := audit{t: t, c: c, plans: fleettest.BruteForce(c)}
				if len(a.plans) == 0 {
					fleettest.Redraw(t, "the grids miss the only plan")
				}

				o := run.NewRequest().Options
				o.Solver = solver
				o.Weights = 5
				o.Points = 8
				o.Evaluations = rapid.SampledFrom([]int{100, 100, 600}).Draw(t, "evaluations")
				o.AsPublished = rapid.Bool().Draw(t, "as published")

				for _, question := range a.questions(o) {
					a.ask(question)
				}
			})
		})
	}
}

// audit sets what runs on one case say against the plans that brute force finds.
type audit struct {
	t     *rapid.T
	c     *dispatch.Case
	plans fleettest.Plans
}

// questions returns a front, both ends, a price, and caps and budgets that are easy, barely possible and too low.
func (a audit) questions(base run.Options) []run.Options {
	all := []run.Options{base}
	add := func(change func(*run.Options)) {
		o := base
		change(&o)
		all = append(all, o)
	}

	add(func(o *run.Options) { o.Objective = run.Cost })
	add(func(o *run.Options) { o.Objective = run.Emission })
	add(func(o *run.Options) { o.CarbonPrice = new(rapid.Float64Range(0.1, 100).Draw(a.t, "price")) })

	some := a.plans[rapid.IntRange(0, len(a.plans)-1).Draw(a.t, "plan")]
	cheapest := a.plans.Least(leastCost)
	cleanest := a.plans.Least(leastEmission)
	for _, limits := range []pareto.Objectives{
		some, {Cost: cheapest, Emission: cleanest}, {Cost: cheapest - 5, Emission: cleanest - 1},
	} {
		add(func(o *run.Options) { o.MaxEmission = new(limits.Emission + 1e-5) })
		add(func(o *run.Options) { o.MaxCost = new(limits.Cost + 1e-5) })
	}

	return all
}

func (a audit) ask(o run.Options) {
	r, err := run.New(run.Request{Options: o}, a.c)
	if err == nil {
		r.Outcome = r.Solve(a.t.Context(), 1, nil)
		err = r.Err()
	}

	if err != nil {
		a.checkRefusal((&run.Run{Options: o, Case: a.c}).Goal(), err)
		return
	}

	a.checkGaps(r)
	a.checkWords(r)
	a.checkVerdict(r)
}

// holds fails if brute force beats a point on a goal by more than a gap. The allowance is for a miss in the balance.
func (a audit) holds(what string, p pareto.Objectives, goal solvers.Goal, gap *float64) {
	if gap == nil {
		return
	}

	own := goal.Value(p.Cost, p.Emission)
	least := a.plans.Least(goal)

	if least < own-(*gap+1e-9)*math.Abs(own)-1e-7 {
		a.t.Fatalf("%s: %v is claimed to within %g, but brute force finds %v", what, own, *gap, least)
	}
}

// checkRefusal allows "out of reach" only where brute force finds nothing, and wants a way on where it finds a plan.
func (a audit) checkRefusal(goal solvers.Goal, err error) {
	_, input := errors.AsType[*dispatch.InputError](err)
	if !input || goal.MaxCost == nil && goal.MaxEmission == nil {
		a.t.Fatal(err)
	}

	possible := !math.IsInf(a.plans.Least(goal), 1)
	offersRemedy := strings.Contains(err.Error(), "--solver exact") ||
		strings.Contains(err.Error(), "With more evaluations")

	if possible && !offersRemedy {
		a.t.Fatalf("brute force keeps the limit, but the run says: %v", err)
	}
}

func (a audit) checkGaps(r *run.Run) {
	first := r.Points[0]
	last := r.Points[len(r.Points)-1]
	if r.Goal().Excess(first.Cost, first.Emission) > 0 {
		a.t.Fatalf("%+v breaks its limit", first.Objectives)
	}

	// Only the exact solver, which is its own prover, may be too starved to give a bound.
	if len(r.Proof.Faults) > 0 || r.WorstGap() == nil && r.Solver != "exact" {
		a.t.Fatalf("a small fleet is left unbounded: %+v", r.Proof)
	}

	a.holds("the first point", first.Objectives, r.Goal(), first.Gap)
	a.holds("the goal", first.Objectives, r.Goal(), r.Proof.GoalGap)

	others := r.Points
	if r.IsFront() {
		a.holds("the cleanest point", last.Objectives, leastEmission, last.Gap)
		others = others[:len(others)-1]
	}

	for _, p := range others {
		a.holds("a point at its emission", p.Objectives,
			solvers.Goal{CostWeight: 1, MaxEmission: new(p.Emission - 1e-7)}, p.Gap)
	}
}

// checkWords takes each superlative that stands without "found" as a claim of optimality.
func (a audit) checkWords(r *run.Run) {
	first := r.Points[0].Objectives
	last := r.Points[len(r.Points)-1].Objectives
	e := evidence.Of(r)
	noTradeOff := slices.ContainsFunc(e.Notes(), func(note string) bool { return strings.Contains(note, "no trade-off") })

	if len(r.Points) == 1 && !strings.Contains(e.Subject(), "found") {
		a.holds(e.Subject(), first, r.Goal(), new(pareto.ProvenGap))
	}

	if noTradeOff {
		a.holds("the only plan", first, leastCost, new(pareto.ProvenGap))
	}

	if evidence.Cheapest(r) == "Cheapest" {
		a.holds("the cheapest", r.Baseline.Objectives, leastCost, new(pareto.ProvenGap))
	}

	a.holds("the baseline", r.Baseline.Objectives, leastCost, r.Baseline.Gap)

	if evidence.Cleanest(r) == "Cleanest" || noTradeOff {
		a.holds("the cleanest", last, leastEmission, new(pareto.ProvenGap))
	}
}

// checkVerdict has a front's compromise checked as a paper would print it.
func (a audit) checkVerdict(r *run.Run) {
	if !r.IsFront() {
		return
	}

	const half = 0.005
	p := r.Points[r.Compromise]
	printed := claim.Claim{
		Cost: claim.Printed(present.Fixed(p.Cost, 2)), Emission: claim.Printed(present.Fixed(p.Emission, 2)),
	}

	j, err := claim.Judge(a.t.Context(), printed, a.c)
	if err != nil {
		a.t.Fatal(err)
	}

	beaten := a.plans.Least(solvers.Goal{CostWeight: 1, MaxEmission: new(*j.Emission - half - 1e-5)}) < *j.Cost-half-1e-4
	if j.Verdict != claim.Dominated && (beaten || j.Verdict != claim.Optimal) {
		a.t.Fatalf("%+v is feasible, and beaten is %v, but: %s", p.Objectives, beaten, j.Summary)
	}
}
