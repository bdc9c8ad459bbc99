package run

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// A cut seldom falls on a point of a front, and the line between two points need not be a plan.
// So the cheapest plan under a cap is solved for, as a run of its own that answers the first.

// sameEmission is the share by which two emissions may differ and still be one.
const sameEmission = 1e-9

// PointUnder returns the run's own point that is its cheapest plan under a cap.
// It reports false if none is known to be.
func (r *Run) PointUnder(most float64) (point int, ok bool) {
	slack := sameEmission * math.Abs(most)
	goal := r.Goal()

	switch {
	case r.Status != Done:
		return 0, false

	// What is best under a looser cap, or under none, is best under any that it keeps.
	case goal.EmissionWeight == 0 && r.Points[0].Emission <= most+slack:
		return 0, goal.MaxEmission == nil || *goal.MaxEmission >= most-slack

	case !r.IsFront():
		return 0, false
	}

	for k, p := range r.Points {
		if math.Abs(p.Emission-most) <= slack {
			return k, true
		}
	}

	return 0, false
}

// Reach returns how low the run shows that its emission can go. It reports false if it did not ask.
func (r *Run) Reach() (dispatch.Reach, bool) {
	if r.Status != Done || !r.IsFront() || r.Proof == nil && len(r.Points) == 1 {
		return dispatch.Reach{}, false
	}

	cleanest := r.Points[len(r.Points)-1]
	reach := dispatch.Reach{Found: cleanest.Emission}

	if cleanest.Gap != nil {
		reach.Bound = new(LowerBound(cleanest.Emission, *cleanest.Gap))
	}

	return reach, true
}

// NewAnswer returns the run to queue for this one's cheapest plan under a cap. The question is about the
// case and not the method, so it goes to the solver that proves gaps, if that can take the case.
func (r *Run) NewAnswer(most float64) *Run {
	answer := &Run{
		Format:   Format,
		Created:  now(),
		Labels:   r.Labels,
		AnswerTo: r.ID,
		Options:  NewRequest().Options,
		Warnings: r.Warnings,
		Case:     r.Case,
		Changes:  r.Changes,
		Base:     r.Base,
		Outcome:  Outcome{Status: Queued, Front: pareto.Front{Points: []pareto.Point{}}, Baseline: r.Baseline},
	}

	o := &answer.Options
	o.Solver = catalog.Prover(r.Case).Info().Name
	o.SwitchOff = r.Options.SwitchOff
	o.MaxEmission = &most

	if answer.validate() != nil {
		o.Solver = r.Solver
	}

	answer.Solver = o.Solver
	answer.Seed = o.Seed

	return answer
}

// CheckListed returns an input error if the run is an answer to another. Its ID is in no list, so it may be a slip.
func (r *Run) CheckListed() error {
	if r.AnswerTo == 0 {
		return nil
	}

	return dispatch.Invalid("", "%d is not a run, but a plan that was solved for a cut or a target of run %d",
		r.ID, r.AnswerTo)
}
