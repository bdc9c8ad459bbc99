package pareto

import "math"

// Rule is a way to pick one point of a front.
type Rule string

// Balanced picks the least |FCPI - ECPI|. It is the rule behind [Front.Compromise].
const Balanced Rule = "balanced"

// Pick returns the index of the point that the rule prefers, on a front in order
// of cost. A tie goes to the cheaper point.
func (r Rule) Pick(front []Objectives) int {
	if len(front) < 2 {
		return 0
	}
	s := scaleBetween(front[0], front[len(front)-1])
	best, least := 0, math.Inf(1)
	for k, p := range front {
		cost, emission := s.place(p)
		if regret := math.Abs(cost - emission); regret < least {
			best, least = k, regret
		}
	}
	return best
}
