package pareto

import "math"

// Rule is a way to pick one point of a front.
type Rule string

// The rules.
const (
	// Balanced picks the least |FCPI - ECPI|. It is the rule behind [Front.Compromise].
	Balanced Rule = "balanced"
	// Fuzzy picks the greatest sum of linear memberships, each 1 at its
	// objective's best and 0 at its worst.
	Fuzzy Rule = "fuzzy"
	// TOPSIS picks the greatest relative closeness to the ideal, with Hwang and
	// Yoon's vector normalisation and equal weights.
	TOPSIS Rule = "topsis"
	// Knee picks the sharpest bend: the least angle between the lines to the two
	// ends, among the points with neither index above 80.
	Knee Rule = "knee"
)

// Pick returns the index of the point that the rule prefers, on a front in order
// of cost. A tie goes to the cheaper point.
func (r Rule) Pick(front []Objectives) int {
	if len(front) < 2 {
		return 0
	}

	loss := r.lossOn(front)
	best := 0
	least := math.Inf(1)

	ends := scaleBetween(front[0], front[len(front)-1])
	for k, p := range front {
		if own := loss(ends.place(p)); own < least {
			best = k
			least = own
		}
	}

	return best
}

// lossOn returns what the rule minimises, as a function of FCPI and ECPI from 0 to 1.
func (r Rule) lossOn(front []Objectives) func(cost, emission float64) float64 {
	switch r {
	case Fuzzy:
		return func(cost, emission float64) float64 { return cost + emission }
	case TOPSIS:
		return remoteness(front)
	case Knee:
		return bendAngle
	}

	return func(cost, emission float64) float64 { return math.Abs(cost - emission) }
}

// remoteness is one less TOPSIS's relative closeness, with each objective divided by its norm over the front.
func remoteness(front []Objectives) func(cost, emission float64) float64 {
	var norm Objectives
	for _, p := range front {
		norm.Cost = math.Hypot(norm.Cost, p.Cost)
		norm.Emission = math.Hypot(norm.Emission, p.Emission)
	}

	span := scaleBetween(front[0], front[len(front)-1]).span
	width := span.Cost / norm.Cost
	height := span.Emission / norm.Emission

	return func(cost, emission float64) float64 {
		toIdeal := math.Hypot(cost*width, emission*height)
		toWorst := math.Hypot((1-cost)*width, (1-emission)*height)

		return toIdeal / (toIdeal + toWorst)
	}
}

// bendAngle is the angle between the lines to the two ends. Beside an end it says
// only how the front leaves that end, so such a point gets more than any angle.
func bendAngle(cost, emission float64) float64 {
	const besideEnd = 0.8

	if farther := max(cost, emission); farther > besideEnd {
		return 2*math.Pi + farther
	}

	return math.Pi/2 + math.Atan2(cost, 1-emission) + math.Atan2(emission, 1-cost)
}

// Alternatives are the indices of the points that the other rules pick.
type Alternatives struct {
	Fuzzy  int `json:"fuzzy"`
	TOPSIS int `json:"topsis"`
	Knee   int `json:"knee"`
}
