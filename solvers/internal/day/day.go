// Package day holds what the methods for day plans share: the fleet in the form
// that they work on, the record of a task's best plan, a repair of the balance,
// and a local search that moves two units at a time over all hours.
package day

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// Day is a valid day plan's case. It is read-only.
type Day struct {
	*dispatch.Case
	Hours int
	Fleet []Unit
	// Switches says that some unit may be off, and Ramps that some ramp limit can bind.
	Switches, Ramps bool
}

// New prepares a day plan's case, or says why it is impossible.
func New(c *dispatch.Case) (*Day, error) {
	if err := c.Feasible(); err != nil {
		return nil, err
	}

	features := c.Features()
	d := &Day{
		Case:     c,
		Hours:    len(c.Demand.Hourly),
		Switches: slices.Contains(features, dispatch.FeatureSwitching),
		Ramps:    slices.Contains(features, dispatch.FeatureRamps),
	}

	for i := range c.Units {
		d.Fleet = append(d.Fleet, newUnit(&c.Units[i]))
	}

	return d, nil
}

// Size returns the number of units times the number of hours.
func (d *Day) Size() int { return d.Hours * len(d.Fleet) }

// RequiredCapacity returns what the pmax of an hour's running units must add up to: demand and reserve.
// Every method reads it here. [dispatch.Check] has its own, so that it can judge them.
func (d *Day) RequiredCapacity(t int) float64 { return d.Demand.Hourly[t] * (1 + d.Reserve) }

// Grid returns a zeroed table of hours by units.
func Grid[T any](d *Day) [][]T {
	return slices.Collect(slices.Chunk(make([]T, d.Size()), len(d.Fleet)))
}

// Copy returns a table that shares no memory with its original.
func Copy[T bool | float64](rows [][]T) [][]T {
	return slices.Collect(slices.Chunk(slices.Concat(rows...), len(rows[0])))
}

// Available returns the commitment in which each unit runs as soon as it may.
func (d *Day) Available() [][]bool {
	on := Grid[bool](d)
	for t, row := range on {
		for i := range d.Fleet {
			_, row[i] = d.Fleet[i].Bound(t)
		}
	}

	return on
}

// Hour returns one hour as a single-period case, in which the units that are off
// have no capacity. Ramps apply only from p0, in the first hour.
func (d *Day) Hour(t int, on []bool) *dispatch.Case {
	c := *d.Case
	c.Demand = dispatch.Demand{MW: d.Demand.Hourly[t]}
	c.Units = slices.Clone(d.Units)

	for i := range c.Units {
		u := &c.Units[i]

		switch {
		case !on[i]:
			*u = dispatch.Unit{Name: u.Name}
		case t > 0:
			u.P0 = nil
		}
	}

	return &c
}

// Delivery returns, for one hour's outputs, how much of one more MW from a unit reaches
// the load. It is the reciprocal of the unit's penalty factor.
func (d *Day) Delivery(output []float64, unit int) float64 {
	delivery := 1.0
	if d.Loss == nil {
		return delivery
	}

	if d.Loss.B0 != nil {
		delivery -= d.Loss.B0[unit]
	}

	for j := range d.Loss.B {
		delivery -= 2 * d.LossCoefficient(unit, j) * output[j]
	}

	return delivery
}

// LossCoefficient returns an entry of the symmetric part of B.
func (d *Day) LossCoefficient(i, j int) float64 {
	if d.Loss == nil || d.Loss.B == nil {
		return 0
	}

	return (d.Loss.B[i][j] + d.Loss.B[j][i]) / 2
}

// balancingShift returns the change in a unit's output that cancels a surplus, or NaN if none does:
//
//	surplus + delivery·shift - coefficient·shift² = 0
func balancingShift(surplus, delivery, coefficient float64) float64 {
	if coefficient == 0 {
		return -surplus / delivery
	}

	return -2 * surplus / (delivery + math.Sqrt(delivery*delivery+4*coefficient*surplus))
}
