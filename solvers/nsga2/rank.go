package nsga2

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/wattfront/wattfront/solvers/internal/search"
)

type member struct {
	*search.Candidate
	objectives [2]float64
	rank       int     // its front, from 0
	crowding   float64 // its crowding distance within that front
}

// crowdedOrder is the crowded-comparison operator: the lower rank first, and then the less crowded.
func crowdedOrder(a, b member) int {
	return cmp.Or(a.rank-b.rank, cmp.Compare(b.crowding, a.crowding))
}

// sortNonDominated sets each member's rank and crowding distance. With two objectives, and the members
// in order of the first, each joins the first front whose last member does not dominate it.
func sortNonDominated(members []member) {
	slices.SortStableFunc(members, func(a, b member) int {
		return slices.Compare(a.objectives[:], b.objectives[:])
	})

	var fronts [][]*member
	for k := range members {
		m := &members[k]
		m.rank = sort.Search(len(fronts), func(rank int) bool {
			front := fronts[rank]
			last := front[len(front)-1]

			return last.objectives[1] > m.objectives[1]
		})

		if m.rank == len(fronts) {
			fronts = append(fronts, nil)
		}
		fronts[m.rank] = append(fronts[m.rank], m)
	}

	for _, front := range fronts {
		assignCrowding(front)
	}
}

// assignCrowding sets the crowding distances of a front that is in order. Its ends are always kept.
//
//	crowding[k] = Σ (f[k+1] - f[k-1]) / (f[last] - f[first]), over the objectives f
func assignCrowding(front []*member) {
	first, last := front[0], front[len(front)-1]
	first.crowding = math.Inf(1)
	last.crowding = math.Inf(1)

	for k := 1; k < len(front)-1; k++ {
		front[k].crowding = 0

		for axis := range first.objectives {
			gap := front[k+1].objectives[axis] - front[k-1].objectives[axis]
			extent := last.objectives[axis] - first.objectives[axis]
			front[k].crowding += gap / extent
		}
	}
}
