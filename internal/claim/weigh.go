package claim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// axis is one of the two objectives, with what is claimed of it.
type axis struct {
	claimed *rounded
	unit    string
	of      func(pareto.Objectives) float64
	// least returns the goal of minimising it, with a limit on the other if one is given.
	least func(other *float64) solvers.Goal
}

// outcome is a plan that meets a goal's limit, if one was found, and a proven bound.
type outcome struct {
	found *pareto.Objectives
	bound float64
}

func (j *judge) solve(ctx context.Context, goal solvers.Goal) (outcome, error) {
	result, err := j.search.Solve(ctx, solvers.Task{Goal: goal, Evaluations: j.search.Budget(), Thorough: true})
	if err != nil {
		return outcome{}, err
	}
	got, err := dispatch.Check(j.Case, result.Plan)
	out := outcome{bound: *cmp.Or(result.Bound, new(math.Inf(-1)))}
	if goal.Excess(got.Cost, got.Emission) == 0 {
		out.found = &pareto.Objectives{Cost: got.Cost, Emission: got.Emission}
	}
	return out, err
}

// edge returns the most (side 1) or the least (side -1) that a printed figure can stand for, or nil.
func (r *rounded) edge(side float64) *float64 {
	if r == nil {
		return nil
	}
	return new(r.value + side*(r.half+1e-9*math.Abs(r.value)))
}

// weigh gives the claim the benefit of its rounding both ways: it is impossible
// only if the most that it can stand for is, and dominated only if the least is.
func (j *judge) weigh(ctx context.Context) (err error) {
	if j.search, err = catalog.Prover(j.Case).Prepare(j.Case, solvers.Settings{}); err != nil {
		return err
	}
	cost := axis{j.cost, j.costUnit, func(p pareto.Objectives) float64 { return p.Cost },
		func(most *float64) solvers.Goal { return solvers.Goal{CostWeight: 1, MaxEmission: most} }}
	emission := axis{j.emission, j.emissionUnit, func(p pareto.Objectives) float64 { return p.Emission },
		func(most *float64) solvers.Goal { return solvers.Goal{EmissionWeight: 1, MaxCost: most} }}
	if j.BalanceError == nil { // a dispatch that holds is its own proof of being possible
		if err := j.refute(ctx, cost, emission); err != nil || j.Verdict != "" {
			return err
		}
	}
	var gains []string
	proven := true
	for _, side := range []struct {
		own, other axis
		best       **pareto.Objectives
		words      [2]string
	}{
		{cost, emission, &j.Cheapest, [2]string{"the same emission can be had for", "the case can be met for"}},
		{emission, cost, &j.Cleanest, [2]string{"the same cost can bring emission down to", "emission can be brought down to"}},
	} {
		if side.own.claimed == nil {
			continue
		}
		gain, closed, err := j.outdo(ctx, side.own, side.other, side.best)
		if err != nil {
			return err
		}
		if proven = proven && closed; gain {
			words, better := side.words[0], side.own.of(**side.best)
			if side.other.claimed == nil {
				words = side.words[1]
			}
			gains = append(gains, fmt.Sprintf("%s %s %s, which is %s less", words, figure(better), side.own.unit, present.Digits(side.own.claimed.value-better, 4)))
		}
	}
	switch {
	case gains != nil:
		j.Verdict, j.Summary = Dominated, "The claim is dominated: "+strings.Join(gains, "; or ")+"."
	case proven:
		j.Verdict, j.Summary = Optimal, "The claim is optimal: within its rounding, no plan is better."
	default:
		j.Verdict, j.Summary = Undecided, "No better plan was found, but the proof did not close within its work limit."
	}
	return nil
}

// refute gives the verdict "impossible" if a bound rules the claim out.
func (j *judge) refute(ctx context.Context, cost, emission axis) error {
	for _, test := range []struct {
		own   axis
		other *rounded
		words string
	}{{emission, nil, "no plan emits less than"}, {cost, nil, "no plan costs less than"}, {cost, emission.claimed, "that emission costs at least"}} {
		if test.own.claimed == nil {
			continue
		}
		out, err := j.solve(ctx, test.own.least(test.other.edge(1)))
		if err != nil {
			return err
		}
		if out.bound > *test.own.claimed.edge(1) {
			j.Verdict, j.Summary = Impossible, fmt.Sprintf("The claim is impossible for this case: %s %s %s.", test.words, figure(out.bound), test.own.unit)
			if test.other != nil {
				j.Cheapest = out.found
			}
			return nil
		}
	}
	return nil
}

// outdo looks for a plan that is better in one objective and no worse in the
// other. It reports whether there is one, and whether a bound shows there is none.
func (j *judge) outdo(ctx context.Context, own, other axis, best **pareto.Objectives) (gain, closed bool, err error) {
	target := *own.claimed.edge(-1) - pareto.ProvenGap*math.Abs(own.claimed.value)
	// At an end of the front nothing is clearly better in the other objective, so
	// there a plan need only match it.
	for _, side := range []float64{-1, 1} {
		out, err := j.solve(ctx, own.least(other.claimed.edge(side)))
		if err != nil {
			return false, false, err
		}
		if out.found == nil {
			continue
		}
		if *best = out.found; side > 0 {
			target -= 1e-3 * math.Abs(target) // a front is steep at its ends, so rounding there goes far
		}
		return own.of(*out.found) < target, out.bound >= target, nil
	}
	return false, false, nil
}
