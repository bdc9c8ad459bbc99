// Package claim checks a published dispatch, or a cost and an emission, against its case.
package claim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// Claim is what a paper or a tool says of a case. It needs a dispatch or a figure.
type Claim struct {
	Case     run.CaseRef      `json:"case"`
	Demand   *dispatch.Demand `json:"demand,omitempty"`
	Dispatch Printed          `json:"dispatch"`
	Cost     Printed          `json:"cost"`
	Emission Printed          `json:"emission"`
}

// Verdict is the judgement in a word.
type Verdict string

// The verdicts.
const (
	Optimal    Verdict = "optimal"
	Dominated  Verdict = "dominated"
	Infeasible Verdict = "infeasible"
	Impossible Verdict = "impossible"
	// Undecided means that the prover's work limit left room for either answer.
	Undecided Verdict = "undecided"
)

// Judgement is a claim, recomputed and set against the proven optimum.
type Judgement struct {
	Case    *dispatch.Case `json:"-"`
	Verdict Verdict        `json:"verdict"`
	Summary string         `json:"summary"`
	// Cost and Emission are what was judged: the dispatch's if there is one, or else as claimed.
	Cost     *float64 `json:"cost,omitempty"`
	Emission *float64 `json:"emission,omitempty"`
	// Loss and BalanceError, output less demand and loss, come with a dispatch.
	Loss         *float64 `json:"loss_mw,omitempty"`
	BalanceError *float64 `json:"balance_error_mw,omitempty"`
	// Faults are the broken constraints, and Mismatches the claimed figures that the dispatch does not give.
	Faults     []string `json:"faults"`
	Mismatches []string `json:"mismatches"`
	// Cheapest is the cheapest plan found that emits no more, and Cleanest the cleanest that costs no more.
	Cheapest *pareto.Objectives `json:"cheapest_at_emission,omitempty"`
	Cleanest *pareto.Objectives `json:"cleanest_at_cost,omitempty"`
	// Rounding says what was allowed for.
	Rounding string `json:"rounding"`
}

// judge holds the figures under judgement. Either may be nil.
type judge struct {
	Judgement
	cost, emission         *rounded
	costUnit, emissionUnit string
	search                 solvers.Search
}

// Judge checks a claim on a case.
func Judge(ctx context.Context, claim Claim, base *dispatch.Case) (*Judgement, error) {
	c := base.Clone()
	c.Demand = *cmp.Or(claim.Demand, &c.Demand)
	j := &judge{Judgement: Judgement{Case: c, Faults: []string{}, Mismatches: []string{}, Rounding: "Each figure may be off by half of its last digit."}}
	j.costUnit, j.emissionUnit = run.Units(c)
	var errCost, errEmission error
	j.cost, errCost = claim.Cost.number("cost")
	j.emission, errEmission = claim.Emission.number("emission")
	err := cmp.Or(errCost, errEmission, c.Feasible())
	switch {
	case err != nil:
	case j.emission != nil && !c.HasEmission():
		err = dispatch.Invalid("emission", "this case has no emission data; leave the emission out")
	case claim.Dispatch != "":
		err = j.recompute(claim.Dispatch)
	case j.cost == nil && j.emission == nil:
		err = dispatch.Invalid("dispatch", "give a dispatch, or a cost and an emission")
	}
	if err != nil {
		return nil, err
	}
	if j.cost != nil {
		j.Cost = &j.cost.value
	}
	if j.emission != nil {
		j.Emission = &j.emission.value
	}
	if len(j.Faults) > 0 {
		j.Verdict, j.Summary = Infeasible, fmt.Sprintf("The dispatch is infeasible: %s.", j.Faults[0])
		return &j.Judgement, nil
	}
	return &j.Judgement, j.weigh(ctx)
}

// recompute replaces the claimed figures by the dispatch's own, and lists its faults.
func (j *judge) recompute(printed Printed) error {
	c, units := j.Case, len(j.Case.Units)
	values, half, err := printed.outputs(len(c.Demand.Hours()), units)
	if err != nil {
		return err
	}
	plan := dispatch.Plan{Output: slices.Collect(slices.Chunk(values, units))}
	var doubt pareto.Objectives
	for _, row := range plan.Output {
		on := make([]bool, units)
		for i, p := range row {
			if on[i] = p != 0 || c.Units[i].InitialHours == 0 || !c.IsDayPlan(); on[i] {
				doubt = addDoubt(doubt, &c.Units[i], p, half)
			}
		}
		plan.On = append(plan.On, on)
	}
	// A ramp is between two rounded outputs.
	audit, err := dispatch.Inspect(c, plan, half*float64(min(len(plan.Output), 2))+dispatch.Tolerance, half*float64(units)+dispatch.Tolerance)
	if err != nil {
		return err
	}
	if math.IsNaN(audit.Total.Cost*0 + audit.Total.Emission*0 + audit.Total.Loss*0 + doubt.Cost*0 + doubt.Emission*0) {
		return dispatch.Invalid("dispatch", "these outputs are too large to compute with; give them in MW")
	}
	worst := slices.MaxFunc(audit.Hours, func(a, b dispatch.Figures) int { return cmp.Compare(math.Abs(a.Surplus), math.Abs(b.Surplus)) })
	j.Faults, j.Loss, j.BalanceError = append(j.Faults, audit.Faults...), &audit.Total.Loss, &worst.Surplus
	j.Rounding = fmt.Sprintf("Each output may be off by %s MW, and so the balance by %s MW.", present.Exact(present.Tidy(half)), present.Exact(present.Tidy(half*float64(units))))
	j.cost = j.confront("cost", j.costUnit, j.cost, rounded{audit.Total.Cost, doubt.Cost})
	if c.HasEmission() {
		j.emission = j.confront("emission", j.emissionUnit, j.emission, rounded{audit.Total.Emission, doubt.Emission})
	}
	return nil
}

// addDoubt adds how far a unit's figures can move within the rounding of its output.
func addDoubt(doubt pareto.Objectives, u *dispatch.Unit, p, half float64) pareto.Objectives {
	cost, emission := u.At(p)
	costBelow, emissionBelow := u.At(p - half)
	costAbove, emissionAbove := u.At(p + half)
	doubt.Cost += max(math.Abs(costBelow-cost), math.Abs(costAbove-cost))
	doubt.Emission += max(math.Abs(emissionBelow-emission), math.Abs(emissionAbove-emission))
	return doubt
}

func (j *judge) confront(what, unit string, claimed *rounded, actual rounded) *rounded {
	if claimed != nil && math.Abs(claimed.value-actual.value) > claimed.half+actual.half+1e-9*math.Abs(actual.value) {
		j.Mismatches = append(j.Mismatches, fmt.Sprintf("The claimed %s is %s, but the dispatch gives %s %s.", what, figure(claimed.value), figure(actual.value), unit))
	}
	return &actual
}

func figure(v float64) string { return present.Digits(v, 8) }
