package claim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// judgeDispatch recomputes a dispatch, and judges it together with the figures claimed for it.
func (j *Judgement) judgeDispatch(ctx context.Context, text Printed, claimed [2]*rounded, method solvers.Solver) error {
	plan, err := readPlan(j.Case, text)
	if err != nil {
		return err
	}

	j.describe(plan)
	own := j.confront(plan, claimed)

	if len(j.Faults) > 0 {
		j.recordInfeasible()
		return nil
	}

	if j.Case.IsDayPlan() {
		return j.weighDispatch(ctx, plan, own, nil, method)
	}

	near, err := newNeighbourhood(j.Case, plan, method)
	if errors.Is(err, errUnbalanced) {
		j.Faults = append(j.Faults, err.Error())
		j.recordInfeasible()

		return nil
	}

	if err != nil {
		return err
	}

	return j.weighDispatch(ctx, plan, own, near, method)
}

func (j *Judgement) recordInfeasible() {
	j.Verdict = Infeasible
	j.Summary = infeasible(j.Faults[0]).sentence("The dispatch")
}

// weighDispatch judges a feasible dispatch. A day plan has no neighbourhood.
func (j *Judgement) weighDispatch(
	ctx context.Context, plan printedPlan, own box, near *neighbourhood, method solvers.Solver,
) (err error) {
	reach := boxOf(plan.figures)
	if near != nil {
		reach, err = near.reach(ctx)
		if err != nil {
			return err
		}
	}

	w, err := newWeighing(j.Case, method, box{cmp.Or(own[cost], reach[cost]), cmp.Or(own[emission], reach[emission])})
	if err != nil {
		return err
	}

	found, err := w.weigh(ctx)
	if err != nil {
		return err
	}

	if found.verdict == Optimal && near != nil {
		// The figures may be those of another point of the front than the dispatch can stand for.
		for _, a := range axes {
			if own[a] != nil && own[a].high < reach[a].low {
				j.Mismatches = append(j.Mismatches, w.words.mismatch(a, own[a].value, plan.figures[a].value))
			}
		}

		found, err = near.confirm(ctx, w, reach, found)
	}

	j.record(w, found)
	if j.Better != nil {
		j.Better.Claimed = pareto.Output{Rows: plan.Output, Hourly: j.Case.IsDayPlan()}
	}

	if unit, ok := plan.onFuelEdge(j.Case); ok && found.verdict == Optimal {
		j.Summary += " " + eitherFuel(unit)
	}

	return err
}

// describe writes a dispatch's own figures and faults.
func (j *Judgement) describe(plan printedPlan) {
	worst := slices.MaxFunc(plan.audit.Hours, func(a, b dispatch.Figures) int {
		return cmp.Compare(math.Abs(a.Surplus), math.Abs(b.Surplus))
	})

	j.Cost = plan.figures[cost].valueOrNil()
	j.Emission = plan.figures[emission].valueOrNil()
	j.Loss = &plan.audit.Total.Loss
	j.BalanceError = &worst.Surplus
	j.Faults = append(j.Faults, plan.audit.Faults...)

	mw := func(v float64) string { return present.Exact(present.Tidy(v)) }
	j.Rounding = fmt.Sprintf("Each output may be off by %s MW, and so the balance by %s MW.",
		mw(plan.half), mw(plan.half*float64(len(j.Case.Units))))
}

// confront lists the claimed figures that the dispatch does not give. It returns those that say more than the dispatch
// does: a figure that the printed outputs give to its last digit only carries their rounding.
func (j *Judgement) confront(plan printedPlan, claimed [2]*rounded) box {
	var own box

	for _, a := range axes {
		if claimed[a] == nil {
			continue
		}

		actual := plan.figures[a]
		beyond := math.Abs(claimed[a].value-actual.value) - claimed[a].half - noise(actual.value)

		switch {
		case beyond > actual.half:
			j.Mismatches = append(j.Mismatches, wordsFor(j.Case).mismatch(a, claimed[a].value, actual.value))
		case beyond > 0:
			own[a] = claimed[a].span()
		}
	}

	if len(j.Mismatches) > 0 {
		return box{}
	}

	return own
}
