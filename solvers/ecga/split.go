package ecga

import "github.com/wattfront/wattfront/solvers/internal/search"

// narrowest is the share of a unit's range below which an interval is not split.
// Without it, parents that sit exactly on a limit would be split for ever.
const narrowest = 1e-9

// gene is one unit's output, discretised.
type gene struct {
	intervals [][2]float64 // one for each code; an interval with no parent gets none
	codes     []int32      // one for each parent

	points []point
}

type point struct {
	output float64
	parent int32
	weight int32
}

// splitOnDemand cuts the unit's range at random until no interval holds crowd
// parents or more, and encodes each parent by its interval.
func (g *gene) splitOnDemand(r *search.Random, parents [][]float64, weights []int32, unit int, low, high, crowd float64) {
	g.intervals, g.codes, g.points = g.intervals[:0], g.codes[:0], g.points[:0]
	for k, weight := range weights {
		g.points = append(g.points, point{parents[k][unit], int32(k), weight})
		g.codes = append(g.codes, 0)
	}
	g.split(r, g.points, low, high, crowd, narrowest*(high-low))
}

func (g *gene) split(r *search.Random, points []point, low, high, crowd, floor float64) {
	cut, below := r.Between(low, high), 0
	for k, p := range points {
		if p.output < cut {
			points[k], points[below] = points[below], p
			below++
		}
	}
	g.splitOrEncode(r, points[:below], low, cut, crowd, floor)
	g.splitOrEncode(r, points[below:], cut, high, crowd, floor)
}

func (g *gene) splitOrEncode(r *search.Random, points []point, low, high, crowd, floor float64) {
	if len(points) == 0 {
		return
	}
	var count int32
	for _, p := range points {
		count += p.weight
	}
	// The second floor is for a range so narrow that rounding cannot cut it.
	if float64(count) >= crowd && high-low > max(floor, 1e-8) {
		g.split(r, points, low, high, crowd, floor)
		return
	}
	for _, p := range points {
		g.codes[p.parent] = int32(len(g.intervals))
	}
	g.intervals = append(g.intervals, [2]float64{low, high})
}
