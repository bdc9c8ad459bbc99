package ecga

import "github.com/wattfront/wattfront/solvers/internal/search"

// An interval is not split below a floor on its width. Without one, parents
// that sit exactly on a limit would be split for ever.
const (
	narrowestShare = 1e-9 // of the unit's range
	narrowestWidth = 1e-8 // MW, for a range so narrow that rounding cannot cut that share of it
)

// gene is one unit's output, discretised.
type gene struct {
	intervals []interval // one for each code; an interval with no parent gets none
	codes     []int32    // one for each parent

	// The state of splitOnDemand.
	points    []point
	threshold float64
	narrowest float64
}

type interval struct{ low, high float64 }

func (in interval) width() float64 { return in.high - in.low }

// point is one parent's output.
type point struct {
	output float64
	parent int32
	weight int32
}

// splitOnDemand cuts the unit's range at random until no interval holds threshold
// parents or more, and encodes each parent by its interval.
func (g *gene) splitOnDemand(
	r *search.Random, parents [][]float64, weights []int32, unit int, limits interval, threshold float64,
) {
	g.threshold = threshold
	g.narrowest = max(narrowestShare*limits.width(), narrowestWidth)

	g.intervals = g.intervals[:0]
	g.codes = g.codes[:0]
	g.points = g.points[:0]

	for k, weight := range weights {
		g.points = append(g.points, point{output: parents[k][unit], parent: int32(k), weight: weight})
		g.codes = append(g.codes, 0)
	}

	g.split(r, g.points, limits)
}

// split cuts an interval in two at a random place.
func (g *gene) split(r *search.Random, points []point, in interval) {
	cut := r.Between(in.low, in.high)

	// Move the points below the cut to the front.
	below := 0
	for k, p := range points {
		if p.output < cut {
			points[k], points[below] = points[below], points[k]
			below++
		}
	}

	g.splitOrEncode(r, points[:below], interval{low: in.low, high: cut})
	g.splitOrEncode(r, points[below:], interval{low: cut, high: in.high})
}

// splitOrEncode splits a crowded interval again, and gives any other the next code.
func (g *gene) splitOrEncode(r *search.Random, points []point, in interval) {
	if len(points) == 0 {
		return
	}

	var count int32
	for _, p := range points {
		count += p.weight
	}

	if float64(count) >= g.threshold && in.width() > g.narrowest {
		g.split(r, points, in)
		return
	}

	code := int32(len(g.intervals))
	for _, p := range points {
		g.codes[p.parent] = code
	}
	g.intervals = append(g.intervals, in)
}
