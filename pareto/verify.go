package pareto

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// Verify rechecks a front that was computed elsewhere: each plan and its figures,
// the order, the indices and the picks. It cannot recheck a gap. A fault is a
// [*dispatch.InputError].
func (f *Front) Verify(c *dispatch.Case) error {
	if len(f.Points) > 2*MaxPoints || len(f.Sweep) > MaxPoints {
		return dispatch.Invalid("points", "there are more points than a run can have")
	}

	if err := f.verifyPlans(c); err != nil {
		return err
	}

	if f.Proof != nil && f.Proof.GoalGap != nil && *f.Proof.GoalGap < 0 {
		return dispatch.Invalid("proof.goal_gap", "the gap is below zero")
	}

	return f.verifyPicks()
}

func (f *Front) verifyPlans(c *dispatch.Case) error {
	for k := range f.Points {
		p := &f.Points[k]
		field := fmt.Sprintf("points[%d]", k)

		if err := p.verify(c, field); err != nil {
			return err
		}

		if k > 0 && !(p.Cost > f.Points[k-1].Cost && p.Emission < f.Points[k-1].Emission) {
			return dispatch.Invalid(field, "the points must be distinct, non-dominated and cheapest first")
		}
	}

	for k := range f.Sweep {
		if err := f.Sweep[k].verify(c, fmt.Sprintf("sweep[%d]", k)); err != nil {
			return err
		}
	}

	return nil
}

// verifyPicks recomputes the indices, the compromise and the other rules' picks.
func (f *Front) verifyPicks() error {
	const tolerance = 1e-6 // percentage points

	fresh := Front{Points: slices.Clone(f.Points)}
	fresh.index()

	for k, p := range fresh.Points {
		if math.Abs(p.FCPI-f.Points[k].FCPI) > tolerance || math.Abs(p.ECPI-f.Points[k].ECPI) > tolerance {
			return dispatch.Invalid(fmt.Sprintf("points[%d]", k), "fcpi or ecpi does not follow from the ends of the front")
		}
	}

	if f.Compromise != fresh.Compromise {
		return dispatch.Invalid("compromise", "is %d, but the least |FCPI - ECPI| is at point %d",
			f.Compromise, fresh.Compromise)
	}

	if f.Alternatives != nil && (fresh.Alternatives == nil || *f.Alternatives != *fresh.Alternatives) {
		return dispatch.Invalid("alternatives", "do not follow from the points")
	}

	return nil
}

func (p *Point) verify(c *dispatch.Case, field string) error {
	figures, err := dispatch.Check(c, p.Plan())

	switch {
	case err != nil:
		return dispatch.Invalid(field, "%s", dispatch.Reason(err))
	case differs(p.Cost, figures.Cost) || differs(p.Emission, figures.Emission) || differs(p.Loss, figures.Loss):
		return dispatch.Invalid(field, "cost, emission and loss are given as %v, %v and %v, but recompute to %v, %v and %v",
			p.Cost, p.Emission, p.Loss, figures.Cost, figures.Emission, figures.Loss)
	case p.Gap != nil && *p.Gap < 0:
		return dispatch.Invalid(field, "the gap is below zero")
	}

	return nil
}

func differs(given, computed float64) bool {
	return !(math.Abs(given-computed) <= sameness*(1+math.Abs(computed)))
}
