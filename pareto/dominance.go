package pareto

import (
	"cmp"
	"math"
	"slices"
)

// sameness is the relative difference below which two figures count as equal.
const sameness = 1e-9

func below(a, b float64) bool { return a < b-sameness*math.Abs(b) }

// covers reports whether p weakly dominates q: it is no worse in either objective.
func (p Objectives) covers(q Objectives) bool {
	return !below(q.Cost, p.Cost) && !below(q.Emission, p.Emission)
}

// nonDominated returns the distinct, non-dominated points, cheapest first. Of
// two that are the same, the earlier stays.
func nonDominated(pool []Point) []Point {
	var distinct []Point
	for _, p := range pool {
		if !slices.ContainsFunc(distinct, func(q Point) bool { return q.covers(p.Objectives) }) {
			distinct = append(distinct, p)
		}
	}

	slices.SortStableFunc(distinct, func(a, b Point) int { return cmp.Compare(a.Cost, b.Cost) })

	front := []Point{}
	for _, p := range distinct {
		if len(front) > 0 && !below(p.Emission, front[len(front)-1].Emission) {
			continue
		}

		// A cleaner point takes the place of those that cost the same.
		for len(front) > 0 && !below(front[len(front)-1].Cost, p.Cost) {
			front = front[:len(front)-1]
		}

		front = append(front, p)
	}

	return front
}
