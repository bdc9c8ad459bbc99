package run

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

var leastCost = solvers.Goal{CostWeight: 1}

// AsksBeyondBaseline reports whether the run's first point is something other than its cheapest plan.
func (r *Run) AsksBeyondBaseline() bool { return r.Goal() != leastCost }

// SettleBaseline makes the first point the baseline, where that is the cheapest plan.
// A run from release 1.0.0 gains its baseline in this way.
func (r *Run) SettleBaseline() {
	if len(r.Points) > 0 && !r.AsksBeyondBaseline() {
		r.Baseline = new(r.Points[0])
	}
}

// solveBaseline finds the cheapest plan, just as a run that asks for it does.
func (r *Run) solveBaseline(ctx context.Context, workers int, progress func(pareto.Progress)) error {
	cfg, err := r.config()
	if err != nil {
		return err
	}

	cfg.Question = &leastCost
	cfg.Workers = workers

	if progress != nil {
		cfg.Progress = func(at pareto.Progress) {
			at.Stage = "Finding the baseline"
			progress(at)
		}
	}

	front, err := pareto.Sweep(ctx, r.Case, cfg)
	if err != nil {
		return err
	}

	r.Baseline = &front.Points[0]

	// A search that falls short may do better under a limit than without one.
	if len(r.Points) > 0 && r.Points[0].Cost < r.Baseline.Cost*(1-pareto.ProvenGap) {
		r.Baseline = inPlaceOf(r.Points[0], r.Baseline)
	}

	if r.Options.Cut != nil && r.Baseline.Emission <= 0 {
		return dispatch.Invalid("cut", "the baseline emits %s, so there is nothing to take a percentage of",
			present.Readable(r.Baseline.Emission))
	}

	return nil
}

// inPlaceOf returns a cheaper plan as the baseline, with the gap that the dearer one's bound leaves it.
func inPlaceOf(cheaper pareto.Point, dearer *pareto.Point) *pareto.Point {
	cheaper.Gap = nil

	if dearer.Gap != nil && cheaper.Cost != 0 {
		bound := LowerBound(dearer.Cost, *dearer.Gap)
		cheaper.Gap = new(math.Abs((cheaper.Cost - bound) / cheaper.Cost))
	}

	return &cheaper
}

// verifyBaseline rechecks the plan and the figures of a baseline from elsewhere.
func (o *Outcome) verifyBaseline(c *dispatch.Case) error {
	if o.Baseline == nil {
		return nil
	}

	alone := pareto.Front{Sweep: []pareto.Trial{{Point: *o.Baseline}}}

	if err := alone.Verify(c); err != nil {
		return dispatch.Invalid("baseline", "%s", dispatch.Reason(err))
	}

	return nil
}

// reword puts the refusal of an emission cap in the terms that it was asked in: a percentage, or tonnes too.
func (r *Run) reword(err error) error {
	fault, isFault := errors.AsType[*dispatch.InputError](err)
	if !isFault || fault.Field != "max_emission" || fault.Reach == nil {
		return err
	}

	most := *r.Goal().MaxEmission

	switch {
	case r.Options.Cut != nil:
		fault.Field = "cut"
		fault.Reason = r.cutRefusal(fault, most)

	case NeedsConverting(r.Case):
		size := TonnesIn(r.Case)
		fault.Reason += fmt.Sprintf(". In tonnes, the cap is %s and the least found %s",
			present.Readable(most*size), present.Readable(fault.Reach.Found*size))
	}

	return fault
}

func (r *Run) cutRefusal(fault *dispatch.InputError, most float64) string {
	if fault.Reach.Found <= most {
		return fmt.Sprintf("a cut of %s%% is a cap of %s, and %s",
			present.Readable(*r.Options.Cut), r.inBothUnits(most), fault.Reason)
	}

	return CutOutOfReach(*r.Options.Cut, r.Baseline.Emission, *fault.Reach)
}

// CutOutOfReach says that no plan makes a cut from a baseline's emission, or that none was found to.
func CutOutOfReach(percent, baseline float64, reach dispatch.Reach) string {
	asked := "a cut of " + present.Readable(percent) + "% from the run's own baseline"
	deepest := present.Readable(DeepestCut(1-reach.Found/baseline)) + "%"

	switch {
	case !RulesOut(reach, cutLevel(baseline, percent)):
		return fmt.Sprintf("no plan was found for %s, though none is proven impossible: the deepest found is %s",
			asked, deepest)
	case reach.Found-*reach.Bound <= pareto.ProvenGap*math.Abs(reach.Found):
		return fmt.Sprintf("%s is out of reach: the deepest possible is %s", asked, deepest)
	}

	return fmt.Sprintf("%s is out of reach: the deepest found is %s", asked, deepest)
}

// DeepestCut rounds a fraction down to a percentage, so that it works when it is typed back.
func DeepestCut(fraction float64) float64 { return max(math.Floor(1e4*fraction+1e-6)/100, 0) }

// RulesOut reports whether a reach proves that no plan keeps a limit.
func RulesOut(reach dispatch.Reach, most float64) bool {
	return reach.Bound != nil && *reach.Bound > most+sameEmission*math.Abs(most)
}
