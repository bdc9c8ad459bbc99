package pareto

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Yardstick measures fronts of one problem on one scale: that on which a
// reference front runs from (0, 1) to (1, 0).
type Yardstick struct {
	scale
	reference []Objectives
}

// NewYardstick takes as its reference the non-dominated points of all the fronts
// together. It reports false if they are one point, which gives no scale.
func NewYardstick(fronts ...[]Objectives) (Yardstick, bool) {
	var pool []Point
	for _, p := range slices.Concat(fronts...) {
		pool = append(pool, Point{Objectives: p})
	}

	reference := nonDominated(pool)
	if len(reference) < 2 {
		return Yardstick{}, false
	}

	y := Yardstick{scale: scaleOf(reference)}
	y.reference = y.scaled(placesOf(reference))

	return y, true
}

// Ends returns the figures that the scale maps to 0, and those that it maps to 1.
func (y Yardstick) Ends() (best, worst Objectives) {
	return y.best, Objectives{Cost: y.best.Cost + y.span.Cost, Emission: y.best.Emission + y.span.Emission}
}

func (y Yardstick) scaled(front []Objectives) []Objectives {
	places := make([]Objectives, len(front))
	for k, p := range front {
		places[k].Cost, places[k].Emission = y.place(p)
	}

	slices.SortFunc(places, func(a, b Objectives) int { return cmp.Compare(a.Cost, b.Cost) })

	return places
}

// Hypervolume returns the area that a front dominates, up to (1.1, 1.1).
func (y Yardstick) Hypervolume(front []Objectives) float64 {
	const corner = 1.1

	area := 0.0
	top := corner

	for _, p := range y.scaled(front) {
		if p.Cost < corner && p.Emission < top {
			area += (corner - p.Cost) * (top - p.Emission)
			top = p.Emission
		}
	}

	return area
}

// IGDPlus returns the mean distance by which a front's nearest point is worse
// than each reference point (Ishibuchi, Masuda, Tanigaki and Nojima, 2015).
func (y Yardstick) IGDPlus(front []Objectives) float64 {
	places := y.scaled(front)
	sum := 0.0

	for _, z := range y.reference {
		nearest := math.Inf(1)
		for _, p := range places {
			nearest = min(nearest, math.Hypot(max(p.Cost-z.Cost, 0), max(p.Emission-z.Emission, 0)))
		}

		sum += nearest
	}

	return sum / float64(len(y.reference))
}

// Spacing is Schott's measure: the standard deviation of the city-block distance
// from each point to its nearest neighbour. It is 0 for fewer than two points.
func (y Yardstick) Spacing(front []Objectives) float64 {
	if len(front) < 2 {
		return 0
	}

	places := y.scaled(front)
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(places))

	for k := 1; k < len(places); k++ {
		distance := math.Abs(places[k].Cost-places[k-1].Cost) + math.Abs(places[k].Emission-places[k-1].Emission)
		nearest[k-1] = min(nearest[k-1], distance)
		nearest[k] = distance
	}

	return stat.StdDev(nearest, nil)
}

// Coverage returns the share of b's points that some point of a equals or dominates.
func Coverage(a, b []Objectives) float64 {
	covered := 0.0
	for _, q := range b {
		if slices.ContainsFunc(a, func(p Objectives) bool { return p.covers(q) }) {
			covered++
		}
	}

	return covered / float64(max(len(b), 1))
}
