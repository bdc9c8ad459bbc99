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
	s := scaleBetween(front[0], front[len(front)-1])
	var norm Objectives
	for _, p := range front {
		norm = Objectives{math.Hypot(norm.Cost, p.Cost), math.Hypot(norm.Emission, p.Emission)}
	}
	best, least := 0, math.Inf(1)
	for k, p := range front {
		x, y := s.place(p)
		regret := math.Abs(x - y)
		switch r {
		case Fuzzy:
			regret = x + y
		case TOPSIS:
			wide, high := s.span.Cost/norm.Cost, s.span.Emission/norm.Emission
			toIdeal, toWorst := math.Hypot(x*wide, y*high), math.Hypot((1-x)*wide, (1-y)*high)
			regret = toIdeal / (toIdeal + toWorst)
		case Knee:
			// Beside an end, the angle says only how the front leaves that end.
			if regret = math.Pi/2 + math.Atan2(x, 1-y) + math.Atan2(y, 1-x); max(x, y) > 0.8 {
				regret = 2*math.Pi + max(x, y)
			}
		}
		if regret < least {
			best, least = k, regret
		}
	}
	return best
}

// Alternatives are the indices of the points that the other rules pick.
type Alternatives struct {
	Fuzzy  int `json:"fuzzy"`
	TOPSIS int `json:"topsis"`
	Knee   int `json:"knee"`
}
