// Package boxes bounds a day on which all units run, whatever the shape of its curves.
//
// Each hour's outputs are divided into boxes, and each box is solved alone. A plan passes through one box in each hour,
// and through two in a row only if the ramps can reach from one to the other. So the shortest such path is a lower
// bound. Where that path's own outputs break a ramp, its boxes are split. This is dynamic discretisation discovery.
package boxes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// box is a range of output for each unit, in one hour.
type box struct {
	low, high []float64
	// least is a lower bound on the hour's value in the box. Output is where it is least, or nil if that is not known.
	least  float64
	output []float64

	// distance is the value of the shortest path up to and including this box, and
	// before is the box that it comes from.
	distance float64
	before   *box
}

// Partition holds the boxes of each hour. Together they hold every plan.
type Partition struct {
	*day.Day
	solve func(*dispatch.Case) (solvers.Result, error)
	hours [][]*box
	work  int
}

// NewPartition returns one box for each hour. The function minimises a case of one demand, and gives a bound.
func NewPartition(d *day.Day, solve func(*dispatch.Case) (solvers.Result, error)) *Partition {
	p := &Partition{Day: d, solve: solve, hours: make([][]*box, d.Hours)}

	for t := range d.Hours {
		whole := &box{least: math.Inf(-1)}
		for i := range d.Fleet {
			low, high := d.Fleet[i].Window(t)
			whole.low = append(whole.low, low)
			whole.high = append(whole.high, high)
		}

		p.add(t, whole)
	}

	return p
}

// Work returns the work so far, in minimisations of one unit's curve.
func (p *Partition) Work() int { return p.work }

// add solves a box and keeps it, unless it cannot meet the demand.
// If the solve fails, the box keeps the bound that it has.
func (p *Partition) add(t int, b *box) {
	const setUp = 100 // evaluations, for about as much time

	if !p.canBalance(t, b) {
		return
	}

	p.hours[t] = append(p.hours[t], b)

	result, err := p.solve(p.caseOf(t, b))
	p.work += (setUp + result.Evaluations) * len(p.Fleet)

	if err == nil && result.Bound != nil {
		b.least = max(b.least, *result.Bound)
		b.output = result.Plan.Output[0]
	}
}

// canBalance relies on more output delivering more power, which a valid case ensures.
func (p *Partition) canBalance(t int, b *box) bool {
	surplus := func(output []float64) float64 {
		return floats.Sum(output) - p.Loss.At(output) - p.Demand.Hourly[t]
	}

	return surplus(b.low) <= dispatch.Tolerance && surplus(b.high) >= -dispatch.Tolerance
}

// caseOf returns a box as a case. Its sides are given as ramps from p0, since another pmin would move the valve points.
func (p *Partition) caseOf(t int, b *box) *dispatch.Case {
	const rounding = 1e-9 // MW, and a ramp of 0 would be no limit

	c := p.Hour(t, slices.Repeat([]bool{true}, len(p.Fleet)))

	for i := range c.Units {
		u := &c.Units[i]
		u.P0 = new((b.low[i] + b.high[i]) / 2)
		u.RampUp = (b.high[i]-b.low[i])/2 + rounding
		u.RampDown = u.RampUp
	}

	return c
}

// split cuts a box at an output of one unit. The box keeps the side that holds its own output.
func (p *Partition) split(t int, b *box, unit int, at float64) {
	if at <= b.low[unit] || at >= b.high[unit] {
		return
	}

	other := &box{low: slices.Clone(b.low), high: slices.Clone(b.high), least: b.least}

	if b.output[unit] < at {
		b.high[unit] = at
		other.low[unit] = at
	} else {
		b.low[unit] = at
		other.high[unit] = at
	}

	p.add(t, other)
}
