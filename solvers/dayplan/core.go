package dayplan

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// core is the part of the problem that a MILP is given. It comes from reduced-cost fixing: a plan that
// goes against the relaxation in one hour of one unit is above the Lagrangian bound by at least that reduced cost.
type core struct {
	states [][]rules.State
	// outside is a bound on the plans that the states leave out.
	outside float64
}

// choices ranks the hours of all units by how little it costs to go against the relaxation in them.
type choices struct {
	rules.Answer
	// bound is the Lagrangian bound at the prices that the reduced costs come from. They add to no other.
	bound float64
	// ranked holds the sizes of the reduced costs, in rising order, once for each resource and hour.
	ranked []float64
}

func (p *planner) choices() choices {
	c := choices{Answer: p.system.Answer(p.dual.BestCharges(), p.Cancelled), bound: p.dual.Bound}

	for _, row := range c.ReducedCost {
		for _, u := range p.system.Units {
			c.ranked = append(c.ranked, math.Abs(row[u.Members[0]]))
		}
	}
	slices.Sort(c.ranked)

	return c
}

// inDoubt returns how many of the choices could give a plan below the cutoff.
func (p *planner) inDoubt(c choices) int {
	count, _ := slices.BinarySearch(c.ranked, p.cutoff()-c.bound)

	return count
}

// core frees so many of the choices, and those in which the best plan goes against the relaxation.
func (p *planner) core(c choices, size int) core {
	threshold := math.Inf(1)
	if size < len(c.ranked) {
		threshold = c.ranked[size]
	}

	found := core{states: day.Grid[rules.State](p.Day), outside: math.Inf(1)}

	for t, row := range c.ReducedCost {
		for i, reduced := range row {
			runs := reduced < 0
			agrees := runs == p.Best.On[t][i]

			if math.Abs(reduced) >= threshold && reduced != 0 && agrees {
				found.states[t][i] = rules.StateOf(runs)
				found.outside = min(found.outside, c.bound+math.Abs(reduced))
			}
		}
	}

	return found
}

// cutoff returns the value below which a plan would show the best one's gap to be too large.
func (p *planner) cutoff() float64 {
	if !p.Within() {
		return math.Inf(1)
	}

	return p.Value() - p.allowance()
}

// allowance is the gap that is aimed at, in the goal's units, less some room for HiGHS's tolerances.
func (p *planner) allowance() float64 {
	const share = 0.8

	return share * p.effort.gap * p.scale()
}
