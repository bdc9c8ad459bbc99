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
	"github.com/wattfront/wattfront/solvers"
)

// printedPlan is a dispatch as it was printed, recomputed.
type printedPlan struct {
	dispatch.Plan
	audit dispatch.Audit
	// half is how far, in MW, each output may be from what it stands for.
	half float64
	// figures are its cost and emission, and how far that rounding can move each. With no emission data, that one is nil.
	figures [2]*rounded
}

// judgeDispatch recomputes a dispatch, and judges it together with the figures claimed for it.
func (j *Judgement) judgeDispatch(ctx context.Context, text Printed, claimed [2]*rounded, method solvers.Solver) error {
	plan, err := readPlan(j.Case, text)
	if err != nil {
		return err
	}

	j.describe(plan)
	own := j.confront(plan, claimed)

	var near *neighbourhood
	if len(j.Faults) == 0 && !j.Case.IsDayPlan() {
		near, err = newNeighbourhood(j.Case, plan, method)
	}

	if errors.Is(err, errUnbalanced) {
		j.Faults = append(j.Faults, err.Error())
	} else if err != nil {
		return err
	}

	if len(j.Faults) > 0 {
		j.Verdict = Infeasible
		j.Summary = infeasible(j.Faults[0]).sentence("The dispatch")

		return nil
	}

	return j.weighDispatch(ctx, plan, own, near, method)
}

// weighDispatch judges a feasible dispatch. A day plan has no neighbourhood.
func (j *Judgement) weighDispatch(
	ctx context.Context, plan printedPlan, own box, near *neighbourhood, method solvers.Solver,
) (err error) {
	reach := boxOf(plan.figures)
	if near != nil {
		if reach, err = near.reach(ctx); err != nil {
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
	if unit, ok := plan.onFuelEdge(j.Case); ok && found.verdict == Optimal {
		j.Summary += " " + eitherFuel(unit)
	}

	return err
}

// onFuelEdge names a unit whose output is within its rounding of a change of fuel, if there is one.
func (plan printedPlan) onFuelEdge(c *dispatch.Case) (unit string, ok bool) {
	for _, row := range plan.Output {
		for i, p := range row {
			for k, f := range c.Units[i].Fuels {
				if k > 0 && math.Abs(p-f.Pmin) <= plan.half {
					return c.Units[i].Name, true
				}
			}
		}
	}

	return "", false
}

func readPlan(c *dispatch.Case, text Printed) (printedPlan, error) {
	units, hours := len(c.Units), len(c.Demand.Hours())

	values, half, err := text.outputs(hours, units)
	if err != nil {
		return printedPlan{}, err
	}

	plan := printedPlan{half: half}
	plan.Output = slices.Collect(slices.Chunk(values, units))
	for _, row := range plan.Output {
		plan.On = append(plan.On, running(c, row))
	}

	// A ramp is between two rounded outputs, and the balance is among all of them.
	limitTolerance := half*float64(min(hours, 2)) + dispatch.Tolerance
	balanceTolerance := half*float64(units) + dispatch.Tolerance
	if plan.audit, err = dispatch.Inspect(c, plan.Plan, limitTolerance, balanceTolerance); err != nil {
		return printedPlan{}, err
	}

	total := plan.audit.Total
	costDoubt, emissionDoubt := plan.doubt(c)
	if sum := total.Cost + total.Emission + total.Loss + costDoubt + emissionDoubt; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return printedPlan{}, dispatch.Invalid("dispatch", "these outputs are too large to compute with; give them in MW")
	}

	plan.figures[cost] = &rounded{total.Cost, costDoubt}
	if c.HasEmission() {
		plan.figures[emission] = &rounded{total.Emission, emissionDoubt}
	}

	return plan, nil
}

// running takes an output of 0 to mean off, where a unit may be switched off.
func running(c *dispatch.Case, outputs []float64) []bool {
	on := make([]bool, len(outputs))
	for i, p := range outputs {
		on[i] = p != 0 || c.Units[i].InitialHours == 0 || !c.IsDayPlan()
	}

	return on
}

// doubt adds up how far each unit's figures can move within the rounding of its output.
func (plan printedPlan) doubt(c *dispatch.Case) (costDoubt, emissionDoubt float64) {
	for t, row := range plan.Output {
		for i, p := range row {
			if !plan.On[t][i] {
				continue
			}

			ownCost, ownEmission := unitDoubt(&c.Units[i], p, plan.half)
			costDoubt += ownCost
			emissionDoubt += ownEmission
		}
	}

	return costDoubt, emissionDoubt
}

// unitDoubt looks at the ends of an output's rounding, and at each side of any change of fuel between them.
func unitDoubt(u *dispatch.Unit, p, half float64) (costDoubt, emissionDoubt float64) {
	outputs := []float64{p - half, p + half}
	for _, piece := range u.Pieces(p-half, p+half) {
		outputs = append(outputs, piece.Low, piece.High)
	}

	costAt, emissionAt := u.At(p)
	for _, output := range outputs {
		costNear, emissionNear := u.At(output)
		costDoubt = max(costDoubt, math.Abs(costNear-costAt))
		emissionDoubt = max(emissionDoubt, math.Abs(emissionNear-emissionAt))
	}

	return costDoubt, emissionDoubt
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
