// Package day holds what the methods for day plans share: the fleet in the form
// that they work on, and a search that moves two units at a time over all hours.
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

// Unit is a unit with what follows from its data.
type Unit struct {
	*dispatch.Unit
	Pieces []dispatch.Piece
	// Corners are the ends of the pieces and the valve points, in rising order.
	Corners []float64
	// Up and Down are the ramp limits, infinite where they cannot bind.
	Up, Down float64
}

// mostValvePoints is how many of a piece's valve points count as corners; with more, none does.
const mostValvePoints = 100

// New prepares a day plan's case, or says why it is impossible.
func New(c *dispatch.Case) (*Day, error) {
	if err := c.Feasible(); err != nil {
		return nil, err
	}
	d := &Day{Case: c, Hours: len(c.Demand.Hourly), Switches: Switches(c), Ramps: Ramps(c)}
	for i := range c.Units {
		u := Unit{Unit: &c.Units[i]}
		u.Pieces, u.Up, u.Down = u.Unit.Pieces(u.Pmin, u.Pmax), binding(u.Unit, u.RampUp), binding(u.Unit, u.RampDown)
		for _, s := range u.Pieces {
			u.Corners = append(u.Corners, Corners(s)...)
		}
		u.Corners = slices.Compact(u.Corners)
		d.Fleet = append(d.Fleet, u)
	}
	return d, nil
}

// Dense reports whether a piece has more than mostValvePoints.
func Dense(s dispatch.Piece) bool { return (s.High-s.Low)*s.ValveFreq/math.Pi > mostValvePoints }

// Corners returns a piece's ends and the valve points between them.
func Corners(s dispatch.Piece) []float64 {
	corners := []float64{s.Low}
	if s.ValveAmp != 0 && !Dense(s) {
		period := math.Pi / s.ValveFreq
		for k := math.Floor((s.Low-s.ValveOrigin)/period) + 1; s.ValveOrigin+k*period < s.High; k++ {
			corners = append(corners, max(s.Low, s.ValveOrigin+k*period))
		}
	}
	return append(corners, s.High)
}

func binding(u *dispatch.Unit, ramp float64) float64 {
	if ramp == 0 || ramp >= u.Pmax-u.Pmin {
		return math.Inf(1)
	}
	return ramp
}

// Switches reports whether some unit may be off.
func Switches(c *dispatch.Case) bool {
	return slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool { return u.InitialHours != 0 })
}

// Ramps reports whether a ramp limit can tie one hour to the next.
func Ramps(c *dispatch.Case) bool {
	return slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool { return min(binding(&u, u.RampUp), binding(&u, u.RampDown)) < math.Inf(1) })
}

// Only returns the reason to refuse a case that is not a day plan.
func Only(c *dispatch.Case) error {
	if !c.IsDayPlan() {
		return dispatch.Invalid("solver", "it plans a day, and this case has one demand")
	}
	return nil
}

// Grid returns a zeroed table of hours by units.
func Grid[T bool | float64](d *Day) [][]T {
	return slices.Collect(slices.Chunk(make([]T, d.Hours*len(d.Fleet)), len(d.Fleet)))
}

// Copy returns a table that shares no memory with its original.
func Copy[T bool | float64](rows [][]T) [][]T {
	return slices.Collect(slices.Chunk(slices.Concat(rows...), len(rows[0])))
}

// Available returns the commitment in which each unit runs as soon as it may.
func (d *Day) Available() [][]bool {
	on := Grid[bool](d)
	for t, row := range on {
		for i, u := range d.Fleet {
			_, row[i] = u.Bound(t)
		}
	}
	return on
}

// Hour returns one hour as a single-period case, in which the units that are off
// have no capacity. Ramps apply only from p0, in the first hour.
func (d *Day) Hour(t int, on []bool) *dispatch.Case {
	c := *d.Case
	c.Demand, c.Units = dispatch.Demand{MW: d.Demand.Hourly[t]}, slices.Clone(d.Units)
	for i := range c.Units {
		if u := &c.Units[i]; !on[i] {
			*u = dispatch.Unit{Name: u.Name}
		} else if t > 0 {
			u.P0 = nil
		}
	}
	return &c
}

// Window returns the outputs that a running unit's limits allow in an hour, with its ramp from p0.
func (u *Unit) Window(t int) (low, high float64) {
	if t == 0 && u.P0 != nil {
		return u.Reach(*u.P0)
	}
	return u.Pmin, u.Pmax
}

// Delivery returns, for one hour's outputs, how much of one more MW from a unit reaches the load.
func (d *Day) Delivery(output []float64, unit int) (delivery float64) {
	delivery = 1
	if l := d.Loss; l != nil {
		if l.B0 != nil {
			delivery -= l.B0[unit]
		}
		for j := range l.B {
			delivery -= (l.B[unit][j] + l.B[j][unit]) * output[j]
		}
	}
	return delivery
}

// bend returns an entry of the symmetric loss matrix.
func (d *Day) bend(i, j int) float64 {
	if d.Loss == nil || d.Loss.B == nil {
		return 0
	}
	return (d.Loss.B[i][j] + d.Loss.B[j][i]) / 2
}

// cancelling returns the change in a unit's output that cancels a surplus. It is NaN if none does.
func cancelling(surplus, delivery, bend float64) float64 {
	if bend == 0 {
		return -surplus / delivery
	}
	return -2 * surplus / (delivery + math.Sqrt(delivery*delivery+4*bend*surplus))
}
