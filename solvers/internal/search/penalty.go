package search

import "math"

// A tightening penalty first tolerates an imbalance of firstImbalance of the fleet's range.
// By the end of the budget that has shrunk to imbalanceShrink of itself.
const (
	firstImbalance  = 0.05
	imbalanceShrink = 0.02
)

// Raw is a dispatch that has not been repaired, for methods that penalise imbalance.
type Raw struct {
	// Score is as a candidate's, and Surplus is output less demand and loss.
	Score, Surplus float64
}

// Penalised is equation 6 of the real-coded GA's paper, for a penalty parameter r:
//
//	score + r·surplus²
func (r Raw) Penalised(parameter float64) float64 { return r.Score + parameter*r.Surplus*r.Surplus }

// ExteriorPenalty scores dispatches as they are, with a quadratic penalty on the balance.
type ExteriorPenalty struct {
	problem *Problem
	// trial's terms stay at zero, so the change in its totals is the totals.
	trial *Candidate

	outputRange  float64 // MW between the fleet's least and greatest output
	typicalPrice float64 // the mean change in score for each MW of that range
}

// NewExteriorPenalty returns a scorer of unrepaired dispatches.
func (p *Problem) NewExteriorPenalty() *ExteriorPenalty {
	// A fleet of fixed units has no range to divide by.
	const leastRange = 1e-9 // MW

	outputRange := leastRange
	for i := range p.Units() {
		outputRange += p.Fleet.High[i] - p.Fleet.Low[i]
	}

	return &ExteriorPenalty{
		problem:      p,
		trial:        p.NewCandidate(),
		outputRange:  outputRange,
		typicalPrice: p.totalRange().value / outputRange,
	}
}

// Evaluate scores a dispatch at the nearest allowed outputs. It costs one evaluation.
func (e *ExteriorPenalty) Evaluate(output []float64) Raw {
	p := e.problem
	e.trial.Reset(output)

	p.Spend()
	total := p.evaluateChange(e.trial, p.allUnits, math.Inf(1))

	return Raw{Score: p.score(total), Surplus: e.trial.Surplus()}
}

// Parameter returns the penalty parameter r at which the best dispatch misses the balance by about
// the given share of the fleet's range. There, one MW less saves as much as it adds in penalty:
//
//	price = 2·r·share·range
func (e *ExteriorPenalty) Parameter(share float64) float64 {
	return e.typicalPrice / (2 * share * e.outputRange)
}

// Tightening returns the penalty parameter for a share which falls as the budget is spent.
// A light penalty lets a population move; a heavy one makes it balance.
func (e *ExteriorPenalty) Tightening() float64 {
	share := firstImbalance * math.Pow(imbalanceShrink, e.problem.Progress())

	return e.Parameter(share)
}

// Gradient writes the slope of the penalised score of the dispatch last evaluated, by central differences:
//
//	slope[i] = ∂value/∂P[i] + 2·r·surplus·delivery[i]
func (e *ExteriorPenalty) Gradient(slopes []float64, parameter float64) {
	for i, x := range e.trial.Output {
		above := e.problem.termAt(i, x+differenceStep).value
		below := e.problem.termAt(i, x-differenceStep).value

		ofValue := (above - below) / (2 * differenceStep)
		ofPenalty := 2 * parameter * e.trial.Surplus() * e.trial.Delivery(i)
		slopes[i] = ofValue + ofPenalty
	}
}
